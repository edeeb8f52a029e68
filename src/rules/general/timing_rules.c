/* Timing against the CTA format. Other formats are allowed, and need only keep steady. */
#include "../departures.h"
#include "link_rules.h"

#include "decode/raster.h"

#include <stdio.h>

enum { RULE_RATE = TIMING_PART_COUNT, RULE_UNSTEADY, RULE_COUNT };
enum { ODD_FIELDS_OF_A_CHANGE = 2 };

#define CTA_TIMING "CTA-861, video format timing"
static const struct rule rules[RULE_COUNT] = {
    [PART_H_ACTIVE] = {"timing.h-active", "The video period is not the format's.", CTA_TIMING},
    [PART_H_FRONT] = {"timing.h-front", "The horizontal front porch is not the format's.", CTA_TIMING},
    [PART_H_SYNC] = {"timing.h-sync", "The HSYNC pulse is not the format's.", CTA_TIMING},
    [PART_H_BACK] = {"timing.h-back", "The horizontal back porch is not the format's.", CTA_TIMING},
    [PART_H_TOTAL] = {"timing.h-total", "The line length is not the format's.", CTA_TIMING},
    [PART_H_POLARITY] = {"timing.h-polarity", "HSYNC has the wrong polarity.", CTA_TIMING},
    [PART_SPLIT_VIDEO] = {"timing.split-video", "A line's video is interrupted.", CTA_TIMING},
    [PART_PACKING] = {"timing.packing", "The characters do not follow deep-colour pixel packing.",
                      "HDMI 1.4 6.5.2"},
    [PART_V_ACTIVE] = {"timing.v-active", "The number of active lines is not the format's.", CTA_TIMING},
    [PART_V_FRONT] = {"timing.v-front", "The vertical front porch is not the format's.", CTA_TIMING},
    [PART_V_SYNC] = {"timing.v-sync", "The VSYNC pulse is not the format's.", CTA_TIMING},
    [PART_V_BACK] = {"timing.v-back", "The vertical back porch is not the format's.", CTA_TIMING},
    [PART_V_POLARITY] = {"timing.v-polarity", "VSYNC has the wrong polarity.", CTA_TIMING},
    [PART_V_ALIGNMENT] = {"timing.v-alignment", "VSYNC does not change together with HSYNC.", CTA_TIMING},
    [PART_SCAN] = {"timing.interlace", "The fields are not interlaced as the format's are.", CTA_TIMING},
    [RULE_RATE] = {"timing.rate", "The character rate is not the format's.", CTA_TIMING},
    [RULE_UNSTEADY] = {"timing.unsteady", "A line or a field differs from the others.", "HDMI 1.4 6.1"},
};

const struct rule *timing_rule_at(size_t index) {
    return index < RULE_COUNT ? &rules[index] : NULL;
}

/* The CTA format that the source is trying to send, whatever its clock; VIC 0 if there is none. */
static struct video_mode choose_reference(const struct timing_rules *state, const struct field *field) {
    struct video_mode named = field->match.mode;
    if (!field->match.is_cta)
        named.vic = 0;
    else if (!field->match.same_totals && state->avi_vic)
        named.vic = cta_format(state->avi_vic) ? state->avi_vic : 0;
    if (named.vic && !raster_same_size(&field->raster, &named))
        named.vic = 0;
    return named;
}

/* Beside errors on the link, a slight departure is more likely to be one of them. */
static struct departures no_departures(const struct field *field) {
    return (struct departures){.wary = field_illegal_characters(field) > 0};
}

static void check_steadiness(const struct field *field, struct findings *findings) {
    struct departures departures = no_departures(field);
    departures_of_lines(field, &field->timing, field->bits_per_pixel, &departures);
    const struct departure *first = departures_first(&departures);
    if (first)
        findings_note(findings, &rules[RULE_UNSTEADY], first->first, departures.places, first->expected, "%s",
                      first->observed);
}

static void check_against(const struct timing_rules *state, const struct field *field,
                          struct findings *findings) {
    char name[FORMAT_NAME_SIZE];
    char expected[DETAIL_SIZE];
    struct departures departures = no_departures(field);
    departures_from_mode(field, &state->reference, &departures);
    for (size_t part = 0; part < TIMING_PART_COUNT; part++) {
        const struct departure *departure = &departures.parts[part];
        if (!departure->count)
            continue;
        snprintf(expected, sizeof expected, "%s, for %s", departure->expected,
                 mode_name(&state->reference, name));
        findings_note(findings, &rules[part], departure->first, departure->count, expected, "%s",
                      departure->observed);
    }
    /* With no code named, a CTA raster may run at any other rate. */
    if (field->whole && state->rate_hz > 0 &&
        (state->avi_vic || !state->has_avi || field->match.same_totals) &&
        !mode_rate_in_tolerance(&state->reference, state->rate_hz)) {
        snprintf(expected, sizeof expected, "%.6g Mcsc within 0.5%%, for %s",
                 mode_character_rate_hz(&state->reference) / 1e6, mode_name(&state->reference, name));
        findings_note(findings, &rules[RULE_RATE], field_place(field, field->start), 1, expected, "%.6g Mcsc",
                      state->rate_hz / 1e6);
    }
}

/* The fields between two formats may be odd, but not those within one. */
static void check_odd_fields(struct timing_rules *state, const struct field *field,
                             struct findings *findings) {
    bool odd = field->odd && field->kind != FIELD_START_UP && !field_illegal_characters(field);
    if (odd && state->odd_fields++ == 0)
        state->first_odd = field_place(field, field->start);
    if (odd ? state->odd_fields > ODD_FIELDS_OF_A_CHANGE : state->odd_fields && !field->format_changed)
        findings_note(findings, &rules[RULE_UNSTEADY], state->first_odd, 1, "the same raster in every field",
                      "a field of another size than those around it");
    state->odd_fields = odd ? state->odd_fields : 0;
}

void timing_rules_field(struct timing_rules *state, const struct field *field, struct findings *findings) {
    const struct seen_packet *avi = field_find(field, PACKET_AVI);
    state->has_avi |= avi != NULL;
    if (avi)
        state->avi_vic = (uint8_t)packet_get(&avi->packet, AVI_VIC);
    if (field->has_field_timing)
        check_odd_fields(state, field, findings);
    if (field->has_field_timing && !field->odd)
        state->reference = choose_reference(state, field);
    /* The field in which the format changes may hold some of each. Lines alone do not tell a format. */
    if (field->has_line_timing && !field->format_changed && !field->odd) {
        if (state->reference.vic)
            check_against(state, field, findings);
        else
            check_steadiness(field, findings);
    }
    if (field->ended_by != END_VSYNC || field->format_changed)
        *state = (struct timing_rules){.rate_hz = state->rate_hz};
}
