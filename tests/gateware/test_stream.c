/* The core's period stream is the software's, from unaligned bits in to frames out. */
#include "gateware/twin.h"
#include "hdmi/codes.h"
#include "support/testing.h"

static struct control_order order_for(uint64_t seed) {
    return seed % 8 == 0 ? control_order_assumed : control_order_at(random_below(&seed, CONTROL_ORDER_COUNT));
}

/* Returns a bit for each kind of token in the stream. */
static uint32_t compare(struct traffic *traffic, const struct control_order *order, uint32_t seed,
                        double rate_hz) {
    struct host *host = host_new(seed);
    board_skew_lanes(&host->board);
    host->board.gap_percent = seed % 3 == 0 ? 30 : 0;
    host->board.chip.hiccup_percent = seed % 2 == 0 ? 5 : 0;
    assert_twins_agree(host, traffic, order, rate_hz);
    uint32_t kinds = 0;
    for (size_t i = 0; i < host->token_count; i++)
        kinds |= 1U << token_kind(host->tokens[i]);
    host_free(host);
    traffic_free(traffic);
    return kinds;
}

static struct traffic small_raster(const struct control_order *order, uint32_t seed) {
    struct transmitter_config config = traffic_small_raster(seed % 4 == 3 ? NULL : order);
    config.bits_per_pixel = (uint8_t[]){24, 30, 36}[seed % 3];
    config.picture = (enum picture[]){PICTURE_RANDOM, PICTURE_FLAT, PICTURE_DECOY}[seed / 4 % 3];
    config.dvi = seed == 7;
    config.reset_position = seed * 37 % 160;
    config.seed = seed;
    struct traffic traffic = {0};
    traffic_add_raster(&traffic, &config, 3 * SMALL_FIELD);
    return traffic;
}

TEST(clean_rasters_agree) {
    const uint32_t bad_kinds =
        1U << TOKEN_BAD_CONTROL | 1U << TOKEN_BAD_VIDEO | 1U << TOKEN_BAD_ISLAND | 1U << TOKEN_BAD_UNKNOWN;
    for (uint32_t seed = 0; seed < 24; seed++) {
        struct control_order order = order_for(seed);
        struct traffic traffic = small_raster(&order, seed);
        uint32_t kinds = compare(&traffic, &order, seed, 148.5e6);
        assert_true(kinds & 1U << TOKEN_VIDEO);
        assert_false(kinds & bad_kinds);
    }
}

TEST(rasters_with_bit_errors_agree) {
    for (uint32_t seed = 0; seed < 24; seed++) {
        struct control_order order = order_for(seed);
        struct traffic traffic = small_raster(&order, seed);
        traffic_flip_bits(&traffic, traffic_lock_point(&traffic, 0) + 32, seed % 2 ? 10 : 300, seed);
        assert_true(compare(&traffic, &order, seed, SLOW_RATE_HZ) & 1U << TOKEN_BAD_VIDEO);
    }
}

TEST(jumbled_periods_agree) {
    uint32_t kinds = 0;
    for (uint32_t seed = 0; seed < 8; seed++) {
        struct control_order order = order_for(seed);
        struct traffic traffic = {0};
        traffic_add_jumble(&traffic, &order, seed, 400000);
        kinds |= compare(&traffic, &order, seed, SLOW_RATE_HZ);
    }
    assert_int_equal(kinds, (2U << TOKEN_REPEAT) - 1);
}

TEST(a_period_may_end_just_before_the_link_is_called_dead) {
    for (uint32_t kind = 0; kind < 4; kind++) {
        struct traffic traffic = {0};
        traffic_add_jumble(&traffic, &control_order_assumed, kind, 1);
        traffic_add_long_periods(&traffic, &control_order_assumed, kind & 1, kind & 2);
        assert_true(compare(&traffic, &control_order_assumed, 1, SLOW_RATE_HZ) & 1U << TOKEN_UNKNOWN);
    }
}

