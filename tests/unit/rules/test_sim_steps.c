/* Every step of every test, passed and failed by the virtual source, through the real decoder and judge. */
#include "device/device.h"
#include "rules/judge.h"
#include "sim/faults.h"
#include "support/scripted_bench.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

enum { SWITCH_PATIENCE_FIELDS = 20, MOST_STEPS = 256, STEP_NAME_SIZE = 32 };
static const double MOST_SECONDS = 4;

static struct run_result plan;
static struct iteration_result result;

/* Steps as "HF1-18 4.3". */
struct step_set {
    char names[MOST_STEPS][STEP_NAME_SIZE];
    size_t count;
};

static struct step_set listed, passed, failed;

static bool set_has(const struct step_set *set, const char *name) {
    for (size_t i = 0; i < set->count; i++)
        if (strcmp(set->names[i], name) == 0)
            return true;
    return false;
}

static void set_add(struct step_set *set, const struct test *test, const struct step *step) {
    assert_true(set->count < MOST_STEPS);
    char name[STEP_NAME_SIZE];
    snprintf(name, sizeof name, "%s %s", test->id, step->id);
    if (!set_has(set, name))
        memcpy(set->names[set->count++], name, sizeof name);
}

static void must(bool ok, const struct error *error) {
    if (!ok)
        fail_msg("%s", error->message);
}

static int plan_everything(void **state) {
    (void)state;
    static struct cdf cdf;
    struct text warnings = {0};
    struct error error;
    must(cdf_load(PROJECT_DIR "/cdf-examples/everything.json", &cdf, &warnings, &error), &error);
    must(plan_build(&cdf, &(struct selection){.all = true}, &plan, &error), &error);
    text_free(&warnings);
    return 0;
}

static int free_plan(void **state) {
    (void)state;
    run_result_free(&plan);
    return 0;
}

static void switch_source(struct device *device, struct judge *judge) {
    const uint16_t marks[] = {token_make(TOKEN_MARK, MARK_SWITCH_ASKED),
                              token_make(TOKEN_MARK, MARK_SWITCH_CONFIRMED)};
    virtual_source_switch(device);
    judge_feed(judge, (struct token_span){marks, COUNT_OF(marks)});
}

static void watch(struct device *device, struct stream *stream, struct judge *judge, bool through_switch) {
    uint32_t give_up_at = 0;
    for (struct judge_progress now; (now = judge_progress(judge)).wish != JUDGE_HAS_ENOUGH;) {
        if (now.wish == JUDGE_WANTS_SWITCH) {
            if (!through_switch)
                return;
            switch_source(device, judge);
            give_up_at = now.summary->whole_fields + SWITCH_PATIENCE_FIELDS;
        }
        if ((now.wish == JUDGE_AWAITS_SWITCH && now.summary->whole_fields > give_up_at) ||
            (double)now.characters > MOST_SECONDS * stream->info.character_rate_hz)
            return;
        struct token_span span;
        struct error error;
        must(stream->read(stream, &span, &error) == STREAM_DATA, &error);
        judge_feed(judge, span);
    }
}

/* Leaves the outcome in `result`. */
static void run_iteration(const char *fault, const struct test *test, const struct iteration_plan *iteration,
                          bool through_switch) {
    struct error error;
    struct edid edid;
    struct input input;
    struct device *device = sim_driver.open(fault, &error);
    must(device != NULL, &error);
    must(edid_build(&iteration->edid, &edid, &error) && device->offer_edid(device, &edid, &error) &&
             virtual_source_output(device, &iteration->request, &error) &&
             device->start(device, test->id, iteration->id, &input, &error),
         &error);
    assert_true(input.stream->info.simulated);
    struct judge *judge = judge_new(test, iteration, input.stream->info.character_rate_hz, FIELDS_FOR_PASS);
    assert_non_null(judge);
    watch(device, input.stream, judge, through_switch);
    memset(&result, 0, sizeof result);
    result.plan = *iteration;
    judge_finish(judge, NULL, &result);
    judge_free(judge);
    input_close(&input);
    device->close(device);
}

static void note_steps(const struct test *test, enum verdict verdict, struct step_set *set) {
    for (size_t i = 0; i < result.steps.count; i++) {
        set_add(&listed, test, &result.steps.list[i]);
        if (result.steps.list[i].verdict == verdict)
            set_add(set, test, &result.steps.list[i]);
    }
}

