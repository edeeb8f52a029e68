/* Judges one iteration. The verdict depends on the tokens alone, so a replay gives the same one. */
#ifndef HDMICTS_RULES_JUDGE_H
#define HDMICTS_RULES_JUDGE_H

#include "rules/test.h"

enum { FIELDS_FOR_PASS = 3 };

/* Advice to whoever drives a live source. A recording is simply fed to its end. */
enum judge_wish {
    JUDGE_WANTS_MORE,
    JUDGE_WANTS_SWITCH,  /* feed MARK_SWITCH_ASKED, have it done, feed MARK_SWITCH_CONFIRMED; never pause */
    JUDGE_AWAITS_SWITCH, /* asked for, and not seen yet: give up after a time-out */
    JUDGE_HAS_ENOUGH,
};

struct judge_progress {
    enum judge_wish wish;
    double fraction; /* of the present stage */
    uint64_t characters;
    const struct summary *summary;
};

struct judge;

/* `fields` is how many whole fields to wish for; at least FIELDS_FOR_PASS. NULL when out of memory. */
struct judge *judge_new(const struct test *test, const struct iteration_plan *plan, double rate_hz,
                        uint32_t fields);
void judge_feed(struct judge *judge, struct token_span span);
struct judge_progress judge_progress(const struct judge *judge);

/* Fills in `result` from `verdict` to `switch_window_end`. `trouble`, unless NULL, is why the stream broke
 * off: violations already seen still FAIL, but nothing passes. */
void judge_finish(struct judge *judge, const char *trouble, struct iteration_result *result);
void judge_free(struct judge *judge);

/* Judges result->plan on a dump. The steps that a snapshot cannot show are ERROR, so it never passes. */
void judge_snapshot(const struct test *test, const struct snapshot *snapshot,
                    struct iteration_result *result);

#endif