TEST(a_wrong_order_gives_the_same_unknowns) {
    struct control_order sent = control_order_at(100), set = control_order_at(400);
    struct traffic traffic = small_raster(&sent, 0);
    assert_true(compare(&traffic, &set, 0, SLOW_RATE_HZ) & 1U << TOKEN_UNKNOWN);
}

TEST(runs_longer_than_a_repeat_agree) {
    for (uint32_t extra = 0; extra < 16; extra++) {
        struct traffic traffic = {0};
        traffic_add_jumble(&traffic, &control_order_assumed, extra, 100);
        size_t length = (extra % 2 + 1) * TOKEN_REPEAT_MAX - 12 + extra;
        for (uint32_t *word = traffic_extend(&traffic, length); length--; word++)
            *word = word_of(control_codes[1], control_codes[0], control_codes[0]);
        compare(&traffic, &control_order_assumed, extra, 594e6);
    }
}

TEST(a_2160p60_link_with_audio_fits_the_fifo_pins) {
    static const struct packet samples = {{PACKET_AUDIO_SAMPLE, 0x1F, 0x10}, "Eight channels of any sound"};
    struct transmitter_config config =
        transmitter_config_for(&(struct video_mode){.vic = 97, .bits_per_pixel = 24});
    config.filler = &samples;
    config.packets_per_line = 2; /* 270,000 a second, where 192 kHz needs 192,000 */
    struct traffic traffic = {0};
    traffic_add_raster(&traffic, &config, 600 * config.timing.h_total);
    compare(&traffic, &control_order_assumed, 1, 594e6);
}

static void start_again_and_again(struct traffic *traffic, const struct control_order *order) {
    struct host *host = host_new(5);
    board_skew_lanes(&host->board);
    host_loop(host, traffic, SLOW_RATE_HZ);
    host_run(host, MILLISECONDS(1));
    while (host->played < traffic->count - 100000) {
        host_run(host, MICROSECONDS(random_below(&host->board.seed, 20)));
        size_t near = host->played;
        host_start(host, order);
        host_await(host, WIRE_STREAM);
        host_stop(host);
        assert_twins_agree_from_near(host, near, order);
    }
    assert_true(host->frames[WIRE_STREAM] > 100);
    host_free(host);
    traffic_free(traffic);
}

TEST(a_stream_may_start_anywhere) {
    struct control_order order = order_for(5);
    struct traffic traffic = {0};
    traffic_extend(&traffic, WAKE_CHARACTERS);
    traffic_add_jumble(&traffic, &order, 5, 1200000);
    start_again_and_again(&traffic, &order);
}

/* The first control period after START may have been a scrambler reset, up to exactly eight characters. The
 * pattern's odd length lets the starts fall on each of its characters. */
TEST(a_stream_may_start_anywhere_in_a_control_period) {
    struct traffic traffic = {0};
    while (traffic.count < 1000000) {
        uint32_t *words = traffic_extend(&traffic, CONTROL_PERIOD_MIN + 1);
        for (size_t i = 0; i < CONTROL_PERIOD_MIN; i++)
            words[i] = word_of(control_codes[0], control_codes[0], control_codes[0]);
    }
    start_again_and_again(&traffic, &control_order_assumed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clean_rasters_agree),
        cmocka_unit_test(rasters_with_bit_errors_agree),
        cmocka_unit_test(jumbled_periods_agree),
        cmocka_unit_test(a_period_may_end_just_before_the_link_is_called_dead),
        cmocka_unit_test(a_wrong_order_gives_the_same_unknowns),
        cmocka_unit_test(runs_longer_than_a_repeat_agree),
        cmocka_unit_test(a_2160p60_link_with_audio_fits_the_fifo_pins),
        cmocka_unit_test(a_stream_may_start_anywhere),
        cmocka_unit_test(a_stream_may_start_anywhere_in_a_control_period),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
