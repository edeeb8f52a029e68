/* Judging what a polled device showed. Every case is also stored, read back and judged again. */
#include "evidence/evidence.h"
#include "rules/samples.h"
#include "runner/attempt.h"
#include "runner/reach.h"
#include "support/judging.h"
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { POLL_MS = 20 };

static const struct reported_format UHD_60 = {3840, 2160, 4400, 2250, 594000, 0, false};
static const struct reported_format UHD_30 = {3840, 2160, 4400, 2250, 297000, 0, false};

static struct {
    const struct test *test;
    struct iteration_result result, replayed;
    struct snapshot snapshot;
    struct sample now;
    uint32_t ms;
} bench;

static void begin(const char *test_id, const char *iteration_id) {
    struct cdf cdf;
    struct text warnings = {0};
    struct run_result run = {0};
    struct error error;
    assert_true(cdf_load(PROJECT_DIR "/cdf-examples/everything.json", &cdf, &warnings, &error));
    assert_true(plan_build(&cdf, &(struct selection){&test_id, 1, &iteration_id, 1, false}, &run, &error));
    memset(&bench, 0, sizeof bench);
    bench.test = run.tests[0].test;
    bench.result.plan = bench.replayed.plan = run.tests[0].iterations[0].plan;
    bench.snapshot.sampling.shows = SHOWS_INFOFRAMES;
    bench.snapshot.sampling.asked_ms = bench.snapshot.sampling.confirmed_ms = SAMPLING_NEVER;
    bench.now.format = UHD_60;
    run_result_free(&run);
    text_free(&warnings);
}

static struct sampled_packet *receive(enum sample_slot slot, struct packet packet) {
    infoframe_set_checksum(&packet);
    bench.now.slots[slot] = (struct sampled_packet){(uint8_t)(4 + packet.header[2]), false, packet};
    return &bench.now.slots[slot];
}

static struct sampled_packet *avi(uint8_t pb1, uint8_t pb2, uint8_t pb3, uint8_t vic) {
    return receive(SLOT_AVI, (struct packet){{0x82, 2, 13}, {0, pb1, pb2, pb3, vic}});
}

static struct sampled_packet *drm(uint8_t eotf, uint8_t pb4) {
    return receive(SLOT_DRM, (struct packet){{0x87, 1, 26}, {0, eotf, 0, 0, pb4}});
}

static void no_drm(void) {
    bench.now.slots[SLOT_DRM] = (struct sampled_packet){0};
}

static void add_for(const struct sample *sample, uint32_t ms) {
    for (uint32_t end = bench.ms + ms; bench.ms < end; bench.ms += POLL_MS)
        assert_true(sampling_add(&bench.snapshot.sampling, sample, bench.ms, bench.ms + 1));
}

static void hold(uint32_t ms) {
    add_for(&bench.now, ms);
}

static void drop_signal(uint32_t ms) {
    add_for(&(struct sample){.signal = SIGNAL_NONE}, ms);
}

/* A letter for each step: Pass, Fail, Skip, Error, or '-' for beyond the device. */
static void assert_steps(const struct steps *steps, const char *expected) {
    char letters[STEPS_MAX + 1] = "";
    for (size_t i = 0; i < steps->count; i++)
        letters[i] = *(steps->list[i].unobservable ? "-" : verdict_name(steps->list[i].verdict));
    assert_string_equal(letters, expected);
}

static void expect(const char *steps, const char *reason) {
    char path[] = "/tmp/hdmicts-samples-XXXXXX";
    struct error error;
    judge_samples(bench.test, &bench.snapshot.sampling, &bench.result);
    assert_steps(&bench.result.steps, steps);
    assert_contains(bench.result.reason, reason);
    assert_int_equal(bench.result.verdict, strchr(steps, 'F') ? VERDICT_FAIL : VERDICT_ERROR);
    assert_int_equal(bench.result.unobservable, !strpbrk(steps, "EF"));

    close(mkstemp(path));
    assert_true(evidence_write_snapshot(path, &bench.snapshot, &error));
    struct snapshot *kept = evidence_read_snapshot(path, &error);
    unlink(path);
    assert_non_null(kept);
    judge_samples(bench.test, &kept->sampling, &bench.replayed);
    free(kept);
    assert_steps(&bench.replayed.steps, steps);
    assert_string_equal(bench.replayed.reason, bench.result.reason);
}

