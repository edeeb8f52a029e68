/* What a source sees: hot-plug, the EDID and SCDC, on the pins. */
#include "base/bits.h"
#include "gateware/host.h"
#include "support/testing.h"

enum { FEATURES = WIRE_TELLS_EDID_READS | WIRE_HAS_FIFO_TEST };

static struct edid random_edid(size_t blocks) {
    struct edid edid = {.size = blocks * EDID_BLOCK_SIZE};
    uint64_t seed = blocks;
    for (size_t i = 0; i < edid.size; i++)
        edid.bytes[i] = (uint8_t)random_next(&seed);
    edid.bytes[EDID_EXTENSION_COUNT] = (uint8_t)(blocks - 1);
    return edid;
}

static void plug_in(struct host *host, size_t blocks) {
    struct edid edid = random_edid(blocks);
    for (size_t at = 0; at < edid.size; at += 4)
        host_send(host, WIRE_EDID_WRITE, (uint8_t)(at / 4), load_le32(edid.bytes + at));
    host_send(host, WIRE_HOT_PLUG, (uint8_t)blocks, WIRE_LEAST_PULSE_MS);
    host_run(host, MILLISECONDS(WIRE_LEAST_PULSE_MS + 2));
    assert_true(host->board.sink.hot_plug);
}

static uint8_t scdc(struct host *host, uint8_t offset) {
    uint8_t byte = 0;
    assert_true(ddc_read(&host->board.ddc, 0, DDC_SCDC, offset, &byte, 1));
    return byte;
}

static bool answers(struct host *host, uint8_t segment, uint8_t address) {
    uint8_t byte;
    return ddc_read(&host->board.ddc, segment, address, 0, &byte, 1);
}

TEST(each_size_of_edid_reads_back) {
    struct host *host = host_new(1);
    for (size_t blocks = WIRE_EDID_BLOCKS; blocks > 0; blocks--) {
        plug_in(host, blocks);
        struct edid loaded = random_edid(blocks), read;
        assert_true(ddc_read_edid(&host->board.ddc, &read));
        assert_int_equal(read.size, loaded.size);
        assert_memory_equal(read.bytes, loaded.bytes, loaded.size);
    }
    host_free(host);
}

static uint32_t blocks_read(struct host *host) {
    uint16_t flags = host_identify(host).flags;
    assert_true(flags & WIRE_TELLS_EDID_READS);
    return (flags & WIRE_EDID_READS) >> WIRE_EDID_READS_SHIFT;
}

static void read_from_block(struct host *host, uint32_t block, size_t size) {
    uint8_t bytes[EDID_BLOCK_SIZE];
    assert_true(ddc_read(&host->board.ddc, (uint8_t)(block / 2), DDC_EDID, (uint8_t)(block * EDID_BLOCK_SIZE),
                         bytes, size));
}

TEST(the_status_tells_which_blocks_the_source_has_read_to_their_ends) {
    struct host *host = host_new(9);
    plug_in(host, 4);
    uint32_t expected = 0;
    for (uint32_t block = 4; block--;) {
        read_from_block(host, block, EDID_BLOCK_SIZE - 1);
        assert_int_equal(blocks_read(host), expected);
        read_from_block(host, block, EDID_BLOCK_SIZE);
        expected |= 1U << block;
        assert_int_equal(blocks_read(host), expected);
    }
    host_send(host, WIRE_HOT_PLUG, 4, WIRE_LEAST_PULSE_MS);
    assert_int_equal(blocks_read(host), 0);

    uint8_t bytes[2 * EDID_BLOCK_SIZE];
    plug_in(host, 1);
    assert_true(ddc_read(&host->board.ddc, 0, DDC_SCDC, 0, bytes, sizeof bytes));
    assert_int_equal(blocks_read(host), 0);
    assert_true(ddc_read(&host->board.ddc, 0, DDC_EDID, 0, bytes, sizeof bytes));
    assert_int_equal(blocks_read(host), 1);
    host_free(host);
}

TEST(the_edid_and_hot_plug_outlast_the_fifo_clock) {
    struct host *host = host_new(10);
    plug_in(host, 2);
    for (enum fifo_clock absent = FIFO_CLOCK_STRAY; absent <= FIFO_CLOCK_STOPPED; absent++) {
        board_set_fifo_clock(&host->board, absent);
        struct edid read;
        assert_true(ddc_read_edid(&host->board.ddc, &read));
        assert_memory_equal(read.bytes, random_edid(2).bytes, 2 * EDID_BLOCK_SIZE);
        board_set_fifo_clock(&host->board, FIFO_CLOCK_GOOD);
        host_run(host, MICROSECONDS(20));
        assert_int_equal(blocks_read(host), 3);
    }
    host_free(host);
}

