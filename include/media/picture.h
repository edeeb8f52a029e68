/* One frame's pixels, taken from a stream's characters as it is decoded. */
#ifndef HDMICTS_MEDIA_PICTURE_H
#define HDMICTS_MEDIA_PICTURE_H

#include "base/text.h"
#include "decode/field.h"
#include "tmds/tmds.h"

enum matrix { MATRIX_BT601, MATRIX_BT709, MATRIX_BT2020 };

struct frame_format {
    uint32_t width, height;
    int32_t field; /* the first, if there are two */
    bool interlaced;
    bool encrypted, muted;
    uint8_t bits_per_pixel;
    uint8_t repeat; /* how often the link sends each pixel */
    bool has_avi;   /* without one, it is taken for RGB */
    enum encoding encoding;
    enum matrix matrix;
    bool full_range;    /* of YCbCr */
    bool phase_guessed; /* neither the lines nor a GCP tell how deep colour is packed */
};

struct grabber;

/* Taps `tmds`, which must not have been fed yet, for the first whole frame, or for the one that holds field
 * `wanted` unless that is NOWHERE. NULL when out of memory. */
struct grabber *grabber_new(struct tmds *tmds, int32_t wanted);
void grabber_field(struct grabber *grabber, const struct field *field); /* each field of that stream */

/* After the last field, and before `tmds` is freed. False, with the reason, if there was no such frame. */
bool grabber_finish(struct grabber *grabber, struct frame_format *format, struct error *error);

/* Row `y` as sent: R, G, B or Cr, Y, Cb for each pixel, in the high bits. Shared chroma is repeated. */
void grabber_row(struct grabber *grabber, uint32_t y, uint16_t *components);

/* Appends the frame as an RGB PNG: exactly if `most_width` is 0, and otherwise in 8 bits and reduced to fit.
 */
void grabber_png(struct grabber *grabber, uint32_t most_width, struct text *png);
void grabber_free(struct grabber *grabber); /* may be NULL */

#endif
