/* A run of fields that lies just on one side of a condition of the judge or of a procedure. */
#include "rules/samples.h"
#include "support/judging.h"
#include "support/packet_streams.h"
#include "support/sketch.h"
#include "support/testing.h"

#include <string.h>

#define AVI_97 "<" AVI("61") ">"
#define AVI_420 "<82 02 0d cs 60 08 00 61>"
#define CONTENT "<" HDR ">"
#define ZEROS "<87 01 1a cs>"
#define SMALL {0}, SMALL_RATE_HZ

/* `count` fields. A script takes the place of line 3, which is blank. */
struct run_of_fields {
    uint32_t count;
    const char *packets, *script;
    bool dark;
    uint32_t more_lines;
    uint8_t vic; /* another format from here on, unless 0 */
};

static const struct scene {
    const char *iteration;
    struct video_mode mode;
    double rate_hz;
    struct run_of_fields runs[4];
    enum verdict verdict;
    const char *failed, *reason;
} scenes[] = {
    {"vic97", RGB(97, 24), 594e6, {{.count = 2, .dark = true}, {.count = 3, AVI_97}}, VERDICT_PASS, "", ""},
    {"vic97",
     RGB(97, 24),
     594e6,
     {{.count = 2, AVI_97}, {.count = 1, AVI_97, .dark = true}, {.count = 3, AVI_97}},
     VERDICT_ERROR,
     "",
     "dark"},
    {"vic97",
     RGB(97, 24),
     594e6,
     {{.count = 2, AVI_97},
      {.count = 1, AVI_97, .dark = true},
      {.count = 1, AVI_97, "m2 H c88 h =4400"},
      {.count = 2, AVI_97}},
     VERDICT_PASS,
     "",
     ""},
    {"vic97",
     RGB(97, 24),
     594e6,
     {{.count = 3, AVI_97}, {.count = 1, "<" AVI("60") ">", .more_lines = 100}, {.count = 2, AVI_97}},
     VERDICT_PASS,
     "",
     ""},
    {"vic97",
     RGB(97, 24),
     594e6,
     {{.count = 3, AVI_97}, {.count = 3, AVI_97, .vic = 16}},
     VERDICT_ERROR,
     "",
     "format changed in field 3"},
    {"vic97", RGB(97, 24), 0, {{.count = 3, AVI_97}}, VERDICT_ERROR, "", "rate is unknown"},
    {"vic97", RGB(97, 24), 0, {{.count = 3, "<" AVI("5f") ">"}}, VERDICT_ERROR, "", "rate is unknown"},
    {"vic97", RGB(97, 24), 0, {{.count = 3, "<" AVI("10") ">"}}, VERDICT_FAIL, "4.6.1 ", "VIC 97 or 107"},
    {"vic95-36bpp", RGB(95, 36), 0, {{.count = 3, "<" AVI("00") ">"}}, VERDICT_PASS, "", ""},
    {"bt2020",
     RGB(2, 24),
     27e6,
     {{.count = 3, "<82 02 0d cs 40 c8 60 02>"}},
     VERDICT_FAIL,
     "6.4.3.1 ",
     "no GCP"},
    {"bt2020", RGB(2, 24), 27e6, {{.count = 3, "<82 02 0d cs 20 c8 60 02>"}}, VERDICT_PASS, "", ""},
    {"bt2020-cycc",
     RGB(2, 24),
     27e6,
     {{.count = 3, "<03 00 00 00 04 x4> <82 02 0d cs 40 c8 50 02>"}},
     VERDICT_FAIL,
     "5.4.3.1 ",
     "CD = 4"},
    {"vic97-36bpp",
     YCBCR_420(97, 36),
     445.5e6,
     {{.count = 1, AVI_420 "<03 00 00 00 16 01 x4>"}, {.count = 2, AVI_420 "<03 00 00 00 26 01 x4>"}},
     VERDICT_FAIL,
     "8.10.3.3 8.10.4 ",
     ""},
    {"vic97-36bpp",
     YCBCR_420(97, 36),
     445.5e6,
     {{.count = 3, AVI_420 "<03 00 00 00 26 01 x4>"}, {.count = 3, AVI_420, .vic = 16}},
     VERDICT_ERROR,
     "",
     "format changed"},
    {"st2084", SMALL, {{.count = 2, CONTENT}, {.count = 4, "P"}}, VERDICT_FAIL, "5.9 ", ""},
    {"st2084",
     SMALL,
     {{.count = 4, CONTENT}, {.count = 4, "<87 01 1a cs 00 00 01>"}},
     VERDICT_FAIL,
     "5.9 ",
     "PB3 = 0x01"},
    {"st2084",
     SMALL,
     {{.count = 4, CONTENT}, {.count = 1, "P"}, {.count = 119, ZEROS}, {.count = 2, CONTENT}},
     VERDICT_FAIL,
     "5.9 ",
     "EOTF 2"},
    {"st2084",
     SMALL,
     {{.count = 4, CONTENT}, {.count = 1, "P"}, {.count = 120, ZEROS}, {.count = 2, CONTENT}},
     VERDICT_PASS,
     "",
     ""},
    {"st2084",
     SMALL,
     {{.count = 4, CONTENT}, {.count = 61, ZEROS}, {.count = 61, ZEROS "o0x10" ZEROS}},
     VERDICT_PASS,
     "",
     ""},
    {"st2084",
     SMALL,
     {{.count = 4, CONTENT}, {.count = 61, ZEROS}, {.count = 62, ZEROS "o0x10" ZEROS}},
     VERDICT_ERROR,
     "",
     "damaged"},
    {"st2084",
     SMALL,
     {{.count = 4, CONTENT}, {.count = 60, ZEROS}, {.count = 2, "o0x10" ZEROS}, {.count = 62, ZEROS}},
     VERDICT_ERROR,
     "",
     "damaged"},
    {"st2084", {0}, 0, {{.count = 4, CONTENT}, {.count = 122, ZEROS}}, VERDICT_ERROR, "", "rate is unknown"},
    {"st2084", {0}, 0, {{.count = 4, CONTENT}, {.count = 3, "P"}}, VERDICT_FAIL, "5.9 ", ""},
    {"st2084",
     {0},
     0,
     {{.count = 4, CONTENT}, {.count = 1, "P", .dark = true}, {.count = 3, "P"}},
     VERDICT_ERROR,
     "",
     ""},
    /* A muted link has only its GCPs judged, and only by HF1-34. */
    {"vic97-36bpp",
     YCBCR_420(97, 36),
     445.5e6,
     {{.count = 3, "<03 01 00 01 26 x4>" AVI_420}},
     VERDICT_FAIL,
     "8.2 ",
     ""},
    {"bt2020",
     RGB(2, 24),
     27e6,
     {{.count = 3, "<03 00 00 01 04 x4> <82 02 0d cs 40 c8 60 02>"}},
     VERDICT_ERROR,
     "",
     "AVMUTE"},
    /* A damaged packet hides nothing beside a sound one, or in a start-up that is cut short. */
    {"st2084-off",
     SMALL,
     {{.count = 4, ZEROS}, {.count = 1, "o0x10" ZEROS}, {.count = 4, ZEROS}},
     VERDICT_PASS,
     "",
     ""},
    {"st2084-off",
     SMALL,
     {{.count = 4, "P"}, {.count = 1, "o0x10" ZEROS}, {.count = 4, "P"}},
     VERDICT_ERROR,
     "",
     "damaged"},
    {"st2084-off", SMALL, {{.count = 1, "o0x10" ZEROS, "m1"}, {.count = 5, "P"}}, VERDICT_PASS, "", ""},
    /* The field in which the format changes is not judged. */
    {"vic97",
     RGB(16, 24),
     594e6,
     {{.count = 2, "<" AVI("10") ">"}, {.count = 1, "<" AVI("10") ">", .vic = 97}, {.count = 4, AVI_97}},
     VERDICT_PASS,
     "",
     ""},
};

