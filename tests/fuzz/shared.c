#include "shared.h"

#include "report/report.h"
#include "support/inputs.h"

#include <unistd.h>

bool fuzz_outcome(bool taken, const struct error *error) {
    REQUIRE(taken || error->message[0]);
    return taken;
}

static const struct run_result *full_plan(void) {
    static struct run_result plan;
    if (!plan.test_count) {
        struct cdf cdf;
        struct text warnings = {0};
        struct error error;
        REQUIRE(cdf_load(PROJECT_DIR "/cdf-examples/everything.json", &cdf, &warnings, &error));
        REQUIRE(plan_build(&cdf, &(struct selection){.all = true}, &plan, &error));
        text_free(&warnings);
    }
    return &plan;
}

size_t fuzz_iteration_count(void) {
    size_t count = 0;
    for (size_t i = 0; i < full_plan()->test_count; i++)
        count += full_plan()->tests[i].iteration_count;
    REQUIRE(count);
    return count;
}

struct fuzz_iteration fuzz_iteration_at(size_t index) {
    const struct test_result *test = full_plan()->tests;
    for (index %= fuzz_iteration_count(); index >= test->iteration_count; test++)
        index -= test->iteration_count;
    return (struct fuzz_iteration){test->test, &test->iterations[index].plan};
}

void fuzz_report(const struct test *test, struct iteration_result *result) {
    static struct run_result run;
    run = (struct run_result){.tests = {{.test = test, .iterations = result, .iteration_count = 1}},
                              .test_count = 1};
    run_result_combine(&run);
    struct text out = {0};
    report_text(&run, (struct text_style){.verbose = true}, &out);
    report_json(&run, &out);
    report_junit(&run, &out);
    report_html(&run, &out);
    text_free(&out);
}

void fuzz_read_file(const uint8_t *data, size_t size) {
    enum { MOST_READS = 16 }; /* a few compressed bytes can stand for gigabytes */
    struct memory_file file = memory_file_make(data, size);
    struct input input;
    struct error error = {0};
    bool opened = fuzz_outcome(capture_open(file.path, &(struct input_options){0}, &input, &error), &error);
    REQUIRE((input.stream != NULL) + (input.snapshot != NULL) == opened);
    enum stream_status status = STREAM_DATA;
    for (size_t reads = 0; input.stream && status == STREAM_DATA && reads < MOST_READS; reads++) {
        struct token_span span;
        status = input.stream->read(input.stream, &span, &error);
    }
    fuzz_outcome(status != STREAM_ERROR, &error);
    input_close(&input);
    close(file.descriptor);
}
