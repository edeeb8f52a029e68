/* Alignment, deskew, lock, the rate counter and snapshots. */
#include "gateware/twin.h"
#include "hdmi/codes.h"
#include "support/testing.h"
#include "tmds/probe.h"

#include <math.h>
#include <string.h>

enum { LOCK_TIMEOUT_CHARACTERS = 65536, SNAPSHOT_CHARACTERS = 1024 };

static const double rate_hz = 148.5e6;

static struct traffic fields_of(const struct control_order *order, size_t fields) {
    struct transmitter_config config = traffic_small_raster(order);
    struct traffic traffic = {0};
    traffic_add_raster(&traffic, &config, fields * SMALL_FIELD);
    return traffic;
}

static void run_characters(struct host *host, size_t count) {
    host_run(host, count / 4 * host->board.word.period);
}

static struct host *locked_host(const struct traffic *traffic, uint32_t seed) {
    struct host *host = host_new(seed);
    board_skew_lanes(&host->board);
    host_loop(host, traffic, rate_hz);
    run_characters(host, 2 * SMALL_FIELD);
    assert_true(host_identify(host).flags & WIRE_LOCKED);
    return host;
}

/* The stream has exactly one mark. Returns what follows it, and how many characters come before. */
static struct token_span after_lock_lost(const struct host *host, size_t *characters_before) {
    size_t marks = 0;
    struct token_span rest = {0};
    *characters_before = 0;
    for (size_t i = 0; i < host->token_count; i++) {
        if (host->tokens[i] == token_make(TOKEN_MARK, MARK_LOCK_LOST)) {
            rest = (struct token_span){host->tokens + i + 1, host->token_count - i - 1};
            marks++;
        }
        *characters_before += marks ? 0 : token_characters(host->tokens[i]);
    }
    assert_int_equal(marks, 1);
    return rest;
}

static void assert_resumes_cleanly(const struct host *host, struct token_span rest, size_t from) {
    assert_true(rest.count > 1000);
    for (size_t first = from;; first += 8) {
        first = traffic_lock_point(host->traffic, first);
        if (twin_compare(rest, host->traffic, first, &control_order_assumed).tokens == rest.count)
            return;
    }
}

TEST(every_bit_offset_locks_at_the_most_skew) {
    for (uint32_t offset = 0; offset < 40; offset++) {
        struct traffic traffic = fields_of(offset % 2 ? &control_order_assumed : NULL, 1);
        traffic.count = 8 * SMALL_LINE;
        struct host *host = host_new(offset);
        for (uint32_t lane = 0; lane < CHANNEL_COUNT; lane++)
            host->board.lane_delay[(lane + offset) % CHANNEL_COUNT] = offset + lane * SKEW_MAX_BITS / 2;
        assert_twins_agree(host, &traffic, &control_order_assumed, rate_hz);
        host_free(host);
        traffic_free(&traffic);
    }
}

TEST(too_much_skew_and_noise_never_lock) {
    struct traffic traffic = fields_of(&control_order_assumed, 4);
    for (int noise = 0; noise < 2; noise++) {
        struct host *host = host_new(1);
        host->board.lane_delay[1] = noise ? 0 : 160;
        for (size_t i = 0; noise && i < traffic.count; i++)
            traffic.words[i] = random_next(&host->board.seed) >> 2;
        host_start(host, &control_order_assumed);
        host_play(host, &traffic, rate_hz);
        size_t characters;
        assert_int_equal(after_lock_lost(host, &characters).count, 0);
        assert_int_equal(characters, 0);
        host_free(host);
    }
    traffic_free(&traffic);
}

