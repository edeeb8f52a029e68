#include "families.h"

#include "decode/phase.h"
#include "hdmi/packing.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    HEADER,
    SUBPACKETS,
    RESERVED_BITS,
    RESERVED_VALUE,
    AVMUTE_BOTH,
    AVMUTE_WINDOW,
    MISSING,
    DEPTH,
    PHASE,
    DEFAULT_PHASE,
};

enum { AVMUTE_WINDOW_PIXELS = 384 };

static const char layout[] = "HDMI 1.4 5.3.6", deep_colour[] = "HDMI 1.4 6.5.3";

static const struct rule rules[] = {
    [HEADER] = {"gcp.header", "The General Control Packet's HB1 or HB2 is not 0.", layout},
    [SUBPACKETS] = {"gcp.subpackets", "The General Control Packet's four subpackets differ.", layout},
    [RESERVED_BITS] = {"gcp.reserved-bits", "The General Control Packet has reserved bits set.", layout},
    [RESERVED_VALUE] = {"gcp.reserved-value", "The General Control Packet has a reserved colour depth.",
                        layout},
    [AVMUTE_BOTH] = {"gcp.avmute-both", "The General Control Packet both sets and clears AVMUTE.", layout},
    [AVMUTE_WINDOW] = {"gcp.avmute-window", "An AVMUTE flag is sent outside the window after VSYNC.", layout},
    [MISSING] = {"gcp.missing", "A deep-colour field has no General Control Packet that gives its depth.",
                 deep_colour},
    [DEPTH] = {"gcp.depth", "The General Control Packet gives another depth than the one that is sent.",
               deep_colour},
    [PHASE] = {"gcp.phase", "The General Control Packet's packing phase is wrong.", deep_colour},
    [DEFAULT_PHASE] = {"gcp.default-phase", "Default_Phase is set, but the stream does not keep to phase 0.",
                       deep_colour},
};

const struct family gcp_family = {rules, COUNT_OF(rules)};

static uint32_t stated_depth(const struct seen_packet *seen) {
    return gcp_cd_to_bits_per_pixel(packet_get(&seen->packet, GCP_CD));
}

static uint32_t last_phase(uint32_t depth) {
    return packing_last_phase(packing_group_pixels(depth), depth);
}

static bool is_phase_of(uint32_t phase, uint32_t depth) {
    return depth == 30 ? phase <= 3 : phase >= 1 && phase <= last_phase(depth);
}

static void check_phase_code(const struct seen_packet *seen, struct findings *findings) {
    uint32_t depth = stated_depth(seen), phase = packet_get(&seen->packet, GCP_PP);
    if (!packet_shows(seen, GCP_PP) || !packet_shows(seen, GCP_CD))
        return;
    if (packet_get(&seen->packet, GCP_CD) == 0 && phase != 0)
        findings_note(findings, &rules[PHASE], place_wanting(seen->place, remedy_field(GCP_PP, 0)), 1,
                      "PP = 0 with CD = 0", "PP = %u", phase);
    if (depth <= 24)
        return;
    if (!is_phase_of(phase, depth))
        findings_note(findings, &rules[PHASE], seen->place, 1,
                      "a phase that can end a line: PP 0 to 3 at 30 bits, 1 or 2 at 36, 1 at 48",
                      "PP = %u at %u bits per pixel", phase, depth);
    else if (packet_get(&seen->packet, GCP_DEFAULT_PHASE) && phase != last_phase(depth))
        findings_note(findings, &rules[DEFAULT_PHASE], seen->place, 1,
                      "the last phase of a group: PP 0 at 30 bits, 2 at 36, 1 at 48",
                      "PP = %u at %u bits per pixel", phase, depth);
}

void gcp_check(const struct seen_packet *seen, struct findings *findings) {
    const struct packet *packet = &seen->packet;
    if (packet->header[1] || packet->header[2])
        findings_note(findings, &rules[HEADER],
                      place_wanting(seen->place, remedy_header(seen->packet.header[1] ? 1 : 2, 0)), 1,
                      "HB1 = HB2 = 0", "HB1 = 0x%02x, HB2 = 0x%02x", packet->header[1], packet->header[2]);
    require_equal_subpackets(findings, &rules[SUBPACKETS], seen);
    require_zero_bits(findings, &rules[RESERVED_BITS], seen, 0,
                      ZERO_BITS(0xEE, 0, 0xFE, 0xFF, 0xFF, 0xFF, 0xFF));
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "CD", GCP_CD, 1, 3);
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "CD", GCP_CD, 8, 15);
    if (packet_get(packet, GCP_SET_AVMUTE) && packet_get(packet, GCP_CLEAR_AVMUTE))
        findings_note(findings, &rules[AVMUTE_BOTH], seen->place, 1, "at most one of the two flags",
                      "SB0 = 0x%02x", packet->body[0]);
    check_phase_code(seen, findings);
}

