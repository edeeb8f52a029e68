/* What holds for packets whatever their type, and for the types that have no family of their own. */
#include "families.h"

enum { RESERVED_TYPE, RESERVED_BITS, LENGTH, PADDING };

static const struct rule rules[] = {
    [RESERVED_TYPE] = {"packet.reserved-type", "A packet has a type that HDMI does not define.",
                       "HDMI 1.4 5.3.1"},
    [RESERVED_BITS] = {"packet.reserved-bits", "An Audio Sample packet's header has reserved bits set.",
                       "HDMI 1.4 5.3.4"},
    [LENGTH] = {"packet.length", "An InfoFrame's length is more than a packet holds.", "HDMI 1.4 5.3.5"},
    [PADDING] = {"packet.padding", "An InfoFrame's bytes past its length are not 0.", "HDMI 1.4"},
};

const struct family packet_family = {rules, COUNT_OF(rules)};

static void check_infoframe(const struct seen_packet *seen, struct findings *findings) {
    const uint8_t *header = seen->packet.header;
    if (header[2] > INFOFRAME_MAX_LENGTH)
        findings_note(findings, &rules[LENGTH], seen->place, 1, "a length of at most 27", "length %u (%s)",
                      header[2], packet_type_name(header[0]));
    else if (header[0] != PACKET_AVI) /* whose own family covers these bytes */
        require_zero_bytes(findings, &rules[PADDING], seen, header[2] + 1U, PACKET_BODY_SIZE);
}

void packet_check(const struct seen_packet *seen, struct findings *findings) {
    const uint8_t *header = seen->packet.header;
    if (header[0] == PACKET_AUDIO_SAMPLE) {
        if (bits_of(header[1], 7, 5))
            findings_note(findings, &rules[RESERVED_BITS], seen->place, 1, "the bits 0xe0 of HB1 are 0",
                          "HB1 = 0x%02x", header[1]);
    } else if (!packet_type_name(header[0])) {
        findings_note(findings, &rules[RESERVED_TYPE], seen->place, 1, "a defined packet type",
                      "HB0 = 0x%02x", header[0]);
    } else if (packet_is_infoframe(header[0])) {
        check_infoframe(seen, findings);
    }
}