static void expect_avi(const char *iteration_id, struct reported_format format, uint8_t pb1, uint8_t vic,
                       const char *steps, const char *reason) {
    begin("HF1-18", iteration_id);
    bench.now.format = format;
    avi(pb1, 0x28, 0, vic);
    hold(1000);
    expect(steps, reason);
}

TEST(the_vic_is_judged_only_in_the_format_asked_for) {
    struct reported_format shallow = UHD_30, fractional = UHD_60,
                           packed = {3840, 4410, 4400, 4500, 594000, 24, false};
    shallow.bits_per_pixel = 24;
    fractional.pixel_khz = 593407;
    expect_avi("vic97", UHD_60, 0, 97, "-PPPP-", "4 of 6 steps pass");
    expect_avi("vic97", fractional, 0, 107, "-PPPP-", "4 of 6 steps pass");
    expect_avi("vic97", UHD_60, 0, 96, "-PFPP-", "VIC 96");
    expect_avi("vic97", UHD_30, 0, 95, "EEEEEE", "it sends 3840x2160p30");
    assert_true(bench.result.wrong_format);
    expect_avi("vic97", UHD_60, 0x60, 97, "EEEEEE", "says YCbCr 4:2:0");
    expect_avi("vic97", (struct reported_format){3840, 2160, 4400, 2250, 0, 0, false}, 0, 96, "EEEEEE",
               "wrong format");
    expect_avi("vic95-36bpp", UHD_30, 0, 95, "-PFPP-", "step 4.5.1");
    assert_contains(bench.result.notes[1], "depth");
    expect_avi("vic95-36bpp", shallow, 0, 95, "EEEEEE", "24 bpp");
    expect_avi("vic95-3d-fp", packed, 0, 95, "-PPPP-", "4 of 6 steps pass");
    expect_avi("vic95-3d-fp", UHD_30, 0, 0, "EEEEEE", "wrong format");
}

TEST(side_by_side_needs_its_vendor_infoframe_where_that_is_shown) {
    expect_avi("vic97-3d-sbs", UHD_60, 0, 97, "EEEEEE", "no vendor InfoFrame");
    bench.snapshot.sampling.shows = SHOWS_AVI;
    expect("-PPPP-", "4 of 6 steps pass");
    bench.snapshot.sampling.shows = SHOWS_INFOFRAMES;
    receive(SLOT_VSIF, (struct packet){{0x81, 1, 6}, {0, 0x03, 0x0C, 0x00, 0x40, 0x80}});
    hold(100);
    expect("-PPPP-", "4 of 6 steps pass");
}

TEST(every_sample_is_judged_until_the_signal_is_lost) {
    expect_avi("vic97", UHD_60, 0, 97, "-PPPP-", "");
    avi(0x80, 0x28, 0, 97);
    hold(POLL_MS);
    expect("-PPFP-", "step 4.7");
    drop_signal(100);
    expect("EEEFEE", "step 4.7");

    expect_avi("vic97", UHD_60, 0, 97, "-PPPP-", "");
    bench.now.format = UHD_30;
    avi(0, 0x28, 0, 95);
    hold(100);
    expect("EEEEEE", "lost after 1.0 s, giving way to 3840x2160p30");
}

TEST(nothing_received_and_trouble_are_not_beyond_the_device) {
    begin("HF1-18", "vic97");
    hold(1000);
    expect("-EEEE-", "no AVI InfoFrame");
    begin("HF1-18", "bt2020-off");
    expect("E", "no sample");
    avi(0, 0x28, 0, 16);
    hold(1000);
    expect("-", "samples can fail this");
    error_format(&bench.snapshot.sampling.trouble, "interrupted");
    expect("E", "interrupted");
}

