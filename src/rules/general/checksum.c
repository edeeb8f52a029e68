#include "families.h"

#include <stdio.h>

enum { OF_VSIF, OF_AVI, OF_SPD, OF_AUDIO, OF_DRM, OF_OTHER };

static const char source[] = "HDMI 1.4 5.3.5";

static const struct rule rules[] = {
    [OF_VSIF] = {"checksum.vsif", "A vendor InfoFrame's checksum is wrong.", source},
    [OF_AVI] = {"checksum.avi", "The AVI InfoFrame's checksum is wrong.", source},
    [OF_SPD] = {"checksum.spd", "The SPD InfoFrame's checksum is wrong.", source},
    [OF_AUDIO] = {"checksum.audio", "The Audio InfoFrame's checksum is wrong.", source},
    [OF_DRM] = {"checksum.drm", "The DRM InfoFrame's checksum is wrong.", source},
    [OF_OTHER] = {"checksum.other", "The checksum of another kind of InfoFrame is wrong.", source},
};

const struct family checksum_family = {rules, COUNT_OF(rules)};

static const struct rule *rule_for(uint8_t type) {
    switch (type) {
    case PACKET_VSIF: return &rules[OF_VSIF];
    case PACKET_AVI: return &rules[OF_AVI];
    case PACKET_SPD: return &rules[OF_SPD];
    case PACKET_AUDIO_INFOFRAME: return &rules[OF_AUDIO];
    case PACKET_DRM: return &rules[OF_DRM];
    default: return &rules[OF_OTHER];
    }
}

void checksum_check(const struct seen_packet *seen, struct findings *findings) {
    const struct packet *packet = &seen->packet;
    uint8_t sum = infoframe_sum(packet);
    /* With an impossible length, what the sum covers is not defined. */
    if (sum == 0 || packet->header[2] > INFOFRAME_MAX_LENGTH || !shows_bytes(seen, 0, packet->header[2] + 1U))
        return;
    char expected[DETAIL_SIZE];
    (void)snprintf(expected, sizeof expected, "PB0 = 0x%02x, so that the header and PB0 to PB%u sum to 0",
                   (uint8_t)(packet->body[0] - sum), packet->header[2]);
    findings_note(findings, rule_for(packet->header[0]), seen->place, 1, expected,
                  "PB0 = 0x%02x, and they sum to 0x%02x", packet->body[0], sum);
}
