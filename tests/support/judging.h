/* Judges one iteration of the CDF that declares everything. */
#ifndef HDMICTS_TESTS_JUDGING_H
#define HDMICTS_TESTS_JUDGING_H

#include "rules/judge.h"
#include "support/link.h"

/* The result lasts until the next call. `trouble` is as for judge_finish. Frees the tokens. */
const struct iteration_result *judge_tokens(const char *iteration, struct text *tokens, double rate_hz,
                                            const char *trouble);
const struct iteration_result *judge_link(const char *iteration, const struct link *link, double rate_hz);

const struct step *step_named(const struct iteration_result *result, const char *id);

/* `failed` is the ids of the failed steps, each followed by a space; `reason` is a part of the reason. */
void assert_judged(const struct iteration_result *result, enum verdict verdict, const char *failed,
                   const char *reason);

#endif
