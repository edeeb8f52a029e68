/* The timings that an EDID gives by their figures and not by VIC (VESA E-EDID 3.8 to 3.10, DisplayID). */
#include "forms.h"

#include <math.h>

enum { FEATURES_AT = 24, ESTABLISHED_AT = 35, STANDARD_AT = 38, DESCRIPTORS_AT = 54 };
enum { DESCRIPTOR_SIZE = 18, ESTABLISHED_III = 0xF7, CVT_CODES = 0xF8, MORE_STANDARD = 0xFA, RANGE = 0xFD };
enum { EXTENSION_VIDEO_TIMINGS = 0x10, EXTENSION_DISPLAYID = 0x70 };
enum { DISPLAYID_TYPE_1 = 0x03, DISPLAYID_TYPE_7 = 0x22, DISPLAYID_TIMING_SIZE = 20 };

static bool is_near(double value, double wanted, double tolerance) {
    return fabs(value - wanted) <= wanted * tolerance;
}

static void add_timing(struct sink *sink, struct sink_timing timing) {
    if (sink->timing_count < SINK_MAX_TIMINGS)
        sink->timings[sink->timing_count++] = timing;
    else
        sink->more_timings = true;
}

/* A detailed timing also offers the lowest VIC that has its size, totals and clock. */
static void add_detailed(struct sink *sink, struct sink_timing timing, double pixel_hz) {
    if (!timing.h_active || !timing.v_active)
        return;
    timing.field_rate_hz = pixel_hz * (timing.interlaced ? 2 : 1) / timing.h_total / timing.v_total;
    add_timing(sink, timing);
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++) {
        const struct timing *cta = &cta_format(vic)->timing;
        if (cta->interlaced == timing.interlaced && cta->h_active == timing.h_active &&
            cta->h_total == timing.h_total && cta->v_active == timing.v_active &&
            cta->v_total >> cta->interlaced == timing.v_total >> cta->interlaced &&
            is_near(pixel_hz, cta_format(vic)->pixel_khz * 1e3, 0.005)) {
            sink->formats[vic].offered = true;
            return;
        }
    }
}

/* An interlaced one counts the lines of a field. */
static void read_detailed(struct sink *sink, const uint8_t *bytes) {
    bool interlaced = bytes[17] & 0x80;
    uint32_t width = bytes[2] | bits_of(bytes[4], 7, 4) << 8;
    uint32_t h_blank = bytes[3] | bits_of(bytes[4], 3, 0) << 8;
    uint32_t height = bytes[5] | bits_of(bytes[7], 7, 4) << 8;
    uint32_t v_blank = bytes[6] | bits_of(bytes[7], 3, 0) << 8;
    struct sink_timing timing = {width,           height << interlaced,
                                 width + h_blank, (height + v_blank) << interlaced | interlaced,
                                 interlaced,      0};
    add_detailed(sink, timing, load_le16(bytes) * 1e4);
}

static void read_established(struct sink *sink, const uint8_t *bytes) {
    static const uint16_t timings[][3] = {
        {720, 400, 70},  {720, 400, 88},  {640, 480, 60},  {640, 480, 67},   {640, 480, 72}, {640, 480, 75},
        {800, 600, 56},  {800, 600, 60},  {800, 600, 72},  {800, 600, 75},   {832, 624, 75}, {1024, 768, 87},
        {1024, 768, 60}, {1024, 768, 70}, {1024, 768, 75}, {1280, 1024, 75}, {1152, 870, 75}};
    for (size_t i = 0; i < COUNT_OF(timings); i++)
        if (bytes[i / 8] << i % 8 & 0x80)
            add_timing(sink, (struct sink_timing){timings[i][0], timings[i][1], 0, 0, timings[i][2] == 87,
                                                  timings[i][2]});
}

static void read_standard(struct sink *sink, const uint8_t *bytes, size_t count) {
    static const uint32_t aspects[][2] = {{16, 10}, {4, 3}, {5, 4}, {16, 9}};
    for (; count; count--, bytes += 2) {
        const uint32_t *aspect = aspects[bytes[1] >> 6];
        uint32_t width = (bytes[0] + 31U) * 8;
        if (bytes[0] > 1)
            add_timing(sink, (struct sink_timing){width, width * aspect[1] / aspect[0], 0, 0, false,
                                                  60 + bits_of(bytes[1], 5, 0)});
    }
}

/* Byte 4 says to which of the limits 255 is added. */
static void read_range(struct sink *sink, const uint8_t *bytes) {
    double limits[4];
    for (uint32_t i = 0; i < COUNT_OF(limits); i++)
        limits[i] = bytes[5 + i] + 255 * bits_of(bytes[4], i, i);
    sink->range = (struct sink_range){limits[0], limits[1], limits[2] * 1e3, limits[3] * 1e3, bytes[9] * 1e7};
}