static struct sketch sketch_of(const struct scene *scene) {
    struct timing small = link_small(0).config.timing;
    struct sketch sketch = scene->mode.vic ? sketch_begin(&scene->mode) : sketch_begin_raster(&small);
    for (const struct run_of_fields *run = scene->runs; run < scene->runs + COUNT_OF(scene->runs); run++) {
        if (run->vic)
            sketch.timing = cta_format(run->vic)->timing;
        sketch.timing.v_total += run->more_lines;
        sketch_fields(&sketch, run->count,
                      (struct sketched_field){run->packets, run->dark, .line = 3, .script = run->script});
        sketch.timing.v_total -= run->more_lines;
    }
    return sketch;
}

static const struct iteration_result *judge_scene(const struct scene *scene) {
    struct sketch sketch = sketch_of(scene);
    sketch_end(&sketch);
    return judge_tokens(scene->iteration, &sketch.tokens, scene->rate_hz, NULL);
}

TEST(each_scene_has_its_verdict) {
    for (const struct scene *scene = scenes; scene < scenes + COUNT_OF(scenes); scene++)
        assert_judged(judge_scene(scene), scene->verdict, scene->failed, scene->reason);
}

TEST(a_wrong_vic_fails_in_a_part_of_a_field_that_shows_the_lines) {
    struct sketch sketch =
        sketch_of(&(struct scene){.mode = RGB(97, 24), .runs = {{.count = 1, "<" AVI("10") ">"}}});
    assert_judged(judge_tokens("vic97", &sketch.tokens, 594e6, NULL), VERDICT_FAIL, "4.6.1 ", "");
}

