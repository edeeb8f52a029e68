/* The reports of a run, on result trees that are built here. */
#include "support/testing.h"

#include "report/report.h"
#include "rules/test.h"

#include <cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct test first_test = {.id = "HF1-18", .title = "First title"};
static const struct test second_test = {.id = "HF1-34", .title = "Second title"};
static const struct rule porch_rule = {"timing.h-front", "The front porch is wrong.", "CTA-861 4"};

static struct run_result run;
static struct iteration_result *iterations;
static struct text report;

static void add_step(struct steps *steps, const char *id, enum verdict verdict, const char *observed) {
    struct step *step = &steps->list[steps->count++];
    *step = (struct step){.title = "What it demands", .verdict = verdict, .first = PLACE_NOWHERE};
    snprintf(step->id, sizeof step->id, "%s", id);
    snprintf(step->observed, sizeof step->observed, "%s", observed);
}

/* Two iterations that pass, with three steps each. */
static int passing_run(void **state __attribute__((unused))) {
    iterations = calloc(2, sizeof *iterations);
    assert_non_null(iterations);
    run = (struct run_result){.verdict = VERDICT_PASS, .test_count = 1, .cdf = {.model = "XYZ"}};
    run.tests[0] = (struct test_result){
        .test = &first_test, .verdict = VERDICT_PASS, .iterations = iterations, .iteration_count = 2};
    for (uint8_t i = 0; i < 2; i++) {
        struct iteration_result *iteration = &iterations[i];
        snprintf(iteration->plan.id, sizeof iteration->plan.id, "vic%d", 96 + i);
        iteration->plan.request.mode = (struct video_mode){.vic = (uint8_t)(96 + i), .bits_per_pixel = 24};
        iteration->verdict = VERDICT_PASS;
        iteration->has_evidence = true;
        iteration->switch_at = iteration->switch_window_end = NOWHERE;
        summary_init(&iteration->seen.summary, 594e6);
        add_step(&iteration->steps, "4.3", VERDICT_PASS, "");
        add_step(&iteration->steps, "4.4", VERDICT_PASS, "");
        add_step(&iteration->steps, "4.7", VERDICT_PASS, "");
    }
    return 0;
}

static int free_run(void **state __attribute__((unused))) {
    text_free(&report);
    free(iterations);
    return 0;
}

static struct step *fail_a_step(void) {
    struct step *step = &iterations[1].steps.list[1];
    *step = (struct step){"4.4",     "Version 2", VERDICT_FAIL, false,
                          "HB1 = 2", "HB1 = 3",   1234567,      {900, 0, 2, 40, {0}}};
    snprintf(iterations[1].reason, REASON_SIZE, "step 4.4 failed");
    run.verdict = run.tests[0].verdict = iterations[1].verdict = VERDICT_FAIL;
    return step;
}

static void add_finding(struct iteration_result *iteration, bool ignored) {
    iteration->seen.findings.list[iteration->seen.findings.count++] =
        (struct finding){&porch_rule, "176 pixels", "175 pixels", 9000, {5, 0, 1, NOWHERE, {0}}, ignored};
}

typedef void report_maker(const struct run_result *result, struct text *out);

static void plain_text(const struct run_result *result, struct text *out) {
    report_text(result, (struct text_style){0}, out);
}

static report_maker *const makers[] = {plain_text, report_json, report_junit, report_html};

static const char *made_by(report_maker *maker) {
    text_free(&report);
    maker(&run, &report);
    assert_false(report.failed);
    return text_string(&report);
}

static size_t occurrences(const char *text, const char *part) {
    size_t count = 0;
    for (const char *at = text; (at = strstr(at, part)) != NULL; at++)
        count++;
    return count;
}

/* The number in the first `name="..."` at or after `at`. */
static float attribute(const char *at, const char *name) {
    assert_non_null(at);
    const char *found = strstr(at, name);
    assert_non_null(found);
    return strtof(found + strlen(name), NULL);
}

TEST(a_pass_is_one_line) {
    assert_contains(made_by(plain_text), "  PASS   vic96            3840x2160p50 (VIC 96), 24 bpp\n"
                                         "  PASS   vic97            3840x2160p60 (VIC 97), 24 bpp\n\n");
    assert_contains(report.data, "2 passed\n\nResult: PASS\n");
    assert_null(strchr(report.data, '\033'));
}

