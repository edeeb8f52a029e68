/* Judges the samples of a polled device. Some step of every iteration needs the whole stream, so samples can
 * give FAIL but never PASS. docs/linux.md has the readings. */
#ifndef HDMICTS_RULES_SAMPLES_H
#define HDMICTS_RULES_SAMPLES_H

#include "rules/judge.h"

/* Lists the plan's steps. Those that samples of `shows` cannot pass are ERROR and unobservable, and the rest
 * undecided. False if no sample could pass or fail any of them. */
bool samples_reach(const struct test *test, const struct iteration_plan *plan, uint32_t shows,
                   struct steps *steps);

/* Once the source has been sampled for long enough as it was set. */
enum judge_wish samples_wish(const struct iteration_plan *plan, const struct sampling *sampling);

void judge_samples(const struct test *test, const struct sampling *sampling, struct iteration_result *result);

#endif
