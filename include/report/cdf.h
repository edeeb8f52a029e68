/* A CDF as it was understood, and what it means for each test. Everything is appended to `out`. */
#ifndef HDMICTS_REPORT_CDF_H
#define HDMICTS_REPORT_CDF_H

#include "rules/result.h"

/* `plan` includes the optional iterations. `warnings` are one to a line. */
void report_cdf_text(const struct run_result *plan, struct text *out);
void report_cdf_json(const struct run_result *plan, const char *warnings, struct text *out);

/* {"schema": 1, "file": path}, for a command whose result is a file. */
void report_file_json(const char *path, struct text *out);

#endif
