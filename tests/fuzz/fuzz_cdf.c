/* A CDF, and the plan that it makes. */
#include "shared.h"

#include "report/report.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static struct run_result plan;
    struct cdf cdf;
    struct text text = {0};
    struct error error = {0};
    if (fuzz_outcome(cdf_parse("fuzz.json", data, size, &cdf, &text, &error), &error)) {
        REQUIRE(plan_build(&cdf, &(struct selection){.all = size % 2}, &plan, &error));
        report_plan_text(&plan, (struct text_style){0}, &text);
        report_plan_json(&plan, &text);
        run_result_free(&plan);
    }
    text_free(&text);
    return 0;
}
