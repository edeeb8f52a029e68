/* The family's rules, and those of them that one packet decides. */
#include "sink.h"

#include <stdarg.h>
#include <stdio.h>

static const struct rule rules[] = {
    [SINK_HDMI] = {"sink.hdmi", "The source sends HDMI to a sink whose EDID offers only DVI.",
                   "HDMI 1.4 8.3.3"},
    [SINK_FORMAT] = {"sink.format", "The sink's EDID does not offer the video format.", "CTA-861"},
    [SINK_RATE] = {"sink.rate", "The character rate is above the highest in the sink's EDID.",
                   "HDMI 1.4 8.3.2"},
    [SINK_DEPTH] = {"sink.depth", "The sink's EDID does not offer this deep colour.", "HDMI 1.4 8.3.2"},
    [SINK_ENCODING] = {"sink.encoding", "The sink's EDID does not offer this YCbCr encoding.",
                       "HDMI 1.4 6.2.3"},
    [SINK_420] = {"sink.ycbcr420", "The sink's EDID offers the format only in 4:2:0, or not in 4:2:0.",
                  "CTA-861"},
    [SINK_COLORIMETRY] = {"sink.colorimetry", "The sink's EDID does not offer this colorimetry.", "CTA-861"},
    [SINK_EOTF] = {"sink.eotf", "The sink's EDID does not offer the DRM InfoFrame's EOTF.", "CTA-861"},
    [SINK_3D] = {"sink.3d", "The sink's EDID does not offer this 3D structure for the format.",
                 "HDMI 1.4 8.3.2"},
    [SINK_SCRAMBLING] = {"sink.scrambling", "The sink's EDID does not offer scrambling at this rate.",
                         "HDMI 2.0"},
    [SINK_AUDIO] = {"sink.audio", "The sink's EDID does not offer this audio.", "CTA-861"},
};

const struct rule *sink_rule_at(size_t index) {
    return index < COUNT_OF(rules) ? &rules[index] : NULL;
}

void sink_note(const struct comparison *comparison, enum sink_rule rule, const struct distinct_packet *packet,
               const char *offered, const char *sent_format, ...) {
    char sent[DETAIL_SIZE];
    va_list arguments;
    va_start(arguments, sent_format);
    (void)vsnprintf(sent, sizeof sent, sent_format, arguments);
    va_end(arguments);
    findings_note(comparison->findings, &rules[rule], packet ? packet->first : PLACE_NOWHERE,
                  packet ? packet->count : 1, offered, "%s", sent);
}

const struct distinct_packet *sink_next_packet(const struct comparison *comparison, uint8_t type,
                                               const struct distinct_packet *packet) {
    const struct summary *summary = comparison->summary;
    for (packet = packet ? packet + 1 : summary->packets; packet < summary->packets + summary->packet_count;
         packet++)
        if (packet->packet.header[0] == type && !packet->damaged)
            return packet;
    return NULL;
}

bool sink_sees(const struct distinct_packet *packet, struct packet_field field) {
    return packet_get(&packet->shown, field) == bits_of(0xFF, field.high, field.low);
}

int sink_encoding_of(const struct distinct_packet *avi) {
    uint32_t code = packet_get(&avi->packet, avi->packet.header[1] >= 3 ? AVI_Y : AVI_Y_V2);
    return sink_sees(avi, AVI_Y_V2) && code <= ENCODING_YCBCR_420 ? (int)code : ANY_ENCODING;
}

const char *sink_offer_words(char buffer[DETAIL_SIZE], const char *lead, uint32_t bits,
                             const char *const *names, size_t count, const char *none) {
    size_t used = 0;
    (void)snprintf(buffer, DETAIL_SIZE, "%s", none);
    for (size_t i = 0; i < count && used < DETAIL_SIZE; i++)
        if (bits >> i & 1)
            used += (size_t)snprintf(buffer + used, DETAIL_SIZE - used, "%s%s", used ? ", " : lead, names[i]);
    return buffer;
}

static void check_encoding(const struct comparison *comparison, const struct distinct_packet *avi) {
    static const char *const names[] = {"RGB", "YCbCr 4:2:2", "YCbCr 4:4:4"};
    const struct sink *sink = comparison->sink;
    uint32_t offered = 1U | (uint32_t)sink->ycbcr_422 << 1 | (uint32_t)sink->ycbcr_444 << 2;
    int encoding = sink_encoding_of(avi);
    char words[DETAIL_SIZE];
    if (encoding != ANY_ENCODING && encoding != ENCODING_YCBCR_420 && !(offered >> encoding & 1))
        sink_note(comparison, SINK_ENCODING, avi,
                  sink_offer_words(words, "what it offers: ", offered, names, COUNT_OF(names), ""), "%s",
                  names[encoding]);
}

