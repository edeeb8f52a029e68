#include "iteration_option.h"

#include "plan_options.h"

static bool pick_iteration(const struct run_result *plan, const char *id, const struct test **test,
                           struct iteration_plan *iteration, struct error *error) {
    for (size_t i = 0; i < plan->test_count; i++)
        if (plan->tests[i].iteration_count) {
            *test = plan->tests[i].test;
            *iteration = plan->tests[i].iterations[0].plan;
            return true;
        }
    if (plan->test_count == 1)
        return error_set(error, "this CDF gives %s no iteration '%s': %s", plan->tests[0].test->id, id,
                         plan->tests[0].reason);
    return error_set(error, "this CDF gives no iteration '%s'; 'hdmicts plan --all' lists them", id);
}

bool arguments_iteration(const struct arguments *arguments, const struct test **test,
                         struct iteration_plan *iteration, struct error *error) {
    struct cdf cdf;
    struct text bytes = {0};
    struct run_result plan = {0};
    struct selection selection = arguments_selection(arguments);
    const char *id = arguments_required(arguments, "iter", error);
    bool found = id && arguments_cdf(arguments, &bytes, &cdf, error) &&
                 plan_build(&cdf, &selection, &plan, error) &&
                 pick_iteration(&plan, id, test, iteration, error);
    text_free(&bytes);
    run_result_free(&plan);
    return found;
}