TEST(a_lane_that_slips_loses_lock_and_finds_it_again) {
    const uint32_t slips[] = {1, 2, 5, 9, 10, 11, 20, 40};
    for (uint32_t round = 0; round < 2 * COUNT_OF(slips); round++) {
        struct traffic traffic = fields_of(round % 2 ? &control_order_assumed : NULL, 12);
        struct host *host = host_new(round);
        host_loop(host, &traffic, SLOW_RATE_HZ);
        run_characters(host, 2 * SMALL_FIELD);
        host_start(host, &control_order_assumed);
        size_t slipped_at = host->played;
        host->board.lane_delay[round % CHANNEL_COUNT] = slips[round / 2];
        run_characters(host, 9 * SMALL_FIELD);
        size_t characters;
        assert_resumes_cleanly(host, after_lock_lost(host, &characters), slipped_at);
        assert_in_range(characters, LOCK_TIMEOUT_CHARACTERS, 2 * LOCK_TIMEOUT_CHARACTERS);
        host_free(host);
        traffic_free(&traffic);
    }
}

TEST(a_dead_link_loses_lock) {
    struct traffic traffic = fields_of(NULL, 3);
    traffic_extend(&traffic, 4 * LOCK_TIMEOUT_CHARACTERS);
    struct host *host = locked_host(&traffic, 2);
    run_characters(host, SMALL_FIELD + LOCK_TIMEOUT_CHARACTERS / 2);
    assert_true(host->board.sink.locked);
    run_characters(host, LOCK_TIMEOUT_CHARACTERS / 2);
    assert_false(host_identify(host).flags & WIRE_LOCKED);
    host_free(host);
    traffic_free(&traffic);
}

TEST(a_long_control_period_keeps_lock) {
    struct transmitter_config config = traffic_small_raster(NULL);
    config.dvi = true;
    config.timing.v_back += 400;
    config.timing.v_total += 400;
    struct traffic traffic = {0};
    traffic_add_raster(&traffic, &config, 2 * config.timing.v_total * SMALL_LINE);
    struct host *host = host_new(3);
    assert_twins_agree(host, &traffic, &control_order_assumed, rate_hz);
    host_free(host);
    traffic_free(&traffic);
}

/* The bits go on where they left off, so only the reference clock can tell that time is missing. */
TEST(a_receive_clock_that_stops_leaves_a_mark) {
    struct traffic traffic = fields_of(&control_order_assumed, 20);
    struct host *host = locked_host(&traffic, 4);
    host_start(host, &control_order_assumed);
    run_characters(host, SMALL_FIELD);
    board_stop_receive_clock(&host->board);
    size_t stopped_at = host->played;
    host_run(host, MICROSECONDS(30));
    assert_false(host_identify(host).flags & WIRE_LOCKED);
    board_set_character_rate(&host->board, rate_hz);
    run_characters(host, 10 * SMALL_FIELD);
    size_t characters;
    assert_resumes_cleanly(host, after_lock_lost(host, &characters), stopped_at);
    host_free(host);
    traffic_free(&traffic);
}

TEST(the_rate_is_measured_once_lock_has_held_for_a_gate) {
    const double rates[] = {25.175e6, 148.5e6 / 1.001, 371.25e6, 594e6};
    struct traffic traffic = fields_of(NULL, 1);
    struct host *host = host_new(5);
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        host_loop(host, &traffic, rates[i]);
        host_run(host, MILLISECONDS(3));
        struct wire_status status = host_identify(host);
        assert_true(status.flags & WIRE_LOCKED);
        assert_int_equal(status.gate_characters, 0);
        host_run(host, MILLISECONDS(2));
        status = host_identify(host);
        assert_true(fabs(status.gate_characters - rates[i] / status.gates_per_second) <= 4.5);

        board_set_character_rate(&host->board, 0);
        host_run(host, MICROSECONDS(30));
        assert_int_equal(host_identify(host).gate_characters, 0);
    }
    host_free(host);
    traffic_free(&traffic);
}

