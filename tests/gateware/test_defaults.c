/* The core with the parameters that it ships with: everything that they size or time. */
#include "base/bits.h"
#include "gateware/twin.h"
#include "support/testing.h"

#include <math.h>

enum { BUFFER_TOKENS = 512 * 1024 / 2 };

#define NANOSECONDS(count) (MICROSECONDS(count) / 1000)

static void hold(struct board *board, bool scl, bool sda, uint32_t nanoseconds) {
    board->sink.scl = scl;
    board->source_pulls_sda = !sda;
    board_run(board, NANOSECONDS(nanoseconds));
}

/* 400 kHz at the limits of I2C's fast mode: SCL takes 300 ns to fall while SDA has already moved, and each
 * line has a spike of 40 ns. */
static bool drive_roughly(struct ddc_bus *bus, bool scl, bool sda) {
    struct board *board = bus->context;
    hold(board, scl || board->sink.scl, sda, 300);
    hold(board, scl, sda, 400);
    hold(board, !scl, sda, 40);
    hold(board, scl, sda, 200);
    hold(board, scl, !sda, 40);
    hold(board, scl, sda, 270);
    return board->sink.sda;
}

TEST(a_pulse_takes_its_time_and_a_rough_bus_reads_the_edid) {
    struct host *host = host_new(1);
    uint8_t edid[WIRE_EDID_BLOCKS * EDID_BLOCK_SIZE], read[16];
    for (size_t i = 0; i < sizeof edid; i++)
        edid[i] = (uint8_t)random_next(&host->board.seed);
    for (size_t at = 0; at < sizeof edid; at += 4)
        host_send(host, WIRE_EDID_WRITE, (uint8_t)(at / 4), load_le32(edid + at));
    host_send(host, WIRE_HOT_PLUG, WIRE_EDID_BLOCKS, WIRE_LEAST_PULSE_MS);
    host_run(host, MILLISECONDS(WIRE_LEAST_PULSE_MS));
    assert_false(host->board.sink.hot_plug);
    host_run(host, MICROSECONDS(1010));
    assert_true(host->board.sink.hot_plug);

    host->board.ddc.drive = drive_roughly;
    assert_true(ddc_read(&host->board.ddc, 1, DDC_EDID, 0x100 - sizeof read, read, sizeof read));
    assert_memory_equal(read, edid + sizeof edid - sizeof read, sizeof read);
    assert_true(ddc_write(&host->board.ddc, DDC_SCDC, SCDC_TMDS_CONFIG, 2));
    struct wire_status status = host_identify(host);
    assert_int_equal(status.flags & (WIRE_EDID_READS | WIRE_QUARTER_CLOCK),
                     8 << WIRE_EDID_READS_SHIFT | WIRE_QUARTER_CLOCK);
    assert_int_equal(status.max_rate_hz, 600000000);
    host_free(host);
}

TEST(the_rate_is_measured_and_ten_silent_microseconds_lose_lock) {
    struct transmitter_config config = traffic_small_raster(NULL);
    struct traffic traffic = {0};
    traffic_add_raster(&traffic, &config, SMALL_FIELD);
    struct host *host = host_new(2);
    host_loop(host, &traffic, 27e6);
    host_run(host, MICROSECONDS(4200));
    struct wire_status status = host_identify(host);
    assert_true(fabs(status.gate_characters - 27e6 / status.gates_per_second) <= 4.5);
    host->board.gap_percent = 100;
    host_run(host, MICROSECONDS(9));
    assert_true(host->board.sink.locked);
    host_run(host, MICROSECONDS(2));
    assert_false(host->board.sink.locked);
    host_free(host);
    traffic_free(&traffic);
}

TEST(the_buffer_holds_512_kib) {
    struct traffic traffic = {0};
    traffic_extend(&traffic, WAKE_CHARACTERS);
    traffic_add_jumble(&traffic, &control_order_assumed, 3, 3 * BUFFER_TOKENS);
    struct host *host = host_new(3);
    host_start(host, &control_order_assumed);
    host->paused = true;
    host_play(host, &traffic, 594e6);
    host->paused = false;
    host_run(host, MILLISECONDS(10));
    assert_true(host_identify(host).dropped > 0);

    /* The first is the mark of a stream that starts without lock. Its row and two more hold padding. */
    assert_in_range(host->token_count, BUFFER_TOKENS - 12, BUFFER_TOKENS);
    assert_twins_agree_from_near(host, traffic_lock_point(&traffic, 0), &control_order_assumed);
    host_free(host);
    traffic_free(&traffic);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pulse_takes_its_time_and_a_rough_bus_reads_the_edid),
        cmocka_unit_test(the_rate_is_measured_and_ten_silent_microseconds_lose_lock),
        cmocka_unit_test(the_buffer_holds_512_kib),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
