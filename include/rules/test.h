/* The table of tests, and the plan that a CDF makes of them. */
#ifndef HDMICTS_RULES_TEST_H
#define HDMICTS_RULES_TEST_H

#include "rules/result.h"

struct test {
    const char *id; /* "HF1-18" */
    const char *title;
    const struct procedure *procedure;
};

const struct test *test_at(size_t index);     /* NULL past the last */
const struct test *test_find(const char *id); /* ignores case */

struct selection {
    const char *const *tests; /* none: all of them */
    size_t test_count;
    const char *const *iterations; /* none: the required ones */
    size_t iteration_count;
    bool all; /* the optional ones too */
};

/* Makes the result tree, with verdicts only where the CDF decides them. False for an unknown test or
 * iteration; the message lists the known ones. run_result_free releases it either way. */
bool plan_build(const struct cdf *cdf, const struct selection *selection, struct run_result *run,
                struct error *error);

#endif
