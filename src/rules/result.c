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
    iteration->steps.count = 0;
    test->procedure->list_steps(&iteration->plan, &iteration->steps);
    for (size_t i = 0; i < iteration->steps.count; i++)
        step_doubt(&iteration->steps.list[i], kept);
}

void iteration_apply_strict(struct iteration_result *iteration) {
    size_t findings = iteration->has_evidence ? findings_not_ignored(&iteration->seen.findings) : 0;
    if (iteration->verdict != VERDICT_PASS || findings == 0)
        return;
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

void run_result_free(struct run_result *run) {
    for (size_t t = 0; t < run->test_count; t++)
        free(run->tests[t].iterations);
    run->test_count = 0;
}
