/* Commands, frames and the buffer, against docs/hardware/wire-protocol.md. */
#include "gateware/twin.h"
#include "support/testing.h"

enum { BUFFER_TOKENS = 4 << BUFFER_ROW_BITS };

struct fixture {
    struct host *host;
    struct traffic traffic;
};

/* A locked link of 80 ms, which makes about 3 MB/s. */
static int link_up(void **state) {
    static struct fixture fixture;
    struct transmitter_config config = traffic_small_raster(NULL);
    traffic_add_raster(&fixture.traffic, &config, 100 * SMALL_FIELD);
    fixture.host = host_new(1);
    board_skew_lanes(&fixture.host->board);
    host_loop(fixture.host, &fixture.traffic, SLOW_RATE_HZ);
    host_run(fixture.host, MILLISECONDS(1));
    *state = &fixture;
    return 0;
}

static int link_down(void **state) {
    struct fixture *fixture = *state;
    host_free(fixture->host);
    traffic_free(&fixture->traffic);
    return 0;
}

static struct host *host_of(void **state) {
    return ((struct fixture *)*state)->host;
}

static void pause_for(struct host *host, uint64_t duration) {
    host->paused = true;
    host_run(host, duration);
    host->paused = false;
}

static void assert_fresh_capture_works(struct host *host) {
    size_t near = host->played;
    host_start(host, &control_order_assumed);
    host_run(host, MILLISECONDS(2));
    assert_int_equal(host_identify(host).dropped, 0);
    host_stop(host);
    assert_twins_agree_from_near(host, near, &control_order_assumed);
}

static size_t characters_in_stream(const struct host *host) {
    size_t characters = 0;
    for (size_t i = 0; i < host->token_count; i++)
        characters += token_characters(host->tokens[i]);
    return characters;
}

TEST(the_documented_identify_is_answered) {
    struct host *host = host_of(state);
    host_write(host, (uint8_t[]){0xC5, 0x01, 0x00, 0x78, 0x56, 0x34, 0x12, 0x33}, WIRE_COMMAND_SIZE);
    host_await(host, WIRE_STATUS);
    assert_int_equal(host->status.nonce, 0x12345678);
    assert_int_equal(host->status.version, WIRE_VERSION);
    assert_int_equal(host->status.commands, 1);
    host_run(host, MILLISECONDS(30));
    assert_int_equal(host->frames[WIRE_STATUS] + host->frames[WIRE_STREAM], 1);
}

TEST(damaged_and_partial_commands_do_nothing) {
    static const uint8_t zeros[WIRE_COMMAND_SIZE];
    struct host *host = host_of(state);
    host->board.chip.hiccup_percent = 30;
    uint8_t start[WIRE_COMMAND_SIZE];
    for (uint32_t bit = 0; bit < 8 * WIRE_COMMAND_SIZE; bit++) {
        wire_command(start, WIRE_START, 0, 0);
        host_write(host, start, bit % WIRE_COMMAND_SIZE);
        host_write(host, zeros, sizeof zeros);
        start[bit / 8] ^= (uint8_t)(1U << bit % 8);
        host_write(host, start, sizeof start);
        host_write(host, zeros, sizeof zeros);
        host_send(host, (enum wire_opcode)0x83, 0, 0);
    }
    assert_false(host_identify(host).flags & WIRE_STREAMING);
}

TEST(commands_in_mid_frame_lose_no_byte_either_way) {
    struct host *host = host_of(state);
    size_t near = host->played;
    host_start(host, &control_order_assumed);
    for (uint32_t round = 0; round < 3000; round++) {
        host->board.chip.hiccup_percent = round / 1000 * 35;
        host_send(host, WIRE_IDENTIFY, 0, round);
        host_run(host, MICROSECONDS(round % 7) / 2);
    }
    assert_int_equal(host_identify(host).dropped, 0);
    assert_twins_agree_from_near(host, near, &control_order_assumed);
}

TEST(heartbeats_come_without_a_link_and_merge_in_a_pause) {
    struct host *host = host_of(state);
    board_set_character_rate(&host->board, 0);
    host_start(host, &control_order_assumed);
    host->frames[WIRE_STATUS] = 0;
    host_run(host, MILLISECONDS(100));
    assert_in_range(host->frames[WIRE_STATUS], 10, 14);

    host->frames[WIRE_STATUS] = 0;
    pause_for(host, MILLISECONDS(100));
    host_run(host, MICROSECONDS(100));
    assert_in_range(host->frames[WIRE_STATUS], 2, 3);
}

