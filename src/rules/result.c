#include "procedure.h"

#include <stdio.h>
#include <stdlib.h>

const char *verdict_name(enum verdict verdict) {
    static const char *const names[] = {"NONE", "SKIP", "PASS", "ERROR", "FAIL"};
    return names[verdict];
}

void iteration_set_error(const struct test *test, struct iteration_result *iteration, const char *reason) {
    char kept[REASON_SIZE]; /* `reason` may be the iteration's own */
    snprintf(kept, sizeof kept, "%s", reason);
    snprintf(iteration->reason, sizeof iteration->reason, "%s", kept);
    iteration->verdict = VERDICT_ERROR;
    iteration->unobservable = false;
    iteration->steps.count = 0;
    test->procedure->list_steps(&iteration->plan, &iteration->steps);
    for (size_t i = 0; i < iteration->steps.count; i++)
        step_doubt(&iteration->steps.list[i], kept);
}

void iteration_set_unobservable(const struct test *test, struct iteration_result *iteration,
                                const char *reason) {
    iteration_set_error(test, iteration, reason);
    iteration->unobservable = true;
    for (size_t i = 0; i < iteration->steps.count; i++)
        iteration->steps.list[i].unobservable = true;
}

/* Real trouble outranks what the device merely cannot show. */
static uint32_t gravity(const struct step *step) {
    return 2U * step->verdict + !(step->verdict == VERDICT_ERROR && step->unobservable);
}

void iteration_conclude(struct iteration_result *iteration) {
    const struct step *worst = iteration->steps.list;
    size_t others = 0;
    for (size_t i = 1; i < iteration->steps.count; i++) {
        const struct step *step = &iteration->steps.list[i];
        others = gravity(step) > gravity(worst) ? 0 : others + (gravity(step) == gravity(worst));
        worst = gravity(step) > gravity(worst) ? step : worst;
    }
    char more[40] = "";
    if (others)
        snprintf(more, sizeof more, " (and %zu more)", others);
    iteration->verdict = worst->verdict;
    iteration->unobservable = worst->verdict == VERDICT_ERROR && worst->unobservable;
    iteration->reason[0] = '\0';
    if (worst->verdict == VERDICT_FAIL)
        snprintf(iteration->reason, sizeof iteration->reason, "step %s%s: expected %s; observed %s",
                 worst->id, more, worst->expected, worst->observed);
    else if (worst->verdict == VERDICT_ERROR)
        snprintf(iteration->reason, sizeof iteration->reason, "step %s%s: %s", worst->id, more,
                 worst->observed);
}

void iteration_apply_strict(struct iteration_result *iteration) {
    size_t findings = iteration->has_evidence ? findings_not_ignored(&iteration->seen.findings) : 0;
    if ((iteration->verdict != VERDICT_PASS && !iteration->unobservable) || findings == 0)
        return;
    iteration->unobservable = false;
    iteration->verdict = VERDICT_FAIL;
    snprintf(iteration->reason, sizeof iteration->reason,
             "no step failed, but --strict fails on %zu finding%s", findings, findings == 1 ? "" : "s");
}

static void combine_test(struct test_result *test) {
    size_t counts[VERDICT_FAIL + 1] = {0};
    if (test->iteration_count == 0)
        return;
    test->verdict = VERDICT_NONE;
    for (size_t i = 0; i < test->iteration_count; i++) {
        enum verdict verdict =
            test->iterations[i].verdict == VERDICT_NONE ? VERDICT_ERROR : test->iterations[i].verdict;
        counts[verdict]++;
        test->verdict = verdict_worse(test->verdict, verdict);
    }
    test->reason[0] = '\0';
    if (test->verdict >= VERDICT_ERROR)
        snprintf(test->reason, sizeof test->reason, "%zu of %zu iteration%s %s", counts[test->verdict],
                 test->iteration_count, test->iteration_count == 1 ? "" : "s",
                 test->verdict == VERDICT_FAIL ? "failed" : "could not be judged");
}

void run_result_combine(struct run_result *run) {
    run->verdict = VERDICT_NONE;
    for (size_t t = 0; t < run->test_count; t++) {
        struct test_result *test = &run->tests[t];
        combine_test(test);
        run->verdict = verdict_worse(run->verdict, test->verdict);
        for (size_t i = 0; i < test->iteration_count; i++)
            run->simulated |= test->iterations[i].simulated;
    }
}

bool run_result_only_unobservable(const struct run_result *run) {
    for (const struct test_result *test = run->tests; test < run->tests + run->test_count; test++) {
        if (!test->iteration_count && test->verdict >= VERDICT_ERROR)
            return false;
        for (size_t i = 0; i < test->iteration_count; i++)
            if (test->iterations[i].verdict != VERDICT_PASS && !test->iterations[i].unobservable)
                return false;
    }
    return true;
}

void run_result_free(struct run_result *run) {
    for (size_t t = 0; t < run->test_count; t++) {
        for (size_t i = 0; i < run->tests[t].iteration_count; i++)
            free(run->tests[t].iterations[i].exhibit);
        free(run->tests[t].iterations);
    }
    run->test_count = 0;
}
