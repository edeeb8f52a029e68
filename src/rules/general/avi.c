#include "families.h"

#include <stdio.h>

enum {
    VERSION,
    LENGTH,
    RESERVED_BITS,
    RESERVED_VALUE,
    ASPECT,
    REPETITION,
    FORMAT_420,
    MISSING,
    VIC,
    VIC_ZERO,
    ENCODING,
};

enum { LAST_HDMI_2_0_VIC = 107 };

static const struct rule rules[] = {
    [VERSION] = {"avi.version", "The AVI InfoFrame has a version that a source may not send.", "CTA-861 6.4"},
    [LENGTH] = {"avi.length", "The AVI InfoFrame's length is not its version's.", "CTA-861 6.4"},
    [RESERVED_BITS] = {"avi.reserved-bits", "The AVI InfoFrame has reserved bits set.", "HDMI 1.4 8.2.1"},
    [RESERVED_VALUE] = {"avi.reserved-value", "A field of the AVI InfoFrame has a reserved value.",
                        "CTA-861 6.4"},
    [ASPECT] = {"avi.aspect", "The AVI InfoFrame's picture aspect contradicts its VIC.", "CTA-861 6.4"},
    [REPETITION] = {"avi.pixel-repetition",
                    "The AVI InfoFrame's pixel repetition is not one that its VIC allows.", "CTA-861 6.4"},
    [FORMAT_420] = {"avi.420-format", "The AVI InfoFrame names 4:2:0 with a format that may not use it.",
                    "HDMI 2.0 7.1"},
    [MISSING] = {"avi.missing", "The AVI InfoFrame is not sent once in every two fields.", "HDMI 1.4 8.2.1"},
    [VIC] = {"avi.vic", "The AVI InfoFrame names another format than the one that is sent.",
             "HDMI 1.4 8.2.1"},
    [VIC_ZERO] = {"avi.vic-zero", "The timing is exactly a CTA format's, but the AVI InfoFrame has VIC 0.",
                  "CTA-861 6.4"},
    [ENCODING] = {"avi.encoding", "The AVI InfoFrame's pixel encoding does not suit the length of the lines.",
                  "HDMI 1.4 6.5, HDMI 2.0 7.1"},
};

const struct family avi_family = {rules, COUNT_OF(rules)};

static bool has_8_bit_codes(const struct seen_packet *seen) {
    return seen->packet.header[1] >= 3;
}

bool avi_vic_of(const struct seen_packet *seen, uint32_t *vic) {
    struct packet_field field = has_8_bit_codes(seen) ? AVI_VIC : AVI_VIC_V2;
    *vic = packet_get(&seen->packet, field);
    return packet_shows(seen, field) && seen->packet.header[1] >= 2; /* version 1 has no VIC */
}

static bool has_encoding(const struct seen_packet *seen, enum encoding encoding) {
    return packet_shows(seen, AVI_Y_V2) && packet_get(&seen->packet, AVI_Y) == encoding;
}

static void check_header(const struct seen_packet *seen, struct findings *findings) {
    uint32_t version = seen->packet.header[1], length = seen->packet.header[2];
    if (version < 2 || version > 4)
        findings_note(findings, &rules[VERSION], seen->place, 1, "version 2, 3 or 4", "version %u", version);
    else if (version < 4)
        require_length(findings, &rules[LENGTH], seen, AVI_LENGTH);
    else if (length != 14 && length != 15)
        findings_note(findings, &rules[LENGTH], seen->place, 1, "length 14 or 15", "length %u", length);
}