TEST(a_stale_register_passes_nothing_and_fails_nothing) {
    begin("HF1-18", "vic97");
    avi(0, 0x28, 0, 96)->stale = true;
    hold(500);
    expect("--E---", "may be stale; if not, this fails");
    avi(0, 0x28, 0, 97);
    hold(500);
    expect("-PPPP-", "4 of 6 steps pass");

    begin("HF1-18", "bt2020-off");
    avi(0, 0xE8, 0x60, 16)->stale = true;
    hold(500);
    expect("E", "may be stale");
    avi(0, 0xE8, 0x60, 16);
    hold(500);
    expect("F", "C = 3");
}

static void assert_wish(enum judge_wish wish) {
    assert_int_equal(samples_wish(&bench.result.plan, &bench.snapshot.sampling), wish);
}

static void ask_for_switch(const char *iteration_id, uint8_t eotf, uint8_t pb4) {
    begin("HF1-53", iteration_id);
    drm(eotf, pb4);
    hold(1000);
    assert_wish(JUDGE_WANTS_SWITCH);
    bench.snapshot.sampling.asked_ms = bench.ms;
    hold(300);
    assert_wish(JUDGE_AWAITS_SWITCH);
    bench.snapshot.sampling.confirmed_ms = bench.ms;
}

#define CONTENT_PASSES "-PPPPPPPPPPPPPP"

static void expect_zeros_for(uint32_t ms, const char *steps, const char *reason) {
    ask_for_switch("st2084", 2, 0x20);
    drm(0, 0);
    hold(ms);
    no_drm();
    hold(2400 - ms);
    assert_wish(JUDGE_WANTS_MORE);
    hold(200);
    assert_wish(JUDGE_HAS_ENOUGH);
    expect(steps, reason);
}

TEST(zeros_that_stop_too_soon_fail_and_enough_of_them_prove_nothing) {
    expect_zeros_for(0, CONTENT_PASSES "F", "no DRM InfoFrame, from within 0.02 s");
    expect_zeros_for(1860, CONTENT_PASSES "F", "within 1.88 s");
    expect_zeros_for(1900, CONTENT_PASSES "-", "14 of 16 steps pass");
    expect_zeros_for(2400, CONTENT_PASSES "-", "14 of 16 steps pass");
}

TEST(other_content_after_the_switch_fails_only_the_switch) {
    ask_for_switch("st2084", 2, 0x20);
    drm(0, 0x20);
    hold(2600);
    expect(CONTENT_PASSES "F", "EOTF 0 that is not all 0");

    ask_for_switch("st2084", 1, 0xD0);
    drm(0, 0);
    hold(2600);
    expect("-PPPFPPFPPPPPPP-", "step 5.5.4");
}

TEST(a_short_gap_may_be_the_receivers) {
    ask_for_switch("st2084", 2, 0x20);
    no_drm();
    hold(400);
    drm(2, 0x20);
    hold(3000);
    expect(CONTENT_PASSES "E", "no switch to SDR was seen");
    drm(0, 0);
    hold(500);
    no_drm();
    hold(400);
    drm(0, 0);
    hold(2000);
    expect(CONTENT_PASSES "-", "14 of 16 steps pass");
}

TEST(a_slow_poll_does_not_shorten_the_zeros) {
    ask_for_switch("st2084", 2, 0x20);
    bench.ms += 1500;
    drm(0, 0);
    hold(600);
    no_drm();
    hold(2000);
    expect(CONTENT_PASSES "-", "14 of 16 steps pass");
}

TEST(a_lost_signal_excuses_the_switch_only_at_the_switch) {
    ask_for_switch("st2084", 2, 0x20);
    drop_signal(300);
    expect("EEEEEEEEEEEEEEEE", "lost after 1.3 s, giving way to no signal");
    no_drm();
    hold(2600);
    expect(CONTENT_PASSES "-", "14 of 16 steps pass");
    assert_contains(step_named(&bench.result, "5.9")->observed, "step 5.8");

    ask_for_switch("st2084", 2, 0x20);
    no_drm();
    hold(900);
    bench.now.disturbed = true;
    hold(POLL_MS);
    bench.now.disturbed = false;
    hold(1700);
    expect(CONTENT_PASSES "-", "14 of 16 steps pass");

    ask_for_switch("st2084", 2, 0x20);
    drm(0, 0);
    hold(1000);
    drop_signal(100);
    no_drm();
    hold(1500);
    expect(CONTENT_PASSES "E", "away from the switch");

    ask_for_switch("st2084", 2, 0x20);
    drop_signal(100);
    hold(1000);
    no_drm();
    hold(2600);
    expect(CONTENT_PASSES "E", "lost before the switch");
}

