/* Chooses the frame, and works out from its lines and packets how its pixels were sent. */
#include "grabber.h"

#include "decode/phase.h"
#include "hdmi/packet_fields.h"
#include "hdmi/packing.h"

#include <stdlib.h>

enum {
    FIELDS_TO_WAIT = 2, /* an AVI InfoFrame may come only in every other field */
    LONGEST_LINE = 2 * DEAD_LINK_CHARACTERS,
    STANDARD_DEFINITION_LINES = 576,
};

struct grabber *grabber_new(struct tmds *tmds, int32_t wanted) {
    struct grabber *grabber = calloc(1, sizeof *grabber);
    if (!grabber)
        return NULL;
    grabber->tmds = tmds;
    grabber->wanted = wanted;
    grabber->first_whole = grabber->last_whole = NOWHERE;
    tmds_tap(tmds, video_store_add, &grabber->store);
    return grabber;
}

void grabber_free(struct grabber *grabber) {
    if (grabber)
        video_store_free(&grabber->store);
    free(grabber);
}

static uint32_t phases_of_row(const struct line *line, const struct field *field) {
    const struct timing *timing = &field->timing;
    uint32_t by_edges = phases_of_line(line, timing, field->bits_per_pixel);
    return by_edges ? phases_advance(by_edges, timing->h_sync + timing->h_back, field->bits_per_pixel)
                    : phases_of_video(line->video_length, timing->h_active, field->bits_per_pixel);
}

/* From the first active line to the last, so that a line that is lost leaves a gap. */
static void take_rows(struct field_rows *rows, const struct field *field) {
    rows->number = field->number;
    rows->start = field->start;
    rows->end = field->end;
    rows->pixels = field->timing.h_active;
    rows->bits_per_pixel = field->bits_per_pixel;
    rows->interlaced = field->timing.interlaced;
    rows->encrypted = field->encrypted;
    rows->muted = field->kind == FIELD_MUTED;
    rows->count = 0;
    for (size_t i = 0, count = 0; i < field->line_count && count < FIELD_MOST_ROWS; i++) {
        const struct line *line = &field->lines[i];
        if (!count && !line->video_periods)
            continue;
        rows->rows[count++] = (struct row){line->start + line->video_start, line->video_length,
                                           (uint8_t)phases_of_row(line, field)};
        rows->count = line->video_periods ? count : rows->count;
    }
    rows->lead = rows->rows[0].start - field->start;
}

static bool has_picture(const struct field *field) {
    return field->whole && field->has_field_timing && field->timing.h_active > 0 &&
           field->timing.h_active <= ROW_MOST_PIXELS;
}

/* The upper field's picture comes half a line sooner after its VSYNC. */
static bool pairs_with(const struct field_rows *upper, const struct field_rows *lower) {
    return upper->interlaced && lower->interlaced && upper->end == lower->start &&
           upper->pixels == lower->pixels && upper->bits_per_pixel == lower->bits_per_pixel &&
           upper->lead <= lower->lead + LONGEST_GROUP;
}

/* A field is held until the next one shows whether it is the upper half of a frame. */
static void consider(struct grabber *grabber, const struct field *field) {
    struct field_rows *held = &grabber->fields[0], *latest = &grabber->fields[1];
    if (has_picture(field)) {
        grabber->first_whole = grabber->first_whole == NOWHERE ? field->number : grabber->first_whole;
        grabber->last_whole = field->number;
    }
    if (!has_picture(field) || (field->odd && grabber->wanted == NOWHERE)) {
        grabber->field_count = 0;
        return;
    }
    take_rows(latest, field);
    grabber->field_count = grabber->field_count == 1 && pairs_with(held, latest) ? 2 : 1;
    if (grabber->field_count == 1)
        *held = *latest;
    grabber->complete =
        (grabber->field_count == 2 || !latest->interlaced) &&
        (grabber->wanted == NOWHERE || grabber->wanted == held->number || grabber->wanted == latest->number);
}

/* PP is the phase of the last character of the latest video period (HDMI 1.4 6.5.3). */
static void take_gcp(struct grabber *grabber, const struct packet *gcp, uint64_t video_end) {
    uint32_t depth = gcp_cd_to_bits_per_pixel(packet_get(gcp, GCP_CD));
    if (depth <= 24 || !video_end)
        return;
    uint32_t group = packing_group_characters(depth), last = packet_get(gcp, GCP_PP);
    last = last ? last : 4;
    if (last < group)
        grabber->signalled |= 1U << (video_end + group - 1 - last) % group;
}

/* The AVI InfoFrame that counts is the latest before the frame's video, or else the first after it. */
static void take_packets(struct grabber *grabber, const struct field *field, bool may_replace_avi) {
    size_t line = 0;
    for (size_t i = 0; i <= field->packet_count; i++) {
        uint64_t at = i < field->packet_count ? (uint64_t)field->packets[i].place.character : field->end;
        for (; line < field->line_count && field->lines[line].start + field->lines[line].video_start < at;
             line++) {
            const struct line *passed = &field->lines[line];
            if (passed->video_periods)
                grabber->video_end = passed->start + passed->video_start + passed->video_length;
            may_replace_avi &= !(passed->video_periods && grabber->complete);
        }
        if (i == field->packet_count || field->packets[i].damaged)
            continue;
        const struct packet *packet = &field->packets[i].packet;
        if (packet->header[0] == PACKET_GCP)
            take_gcp(grabber, packet, grabber->video_end);
        if (packet->header[0] == PACKET_AVI && (may_replace_avi || !grabber->has_avi)) {
            grabber->avi = *packet;
            grabber->has_avi = true;
        }
    }
}

