/* The property: whatever a bench does to a signal, a verdict stays as it is or becomes ERROR.
 * Usage: test_impairments [COMBINATIONS [FIRST SEED]] */
#include "rules/judge.h"
#include "runner/runner.h"
#include "sim/faults.h"
#include "support/scripted_bench.h"
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SUBJECTS_MAX = 512, LIVE_FIELDS = 4, RECORDED_FIELDS = 6, SWITCH_FIELD = 8, SPEC_SIZE = 200 };

/* An iteration and a fault, or none, with the verdict that a clean bench gives. */
struct subject {
    const struct test *test;
    const struct iteration_plan *plan;
    const char *fault;
    const char *verdict;
};

static struct run_result everything;
static struct subject subjects[SUBJECTS_MAX];
static size_t subject_count;
static struct iteration_result result;
static uint32_t combinations, first_seed;

static void add_subject(const char *test_id, const char *iteration_id, const char *fault,
                        const char *verdict) {
    for (const struct test_result *test = everything.tests; test < everything.tests + TEST_COUNT; test++)
        for (size_t i = 0; i < test->iteration_count; i++)
            if (!test_id || (strcmp(test->test->id, test_id) == 0 &&
                             strcmp(test->iterations[i].plan.id, iteration_id) == 0))
                subjects[subject_count++] =
                    (struct subject){test->test, &test->iterations[i].plan, fault, verdict};
}

static int list_subjects(void **state) {
    (void)state;
    static struct cdf cdf;
    struct text warnings = {0};
    struct error error;
    assert_true(cdf_load(PROJECT_DIR "/cdf-examples/everything.json", &cdf, &warnings, &error));
    assert_true(plan_build(&cdf, &(struct selection){.all = true}, &everything, &error));
    text_free(&warnings);
    add_subject(NULL, NULL, NULL, "PASS");
    const struct sim_fault *fault;
    for (size_t i = 0; (fault = sim_fault_at(i)) != NULL; i++)
        for (const struct fault_outcome *outcome = fault->outcomes;
             outcome < fault->outcomes + sim_fault_outcome_count(fault); outcome++)
            add_subject(outcome->test, outcome->iteration, fault->name, outcome->verdict);
    return 0;
}

static int free_subjects(void **state) {
    (void)state;
    run_result_free(&everything);
    return 0;
}

static void run_live(struct device *device, const struct subject *subject) {
    struct attempt_setup setup = {
        .bench = {device, device->dut, .link_timeout = 0.01}, .fields = LIVE_FIELDS, .switch_timeout = 0.5};
    struct attempt attempt = {.test = subject->test, .iteration = &result, .number = 1};
    struct error error;
    assert_true(attempt_run(&setup, &attempt, &error));
}

/* A file is as long as it is, and nobody waits for the source to settle. */
static void run_recorded(struct device *device, const struct subject *subject) {
    struct error error;
    struct input input;
    assert_true(device->offer_edid(device, &result.edid, &error) &&
                virtual_source_output(device, &result.plan.request, &error) &&
                device->start(device, "", "", &input, &error));
    double rate_hz = input.stream->info.character_rate_hz;
    struct judge *judge = judge_new(subject->test, &result.plan, rate_hz, FIELDS_FOR_PASS);
    assert_non_null(judge);
    for (struct judge_progress now = judge_progress(judge);
         now.summary->whole_fields < RECORDED_FIELDS && (double)now.characters < rate_hz / 3;
         now = judge_progress(judge)) {
        struct token_span span;
        assert_int_equal(input.stream->read(input.stream, &span, &error), STREAM_DATA);
        judge_feed(judge, span);
    }
    judge_finish(judge, NULL, &result);
    judge_free(judge);
    input_close(&input);
}

static void run(const struct subject *subject, const char *impairments, bool recorded, char spec[SPEC_SIZE]) {
    struct error error;
    snprintf(spec, SPEC_SIZE, "%s%s%s", subject->fault ? subject->fault : "", subject->fault ? "," : "",
             impairments);
    struct device *device = sim_driver.open(spec, &error);
    if (!device)
        fail_msg("%s", error.message);
    result = (struct iteration_result){.plan = *subject->plan};
    assert_true(edid_build(&result.plan.edid, &result.edid, &error));
    (recorded && !result.plan.has_switch ? run_recorded : run_live)(device, subject);
    device->close(device);
}

