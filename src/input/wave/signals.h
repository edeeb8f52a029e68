/* The signals that a waveform declares, as far as they could be TMDS lanes, a clock or an enable. */
#ifndef HDMICTS_INPUT_WAVE_SIGNALS_H
#define HDMICTS_INPUT_WAVE_SIGNALS_H

#include "base/text.h"
#include "input/input.h"

enum { LANE_BITS = 10, BUS_BITS = 30, PADDED_BUS_BITS = 32 };
enum { MOST_PINS = 4 }; /* serial lanes in one vector, with or without their clock */
enum { LONGEST_PATH = 1024, MOST_NAMES = 100000, MOST_NAME_BYTES = 12 << 20 };

/* A bit that is X or Z is set in `unknown`, and clear in `bits`. */
struct value {
    uint32_t bits, unknown;
};

#define VALUE_DAMAGED                                                                     \
    ((struct value){UINT32_MAX, UINT32_MAX}) /* the file has no value of that width there \
                                              */

/* What one identifier stands for; or a vector that the file lists bit by bit, or a pin of a vector. */
struct net {
    uint64_t id; /* 0 for those two */
    uint32_t width;
    uint32_t bit;       /* its place in `vector` */
    struct net *vector; /* which it is a bit of, or NULL */
    struct net *pins;   /* one for each bit, or NULL */
    struct value value; /* of a vector, so far */
    bool watched;       /* its changes are wanted */
    uint8_t tap;        /* its place in the sampler */
};

/* A net has a name in each scope that it reaches. */
struct name {
    const char *path; /* "tb.dut.tmds[0]" */
    uint32_t depth;
    struct net *net;
};

/* Starts as {0}. */
struct signals {
    struct name *names;
    size_t name_count;
    struct net *nets;
    size_t net_count;
    bool incomplete; /* it is over the limits, beyond which only the signals that options name are kept */

    struct net **slots; /* a hash table by identifier */
    size_t slot_mask;
    struct text paths, declarations;
};

/* `path` has dots between its scopes, and may end in a range. Signals of no use are passed over. */
void signals_declare(struct signals *signals, const struct input_options *options, uint64_t id,
                     uint32_t width, uint32_t depth, const char *path);
bool signals_link(struct signals *signals); /* after the last of them; false when out of memory */
void signals_free(struct signals *signals);

/* "[9:0]" or "[9..0]" at the end of a path. */
struct range {
    size_t at; /* the length of the path without it */
    bool found;
    uint32_t left, right;
};

struct range path_range(const char *path);
size_t path_size_as_name(const char *path); /* without its range, unless that tells slices of a bus apart */

/* The slot holds NULL if no net has that identifier. */
static inline struct net **signals_slot(const struct signals *signals, uint64_t id) {
    size_t slot = (size_t)(id * 0x9E3779B97F4A7C15U >> 40) & signals->slot_mask;
    while (signals->slots[slot] && signals->slots[slot]->id != id)
        slot = (slot + 1) & signals->slot_mask;
    return &signals->slots[slot];
}

bool net_is_needed(const struct net *net); /* for itself, its vector or its pins */

#endif
