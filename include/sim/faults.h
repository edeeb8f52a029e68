/* The named ways in which the virtual source can misbehave, and what each does to a run. */
#ifndef HDMICTS_SIM_FAULTS_H
#define HDMICTS_SIM_FAULTS_H

#include "base/error.h"

#include <stddef.h>

enum { FAULT_MAX_OUTCOMES = 6 };

/* What one iteration gives without --strict. It is for people and tests: no rule ever sees it. */
struct fault_outcome {
    const char *test, *iteration;
    const char *verdict; /* "FAIL", "ERROR" or "PASS" */
    const char *steps;   /* exactly those that fail, in order, with spaces between; NULL for none */
    const char *finding; /* one that it trips; NULL if there need be none */
};

struct sim_fault {
    const char *name;
    const char *description;
    const char *shipped_in;                            /* real products with this kind of fault, or NULL */
    struct fault_outcome outcomes[FAULT_MAX_OUTCOMES]; /* examples; the unused ones have a NULL test */
};

const struct sim_fault *sim_fault_at(size_t index); /* NULL past the last */

/* Ignores case. NULL for an unknown name; the message suggests the nearest. */
const struct sim_fault *sim_fault_find(const char *name, struct error *error);

size_t sim_fault_outcome_count(const struct sim_fault *fault);

#endif
