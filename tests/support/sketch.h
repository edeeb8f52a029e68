/* Period streams from a shorthand, for tests that need a character in an exact place and no pixels.
 *
 * A word is a letter and a count of characters, 1 if it has none:
 *   c  control          p  video preamble    g  video guard band    x  video
 *   q  island preamble  G  island guard band P  null packets        <82 02 0d cs>  a packet
 *   C, X, I, U  illegal characters in control, in video, in an island, and in no period
 *   u, k  characters that cannot be placed: with no control period, and with no key
 *   =N  control characters up to position N of the line
 * These take no time: H and h make HSYNC active and not, V and v VSYNC, S and s scrambling; mN is mark N;
 * oN sets N in the next word's tokens. N(...) repeats. */
#ifndef HDMICTS_TESTS_SKETCH_H
#define HDMICTS_TESTS_SKETCH_H

#include "base/text.h"
#include "hdmi/format.h"

/* Starts zeroed. `timing` is in characters, and progressive. */
struct sketch {
    struct text tokens;
    struct timing timing;
    uint64_t at, line_start;
    uint32_t extra_bits;
    bool hsync, vsync, scrambled, in_packets;
};

void sketch_write(struct sketch *sketch, const char *script);

struct sketched_field {
    const char *packets; /* for an island after the first HSYNC pulse; NULL for none */
    bool dark, dvi;
    uint32_t line;
    const char *script; /* unless NULL, it takes that line's place */
};

/* Each runs from an active VSYNC edge to just before the next. */
void sketch_fields(struct sketch *sketch, uint32_t count, struct sketched_field field);

/* A sketch of the mode's raster, as far as its first VSYNC edge. */
struct sketch sketch_begin(const struct video_mode *mode);
struct sketch sketch_begin_raster(const struct timing *timing);
void sketch_end(struct sketch *sketch); /* closes the last field */

#endif
