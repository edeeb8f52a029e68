/* A frame's characters to its components (HDMI 1.4 6.5, HDMI 2.0 7.1). */
#include "grabber.h"

#include "hdmi/packing.h"

#include <string.h>

enum { RED, GREEN, BLUE, CR = RED, LUMA = GREEN, CB = BLUE };

/* A line that does not fit the frame's phase, as from a source that restarts it, keeps its own. */
static uint32_t phase_of(const struct grabber *grabber, const struct row *row) {
    uint32_t group = packing_group_characters(grabber->format.bits_per_pixel);
    uint32_t phase = (uint32_t)((row->start + group - grabber->group_origin) % group);
    if (row->phases && !(row->phases >> phase & 1))
        return (uint32_t)__builtin_ctz(row->phases);
    return phase < packing_group_pixels(grabber->format.bits_per_pixel) ? phase : 0;
}

/* What each channel carries of each pixel, in the high bits, without the repeats. */
static void unpack_row(struct grabber *grabber, uint32_t y, uint16_t (*channels)[CHANNEL_COUNT]) {
    const struct field_rows *field = &grabber->fields[y % grabber->field_count];
    size_t index = y / grabber->field_count;
    struct row row = index < field->count ? field->rows[index] : (struct row){0};
    uint32_t depth = grabber->format.bits_per_pixel / 3U, skipped = phase_of(grabber, &row) * depth % 8;
    uint32_t needed = (skipped + field->pixels * depth) / 8 + 2,
             sent = row.length < needed ? row.length : needed;
    video_store_read(&grabber->store, row.start, sent, grabber->bytes);
    memset(grabber->bytes + sent, 0, (needed - sent) * sizeof *grabber->bytes);

    uint32_t step = depth * grabber->format.repeat, end = skipped + field->pixels * depth;
    if (step == 8) { /* the usual case, which needs no shifting */
        for (uint32_t x = 0; x < field->pixels; x++)
            for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
                channels[x][c] = (uint16_t)(grabber->bytes[x] >> 10 * c << 8);
        return;
    }
    for (uint32_t bit = skipped; bit < end; bit += step, channels++) {
        uint32_t low = grabber->bytes[bit / 8], high = grabber->bytes[bit / 8 + 1];
        for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
            (*channels)[c] =
                (uint16_t)((word_code(low, c) | word_code(high, c) << 8) >> bit % 8 << (16 - depth));
    }
}

static uint16_t chroma_422(const uint16_t channels[CHANNEL_COUNT]) {
    return (uint16_t)((channels[2] & 0xFF00) | (channels[0] >> 8 & 0xF0));
}

/* Even pixels have the pair's Cb, and odd ones its Cr. Channel 0 has the low nibbles. */
static void spread_422(uint16_t (*channels)[CHANNEL_COUNT], uint32_t width, uint16_t *components) {
    for (uint32_t x = 0; x < width; x++, components += CHANNEL_COUNT) {
        components[LUMA] = (uint16_t)((channels[x][1] & 0xFF00) | (channels[x][0] >> 4 & 0xF0));
        components[CB] = chroma_422(channels[x & ~1U]);
        components[CR] = (x | 1) < width ? chroma_422(channels[x | 1]) : 0x8000;
    }
}

/* Channels 1 and 2 have two pixels' luma. Channel 0 has Cb on even rows, and Cr on odd ones. */
static void spread_420(struct grabber *grabber, uint32_t y, uint16_t *components) {
    uint32_t partner = (y ^ 1) < grabber->format.height ? y ^ 1 : y > 0 ? y - 1 : y;
    unpack_row(grabber, partner, grabber->channels[1]);
    for (uint32_t x = 0; x < grabber->format.width; x++, components += CHANNEL_COUNT) {
        components[LUMA] = grabber->channels[0][x / 2][1 + x % 2];
        components[CB] = grabber->channels[y % 2][x / 2][0];
        components[CR] = grabber->channels[1 - y % 2][x / 2][0];
    }
}

void grabber_row(struct grabber *grabber, uint32_t y, uint16_t *components) {
    uint16_t(*channels)[CHANNEL_COUNT] = grabber->channels[0];
    unpack_row(grabber, y, channels);
    if (grabber->format.encoding == ENCODING_YCBCR_422) {
        spread_422(channels, grabber->format.width, components);
    } else if (grabber->format.encoding == ENCODING_YCBCR_420) {
        spread_420(grabber, y, components);
    } else {
        for (uint32_t x = 0; x < grabber->format.width; x++, components += CHANNEL_COUNT) {
            components[RED] = channels[x][2];
            components[GREEN] = channels[x][1];
            components[BLUE] = channels[x][0];
        }
    }
}
