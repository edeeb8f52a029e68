/* Records a live source without giving a verdict. */
#ifndef HDMICTS_RUNNER_RECORDING_H
#define HDMICTS_RUNNER_RECORDING_H

#include "runner/attempt.h"

struct recording {
    const struct test *test;            /* NULL outside a test */
    struct iteration_result *iteration; /* with its plan, and its EDID if that is custom */
    const char *path;                   /* of the .hcap file; NULL if the caller taps the device instead */
    double wanted_seconds;              /* 0 for the setup's number of fields */

    /* Set by recording_run: what was recorded. */
    uint32_t whole_fields;
    double seconds, rate_hz;
};

/* A file that was begun is finished in any case, if it can be written. */
enum recording_end { RECORDING_COMPLETE, RECORDING_CUT_SHORT, RECORDING_NOT_WRITTEN };

/* Anything but COMPLETE sets `error`. An iteration that has a switch lasts as long as its judge wishes. */
enum recording_end recording_run(const struct attempt_setup *setup, struct recording *recording,
                                 struct error *error);

#endif
