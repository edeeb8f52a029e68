#include "measured.h"

#include "decode/raster.h"

#include <stdio.h>

static enum fit fit_of_mode(const struct measured *video, const struct video_mode *mode) {
    if (!raster_same_size(&video->raster, mode))
        return FIT_NONE;
    bool same_scan = video->raster.interlaced == mode_timing(mode).interlaced;
    return same_scan && raster_fits(&video->raster, video->rate_hz, mode) ? FIT_WHOLE : FIT_SIZE;
}

enum fit measured_fit(const struct measured *video, uint32_t vic, enum encoding encoding, uint32_t depth) {
    static const uint8_t depths[] = {24, 30, 36, 48};
    enum fit best = FIT_NONE;
    for (size_t i = 0; i < 2 * COUNT_OF(depths); i++) {
        struct video_mode mode = {(uint8_t)vic, depths[i / 2], encoding,
                                  i % 2 ? STRUCTURE_FRAME_PACKING : STRUCTURE_2D};
        enum fit fit =
            depth == ANY_DEPTH || depth == mode.bits_per_pixel ? fit_of_mode(video, &mode) : FIT_NONE;
        best = fit > best ? fit : best;
    }
    return best;
}

bool measured_contradicts(const struct measured *video, uint32_t vic, enum encoding encoding) {
    if (video->match.same_totals)
        return measured_fit(video, vic, encoding, video->bits_per_pixel) != FIT_WHOLE;
    return measured_fit(video, vic, encoding, ANY_DEPTH) == FIT_NONE;
}

/* In every figure and polarity, and in rate if that is known. */
static bool is_exactly(const struct measured *video, uint32_t vic) {
    struct video_mode mode = video->match.mode;
    mode.vic = (uint8_t)vic;
    mode.bits_per_pixel = video->bits_per_pixel;
    const struct timing *seen = &video->timing;
    struct timing nominal = mode_timing(&mode);
    return seen->h_active == nominal.h_active && seen->h_front == nominal.h_front &&
           seen->h_sync == nominal.h_sync && seen->h_total == nominal.h_total &&
           seen->v_active == nominal.v_active && seen->v_front == nominal.v_front &&
           seen->v_sync == nominal.v_sync && seen->v_total == nominal.v_total &&
           seen->h_positive == nominal.h_positive && seen->v_positive == nominal.v_positive &&
           seen->interlaced == nominal.interlaced &&
           (video->rate_hz <= 0 || mode_rate_in_tolerance(&mode, video->rate_hz));
}

uint32_t measured_exact_vic(const struct measured *video) {
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++)
        if (is_exactly(video, vic))
            return vic;
    return 0;
}

uint32_t measured_exact_hdmi_vic_format(const struct measured *video) {
    const struct video_mode *mode = &video->match.mode;
    if (mode->encoding == ENCODING_YCBCR_420 || mode->structure == STRUCTURE_FRAME_PACKING)
        return 0;
    for (uint32_t code = 1; hdmi_vic_to_cta(code); code++)
        if (is_exactly(video, hdmi_vic_to_cta(code)))
            return hdmi_vic_to_cta(code);
    return 0;
}

const char *measured_name(const struct measured *video, char buffer[FORMAT_NAME_SIZE]) {
    const struct timing *timing = &video->timing;
    double characters = (double)timing->h_total * timing->v_total * video->bits_per_pixel / 24;
    char rate[32] = "";
    if (video->rate_hz > 0 && characters > 0)
        (void)snprintf(rate, sizeof rate, ", %.2f Hz",
                       video->rate_hz * (timing->interlaced ? 2 : 1) / characters);
    (void)snprintf(buffer, FORMAT_NAME_SIZE, "%ux%u%c, %ux%u in all%s", timing->h_active, timing->v_active,
                   timing->interlaced ? 'i' : 'p', timing->h_total, timing->v_total, rate);
    return buffer;
}