TEST(the_wrong_format_is_the_whole_reason) {
    struct sketch sketch = sketch_of(&(struct scene){.mode = RGB(16, 24), .runs = {{.count = 3, AVI_97}}});
    assert_string_equal(
        judge_tokens("vic97", &sketch.tokens, 148.5e6, NULL)->reason,
        "wrong format: set the source to 3840x2160p60 (VIC 97), 24 bpp; it sends 1920x1080p60 "
        "(VIC 16), 24 bpp at 148.5 Mcsc");
}

/* Frees the sketch. */
static enum judge_wish wish_after(struct sketch *sketch, const char *test, const struct iteration_plan *plan,
                                  double rate_hz, uint32_t fields) {
    struct judge *judge = judge_new(test_find(test), plan, rate_hz, fields);
    assert_non_null(judge);
    judge_feed(judge, link_span(&sketch->tokens));
    enum judge_wish wish = judge_progress(judge).wish;
    judge_free(judge);
    text_free(&sketch->tokens);
    return wish;
}

TEST(once_the_switch_is_asked_for_a_gap_brings_no_restart) {
    const struct iteration_plan plan = {.part = 5, .has_switch = true};
    for (int asked = 0; asked <= 1; asked++) {
        struct sketch sketch =
            sketch_of(&(struct scene){.runs = {{.count = 9, CONTENT},
                                               {.count = 1, CONTENT, asked ? "m3 H c16 h =300" : NULL},
                                               {.count = 1, CONTENT, .dark = true},
                                               {.count = 3, CONTENT}}});
        assert_int_equal(wish_after(&sketch, "HF1-53", &plan, SMALL_RATE_HZ, FIELDS_FOR_PASS),
                         asked ? JUDGE_AWAITS_SWITCH : JUDGE_WANTS_RESTART);
    }
}

static struct sampling sampling;

/* Half a second of 2160p, or of no signal, with this packet in its register. */
static void add_poll(uint32_t v_total, enum sample_slot slot, const char *hex) {
    struct sample sample = {.signal = v_total ? SIGNAL_STEADY : SIGNAL_NONE};
    if (v_total)
        sample.format = (struct reported_format){3840, v_total - 90, 4400, v_total, 594000, 0, false};
    if (hex)
        sample.slots[slot] = (struct sampled_packet){.size = 30, .packet = packet_from_hex(hex)};
    uint32_t ms = 500 * (uint32_t)sampling.count;
    sampling.stretches[sampling.count++] = (struct stretch){sample, ms, ms + 480, 25};
}