TEST(a_quiet_link_is_delivered_within_10_ms) {
    struct host *host = host_of(state);
    struct traffic quiet = {0};
    *traffic_extend(&quiet, 1) = host->traffic->words[traffic_lock_point(host->traffic, 0)];
    host_loop(host, &quiet, SLOW_RATE_HZ);
    host_start(host, &control_order_assumed);
    for (int round = 0; round < 60; round++) {
        host_run(host, MICROSECONDS(500));
        assert_true(host->played - characters_in_stream(host) < SLOW_RATE_HZ / 100);
    }
    traffic_free(&quiet);
}

TEST(a_pause_that_fits_the_buffer_loses_nothing) {
    struct host *host = host_of(state);
    size_t near = host->played;
    host_start(host, &control_order_assumed);
    host_run(host, MILLISECONDS(20));
    uint64_t time_to_fill = MILLISECONDS(20) / host->token_count * BUFFER_TOKENS;
    for (int round = 0; round < 3; round++) {
        pause_for(host, time_to_fill * 9 / 10);
        host_run(host, MILLISECONDS(1));
    }
    assert_int_equal(host_identify(host).dropped, 0);
    assert_twins_agree_from_near(host, near, &control_order_assumed);
}

TEST(overflow_is_final_and_counted_and_the_next_capture_works) {
    struct host *host = host_of(state);
    size_t near = host->played;
    host_start(host, &control_order_assumed);
    pause_for(host, MILLISECONDS(30));
    host_run(host, MILLISECONDS(10));
    size_t dropped = host_identify(host).dropped;
    assert_int_equal(host->token_count, BUFFER_TOKENS);
    assert_twins_agree_from_near(host, near, &control_order_assumed);
    assert_in_range(characters_in_stream(host) + dropped, host->played - near - 2000, host->played - near);
    host_stop(host);
    assert_fresh_capture_works(host);
}

TEST(stop_finishes_the_frame_and_discards_the_rest) {
    struct host *host = host_of(state);
    host_start(host, &control_order_assumed);
    pause_for(host, MILLISECONDS(5));
    host->paused = true;
    host_send(host, WIRE_STOP, 0, 0);
    host_send(host, WIRE_TAKE_SNAPSHOT, 0, 0);
    host_send(host, WIRE_STOP, 0, 0);
    pause_for(host, MILLISECONDS(1));
    host_identify(host);
    assert_int_equal(host->frames[WIRE_STREAM], 1);
    host_run(host, MILLISECONDS(10));
    assert_int_equal(host->frames[WIRE_STREAM], 1);
    assert_int_equal(host->frames[WIRE_SNAPSHOT], 0);
    assert_fresh_capture_works(host);
}

TEST(nothing_of_an_old_stream_outlives_a_stopped_receive_clock) {
    struct host *host = host_of(state);
    host_start(host, &control_order_assumed);
    pause_for(host, MILLISECONDS(30));
    board_stop_receive_clock(&host->board);
    for (int round = 0; round < 3; round++) {
        host_stop(host);
        host_start(host, &control_order_assumed);
        host_run(host, MILLISECONDS(1));
        assert_int_equal(host_identify(host).dropped, 0);
        assert_int_equal(host->token_count, 0);
    }
    size_t resumed_at = host->played;
    board_set_character_rate(&host->board, SLOW_RATE_HZ);
    host_run(host, MILLISECONDS(4));
    assert_int_equal(host_identify(host).dropped, 0);
    assert_twins_agree_from_near(host, resumed_at, &control_order_assumed);
}

#define ON_A_LINK(test) cmocka_unit_test_setup_teardown(test, link_up, link_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_A_LINK(the_documented_identify_is_answered),
        ON_A_LINK(damaged_and_partial_commands_do_nothing),
        ON_A_LINK(commands_in_mid_frame_lose_no_byte_either_way),
        ON_A_LINK(heartbeats_come_without_a_link_and_merge_in_a_pause),
        ON_A_LINK(a_quiet_link_is_delivered_within_10_ms),
        ON_A_LINK(a_pause_that_fits_the_buffer_loses_nothing),
        ON_A_LINK(overflow_is_final_and_counted_and_the_next_capture_works),
        ON_A_LINK(stop_finishes_the_frame_and_discards_the_rest),
        ON_A_LINK(nothing_of_an_old_stream_outlives_a_stopped_receive_clock),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