void grabber_field(struct grabber *grabber, const struct field *field) {
    if (grabber->complete) {
        if (field->format_changed)
            grabber->fields_after = FIELDS_TO_WAIT;
        if (grabber->fields_after < FIELDS_TO_WAIT)
            take_packets(grabber, field, false);
        grabber->fields_after = field->whole && grabber->fields_after == 0 ? 1 : FIELDS_TO_WAIT;
        return;
    }
    if (field->format_changed || field->ended_by == END_NO_SIGNAL) {
        grabber->has_avi = false;
        grabber->video_end = 0;
    }
    consider(grabber, field);
    grabber->signalled = 0;
    take_packets(grabber, field, true);
    if (grabber->complete) {
        tmds_tap(grabber->tmds, NULL, NULL);
        return;
    }
    uint64_t needed = grabber->field_count == 1 && grabber->fields[0].interlaced ? field->start : field->end;
    video_store_drop_before(&grabber->store, needed > LONGEST_LINE ? needed - LONGEST_LINE : 0);
}

/* The phase runs on through blanking, so each line has a vote on where groups begin. A GCP breaks a tie. */
static void choose_group_origin(struct grabber *grabber) {
    uint32_t depth = grabber->format.bits_per_pixel, group = packing_group_characters(depth);
    uint32_t votes[LONGEST_GROUP] = {0};
    for (size_t f = 0; f < grabber->field_count; f++)
        for (size_t i = 0; i < grabber->fields[f].count; i++) {
            const struct row *row = &grabber->fields[f].rows[i];
            for (uint32_t phase = 0; row->length && phase < packing_group_pixels(depth); phase++)
                votes[(row->start + group - phase) % group] += 2 * (row->phases >> phase & 1U);
        }
    uint32_t best = 0;
    for (uint32_t origin = 0; origin < group; origin++) {
        votes[origin] += grabber->signalled >> origin & 1;
        best = votes[origin] > votes[best] ? origin : best;
    }
    grabber->group_origin = best;
    uint32_t first_phases = grabber->fields[0].rows[0].phases;
    for (uint32_t origin = 0; origin < group && (first_phases & (first_phases - 1)); origin++)
        grabber->format.phase_guessed |= origin != best && votes[origin] == votes[best];
}

/* CTA-861 5.1: without colorimetry, the picture's height decides. */
static enum matrix matrix_of(const struct packet *avi, uint32_t height) {
    enum { C_BT601 = 1, C_BT709 = 2, EC_XVYCC709 = 1 };
    uint32_t colorimetry = packet_get(avi, AVI_C), extended = packet_get(avi, AVI_EC);
    if (colorimetry == AVI_C_EXTENDED)
        return extended >= AVI_EC_BT2020_CYCC ? MATRIX_BT2020
               : extended == EC_XVYCC709      ? MATRIX_BT709
                                              : MATRIX_BT601;
    return colorimetry == C_BT709 || (colorimetry != C_BT601 && height > STANDARD_DEFINITION_LINES)
               ? MATRIX_BT709
               : MATRIX_BT601;
}

static struct frame_format format_of(const struct grabber *grabber) {
    const struct field_rows *first = &grabber->fields[0], *last = &grabber->fields[grabber->field_count - 1];
    struct frame_format format = {
        .width = first->pixels,
        .height =
            (uint32_t)(grabber->field_count * (first->count > last->count ? first->count : last->count)),
        .field = first->number,
        .interlaced = first->interlaced,
        .encrypted = first->encrypted,
        .muted = first->muted,
        .bits_per_pixel = first->bits_per_pixel,
        .repeat = 1,
        .has_avi = grabber->has_avi};
    if (!grabber->has_avi)
        return format;
    uint32_t repeats = packet_get(&grabber->avi, AVI_PR);
    format.repeat = (uint8_t)(repeats <= AVI_PR_LAST ? repeats + 1 : 1);
    format.encoding = (enum encoding)packet_get(&grabber->avi, AVI_Y_V2);
    format.matrix = matrix_of(&grabber->avi, format.height);
    format.full_range = packet_get(&grabber->avi, AVI_YQ) == 1;
    format.width =
        (format.width + format.repeat - 1) / format.repeat * (format.encoding == ENCODING_YCBCR_420 ? 2 : 1);
    return format;
}

static bool explain_absence(const struct grabber *grabber, struct error *error) {
    if (grabber->first_whole == NOWHERE)
        return error_set(error, "it holds no whole field with video, from one VSYNC to the next");
    if (grabber->wanted == NOWHERE)
        return error_set(error,
                         "its whole fields with video, from %d to %d, are unsteady (--field takes one all "
                         "the same), or interlaced and not paired",
                         grabber->first_whole, grabber->last_whole);
    return error_set(error,
                     "field %d is not part of a whole frame with video; the first whole field with video is "
                     "%d, and the last %d",
                     grabber->wanted, grabber->first_whole, grabber->last_whole);
}

bool grabber_finish(struct grabber *grabber, struct frame_format *format, struct error *error) {
    tmds_tap(grabber->tmds, NULL, NULL);
    if (!grabber->complete)
        return explain_absence(grabber, error);
    if (grabber->store.lost_until > grabber->fields[0].start)
        return error_set(error, "the frame is too large to hold in memory");
    grabber->format = format_of(grabber);
    choose_group_origin(grabber);
    *format = grabber->format;
    return true;
}
