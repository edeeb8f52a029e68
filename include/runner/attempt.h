/* One attempt at one iteration, on any device. */
#ifndef HDMICTS_RUNNER_ATTEMPT_H
#define HDMICTS_RUNNER_ATTEMPT_H

#include "evidence/evidence.h"
#include "rules/test.h"
#include "runner/live.h"

enum {
    DEFAULT_FIELDS = 15, /* as many as the instrument in the published HF1-53 procedure takes */
    DEFAULT_SWITCH_TIMEOUT = 15,
};

struct attempt_setup {
    struct bench bench;
    uint32_t fields;       /* sound fields to take from a live source */
    double switch_timeout; /* seconds of the stream's time */

    /* May be NULL. Called very often, while an analyzer's stream waits, so it must not block. Empty words
     * withdraw the last ones. */
    void (*progress)(void *context, const char *words);
    void *context;
};

struct attempt {
    const struct test *test;
    struct iteration_result *iteration;       /* with its plan and, for a live source, its EDID */
    uint32_t number;                          /* from 1 */
    const char *capture_path, *snapshot_path; /* where to keep what is judged; NULL for nowhere */

    /* Set by attempt_run, along with the iteration's verdict. */
    enum answer ending; /* DONE even for an ERROR, unless the operator or Ctrl-C ended it */
    enum evidence_kind kind;
};

/* False if what was judged could not be kept. The iteration has a verdict either way. */
bool attempt_run(const struct attempt_setup *setup, struct attempt *attempt, struct error *error);

#endif
