/* One self-contained page: a summary first, then each iteration with its evidence. */
#include "html.h"

#include "report/report.h"

static void badge(struct text *out, enum verdict verdict) {
    markup(out, "<span class=\"verdict %s\">%s</span>", outcome_name(verdict), outcome_name(verdict));
}

static void header(struct text *out, const struct run_result *run, const char *dut) {
    struct notices notices = notices_of(run);
    struct totals totals = totals_of(run);
    text_puts(out, "<header>\n<p class=\"faint\">HDMI 2.0 source pre-compliance report</p>\n<h1>");
    badge(out, run->verdict);
    markup(out, " %s</h1>\n", dut);
    for (size_t i = 0; i < notices.count; i++)
        html_notice(out, notices.list[i].label, notices.list[i].message);
    text_puts(out, "<dl>\n");
    html_fact(out, "Manufacturer", run->cdf.manufacturer);
    html_fact(out, "Model", run->cdf.model);
    html_fact(out, "Port", run->cdf.port);
    html_fact(out, "Started", run->started);
    html_fact(out, "Capture device", run->device);
    html_fact(out, "Tool", "hdmicts " HDMICTS_VERSION);
    html_fact(out, "Iterations", totals_words(&totals).text);
    markup(out, "</dl>\n<p class=\"faint\">%s</p>\n</header>\n", PRE_COMPLIANCE_NOTICE);
}

static void test_heading(struct text *out, const char *element, const struct test_result *test) {
    markup(out, "<%s>", element);
    badge(out, test->verdict);
    markup(out, " %s <span class=\"faint\">%s</span></%s>\n", test->test->id, test->test->title, element);
}

static void summary_row(struct text *out, const char *test_id, const struct iteration_result *iteration) {
    size_t findings = findings_not_ignored(outcome_findings(iteration));
    text_puts(out, "<tr><td class=\"tight\">");
    badge(out, iteration->verdict);
    markup(out, "</td><td class=\"id\"><a href=\"#%s-%s\">%s</a></td><td>%s", test_id, iteration->plan.id,
           iteration->plan.id, request_words(&iteration->plan.request).text);
    if (iteration->verdict != VERDICT_PASS)
        markup(out,
               iteration->unobservable ? "<br><em>" UNOBSERVABLE_WORDS "</em>: %s"
                                       : "<br><strong>%s</strong>",
               outcome_reason(iteration->verdict, iteration->reason));
    markup(out, "</td><td class=\"tight\">%s</td></tr>\n",
           findings ? count_words(findings, "finding").text : "");
}

/* A step's cause is left out where the reason above the table has given it. */
static void steps_table(struct text *out, const struct steps *steps, const char *reason,
                        const struct exhibit *exhibit) {
    if (!steps->count)
        return;
    text_puts(out, "<table class=\"steps\">\n");
    for (size_t i = 0; i < steps->count; i++) {
        const struct step *step = &steps->list[i];
        markup(out, "<tr class=\"%s\"><td class=\"tight\">",
               step->verdict == VERDICT_FAIL ? "failed" : "step");
        badge(out, step->verdict);
        markup(out, "</td><td class=\"tight\">%s</td><td>", step->id);
        html_pin(out, exhibit, step->id);
        markup(out, "%s", step->title ? step->title : "");
        if (step->verdict == VERDICT_ERROR && step->unobservable)
            text_puts(out, " <em>(" UNOBSERVABLE_WORDS ")</em>");
        if (step->verdict == VERDICT_FAIL) {
            text_puts(out, "<dl>\n");
            html_breach(out, step->expected, step->observed, step->count, step->first);
            text_puts(out, "</dl>");
        } else if (step->verdict != VERDICT_PASS && !reason_tells(reason, step)) {
            markup(out, "<br><span class=\"faint\">%s</span>", step->observed);
        }
        text_puts(out, "</td></tr>\n");
    }
    text_puts(out, "</table>\n");
}