/* The window is read at its widest: in pixels of the deepest colour that may be in use, to the packet's
 * start. */
static void check_avmute_window(const struct seen_packet *seen, uint32_t depth, const struct scene *scene) {
    const struct field *field = scene->field;
    if (!packet_get(&seen->packet, GCP_SET_AVMUTE) && !packet_get(&seen->packet, GCP_CLEAR_AVMUTE))
        return;
    int64_t delay = seen->place.character - (int64_t)field->start;
    if (field->number != NOWHERE && delay > AVMUTE_WINDOW_PIXELS * (depth ? depth : 48) / 24)
        findings_note(scene->findings, &rules[AVMUTE_WINDOW], seen->place, 1,
                      "within 384 pixels after the active edge of VSYNC", "%" PRId64 " characters after it",
                      delay);
}

static void check_phase(const struct seen_packet *seen, const struct scene *scene) {
    const struct measured *video = scene->video;
    uint32_t phase = packet_get(&seen->packet, GCP_PP);
    if (!seen->video_before || !is_phase_of(phase, video->bits_per_pixel))
        return;
    /* The same characters can hold the format's width at one phase and a pixel less at another. */
    uint32_t allowed =
        allowed_pp(seen->video_before, video->timing.h_active, video->bits_per_pixel) |
        allowed_pp(seen->video_before, mode_timing(&video->match.mode).h_active, video->bits_per_pixel);
    if (allowed == 0 || allowed >> phase & 1)
        return;
    char expected[DETAIL_SIZE] = "PP =";
    for (size_t code = 0, used = 4; code < 4; code++)
        if (allowed >> code & 1)
            used += (size_t)snprintf(expected + used, sizeof expected - used, "%s %zu", used > 4 ? " or" : "",
                                     code);
    findings_note(scene->findings, &rules[PHASE], seen->place, 1, expected,
                  "PP = %u after a video period of %u characters", phase, seen->video_before);
}

static void note_alignment(void *context, enum phase_point point, bool aligned, uint64_t at,
                           const char *what) {
    const struct scene *scene = context;
    (void)point;
    if (!aligned)
        findings_note(scene->findings, &rules[DEFAULT_PHASE], field_place(scene->field, at), 1,
                      "phase 0 at the sync edges and at both ends of the video", "%s inside a packing group",
                      what);
}

static void note_wrong_depth(const struct seen_packet *seen, uint32_t depth, const struct scene *scene) {
    char expected[DETAIL_SIZE];
    (void)snprintf(expected, sizeof expected, "CD = %u, as the lines are packed at %u bits per pixel",
                   gcp_bits_per_pixel_to_cd(depth), depth);
    findings_note(scene->findings, &rules[DEPTH], seen->place, 1, expected, "CD = %u (%u bits per pixel)",
                  packet_get(&seen->packet, GCP_CD), stated_depth(seen));
}

void gcp_watch_field(const struct scene *scene) {
    /* The depth is measured against a CTA format's width, so it is unknown for any other raster. */
    uint32_t depth = scene->video && scene->video->match.is_cta ? scene->video->bits_per_pixel : 0;
    bool gave_depth = false, default_phase = false;
    uint32_t absent = 0;
    for (const struct seen_packet *seen = NULL; (seen = scene_next(scene, PACKET_GCP, seen));) {
        check_avmute_window(seen, depth, scene);
        gave_depth = gave_depth || packet_get(&seen->packet, GCP_CD);
        if (!depth || !stated_depth(seen))
            continue;
        if (stated_depth(seen) != depth) {
            note_wrong_depth(seen, depth, scene);
        } else if (depth > 24) {
            check_phase(seen, scene);
            default_phase = default_phase || packet_get(&seen->packet, GCP_DEFAULT_PHASE);
        }
    }
    if (default_phase && scene->field->whole)
        phase_visit_points(scene->field, scene->video->timing.h_active, depth, note_alignment, (void *)scene);
    if (depth > 24 && count_absence(&absent, scene->field, PACKET_GCP, gave_depth))
        findings_note(scene->findings, &rules[MISSING], scene_place(scene), 1,
                      "one with CD not 0 in every field", "none, at %u bits per pixel%s", depth,
                      depth == 48 && scene->video->match.mode.encoding == ENCODING_YCBCR_420
                          ? " in 4:2:0 (or the AVI InfoFrame's Y is wrong, and this is 24 bits at full width)"
                          : "");
}
