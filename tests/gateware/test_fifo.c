/* The FIFO's pins, its clock and its test. The chip's model aborts at any broken rule of the bus. */
#include "base/bits.h"
#include "gateware/twin.h"
#include "support/testing.h"

#include <zlib.h>

enum { FRAME_SIZE = WIRE_HEADER_SIZE + WIRE_PATTERN_SIZE + WIRE_CRC_SIZE, ROOM = 32 * FRAME_SIZE };

static uint8_t to_host[ROOM];

/* Past the parser, which knows no PATTERN frames. What the core sends is added to `to_host`. */
static void send_raw(struct host *host, const uint8_t *bytes, size_t size, uint64_t duration) {
    struct exchange *exchange = &host->board.exchange;
    *exchange = (struct exchange){
        .from_host = bytes, .waiting = size, .to_host = to_host, .room = ROOM, .sent = exchange->sent};
    board_run(&host->board, duration);
}

/* Checks every whole frame in `to_host`, and returns the last one's count and XOR. */
static uint32_t last_tally(const struct host *host) {
    assert_true(host->board.exchange.sent >= FRAME_SIZE);
    uint32_t tally = 0;
    for (size_t at = 0; at + FRAME_SIZE <= host->board.exchange.sent; at += FRAME_SIZE) {
        const uint8_t *frame = to_host + at, *payload = frame + WIRE_HEADER_SIZE;
        assert_int_equal(load_le32(frame), WIRE_FRAME_SYNC);
        assert_int_equal(load_le16(frame + 4), WIRE_PATTERN);
        assert_int_equal(load_le16(frame + 6), WIRE_PATTERN_SIZE);
        for (size_t i = 4; i < WIRE_PATTERN_SIZE; i++)
            assert_int_equal(payload[i], wire_pattern_byte(i));
        assert_int_equal(load_le32(payload + WIRE_PATTERN_SIZE), crc32(0, frame, FRAME_SIZE - WIRE_CRC_SIZE));
        tally = load_le32(payload);
    }
    return tally;
}

TEST(the_pattern_runs_from_the_256th_byte_without_a_command_until_the_next_command) {
    static const uint8_t zeros[WIRE_TEST_TRIGGER];
    struct host *host = host_new(1);
    assert_true(host_identify(host).flags & WIRE_HAS_FIFO_TEST);
    send_raw(host, zeros, WIRE_TEST_TRIGGER - 1, MICROSECONDS(100));
    assert_int_equal(host->board.exchange.sent, 0);
    send_raw(host, zeros, 1, MILLISECONDS(1));
    assert_int_equal(last_tally(host), WIRE_TEST_TRIGGER);
    assert_true(host->board.exchange.sent > 57000); /* of 60,000 clocks; the chip rests for 1,150 */

    uint8_t stop[WIRE_COMMAND_SIZE];
    wire_command(stop, WIRE_STOP, 0, 0);
    size_t before = host->board.exchange.sent;
    send_raw(host, stop, sizeof stop, MILLISECONDS(1));
    assert_int_equal(host->board.exchange.sent % FRAME_SIZE, 0);
    assert_true(host->board.exchange.sent < before + 2 * FRAME_SIZE);
    host_free(host);
}

TEST(neither_direction_starves_the_other_or_loses_a_byte) {
    static uint8_t bytes[20000];
    for (uint32_t hiccups = 0; hiccups <= 20; hiccups += 20) {
        struct host *host = host_new(2);
        host->board.chip.hiccup_percent = hiccups;
        uint32_t parity = 0;
        for (size_t i = 0; i < sizeof bytes; i++) {
            bytes[i] = (uint8_t)random_next(&host->board.seed);
            bytes[i] ^= bytes[i] == WIRE_COMMAND_SYNC;
            parity ^= bytes[i];
        }
        send_raw(host, bytes, sizeof bytes, MICROSECONDS(500));
        assert_true(hiccups || (host->board.exchange.taken > 12000 && host->board.exchange.sent > 12000));
        board_run(&host->board, MILLISECONDS(2));
        assert_int_equal(last_tally(host), parity << 24 | sizeof bytes);
        host_free(host);
    }
}

/* As when a program is killed with the chip full, and the next one opens the device. */
TEST(a_clock_that_goes_in_mid_frame_ends_the_stream_and_the_next_session_works) {
    struct transmitter_config config = traffic_small_raster(NULL);
    struct traffic traffic = {0};
    traffic_add_raster(&traffic, &config, 60 * SMALL_FIELD);
    struct host *host = host_new(3);
    host_loop(host, &traffic, SLOW_RATE_HZ);
    host_run(host, MILLISECONDS(1));
    for (uint32_t round = 0; round < 8; round++) {
        size_t near = host->played;
        host_start(host, &control_order_assumed);
        host_await(host, WIRE_STREAM);
        assert_twins_agree_from_near(host, near, &control_order_assumed);
        host->paused = true;
        host_run(host, MILLISECONDS(1));
        host->paused = false;

        /* The clock goes while bytes are moving: outwards, or inwards in the middle of a command. */
        uint8_t start[WIRE_COMMAND_SIZE];
        wire_command(start, WIRE_START, 0, 0);
        send_raw(host, start, round % 2 ? WIRE_COMMAND_SIZE - 1 : 0, MICROSECONDS(3));
        board_set_fifo_clock(&host->board, round & 2 ? FIFO_CLOCK_STRAY : FIFO_CLOCK_STOPPED);
        board_run(&host->board, MILLISECONDS(1));
        board_set_fifo_clock(&host->board, FIFO_CLOCK_GOOD);

        host->board.exchange.sent = 0;
        send_raw(host, start + WIRE_COMMAND_SIZE - 1, 1, MICROSECONDS(100));
        assert_int_equal(host->board.exchange.sent, 0);
        wire_parser_hunt(host->parser, round + 1);
        host_send(host, WIRE_IDENTIFY, 0, round + 1);
        host_await(host, WIRE_STATUS);
        assert_int_equal(host->status.commands, host->commands);
        assert_int_equal(host->status.flags & (WIRE_STREAMING | WIRE_LOCKED), WIRE_LOCKED);
    }
    host_free(host);
    traffic_free(&traffic);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_pattern_runs_from_the_256th_byte_without_a_command_until_the_next_command),
        cmocka_unit_test(neither_direction_starves_the_other_or_loses_a_byte),
        cmocka_unit_test(a_clock_that_goes_in_mid_frame_ends_the_stream_and_the_next_session_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