TEST(zeros_from_the_start_are_timed_from_the_asking) {
    ask_for_switch("sdr", 0, 0);
    hold(1000);
    no_drm();
    hold(2600);
    expect(CONTENT_PASSES "F", "within 1.30 s");

    ask_for_switch("sdr", 0, 0);
    hold(2600);
    assert_wish(JUDGE_HAS_ENOUGH);
    expect(CONTENT_PASSES "-", "14 of 16 steps pass");
}

TEST(metadata_that_stops_unasked_is_no_switch) {
    begin("HF1-53", "st2084");
    drm(2, 0x20);
    hold(300);
    no_drm();
    hold(700);
    bench.snapshot.sampling.asked_ms = bench.snapshot.sampling.confirmed_ms = bench.ms;
    hold(2600);
    expect(CONTENT_PASSES "E", "stopped before the switch was asked for");
}

static void expect_reach(const char *test_id, const char *iteration_id, uint32_t shows, bool of_use,
                         const char *steps) {
    struct device_abilities can = {.view = VIEW_SAMPLES, .shows = shows, .max_rate_hz = 500e6};
    begin(test_id, iteration_id);
    assert_int_equal(reach_mark(&can, bench.test, &bench.result), of_use);
    assert_steps(&bench.result.steps, steps);
}

TEST(reach_follows_from_what_is_shown) {
    expect_reach("HF1-18", "vic95-36bpp", SHOWS_AVI, true, "-NNNN-");
    expect_reach("HF1-18", "vic97", SHOWS_AVI, false, "------");
    expect_reach("HF1-18", "bt2020-cycc", SHOWS_AVI, true, "-NN-");
    expect_reach("HF1-18", "bt2020-off", SHOWS_AVI, true, "-");
    expect_reach("HF1-34", "vic97-30bpp", SHOWS_INFOFRAMES, false, "--------------");
    expect_reach("HF1-53", "hdr", SHOWS_DRM, true, "-NNNNNNNNNNNNNN-");
    expect_reach("HF1-53", "hdr", SHOWS_AVI, false, "----------------");
    expect_reach("HF1-53", "hdr-off", SHOWS_DRM, true, "-");
    expect_reach("HF1-53", "hdr-off", SHOWS_AVI, false, "-");
}

static bool flaps;
static enum answer answer_to_switch;

static bool take_edid(struct device *device, const struct edid *edid, struct error *error) {
    (void)device, (void)edid, (void)error;
    return true;
}

static bool give_sample(struct device *device, struct sample *sample, struct error *error) {
    (void)device, (void)error;
    bench.now.format.width += flaps;
    *sample = bench.now;
    return true;
}

static enum answer ask(struct dut_operator *dut, const struct dut_task *task, struct error *error) {
    (void)dut;
    error_format(error, "the operator gave up");
    return task->action == ACTION_OUTPUT ? ANSWER_DONE : answer_to_switch;
}

static void expect_attempt(enum answer ending, enum evidence_kind kind, const char *reason) {
    struct device device = {
        .can = {.live = true, .real_time = true, .view = VIEW_SAMPLES, .shows = SHOWS_DRM},
        .offer_edid = take_edid,
        .sample = give_sample};
    struct dut_operator dut = {.ask = ask};
    struct attempt_setup setup = {{.device = &device, .dut = &dut, .link_timeout = 0.05},
                                  .switch_timeout = 0.1};
    struct error error;
    begin("HF1-53", "st2084");
    drm(2, 0x20);
    struct attempt attempt = {.test = bench.test, .iteration = &bench.result, .number = 1};
    assert_true(attempt_run(&setup, &attempt, &error));
    assert_steps(&bench.result.steps, "EEEEEEEEEEEEEEEE");
    assert_contains(bench.result.reason, reason);
    assert_int_equal(attempt.ending, ending);
    assert_int_equal(attempt.kind, kind);
}

