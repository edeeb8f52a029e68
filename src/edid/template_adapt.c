/* Fitting a template to a format that is asked for, or to a receiver's highest rate. */
#include "blocks.h"

#include <math.h>
#include <string.h>

enum { VGA = 1, RATE_UNIT_HZ = 5000000 };

static void list_add(struct edid_list *list, uint32_t value) {
    if (!edid_list_has(list, value) && list->count < EDID_LIST_SIZE)
        list->values[list->count++] = value;
}

static void list_remove(struct edid_list *list, uint32_t value) {
    size_t at = edid_list_find(list, value);
    if (at < list->count)
        memmove(list->values + at, list->values + at + 1, (--list->count - at) * sizeof *list->values);
}

static void list_move_to_front(struct edid_list *list, uint32_t value) {
    memmove(list->values + 1, list->values, edid_list_find(list, value) * sizeof *list->values);
    list->values[0] = value;
}

void edid_template_add(struct edid_template *sink, const struct video_mode *mode) {
    if (mode->encoding != ENCODING_YCBCR_420)
        list_add(&sink->formats, mode->vic);
    if (mode->bits_per_pixel > 24)
        list_add(&sink->deep_colour, mode->bits_per_pixel);
}

static double rate_of(uint32_t vic, uint32_t bits_per_pixel, enum encoding encoding) {
    return mode_character_rate_hz(
        &(struct video_mode){(uint8_t)vic, (uint8_t)bits_per_pixel, encoding, STRUCTURE_2D});
}

static void drop_formats(struct edid_template *sink, double limit_hz) {
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++) {
        if (rate_of(vic, 24, ENCODING_RGB) <= limit_hz)
            continue;
        list_remove(&sink->formats, vic);
        list_remove(&sink->detailed_timings, vic);
        list_remove(&sink->hdmi_vics, cta_to_hdmi_vic(vic));
        list_remove(&sink->formats_420_also, vic);
        if (rate_of(vic, 24, ENCODING_YCBCR_420) > limit_hz)
            list_remove(&sink->formats_420_only, vic);
    }
}

/* The fastest that any of the sink's formats runs at that depth without passing the limit; 0 if none does. */
static double fastest_within(const struct edid_template *sink, uint32_t bits_per_pixel, double limit_hz) {
    double fastest_hz = 0;
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++) {
        bool only_420 = edid_list_has(&sink->formats_420_only, vic);
        double rate_hz = rate_of(vic, bits_per_pixel, only_420 ? ENCODING_YCBCR_420 : ENCODING_RGB);
        if ((only_420 || edid_list_has(&sink->formats, vic)) && rate_hz <= limit_hz)
            fastest_hz = fmax(fastest_hz, rate_hz);
    }
    return fastest_hz;
}

/* An EDID states its rate in steps of 5 MHz. Rounding up keeps 720p at 30 bpp for a 93 MHz receiver, so a
 * depth goes if the rounding would let it pass the limit. */
static void lower_rate(struct edid_template *sink, double limit_hz) {
    const struct edid_list depths = sink->deep_colour;
    double fastest_hz = fastest_within(sink, 24, limit_hz);
    for (size_t i = 0; i < depths.count; i++)
        fastest_hz = fmax(fastest_hz, fastest_within(sink, depths.values[i], limit_hz));
    double stated_hz = ceil(fastest_hz / RATE_UNIT_HZ) * RATE_UNIT_HZ;
    sink->max_character_rate_mcsc = (uint32_t)(stated_hz / 1e6);
    for (size_t i = 0; i < depths.count; i++) {
        double allowed_hz = fastest_within(sink, depths.values[i], stated_hz);
        if (allowed_hz == 0 || allowed_hz > limit_hz)
            list_remove(&sink->deep_colour, depths.values[i]);
    }
}

/* The largest 60 Hz picture: more sources have one than have 1080p at 24 Hz. */
static uint32_t best_to_prefer(const struct edid_list *formats) {
    uint32_t best = VGA;
    for (size_t i = 0; i < formats->count; i++) {
        const struct cta_format *format = cta_format(formats->values[i]);
        if (edid_fits_detailed_timing(format->vic) && lround(cta_field_rate_hz(format)) == 60 &&
            format->pixel_khz > cta_format(best)->pixel_khz)
            best = format->vic;
    }
    return best;
}

bool edid_template_trim(struct edid_template *sink, double limit_hz, struct error *error) {
    if (limit_hz == 0 || limit_hz >= sink->max_character_rate_mcsc * 1e6)
        return true;
    if (limit_hz < rate_of(VGA, 24, ENCODING_RGB))
        return error_set(error, "no EDID fits a highest rate of %g Mcsc: every sink takes 640x480p60, at %g",
                         limit_hz / 1e6, rate_of(VGA, 24, ENCODING_RGB) / 1e6);
    uint32_t preferred = sink->detailed_timings.values[0];
    drop_formats(sink, limit_hz);
    lower_rate(sink, limit_hz);
    if (sink->detailed_timings.count == 0)
        list_add(&sink->detailed_timings, best_to_prefer(&sink->formats));
    if (sink->detailed_timings.values[0] != preferred)
        list_move_to_front(&sink->formats, sink->detailed_timings.values[0]);
    return true;
}
