/* The EDID to offer a source, within what the device can take. */
#ifndef HDMICTS_RUNNER_OFFER_H
#define HDMICTS_RUNNER_OFFER_H

#include "device/device.h"
#include "rules/result.h"

bool offer_within_rate(const struct device_abilities *can, const struct video_mode *mode,
                       struct error *error);

/* Sets the iteration's EDID: `custom` as it stands, or else the plan's. False, with the reason, if the device
 * cannot run the iteration, which no further attempt will change. */
bool offer_choose(const struct device *device, const struct edid *custom, struct iteration_result *iteration,
                  struct error *error);

/* The part of that which holds for kept evidence too: a user's EDID must suit the iteration. */
bool offer_suits(const struct iteration_result *iteration, struct error *error);

#endif