TEST(a_free_receive_clock_follows_any_source_and_marks_its_silence_at_once) {
    const double rates[] = {25.175e6, 74.25e6 / 1.001, 92.8125e6};
    struct traffic traffic = fields_of(&control_order_assumed, 25);
    struct host *host = host_new(6);
    host->board.receive_clock_hz = 25e6;
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        host_loop(host, &traffic, rates[i]);
        host_run(host, MILLISECONDS(1));
        size_t near = host->played;
        host_start(host, &control_order_assumed);
        host_run(host, MILLISECONDS(4));
        struct wire_status status = host_identify(host);
        assert_true(fabs(status.gate_characters - rates[i] / status.gates_per_second) <= 8);
        assert_twins_agree_from_near(host, near, &control_order_assumed);

        host->board.gap_percent = 100;
        host_run(host, MILLISECONDS(1));
        size_t characters;
        assert_int_equal(after_lock_lost(host, &characters).count, 0);
        host_stop(host);
        host->board.gap_percent = 0;
    }
    host_free(host);
    traffic_free(&traffic);
}

TEST(a_snapshot_is_raw_characters_that_show_the_order) {
    struct control_order sent = control_order_at(333), found;
    struct transmitter_config config =
        transmitter_config_for(&(struct video_mode){.vic = 97, .bits_per_pixel = 24});
    config.control_order = &sent;
    struct traffic traffic = {0};
    traffic_add_raster(&traffic, &config, 120 * config.timing.h_total);
    struct host *host = locked_host(&traffic, 7);
    run_characters(host, 85 * config.timing.h_total);
    for (int round = 0; round < 4; round++) {
        host->board.gap_percent = round % 2 ? 40 : 0;
        size_t asked_at = host->played - 100;
        host_snapshot(host);
        assert_int_equal(host->snapshot_size, SNAPSHOT_CHARACTERS);
        assert_non_null(memmem(traffic.words + asked_at, (host->played - asked_at) * sizeof(uint32_t),
                               host->snapshot, SNAPSHOT_CHARACTERS * sizeof(uint32_t)));
        assert_true(probe_control_order(host->snapshot, host->snapshot_size, &found));
        assert_int_equal(control_order_pack(&found), control_order_pack(&sent));
    }
    host_free(host);
    traffic_free(&traffic);
}

/* What follows three good fields, and the size of the snapshot taken there. */
static size_t snapshot_size_in(uint32_t word) {
    struct traffic traffic = fields_of(NULL, 3);
    size_t length = 4 * LOCK_TIMEOUT_CHARACTERS;
    for (uint32_t *next = traffic_extend(&traffic, length); length--; next++)
        *next = word;
    struct host *host = locked_host(&traffic, 8);
    run_characters(host, SMALL_FIELD);
    host_snapshot(host);
    size_t size = host->snapshot_size;
    host_free(host);
    traffic_free(&traffic);
    return size;
}

TEST(a_snapshot_is_always_answered) {
    assert_int_equal(snapshot_size_in(word_of(control_codes[0], control_codes[0], control_codes[0])),
                     SNAPSHOT_CHARACTERS);
    assert_int_equal(snapshot_size_in(0), 0);

    struct host *host = host_new(9);
    host->snapshot_size = 1;
    host_snapshot(host);
    assert_int_equal(host->snapshot_size, 0);
    host_free(host);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_bit_offset_locks_at_the_most_skew),
        cmocka_unit_test(too_much_skew_and_noise_never_lock),
        cmocka_unit_test(a_lane_that_slips_loses_lock_and_finds_it_again),
        cmocka_unit_test(a_dead_link_loses_lock),
        cmocka_unit_test(a_long_control_period_keeps_lock),
        cmocka_unit_test(a_receive_clock_that_stops_leaves_a_mark),
        cmocka_unit_test(the_rate_is_measured_once_lock_has_held_for_a_gate),
        cmocka_unit_test(a_free_receive_clock_follows_any_source_and_marks_its_silence_at_once),
        cmocka_unit_test(a_snapshot_is_raw_characters_that_show_the_order),
        cmocka_unit_test(a_snapshot_is_always_answered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
