#include "classifier.h"

#include "hdmi/codes.h"
#include "measure.h"

#include <stdlib.h>
#include <string.h>

enum {
    START_UP_FIELDS = 2,
    AVMUTE_LINES = 2,  /* a generous reading of the window after VSYNC in which its flags belong */
    GARBAGE_SHARE = 8, /* one illegal character in so many is no signal with errors, but none at all */
};

void classifier_init(struct classifier *classifier, double rate_hz, field_handler *handler, void *context) {
    *classifier = (struct classifier){.handler = handler, .context = context, .gate.rate_hz = rate_hz};
}

void classifier_release(struct classifier *classifier) {
    free(classifier->held_arrays);
    classifier->held_arrays = NULL;
}

/* A GCP says the same four times over, so one good subpacket will do. NULL if there is none. */
static const uint8_t *gcp_flags(const struct seen_packet *seen) {
    if (seen->packet.header[0] != PACKET_GCP || (seen->damaged & DAMAGED_HEADER))
        return NULL;
    for (uint32_t k = 0; k < SUBPACKET_COUNT; k++)
        if (!(seen->damaged >> k & 1))
            return &seen->packet.body[k * SUBPACKET_SIZE];
    return NULL;
}

static enum mute mute_after(enum mute mute, const struct seen_packet *seen) {
    const uint8_t *flags = gcp_flags(seen);
    if (!flags) {
        bool mended = seen->has_mended_type && seen->mended_type == PACKET_GCP;
        return mute == MUTE_OFF && (seen->packet.header[0] == PACKET_GCP || mended) ? MUTE_PERHAPS : mute;
    }
    bool set = *flags >> GCP_SET_AVMUTE.low & 1, clear = *flags >> GCP_CLEAR_AVMUTE.low & 1;
    return set != clear ? (set ? MUTE_ON : MUTE_OFF) : mute == MUTE_ON ? MUTE_ON : MUTE_OFF;
}

/* AVMUTE lasts from Set_AVMUTE until Clear_AVMUTE or a loss of sync. Returns it as the field ends. */
static enum mute follow_mute(enum mute mute, struct field *field) {
    bool has_gcp = false, may_have_had_one = false;
    field->unmuted_from = mute == MUTE_ON ? field->end : field->start;
    field->unmuted_until = field->end;
    for (const struct seen_packet *seen = field->packets; seen < field->packets + field->packet_count;
         seen++) {
        if (seen->packet.header[0] != PACKET_GCP && !seen->damaged)
            continue;
        enum mute after = field->encrypted && seen->damaged ? mute : mute_after(mute, seen);
        if (mute == MUTE_ON && after != MUTE_ON) {
            field->unmuted_from = (uint64_t)seen->place.character;
            field->unmuted_until = field->end;
        } else if (mute != MUTE_ON && after == MUTE_ON) {
            field->unmuted_until =
                seen->place.line < AVMUTE_LINES ? field->start : (uint64_t)seen->place.character;
        }
        mute = after;
        has_gcp |= gcp_flags(seen) != NULL;
        may_have_had_one |= (seen->damaged & DAMAGED_HEADER) && !seen->has_mended_type &&
                            field->number != NOWHERE && seen->place.line < AVMUTE_LINES;
    }
    field->may_be_muted = mute == MUTE_PERHAPS || (mute == MUTE_OFF && may_have_had_one && !has_gcp);
    return mute;
}

static bool may_hide_the_question(const struct field *field, uint8_t packet) {
    if (packet)
        return field_may_hide(field, packet);
    return field_may_hide(field, PACKET_GCP) || field->hidden_types[PACKET_VSIF / 64];
}

static enum field_class class_of(const struct classifier *classifier, const struct field *field) {
    if (field->ended_by == END_NO_SIGNAL)
        return FIELD_NO_SIGNAL;
    if (field->encrypted)
        return FIELD_ENCRYPTED;
    if (!field->whole)
        return FIELD_PARTIAL;
    if (classifier->mute == MUTE_ON)
        return FIELD_MUTED;
    if (field->noisy) /* whatever else it seems to be */
        return FIELD_DAMAGED;
    if (!field->has_field_timing)
        return FIELD_DARK;
    if (field->format_changed ||
        (field->odd && !classifier->has_steady && classifier->whole_fields <= START_UP_FIELDS))
        return FIELD_START_UP;
    if (field->wrong_format)
        return FIELD_WRONG_FORMAT;
    if (!field->hdmi)
        return FIELD_DVI;
    bool hides = may_hide_the_question(field, classifier->gate.question.packet);
    return hides || field->odd || field->may_be_muted ? FIELD_DAMAGED : FIELD_SOUND;
}