TEST(a_failed_step_says_what_how_often_and_where) {
    fail_a_step();
    assert_contains(made_by(plain_text),
                    "         step 4.4 FAIL: Version 2\n"
                    "           expected  HB1 = 2\n"
                    "           observed  HB1 = 3\n"
                    "           seen      1,234,567 times, first at field 0, line 2, position 40\n");
    assert_null(strstr(report.data, "4.3"));
    assert_contains(made_by(report_html), "<dt>Observed</dt><dd>HB1 = 3</dd>");
    assert_contains(made_by(report_junit), "<failure message=\"step 4.4 failed\">step 4.4 FAIL");
}

TEST(verbose_shows_passed_steps_and_colour_is_closed) {
    report_text(&run, (struct text_style){.colour = true, .verbose = true}, &report);
    assert_int_equal(occurrences(text_string(&report), "\033[1;32mstep 4.3 PASS\033[0m"), 2);
    assert_int_equal(occurrences(report.data, "\033["), 2 * occurrences(report.data, "\033[0m"));
}

TEST(steps_with_one_cause_share_a_line) {
    struct steps *steps = &iterations[0].steps;
    steps->count = 0;
    add_step(steps, "4.3", VERDICT_ERROR, "too short");
    add_step(steps, "4.4", VERDICT_ERROR, "no rate");
    add_step(steps, "4.7", VERDICT_ERROR, "too short");
    iterations[0].verdict = VERDICT_ERROR;
    snprintf(iterations[0].reason, REASON_SIZE, "too short");
    assert_contains(made_by(plain_text), "not judged: steps 4.3, 4.7\n");
    assert_contains(report.data, "not judged: step 4.4\n           because   no rate\n");
    assert_int_equal(occurrences(report.data, "too short"), 1);
}

TEST(long_reasons_wrap_without_losing_words) {
    iterations[0].verdict = VERDICT_ERROR;
    for (size_t i = 0; i < 60; i++)
        memcpy(iterations[0].reason + 7 * i, "S\xc3\xb6hne ", 8);
    assert_int_equal(occurrences(made_by(plain_text), "S\xc3\xb6hne"), 60);
    assert_int_equal(occurrences(report.data, "\n         S\xc3\xb6hne"), 5); /* 12 words fill 80 columns */
}

TEST(findings_stand_beside_a_pass) {
    add_finding(&iterations[0], false);
    add_finding(&iterations[1], true);
    assert_contains(made_by(plain_text), "24 bpp; 1 finding\n         finding timing.h-front\n");
    assert_contains(report.data, "24 bpp\n         ignored finding timing.h-front\n");
    assert_contains(report.data, "2 passed; 1 finding\n");
    assert_contains(made_by(report_junit), "<system-out>finding timing.h-front");
    assert_contains(made_by(report_html), "<code>timing.h-front</code> (ignored)");
}

TEST(an_iteration_with_no_verdict_is_not_run) {
    iterations[1].verdict = VERDICT_NONE;
    iterations[1].has_evidence = false;
    iterations[1].steps.count = 0;
    for (size_t i = 0; i < COUNT_OF(makers); i++)
        assert_contains(made_by(makers[i]), "not run");
    assert_contains(made_by(report_junit), "tests=\"2\" failures=\"0\" errors=\"1\"");
}

TEST(every_report_carries_each_notice_only_when_due) {
    static const char *const words[] = {"virtual source", "mine.bin", "21 of HF1-18", "--strict"};
    for (size_t due = 0; due < COUNT_OF(words); due++) {
        run.simulated = due == 0;
        snprintf(run.custom_edid, sizeof run.custom_edid, "%s", due == 1 ? "mine.bin" : "");
        run.tests[0].required_left_out = due == 2 ? 21 : 0;
        run.strict = due == 3;
        for (size_t m = 0; m < COUNT_OF(makers); m++)
            for (size_t w = 0; w < COUNT_OF(words); w++)
                assert_int_equal(strstr(made_by(makers[m]), words[w]) != NULL, w == due);
    }
}

