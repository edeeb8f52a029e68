/* The board's own logic, at the ends of its ranges. */
#include "base/bits.h"
#include "board/sequences.h"
#include "device/wire.h"
#include "support/testing.h"

#include <math.h>

static const double TAP = 78.125e-12, LOCK_TIME = 1.2e-3;
static const double SLOWEST = 25.175e6 * 0.995, FASTEST = 92.8125e6 * 1.005;

static struct nexys *nexys;
static struct serial_link *cable;
static struct sequences traffic;

static int power_up(void **state) {
    (void)state;
    nexys = nexys_new(1);
    sequences_attach(&traffic, nexys);
    cable = &nexys->cells.cable;
    nexys_run(nexys, 0.5e-3);
    return 0;
}

static int power_down(void **state) {
    (void)state;
    nexys_free(nexys);
    return 0;
}

static double bit_time(void) {
    return 0.1 / cable->rate_hz;
}

static void assert_receives(void) {
    const double span = 50e-6;
    uint32_t words = traffic.words, bursts = traffic.bursts;
    nexys_run(nexys, span);
    double expected = cable->rate_hz * span / 4;
    if (fabs(traffic.words - words - expected) > 2 || traffic.bursts != bursts || traffic.first_error_at > 0)
        fail_msg("at %g Hz with skew %g s: %u words of %.0f, %u gaps, first error at %g s", cable->rate_hz,
                 cable->skew[0], traffic.words - words, expected, traffic.bursts - bursts,
                 traffic.first_error_at);
    assert_int_equal(nexys->pins.leds & ~LED_LOCKED, LED_TMDS_CLOCK | LED_EYES);
}

static void assert_receives_nothing(void) {
    uint32_t words = traffic.words;
    nexys_run(nexys, LOCK_TIME);
    assert_int_equal(traffic.words, words);
    assert_true(traffic.first_error_at == 0);
}

/* After a change the core must see a gap, and no wrong bit on either side of it. */
static void assert_recovers(void) {
    uint32_t bursts = traffic.bursts;
    for (double began = nexys->cells.now; traffic.bursts == bursts; nexys_run(nexys, 10e-6))
        assert_true(nexys->cells.now - began < LOCK_TIME);
    assert_receives();
}

static void change_rate(double rate_hz) {
    nexys_set_rate(nexys, rate_hz);
    assert_recovers();
}

/* From the data sampler to where the nearer edge would be without jitter. */
static double clearance(uint32_t lane) {
    double phase = serial_link_phase(cable, lane, nexys->cells.sampled_at[lane]);
    return fmin(phase, 1 - phase) * bit_time();
}

/* Puts the edges at 24 places in a bit, and returns the least clearance that any of them was given. */
static double search_at_every_phase(double rate_hz, double jitter_bits, double distortion) {
    enum { ROUNDS = 8 };
    double bit = 0.1 / rate_hz, least = INFINITY;
    cable->jitter = jitter_bits * bit;
    cable->distortion = distortion;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        for (uint32_t lane = 0; lane < CHANNEL_COUNT; lane++)
            cable->skew[lane] = bit * (round * CHANNEL_COUNT + lane) / (ROUNDS * CHANNEL_COUNT);
        nexys->cells.negative_pin_lag = TAP * ((int)(round % 3) - 1) / 2;
        change_rate(rate_hz);
        for (uint32_t lane = 0; lane < CHANNEL_COUNT; lane++)
            least = fmin(least, clearance(lane));
    }
    return least;
}

TEST(at_the_fastest_rate_a_half_shut_eye_is_sampled_in_its_middle) {
    double least = search_at_every_phase(FASTEST, 0.4, 100e-12);
    assert_true(least >= bit_time() / 2 - 1.5 * TAP);
}

TEST(at_the_slowest_rate_the_delay_line_is_shorter_than_a_bit_and_the_edges_are_still_avoided) {
    double least = search_at_every_phase(SLOWEST, 0.3, 0);
    assert_true(least >= cable->jitter / 2 + 3 * TAP);
}

TEST(the_calm_between_rising_and_falling_edges_is_not_taken_for_the_eye) {
    double least = search_at_every_phase(54e6, 0.02, 7 * TAP);
    assert_true(least >= cable->distortion / 2 + 3 * TAP);
}

TEST(a_shut_eye_gives_the_core_nothing_until_it_opens) {
    cable->jitter = 0.85 * 0.1 / FASTEST;
    nexys_set_rate(nexys, FASTEST);
    assert_receives_nothing();
    assert_int_equal(nexys->pins.leds, LED_TMDS_CLOCK);
    cable->jitter /= 2;
    assert_recovers();
}

TEST(no_wrong_bit_reaches_the_core_from_an_eye_that_shuts_at_any_moment) {
    nexys_set_rate(nexys, FASTEST);
    for (int round = 0; round < 10; round++) {
        cable->jitter = 0.3 * bit_time();
        assert_recovers();
        nexys_run(nexys, round * 0.5e-6);
        cable->jitter = 1.2 * bit_time();
        nexys_run(nexys, 20e-6);
    }
    assert_receives_nothing();
}

TEST(lanes_that_start_long_after_their_clock_are_waited_for) {
    traffic.silent = true;
    nexys_set_rate(nexys, 74.25e6);
    assert_receives_nothing();
    traffic.silent = false;
    assert_recovers();
}

