#include "match.h"

#include <math.h>

struct raster raster_of_mode(const struct video_mode *mode) {
    struct timing timing = mode_timing(mode);
    double stretch = mode->bits_per_pixel / 24.0;
    double fields = timing.interlaced ? 2 : 1;
    return (struct raster){timing.h_active * stretch, timing.h_total * stretch, timing.h_front * stretch,
                           timing.v_active / fields,  timing.v_total / fields,  timing.interlaced};
}

static double off_by(double measured, double nominal) {
    return fabs(measured / nominal - 1);
}

static double size_error(const struct raster *raster, const struct raster *nominal) {
    double lines = raster->total_lines > 0 ? off_by(raster->active_lines, nominal->active_lines) : 0;
    return fmax(off_by(raster->active, nominal->active), lines);
}

static double totals_error(const struct raster *raster, const struct raster *nominal) {
    double lines = raster->total_lines > 0 ? off_by(raster->total_lines, nominal->total_lines) : 0;
    return fmax(off_by(raster->total, nominal->total), lines);
}

bool raster_same_size(const struct raster *raster, const struct video_mode *mode) {
    struct raster nominal = raster_of_mode(mode);
    return size_error(raster, &nominal) <= 0.02;
}

bool raster_fits(const struct raster *raster, double rate_hz, const struct video_mode *mode) {
    struct raster nominal = raster_of_mode(mode);
    return size_error(raster, &nominal) <= 0.01 && totals_error(raster, &nominal) <= 0.01 &&
           (rate_hz <= 0 || mode_rate_error(mode, rate_hz) <= 0.01);
}

/* Far smaller than any difference that characters can show. Without hints, the plainest mode wins. */
static double tie_break(const struct video_mode *mode, const struct format_hints *hints) {
    uint32_t depth = hints->bits_per_pixel ? hints->bits_per_pixel : 24;
    uint32_t against = 8U * ((mode->encoding == ENCODING_YCBCR_420) != hints->is_420) +
                       4U * (mode->bits_per_pixel != depth) + 2U * !cta_same_timing(mode->vic, hints->vic) +
                       (mode->structure != STRUCTURE_2D);
    return against * 1e-9;
}

static double distance(const struct raster *raster, double rate_hz, const struct video_mode *mode,
                       const struct format_hints *hints) {
    struct raster nominal = raster_of_mode(mode);
    double size = size_error(raster, &nominal);
    double totals = totals_error(raster, &nominal);
    /* 800x480 is not 640x480 at 30 bpp, unless the line length or a packet says so too. */
    bool plain = mode->bits_per_pixel == 24 && mode->encoding != ENCODING_YCBCR_420;
    if (!plain && (size > 0.02 || (totals > 0.01 && hints->bits_per_pixel <= 24 && !hints->is_420)))
        return INFINITY;
    double rate = rate_hz > 0 ? fmin(mode_rate_error(mode, rate_hz), 1) : 0;
    bool other_scan = raster->total_lines > 0 && raster->interlaced != nominal.interlaced;
    return (size > 0.02 ? 10 : 0) + 8 * size + totals + rate / 2 + 0.002 * other_scan +
           fabs(raster->front - nominal.front) / nominal.total / 10 + tie_break(mode, hints);
}

/* PC timings come within 1% of CTA formats, and within 2% at another depth, but never this near. */
static bool is_all_but(const struct raster *raster, const struct raster *nominal) {
    const double characters = 4, lines = 2;
    return fabs(raster->active - nominal->active) <= characters &&
           fabs(raster->total - nominal->total) <= characters &&
           (raster->total_lines <= 0 || (fabs(raster->active_lines - nominal->active_lines) <= lines &&
                                         fabs(raster->total_lines - nominal->total_lines) <= lines));
}

struct format_match match_format(const struct raster *raster, double rate_hz,
                                 const struct format_hints *hints) {
    static const uint8_t depths[] = {24, 30, 36, 48};
    static const struct video_mode layouts[] = {
        {.encoding = ENCODING_RGB}, {.encoding = ENCODING_YCBCR_420}, {.structure = STRUCTURE_FRAME_PACKING}};
    struct format_match match = {.mode = {.vic = 1, .bits_per_pixel = 24}};
    double nearest = INFINITY;
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++) {
        for (size_t i = 0; i < COUNT_OF(depths) * COUNT_OF(layouts); i++) {
            struct video_mode mode = layouts[i % COUNT_OF(layouts)];
            mode.vic = (uint8_t)vic;
            mode.bits_per_pixel = depths[i / COUNT_OF(layouts)];
            if (mode.encoding == ENCODING_YCBCR_420 && !cta_allows_420(vic))
                continue;
            double apart = distance(raster, rate_hz, &mode, hints);
            if (apart < nearest) {
                nearest = apart;
                match.mode = mode;
            }
        }
    }
    struct raster nominal = raster_of_mode(&match.mode);
    match.same_size = raster_same_size(raster, &match.mode);
    match.is_cta = match.same_size && (cta_format(hints->vic) || is_all_but(raster, &nominal));
    match.same_totals = match.same_size && totals_error(raster, &nominal) <= 0.01 &&
                        (rate_hz <= 0 || mode_rate_error(&match.mode, rate_hz) <= 0.01);
    return match;
}