TEST(a_test_that_the_cdf_decides_is_a_junit_case) {
    run.tests[run.test_count++] =
        (struct test_result){.test = &second_test, .verdict = VERDICT_FAIL, .reason = "no 4:2:0"};
    add_step(&run.tests[1].steps, "2", VERDICT_FAIL, "N");
    assert_contains(made_by(report_junit), "name=\"hdmicts\" tests=\"3\" failures=\"1\"");
    assert_contains(report.data, "classname=\"HF1-34\" name=\"cdf\">\n      <failure message=\"no 4:2:0\">");
    run.tests[1].verdict = run.tests[1].steps.list[0].verdict = VERDICT_SKIP;
    assert_contains(made_by(report_junit), "<skipped message=\"no 4:2:0\">");
    assert_int_equal(occurrences(report.data, "<testcase "), 3);
}

TEST(json_counts_are_exact_and_unknown_places_are_left_out) {
    struct step *step = fail_a_step();
    step->count = UINT64_MAX;
    step->first = (struct place){1000000000000001, NOWHERE, NOWHERE, NOWHERE, {0}};
    cJSON *document = cJSON_Parse(made_by(report_json));
    assert_non_null(document);
    cJSON_Delete(document);
    assert_contains(report.data, "\"count\":\t18446744073709551615,");
    assert_contains(report.data, "\"character\":\t1000000000000001");
    assert_null(strstr(report.data, "\"field\""));
}

TEST(hostile_text_stays_text_wherever_it_comes_in) {
    static const char hostile[] = "<b>&\"'%s\033[2J\n\xff\xc2\x9b]]>";
    struct step *step = fail_a_step();
    add_finding(&iterations[0], false);
    char *const places[] = {
        run.cdf.manufacturer, run.cdf.model,        run.cdf.port,
        run.device,           run.custom_edid,      step->expected,
        step->observed,       iterations[0].reason, iterations[0].seen.findings.list[0].observed};
    iterations[0].verdict = VERDICT_ERROR;
    for (size_t i = 0; i < COUNT_OF(places); i++)
        memcpy(places[i], hostile, sizeof hostile);
    for (size_t m = 0; m < COUNT_OF(makers); m++) {
        bool is_markup = makers[m] == report_junit || makers[m] == report_html;
        assert_null(strpbrk(made_by(makers[m]), "\033\xff\x9b"));
        assert_true(occurrences(report.data, is_markup ? "&lt;b&gt;&amp;&quot;&#39;%s\\x1b[2J\\x0a\\xff"
                                                       : "<b>&") >= COUNT_OF(places));
        assert_false(is_markup && (strstr(report.data, "<b>") || strstr(report.data, "]]>")));
    }
}

TEST(the_timeline_marks_the_two_seconds_where_the_zeros_are) {
    const uint64_t second = 594000000;
    struct summary *summary = &iterations[0].seen.summary;
    summary->timeline[0] = (struct timeline_span){0, second, 0, 60, .drm = PRESENCE_SENT, .eotf = 2};
    summary->timeline[1] = (struct timeline_span){second, 3 * second, 60, 120, .drm = PRESENCE_ZEROED};
    summary->timeline[2] = (struct timeline_span){3 * second, 4 * second, 180, 60, .kind = FIELD_NO_SIGNAL};
    summary->span_count = 3;
    iterations[0].plan.has_switch = true;
    iterations[0].switch_at = (int64_t)second;
    iterations[0].switch_window_end = 3 * (int64_t)second;
    const char *page = made_by(report_html);
    const char *zeros = strstr(page, "<rect class=\"zeroed\""),
               *window = strstr(page, "<path class=\"window\"");
    assert_float_equal(attribute(window, "d=\"M"), attribute(zeros, "x=\""), 0.1);
    assert_float_equal(attribute(window, "H"), attribute(zeros, "x=\"") + attribute(zeros, "width=\""), 0.2);
    assert_float_equal(attribute(zeros, "width=\""),
                       2 * attribute(strstr(page, "<rect class=\"hdr\""), "width=\""), 0.2);
    assert_contains(page, "from field 0: EOTF 2");
    assert_int_equal(occurrences(page, "<rect class=\"dead\""), 4);
}

