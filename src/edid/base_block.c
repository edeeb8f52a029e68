/* Block 0, in the EDID 1.3 structure that HDMI asks for. */
#include "base/bits.h"
#include "blocks.h"

#include <math.h>
#include <string.h>

enum { FIRST_DESCRIPTOR = 54, DESCRIPTOR_SIZE = 18 };
enum descriptor_tag { TAG_DUMMY = 0x10, TAG_NAME = 0xFC, TAG_RANGE_LIMITS = 0xFD };

const uint8_t edid_header[EDID_HEADER_SIZE] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};

static void write_identity(const struct edid_template *sink, uint8_t *block) {
    uint32_t letters = 0;
    for (size_t i = 0; i < 3; i++)
        letters = letters << 5 | (uint32_t)(sink->manufacturer[i] - 'A' + 1);
    memcpy(block, edid_header, EDID_HEADER_SIZE);
    block[8] = (uint8_t)(letters >> 8);
    block[9] = (uint8_t)letters;
    store_le(block + 10, sink->product_code, 2);
    block[17] = (uint8_t)(sink->year - 1990);
    block[18] = 1;
    block[19] = 3;
}

static void write_display(const struct edid_template *sink, uint8_t *block) {
    enum { DIGITAL = 0x80, GAMMA_2_2 = 120, RGB_COLOUR = 0x08, SRGB = 0x04, FIRST_TIMING_PREFERRED = 0x02 };
    static const double srgb_red_green_blue_white[] = {0.64, 0.33, 0.30, 0.60, 0.15, 0.06, 0.3127, 0.3290};
    block[20] = DIGITAL;
    block[21] = (uint8_t)((sink->size_mm[0] + 5) / 10);
    block[22] = (uint8_t)((sink->size_mm[1] + 5) / 10);
    block[23] = GAMMA_2_2;
    block[24] = RGB_COLOUR | SRGB | FIRST_TIMING_PREFERRED;
    for (size_t i = 0; i < COUNT_OF(srgb_red_green_blue_white); i++) {
        uint32_t coordinate = (uint32_t)lround(srgb_red_green_blue_white[i] * 1024);
        block[25 + i / 4] |= (uint8_t)(bits_of(coordinate, 1, 0) << (6 - 2 * (i % 4)));
        block[27 + i] = (uint8_t)bits_of(coordinate, 9, 2);
    }
}

static void write_legacy_timings(uint8_t *block) {
    enum { ESTABLISHED_640X480P60 = 0x20, UNUSED_STANDARD_TIMING = 0x01 };
    block[35] = ESTABLISHED_640X480P60;
    memset(block + 38, UNUSED_STANDARD_TIMING, 16);
}

bool edid_fits_detailed_timing(uint32_t vic) {
    const struct timing *timing = &cta_format(vic)->timing;
    return !timing->interlaced && cta_format(vic)->pixel_khz <= 655350 && timing->h_active < 4096 &&
           timing->h_front < 1024 && timing->v_front < 64;
}

static uint8_t nibbles(uint32_t high, uint32_t low) {
    return (uint8_t)(bits_of(high, 3, 0) << 4 | bits_of(low, 3, 0));
}

static void write_detailed_timing(const struct edid_template *sink, uint32_t vic, uint8_t *bytes) {
    enum { DIGITAL_SEPARATE_SYNC = 0x18 };
    const struct timing *timing = &cta_format(vic)->timing;
    uint32_t h_blank = timing->h_total - timing->h_active, v_blank = timing->v_total - timing->v_active;
    store_le(bytes, (cta_format(vic)->pixel_khz + 5) / 10, 2);
    bytes[2] = (uint8_t)timing->h_active;
    bytes[3] = (uint8_t)h_blank;
    bytes[4] = nibbles(timing->h_active >> 8, h_blank >> 8);
    bytes[5] = (uint8_t)timing->v_active;
    bytes[6] = (uint8_t)v_blank;
    bytes[7] = nibbles(timing->v_active >> 8, v_blank >> 8);
    bytes[8] = (uint8_t)timing->h_front;
    bytes[9] = (uint8_t)timing->h_sync;
    bytes[10] = nibbles(timing->v_front, timing->v_sync);
    bytes[11] = (uint8_t)(bits_of(timing->h_front, 9, 8) << 6 | bits_of(timing->h_sync, 9, 8) << 4 |
                          bits_of(timing->v_front, 5, 4) << 2 | bits_of(timing->v_sync, 5, 4));
    bytes[12] = (uint8_t)sink->size_mm[0];
    bytes[13] = (uint8_t)sink->size_mm[1];
    bytes[14] = nibbles(sink->size_mm[0] >> 8, sink->size_mm[1] >> 8);
    bytes[17] = (uint8_t)(DIGITAL_SEPARATE_SYNC | timing->v_positive << 2 | timing->h_positive << 1);
}

/* A descriptor's data ends with a line feed and spaces. */
static void write_descriptor(enum descriptor_tag tag, const void *data, size_t size, uint8_t *bytes) {
    bytes[3] = (uint8_t)tag;
    memset(bytes + 5, ' ', DESCRIPTOR_SIZE - 5);
    memcpy(bytes + 5, data, size);
    if (5 + size < DESCRIPTOR_SIZE)
        bytes[5 + size] = '\n';
}

struct range {
    double least, most;
};

static void widen(struct range *range, double value) {
    range->least = fmin(range->least, value * 1000 / 1001);
    range->most = fmax(range->most, value);
}

static uint8_t round_up(double value) {
    return (uint8_t)fmin(ceil(value), UINT8_MAX);
}

static void write_range_limits(const struct edid_template *sink, uint8_t *bytes) {
    const struct edid_list *lists[] = {&sink->formats, &sink->formats_420_only};
    struct range field_hz = {INFINITY, 0}, line_khz = field_hz, pixel_mhz = field_hz;
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (size_t i = 0; i < lists[list]->count; i++) {
            const struct cta_format *format = cta_format(lists[list]->values[i]);
            widen(&field_hz, cta_field_rate_hz(format));
            widen(&line_khz, (double)format->pixel_khz / format->timing.h_total);
            widen(&pixel_mhz, format->pixel_khz / 1000.0);
        }
    uint8_t limits[] = {(uint8_t)field_hz.least, round_up(field_hz.most),       (uint8_t)line_khz.least,
                        round_up(line_khz.most), round_up(pixel_mhz.most / 10), 0 /* default GTF */};
    write_descriptor(TAG_RANGE_LIMITS, limits, sizeof limits, bytes);
}

void edid_write_base_block(const struct edid_template *sink, uint8_t block[EDID_BLOCK_SIZE]) {
    write_identity(sink, block);
    write_display(sink, block);
    write_legacy_timings(block);
    uint8_t *descriptor = block + FIRST_DESCRIPTOR;
    for (size_t i = 0; i < sink->detailed_timings.count; i++, descriptor += DESCRIPTOR_SIZE)
        write_detailed_timing(sink, sink->detailed_timings.values[i], descriptor);
    write_range_limits(sink, descriptor);
    write_descriptor(TAG_NAME, sink->name, strlen(sink->name), descriptor + DESCRIPTOR_SIZE);
    if (sink->detailed_timings.count == 1)
        descriptor[2 * DESCRIPTOR_SIZE + 3] = TAG_DUMMY;
    block[EDID_EXTENSION_COUNT] = 1;
}
