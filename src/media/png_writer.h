/* PNG files, with libpng. */
#ifndef HDMICTS_MEDIA_PNG_WRITER_H
#define HDMICTS_MEDIA_PNG_WRITER_H

#include "base/text.h"

#include <stdint.h>

struct png_source {
    uint32_t width, height;
    uint8_t bits;                                     /* 8 or 16 */
    const uint32_t *palette;                          /* 0xRRGGBBAA, or NULL for RGB */
    size_t colours;                                   /* at most 256 */
    const uint8_t *(*row)(void *context, uint32_t y); /* 16 bits come high byte first */
    void *context;
};

/* Appends the file. Only a lack of memory can stop it, which sets `out->failed`. */
void png_append(const struct png_source *source, struct text *out);

#endif