/* The bits of the Colorimetry Data Block, byte 4 above byte 3, any of which allows that EC. */
static uint32_t colorimetry_flags(uint32_t code, int encoding) {
    enum { ADDITIONAL = 0xF000 };
    if (code != AVI_EC_BT2020)
        return code == AVI_EC_ADDITIONAL ? ADDITIONAL : 1U << code;
    if (encoding == ANY_ENCODING)
        return SINK_BT2020_RGB | SINK_BT2020_YCC;
    return encoding == ENCODING_RGB ? SINK_BT2020_RGB : SINK_BT2020_YCC;
}

static void check_colorimetry(const struct comparison *comparison, const struct distinct_packet *avi) {
    static const char *const names[] = {"xvYCC601", "xvYCC709",     "sYCC601",       "opYCC601",
                                        "opRGB",    "BT.2020 cYCC", "BT.2020 YCbCr", "BT.2020 RGB"};
    const struct sink *sink = comparison->sink;
    uint32_t code = packet_get(&avi->packet, AVI_EC),
             possible = colorimetry_flags(code, sink_encoding_of(avi));
    if (packet_get(&avi->packet, AVI_C) != AVI_C_EXTENDED)
        return;
    if (!sink_sees(avi, AVI_EC)) /* a dump with one word for both kinds of BT.2020, or with none */
        possible |= code == AVI_EC_BT2020 ? SINK_BT2020_CYCC : UINT16_MAX;
    if (possible & (sink->colorimetry | (uint32_t)sink->more_colorimetry << 8))
        return;
    char offered[DETAIL_SIZE], sent[DETAIL_SIZE];
    (void)sink_offer_words(offered, "BT.601, BT.709 or what it adds: ", sink->colorimetry, names,
                           COUNT_OF(names), "BT.601 or BT.709, as it offers no extended colorimetry");
    sink_note(comparison, SINK_COLORIMETRY, avi, offered, "%s",
              sink_offer_words(sent, possible & (possible - 1) ? "one of " : "", possible, names,
                               COUNT_OF(names), "an additional colorimetry (EC = 7)"));
}

/* All zeros announce the end of HDR, and no EOTF. */
static void check_eotf(const struct comparison *comparison, const struct distinct_packet *drm) {
    static const char *const names[] = {"traditional SDR (0)", "traditional HDR (1)", "SMPTE ST 2084 (2)",
                                        "HLG (3)"};
    const struct sink *sink = comparison->sink;
    uint32_t eotf = packet_get(&drm->packet, DRM_EOTF);
    char offered[DETAIL_SIZE];
    if (!sink_sees(drm, DRM_EOTF) || drm_is_zeroed(&drm->packet) || eotf >= COUNT_OF(names) ||
        sink->eotfs >> eotf & 1)
        return;
    sink_note(comparison, SINK_EOTF, drm,
              sink_offer_words(offered, "what it offers: ", sink->eotfs, names, COUNT_OF(names),
                               "no DRM InfoFrame, as it offers no HDR static metadata"),
              "%s", names[eotf]);
}

void sink_rules_check(const struct edid *edid, struct check_result *result) {
    struct sink sink;
    struct error unusable;
    if (!sink_parse(edid, &sink, &unusable))
        return;
    struct comparison comparison = {&result->summary, &sink, &result->findings};
    if (!sink.hdmi && result->summary.hdmi)
        sink_note(&comparison, SINK_HDMI, NULL, "DVI, as it has no HDMI Vendor-Specific Data Block", "HDMI");
    sink_check_video(&comparison);
    for (const struct distinct_packet *avi = NULL; (avi = sink_next_packet(&comparison, PACKET_AVI, avi));) {
        check_encoding(&comparison, avi);
        check_colorimetry(&comparison, avi);
    }
    for (const struct distinct_packet *drm = NULL; (drm = sink_next_packet(&comparison, PACKET_DRM, drm));)
        check_eotf(&comparison, drm);
    sink_check_audio(&comparison);
}
