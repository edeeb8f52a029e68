#include "png_writer.h"

#include <png.h>
#include <zlib.h>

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

static void write_all(png_structp png, png_infop info, const struct png_source *source) {
    png_set_IHDR(png, info, source->width, source->height, source->bits,
                 source->palette ? PNG_COLOR_TYPE_PALETTE : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (source->palette)
        set_palette(png, info, source);
    /* Test patterns repeat from row to row, and searching the rest for matches takes seconds at 2160p. */
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_set_compression_strategy(png, Z_RLE);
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