static void print_result(const char *fault, const struct test *test) {
    print_error("%s, %s %s: %s. %s\n", fault, test->id, result.plan.id, verdict_name(result.verdict),
                result.reason);
    for (const struct step *step = result.steps.list; step < result.steps.list + result.steps.count; step++)
        if (step->verdict != VERDICT_PASS)
            print_error("  %s %s: %s\n", step->id, verdict_name(step->verdict), step->observed);
    for (size_t i = 0; i < result.seen.findings.count; i++)
        print_error("  %s: %s\n", result.seen.findings.list[i].rule->id,
                    result.seen.findings.list[i].observed);
}

TEST(a_conforming_source_passes_every_iteration_with_no_finding) {
    uint32_t wrong = 0;
    for (const struct test_result *test = plan.tests; test < plan.tests + plan.test_count; test++) {
        assert_true(test->iteration_count > 0);
        for (size_t i = 0; i < test->iteration_count; i++) {
            run_iteration(NULL, test->test, &test->iterations[i].plan, true);
            note_steps(test->test, VERDICT_PASS, &passed);
            if (result.verdict != VERDICT_PASS || result.seen.findings.count > 0) {
                print_result("conforming", test->test);
                wrong++;
            }
        }
    }
    assert_int_equal(wrong, 0);
}

static const struct iteration_plan *find_iteration(const struct test *wanted, const char *id) {
    for (const struct test_result *test = plan.tests; test < plan.tests + plan.test_count; test++)
        for (size_t i = 0; test->test == wanted && i < test->iteration_count; i++)
            if (strcmp(test->iterations[i].plan.id, id) == 0)
                return &test->iterations[i].plan;
    fail_msg("there is no iteration %s", id);
    return NULL;
}

static bool fails_exactly(const char *steps) {
    struct text found = {0};
    for (size_t i = 0; i < result.steps.count; i++)
        if (result.steps.list[i].verdict == VERDICT_FAIL)
            text_printf(&found, found.size ? " %s" : "%s", result.steps.list[i].id);
    bool same = strcmp(text_string(&found), steps ? steps : "") == 0;
    text_free(&found);
    return same;
}

static bool has_finding(const char *id) {
    for (size_t i = 0; i < result.seen.findings.count; i++)
        if (strcmp(result.seen.findings.list[i].rule->id, id) == 0)
            return true;
    return false;
}

/* A fault that passes without a listed finding is a legal variation, and must give none at all. */
static bool is_as_listed(const struct fault_outcome *outcome) {
    if (strcmp(verdict_name(result.verdict), outcome->verdict) != 0 || !fails_exactly(outcome->steps))
        return false;
    if (outcome->finding)
        return has_finding(outcome->finding);
    return result.verdict != VERDICT_PASS || result.seen.findings.count == 0;
}

/* The two seconds are the costly part. A step x.5 that fails is followed through them in part 5 alone. */
static bool needs_switch(const struct fault_outcome *outcome) {
    return !outcome->steps ||
           (strncmp(outcome->steps, "3.5.", 4) != 0 && strncmp(outcome->steps, "4.5.", 4) != 0);
}

TEST(each_fault_does_what_its_row_says) {
    uint32_t wrong = 0;
    const struct sim_fault *fault;
    for (size_t i = 0; (fault = sim_fault_at(i)) != NULL; i++) {
        assert_true(sim_fault_outcome_count(fault) > 0);
        for (size_t k = 0; k < sim_fault_outcome_count(fault); k++) {
            const struct fault_outcome *outcome = &fault->outcomes[k];
            const struct test *test = test_find(outcome->test);
            assert_non_null(test);
            run_iteration(fault->name, test, find_iteration(test, outcome->iteration), needs_switch(outcome));
            note_steps(test, VERDICT_FAIL, &failed);
            if (!is_as_listed(outcome)) {
                print_result(fault->name, test);
                wrong++;
            }
        }
    }
    assert_int_equal(wrong, 0);
}

/* Runs last, on what the two above noted. HF1-18 has 17 steps that a stream decides, HF1-34 has 16, and
 * HF1-53 has 16 in each of three parts and two more. */
TEST(every_step_has_both_passed_and_failed) {
    for (size_t i = 0; i < listed.count; i++) {
        if (!set_has(&passed, listed.names[i]))
            fail_msg("no stream passes %s", listed.names[i]);
        if (!set_has(&failed, listed.names[i]))
            fail_msg("no fault fails %s", listed.names[i]);
    }
    assert_int_equal(listed.count, 17 + 16 + 3 * 16 + 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_conforming_source_passes_every_iteration_with_no_finding),
        cmocka_unit_test(each_fault_does_what_its_row_says),
        cmocka_unit_test(every_step_has_both_passed_and_failed),
    };
    return cmocka_run_group_tests(tests, plan_everything, free_plan);
}