/* A lost key or too many edges may be a few errors on the cable. Silence and garbage are not. */
static bool is_link_down(const struct field *field) {
    uint64_t length = field->end - field->start;
    if (field->ended_by != END_NO_SIGNAL)
        return field->ended_by == END_NO_HSYNC;
    return length >= DEAD_LINK_CHARACTERS &&
           (!field->unkeyed || field_illegal_characters(field) > length / GARBAGE_SHARE);
}

static void hand_on(struct classifier *classifier, struct field *field) {
    field->link_down |= is_link_down(field);
    classifier->whole_fields += field->whole;
    classifier->mute = follow_mute(field->format_changed ? MUTE_OFF : classifier->mute, field);
    format_gate_pass(&classifier->gate, field);
    field->kind = class_of(classifier, field);
    classifier->handler(classifier->context, field);
    if (field->link_down || field->ended_by == END_DATA_LOST) {
        classifier->has_steady = false;
        classifier->whole_fields = 0;
    }
    if (field->link_down)
        classifier->mute = MUTE_OFF;
}

/* As far as both show it. */
static bool differ(const struct field *a, const struct field *b) {
    return a->has_line_timing && b->has_line_timing &&
           (rasters_differ(&a->raster, &b->raster) ||
            (a->whole && b->whole && a->timing.v_positive != b->timing.v_positive));
}

/* A design that has just left reset may give a first field that is off by a single line. */
static bool starts_oddly(const struct classifier *classifier, const struct field *first,
                         const struct field *next) {
    return first->number == 0 && !classifier->gate.question.tests_timing && next->has_field_timing &&
           (first->timing.v_total != next->timing.v_total ||
            first->timing.v_active != next->timing.v_active || first->timing.v_sync != next->timing.v_sync);
}

static void settle_whole(struct classifier *classifier, struct field *held, const struct field *next) {
    held->odd = differ(held, next) || starts_oddly(classifier, held, next) ||
                (classifier->has_steady && !next->has_field_timing);
    if (held->odd || !next->has_field_timing)
        return;
    held->format_changed = classifier->has_steady;
    classifier->has_steady = true;
    classifier->steady = *held;
}

/* A capture that begins inside a field has missed that field's GCP and ENC_EN, and perhaps its video. */
static void settle_partial(struct classifier *classifier, struct field *held, const struct field *next) {
    struct field ahead = *next;
    if (follow_mute(MUTE_OFF, &ahead) == MUTE_ON)
        classifier->mute = MUTE_ON;
    held->encrypted |= next->encrypted;
    held->odd = differ(held, next) || (next->has_line_timing && held->bits_per_pixel != next->bits_per_pixel);
    format_gate_foresee(&classifier->gate, next);
}

/* False when out of memory: the field then goes on as it is. */
static bool hold(struct classifier *classifier, const struct field *field) {
    size_t line_bytes = field->line_count * sizeof *field->lines;
    size_t packet_bytes = field->packet_count * sizeof *field->packets;
    char *arrays = classifier->held_arrays = malloc(line_bytes + packet_bytes + 1);
    if (!arrays)
        return false;
    classifier->held = *field;
    classifier->held.lines = memcpy(arrays, field->lines, line_bytes);
    classifier->held.packets = memcpy(arrays + line_bytes, field->packets, packet_bytes);
    return true;
}

void classifier_take(struct classifier *classifier, struct field *field) {
    if (classifier->held_arrays) {
        (classifier->held.whole ? settle_whole : settle_partial)(classifier, &classifier->held, field);
        hand_on(classifier, &classifier->held);
        classifier_release(classifier);
    }
    field->odd = classifier->has_steady && differ(field, &classifier->steady);
    bool unknown = field->whole
                       ? field->has_field_timing && !field->noisy && (field->odd || !classifier->has_steady)
                       : field->ended_by == END_VSYNC && field->number == NOWHERE;
    if (!unknown || !hold(classifier, field))
        hand_on(classifier, field);
}
