/* How long the driver waits for an analyzer. */
#ifndef HDMICTS_DEVICE_ANALYZER_PATIENCE_H
#define HDMICTS_DEVICE_ANALYZER_PATIENCE_H

#include "base/error.h"

/* Wall time spent waiting. A long step counts as a short one: then it was the host that was held up. */
struct patience {
    double spent, latest;
};

bool patience_left(struct patience *patience, double limit_seconds); /* starts as {0} */

bool patience_read_limit(double *seconds, struct error *error); /* from the environment, or the default */

#endif
