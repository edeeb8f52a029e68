/* Between a plan and the list of iterations that a results folder covers. */
#include "runner/runner.h"

#include <stdlib.h>

void selection_add_plan(struct manifest *manifest, const struct run_result *run) {
    for (size_t t = 0; t < run->test_count; t++) {
        const struct test_result *test = &run->tests[t];
        manifest_select(manifest, test->test->id, NULL);
        for (size_t i = 0; i < test->iteration_count; i++)
            manifest_select(manifest, test->test->id, test->iterations[i].plan.id);
    }
}

static void keep_selected(struct test_result *test, const struct manifest *manifest) {
    size_t kept = 0;
    for (size_t i = 0; i < test->iteration_count; i++) {
        if (manifest_selects(manifest, test->test->id, test->iterations[i].plan.id))
            test->iterations[kept++] = test->iterations[i];
        else if (!test->iterations[i].plan.optional)
            test->required_left_out++;
    }
    test->iteration_count = kept;
}

bool selection_plan(const struct cdf *cdf, const struct manifest *manifest, struct run_result *run,
                    struct error *error) {
    if (!plan_build(cdf, &(struct selection){.all = true}, run, error))
        return false;
    size_t kept = 0;
    for (size_t t = 0; t < run->test_count; t++) {
        struct test_result test = run->tests[t];
        run->tests[t] = (struct test_result){0};
        bool decided_by_cdf = !test.iteration_count;
        keep_selected(&test, manifest);
        if (decided_by_cdf ? manifest_selects(manifest, test.test->id, NULL) : test.iteration_count > 0)
            run->tests[kept++] = test;
        else
            free(test.iterations);
    }
    run->test_count = kept;
    return kept || error_set(error, MANIFEST_FILE " selects no test that this hdmicts knows");
}