static void summary(struct text *out, const struct run_result *run) {
    text_puts(out, "<section id=\"summary\">\n<h2>Summary</h2>\n");
    for (size_t t = 0; t < run->test_count; t++) {
        const struct test_result *test = &run->tests[t];
        test_heading(out, "h4", test);
        if (!test->iteration_count) {
            markup(out, "<p>Decided by the CDF: %s</p>\n", outcome_reason(test->verdict, test->reason));
            steps_table(out, &test->steps, test->reason, NULL);
            continue;
        }
        text_puts(out, "<table>\n");
        for (size_t i = 0; i < test->iteration_count; i++)
            summary_row(out, test->test->id, &test->iterations[i]);
        text_puts(out, "</table>\n");
    }
    text_puts(out, "</section>\n");
}

static void failed_steps(struct text *out, const struct iteration_result *iteration) {
    for (size_t i = 0; i < iteration->steps.count; i++) {
        const struct step *step = &iteration->steps.list[i];
        if (!exhibit_find(iteration->exhibit, step->id))
            continue;
        text_puts(out, "<div class=\"finding\"><p>");
        html_pin(out, iteration->exhibit, step->id);
        markup(out, "<strong>Step %s</strong> at %s: %s</p>\n", step->id, place_words(step->first).text,
               step->observed);
        html_strip(out, iteration->exhibit, step->id, step->expected);
        text_puts(out, "</div>\n");
    }
}

static void findings_list(struct text *out, const struct iteration_result *iteration) {
    const struct findings *findings = outcome_findings(iteration);
    if (findings->count)
        text_puts(out, "<h4>Findings <span class=\"faint\">general HDMI rules, outside the numbered "
                       "steps</span></h4>\n");
    for (size_t i = 0; i < findings->count; i++)
        html_finding(out, &findings->list[i], iteration->exhibit);
}

static void iteration_section(struct text *out, const struct run_result *run, const char *test_id,
                              const struct iteration_result *iteration) {
    const char *reason = outcome_reason(iteration->verdict, iteration->reason);
    markup(out, "<section class=\"iteration\" id=\"%s-%s\">\n<h3>", test_id, iteration->plan.id);
    if (iteration->simulated)
        text_puts(out, "<span class=\"flag\">SIMULATED</span>");
    badge(out, iteration->verdict);
    markup(out, " %s %s</h3>\n<dl>\n", test_id, iteration->plan.id);
    html_fact(out, "Reason", reason);
    html_fact(out, "Asked for", request_words(&iteration->plan.request).text);
    if (iteration->has_evidence)
        html_signal_facts(out, &iteration->seen.summary);
    html_edid_link(out, run, iteration);
    text_puts(out, "</dl>\n");
    if (iteration->steps.count)
        text_puts(out, "<h4>Steps</h4>\n");
    steps_table(out, &iteration->steps, reason, iteration->exhibit);
    html_map(out, "h4", iteration->exhibit);
    html_strip_key(out, iteration->exhibit);
    failed_steps(out, iteration);
    findings_list(out, iteration);
    if (iteration->has_evidence) {
        html_timeline(out, &iteration->seen.summary, iteration);
        html_timing(out, &iteration->seen.summary, &iteration->plan.request.mode);
        html_packets(out, &iteration->seen.summary);
    }
    text_puts(out, "</section>\n");
}

static void test_section(struct text *out, const struct run_result *run, const struct test_result *test) {
    markup(out, "<section class=\"test\" id=\"%s\">\n", test->test->id);
    test_heading(out, "h2", test);
    steps_table(out, &test->steps, "", NULL);
    for (size_t i = 0; i < test->iteration_count; i++)
        iteration_section(out, run, test->test->id, &test->iterations[i]);
    text_puts(out, "</section>\n");
}

void report_html(const struct run_result *run, struct text *out) {
    struct text dut = {0};
    dut_words(&run->cdf, &dut);
    html_head(out, outcome_name(run->verdict), text_string(&dut), run->simulated);
    header(out, run, text_string(&dut));
    summary(out, run);
    for (size_t i = 0; i < run->test_count; i++)
        if (run->tests[i].iteration_count)
            test_section(out, run, &run->tests[i]);
    html_edids(out, run);
    html_foot(out);
    out->failed |= dut.failed;
    text_free(&dut);
}