TEST(only_timing_that_differs_is_marked) {
    struct summary *summary = &iterations[1].seen.summary;
    summary->has_line_timing = summary->has_field_timing = true;
    summary->bits_per_pixel = 24;
    summary->match = (struct format_match){iterations[1].plan.request.mode, true, true, true};
    summary->timing = mode_timing(&summary->match.mode);
    assert_null(strstr(made_by(report_html), "class=\"differs\""));
    summary->timing.h_front--;
    assert_contains(made_by(report_html), "<td>3840</td><td class=\"differs\">175</td><td>88</td>");
    assert_int_equal(occurrences(report.data, " wrong\""), 1);
}

TEST(each_distinct_edid_is_shown_once_in_words) {
    struct edid_request request = {.sink = EDID_SINK_UHD_420, .deep_420_bits = 36};
    struct error error;
    assert_true(edid_build(&request, &iterations[0].edid, &error));
    iterations[1].edid = iterations[0].edid;
    assert_int_equal(occurrences(made_by(report_html), "00 ff ff ff ff ff ff 00"), 1);
    assert_int_equal(occurrences(report.data, "href=\"#edid-1\""), 2);
    assert_contains(report.data, "up to 595 Mcsc, SCDC, 4:2:0 at 36 bpp</dd>");
    assert_contains(report.data, "<dt>4:2:0 video</dt><dd>VIC 96, 97, 101, 102, 106, 107</dd>");

    request = (struct edid_request){.mode_3d = {95, 24, ENCODING_RGB, STRUCTURE_FRAME_PACKING},
                                    .has_colorimetry = true,
                                    .colorimetry = 0xC0,
                                    .hdr_eotfs = 5};
    assert_true(edid_build(&request, &iterations[1].edid, &error));
    assert_contains(made_by(report_html), "id=\"edid-2\">EDID 2 <span class=\"faint\">for vic97<");
    assert_contains(report.data, "byte 3 is 0xC0, BT.2020 YCC, BT.2020 RGB</dd>");
    assert_contains(report.data, "traditional SDR, SMPTE ST 2084, static metadata type 1</dd>");
    assert_contains(report.data, "frame packing for");
}

TEST(any_bytes_can_be_shown_as_an_edid) {
    uint64_t seed = 1;
    struct edid *edid = &iterations[0].edid;
    edid->size = EDID_MAX_SIZE;
    for (int round = 0; round < 100; round++) {
        for (size_t i = 0; i < edid->size; i++)
            edid->bytes[i] = (uint8_t)random_next(&seed);
        for (size_t at = EDID_BLOCK_SIZE; at < edid->size; at += EDID_BLOCK_SIZE) {
            uint8_t hdmi_block[] = {(uint8_t)(0x60 | random_below(&seed, 32)), 0x03, 0x0C, 0x00};
            edid->bytes[at] = 0x02;
            memcpy(edid->bytes + at + 4, hdmi_block, sizeof hdmi_block);
        }
        assert_int_equal(occurrences(made_by(report_html), "<dt>CTA extension</dt>"), 7);
    }
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, passing_run, free_run)

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_pass_is_one_line),
        CASE(a_failed_step_says_what_how_often_and_where),
        CASE(verbose_shows_passed_steps_and_colour_is_closed),
        CASE(steps_with_one_cause_share_a_line),
        CASE(long_reasons_wrap_without_losing_words),
        CASE(findings_stand_beside_a_pass),
        CASE(an_iteration_with_no_verdict_is_not_run),
        CASE(every_report_carries_each_notice_only_when_due),
        CASE(a_test_that_the_cdf_decides_is_a_junit_case),
        CASE(json_counts_are_exact_and_unknown_places_are_left_out),
        CASE(hostile_text_stays_text_wherever_it_comes_in),
        CASE(the_timeline_marks_the_two_seconds_where_the_zeros_are),
        CASE(only_timing_that_differs_is_marked),
        CASE(each_distinct_edid_is_shown_once_in_words),
        CASE(any_bytes_can_be_shown_as_an_edid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
