/* One result tree to each kind of report. Everything is appended to `out`; nothing is printed. */
#ifndef HDMICTS_REPORT_REPORT_H
#define HDMICTS_REPORT_REPORT_H

#include "rules/result.h"

struct text_style {
    bool colour;
    bool verbose; /* show what passed, too */
};

/* The terminal report in three parts, so that a run can print each iteration as it ends. */
void report_text_header(const struct run_result *run, struct text_style style, struct text *out);
void report_text_test(const struct test_result *test, struct text_style style,
                      struct text *out); /* its heading */
void report_text_iteration(const struct iteration_result *iteration, struct text_style style,
                           struct text *out);
void report_text_footer(const struct run_result *run, struct text_style style, struct text *out);
void report_text(const struct run_result *run, struct text_style style, struct text *out); /* all of them */

/* An iteration with no verdict yet is reported as ERROR, "not run". */
void report_json(const struct run_result *run, struct text *out);
void report_junit(const struct run_result *run, struct text *out);
void report_html(const struct run_result *run, struct text *out);

void report_plan_text(const struct run_result *plan, struct text_style style, struct text *out);
void report_plan_json(const struct run_result *plan, struct text *out);

/* {"schema": 1, "error": message}, for when --format json was asked for and there is no result. */
void report_error_json(const char *message, struct text *out);

#endif
