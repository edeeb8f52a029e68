/* A `run` command line, checked and with its inputs read. */
#ifndef HDMICTS_CLI_RUN_JOB_H
#define HDMICTS_CLI_RUN_JOB_H

#include "bench.h"

#include "evidence/folder.h"
#include "runner/runner.h"

struct run_job {
    const struct arguments *arguments;
    struct device_spec spec;
    const char *capture; /* or NULL */
    struct input_options input;
    struct run_setup setup;
    struct text cdf_bytes;
    struct cdf cdf;
    struct custom_edid *custom_edids;
    struct manifest origin; /* of the evidence that this run will take, and what it selects */
    struct run_result run;
    struct results_folder *folder; /* or NULL */
};

/* `job` starts zeroed, with its arguments. Opens --capture and --out, but no live device, and writes nothing.
 * Every failure is the user's to correct. */
bool run_job_prepare(struct run_job *job, struct error *error);
void run_job_free(struct run_job *job);

#endif