/* Most fall on the first fields or around the switch, where the rules are most delicate. */
static void draw_impairments(uint64_t *seed, bool has_switch, struct text *out) {
    static const char *const spells[] = {"dark", "mute", "mute", "hdcp", "cut", "unlock", "hole"};
    text_printf(out, "seed=%u", random_below(seed, 1000000));
    uint32_t kinds = 1 + random_below(seed, 7);
    if (kinds & 1)
        text_printf(out, ",bursts=%u", (random_below(seed, 16) ? 8000U : 200U) << random_below(seed, 11));
    if (random_below(seed, 5) == 0)
        text_printf(out, ",slow-start=%u", 1 + random_below(seed, 12));
    for (kinds >>= 1; kinds; kinds &= kinds - 1) {
        uint32_t first = random_below(seed, has_switch && random_below(seed, 3) == 0 ? 140
                                            : has_switch                             ? SWITCH_FIELD + 6
                                                                                     : 7);
        text_printf(out, ",%s=%u-%u", spells[random_below(seed, COUNT_OF(spells))], first,
                    first + random_below(seed, random_below(seed, 8) ? 4
                                               : has_switch          ? 130
                                                                     : 12));
    }
}

/* x.8 lets an iteration pass without x.9, if sync is lost at the switch. */
static bool skipped_by_procedure(const char *spec) {
    return result.plan.has_switch && result.steps.list[result.steps.count - 1].verdict == VERDICT_SKIP &&
           (strstr(spec, "cut=") || strstr(spec, "unlock="));
}

static bool stands(const struct subject *subject) {
    return strcmp(verdict_name(result.verdict), subject->verdict) == 0;
}

TEST(no_impairment_turns_a_verdict_into_another) {
    uint32_t standing = 0, skipped = 0, wrong = 0;
    for (uint32_t number = first_seed; number < first_seed + (combinations ? combinations : subject_count);
         number++) {
        const struct subject *subject = &subjects[number % subject_count];
        uint64_t seed = 0x9E3779B97F4A7C15ULL * (number + 1U);
        struct text impairments = {0};
        char spec[SPEC_SIZE];
        draw_impairments(&seed, subject->plan->has_switch, &impairments);
        bool recorded = random_below(&seed, 2);
        run(subject, text_string(&impairments), recorded, spec);
        text_free(&impairments);
        if (stands(subject) || result.verdict == VERDICT_ERROR) {
            standing += stands(subject);
        } else if (result.verdict == VERDICT_PASS && skipped_by_procedure(spec)) {
            skipped++;
        } else {
            print_error("%u: %s with sim:%s%s is %s, not %s. %s\n", number, result.plan.id, spec,
                        recorded ? " (recorded)" : "", verdict_name(result.verdict), subject->verdict,
                        result.reason);
            wrong++;
        }
    }
    print_message("%u verdicts stood, %u passed by x.8, %u were wrong, and the rest became ERROR\n", standing,
                  skipped, wrong);
    assert_int_equal(wrong, 0);
    assert_true(standing > 0);
}

/* ERROR for everything would satisfy the property above. */
TEST(a_noisy_cable_leaves_most_verdicts_standing) {
    uint32_t runs = 0, standing = 0, visibly_noisy = 0;
    for (uint32_t number = first_seed; number < first_seed + (combinations ? combinations / 10 : 24);
         number++, runs++) {
        const struct subject *subject = &subjects[number * 37 % subject_count];
        char impairments[SPEC_SIZE], spec[SPEC_SIZE];
        snprintf(impairments, sizeof impairments, "seed=%u,bursts=%u", number, 20000U << number % 6);
        run(subject, impairments, number % 2, spec);
        assert_true(stands(subject) || result.verdict == VERDICT_ERROR);
        /* A few bursts can all happen to leave legal characters. */
        visibly_noisy += result.seen.summary.account.illegal_characters > 0;
        standing += stands(subject);
        if (!stands(subject))
            print_message("%s with sim:%s: %s\n", result.plan.id, spec, result.reason);
    }
    print_message("%u of %u verdicts stood\n", standing, runs);
    assert_true(10 * standing >= 9 * runs);
    assert_true(10 * visibly_noisy >= 9 * runs);
}

int main(int argc, char **argv) {
    combinations = argc > 1 ? (uint32_t)strtoul(argv[1], NULL, 10) : 0;
    first_seed = argc > 2 ? (uint32_t)strtoul(argv[2], NULL, 10) : 0;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_impairment_turns_a_verdict_into_another),
        cmocka_unit_test(a_noisy_cable_leaves_most_verdicts_standing),
    };
    return cmocka_run_group_tests(tests, list_subjects, free_subjects);
}
