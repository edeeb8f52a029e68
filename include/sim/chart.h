/* A known picture: eight colour bars over gradients in which every bit of every component moves. */
#ifndef HDMICTS_SIM_CHART_H
#define HDMICTS_SIM_CHART_H

#include "hdmi/format.h"

struct chart {
    enum encoding encoding;
    uint32_t width, height; /* of the picture, before any pixel is repeated */
    uint32_t repeat;
    uint16_t bars[8][3];
};

/* For the active area of `timing`. YCbCr is in limited range, by BT.2020 or else the matrix that goes with
 * that height. */
struct chart chart_make(const struct timing *timing, enum encoding encoding, uint32_t repeat, bool bt2020);

/* R, G, B or Cr, Y, Cb, in 16 bits, of which the link takes the highest. Where pixels share their chroma, it
 * is that of the top left one. */
void chart_pixel(const struct chart *chart, uint32_t x, uint32_t y, uint16_t components[3]);

/* Row `y` as `count` words of three bytes, when its first pixel is pixel `phase` of a packing group. */
void chart_row(const struct chart *chart, uint32_t y, uint32_t bits_per_pixel, uint32_t phase,
               uint32_t *words, uint32_t count);

#endif
