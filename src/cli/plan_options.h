/* The options that choose what to test. */
#ifndef HDMICTS_CLI_PLAN_OPTIONS_H
#define HDMICTS_CLI_PLAN_OPTIONS_H

#include "cli.h"

#include "rules/test.h"

/* clang-format off */
#define CLI_OPTIONS_PLAN \
    {"cdf", "FILE", "what the source declares that it can do", 0, false}, \
    {"test", "ID", "HF1-18, HF1-34 or HF1-53; all of them if not given", 0, true}, \
    {"iter", "ID", "only this iteration; 'hdmicts plan --all' lists them", 0, true}, \
    {"all", NULL, "the optional iterations too", 0, false}
/* clang-format on */

struct selection arguments_selection(const struct arguments *arguments);

/* Parses a CDF's bytes, and prints its warnings. */
bool cli_parse_cdf(const char *path, const struct text *bytes, struct cdf *cdf, struct error *error);

/* Reads --cdf, once, as it may be a pipe. The caller frees `bytes`. */
bool arguments_cdf(const struct arguments *arguments, struct text *bytes, struct cdf *cdf,
                   struct error *error);

#endif
