/* Reads the faults of the FIFO's wires from what becomes of PATTERN frames. No I/O. */
#ifndef HDMICTS_DEVICE_ANALYZER_PATTERN_H
#define HDMICTS_DEVICE_ANALYZER_PATTERN_H

#include "base/text.h"
#include "device/wire.h"

enum { DATA_WIRES = 8, PATTERN_FRAME_SIZE = WIRE_HEADER_SIZE + WIRE_PATTERN_SIZE + WIRE_CRC_SIZE };

/* Whatever came before the test is shorter than this: one frame of any type. */
enum { PATTERN_LEAD_IN = WIRE_FRAME_MAX };

struct pattern {
    /* May be NULL. Told of each whole frame what the analyzer has received. */
    void (*on_tally)(void *context, uint32_t count, uint8_t parity);
    void *context;

    /* The rest starts as 0. */
    uint64_t bytes, frames, bad_frames;
    uint64_t wrong_bits[DATA_WIRES];
    bool aligned, slipped;
    bool miswired; /* as `wiring` says */
    struct error wiring;
    size_t held;
    uint8_t expected[PATTERN_FRAME_SIZE], buffer[2 * PATTERN_FRAME_SIZE];
};

void pattern_feed(struct pattern *pattern, const uint8_t *bytes, size_t size);

bool pattern_settled(const struct pattern *pattern); /* a fault is plain, and more bytes would add nothing */

/* False with what is wrong and what to suspect. It needs a frame, or to be settled. */
bool pattern_sound(const struct pattern *pattern, struct error *error);

void wires_name(uint32_t mask, struct text *out); /* "D3", "D1, D2 and D5" */

#endif
