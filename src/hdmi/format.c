#include "hdmi/format.h"

#include "base/bits.h"

#include <math.h>
#include <stdio.h>

static const uint8_t hdmi_vic_twins[] = {0, 95, 94, 93, 98};

bool cta_same_timing(uint32_t vic, uint32_t other_vic) {
    const struct cta_format *one = cta_format(vic);
    const struct cta_format *other = cta_format(other_vic);
    if (!one || !other)
        return false;
    const struct timing *a = &one->timing;
    const struct timing *b = &other->timing;
    return one->pixel_khz == other->pixel_khz && a->h_active == b->h_active && a->h_front == b->h_front &&
           a->h_total == b->h_total && a->v_active == b->v_active && a->v_total == b->v_total &&
           a->interlaced == b->interlaced;
}

double cta_field_rate_hz(const struct cta_format *format) {
    const struct timing *timing = &format->timing;
    return format->pixel_khz * (timing->interlaced ? 2000.0 : 1000.0) / timing->h_total / timing->v_total;
}

uint8_t cta_least_repeat(const struct cta_format *format) {
    return (uint8_t)__builtin_ctz(format->repeat_factors);
}

bool cta_allows_420(uint32_t vic) {
    return vic == 96 || vic == 97 || vic == 101 || vic == 102 || vic == 106 || vic == 107;
}

uint8_t cta_to_hdmi_vic(uint32_t vic) {
    for (size_t hdmi_vic = 1; hdmi_vic < COUNT_OF(hdmi_vic_twins); hdmi_vic++)
        if (hdmi_vic_twins[hdmi_vic] == vic)
            return (uint8_t)hdmi_vic;
    return 0;
}

uint8_t hdmi_vic_to_cta(uint32_t hdmi_vic) {
    return hdmi_vic < COUNT_OF(hdmi_vic_twins) ? hdmi_vic_twins[hdmi_vic] : 0;
}

struct timing mode_timing(const struct video_mode *mode) {
    struct timing timing = cta_format(mode->vic)->timing;
    if (mode->encoding == ENCODING_YCBCR_420) {
        timing.h_active /= 2;
        timing.h_front /= 2;
        timing.h_sync /= 2;
        timing.h_back /= 2;
        timing.h_total /= 2;
    }
    if (mode->structure == STRUCTURE_FRAME_PACKING) {
        /* HDMI 1.4 8.2.3.2: one blanking is left; the others become active space. */
        timing.v_total *= 2;
        timing.v_active = timing.v_total - timing.v_front - timing.v_sync - timing.v_back;
        timing.interlaced = false;
    }
    return timing;
}

double mode_character_rate_hz(const struct video_mode *mode) {
    double rate = cta_format(mode->vic)->pixel_khz * 1000.0 * mode->bits_per_pixel / 24;
    if (mode->encoding == ENCODING_YCBCR_420)
        rate /= 2;
    return mode->structure == STRUCTURE_FRAME_PACKING ? 2 * rate : rate;
}

double mode_rate_error(const struct video_mode *mode, double rate_hz) {
    const struct cta_format *format = cta_format(mode->vic);
    double nominal = mode_character_rate_hz(mode);
    double error = fabs(rate_hz / nominal - 1);
    if (lround(cta_field_rate_hz(format)) % 6 != 0)
        return error;
    /* The table has the 59.94 Hz rate of 240- and 480-line formats, and the whole-number rate of the rest. */
    double twin = format->timing.v_active <= 480 ? nominal * 1.001 : nominal / 1.001;
    return fmin(error, fabs(rate_hz / twin - 1));
}

bool mode_rate_in_tolerance(const struct video_mode *mode, double rate_hz) {
    return mode_rate_error(mode, rate_hz) <= 0.005 + 1e-9;
}

const char *cta_name(uint32_t vic, char buffer[FORMAT_NAME_SIZE]) {
    const struct cta_format *format = cta_format(vic);
    if (format)
        snprintf(buffer, FORMAT_NAME_SIZE, "%ux%u%c%.0f", format->timing.h_active, format->timing.v_active,
                 format->timing.interlaced ? 'i' : 'p', cta_field_rate_hz(format));
    else
        snprintf(buffer, FORMAT_NAME_SIZE, "%s", vic ? "an unknown format" : "no format");
    return buffer;
}

const char *mode_name(const struct video_mode *mode, char buffer[FORMAT_NAME_SIZE]) {
    static const char *const structures[] = {"", ", 3D frame packing", ", 3D side-by-side (half)",
                                             ", 3D top-and-bottom"};
    char format[FORMAT_NAME_SIZE];
    if (mode->vic == 0)
        snprintf(buffer, FORMAT_NAME_SIZE, "any video format");
    else
        snprintf(buffer, FORMAT_NAME_SIZE, "%s (VIC %u)%s, %u bpp%s", cta_name(mode->vic, format), mode->vic,
                 mode->encoding == ENCODING_YCBCR_420 ? ", YCbCr 4:2:0" : "", mode->bits_per_pixel,
                 structures[mode->structure]);
    return buffer;
}

const char *encoding_id(enum encoding encoding) {
    static const char *const ids[] = {"rgb", "ycbcr422", "ycbcr444", "ycbcr420"};
    return ids[encoding];
}

const char *encoding_name(enum encoding encoding) {
    static const char *const names[] = {"RGB", "YCbCr 4:2:2", "YCbCr 4:4:4", "YCbCr 4:2:0"};
    return (size_t)encoding < COUNT_OF(names) ? names[encoding] : "a reserved encoding";
}

const char *structure_id(enum structure_3d structure) {
    static const char *const ids[] = {"2d", "frame-packing", "side-by-side-half", "top-and-bottom"};
    return ids[structure];
}
