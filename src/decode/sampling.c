#include "decode/sampling.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double CLOCK_TOLERANCE = 0.005;

static const struct {
    uint8_t type;
    const char *id;
} slots[SLOT_COUNT] = {[SLOT_AVI] = {PACKET_AVI, "avi"},
                       [SLOT_DRM] = {PACKET_DRM, "hdr_drm"},
                       [SLOT_VSIF] = {PACKET_VSIF, "hdmi"},
                       [SLOT_SPD] = {PACKET_SPD, "spd"},
                       [SLOT_AUDIO] = {PACKET_AUDIO_INFOFRAME, "audio"}};

uint8_t slot_type(enum sample_slot slot) {
    return slots[slot].type;
}

const char *slot_id(enum sample_slot slot) {
    return slots[slot].id;
}

static bool near(uint32_t one, uint32_t other) {
    return fabs((double)one - other) <= CLOCK_TOLERANCE * one;
}

bool reported_formats_agree(const struct reported_format *one, const struct reported_format *other) {
    return one->width == other->width && one->height == other->height && near(one->h_total, other->h_total) &&
           near(one->v_total, other->v_total) && near(one->pixel_khz, other->pixel_khz) &&
           one->bits_per_pixel == other->bits_per_pixel && one->interlaced == other->interlaced;
}

static bool same_slot(const struct sample *one, const struct sample *other, enum sample_slot slot) {
    return memcmp(&one->slots[slot], &other->slots[slot], sizeof one->slots[slot]) == 0;
}

/* A vendor InfoFrame may change with every frame, so only the types that steps judge begin a stretch. */
static bool continues(const struct sample *last, const struct sample *sample) {
    return !sample->disturbed && last->signal == sample->signal &&
           reported_formats_agree(&last->format, &sample->format) && same_slot(last, sample, SLOT_AVI) &&
           same_slot(last, sample, SLOT_DRM);
}

bool sampling_add(struct sampling *sampling, const struct sample *sample, uint32_t from_ms, uint32_t to_ms) {
    struct stretch *last = sampling->count ? &sampling->stretches[sampling->count - 1] : NULL;
    if (!last || !continues(&last->sample, sample)) {
        if (sampling->count == SAMPLING_MAX_STRETCHES)
            return false;
        sampling->stretches[sampling->count++] = (struct stretch){*sample, to_ms, from_ms, 1};
        return true;
    }
    last->last_ms = from_ms;
    last->count++;
    for (size_t slot = 0; slot < SLOT_COUNT; slot++)
        if (sample->slots[slot].size)
            last->sample.slots[slot] = sample->slots[slot];
    return true;
}

const char *sample_signal_name(const struct sample *sample, char buffer[SIGNAL_WORDS_SIZE]) {
    static const char *const names[] = {[SIGNAL_NO_POWER] = "no +5 V and no signal",
                                        [SIGNAL_NONE] = "no signal",
                                        [SIGNAL_UNSTABLE] = "an unstable signal",
                                        [SIGNAL_OUT_OF_RANGE] = "a signal beyond the receiver's range"};
    const struct reported_format *format = &sample->format;
    if (sample->signal != SIGNAL_STEADY) {
        snprintf(buffer, SIGNAL_WORDS_SIZE, "%s", names[sample->signal]);
        return buffer;
    }
    char depth[24] = "";
    double pixels = (double)format->h_total * format->v_total;
    double frame_rate = pixels > 0 ? format->pixel_khz * 1000.0 / pixels : 0;
    if (format->bits_per_pixel)
        snprintf(depth, sizeof depth, ", %u bpp", format->bits_per_pixel);
    snprintf(buffer, SIGNAL_WORDS_SIZE, "%ux%u%c%.4g in a total of %ux%u%s", format->width, format->height,
             format->interlaced ? 'i' : 'p', format->interlaced ? 2 * frame_rate : frame_rate,
             format->h_total, format->v_total, depth);
    return buffer;
}
