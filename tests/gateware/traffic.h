/* Characters to play into the core. */
#ifndef HDMICTS_TESTS_GATEWARE_TRAFFIC_H
#define HDMICTS_TESTS_GATEWARE_TRAFFIC_H

#include "sim/transmitter.h"

/* Starts as {0}. */
struct traffic {
    uint32_t *words;
    size_t count, capacity;
};

/* Room for `count` more characters, which start as a dead link's zeros. */
uint32_t *traffic_extend(struct traffic *traffic, size_t count);
void traffic_free(struct traffic *traffic);

/* Long enough, at any rate, for the core to notice that words are coming. */
enum { WAKE_CHARACTERS = 4096 };

/* A small raster with packets on every line. A NULL `order` leaves it unscrambled. */
enum { SMALL_LINE = 500, SMALL_FIELD = 40 * SMALL_LINE };
struct transmitter_config traffic_small_raster(const struct control_order *order);
void traffic_add_raster(struct traffic *traffic, const struct transmitter_config *config, size_t count);

/* Pieces of every kind of period in any order, scrambled or not, some with wrong codes: what no source would
 * send, to reach every corner of the state machine. It begins cleanly, and does not break lock. */
void traffic_add_jumble(struct traffic *traffic, const struct control_order *order, uint64_t seed,
                        size_t count);

/* Video periods or islands of each length near the one at which the link is called dead. A video period ends
 * in one control character, and an island in a video guard band. */
void traffic_add_long_periods(struct traffic *traffic, const struct control_order *order, bool island,
                              bool scrambled);

/* Flips one bit in about every `interval` characters, from character `first` on. */
void traffic_flip_bits(struct traffic *traffic, size_t first, uint32_t interval, uint64_t seed);

/* Where the core's stream begins if it is hunting at `from`: four characters before the end of the next run
 * of plain control. */
size_t traffic_lock_point(const struct traffic *traffic, size_t from);

#endif
