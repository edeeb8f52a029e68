/* A simulation's first characters, from before the design has come out of reset, are not part of its signal:
 * X or Z, the zeros that a two-state simulator has in their place, and a reset value that X follows. */
#ifndef HDMICTS_INPUT_STARTUP_H
#define HDMICTS_INPUT_STARTUP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The chunk being filled. `running` starts as false and lasts from one chunk to the next. */
struct sampled_words {
    uint32_t *words;
    size_t count;
    bool running; /* the signal has changed from one defined word to another */
};

static inline void sampled_add(struct sampled_words *sampled, uint32_t word) {
    if (!sampled->running) {
        if (!sampled->count && !word)
            return;
        sampled->running = sampled->count && word != sampled->words[0];
    }
    sampled->words[sampled->count++] = word;
}

/* At an undefined character. True if that is still start-up, which is then dropped. */
static inline bool sampled_restart(struct sampled_words *sampled) {
    if (!sampled->running)
        sampled->count = 0;
    return !sampled->running;
}

static inline void sampled_next_chunk(struct sampled_words *sampled, uint32_t *words) {
    sampled->running |= sampled->count > 0;
    sampled->words = words;
    sampled->count = 0;
}

#define UNDEFINED_ADVICE                                                                                     \
    "X or Z is no character, and none is made up for it; have the design drive defined values there (cores " \
    "often leave Null packets' bytes X), or use a two-state simulator such as Verilator"

#endif