TEST(polling_ends_when_the_source_or_the_operator_does_not_follow) {
    answer_to_switch = ANSWER_DONE;
    expect_attempt(ANSWER_DONE, KEPT_SNAPSHOT, "no switch to SDR was seen within 0.1 s");
    answer_to_switch = ANSWER_QUIT;
    expect_attempt(ANSWER_QUIT, KEPT_SNAPSHOT, "the operator gave up");
    flaps = true;
    expect_attempt(ANSWER_DONE, KEPT_REASON, "keeps dropping or changing");
}

TEST(an_absence_counts_from_three_samples) {
    for (uint32_t samples = 2; samples <= 3; samples++) {
        ask_for_switch("st2084", 2, 0x20);
        drm(0, 0);
        hold(200);
        no_drm();
        for (uint32_t n = 0; n < samples; n++, bench.ms += 600)
            hold(POLL_MS);
        drm(0, 0);
        hold(2000);
        expect(samples == 3 ? CONTENT_PASSES "F" : CONTENT_PASSES "-", "");
    }
}

TEST(each_state_of_the_signal_is_named) {
    static const char *const names[] = {[SIGNAL_NO_POWER] = "no +5 V",
                                        [SIGNAL_NONE] = "no signal",
                                        [SIGNAL_UNSTABLE] = "unstable",
                                        [SIGNAL_OUT_OF_RANGE] = "beyond the receiver's range"};
    for (enum sampled_signal signal = 0; signal < COUNT_OF(names); signal++) {
        if (!names[signal])
            continue;
        begin("HF1-18", "vic97");
        add_for(&(struct sample){.signal = signal}, 1000);
        expect("EEEEEE", names[signal]);
    }
}

TEST(a_change_of_format_under_the_same_packets_is_seen) {
    begin("HF1-18", "vic97");
    avi(0, 0x28, 0, 97);
    hold(500);
    bench.now.format = UHD_30;
    hold(500);
    assert_int_equal(bench.snapshot.sampling.count, 2);
}

TEST(the_source_s_policy_is_mentioned_only_where_content_depends_on_it) {
    for (int sdr = 0; sdr <= 1; sdr++) {
        begin("HF1-18", sdr ? "vic97" : "bt2020");
        bench.snapshot.sampling.shows |= SHOWS_INTENT | SHOWS_DEPTH;
        hold(1000);
        judge_samples(bench.test, &bench.snapshot.sampling, &bench.result);
        assert_int_equal(bench.result.notes[1] == NULL, sdr);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vic_is_judged_only_in_the_format_asked_for),
        cmocka_unit_test(side_by_side_needs_its_vendor_infoframe_where_that_is_shown),
        cmocka_unit_test(every_sample_is_judged_until_the_signal_is_lost),
        cmocka_unit_test(nothing_received_and_trouble_are_not_beyond_the_device),
        cmocka_unit_test(a_stale_register_passes_nothing_and_fails_nothing),
        cmocka_unit_test(zeros_that_stop_too_soon_fail_and_enough_of_them_prove_nothing),
        cmocka_unit_test(other_content_after_the_switch_fails_only_the_switch),
        cmocka_unit_test(a_short_gap_may_be_the_receivers),
        cmocka_unit_test(a_slow_poll_does_not_shorten_the_zeros),
        cmocka_unit_test(a_lost_signal_excuses_the_switch_only_at_the_switch),
        cmocka_unit_test(zeros_from_the_start_are_timed_from_the_asking),
        cmocka_unit_test(metadata_that_stops_unasked_is_no_switch),
        cmocka_unit_test(reach_follows_from_what_is_shown),
        cmocka_unit_test(polling_ends_when_the_source_or_the_operator_does_not_follow),
        cmocka_unit_test(an_absence_counts_from_three_samples),
        cmocka_unit_test(each_state_of_the_signal_is_named),
        cmocka_unit_test(a_change_of_format_under_the_same_packets_is_seen),
        cmocka_unit_test(the_source_s_policy_is_mentioned_only_where_content_depends_on_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
