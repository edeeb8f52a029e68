/* The single bits that keep in step with a set of parallel lanes, and so might be their clock or its enable.
 */
#ifndef HDMICTS_INPUT_WAVE_TICKS_H
#define HDMICTS_INPUT_WAVE_TICKS_H

#include "choose.h"

enum { MOST_CLOCKS = 16 };

/* What a name promises. It settles ties, and what the lanes leave open. */
enum merit { MERIT_NONE, MERIT_FAST_CLOCK, MERIT_CLOCK, MERIT_PIXEL_CLOCK, MERIT_ENABLE };

struct clock {
    const struct name *name;
    uint64_t period;
    enum merit merit;
};

struct ticks {
    const struct survey *survey;
    struct trace trace;               /* of the lanes */
    struct clock clocks[MOST_CLOCKS]; /* the fastest first, one for each period */
    size_t clock_count;
};

void ticks_find_clocks(struct ticks *ticks);
bool ticks_are_out_of_step(const struct ticks *ticks, const struct name *name);
bool ticks_may_enable(const struct ticks *ticks, const struct name *clock, const struct name *name);
name_filter is_one_bit, is_steady;

#endif
