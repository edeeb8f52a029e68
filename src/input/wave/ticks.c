#include "ticks.h"

#include <string.h>

enum { PROBES = 128, PHASES = 16, SETTLING_PHASES = 7 };

bool is_one_bit(const struct survey *survey, const struct name *name) {
    (void)survey;
    return name->net->width == 1;
}

/* The time between rising edges, lately; 0 if it is not steady. */
static uint64_t period_of(const struct trace *trace) {
    uint64_t periods[PROBES];
    size_t count = 0, steady = 0;
    for (size_t at = trace->count; at > 2 && count < PROBES; at--)
        if (trace->steps[at - 1].value.bits)
            periods[count++] = trace->steps[at - 1].time - trace->steps[at - 3].time;
    uint64_t usual = count >= 4 ? times_quantile(periods, count, 2) : 0;
    for (size_t i = 0; i < count; i++)
        steady += periods[i] >= usual - usual / 4 && periods[i] - usual / 4 <= usual;
    return steady >= count - count / 8 ? usual : 0;
}

bool is_steady(const struct survey *survey, const struct name *name) {
    return is_one_bit(survey, name) && period_of(survey_trace(survey, name));
}

/* The time of the latest rising edge, at or before one of the lanes' changes. False if there is none. */
static bool edge_before(const struct ticks *ticks, const struct name *clock, size_t probe, uint64_t *change,
                        uint64_t *edge) {
    const struct trace *trace = survey_trace(ticks->survey, clock);
    if (ticks->trace.count < 3)
        return false;
    *change = ticks->trace.steps[2 + (probe * 2654435761U >> 4) % (ticks->trace.count - 2)].time;
    size_t count = trace_count_until(trace, *change);
    count -= count && !trace->steps[count - 1].value.bits;
    *edge = count ? trace->steps[count - 1].time : 0;
    return count > 0;
}

/* The lanes change in the same part of each period. */
static bool is_in_step(const struct ticks *ticks, struct clock clock) {
    size_t phases[PHASES] = {0}, late = 0;
    for (size_t probe = 0; probe < PROBES && ticks->trace.count > 2; probe++) {
        uint64_t change = 0, edge = 0;
        if (edge_before(ticks, clock.name, probe, &change, &edge) && (change - edge) / 2 < clock.period)
            phases[(size_t)((double)(change - edge) / (double)clock.period * PHASES) % PHASES]++;
        else
            late++;
    }
    for (size_t first = 0; first < PHASES; first++) {
        size_t outside = late;
        for (size_t i = SETTLING_PHASES; i < PHASES; i++)
            outside += phases[(first + i) % PHASES];
        if (outside <= PROBES / 8)
            return true;
    }
    return false;
}

static enum merit merit_of(const struct survey *survey, const struct name *name) {
    static const char *const clocks[] = {"clk", "clock", NULL};
    static const char *const fast[] = {"x5", "5x", "x10", "10x", "ser", "bit", NULL};
    static const char *const pixel[] = {"pix", "pclk", "px", "tmds", "hdmi", "vid", NULL};
    static const char *const enables[] = {"_ce", ".ce", "clken", "clk_en", "stb", "strobe", NULL};
    const char *dot = strrchr(name->path, '.'), *last = dot ? dot : name->path;
    if (names_mention(last, enables))
        return MERIT_ENABLE;
    if (!names_mention(last, clocks) && !wave_made_up(survey->wave, name))
        return MERIT_NONE;
    return names_mention(last, fast)    ? MERIT_FAST_CLOCK
           : names_mention(last, pixel) ? MERIT_PIXEL_CLOCK
                                        : MERIT_CLOCK;
}

static void add_clock(struct ticks *ticks, struct clock clock) {
    struct clock *at = ticks->clocks, *end = at + ticks->clock_count;
    while (at < end && at->period + at->period / 16 < clock.period)
        at++;
    if (at < end && at->period <= clock.period + clock.period / 16) {
        if (clock.merit != at->merit ? clock.merit > at->merit : clock.name->depth < at->name->depth)
            *at = clock;
    } else if (at < ticks->clocks + MOST_CLOCKS) {
        ticks->clock_count += ticks->clock_count < MOST_CLOCKS;
        memmove(at + 1, at, (size_t)(ticks->clocks + ticks->clock_count - at - 1) * sizeof *at);
        *at = clock;
    }
}

void ticks_find_clocks(struct ticks *ticks) {
    const struct signals *signals = &ticks->survey->wave->signals;
    for (const struct name *name = signals->names; name < signals->names + signals->name_count; name++) {
        struct clock clock = {name, name->net->width == 1 ? period_of(survey_trace(ticks->survey, name)) : 0,
                              0};
        if (!clock.period || !is_in_step(ticks, clock))
            continue;
        clock.merit = merit_of(ticks->survey, name);
        add_clock(ticks, clock);
    }
}

/* An enable has the same level at each edge that changes the lanes. */
bool ticks_may_enable(const struct ticks *ticks, const struct name *clock, const struct name *name) {
    const struct trace *trace = survey_trace(ticks->survey, name);
    size_t levels[2] = {0};
    if (name->net->width != 1 || name->net == clock->net || trace->count < 8 + ticks->trace.count / 256 ||
        period_of(trace) == period_of(survey_trace(ticks->survey, clock)))
        return false;
    for (size_t probe = 0; probe < PROBES; probe++) {
        uint64_t change = 0, edge = 0;
        size_t count =
            edge_before(ticks, clock, probe, &change, &edge) && edge ? trace_count_until(trace, edge - 1) : 0;
        levels[count && trace->steps[count - 1].value.bits]++;
    }
    return levels[0] <= PROBES / 32 || levels[1] <= PROBES / 32;
}

bool ticks_are_out_of_step(const struct ticks *ticks, const struct name *name) {
    struct clock clock = {name, period_of(survey_trace(ticks->survey, name)), MERIT_NONE};
    return clock.period && !is_in_step(ticks, clock);
}