static void check_reserved(const struct seen_packet *seen, struct findings *findings) {
    const struct rule *bits = &rules[RESERVED_BITS], *value = &rules[RESERVED_VALUE];
    bool version_4 = seen->packet.header[1] >= 4, with_rid = version_4 && seen->packet.header[2] >= 15;
    if (has_8_bit_codes(seen)) {
        forbid_values(findings, value, seen, "Y", AVI_Y, 4, 6);
        forbid_values(findings, value, seen, "VIC", AVI_VIC, 128, 192);
        forbid_values(findings, value, seen, "VIC", AVI_VIC, 220, 255);
    } else {
        require_zero_bits(findings, bits, seen, 1, ZERO_BITS(0x80, 0, 0, 0x80));
    }
    if (version_4)
        require_zero_bits(findings, bits, seen, 14, ZERO_BITS(with_rid ? 0 : 0x0F, with_rid ? 0x80 : 0xFF));
    require_zero_bytes(findings, bits, seen, version_4 ? 16 : 14, PACKET_BODY_SIZE);
    forbid_values(findings, value, seen, "S", AVI_S, 3, 3);
    forbid_values(findings, value, seen, "M", AVI_M, 3, 3);
    forbid_values(findings, value, seen, "Q", AVI_Q, 3, 3);
    forbid_values(findings, value, seen, "YQ", AVI_YQ, 2, 3);
    forbid_values(findings, value, seen, "PR", AVI_PR, AVI_PR_LAST + 1, 15);
    if (packet_get(&seen->packet, AVI_C) != AVI_C_EXTENDED)
        return;
    if (!version_4)
        forbid_values(findings, value, seen, "EC", AVI_EC, AVI_EC_ADDITIONAL, AVI_EC_ADDITIONAL);
    else if (packet_get(&seen->packet, AVI_EC) == AVI_EC_ADDITIONAL)
        forbid_values(findings, value, seen, "ACE", AVI_ACE, 5, 15);
}

/* M = 0, "no data", suits every format, and is the only code for 64:27 and 256:135. */
static void check_aspect(const struct seen_packet *seen, const struct cta_format *format,
                         struct findings *findings) {
    static const char *const expected[] = {[ASPECT_4_3] = "M = 1 (4:3) or 0",
                                           [ASPECT_16_9] = "M = 2 (16:9) or 0",
                                           [ASPECT_64_27] = "M = 0, as the format is 64:27",
                                           [ASPECT_256_135] = "M = 0, as the format is 256:135"};
    uint32_t code = packet_get(&seen->packet, AVI_M);
    if ((code == 1 && format->aspect != ASPECT_4_3) || (code == 2 && format->aspect != ASPECT_16_9))
        findings_note(findings, &rules[ASPECT], place_wanting(seen->place, remedy_field(AVI_M, 0)), 1,
                      expected[format->aspect], "M = %u (%s) with VIC %u", code, code == 1 ? "4:3" : "16:9",
                      format->vic);
}

static void check_repetition(const struct seen_packet *seen, const struct cta_format *format,
                             struct findings *findings) {
    uint32_t code = packet_get(&seen->packet, AVI_PR);
    if (!packet_shows(seen, AVI_PR) || code > AVI_PR_LAST || format->repeat_factors >> (code + 1) & 1)
        return;
    char expected[DETAIL_SIZE] = "PR =";
    for (size_t allowed = 0, used = 4; allowed <= AVI_PR_LAST; allowed++)
        if (format->repeat_factors >> (allowed + 1) & 1)
            used += (size_t)snprintf(expected + used, sizeof expected - used, "%s %zu", used > 4 ? " or" : "",
                                     allowed);
    findings_note(findings, &rules[REPETITION], seen->place, 1, expected, "PR = %u with VIC %u", code,
                  format->vic);
}

void avi_check(const struct seen_packet *seen, struct findings *findings) {
    check_header(seen, findings);
    check_reserved(seen, findings);
    uint32_t vic = 0;
    if (!avi_vic_of(seen, &vic) || !cta_format(vic))
        return;
    check_aspect(seen, cta_format(vic), findings);
    check_repetition(seen, cta_format(vic), findings);
    if (has_encoding(seen, ENCODING_YCBCR_420) && vic <= LAST_HDMI_2_0_VIC && !cta_allows_420(vic))
        findings_note(findings, &rules[FORMAT_420], seen->place, 1,
                      "VIC 96, 97, 101, 102, 106 or 107 with 4:2:0", "VIC %u", vic);
}

static void note_wrong_vic(const struct seen_packet *seen, uint32_t vic, const struct scene *scene) {
    const struct format_match *match = &scene->video->match;
    char expected[DETAIL_SIZE], name[FORMAT_NAME_SIZE];
    (void)measured_name(scene->video, name);
    if (match->same_totals && scene->video->rate_hz > 0)
        (void)snprintf(expected, sizeof expected, "a code for %s, such as VIC %u", name, match->mode.vic);
    else
        (void)snprintf(expected, sizeof expected, "a code for %s, or 0 if it has none", name);
    findings_note(scene->findings, &rules[VIC], seen->place, 1, expected, "VIC %u, which is %s", vic,
                  cta_name(vic, name));
}

