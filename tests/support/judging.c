#include "support/judging.h"

#include "support/testing.h"

#include <string.h>

const struct iteration_result *judge_tokens(const char *iteration, struct text *tokens, double rate_hz,
                                            const char *trouble) {
    static struct iteration_result result;
    struct cdf cdf;
    struct run_result run;
    struct text warnings = {0};
    struct error error;
    assert_true(cdf_load(PROJECT_DIR "/cdf-examples/everything.json", &cdf, &warnings, &error));
    assert_true(
        plan_build(&cdf, &(struct selection){.iterations = &iteration, .iteration_count = 1}, &run, &error));
    result = run.tests[0].iterations[0];
    struct judge *judge = judge_new(run.tests[0].test, &result.plan, rate_hz, FIELDS_FOR_PASS);
    assert_non_null(judge);
    judge_feed(judge, link_span(tokens));
    judge_finish(judge, trouble, &result);
    judge_free(judge);
    run_result_free(&run);
    text_free(&warnings);
    text_free(tokens);
    return &result;
}

const struct iteration_result *judge_link(const char *iteration, const struct link *link, double rate_hz) {
    struct text tokens = {0};
    link_send(link, &tokens);
    return judge_tokens(iteration, &tokens, rate_hz, NULL);
}

const struct step *step_named(const struct iteration_result *result, const char *id) {
    for (size_t i = 0; i < result->steps.count; i++)
        if (strcmp(result->steps.list[i].id, id) == 0)
            return &result->steps.list[i];
    fail_msg("there is no step %s", id);
    return NULL;
}

void assert_judged(const struct iteration_result *result, enum verdict verdict, const char *failed,
                   const char *reason) {
    struct text ids = {0};
    for (size_t i = 0; i < result->steps.count; i++)
        if (result->steps.list[i].verdict == VERDICT_FAIL)
            text_printf(&ids, "%s ", result->steps.list[i].id);
    if (result->verdict != verdict || strcmp(text_string(&ids), failed) != 0 ||
        !strstr(result->reason, reason))
        fail_msg("%s, failing \"%s\" (%s); expected %s, failing \"%s\" (%s)", verdict_name(result->verdict),
                 text_string(&ids), result->reason, verdict_name(verdict), failed, reason);
    text_free(&ids);
}
