#include "rank.h"

#include "../alignment.h"
#include "../wiring.h"

#include <stdlib.h>

enum { CONVINCING_LINES = 3, MOVING_CHANGES = 3 };

struct contest {
    const struct survey *survey;
    const char *clock; /* as named, or NULL */
    struct sets sets;
    bool given; /* the sets were named, or have the width and the names: what is wrong with them is the
                   screen's to say */
    struct candidate candidates[MOST_SETS];
};

static bool sample(const struct contest *contest, const struct lanes *lanes, struct choice *choice,
                   struct error *error) {
    return lanes_are_serial(lanes) ? choose_bit_clock(contest->survey, lanes, choice, error)
                                   : choose_clock(contest->survey, lanes, contest->clock, choice, error);
}

static bool has_control_periods(struct trial trial) {
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        if (!alignment_control_count(trial.words, trial.count, channel))
            return false;
    return true;
}

enum outcome { SAMPLED, UNREADABLE, NO_LINK };

/* A shift register shows control codes, but never a period of them. */
static enum outcome try_candidate(const struct contest *contest, const struct candidate *candidate,
                                  struct choice *choice, struct error *error) {
    bool credible = contest->given || is_mostly_legal(contest->survey, &candidate->lanes);
    if (!sample(contest, &candidate->lanes, choice, error))
        return credible ? UNREADABLE : NO_LINK;
    if (credible || has_control_periods(choice->trial))
        return SAMPLED;
    free(choice->trial.words);
    return NO_LINK;
}

static bool advise(const struct contest *contest, bool named, struct error *error) {
    const struct survey *survey = contest->survey;
    struct text list = {0};
    if (survey->wave->omitted.size)
        text_printf(&list,
                    ". GHDL leaves every array and record out of a VCD, here %s. If the lanes are among "
                    "them, copy them "
                    "to three std_logic_vector(9 downto 0) signals in the testbench",
                    text_string(&survey->wave->omitted));
    text_puts(
        &list,
        ". Name three signals of 10 bits or of 1, or one of 30, with --vcd-lanes CH0,CH1,CH2, and if need "
        "be their clock with --vcd-clock NAME. Candidates: ");
    if ((named || !names_list(survey, carries_tmds, &list)) && !names_list(survey, has_lane_width, &list))
        text_puts(&list, "none; dump the encoders' outputs, or the serial pins");
    error_format(error, "%s%s", error->message, text_string(&list));
    text_free(&list);
    return false;
}

static void note_set(struct stream_info *info, const struct lanes *lanes, const char *remark) {
    struct text names = {0};
    lanes_describe(lanes, &names);
    info_note(info, "Not judged: %s, %s; --vcd-lanes chooses.", text_string(&names), remark);
    text_free(&names);
}

/* The best that can be read. Lesser parts of the stream do not stand in for one that cannot. */
static const struct candidate *pick(const struct contest *contest, struct choice *choice,
                                    struct stream_info *info, struct error *error) {
    const struct candidate *unreadable = NULL, *end = contest->candidates + contest->sets.count;
    for (const struct candidate *candidate = contest->candidates; candidate < end; candidate++) {
        if (unreadable && (candidate->content < unreadable->content ||
                           candidate->finish < unreadable->finish || candidate->model > unreadable->model))
            continue;
        struct error cause;
        enum outcome outcome = try_candidate(contest, candidate, choice, &cause);
        if (outcome == SAMPLED && unreadable)
            note_set(info, &unreadable->lanes, "whose clock is not clear");
        if (outcome == SAMPLED)
            return candidate;
        if (outcome == UNREADABLE && !unreadable) {
            unreadable = candidate;
            *error = cause;
        }
    }
    if (!unreadable) {
        error_format(error, "no three signals stand out as the TMDS lanes");
        advise(contest, false, error);
    }
    return NULL;
}

/* Copies of the stream are one with it, and what lies inside its scope feeds it. False for an equal that
 * differs. */
static bool has_no_rival(const struct contest *contest, const struct candidate *best, struct trial stream,
                         struct stream_info *info) {
    bool noted = false;
    for (const struct candidate *other = best + 1; other < contest->candidates + contest->sets.count;
         other++) {
        bool peer = other->content == best->content &&
                    (best->content == CONTENT_VIDEO || other->depth == best->depth);
        struct choice choice;
        struct error unused;
        if (!other->distinct || !(peer || other->depth < best->depth) ||
            is_nested_in(&other->lanes, &best->lanes) ||
            try_candidate(contest, other, &choice, &unused) != SAMPLED)
            continue;
        bool same = same_stream(stream, choice.trial);
        free(choice.trial.words);
        if (!same && peer && other->finish == best->finish && other->model == best->model)
            return false;
        if (!same && !noted)
            note_set(info, &other->lanes,
                     peer ? "with another stream" : "further out, but with less of a stream");
        noted |= !same;
    }
    return true;
}

/* Where the names give no order, preambles and guard bands do. */
static void put_in_order(const struct contest *contest, struct choice *choice) {
    size_t count = choice->trial.count < CHUNK_WORDS ? choice->trial.count : CHUNK_WORDS;
    struct wiring wiring =
        count ? wiring_find(choice->trial.words + choice->trial.count - count, count) : (struct wiring){0};
    struct lanes lanes;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        lanes.names[channel] = choice->how.lanes.names[wiring_place(wiring, channel)];
    struct choice ordered;
    struct error unused;
    if (wiring.order && sample(contest, &lanes, &ordered, &unused)) {
        free(choice->trial.words);
        *choice = ordered;
    }
}

static bool gather(struct contest *contest, const char *wanted, bool last_try, struct error *error) {
    contest->given = wanted != NULL;
    if (wanted)
        return sets_take_named(contest->survey, wanted, &contest->sets, error) ||
               advise(contest, true, error);
    sets_find(contest->survey, carries_tmds, &contest->sets);
    if (!contest->sets.count && last_try) {
        sets_find(contest->survey, has_lane_width, &contest->sets);
        contest->given = !contest->sets.unordered;
    }
    if (!contest->sets.too_many)
        return true;
    error_format(error, "there are too many signals to search for the TMDS lanes");
    return advise(contest, false, error);
}

enum choice_status choose(const struct survey *survey, const struct input_options *options, bool last_try,
                          struct choice *choice, struct stream_info *info, struct error *error) {
    struct contest contest = {.survey = survey, .clock = options->vcd_clock};
    if (!gather(&contest, options->vcd_lanes, last_try, error))
        return CHOICE_REFUSED;
    rank_sets(survey, &contest.sets, contest.candidates);
    size_t changes = 0;
    for (size_t i = 0; i < contest.sets.count; i++)
        changes = contest.candidates[i].changes > changes ? contest.candidates[i].changes : changes;
    if (changes < MOVING_CHANGES && !survey->wave->ended)
        return CHOICE_QUIET;
    if (!last_try && contest.candidates[0].lines < CONVINCING_LINES)
        return CHOICE_REFUSED;
    const struct candidate *best = pick(&contest, choice, info, error);
    if (!best)
        return CHOICE_REFUSED;
    bool made = last_try || (choice->proven && best->lines >= CONVINCING_LINES);
    if (made && !has_no_rival(&contest, best, choice->trial, info)) {
        error_format(error, "several sets of signals could be the TMDS lanes, and their streams differ");
        made = advise(&contest, false, error);
    }
    if (!made)
        free(choice->trial.words);
    else if (contest.sets.unordered)
        put_in_order(&contest, choice);
    return made ? CHOICE_MADE : CHOICE_REFUSED;
}