static const struct iteration_result *judge_polls(const char *test, struct iteration_plan plan) {
    static struct iteration_result result;
    result = (struct iteration_result){.plan = plan};
    sampling.shows = SHOWS_INFOFRAMES;
    sampling.asked_ms = sampling.confirmed_ms = SAMPLING_NEVER;
    judge_samples(test_find(test), &sampling, &result);
    sampling.count = 0;
    return &result;
}

TEST(samples_are_the_wrong_format_only_if_they_show_another) {
    const struct iteration_plan uhd = {.part = 4, .request.mode = RGB(97, 24)};
    add_poll(4500, SLOT_AVI, AVI("5f"));
    assert_false(judge_polls("HF1-18", (struct iteration_plan){.part = 4, .request.mode = FRAME_PACKED(95)})
                     ->wrong_format);
    add_poll(2250, SLOT_AVI, NULL);
    assert_false(
        judge_polls("HF1-34", (struct iteration_plan){.request.mode = YCBCR_420(97, 36)})->wrong_format);
    add_poll(0, SLOT_AVI, NULL);
    assert_false(judge_polls("HF1-18", uhd)->wrong_format);
    add_poll(2250, SLOT_AVI, AVI("10"));
    add_poll(0, SLOT_AVI, NULL);
    assert_judged(judge_polls("HF1-18", uhd), VERDICT_FAIL, "4.6.1 ", "VIC 97 or 107");
}

