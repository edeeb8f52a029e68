/* A frame's components to RGB, and to a PNG. */
#include "grabber.h"
#include "png_writer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SAMPLES = 2 * ROW_MOST_PIXELS * CHANNEL_COUNT, FRACTION_BITS = 24, CHROMA_ZERO = 0x8000 };

/* To full-range RGB of the link's depth, in fixed point. */
struct conversion {
    int64_t black, luma, red_cr, green_cr, green_cb, blue_cb;
    int64_t white;
    uint32_t spare_bits;
};

struct painter {
    struct grabber *grabber;
    struct conversion conversion;
    uint32_t width, reduction;
    bool deep;
    uint16_t samples[MOST_SAMPLES];
    uint32_t sums[MOST_SAMPLES];
    uint8_t bytes[2 * MOST_SAMPLES];
};

static struct conversion conversion_of(const struct frame_format *format) {
    static const double weights[][2] = {[MATRIX_BT601] = {0.299, 0.114},
                                        [MATRIX_BT709] = {0.2126, 0.0722},
                                        [MATRIX_BT2020] = {0.2627, 0.0593}};
    uint32_t depth = format->bits_per_pixel / 3U, sent = format->encoding == ENCODING_YCBCR_422 ? 12 : depth;
    double kr = weights[format->matrix][0], kb = weights[format->matrix][1], kg = 1 - kr - kb;
    double white = ldexp(1, (int)depth) - 1, full = 0x10000 - ldexp(1, 16 - (int)sent);
    double luma = ldexp(white, FRACTION_BITS) / (format->full_range ? full : 219 << 8);
    double chroma = ldexp(white, FRACTION_BITS) / (format->full_range ? full : 224 << 8);
    return (struct conversion){.black = format->full_range ? 0 : 16 << 8,
                               .luma = llround(luma),
                               .red_cr = llround(chroma * 2 * (1 - kr)),
                               .green_cr = llround(chroma * 2 * (1 - kr) * kr / kg),
                               .green_cb = llround(chroma * 2 * (1 - kb) * kb / kg),
                               .blue_cb = llround(chroma * 2 * (1 - kb)),
                               .white = (int64_t)white,
                               .spare_bits = 16 - depth};
}

static uint16_t level_of(const struct conversion *conversion, int64_t value) {
    value = (value < 0 ? 0 : value) >> FRACTION_BITS;
    return (uint16_t)((value < conversion->white ? value : conversion->white) << conversion->spare_bits);
}

static void read_rgb(struct painter *painter, uint32_t y) {
    const struct frame_format *format = &painter->grabber->format;
    const struct conversion by = painter->conversion;
    uint16_t *pixel = painter->samples;
    grabber_row(painter->grabber, y, pixel);
    for (uint32_t x = 0; format->encoding != ENCODING_RGB && x < format->width; x++, pixel += CHANNEL_COUNT) {
        int64_t luma = (pixel[1] - by.black) * by.luma + (1 << (FRACTION_BITS - 1));
        int64_t cr = pixel[0] - CHROMA_ZERO, cb = pixel[2] - CHROMA_ZERO;
        pixel[0] = level_of(&by, luma + cr * by.red_cr);
        pixel[1] = level_of(&by, luma - cr * by.green_cr - cb * by.green_cb);
        pixel[2] = level_of(&by, luma + cb * by.blue_cb);
    }
}

/* Each pixel is the mean of a square. */
static void read_reduced(struct painter *painter, uint32_t y) {
    uint32_t side = painter->reduction, height = painter->grabber->format.height, rows = 0;
    size_t count = (size_t)painter->width * CHANNEL_COUNT;
    memset(painter->sums, 0, count * sizeof *painter->sums);
    do {
        read_rgb(painter, y * side + rows);
        const uint16_t *sample = painter->samples;
        for (size_t i = 0; i < count; i += CHANNEL_COUNT)
            for (uint32_t k = 0; k < side; k++)
                for (size_t c = 0; c < CHANNEL_COUNT; c++)
                    painter->sums[i + c] += *sample++;
    } while (++rows < side && y * side + rows < height);
    for (size_t i = 0; i < count; i++)
        painter->samples[i] = (uint16_t)(painter->sums[i] / (side * rows));
}

static const uint8_t *paint_row(void *context, uint32_t y) {
    struct painter *painter = context;
    size_t count = (size_t)painter->width * CHANNEL_COUNT;
    (painter->reduction > 1 ? read_reduced : read_rgb)(painter, y);
    size_t deep = painter->deep ? count : 0;
    for (size_t i = 0; i < deep; i++) {
        painter->bytes[2 * i] = (uint8_t)(painter->samples[i] >> 8);
        painter->bytes[2 * i + 1] = (uint8_t)painter->samples[i];
    }
    for (size_t i = deep; i < count; i++)
        painter->bytes[i] = (uint8_t)(painter->samples[i] >> 8);
    return painter->bytes;
}

void grabber_png(struct grabber *grabber, uint32_t most_width, struct text *png) {
    const struct frame_format *format = &grabber->format;
    struct painter *painter = malloc(sizeof *painter);
    if (!painter) {
        png->failed = true;
        return;
    }
    painter->grabber = grabber;
    painter->conversion = conversion_of(format);
    painter->reduction = most_width ? (format->width + most_width - 1) / most_width : 1;
    painter->width = format->width / painter->reduction;
    painter->deep = !most_width && format->bits_per_pixel > 24;
    png_append(&(struct png_source){.width = painter->width,
                                    .height = (format->height + painter->reduction - 1) / painter->reduction,
                                    .bits = painter->deep ? 16 : 8,
                                    .row = paint_row,
                                    .context = painter},
               png);
    free(painter);
}
