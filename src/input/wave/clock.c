/* When to take parallel lanes. Every clock that they keep in step with is tried, and the right one neither
 * loses a character nor repeats one. Where all are too fast, an enable is sought, and then a pace in the
 * lanes themselves. */
#include "ticks.h"

#include "../pace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ENABLES = 32, CONVINCING_PROOFS = 8 };

struct search {
    struct ticks ticks;
    const struct lanes *lanes;
    size_t changes; /* the most that any way has seen */
    size_t enables_tried;
    struct choice best;
    struct pace pace; /* of the best */
};

static size_t count_changes(struct trial trial) {
    size_t count = 0;
    for (size_t i = 1; i < trial.count; i++)
        count += trial.words[i] != trial.words[i - 1];
    return count;
}

static bool is_proven(const struct search *search) {
    return search->pace.proofs >= CONVINCING_PROOFS && !search->pace.repeated;
}

/* Takes a way that loses no change, if it is `favoured` or shows more of the characters' own pace. */
static void try_way(struct search *search, struct method how, bool favoured) {
    enum { START_UP_CHANGES = 3, MOST_GLITCHES = 32 };
    struct trial trial = sampler_try(&how, search->ticks.survey);
    size_t changes = count_changes(trial) + START_UP_CHANGES;
    struct pace pace = pace_of(trial.words, trial.count);
    bool loses = changes < search->changes || changes * MOST_GLITCHES < search->ticks.trace.count;
    bool better = pace.proofs >= search->pace.proofs + CONVINCING_PROOFS ||
                  (search->pace.repeated && !pace.repeated && pace.proofs);
    if (!loses && (favoured || better)) {
        free(search->best.trial.words);
        search->best = (struct choice){.how = how, .trial = trial};
        search->pace = pace;
        search->changes =
            changes - START_UP_CHANGES > search->changes ? changes - START_UP_CHANGES : search->changes;
    } else {
        free(trial.words);
    }
}

static void try_enables(struct search *search, const struct name *clock) {
    const struct signals *signals = &search->ticks.survey->wave->signals;

    for (const struct name *name = signals->names; name < signals->names + signals->name_count; name++) {
        if (search->enables_tried == MOST_ENABLES || is_proven(search) ||
            !ticks_may_enable(&search->ticks, clock, name))
            continue;
        search->enables_tried++;
        try_way(search, (struct method){*search->lanes, clock, name, .enable_low = false}, false);
        try_way(search, (struct method){*search->lanes, clock, name, .enable_low = true}, false);
    }
    search->enables_tried = MOST_ENABLES;
}

/* Simulated time is exact, so lanes whose every value lasts a multiple of the shortest need no clock. */
static void try_own_pace(struct search *search) {
    enum { START_UP_STEPS = 3 };
    const struct trace *trace = &search->ticks.trace;
    uint64_t beat = UINT64_MAX;
    for (size_t i = START_UP_STEPS + 1; i < trace->count; i++)
        beat = trace->steps[i].time - trace->steps[i - 1].time < beat
                   ? trace->steps[i].time - trace->steps[i - 1].time
                   : beat;
    for (size_t i = START_UP_STEPS + 1; i < trace->count; i++)
        if ((trace->steps[i].time - trace->steps[i - 1].time) % beat)
            return;
    if (beat == UINT64_MAX)
        return;
    uint64_t steady = trace->steps[START_UP_STEPS].time,
             start = trace->steps[0].time + (steady - trace->steps[0].time) % beat;
    try_way(search,
            (struct method){*search->lanes, .beat = (double)beat, .start = {(double)start},
                            .steady_from = steady},
            false);
}

/* False if the lanes prove nothing, and two clocks that would give other characters have as good a name. A
 * pulse that is no clock by its name may be an enable, which can stay high for two characters. */
static bool try_clocks(struct search *search) {
    enum merit merit = MERIT_NONE;
    uint64_t period = 0;
    bool tied = false;
    for (const struct clock *clock = search->ticks.clocks;
         clock < search->ticks.clocks + search->ticks.clock_count && !is_proven(search); clock++) {
        if (search->pace.repeated && (clock->merit == MERIT_NONE || clock->merit == MERIT_ENABLE))
            try_enables(search, search->ticks.clocks[0].name);
        if (is_proven(search))
            break;
        bool first = !search->best.how.clock;
        double ratio = first ? 0 : round((double)clock->period / (double)period);
        bool even = !first && clock->merit == merit, serializers = even && (ratio == 5 || ratio == LANE_BITS);
        try_way(search, (struct method){*search->lanes, .clock = clock->name},
                first || clock->merit > merit || even);
        if (search->best.how.clock != clock->name)
            continue;
        tied = even && !serializers;
        merit = clock->merit;
        period = clock->period;
    }
    return !tied;
}

static bool take_named(struct search *search, const char *wanted, struct error *error) {
    const struct survey *survey = search->ticks.survey;
    struct method how = {.lanes = *search->lanes};
    const char *comma = strchrnul(wanted, ',');
    if (!names_find(survey, wanted, (size_t)(comma - wanted), is_one_bit, &how.clock, error))
        return false;
    if (*comma) {
        how.may_glitch = true;
        how.enable_low = comma[1] == '!';
        const char *enable = comma + 1 + how.enable_low;
        if (!names_find(survey, enable, strlen(enable), is_one_bit, &how.enable, error))
            return false;
    }
    if (!how.enable && ticks_are_out_of_step(&search->ticks, how.clock))
        return error_set(error, "%s is not the lanes' clock: they change out of step with it",
                         how.clock->path);
    search->best = (struct choice){.how = how, .trial = sampler_try(&how, survey)};
    search->pace = pace_of(search->best.trial.words, search->best.trial.count);
    search->changes = count_changes(search->best.trial);
    return true;
}

static bool settle(struct search *search, const char *wanted, struct error *error) {
    bool plain = true;
    if (!wanted) {
        ticks_find_clocks(&search->ticks);
        plain = try_clocks(search);
    } else if (!take_named(search, wanted, error)) {
        return false;
    }
    if (search->pace.repeated && !search->best.how.enable)
        try_enables(search, wanted ? search->best.how.clock : search->ticks.clocks[0].name);
    if (!is_proven(search))
        try_own_pace(search);
    if (search->pace.repeated && search->best.how.clock)
        return error_set(
            error, "%s is faster than the lanes, and no signal in the file tells which of its edges count",
            search->best.how.clock->path);
    bool found = search->best.how.clock || search->best.how.beat > 0;
    return (found && (plain || is_proven(search))) ||
           error_set(error, "no signal stands out as the lanes' clock");
}

bool choose_clock(const struct survey *survey, const struct lanes *lanes, const char *wanted,
                  struct choice *choice, struct error *error) {
    struct search search = {{.survey = survey, .trace = lanes_trace(survey, lanes)}, .lanes = lanes};
    bool settled = settle(&search, wanted, error);
    free(search.ticks.trace.steps);
    *choice = search.best;
    choice->proven = is_proven(&search);
    if (settled)
        return true;
    free(search.best.trial.words);
    struct text list = {0};
    if (!names_list(survey, is_steady, &list) && !names_list(survey, is_one_bit, &list))
        text_puts(&list, "none; dump the character clock too");
    text_puts(&list, ". The lanes (--vcd-lanes) are ");
    lanes_describe(lanes, &list);
    error_format(error,
                 "%s. Name the clock that rises once for each character with --vcd-clock NAME, or a faster "
                 "one and its "
                 "enable with --vcd-clock CLOCK,ENABLE. Candidates: %s",
                 error->message, text_string(&list));
    text_free(&list);
    return false;
}
