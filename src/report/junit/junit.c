/* JUnit XML: a suite for each test, and a case for each iteration. */
#include "../markup.h"
#include "../outcome.h"
#include "../text/detail.h"

#include <string.h>

static const struct text_style plain = {0};

/* What the CDF alone decided would otherwise be lost, having no iteration to show it. */
static bool has_cdf_case(const struct test_result *test) {
    return !test->iteration_count || steps_have(&test->steps, VERDICT_FAIL) ||
           steps_have(&test->steps, VERDICT_ERROR);
}

static void add_cases(struct totals *totals, const struct test_result *test) {
    totals_add(totals, test);
    if (has_cdf_case(test)) {
        totals->iterations++;
        totals->with_verdict[outcome_verdict(test->verdict)]++;
    }
}

static void counts(struct text *out, const struct run_result *run, const struct totals *totals) {
    size_t accepted = run->accept_unobservable ? totals->unobservable : 0;
    text_printf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\"", totals->iterations,
                totals->with_verdict[VERDICT_FAIL], totals->with_verdict[VERDICT_ERROR] - accepted,
                totals->with_verdict[VERDICT_SKIP] + accepted);
}

/* Many viewers show nothing but names, so the notices go into them too. */
static struct phrase name_with_notices(const char *name, const struct notices *notices) {
    struct phrase words = phrase_of("%s", name);
    for (size_t i = 0; i < notices->count; i++)
        if (!strstr(words.text, notices->list[i].label))
            words = phrase_of("%s [%s]", words.text, notices->list[i].label);
    return words;
}

static void property(struct text *out, const char *name, const char *value) {
    if (value[0])
        markup(out, "      <property name=\"%s\" value=\"%s\"/>\n", name, value);
}

static void properties(struct text *out, const struct run_result *run, const struct test_result *test,
                       const struct notices *notices) {
    text_puts(out, "    <properties>\n");
    property(out, "title", test->test->title);
    property(out, "manufacturer", run->cdf.manufacturer);
    property(out, "model", run->cdf.model);
    property(out, "port", run->cdf.port);
    property(out, "device", run->device);
    property(out, "tool", "hdmicts " HDMICTS_VERSION);
    for (size_t i = 0; i < notices->count; i++)
        property(out, notices->list[i].id, notices->list[i].message);
    text_puts(out, "    </properties>\n");
}

/* Frees `detail`. */
static void testcase(struct text *out, const char *test_id, const char *name, enum verdict verdict,
                     const char *reason, struct text *detail, const struct notices *notices) {
    static const char *const elements[] = {
        [VERDICT_SKIP] = "skipped", [VERDICT_ERROR] = "error", [VERDICT_FAIL] = "failure"};
    const char *element = elements[outcome_verdict(verdict)];
    markup(out, "    <testcase classname=\"%s\" name=\"%s\">\n", name_with_notices(test_id, notices).text,
           name);
    if (element) {
        markup(out, "      <%s message=\"%s\">", element, outcome_reason(verdict, reason));
        markup_lines(out, detail);
        markup(out, "</%s>\n", element);
    }
    if (notices->count || detail->size) {
        text_puts(out, "      <system-out>");
        for (size_t i = 0; i < notices->count; i++)
            markup(out, "%s: %s\n", notices->list[i].label, notices->list[i].message);
        markup_lines(out, detail);
        text_puts(out, "</system-out>\n");
    }
    text_puts(out, "    </testcase>\n");
    out->failed |= detail->failed;
    text_free(detail);
}

static void testsuite(struct text *out, const struct run_result *run, const struct test_result *test,
                      const struct notices *notices) {
    struct totals totals = {0};
    struct text detail = {0};
    add_cases(&totals, test);
    markup(out, "  <testsuite name=\"%s\"", name_with_notices(test->test->id, notices).text);
    counts(out, run, &totals);
    if (run->started[0])
        markup(out, " timestamp=\"%s\"", run->started);
    text_puts(out, ">\n");
    properties(out, run, test, notices);
    if (has_cdf_case(test)) {
        detail_steps(&detail, plain, 0, &test->steps, test->reason);
        testcase(out, test->test->id, "cdf", test->verdict, test->reason, &detail, notices);
    }
    for (size_t i = 0; i < test->iteration_count; i++) {
        const struct iteration_result *iteration = &test->iterations[i];
        bool accepted = run->accept_unobservable && iteration->unobservable;
        struct error reason;
        error_format(&reason, "%s%s", iteration->unobservable ? UNOBSERVABLE_WORDS ": " : "",
                     iteration->reason);
        detail_iteration(&detail, plain, 0, iteration);
        testcase(out, test->test->id, iteration->plan.id, accepted ? VERDICT_SKIP : iteration->verdict,
                 reason.message, &detail, notices);
    }
    text_puts(out, "  </testsuite>\n");
}

void report_junit(const struct run_result *run, struct text *out) {
    struct notices notices = notices_of(run);
    struct totals totals = {0};
    for (size_t i = 0; i < run->test_count; i++)
        add_cases(&totals, &run->tests[i]);
    markup(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"%s\"",
           name_with_notices("hdmicts", &notices).text);
    counts(out, run, &totals);
    text_puts(out, ">\n");
    for (size_t i = 0; i < run->test_count; i++)
        testsuite(out, run, &run->tests[i], &notices);
    text_puts(out, "</testsuites>\n");
}
