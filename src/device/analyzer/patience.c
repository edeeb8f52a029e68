#include "patience.h"

#include "base/clock.h"

#include <math.h>
#include <stdlib.h>

#define TIMEOUT_VARIABLE "HDMICTS_USB_TIMEOUT"

static const double default_timeout_seconds = 2, longest_step_seconds = 0.1;

bool patience_left(struct patience *patience, double limit_seconds) {
    double now = clock_seconds();
    if (patience->latest > 0)
        patience->spent += fmin(now - patience->latest, longest_step_seconds);
    patience->latest = now;
    return patience->spent < limit_seconds;
}

bool patience_read_limit(double *seconds, struct error *error) {
    const char *value = getenv(TIMEOUT_VARIABLE);
    *seconds = default_timeout_seconds;
    if (!value || !value[0])
        return true;
    char *end;
    *seconds = strtod(value, &end);
    return (*end == '\0' && *seconds >= 0.1 && *seconds <= 3600) ||
           error_set(error, TIMEOUT_VARIABLE " is \"%.40s\": expected seconds, from 0.1 to 3600", value);
}
