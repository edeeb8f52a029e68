#include "sim/chart.h"

#include "hdmi/codes.h"

#include <math.h>
#include <string.h>

enum { BARS = 8, BLACK = 16 << 8, LUMA_RANGE = 219 << 8, CHROMA_ZERO = 128 << 8, CHROMA_RANGE = 224 << 8 };
enum { STANDARD_DEFINITION_LINES = 576 };

struct chart chart_make(const struct timing *timing, enum encoding encoding, uint32_t repeat, bool bt2020) {
    struct chart chart = {.encoding = encoding, .height = timing->v_active, .repeat = repeat ? repeat : 1};
    chart.width =
        (timing->h_active + chart.repeat - 1) / chart.repeat * (encoding == ENCODING_YCBCR_420 ? 2 : 1);
    bool high = timing->v_active > STANDARD_DEFINITION_LINES;
    double kr = bt2020 ? 0.2627 : high ? 0.2126 : 0.299, kb = bt2020 ? 0.0593 : high ? 0.0722 : 0.114;
    for (uint32_t bar = 0; bar < BARS; bar++) { /* white, yellow, cyan, green, magenta, red, blue, black */
        double red = !(bar & 2), green = !(bar & 4), blue = !(bar & 1);
        double luma = kr * red + (1 - kr - kb) * green + kb * blue;
        const double rgb[] = {BLACK + LUMA_RANGE * red, BLACK + LUMA_RANGE * green,
                              BLACK + LUMA_RANGE * blue};
        const double ycbcr[] = {CHROMA_ZERO + CHROMA_RANGE * (red - luma) / (2 - 2 * kr),
                                BLACK + LUMA_RANGE * luma,
                                CHROMA_ZERO + CHROMA_RANGE * (blue - luma) / (2 - 2 * kb)};
        for (size_t i = 0; i < CHANNEL_COUNT; i++)
            chart.bars[bar][i] = (uint16_t)lround(encoding == ENCODING_RGB ? rgb[i] : ycbcr[i]);
    }
    return chart;
}

void chart_pixel(const struct chart *chart, uint32_t x, uint32_t y, uint16_t components[3]) {
    if (y < chart->height / 2) {
        memcpy(components, chart->bars[x * BARS / chart->width], sizeof chart->bars[0]);
        return;
    }
    uint32_t across = x * (LUMA_RANGE - 1) / chart->width, down = y * (LUMA_RANGE - 1) / chart->height;
    components[0] = (uint16_t)(BLACK + down - across / 2);
    components[1] = (uint16_t)(BLACK + across + (y & 1));
    components[2] = (uint16_t)(BLACK + (down + across) / 2);
}

/* What channels 0, 1 and 2 carry of one pixel on the link, in 16 bits (HDMI 1.4 6.5.1, HDMI 2.0 7.1). */
static void link_pixel(const struct chart *chart, uint32_t index, uint32_t y,
                       uint32_t channels[CHANNEL_COUNT]) {
    uint32_t x = index / chart->repeat;
    uint16_t own[3], other[3];
    if (chart->encoding == ENCODING_YCBCR_420) {
        chart_pixel(chart, 2 * x, y & ~1U, other);
        channels[0] = other[y % 2 ? 0 : 2];
        for (uint32_t i = 0; i < 2; i++) {
            chart_pixel(chart, 2 * x + i, y, own);
            channels[1 + i] = own[1];
        }
        return;
    }
    chart_pixel(chart, x, y, own);
    for (size_t c = 0; c < CHANNEL_COUNT; c++)
        channels[c] = own[2 - c];
    if (chart->encoding == ENCODING_YCBCR_422) {
        chart_pixel(chart, x & ~1U, y, other);
        channels[2] = other[x % 2 ? 0 : 2];
        channels[0] = (channels[2] & 0xF0) << 8 | (channels[1] & 0xF0) << 4;
    }
}

/* HDMI 1.4 6.5.2: each channel is a string of bits, lowest first, cut into bytes. */
void chart_row(const struct chart *chart, uint32_t y, uint32_t bits_per_pixel, uint32_t phase,
               uint32_t *words, uint32_t count) {
    uint32_t depth = bits_per_pixel / 3, waiting[CHANNEL_COUNT] = {0}, held = phase * depth % 8;
    uint32_t pixels = chart->width * chart->repeat / (chart->encoding == ENCODING_YCBCR_420 ? 2 : 1);
    for (uint32_t i = 0, index = 0; i < count; i++, held -= 8) {
        if (held < 8) {
            uint32_t channels[CHANNEL_COUNT] = {0};
            if (index < pixels)
                link_pixel(chart, index++, y, channels);
            for (size_t c = 0; c < CHANNEL_COUNT; c++)
                waiting[c] |= channels[c] >> (16 - depth) << held;
            held += depth;
        }
        words[i] = word_of(waiting[0] & 0xFF, waiting[1] & 0xFF, waiting[2] & 0xFF);
        for (size_t c = 0; c < CHANNEL_COUNT; c++)
            waiting[c] >>= 8;
    }
}
