#include "rank.h"

#include "../wiring.h"

#include <stdlib.h>
#include <string.h>

enum { HAS_GUARDS = 1, HAS_ISLANDS = 2, HAS_SCRAMBLING = 4 };
enum { TAIL_WORDS = 4096 };

struct trace lanes_trace(const struct survey *survey, const struct lanes *lanes) {
    struct replay replay = {0};
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        replay_add(&replay, survey, lanes->names[channel]);
    struct trace trace = {0};
    struct changes changes;
    struct value value = {0, (UINT32_C(1) << BUS_BITS) - 1};
    while (replay_read(&replay, &changes))
        for (const struct change *change = changes.items; change < changes.items + changes.count; change++) {
            for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
                if (lanes->names[channel]->net != change->net)
                    continue;
                uint32_t part = lanes_are_bus(lanes) ? channel : 0, shift = LANE_BITS * channel;
                uint32_t others = ~((CODE_COUNT - 1U) << shift);
                value.bits = (value.bits & others) | word_code(change->value.bits, part) << shift;
                value.unknown = (value.unknown & others) | word_code(change->value.unknown, part) << shift;
            }
            if (!trace_add(&trace, (struct step){change->time, value.unknown ? (struct value){0, 1} : value}))
                return trace;
        }
    return trace;
}

/* Gives the index of the first data after control, or 0. Repeats make no difference. */
static size_t take_stock(struct candidate *candidate, const uint32_t *words, size_t count) {
    const struct code_info *codes = code_table();
    size_t first_data = 0;
    bool control_seen = false, in_line = false;
    for (size_t i = 0; i < count; i++) {
        const struct code_info *code = &codes[word_code(words[i], 0)];
        candidate->changes += i && words[i] != words[i - 1];
        if (code->code_class >= CODE_CONTROL) {
            candidate->finish |= code->code_class == CODE_SCRAMBLED_CONTROL && !in_line ? HAS_SCRAMBLING : 0;
            control_seen = true;
            in_line &= code->code_class != CODE_CONTROL && candidate->finish < HAS_SCRAMBLING;
        } else if (control_seen && code->code_class == CODE_DATA && !in_line) {
            bool guard = word_code(words[i], 1) == GUARD_CODE_55 && code->terc4 != NOT_TERC4;
            candidate->finish |= !guard                                    ? 0
                                 : word_code(words[i], 2) == GUARD_CODE_55 ? HAS_ISLANDS
                                                                           : HAS_GUARDS;
            in_line = code->terc4 == NOT_TERC4;
            candidate->lines += in_line;
            first_data = first_data ? first_data : i;
        }
    }
    candidate->content = candidate->lines > 1 ? CONTENT_VIDEO
                         : first_data         ? CONTENT_ISLANDS
                                              : CONTENT_CONTROL;
    return first_data;
}

static bool has_tail_of(struct trial trial, struct trial other) {
    size_t count = other.count / 2 < TAIL_WORDS ? other.count / 2 : TAIL_WORDS;
    return !count || (trial.count && memmem(trial.words, trial.count * sizeof *trial.words,
                                            other.words + other.count - count, count * sizeof *other.words));
}

static void invert(struct trial trial) {
    for (size_t i = 0; i < trial.count; i++)
        trial.words[i] ^= trial.words[i] & WORD_UNDEFINED ? 0 : (UINT32_C(1) << BUS_BITS) - 1;
}

bool same_stream(struct trial one, struct trial other) {
    if (has_tail_of(one, other) || has_tail_of(other, one))
        return true;
    invert(other);
    bool complement = has_tail_of(one, other) || has_tail_of(other, one);
    invert(other);
    return complement;
}

/* The codes that a channel goes through, each once. */
static struct trial changes_of(struct trial trial, uint32_t channel) {
    struct trial codes = {.words = malloc((trial.count + 1) * sizeof *codes.words)};
    for (size_t i = 0; codes.words && i < trial.count; i++)
        if (!i || word_code(trial.words[i] ^ trial.words[i - 1], channel))
            codes.words[codes.count++] = word_code(trial.words[i], channel);
    return codes;
}

/* Only channel 0 has the syncs. */
static bool is_distinct(struct trial trial) {
    enum { TELLING_CHANGES = 16 };
    struct trial first = changes_of(trial, 0), second = changes_of(trial, 1);
    bool copies = first.count >= TELLING_CHANGES && first.count + 4 >= second.count &&
                  second.count + 4 >= first.count &&
                  (has_tail_of(first, second) || has_tail_of(second, first));
    free(first.words);
    free(second.words);
    return !copies;
}

static void examine(const struct survey *survey, struct candidate *candidate) {
    struct choice choice = {0};
    struct trace trace = {0};
    struct error unused;
    if (!candidate->serial) { /* a word for each change, since the clock is not known yet */
        trace = lanes_trace(survey, &candidate->lanes);
        choice.trial.words = malloc((trace.count + 1) * sizeof *choice.trial.words);
        for (; choice.trial.words && choice.trial.count < trace.count; choice.trial.count++)
            choice.trial.words[choice.trial.count] = trace.steps[choice.trial.count].value.bits;
    } else if (choose_bit_clock(survey, &candidate->lanes, &choice, &unused)) {
        size_t count = choice.trial.count < CHUNK_WORDS ? choice.trial.count : CHUNK_WORDS;
        candidate->misfit = wiring_try((struct wiring){0}, choice.trial.words, count).misfit;
    }
    size_t first_data = take_stock(candidate, choice.trial.words, choice.trial.count);
    candidate->began = first_data < trace.count && first_data ? trace.steps[first_data].time : 0;
    candidate->distinct = is_distinct(choice.trial);
    free(choice.trial.words);
    free(trace.steps);
}

static int compare_candidates(const void *first, const void *second) {
    const struct candidate *one = first, *other = second;
    const uint64_t more_is_better[][2] = {
        {one->distinct, other->distinct}, {one->content, other->content}, {other->model, one->model},
        {other->depth, one->depth},       {other->serial, one->serial},   {other->misfit, one->misfit},
        {one->finish, other->finish},     {one->began, other->began},     {other->order, one->order}};
    for (size_t i = 0; i < sizeof more_is_better / sizeof *more_is_better; i++)
        if (more_is_better[i][0] != more_is_better[i][1])
            return more_is_better[i][0] > more_is_better[i][1] ? -1 : 1;
    return 0;
}

void rank_sets(const struct survey *survey, const struct sets *sets, struct candidate *candidates) {
    static const char *const models[] = {"model", "golden", "expect", ".exp_",
                                         ".ref_", ".ref.",  "_ref",   NULL};
    for (size_t i = 0; i < sets->count; i++) {
        const struct lanes *lanes = &sets->items[i];
        candidates[i] = (struct candidate){.lanes = *lanes,
                                           .model = names_mention(lanes->names[0]->path, models),
                                           .depth = lanes->names[0]->depth,
                                           .serial = lanes_are_serial(lanes),
                                           .order = i};
        examine(survey, &candidates[i]);
    }
    qsort(candidates, sets->count, sizeof *candidates, compare_candidates);
}

bool is_nested_in(const struct lanes *inner, const struct lanes *outer) {
    const char *path = outer->names[0]->path, *sibling = outer->names[1]->path;
    size_t scope = 0;
    for (size_t i = 0; path[i] && path[i] == sibling[i]; i++)
        scope = path[i] == '.' ? i + 1 : scope;
    return inner->names[0]->depth > outer->names[0]->depth &&
           strncmp(inner->names[0]->path, path, scope) == 0;
}
