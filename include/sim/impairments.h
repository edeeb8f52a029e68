/* What a bench does to any source, faulty or not. None of it may decide a verdict. */
#ifndef HDMICTS_SIM_IMPAIRMENTS_H
#define HDMICTS_SIM_IMPAIRMENTS_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* Each lasts for a range of fields, counted from 0 at the first VSYNC of an output. */
enum spell {
    SPELL_DARK,
    SPELL_MUTE,
    SPELL_HDCP,
    SPELL_CUT,
    SPELL_UNLOCK,
    SPELL_HOLE,
    SPELL_SLOW_START,
    SPELL_COUNT
};

/* All zero is a clean bench. */
struct impairments {
    struct {
        int32_t first, end;
    } spells[SPELL_COUNT];
    uint64_t burst_gap;  /* mean characters between error bursts; 0 for none */
    uint32_t burst_bits; /* 0: each burst draws its own length */
    uint64_t seed;
};

enum { BURST_BITS_MAX = 10 };

/* Takes one setting, such as "mute=0-5". */
bool impairments_set(struct impairments *impairments, const char *setting, struct error *error);

static inline bool spell_holds(const struct impairments *impairments, enum spell spell, int32_t field) {
    field = field < 0 ? 0 : field;
    return field >= impairments->spells[spell].first && field < impairments->spells[spell].end;
}

/* Starts zeroed but for the seed. How the words are split between calls makes no difference. */
struct cable {
    uint64_t random;
    uint64_t until_burst;
    uint32_t spill; /* the part of a burst that falls in the next word */
};

void cable_pass(struct cable *cable, const struct impairments *impairments, uint32_t *words, size_t count);
uint64_t cable_draw(struct cable *cable);

#endif
