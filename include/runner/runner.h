/* Takes a plan through a device and an operator. */
#ifndef HDMICTS_RUNNER_RUNNER_H
#define HDMICTS_RUNNER_RUNNER_H

#include "runner/attempt.h"

/* An implementation embeds this as its first member. Every iteration of the plan is shown, in order. */
struct run_observer {
    void (*test_begins)(struct run_observer *observer, const struct test_result *test);
    void (*attempt_begins)(struct run_observer *observer, const struct attempt *attempt);
    void (*will_retry)(struct run_observer *observer, const struct attempt *attempt);

    /* The verdicts above the iteration are up to date. False stops the run. */
    bool (*iteration_ends)(struct run_observer *observer, const struct iteration_result *iteration,
                           bool attempted, struct error *error);
};

/* A user's EDID, in place of one iteration's or of all that have no other. */
struct custom_edid {
    char iteration_id[ITERATION_ID_SIZE]; /* empty for all */
    struct edid edid;
};

struct run_setup {
    struct attempt_setup attempt;
    uint32_t retries; /* further attempts at a live iteration that ends in ERROR */
    const struct custom_edid *custom_edids;
    size_t custom_edid_count;
    const char *const *ignore; /* patterns of findings */
    size_t ignore_count;
    const char *folder; /* where to keep evidence; NULL for nowhere */
};

size_t runner_pending(const struct run_result *run); /* iterations with no verdict yet */

/* Gives every pending iteration a verdict. After Ctrl-C, a quit or a failed write the rest become ERROR; the
 * last is false, with the cause. */
bool runner_run(const struct run_setup *setup, struct run_result *run, struct run_observer *observer,
                struct error *error);

/* Makes every pending iteration ERROR. */
void runner_abandon(struct run_result *run, const char *reason);

void selection_add_plan(struct manifest *manifest, const struct run_result *run);

/* The plan of all that `manifest` selects. run_result_free releases it either way. */
bool selection_plan(const struct cdf *cdf, const struct manifest *manifest, struct run_result *run,
                    struct error *error);

/* Judges again what setup->folder keeps of each iteration. One that `wanted` selects is left pending unless
 * it comes out PASS or FAIL; why, if it was tried before, is appended to `notes`, one to a line. */
bool runner_restore(const struct run_setup *setup, const struct manifest *wanted, struct run_result *run,
                    struct text *notes, struct error *error);

struct pick {
    const struct test *test; /* NULL unless exactly one iteration fits */
    char iteration_id[ITERATION_ID_SIZE];
    char signal[FORMAT_NAME_SIZE]; /* what the file holds; empty for a dump */
};

/* Reads the start of a file, to find the one iteration of `run` that asks for its video format. */
bool runner_pick(const char *path, const struct input_options *options, const struct run_result *run,
                 struct pick *pick, struct error *error);

#endif
