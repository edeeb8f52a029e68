/* Timing against the CTA format. Other formats are allowed, and need only keep steady. */
#include "../departures.h"
#include "link_rules.h"

#include "decode/raster.h"

#include <stdio.h>

enum { RULE_RATE = TIMING_PART_COUNT, RULE_UNSTEADY, RULE_COUNT };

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
    [RULE_UNSTEADY] = {"timing.unsteady", "A line differs from the others of its field.", "HDMI 1.4 6.1"},
};

const struct rule *timing_rule_at(size_t index) {
    return index < RULE_COUNT ? &rules[index] : NULL;
}

/* The format that the raster all but is; failing that, the one that the AVI names, if it has that size. */
static struct video_mode choose_reference(const struct timing_rules *state, const struct field *field) {
    struct video_mode named = field->match.mode;
    if (field->match.same_totals)
        return named;
    named.vic = state->avi_vic;
    if (!cta_format(named.vic) || !raster_same_size(&field->raster, &named))
        named.vic = 0;
    return named;
}

static void check_steadiness(const struct field *field, struct findings *findings) {
    struct departures departures = {.doubtful = 0};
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
    struct departures departures;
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
    if (field->whole && state->rate_hz > 0 && !mode_rate_in_tolerance(&state->reference, state->rate_hz)) {
        snprintf(expected, sizeof expected, "%.6g Mcsc within 0.5%%, for %s",
                 mode_character_rate_hz(&state->reference) / 1e6, mode_name(&state->reference, name));
        findings_note(findings, &rules[RULE_RATE], field_place(field, field->start), 1, expected, "%.6g Mcsc",
                      state->rate_hz / 1e6);
    }
}

void timing_rules_field(struct timing_rules *state, const struct field *field, struct findings *findings) {
    const struct seen_packet *avi = field_find(field, PACKET_AVI);
    if (avi)
        state->avi_vic = (uint8_t)packet_get(&avi->packet, AVI_VIC);
    if (field->has_field_timing)
        state->reference = choose_reference(state, field);
    /* The field in which the format changes may hold some of each. Lines alone do not tell a format. */
    if (field->has_line_timing && !field->format_changed) {
        if (state->reference.vic)
            check_against(state, field, findings);
        else
            check_steadiness(field, findings);
    }
    if (field->ended_by != END_VSYNC || field->format_changed)
        *state = (struct timing_rules){.rate_hz = state->rate_hz};
}