TEST(the_segment_pointer_lasts_for_one_transaction) {
    struct host *host = host_new(2);
    plug_in(host, 4);
    struct edid edid = random_edid(4);
    uint8_t bytes[2];
    assert_true(ddc_read(&host->board.ddc, 1, DDC_EDID, 0xFF, bytes, 2));
    assert_int_equal(bytes[0], edid.bytes[0x1FF]);
    assert_int_equal(bytes[1], edid.bytes[0x100]);
    assert_true(ddc_read(&host->board.ddc, 0, DDC_EDID, 0x40, bytes, 2));
    assert_memory_equal(bytes, edid.bytes + 0x40, 2);
    host_free(host);
}

TEST(nothing_else_can_be_read_or_written) {
    enum { HDCP_ADDRESS = 0x3A };
    struct host *host = host_new(3);
    plug_in(host, 4);
    assert_false(answers(host, 2, DDC_EDID));
    plug_in(host, 1);
    assert_false(answers(host, 1, DDC_EDID));
    assert_false(answers(host, 0, HDCP_ADDRESS));
    assert_false(answers(host, 0, DDC_SEGMENT));

    uint8_t bytes[2], last = random_edid(1).bytes[0x7F];
    ddc_write(&host->board.ddc, DDC_EDID, 0x7F, (uint8_t)~last);
    assert_true(ddc_read(&host->board.ddc, 0, DDC_EDID, 0x7F, bytes, 2));
    assert_int_equal(bytes[0], last);
    assert_int_equal(bytes[1], 0xFF);
    host_free(host);
}

TEST(hot_plug_is_low_until_an_edid_is_whole) {
    struct host *host = host_new(4);
    host_run(host, MILLISECONDS(150));
    assert_int_equal(host_identify(host).flags & ~FEATURES, WIRE_FIVE_VOLTS);
    assert_false(host->board.sink.hot_plug || answers(host, 0, DDC_EDID));
    plug_in(host, 2);
    assert_int_equal(host_identify(host).flags & ~FEATURES, WIRE_FIVE_VOLTS | WIRE_HOT_PLUG_HIGH);
    host_send(host, WIRE_EDID_WRITE, 0, 0);
    assert_int_equal(host_identify(host).flags & ~FEATURES, WIRE_FIVE_VOLTS);
    host_run(host, MILLISECONDS(150));
    assert_false(host->board.sink.hot_plug || answers(host, 0, DDC_EDID));
    host_free(host);
}

TEST(a_pulse_lasts_as_asked_and_at_least_100_ms) {
    const uint32_t asked[] = {0, 100, 260}, least[] = {100, 100, 260};
    struct host *host = host_new(5);
    plug_in(host, 1);
    for (size_t i = 0; i < COUNT_OF(asked); i++) {
        host_send(host, WIRE_HOT_PLUG, 1, asked[i]);
        assert_int_equal(host_identify(host).flags & ~FEATURES, WIRE_FIVE_VOLTS | WIRE_PULSING);
        uint32_t tenths = 0;
        for (; !host->board.sink.hot_plug && tenths < 5000; tenths++)
            host_run(host, MICROSECONDS(100));
        assert_in_range(tenths, 10 * least[i], 10 * (least[i] + 1) + 1);
        assert_int_equal(host_identify(host).flags & ~FEATURES, WIRE_FIVE_VOLTS | WIRE_HOT_PLUG_HIGH);
    }
    host_free(host);
}

static void set_five_volts(struct host *host, bool present, uint64_t duration) {
    host->board.sink.five_volts = present;
    host_run(host, duration);
}

TEST(hot_plug_follows_five_volts) {
    struct host *host = host_new(6);
    plug_in(host, 1);
    set_five_volts(host, false, MICROSECONDS(200));
    assert_true(host->board.sink.hot_plug);
    set_five_volts(host, false, MILLISECONDS(2));
    assert_false(host->board.sink.hot_plug);
    host_send(host, WIRE_HOT_PLUG, 1, WIRE_LEAST_PULSE_MS);
    host_run(host, MILLISECONDS(WIRE_LEAST_PULSE_MS + 2));
    assert_int_equal(host_identify(host).flags & ~FEATURES, 0);
    set_five_volts(host, true, MILLISECONDS(2));
    assert_true(host->board.sink.hot_plug);
    host_free(host);
}

