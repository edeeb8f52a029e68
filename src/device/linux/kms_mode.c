#include "kms_mode.h"

#include <math.h>

static const double CLOCK_TOLERANCE = 0.0015; /* takes in the 1000/1001 rate */

static uint32_t repeat_of(const drmModeModeInfo *mode) {
    return mode->flags & DRM_MODE_FLAG_DBLCLK ? 2 : 1;
}

static bool has_raster(const drmModeModeInfo *mode, const struct timing *timing) {
    uint32_t repeat = repeat_of(mode);
    return repeat * mode->hdisplay == timing->h_active && repeat * mode->htotal == timing->h_total &&
           repeat * mode->hsync_start == timing->h_active + timing->h_front &&
           mode->vdisplay == timing->v_active && mode->vtotal == timing->v_total &&
           !(mode->flags & DRM_MODE_FLAG_INTERLACE) == !timing->interlaced;
}

/* A detailed timing gives the same mode again without an aspect, which leaves the VIC to chance. */
static bool has_flags(const drmModeModeInfo *mode, enum aspect aspect, enum structure_3d structure) {
    static const uint32_t aspects[] = {[ASPECT_4_3] = DRM_MODE_FLAG_PIC_AR_4_3,
                                       [ASPECT_16_9] = DRM_MODE_FLAG_PIC_AR_16_9,
                                       [ASPECT_64_27] = DRM_MODE_FLAG_PIC_AR_64_27,
                                       [ASPECT_256_135] = DRM_MODE_FLAG_PIC_AR_256_135};
    static const uint32_t structures[] = {[STRUCTURE_2D] = DRM_MODE_FLAG_3D_NONE,
                                          [STRUCTURE_FRAME_PACKING] = DRM_MODE_FLAG_3D_FRAME_PACKING,
                                          [STRUCTURE_SIDE_BY_SIDE_HALF] = DRM_MODE_FLAG_3D_SIDE_BY_SIDE_HALF,
                                          [STRUCTURE_TOP_AND_BOTTOM] = DRM_MODE_FLAG_3D_TOP_AND_BOTTOM};
    return (mode->flags & DRM_MODE_FLAG_PIC_AR_MASK) == aspects[aspect] &&
           (mode->flags & DRM_MODE_FLAG_3D_MASK) == structures[structure];
}

const drmModeModeInfo *kms_mode_find(const drmModeConnector *listed, const struct video_mode *mode) {
    const struct cta_format *format = cta_format(mode->vic);
    const drmModeModeInfo *nearest = NULL;
    double least = CLOCK_TOLERANCE;
    for (int i = 0; format && i < listed->count_modes; i++) {
        const drmModeModeInfo *candidate = &listed->modes[i];
        double off = fabs((double)repeat_of(candidate) * candidate->clock / format->pixel_khz - 1);
        if (off < least && has_raster(candidate, &format->timing) &&
            has_flags(candidate, format->aspect, mode->structure)) {
            nearest = candidate;
            least = off;
        }
    }
    return nearest;
}

const drmModeModeInfo *kms_mode_choose(const drmModeConnector *listed, const struct sink *sink,
                                       struct video_mode *mode) {
    static const uint8_t common[] = {16, 31, 4, 19, 34, 33, 32}; /* 1080p, and slower ones for slow sinks */
    for (size_t i = 0; i < COUNT_OF(common) + VIC_LAST; i++) {
        struct video_mode candidate = *mode;
        struct error unused;
        candidate.vic = i < COUNT_OF(common) ? common[i] : (uint8_t)(COUNT_OF(common) + VIC_LAST - i);
        const drmModeModeInfo *found = kms_mode_find(listed, &candidate);
        if (found && sink_allows(sink, &candidate, &unused)) {
            *mode = candidate;
            return found;
        }
    }
    return NULL;
}

struct reported_format kms_mode_format(const drmModeModeInfo *mode) {
    uint32_t repeat = repeat_of(mode);
    struct reported_format format = {.width = repeat * mode->hdisplay,
                                     .height = mode->vdisplay,
                                     .h_total = repeat * mode->htotal,
                                     .v_total = mode->vtotal,
                                     .pixel_khz = repeat * mode->clock,
                                     .interlaced = mode->flags & DRM_MODE_FLAG_INTERLACE};
    if ((mode->flags & DRM_MODE_FLAG_3D_MASK) == DRM_MODE_FLAG_3D_FRAME_PACKING) {
        format.height += format.v_total;
        format.v_total *= 2;
        format.pixel_khz *= 2;
    }
    return format;
}
