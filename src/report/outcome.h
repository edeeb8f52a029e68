/* What a result tree amounts to, worked out once for every kind of report. */
#ifndef HDMICTS_REPORT_OUTCOME_H
#define HDMICTS_REPORT_OUTCOME_H

#include "rules/test.h"
#include "words.h"

#define PRE_COMPLIANCE_NOTICE \
    "This is a pre-compliance check. It is not certification, which only an authorised test centre gives."

#define SIMULATED_NOTICE \
    "The signal came from the built-in virtual source, and says nothing about any real device."

#define UNOBSERVABLE_WORDS "beyond this device"

/* What was never decided is reported as ERROR, "not run". */
enum verdict outcome_verdict(enum verdict verdict);
const char *outcome_name(enum verdict verdict);
const char *outcome_reason(enum verdict verdict, const char *reason);

const struct findings *outcome_findings(const struct iteration_result *iteration); /* never NULL */
bool steps_have(const struct steps *steps, enum verdict verdict);

/* Whether `reason` already says why the step was skipped or not judged. */
bool reason_tells(const char *reason, const struct step *step);

struct totals {
    size_t iterations;
    size_t with_verdict[VERDICT_FAIL + 1];
    size_t unobservable; /* among those with ERROR */
    size_t findings;     /* not ignored */
};

void totals_add(struct totals *totals, const struct test_result *test);
struct totals totals_of(const struct run_result *run);
struct phrase totals_words(const struct totals *totals); /* "22 passed, 1 failed" */

/* A circumstance that changes what the verdict means. */
struct notice {
    const char *id;    /* scripts rely on it */
    const char *label; /* in capitals */
    char message[REASON_SIZE];
};

struct notices {
    struct notice list[12];
    size_t count;
};

struct notices notices_of(const struct run_result *run);

/* "ACME XYZ, Output 1". Not escaped. */
void dut_words(const struct cdf *cdf, struct text *out);

#endif