TEST(scdc_settings_reach_the_host_and_clear_with_hot_plug) {
    const uint16_t both = WIRE_SCRAMBLING_ENABLED | WIRE_QUARTER_CLOCK;
    const uint16_t flags[] = {0, WIRE_SCRAMBLING_ENABLED, WIRE_QUARTER_CLOCK, both};
    struct host *host = host_new(7);
    plug_in(host, 2);
    assert_true(ddc_write(&host->board.ddc, DDC_SCDC, SCDC_SOURCE_VERSION, 1));
    uint8_t versions[4];
    assert_true(ddc_read(&host->board.ddc, 0, DDC_SCDC, SCDC_SINK_VERSION - 1, versions, sizeof versions));
    assert_memory_equal(versions, ((uint8_t[]){0, 1, 1, 0}), sizeof versions);
    for (uint8_t config = 0; config < 4; config++) {
        assert_true(ddc_write(&host->board.ddc, DDC_SCDC, SCDC_TMDS_CONFIG, config));
        assert_int_equal(scdc(host, SCDC_TMDS_CONFIG), config);
        assert_int_equal(host_identify(host).flags & both, flags[config]);
        assert_int_equal(host->board.sink.quarter_clock, config >> 1);
    }
    plug_in(host, 2);
    assert_int_equal(scdc(host, SCDC_TMDS_CONFIG), 0);

    assert_true(ddc_write(&host->board.ddc, DDC_SCDC, SCDC_TMDS_CONFIG, 3));
    set_five_volts(host, false, MILLISECONDS(2));
    set_five_volts(host, true, MILLISECONDS(2));
    assert_int_equal(host_identify(host).flags & both, 0);
    host_free(host);
}

TEST(an_scdc_read_that_names_no_offset_gives_the_update_flags) {
    struct host *host = host_new(11);
    struct ddc_bus *ddc = &host->board.ddc;
    struct traffic dead = {0};
    traffic_extend(&dead, 4);
    plug_in(host, 2);
    host_loop(host, &dead, SLOW_RATE_HZ);
    assert_true(ddc_write(ddc, DDC_SCDC, SCDC_TMDS_CONFIG, 2));
    for (int round = 0; round < 2; round++) {
        uint8_t bytes[2];
        assert_true(ddc_read_on(ddc, DDC_SCDC, bytes, 2));
        assert_memory_equal(bytes, ((uint8_t[]){1, 0}), 2);
        assert_true(ddc_seek(ddc, DDC_SCDC, SCDC_TMDS_CONFIG) && ddc_read_on(ddc, DDC_SCDC, bytes, 1));
        assert_int_equal(bytes[0], 2);
    }
    host_free(host);
    traffic_free(&dead);
}

static void assert_scdc_status(struct host *host, uint8_t flags, uint8_t scrambling) {
    host_run(host, MILLISECONDS(2));
    assert_int_equal(scdc(host, SCDC_STATUS_FLAGS_0), flags);
    assert_int_equal(scdc(host, SCDC_SCRAMBLER_STATUS), scrambling);
    assert_int_equal(scdc(host, SCDC_UPDATE_0), 1);
    assert_true(ddc_write(&host->board.ddc, DDC_SCDC, SCDC_UPDATE_0, 1));
    assert_int_equal(scdc(host, SCDC_UPDATE_0), 0);
}

TEST(scdc_status_follows_the_link) {
    struct host *host = host_new(8);
    plug_in(host, 2);
    struct traffic dead = {0}, plain = {0}, scrambled = {0};
    struct transmitter_config config = traffic_small_raster(&control_order_assumed);
    traffic_extend(&dead, 4);
    traffic_add_raster(&scrambled, &config, SMALL_FIELD);
    config.scrambled = false;
    traffic_add_raster(&plain, &config, SMALL_FIELD);

    host_loop(host, &dead, SLOW_RATE_HZ);
    assert_scdc_status(host, 0x01, 0);
    host_loop(host, &scrambled, SLOW_RATE_HZ);
    assert_scdc_status(host, 0x0F, 1);
    host_loop(host, &plain, SLOW_RATE_HZ);
    assert_scdc_status(host, 0x0F, 0);
    board_set_character_rate(&host->board, 0);
    assert_scdc_status(host, 0x00, 0);
    host_free(host);
    traffic_free(&dead);
    traffic_free(&plain);
    traffic_free(&scrambled);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_size_of_edid_reads_back),
        cmocka_unit_test(the_status_tells_which_blocks_the_source_has_read_to_their_ends),
        cmocka_unit_test(the_edid_and_hot_plug_outlast_the_fifo_clock),
        cmocka_unit_test(the_segment_pointer_lasts_for_one_transaction),
        cmocka_unit_test(nothing_else_can_be_read_or_written),
        cmocka_unit_test(hot_plug_is_low_until_an_edid_is_whole),
        cmocka_unit_test(a_pulse_lasts_as_asked_and_at_least_100_ms),
        cmocka_unit_test(hot_plug_follows_five_volts),
        cmocka_unit_test(scdc_settings_reach_the_host_and_clear_with_hot_plug),
        cmocka_unit_test(an_scdc_read_that_names_no_offset_gives_the_update_flags),
        cmocka_unit_test(scdc_status_follows_the_link),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
