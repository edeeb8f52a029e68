/* The table of tests, and the choice of iterations from what a CDF gives them. */
#include "procedure.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct test tests[TEST_COUNT] = {
    {"HF1-18", "AVI InfoFrame and GCP, 6G, 2160p", &procedure_hf1_18},
    {"HF1-34", "Video timing, YCbCr 4:2:0 deep colour", &procedure_hf1_34},
    {"HF1-53", "Dynamic Range and Mastering InfoFrame", &procedure_hf1_53},
};

const struct test *test_at(size_t index) {
    return index < TEST_COUNT ? &tests[index] : NULL;
}

const struct test *test_find(const char *id) {
    for (size_t i = 0; i < TEST_COUNT; i++)
        if (strcasecmp(tests[i].id, id) == 0)
            return &tests[i];
    return NULL;
}

struct iteration_plan *plan_add(struct test_plan *plan, uint8_t part, const char *id_format, ...) {
    struct iteration_plan *iteration = &plan->iterations[plan->count++];
    *iteration = (struct iteration_plan){.part = part, .request.mode.bits_per_pixel = 24};
    va_list arguments;
    va_start(arguments, id_format);
    vsnprintf(iteration->id, sizeof iteration->id, id_format, arguments);
    va_end(arguments);
    return iteration;
}

bool plan_require(struct test_plan *plan, const struct cdf *cdf, const char *id, const char *title,
                  const enum cdf_flag *flags, size_t flag_count, enum verdict otherwise) {
    struct test_result *result = plan->result;
    steps_add(&result->steps, 0, id, title);
    struct step *step = &result->steps.list[result->steps.count - 1];
    struct text answers = {0};
    struct text wanted = {0};
    bool declared = false;
    for (size_t i = 0; i < flag_count; i++) {
        declared |= cdf->flags[flags[i]] == CDF_YES;
        text_printf(&wanted, "%s%s", i ? " or " : "", cdf_flag_name(flags[i]));
        text_printf(&answers, "%s%s is %s", i ? ", " : "", cdf_flag_name(flags[i]),
                    cdf->flags[flags[i]] == CDF_ABSENT ? "absent (taken as N)" : "N");
    }
    step->verdict = declared ? VERDICT_PASS : otherwise;
    if (!declared) {
        step->count = otherwise == VERDICT_FAIL;
        snprintf(step->expected, sizeof step->expected, "%s is Y", text_string(&wanted));
        snprintf(step->observed, sizeof step->observed, "%s", text_string(&answers));
        if (result->verdict == VERDICT_NONE)
            snprintf(result->reason, sizeof result->reason, "step %s: in the CDF, %s", id,
                     text_string(&answers));
        result->verdict = otherwise;
    }
    text_free(&answers);
    text_free(&wanted);
    return declared;
}

void plan_nothing_declared(struct test_plan *plan, const char *why) {
    plan->result->verdict = VERDICT_ERROR;
    snprintf(plan->result->reason, sizeof plan->result->reason, "nothing to run: %s", why);
}

static bool is_listed(const char *const *names, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(names[i], name) == 0)
            return true;
    return false;
}

static bool select_iterations(const struct test_plan *plan, const struct selection *selection,
                              struct error *error) {
    struct test_result *result = plan->result;
    result->iterations = calloc(plan->count + 1, sizeof *result->iterations);
    if (!result->iterations)
        return error_set(error, "out of memory");
    for (size_t i = 0; i < plan->count; i++) {
        const struct iteration_plan *iteration = &plan->iterations[i];
        bool chosen = selection->iteration_count
                          ? is_listed(selection->iterations, selection->iteration_count, iteration->id)
                          : selection->all || !iteration->optional;
        result->required_left_out += !chosen && !iteration->optional;
        if (!chosen)
            continue;
        struct iteration_result *chosen_result = &result->iterations[result->iteration_count++];
        chosen_result->plan = *iteration;
        chosen_result->switch_at = chosen_result->switch_window_end = NOWHERE;
    }
    return true;
}

static bool plan_test(const struct test *test, const struct cdf *cdf, const struct selection *selection,
                      struct run_result *run, struct text *known, struct error *error) {
    struct test_result *result = &run->tests[run->test_count++];
    struct test_plan plan = {.result = result};
    *result = (struct test_result){.test = test};
    test->procedure->plan(cdf, &plan);
    for (size_t i = 0; i < plan.count; i++)
        text_printf(known, "%s%s", known->size ? ", " : "", plan.iterations[i].id);
    if (!select_iterations(&plan, selection, error))
        return false;
    /* Naming iterations leaves out the tests that they are not part of. */
    bool asked_for_by_name = selection->test_count && result->verdict != VERDICT_NONE;
    if (selection->iteration_count && result->iteration_count == 0 && !asked_for_by_name) {
        free(result->iterations);
        *result = (struct test_result){0};
        run->test_count--;
    }
    return true;
}

static bool is_planned(const struct run_result *run, const char *id) {
    for (size_t t = 0; t < run->test_count; t++)
        for (size_t i = 0; i < run->tests[t].iteration_count; i++)
            if (strcasecmp(run->tests[t].iterations[i].plan.id, id) == 0)
                return true;
    return false;
}

bool plan_build(const struct cdf *cdf, const struct selection *selection, struct run_result *run,
                struct error *error) {
    *run = (struct run_result){.cdf = *cdf};
    for (size_t i = 0; i < selection->test_count; i++)
        if (!test_find(selection->tests[i]))
            return error_set(error, "there is no test \"%s\"; the tests are %s, %s and %s",
                             selection->tests[i], tests[0].id, tests[1].id, tests[2].id);
    struct text known = {0};
    bool done = true;
    for (size_t i = 0; i < TEST_COUNT && done; i++)
        if (!selection->test_count || is_listed(selection->tests, selection->test_count, tests[i].id))
            done = plan_test(&tests[i], cdf, selection, run, &known, error);
    bool decided_by_cdf = known.size == 0 && run->test_count > 0;
    for (size_t i = 0; i < selection->iteration_count && done && !decided_by_cdf; i++)
        if (!is_planned(run, selection->iterations[i]))
            done = error_set(error, "this CDF gives the chosen tests no iteration \"%s\"; they have: %s",
                             selection->iterations[i], known.size ? text_string(&known) : "none");
    text_free(&known);
    return done;
}
