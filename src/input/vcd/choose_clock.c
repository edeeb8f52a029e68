/* The character clock is the one whose period is the shortest time for which a lane holds a value. */
#include "choose.h"

enum {
    CONVINCING_GAPS = 8,
    FINE_PERIOD = 50,     /* ticks, from which being one out is rounding */
    FASTEST_MULTIPLE = 11 /* a serializer's clock is at most ten times as fast */
};

struct pace {
    uint64_t gap; /* 0 if the lanes say too little */
    bool usual;   /* most changes come that soon */
};

static struct pace pace_of(const struct survey *survey, const struct lanes *lanes) {
    struct pace pace = {0};
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        const struct lane_track *lane = lanes_track(survey, lanes, channel);
        if (lane->shortest_gaps < CONVINCING_GAPS || (pace.gap && lane->shortest_gap > pace.gap))
            continue;
        pace.usual =
            (pace.usual && pace.gap == lane->shortest_gap) || lane->shortest_gaps > lane->changes / 2;
        pace.gap = lane->shortest_gap;
    }
    return pace;
}

static bool is_one_bit(const struct survey *survey, const struct vcd_name *name) {
    (void)survey;
    return name->net->width == 1;
}

static bool is_steady(const struct survey *survey, const struct vcd_name *name) {
    return is_one_bit(survey, name) && clock_period(survey_clock(survey, name->net)) > 0;
}

static bool periods_match(uint64_t one, uint64_t other) {
    uint64_t slack = one >= FINE_PERIOD;
    return one <= other + slack && other <= one + slack;
}

static bool is_named_clock(const struct vcd_name *name) {
    const char *dot = strrchr(name->path, '.');
    const char *last = dot ? dot : name->path;
    return strcasestr(last, "clk") || strcasestr(last, "clock");
}

/* Clocks of one period all give the same characters, unless one of them started late. */
static bool is_better(const struct survey *survey, const struct vcd_name *one, const struct vcd_name *other) {
    uint32_t edges = survey_clock(survey, one->net)->edges,
             other_edges = survey_clock(survey, other->net)->edges;
    if (edges > other_edges + 1 || other_edges > edges + 1)
        return edges > other_edges;
    return is_named_clock(one) != is_named_clock(other) ? is_named_clock(one) : one->depth < other->depth;
}

/* The best clock of that period. For period 0, of the only period that there is. */
static const struct vcd_name *find_clock(const struct survey *survey, uint64_t period) {
    const struct vcd_header *header = survey->header;
    const struct vcd_name *best = NULL;
    for (const struct vcd_name *name = header->names; name < header->names + header->name_count; name++) {
        if (!is_steady(survey, name))
            continue;
        uint64_t own = survey_clock(survey, name->net)->shortest_period;
        if (!period && best && !periods_match(own, survey_clock(survey, best->net)->shortest_period))
            return NULL;
        if ((!period || periods_match(own, period)) && (!best || is_better(survey, name, best)))
            best = name;
    }
    return best;
}

/* For a clock that has not started by the end of the survey. */
static const struct vcd_name *find_only_bit(const struct survey *survey) {
    const struct vcd_header *header = survey->header;
    const struct vcd_name *only = NULL;
    for (const struct vcd_name *name = header->names; name < header->names + header->name_count; name++) {
        if (!is_one_bit(survey, name) || (only && name->net == only->net))
            continue;
        if (only)
            return NULL;
        only = name;
    }
    return only;
}

/* The wrong clock would repeat or drop characters, and the source would get the blame. */
static bool keeps_pace(const struct survey *survey, const struct vcd_name *clock, struct pace pace,
                       struct error *error) {
    double period = clock_period(survey_clock(survey, clock->net));
    double ratio = period > 0 ? (double)pace.gap / period : 1;
    bool too_fast = ratio >= 1.5 && ratio < FASTEST_MULTIPLE && pace.usual;
    bool too_slow = ratio < 0.9 && pace.usual;
    return !(too_fast || too_slow) ||
           error_set(error, "%s is not the lanes' clock: it runs at %.3g times their pace", clock->path,
                     ratio);
}

static bool settle_on_clock(const struct survey *survey, const char *wanted, bool last_try, struct pace pace,
                            const struct vcd_name **clock, struct error *error) {
    if (wanted)
        return names_find(survey, wanted, strlen(wanted), is_one_bit, clock, error) &&
               (last_try || is_steady(survey, *clock) || error_set(error, "%s does not tick", wanted));
    *clock = pace.gap ? find_clock(survey, pace.gap) : NULL;
    if (!*clock && last_try)
        *clock = find_clock(survey, 0);
    if (!*clock && last_try)
        *clock = find_only_bit(survey);
    return *clock || error_set(error, "no signal stands out as the lanes' clock");
}

bool choose_clock(const struct survey *survey, const char *wanted, bool last_try, const struct lanes *lanes,
                  const struct vcd_name **clock, struct error *error) {
    struct pace pace = pace_of(survey, lanes);
    if (settle_on_clock(survey, wanted, last_try, pace, clock, error) &&
        keeps_pace(survey, *clock, pace, error))
        return true;
    struct text list = {0};
    if (!names_list(survey, is_steady, &list) && !names_list(survey, is_one_bit, &list))
        text_puts(&list, "none; dump the character clock too");
    text_puts(&list, ". The lanes (--vcd-lanes) are ");
    lanes_describe(lanes, &list);
    error_format(
        error, "%s. Name the clock that rises once for each character with --vcd-clock NAME. Candidates: %s",
        error->message, text_string(&list));
    text_free(&list);
    return false;
}