TEST(in_samples_only_zeros_or_a_return_to_eotf_0_are_a_switch) {
    static const struct {
        const char *first, *then;
        enum judge_wish wish;
    } cases[] = {{NULL, NULL, JUDGE_HAS_ENOUGH},
                 {HDR, HDR " 01", JUDGE_AWAITS_SWITCH},
                 {"87 01 1a cs 00 00 01", "87 01 1a cs 00 00 02", JUDGE_AWAITS_SWITCH},
                 {"87 01 1a cs 00 00 01", "87 01 1a cs", JUDGE_WANTS_MORE},
                 {HDR, "87 01 1a cs 00 00 01", JUDGE_WANTS_MORE},
                 {HDR, NULL, JUDGE_WANTS_MORE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sampling = (struct sampling){.asked_ms = 400, .confirmed_ms = SAMPLING_NEVER};
        add_poll(2250, SLOT_DRM, cases[i].first);
        add_poll(2250, SLOT_DRM, cases[i].then);
        assert_int_equal(samples_wish(&(struct iteration_plan){.has_switch = true}, &sampling),
                         cases[i].wish);
    }
}

TEST(what_a_cdf_alone_decides) {
    static struct cdf cdf;
    static struct run_result run;
    struct error error;
    cdf.flags[CDF_ABOVE_340] = cdf.flags[CDF_YCBCR_420] = CDF_YES;
    cdf.lists[CDF_FORMATS_DEEP] =
        (struct cdf_modes){.count = 3, .modes = {RGB(93, 30), RGB(95, 30), RGB(95, 36)}};
    assert_true(plan_build(&cdf, &(struct selection){.all = true}, &run, &error));
    for (size_t i = 0; i < 3; i++)
        assert_int_equal(run.tests[0].iterations[i].plan.optional, i == 1);
    assert_contains(run.tests[1].steps.list[0].expected, "DC10 or Source_HDMI_YCBCR_420_DC12 or");
    run_result_combine(&run);
    assert_string_equal(run.tests[0].reason, "3 of 3 iterations could not be judged");
    run_result_free(&run);

    cdf.flags[CDF_YCBCR_420_DC12] = CDF_YES;
    assert_true(plan_build(&cdf, &(struct selection){0}, &run, &error));
    assert_int_equal(run.tests[1].verdict, VERDICT_ERROR);
    assert_contains(run.tests[1].reason, "lists no format");
    run_result_free(&run);
    assert_null(test_at(TEST_COUNT));
}

TEST(a_failed_step_describes_its_first_fault_and_the_reason_counts_the_other_steps) {
    const struct iteration_result *result = judge_scene(&(struct scene){
        "vic97", RGB(97, 24), 594e6,
        .runs = {{.count = 1, "<82 03 0d cs 80 08 00 10>"}, {.count = 2, "<82 04 0d cs 80 08 00 11>"}}});
    assert_judged(result, VERDICT_FAIL, "4.4 4.6.1 4.7 ", "step 4.4 (and 2 more)");
    assert_contains(step_named(result, "4.6.1")->observed, "VIC 16");
    assert_int_equal(step_named(result, "4.6.1")->count, 3);
}

TEST(lines_of_another_format_fail_no_step_on_the_depth) {
    struct sketch sketch = sketch_of(&(struct scene){.mode = YCBCR_420(97, 36)});
    sketch_write(&sketch, "V H c66 h c4 q8 G2 <03 00 00 00 25 x4> G2 =3300");
    assert_judged(judge_tokens("vic97-36bpp", &sketch.tokens, 445.5e6, NULL), VERDICT_ERROR, "", "");
}

TEST(a_live_run_that_has_failed_is_not_restarted_by_a_gap) {
    const struct iteration_plan plan = {.part = 4, .request.mode = RGB(97, 24)};
    for (int failed = 0; failed <= 1; failed++) {
        struct sketch sketch =
            sketch_of(&(struct scene){.mode = RGB(97, 24),
                                      .runs = {{.count = 3, failed ? "<" AVI("10") ">" : AVI_97},
                                               {.count = 1, AVI_97, .dark = true},
                                               {.count = 3, AVI_97}}});
        assert_int_equal(wish_after(&sketch, "HF1-18", &plan, 594e6, 15),
                         failed ? JUDGE_WANTS_MORE : JUDGE_WANTS_RESTART);
    }
}

TEST(unannounced_3d_is_a_finding_only_on_enough_fields) {
    for (uint32_t count = 2; count <= 3; count++) {
        const struct findings *findings =
            &judge_scene(&(struct scene){"vic95-3d-fp", FRAME_PACKED(95), 594e6,
                                         .runs = {{.count = count, "<" AVI("5f") ">"}}})
                 ->seen.findings;
        bool found = false;
        for (size_t i = 0; i < findings->count; i++)
            found |= strcmp(findings->list[i].observed, "no such vendor InfoFrame") == 0;
        assert_int_equal(found, count == 3);
    }
}

TEST(only_an_avi_infoframe_that_could_be_right_makes_it_another_format) {
    assert_true(judge_scene(&(struct scene){"vic97-36bpp", YCBCR_420(97, 36), 445.5e6,
                                            .runs = {{.count = 3, AVI_97 "<03 00 00 00 26 x4>"}}})
                    ->wrong_format);
    assert_false(judge_scene(&(struct scene){"vic95-36bpp", RGB(95, 36), 445.5e6,
                                             .runs = {{.count = 3, "<82 02 0d cs 60 08 00 00>"}}})
                     ->wrong_format);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_scene_has_its_verdict),
        cmocka_unit_test(a_wrong_vic_fails_in_a_part_of_a_field_that_shows_the_lines),
        cmocka_unit_test(the_wrong_format_is_the_whole_reason),
        cmocka_unit_test(once_the_switch_is_asked_for_a_gap_brings_no_restart),
        cmocka_unit_test(samples_are_the_wrong_format_only_if_they_show_another),
        cmocka_unit_test(in_samples_only_zeros_or_a_return_to_eotf_0_are_a_switch),
        cmocka_unit_test(what_a_cdf_alone_decides),
        cmocka_unit_test(a_failed_step_describes_its_first_fault_and_the_reason_counts_the_other_steps),
        cmocka_unit_test(lines_of_another_format_fail_no_step_on_the_depth),
        cmocka_unit_test(a_live_run_that_has_failed_is_not_restarted_by_a_gap),
        cmocka_unit_test(unannounced_3d_is_a_finding_only_on_enough_fields),
        cmocka_unit_test(only_an_avi_infoframe_that_could_be_right_makes_it_another_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
