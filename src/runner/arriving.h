/* What the source is sending, in one line for the operator. */
#ifndef HDMICTS_RUNNER_ARRIVING_H
#define HDMICTS_RUNNER_ARRIVING_H

#include "runner/live.h"

#include "decode/summary.h"

void link_status_describe(const struct link_status *status, struct text *out);
void arriving_describe(const struct summary *summary, struct text *out);

/* Takes a short look at the link and the stream. Trouble is described like anything else. */
void arriving_sample(const struct bench *bench, const struct dut_task *task, struct text *out);

#endif
