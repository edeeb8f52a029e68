/* An attempt on a device that has to be polled. */
#ifndef HDMICTS_RUNNER_TAKE_SAMPLES_H
#define HDMICTS_RUNNER_TAKE_SAMPLES_H

#include "runner/attempt.h"

/* After live_prepare: waits for a steady signal, samples it into input->snapshot, and has the source switched
 * on the way. Sets attempt->ending. False, with the reason, if there is nothing to judge. */
bool take_samples(const struct attempt_setup *setup, struct attempt *attempt, const struct dut_task *task,
                  struct input *input, struct error *reason);

/* What the device shows now, in one line for the operator. */
void samples_describe_arriving(struct device *device, struct text *out);

#endif
