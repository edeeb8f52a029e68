/* The map and the strips of what failed, for a run's HTML report. */
#ifndef HDMICTS_CLI_RUN_EXHIBITS_H
#define HDMICTS_CLI_RUN_EXHIBITS_H

#include "rules/result.h"

/* Gives each failed iteration that lacks an exhibit one, from the capture that `folder` keeps of it. A report
 * can do without, so nothing is said if that cannot be read. */
void run_draw_exhibits(const struct run_result *run, const char *folder);

#endif
