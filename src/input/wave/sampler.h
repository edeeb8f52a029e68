/* Turns the changes of a few signals into words. */
#ifndef HDMICTS_INPUT_WAVE_SAMPLER_H
#define HDMICTS_INPUT_WAVE_SAMPLER_H

#include "hdmi/codes.h"
#include "survey.h"

/* Three names of 10 bits or of 1, or a bus's name three times. */
struct lanes {
    const struct name *names[CHANNEL_COUNT];
};

static inline bool lanes_are_bus(const struct lanes *lanes) {
    return lanes->names[0]->net->width >= BUS_BITS;
}

static inline bool lanes_are_serial(const struct lanes *lanes) {
    return lanes->names[0]->net->width == 1;
}

/* With a clock, lanes are taken as a flip-flop would take them, just before each rising edge. Without one
 * they are taken in the middle of each beat, and every change sets the beat anew, as in a receiver. */
struct method {
    struct lanes lanes;
    const struct name *clock, *enable; /* or NULL */
    bool enable_low;
    bool may_glitch; /* between enabled edges */

    double beat;                  /* ticks to a character, or to a bit of a serial lane */
    double start[CHANNEL_COUNT];  /* the time at which each lane's first character begins */
    uint64_t steady_from;         /* after this, changes are on the beat */
    uint32_t skip[CHANNEL_COUNT]; /* characters, which put serial lanes in step */
};

enum { LANE_QUEUE = 64 };

struct beat {
    double wait; /* ticks until it is next taken */
    uint32_t bits, held_bits;
    struct value code, queue[LANE_QUEUE];
    int64_t queued; /* counting from the first that is not skipped */
};

/* The signals are one word: the lanes as in a .tmds file, and the clock and the enable above them.
 * Multiplying a net's value by `spread` puts it in each place that it has there. */
struct tap {
    const struct name *name;
    uint32_t mask, spread;
};

struct sampler {
    struct method how;
    const struct wave *wave;
    struct word_reader *reader; /* which keeps the places of undefined characters; NULL in a trial */
    struct tap taps[MOST_REPLAYED];

    struct value now, before; /* `before` is from the end of the previous time step */
    uint64_t time;
    uint32_t undefined; /* the word for the stretch that it is in, or 0 */

    uint64_t edge_time, period, first_change, last_change, lost;
    bool changed, paused;
    struct beat beats[CHANNEL_COUNT];
    int64_t unqueued;

    uint32_t *words;
    size_t count, capacity;
    uint64_t word_time; /* of the latest that a clock gave */
};

/* Sets `tap` in its nets, so one runs at a time. `replay` gets what the survey holds of them. */
void sampler_start(struct sampler *self, const struct method *how, const struct survey *survey,
                   struct replay *replay);

/* Takes changes from `*at` on, until there are at least `enough` words. */
bool sampler_take(struct sampler *self, const struct changes *changes, size_t *at, size_t enough,
                  struct error *error);
bool sampler_finish(struct sampler *self, uint64_t time, struct error *error);

/* What the survey gives when it is read that way, as far as it can be. The caller frees `words`. */
struct trial {
    uint32_t *words;
    size_t count;
    double period; /* ticks to a character */
};

struct trial sampler_try(const struct method *how, const struct survey *survey);

#endif
