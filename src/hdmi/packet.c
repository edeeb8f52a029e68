#include "hdmi/packet_fields.h"

#include <string.h>

const char *packet_type_name(uint8_t type) {
    static const char *const names[256] = {
        [PACKET_NULL] = "Null",
        [PACKET_ACR] = "Audio Clock Regeneration",
        [PACKET_AUDIO_SAMPLE] = "Audio Sample",
        [PACKET_GCP] = "General Control",
        [0x04] = "Audio Content Protection",
        [0x05] = "ISRC1",
        [0x06] = "ISRC2",
        [PACKET_ONE_BIT_AUDIO] = "One Bit Audio Sample",
        [PACKET_DST_AUDIO] = "DST Audio",
        [PACKET_HBR_AUDIO] = "High Bitrate Audio",
        [0x0A] = "Gamut Metadata",
        [0x0B] = "3D Audio Sample",
        [0x0C] = "One Bit 3D Audio Sample",
        [0x0D] = "Audio Metadata",
        [0x0E] = "Multi-Stream Audio Sample",
        [0x0F] = "One Bit Multi-Stream Audio Sample",
        [0x7F] = "Extended Metadata",
        [PACKET_VSIF] = "Vendor-Specific InfoFrame",
        [PACKET_AVI] = "AVI InfoFrame",
        [PACKET_SPD] = "SPD InfoFrame",
        [PACKET_AUDIO_INFOFRAME] = "Audio InfoFrame",
        [0x85] = "MPEG Source InfoFrame",
        [0x86] = "NTSC VBI InfoFrame",
        [PACKET_DRM] = "DRM InfoFrame",
    };
    return names[type];
}

bool packet_subpackets_equal(const struct packet *packet) {
    return memcmp(packet->body, packet->body + SUBPACKET_SIZE, PACKET_BODY_SIZE - SUBPACKET_SIZE) == 0;
}

uint8_t infoframe_sum(const struct packet *packet) {
    uint32_t length = bits_of(packet->header[2], 4, 0);
    uint32_t sum = (uint32_t)packet->header[0] + packet->header[1] + packet->header[2];
    for (uint32_t i = 0; i <= length && i < PACKET_BODY_SIZE; i++)
        sum += packet->body[i];
    return (uint8_t)sum;
}

void infoframe_set_checksum(struct packet *packet) {
    packet->body[0] = (uint8_t)(packet->body[0] - infoframe_sum(packet));
}

void packet_put(struct packet *packet, struct packet_field field, uint32_t value) {
    uint32_t mask = bits_of(0xFF, field.high, field.low) << field.low;
    packet->body[field.byte] = (uint8_t)((packet->body[field.byte] & ~mask) | (value << field.low & mask));
}

uint32_t gcp_cd_to_bits_per_pixel(uint32_t cd) {
    static const uint8_t depths[] = {[4] = 24, [5] = 30, [6] = 36, [7] = 48};
    return cd < COUNT_OF(depths) ? depths[cd] : 0;
}

uint32_t gcp_bits_per_pixel_to_cd(uint32_t bits_per_pixel) {
    for (uint32_t cd = 4; cd <= 7; cd++)
        if (gcp_cd_to_bits_per_pixel(cd) == bits_per_pixel)
            return cd;
    return 0;
}

bool drm_is_zeroed(const struct packet *packet) {
    static const uint8_t zeros[DRM_LENGTH];
    return memcmp(packet->body + 1, zeros, DRM_LENGTH) == 0;
}

uint32_t vsif_hdmi_vic(const struct packet *packet) {
    bool names_one = vsif_oui(packet) == OUI_HDMI && packet_get(packet, VSIF_FORMAT) == VSIF_FORMAT_HDMI_VIC;
    return names_one ? packet_get(packet, VSIF_HDMI_VIC) : 0;
}

enum structure_3d vsif_structure(const struct packet *packet) {
    bool forum = vsif_oui(packet) == OUI_HDMI_FORUM;
    if (forum ? !packet_get(packet, HF_VSIF_3D_VALID)
              : vsif_oui(packet) != OUI_HDMI || packet_get(packet, VSIF_FORMAT) != VSIF_FORMAT_3D)
        return STRUCTURE_2D;
    switch (packet_get(packet, forum ? HF_VSIF_3D_STRUCTURE : VSIF_3D_STRUCTURE)) {
    case VSIF_3D_FRAME_PACKING: return STRUCTURE_FRAME_PACKING;
    case VSIF_3D_SIDE_BY_SIDE_HALF: return STRUCTURE_SIDE_BY_SIDE_HALF;
    case VSIF_3D_TOP_AND_BOTTOM: return STRUCTURE_TOP_AND_BOTTOM;
    default: return STRUCTURE_2D;
    }
}
