/* A data island's characters to packets (HDMI 1.4 5.2.3). */
#ifndef HDMICTS_DECODE_ISLAND_H
#define HDMICTS_DECODE_ISLAND_H

#include "hdmi/codes.h"
#include "record.h"

enum { ISLAND_LENGTH_MAX = DEAD_LINK_CHARACTERS };

struct island {
    uint64_t start;
    uint32_t length;
    uint32_t video_before;
    uint16_t symbols[ISLAND_LENGTH_MAX]; /* guard bands included */
};

/* `ended` is false when the stream broke off inside the island. The record must have room for its packets. */
void island_unpack(const struct island *island, bool ended, struct record *record);

#endif