static void drift(double taps) {
    for (int step = 0; step < fabs(taps) * 2; step++) {
        for (uint32_t lane = 0; lane < CHANNEL_COUNT; lane++)
            cable->skew[lane] += copysign(TAP / 2, taps);
        nexys_run(nexys, 10e-6);
    }
}

TEST(a_drifting_eye_is_followed_without_a_lost_bit_until_the_taps_run_out) {
    cable->jitter = 0.4 * 0.1 / 74.25e6;
    for (uint32_t lane = 0; lane < CHANNEL_COUNT; lane++)
        cable->skew[lane] = 0.2e-9; /* puts an eye in the middle of the delay line */
    change_rate(74.25e6);
    drift(10);
    drift(-20);
    assert_int_equal(traffic.bursts, 1);
    assert_receives();

    drift(-10);
    nexys_run(nexys, LOCK_TIME);
    assert_int_equal(traffic.bursts, 2);
    assert_receives();
}

TEST(the_clock_is_followed_to_both_ends_and_across_each_band) {
    static const double megahertz[] = {25,   93,   25.2, 43.9, 44.1, 48.5, 39.5,  69.9,
                                       70.1, 80.5, 59.5, 27,   94.9, 24.6, 74.25, 74.176};
    cable->jitter = 300e-12;
    for (size_t i = 0; i < COUNT_OF(megahertz); i++)
        change_rate(megahertz[i] * 1e6);
}

TEST(a_clock_out_of_range_gives_the_core_nothing) {
    static const double megahertz[] = {0, 24.2, 95.3, 108, 148.5, 297, 340};
    for (size_t i = 0; i < COUNT_OF(megahertz); i++) {
        change_rate(27e6);
        nexys_set_rate(nexys, megahertz[i] * 1e6);
        nexys_run(nexys, 1e-6);
        assert_receives_nothing();
        assert_int_equal(nexys->pins.leds, megahertz[i] > 95 ? LED_TOO_FAST : 0);
    }
}

TEST(a_clock_that_stops_for_a_moment_at_any_stage_is_taken_up_again) {
    for (int microseconds = 0; microseconds < 600; microseconds += 45) {
        nexys_set_rate(nexys, microseconds % 2 ? 74.25e6 : 27e6);
        nexys_run(nexys, microseconds * 1e-6);
        double rate_hz = cable->rate_hz;
        nexys_set_rate(nexys, 0);
        nexys_run(nexys, 0.2e-6);
        change_rate(rate_hz);
    }
}

static uint8_t to_host[256];

static void ask_for_status(void) {
    static uint8_t command[WIRE_COMMAND_SIZE];
    wire_command(command, WIRE_IDENTIFY, 0, 1);
    nexys->exchange = (struct exchange){
        .from_host = command, .waiting = sizeof command, .to_host = to_host, .room = sizeof to_host};
}

/* The chip's model aborts unless the pins are at rest from the loss of lock until it is back. */
TEST(the_fifo_works_again_after_clkout_has_stopped_in_mid_frame) {
    static const double pauses[] = {0.1e-6, 30e-6, 70e-6, 110e-6, 1e-3};
    ask_for_status();
    nexys_set_clkout(nexys, true);
    nexys_run(nexys, 0.3e-3);
    size_t frame_size = nexys->exchange.sent;
    assert_true(frame_size > 8);

    for (size_t i = 0; i < COUNT_OF(pauses); i++) {
        ask_for_status();
        for (int waited = 0; nexys->exchange.sent < 4; waited++) {
            assert_true(waited < 1000);
            nexys_run(nexys, 20e-9);
        }
        nexys_set_clkout(nexys, false);
        nexys_run(nexys, pauses[i]);
        ask_for_status();
        nexys_set_clkout(nexys, true);
        nexys_run(nexys, 50e-6);
        assert_int_equal(nexys->pins.leds, 0);
        assert_int_equal(nexys->exchange.taken + nexys->exchange.sent, 0);
        nexys_run(nexys, 0.3e-3);
        assert_int_equal(nexys->pins.leds, LED_FIFO_CLOCK);
        assert_int_equal(nexys->exchange.sent, frame_size);
    }
}

#define BOARD_TEST(name) cmocka_unit_test_setup_teardown(name, power_up, power_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        BOARD_TEST(at_the_fastest_rate_a_half_shut_eye_is_sampled_in_its_middle),
        BOARD_TEST(at_the_slowest_rate_the_delay_line_is_shorter_than_a_bit_and_the_edges_are_still_avoided),
        BOARD_TEST(the_calm_between_rising_and_falling_edges_is_not_taken_for_the_eye),
        BOARD_TEST(a_shut_eye_gives_the_core_nothing_until_it_opens),
        BOARD_TEST(no_wrong_bit_reaches_the_core_from_an_eye_that_shuts_at_any_moment),
        BOARD_TEST(lanes_that_start_long_after_their_clock_are_waited_for),
        BOARD_TEST(a_drifting_eye_is_followed_without_a_lost_bit_until_the_taps_run_out),
        BOARD_TEST(the_clock_is_followed_to_both_ends_and_across_each_band),
        BOARD_TEST(a_clock_out_of_range_gives_the_core_nothing),
        BOARD_TEST(a_clock_that_stops_for_a_moment_at_any_stage_is_taken_up_again),
        BOARD_TEST(the_fifo_works_again_after_clkout_has_stopped_in_mid_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