static void read_descriptors(struct sink *sink, const uint8_t *block, size_t at, bool continuous) {
    for (; at + DESCRIPTOR_SIZE <= EDID_CHECKSUM; at += DESCRIPTOR_SIZE) {
        const uint8_t *bytes = block + at;
        if (load_le16(bytes))
            read_detailed(sink, bytes);
        else if (bytes[3] == MORE_STANDARD)
            read_standard(sink, bytes + 5, 6);
        else if (bytes[3] == RANGE && continuous)
            read_range(sink, bytes);
        else if (bytes[3] == ESTABLISHED_III || bytes[3] == CVT_CODES)
            sink->more_timings = true;
    }
}

/* Every figure is stored less one, and an interlaced timing counts the lines of a frame. */
static void read_displayid_timing(struct sink *sink, const uint8_t *bytes, double clock_unit_hz) {
    uint32_t width = load_le16(bytes + 4) + 1U, height = load_le16(bytes + 12) + 1U;
    struct sink_timing timing = {
        width,           height, width + load_le16(bytes + 6) + 1U, height + load_le16(bytes + 14) + 1U,
        bytes[3] & 0x10, 0};
    add_detailed(sink, timing, (bits_of(load_le32(bytes), 23, 0) + 1) * clock_unit_hz);
}

static bool lists_other_timings(uint8_t tag) {
    return (tag >= 0x04 && tag <= 0x09) || tag == 0x11 || tag == 0x13 || tag == 0x23 || tag == 0x24 ||
           tag == 0x2A;
}

static void read_displayid(struct sink *sink, const uint8_t *block) {
    size_t end = 5U + block[2] < EDID_CHECKSUM ? 5U + block[2] : EDID_CHECKSUM;
    for (size_t at = 5; at + 3 <= end && at + 3 + block[at + 2] <= end; at += 3U + block[at + 2]) {
        uint8_t tag = block[at];
        size_t count =
            tag == DISPLAYID_TYPE_1 || tag == DISPLAYID_TYPE_7 ? block[at + 2] / DISPLAYID_TIMING_SIZE : 0;
        for (size_t i = 0; i < count; i++)
            read_displayid_timing(sink, block + at + 3 + i * DISPLAYID_TIMING_SIZE,
                                  tag == DISPLAYID_TYPE_1 ? 1e4 : 1e3);
        sink->more_timings |= lists_other_timings(tag);
    }
}

void sink_read_timings(struct sink *sink, const uint8_t block[EDID_BLOCK_SIZE]) {
    if (edid_starts(block, EDID_BLOCK_SIZE)) {
        read_established(sink, block + ESTABLISHED_AT);
        read_standard(sink, block + STANDARD_AT, 8);
        read_descriptors(sink, block, DESCRIPTORS_AT, block[FEATURES_AT] & 1);
    } else if (block[0] == EDID_EXTENSION_CTA && block[2] >= 4) {
        read_descriptors(sink, block, block[2], false);
    } else if (block[0] == EXTENSION_DISPLAYID) {
        read_displayid(sink, block);
    } else if (block[0] == EXTENSION_VIDEO_TIMINGS) {
        sink->more_timings = true;
    }
}

/* Standard timings round their size to 8 pixels and their rate to a whole number. */
static bool is_listed_as(const struct sink_timing *listed, const struct timing *timing,
                         double field_rate_hz) {
    bool same_totals = !listed->h_total || (is_near(timing->h_total, listed->h_total, 0.01) &&
                                            is_near(timing->v_total, listed->v_total, 0.01));
    return listed->interlaced == timing->interlaced && is_near(timing->h_active, listed->h_active, 0.01) &&
           is_near(timing->v_active, listed->v_active, 0.01) && same_totals &&
           (field_rate_hz <= 0 || is_near(field_rate_hz, listed->field_rate_hz, 0.02));
}

static bool is_in_range(const struct sink_range *range, const struct timing *timing, double field_rate_hz) {
    double field_hz = field_rate_hz > 0 ? field_rate_hz : range->least_field_hz;
    double line_hz = field_hz * timing->v_total / (timing->interlaced ? 2 : 1);
    return range->most_field_hz > 0 && field_hz >= range->least_field_hz - 1 &&
           field_hz <= range->most_field_hz + 1 &&
           (field_rate_hz <= 0 || line_hz >= range->least_line_hz - 1e3) &&
           line_hz <= range->most_line_hz + 1e3 && line_hz * timing->h_total <= range->most_pixel_hz * 1.005;
}

bool sink_offers_timing(const struct sink *sink, const struct timing *timing, double field_rate_hz) {
    for (size_t i = 0; i < sink->timing_count; i++)
        if (is_listed_as(&sink->timings[i], timing, field_rate_hz))
            return true;
    return is_in_range(&sink->range, timing, field_rate_hz);
}
