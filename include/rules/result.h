/* The result tree, from which every report is made. */
#ifndef HDMICTS_RULES_RESULT_H
#define HDMICTS_RULES_RESULT_H

#include "cdf/cdf.h"
#include "edid/edid.h"
#include "hdmi/request.h"
#include "rules/check.h"

/* In order of precedence. NONE is for what has not been decided yet. */
enum verdict { VERDICT_NONE, VERDICT_SKIP, VERDICT_PASS, VERDICT_ERROR, VERDICT_FAIL };

static inline enum verdict verdict_worse(enum verdict a, enum verdict b) {
    return a > b ? a : b;
}

const char *verdict_name(enum verdict verdict);

enum { STEPS_MAX = 20, REASON_SIZE = 768, ITERATION_ID_SIZE = 32, TEST_COUNT = 3, NOTES_MAX = 4 };

struct step {
    char id[12];       /* the procedure's own number */
    const char *title; /* what it demands */
    enum verdict verdict;
    bool unobservable;                                 /* an ERROR only because the device cannot show this */
    char expected[DETAIL_SIZE], observed[DETAIL_SIZE]; /* of the first violation, or why it is not PASS */
    uint64_t count;                                    /* violations */
    struct place first;
};

struct steps {
    struct step list[STEPS_MAX];
    size_t count;
};

/* What one iteration asks for. */
struct iteration_plan {
    char id[ITERATION_ID_SIZE];
    bool optional;
    uint8_t part; /* of the procedure */
    struct dut_request request;
    struct edid_request edid;
    bool has_switch; /* the source is switched to SDR on the way (HF1-53 x.7) */
};

struct iteration_result {
    struct iteration_plan plan;
    enum verdict verdict;
    char reason[REASON_SIZE]; /* empty for a plain PASS */
    bool wrong_format;        /* the ERROR is one that setting the source again can cure */
    bool unobservable;        /* it is one only for steps that the device cannot show */
    struct steps steps;
    const char *notes[NOTES_MAX]; /* static words on what this evidence is worth, or NULL */
    bool has_evidence;            /* `seen` is filled in */
    struct check_result seen;
    int64_t switch_at, switch_window_end; /* characters: the two seconds of HF1-53 x.9, or NOWHERE */
    struct exhibit *exhibit; /* media/exhibit.h: what failed, drawn for the HTML report; or NULL */

    struct edid edid; /* size 0 if none was offered */
    bool custom_edid;
    bool edid_read_unseen; /* nothing showed that the source had read it */
    bool simulated;
};

struct test_result {
    const struct test *test;
    enum verdict verdict;
    char reason[REASON_SIZE];
    struct steps steps; /* those that the CDF decides */
    struct iteration_result *iterations;
    size_t iteration_count;
    size_t required_left_out; /* required iterations that the selection does not include */
};

struct run_result {
    enum verdict verdict;
    struct cdf cdf;
    struct test_result tests[TEST_COUNT];
    size_t test_count;
    bool simulated;
    bool strict;
    bool accept_unobservable;
    bool other_cdf; /* a replay, under a CDF that the evidence was not taken with */
    char device[256];
    char custom_edid[256]; /* the --edid file, or empty */
    char started[32];      /* ISO 8601, UTC */
};

/* Ends an iteration that could not be judged at all: it and each of its steps become ERROR. */
void iteration_set_error(const struct test *test, struct iteration_result *iteration, const char *reason);

void iteration_set_unobservable(const struct test *test, struct iteration_result *iteration,
                                const char *reason);

/* Sets the verdict, the reason and `unobservable` from the steps. */
void iteration_conclude(struct iteration_result *iteration);

/* --strict: findings that are not ignored turn a PASS into a FAIL. */
void iteration_apply_strict(struct iteration_result *iteration);

/* Sets the tests' and the run's verdicts, and `simulated`, from the iterations. One with no verdict yet
 * counts as ERROR. */
void run_result_combine(struct run_result *run);
bool run_result_only_unobservable(const struct run_result *run); /* nothing else keeps it from a PASS */
void run_result_free(struct run_result *run);

#endif
