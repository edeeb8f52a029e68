#include "pace.h"

#include "hdmi/codes.h"

#include <string.h>

enum {
    MOST_COPIES = 24,
    LINE_STUTTERS = 3,
    SCRAMBLED_STUTTERS = 16,
    LEAST_STRETCH = 2, /* characters added to a preamble */
};

struct run {
    uint32_t word;
    size_t length;
    const struct code_info *codes[CHANNEL_COUNT];
    enum code_class code_class; /* CODE_ILLEGAL unless the channels agree */
};

/* How often each sign could have shown, and how often it did. */
struct sign {
    size_t chances, seen;
};

struct tally {
    size_t proofs, long_starts;
    struct sign starts, lines, scrambled;
    bool balanced; /* in unscrambled data that has kept the DC balance rule, but for repeats */
    int32_t disparity[CHANNEL_COUNT];
    size_t stutters;
    size_t scrambled_runs; /* in a row */
};

static struct run run_at(const struct code_info *codes, const uint32_t *words, size_t count) {
    struct run run = {.word = words[0]};
    while (run.length < count && words[run.length] == run.word)
        run.length++;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        run.codes[channel] = &codes[word_code(run.word, channel)];
    if (run.codes[0]->code_class == run.codes[1]->code_class &&
        run.codes[0]->code_class == run.codes[2]->code_class)
        run.code_class = run.codes[0]->code_class;
    return run;
}

static bool send(struct tally *tally, const struct run *run) {
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        if (!code_sent_at(run->codes[channel], tally->disparity[channel]))
            return false;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        tally->disparity[channel] += run->codes[channel]->balance;
    return true;
}

/* A stutter is a repeat that no encoder would send, in a line whose balance is right without it. */
static void follow_balance(struct tally *tally, const struct run *run) {
    tally->balanced = tally->balanced && run->length <= MOST_COPIES && send(tally, run);
    if (!tally->balanced)
        return;
    if (tally->stutters == LINE_STUTTERS) {
        tally->lines.seen++;
        tally->balanced = false;
    }
    size_t sent = 1;
    while (sent < run->length && send(tally, run))
        sent++;
    tally->stutters += sent < run->length;
}

/* Repeats stretch a preamble and its guard band alike. */
static void begin_data(struct tally *tally, const struct run *control, const struct run *run) {
    memset(tally->disparity, 0, sizeof tally->disparity);
    tally->balanced = true;
    tally->stutters = 0;
    tally->lines.chances += control->codes[2]->value == 0;
    if (control->codes[1]->value != CTL_VIDEO_PREAMBLE || word_code(run->word, 1) != GUARD_CODE_55)
        return;
    size_t ratio = PREAMBLE_LENGTH / GUARD_LENGTH, in_step = ratio * run->length;
    tally->starts.chances++;
    tally->starts.seen += run->length > GUARD_LENGTH && control->length >= PREAMBLE_LENGTH + LEAST_STRETCH &&
                          control->length < in_step + ratio && in_step < control->length + ratio;
    tally->long_starts += control->length > PREAMBLE_LENGTH || run->length > GUARD_LENGTH;
    tally->proofs += control->length == PREAMBLE_LENGTH && run->length == GUARD_LENGTH;
}

/* Video of balanced codes could be stripes of any width, and so shows no pace. */
static bool is_never_held(const struct run *run) {
    bool terc4 = true, unbalanced = false;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        terc4 &= run->codes[channel]->terc4 != NOT_TERC4;
        unbalanced |= run->codes[channel]->balance != 0;
    }
    return terc4 || unbalanced;
}

static void take_run(struct tally *tally, const struct run *before, const struct run *run) {
    tally->scrambled_runs = run->code_class == CODE_SCRAMBLED_CONTROL ? tally->scrambled_runs + 1 : 0;
    if (tally->scrambled_runs > PREAMBLE_LENGTH) { /* fewer may be a faulty encoder's video */
        tally->scrambled.chances++;
        tally->scrambled.seen += run->length > 1 && run->length <= MOST_COPIES;
        tally->proofs += run->length == 1;
    }
    if (run->code_class != CODE_DATA) {
        tally->balanced = false;
        return;
    }
    if (before->code_class == CODE_CONTROL)
        begin_data(tally, before, run);
    else
        tally->proofs += run->length == 1 && is_never_held(run);
    follow_balance(tally, run);
}

static bool shows(struct sign sign, size_t least, size_t share) {
    return sign.seen >= least && sign.seen * share >= sign.chances;
}

struct pace pace_of(const uint32_t *words, size_t count) {
    const struct code_info *codes = code_table();
    struct tally tally = {0};
    struct run before = {0};
    for (size_t at = 0; at < count; at += before.length) {
        struct run run = run_at(codes, words + at, count - at);
        take_run(&tally, &before, &run);
        before = run;
    }
    /* Where preambles and guard bands are right, it is the source that sends each pixel's code twice. */
    bool stutters = shows(tally.lines, 1, 4) && (tally.long_starts || !tally.starts.chances);
    return (struct pace){tally.proofs, stutters || shows(tally.starts, 1, 8) ||
                                           shows(tally.scrambled, SCRAMBLED_STUTTERS, 32)};
}
