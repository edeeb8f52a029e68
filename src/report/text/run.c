/* The terminal report of a run, and of a plan. */
#include "../outcome.h"
#include "detail.h"

enum { VERDICT_COLUMN = 2, ID_COLUMN = 9, WORDS_COLUMN = 26, HEADER_COLUMN = 9 };

static void notices(const struct run_result *run, struct text_style style, struct text *out) {
    struct notices all = notices_of(run);
    if (all.count)
        text_puts(out, "\n");
    for (size_t i = 0; i < all.count; i++)
        terminal_notice(out, style, all.list[i].label, all.list[i].message);
}

static void dut_row(const struct cdf *cdf, struct text_style style, struct text *out) {
    struct text name = {0};
    dut_words(cdf, &name);
    terminal_row(out, style, 0, "DUT", HEADER_COLUMN, text_string(&name));
    out->failed |= name.failed;
    text_free(&name);
}

static void verdict_and_id(enum verdict verdict, const char *id, struct text_style style, struct text *out) {
    terminal_tab(out, VERDICT_COLUMN);
    terminal_paint(out, style, verdict_ink(verdict), outcome_name(verdict));
    terminal_tab(out, ID_COLUMN);
    text_puts(out, id);
}

void report_text_header(const struct run_result *run, struct text_style style, struct text *out) {
    terminal_paint(out, style, INK_BOLD, "hdmicts " HDMICTS_VERSION);
    text_puts(out, ": HDMI 2.0 source pre-compliance check\n");
    dut_row(&run->cdf, style, out);
    terminal_row(out, style, 0, "Device", HEADER_COLUMN, run->device);
    terminal_row(out, style, 0, "Started", HEADER_COLUMN, run->started);
    notices(run, style, out);
}

void report_text_test(const struct test_result *test, struct text_style style, struct text *out) {
    text_puts(out, "\n");
    terminal_paint(out, style, INK_BOLD, test->test->id);
    terminal_tab(out, ID_COLUMN);
    terminal_wrap(out, "%s", test->test->title);
    if (!test->iteration_count) {
        verdict_and_id(test->verdict, "decided by the CDF\n", style, out);
        detail_steps(out, style, ID_COLUMN, &test->steps, outcome_reason(test->verdict, test->reason));
    } else {
        detail_steps(out, style, ID_COLUMN, &test->steps, "");
    }
}

void report_text_iteration(const struct iteration_result *iteration, struct text_style style,
                           struct text *out) {
    size_t findings = findings_not_ignored(outcome_findings(iteration));
    verdict_and_id(iteration->verdict, iteration->plan.id, style, out);
    terminal_tab(out, WORDS_COLUMN);
    text_puts(out, request_words(&iteration->plan.request).text);
    if (iteration->unobservable) {
        text_puts(out, "; ");
        terminal_paint(out, style, INK_CYAN, UNOBSERVABLE_WORDS);
    }
    if (findings) {
        text_puts(out, "; ");
        terminal_paint(out, style, INK_YELLOW, count_words(findings, "finding").text);
    }
    text_puts(out, "\n");
    detail_iteration(out, style, ID_COLUMN, iteration);
}

static void test_summary(const struct test_result *test, struct text_style style, struct text *out) {
    struct totals totals = {0};
    totals_add(&totals, test);
    verdict_and_id(test->verdict, test->test->id, style, out);
    text_puts(out, "  ");
    if (!totals.iterations)
        terminal_wrap(out, "decided by the CDF");
    else if (test->required_left_out)
        terminal_wrap(out, "%s; %zu required left out", totals_words(&totals).text, test->required_left_out);
    else
        terminal_wrap(out, "%s", totals_words(&totals).text);
}

void report_text_footer(const struct run_result *run, struct text_style style, struct text *out) {
    text_puts(out, "\n");
    terminal_paint(out, style, INK_BOLD, "Summary");
    text_puts(out, "\n");
    for (size_t i = 0; i < run->test_count; i++)
        test_summary(&run->tests[i], style, out);
    notices(run, style, out); /* again: the header may have scrolled away, or not have known yet */
    text_puts(out, "\nResult: ");
    terminal_paint(out, style, verdict_ink(run->verdict), outcome_name(run->verdict));
    text_puts(out, run->simulated ? " (simulated)\n" : "\n");
}

void report_text(const struct run_result *run, struct text_style style, struct text *out) {
    report_text_header(run, style, out);
    for (size_t t = 0; t < run->test_count; t++) {
        report_text_test(&run->tests[t], style, out);
        for (size_t i = 0; i < run->tests[t].iteration_count; i++)
            report_text_iteration(&run->tests[t].iterations[i], style, out);
    }
    report_text_footer(run, style, out);
}

void report_plan_text(const struct run_result *plan, struct text_style style, struct text *out) {
    size_t optional = 0;
    dut_row(&plan->cdf, style, out);
    for (size_t t = 0; t < plan->test_count; t++) {
        report_text_test(&plan->tests[t], style, out);
        for (size_t i = 0; i < plan->tests[t].iteration_count; i++) {
            const struct iteration_plan *iteration = &plan->tests[t].iterations[i].plan;
            terminal_tab(out, VERDICT_COLUMN);
            text_puts(out, iteration->id);
            terminal_tab(out, WORDS_COLUMN - ID_COLUMN + VERDICT_COLUMN);
            text_printf(out, "%s%s\n", request_words(&iteration->request).text,
                        iteration->optional ? " (optional)" : "");
            detail_unobservable(out, style, ID_COLUMN, &plan->tests[t].iterations[i].steps);
            optional += iteration->optional;
        }
    }
    notices(plan, style, out);
    text_printf(out, "\n%s", count_words(totals_of(plan).iterations, "iteration").text);
    if (optional)
        text_printf(out, ", %zu of them optional", optional);
    text_puts(out, "\n");
}