static void note_wrong_encoding(const struct seen_packet *seen, const char *expected,
                                const struct scene *scene) {
    uint32_t code = packet_get(&seen->packet, AVI_Y);
    const struct measured *video = scene->video;
    findings_note(scene->findings, &rules[ENCODING], seen->place, 1, expected,
                  "Y = %u (%s), and lines of %u active characters", code, encoding_name((enum encoding)code),
                  video->timing.h_active * video->bits_per_pixel / 24);
}

static void check_vic_against(const struct seen_packet *seen, uint32_t vic, const struct scene *scene) {
    const struct measured *video = scene->video;
    bool halved = has_encoding(seen, ENCODING_YCBCR_420);
    if (!measured_contradicts(video, vic, halved ? ENCODING_YCBCR_420 : ENCODING_RGB)) {
        if (has_encoding(seen, ENCODING_YCBCR_422) &&
            measured_fit(video, vic, ENCODING_YCBCR_422, 24) == FIT_NONE)
            note_wrong_encoding(seen, "one character for each pixel with 4:2:2, at any depth", scene);
    } else if (halved && measured_fit(video, vic, ENCODING_RGB, ANY_DEPTH) == FIT_WHOLE) {
        note_wrong_encoding(seen, "lines of half the format's width with 4:2:0", scene);
    } else if (!halved && cta_allows_420(vic) &&
               measured_fit(video, vic, ENCODING_YCBCR_420, ANY_DEPTH) == FIT_WHOLE) {
        note_wrong_encoding(seen, "Y = 3 (YCbCr 4:2:0), as the lines are half the format's width", scene);
    } else {
        note_wrong_vic(seen, vic, scene);
    }
}

/* On the timing of an HDMI_VIC, VIC 0 is right in 2D, and the vendor InfoFrame is what may be missing. */
static void check_vic_zero(const struct seen_packet *seen, const struct vendor_claim *claim,
                           const struct scene *scene) {
    uint32_t vic = measured_exact_vic(scene->video);
    bool by_hdmi_vic = measured_exact_hdmi_vic_format(scene->video) && !claim->is_3d;
    bool by_resolution_id = seen->packet.header[1] >= 4 && packet_get(&seen->packet, PB(15, 5, 0));
    if (!vic || by_hdmi_vic || by_resolution_id)
        return;
    char expected[DETAIL_SIZE], name[FORMAT_NAME_SIZE];
    (void)snprintf(expected, sizeof expected, "VIC %u, or another code for %s", vic,
                   measured_name(scene->video, name));
    findings_note(scene->findings, &rules[VIC_ZERO], place_wanting(seen->place, remedy_field(AVI_VIC, vic)),
                  1, expected, "VIC 0");
}

/* The rarer 3D structures have rasters of their own, which are not modelled. */
static bool has_known_raster(const struct vendor_claim *claim) {
    return !claim->is_3d || claim->structure == VSIF_3D_FRAME_PACKING ||
           claim->structure >= VSIF_3D_TOP_AND_BOTTOM;
}

void avi_watch_field(struct avi_watch *watch, const struct vendor_claim *claim, const struct scene *scene) {
    for (const struct seen_packet *seen = NULL; (seen = scene_next(scene, PACKET_AVI, seen));) {
        watch->known = avi_vic_of(seen, &watch->vic);
        if (!watch->known || !scene->video || !has_known_raster(claim))
            continue;
        if (watch->vic == 0)
            check_vic_zero(seen, claim, scene);
        else if (cta_format(watch->vic))
            check_vic_against(seen, watch->vic, scene);
    }
    if (count_absence(&watch->absent, scene->field, PACKET_AVI, scene_latest(scene, PACKET_AVI)) >= 2) {
        watch->known = false;
        findings_note(scene->findings, &rules[MISSING], scene_place(scene), 1, "one in every two fields",
                      "none in this field or the one before it");
    }
}

void avi_check_snapshot(const struct snapshot *snapshot, struct findings *findings) {
    if (snapshot->not_sent[PACKET_AVI] && snapshot->count)
        findings_note(findings, &rules[MISSING], PLACE_NOWHERE, 1, "an AVI InfoFrame beside the others",
                      "the dump shows that none is sent");
}
