/* The start of a waveform, held in memory signal by signal, so that ways of reading it can be tried. */
#ifndef HDMICTS_INPUT_WAVE_SURVEY_H
#define HDMICTS_INPUT_WAVE_SURVEY_H

#include "wave.h"

struct step {
    uint64_t time;
    struct value value;
};

/* A net's values. Each differs from the one before, and is the last of its time. */
struct trace {
    struct step *steps;
    size_t count, capacity;
};

struct survey {
    struct wave *wave;
    struct trace *traces; /* one for each net */
    size_t size;          /* steps in all */
};

bool survey_start(struct survey *survey, struct wave *wave);                 /* false when out of memory */
bool survey_extend(struct survey *survey, size_t size, struct error *error); /* or to the end of the file */
void survey_forget(struct survey *survey);                                   /* all but the latest values */
void survey_drop(struct survey *survey, struct net *net);                    /* and watches it no more */
void survey_free(struct survey *survey);

static inline const struct trace *survey_trace(const struct survey *survey, const struct name *name) {
    return &survey->traces[name->net - survey->wave->signals.nets];
}

bool trace_add(struct trace *trace, struct step step);              /* false when out of memory */
size_t trace_count_until(const struct trace *trace, uint64_t time); /* steps at or before it */

/* Some nets' changes again, in the order of time. Starts as {0}. */
enum { MOST_REPLAYED = 5 };
struct replay {
    size_t count;
    struct {
        const struct net *net;
        const struct step *at, *end;
    } tracks[MOST_REPLAYED];
};

void replay_add(struct replay *replay, const struct survey *survey, const struct name *name);
bool replay_read(struct replay *replay, struct changes *changes); /* false when none are left */

/* Sorts `times`, of which there is at least one, and gives the one that a `share`th of them are below. */
uint64_t times_quantile(uint64_t *times, size_t count, size_t share);

#endif
