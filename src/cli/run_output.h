/* What a run shows and writes as it goes: the terminal report, progress, and the reports in --out. */
#ifndef HDMICTS_CLI_RUN_OUTPUT_H
#define HDMICTS_CLI_RUN_OUTPUT_H

#include "report/report.h"
#include "runner/runner.h"

struct run_output {
    struct run_observer observer;
    const struct run_result *run;
    const char *folder; /* NULL: no reports are saved */
    struct text_style style;
    size_t total, done; /* iterations to attempt */
    char label[96];     /* of the one under way */
};

void run_output_init(struct run_output *output, const struct run_result *run, bool verbose);
void run_output_progress(void *output, const char *words);

void run_output_begin(struct run_output *output);
bool run_output_save(const struct run_output *output, struct error *error);
void run_output_end(const struct run_output *output);

/* In place of all the above, for a run that could not start. */
void run_output_unstarted(const struct run_output *output);

#endif
