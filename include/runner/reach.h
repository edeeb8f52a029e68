/* What a device cannot show, as far as that is known before a run. */
#ifndef HDMICTS_RUNNER_REACH_H
#define HDMICTS_RUNNER_REACH_H

#include "device/device.h"
#include "rules/test.h"

/* Lists the iteration's steps, and marks those that are beyond the device. False if running it could tell
 * nothing: it then has its verdict. */
bool reach_mark(const struct device_abilities *can, const struct test *test,
                struct iteration_result *iteration);

#endif
