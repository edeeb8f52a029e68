/* Judges one iteration. The verdict depends on the tokens alone, so a replay gives the same one. */
#ifndef HDMICTS_RULES_JUDGE_H
#define HDMICTS_RULES_JUDGE_H

#include "rules/test.h"

enum { FIELDS_FOR_PASS = 3 };

/* Advice to whoever drives a live source. A recording is simply fed to its end. */
enum judge_wish {
    JUDGE_WANTS_MORE,
    JUDGE_WANTS_RESTART, /* the source had not settled: feed MARK_OUTPUT_CONFIRMED, once for each of `gaps` */
    JUDGE_WANTS_SWITCH,  /* feed MARK_SWITCH_ASKED, have it done, feed MARK_SWITCH_CONFIRMED; never pause */
    JUDGE_AWAITS_SWITCH, /* asked for, and not seen yet: give up after a time-out */
    JUDGE_HAS_ENOUGH,
};

struct judge_progress {
    enum judge_wish wish;
    double fraction; /* of the present stage */
    uint32_t gaps;
    uint64_t characters;
    const struct summary *summary;
};

struct judge;

/* `fields` is how many sound fields to wish for; at least FIELDS_FOR_PASS. NULL when out of memory. */
struct judge *judge_new(const struct test *test, const struct iteration_plan *plan, double rate_hz,
                        uint32_t fields);

/* The rate given to judge_new is 0 because two sources disagree. `why` must outlive the judge. */
void judge_dispute_rate(struct judge *judge, const char *why);
void judge_scrambler(struct judge *judge, const struct control_order *order,
                     enum scrambler_fault fault); /* as check_scrambler */

void judge_feed(struct judge *judge, struct token_span span);
struct judge_progress judge_progress(const struct judge *judge);
void judge_explain_wait(const struct judge *judge, char why[REASON_SIZE]); /* why it still wants more */

/* Fills in `result` from `verdict` to `switch_window_end`. `trouble`, unless NULL, is why the stream broke
 * off: violations already seen still FAIL, but nothing passes. */
void judge_finish(struct judge *judge, const char *trouble, struct iteration_result *result);
void judge_free(struct judge *judge);

/* Judges result->plan on a dump. The steps that a snapshot cannot show are ERROR, so it never passes. */
void judge_snapshot(const struct test *test, const struct snapshot *snapshot,
                    struct iteration_result *result);

#endif
