#include "png_writer.h"

#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { LARGE_BYTES = 1 << 23, PROBED_ROWS = 16, BUSY_BITS = 3, NOISY_BITS = 6 };

static void take_bytes(png_structp png, png_bytep bytes, size_t size) {
    text_append(png_get_io_ptr(png), bytes, size);
}

static void flush_nothing(png_structp png) {
    (void)png;
}

/* libpng's own would print. */
static void give_up(png_structp png, png_const_charp message) {
    (void)message;
    png_longjmp(png, 1);
}

static void pass_over(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

static void set_palette(png_structp png, png_infop info, const struct png_source *source) {
    png_color colours[PNG_MAX_PALETTE_LENGTH];
    png_byte opacities[PNG_MAX_PALETTE_LENGTH];
    for (size_t i = 0; i < source->colours; i++) {
        uint32_t rgba = source->palette[i];
        colours[i] = (png_color){(png_byte)(rgba >> 24), (png_byte)(rgba >> 16), (png_byte)(rgba >> 8)};
        opacities[i] = (png_byte)rgba;
    }
    png_set_PLTE(png, info, colours, (int)source->colours);
    png_set_tRNS(png, info, opacities, (int)source->colours, NULL);
}

/* The bits in a byte's difference from the one above it, over a few rows. 0 for a picture too small to
 * matter. */
static double entropy_of(const struct png_source *source) {
    size_t size = (size_t)source->width * (source->palette ? 1 : 3) * source->bits / 8, counts[256] = {0};
    uint8_t *above =
        size * source->height > LARGE_BYTES && source->height > PROBED_ROWS ? malloc(size) : NULL;
    if (!above)
        return 0;
    for (uint32_t probe = 0; probe < PROBED_ROWS; probe++) {
        uint32_t y = probe * (source->height - 1) / PROBED_ROWS;
        memcpy(above, source->row(source->context, y), size);
        const uint8_t *row = source->row(source->context, y + 1);
        for (size_t i = 0; i < size; i++)
            counts[(uint8_t)(row[i] - above[i])]++;
    }
    free(above);
    double entropy = 0;
    for (size_t value = 0; value < 256; value++) {
        double share = (double)counts[value] / (double)(PROBED_ROWS * size);
        entropy -= counts[value] ? share * log2(share) : 0;
    }
    return entropy;
}

static void write_all(png_structp png, png_infop info, const struct png_source *source) {
    png_set_IHDR(png, info, source->width, source->height, source->bits,
                 source->palette ? PNG_COLOR_TYPE_PALETTE : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (source->palette)
        set_palette(png, info, source);
    /* Test patterns are all matches. In a busy picture the search for them takes seconds at 2160p, and in
     * noise even coding the bytes takes most of one, to save a quarter at best. */
    double entropy = entropy_of(source);
    bool stored = entropy > NOISY_BITS;
    png_set_filter(png, PNG_FILTER_TYPE_BASE, stored ? PNG_FILTER_NONE : PNG_FILTER_UP);
    png_set_compression_level(png, stored ? Z_NO_COMPRESSION : Z_BEST_SPEED);
    png_set_compression_strategy(png, entropy > BUSY_BITS ? Z_RLE : Z_DEFAULT_STRATEGY);
    png_write_info(png, info);
    for (uint32_t y = 0; y < source->height; y++)
        png_write_row(png, source->row(source->context, y));
    png_write_end(png, NULL);
}

static bool try_to_write(png_structp png, png_infop info, const struct png_source *source) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    write_all(png, info, source);
    return true;
}

void png_append(const struct png_source *source, struct text *out) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, pass_over);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    if (info)
        png_set_write_fn(png, out, take_bytes, flush_nothing);
    if (!info || !try_to_write(png, info, source))
        out->failed = true;
    png_destroy_write_struct(&png, &info);
}
