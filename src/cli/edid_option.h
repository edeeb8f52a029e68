/* --edid FILE and --edid ITER=FILE. */
#ifndef HDMICTS_CLI_EDID_OPTION_H
#define HDMICTS_CLI_EDID_OPTION_H

#include "run_job.h"

/* Loads every one into the job, whose CDF must have been read. */
bool run_job_load_edids(struct run_job *job, struct error *error);

#endif
