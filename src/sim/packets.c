#include "packets.h"

#include <string.h>

enum { AVI_A_PRESENT = 0x10, AVI_R_AS_PICTURE = 0x08 };
enum { AVI_C_BT601 = 1, AVI_C_BT709 = 2, AVI_M_4_3 = 1, AVI_M_16_9 = 2, STANDARD_DEFINITION_LINES = 576 };
enum { VSIF_HDMI_VIC = 1 << 5, VSIF_3D = 2 << 5, SPD_PC = 9, AUDIO_TWO_CHANNELS = 1 };

static struct packet with_checksum(struct packet packet) {
    infoframe_set_checksum(&packet);
    return packet;
}

static struct packet with_equal_subpackets(struct packet packet) {
    for (size_t k = 1; k < SUBPACKET_COUNT; k++)
        memcpy(packet.body + k * SUBPACKET_SIZE, packet.body, SUBPACKET_SIZE);
    return packet;
}

struct packet packet_gcp(uint32_t bits_per_pixel, uint32_t last_phase, bool default_phase, bool mute) {
    struct packet packet = {.header = {PACKET_GCP}};
    packet_put(&packet, mute ? GCP_SET_AVMUTE : GCP_CLEAR_AVMUTE, 1);
    if (bits_per_pixel > 24) {
        packet_put(&packet, GCP_CD, gcp_bits_per_pixel_to_cd(bits_per_pixel));
        packet_put(&packet, GCP_PP, last_phase);
        packet_put(&packet, GCP_DEFAULT_PHASE, default_phase);
    }
    return with_equal_subpackets(packet);
}

struct packet packet_avi(const struct output *output, uint8_t vic) {
    const struct cta_format *format = cta_format(output->mode.vic);
    struct packet packet = {{PACKET_AVI, 2, 13}, {[1] = AVI_A_PRESENT, [2] = AVI_R_AS_PICTURE}};
    packet_put(&packet, AVI_Y, output->mode.encoding);
    if (output->bt2020) {
        packet_put(&packet, AVI_C, AVI_C_EXTENDED);
        packet_put(&packet, AVI_EC, output->bt2020);
    } else if (output->mode.encoding != ENCODING_RGB) {
        packet_put(&packet, AVI_C,
                   format->timing.v_active > STANDARD_DEFINITION_LINES ? AVI_C_BT709 : AVI_C_BT601);
    }
    packet_put(&packet, AVI_M,
               format->aspect == ASPECT_4_3    ? AVI_M_4_3
               : format->aspect == ASPECT_16_9 ? AVI_M_16_9
                                               : 0);
    packet_put(&packet, AVI_VIC, vic);
    packet_put(&packet, AVI_PR, cta_least_repeat(format) - 1U);
    return with_checksum(packet);
}

static struct packet hdmi_vsif(uint8_t length, uint8_t video_format, uint8_t detail) {
    return with_checksum(
        (struct packet){{PACKET_VSIF, 1, length}, {0, 0x03, 0x0C, 0x00, video_format, detail}});
}

struct packet packet_vsif_hdmi_vic(uint8_t hdmi_vic) {
    return hdmi_vsif(5, VSIF_HDMI_VIC, hdmi_vic);
}

/* Side-by-side has one more byte, 3D_Ext_Data, whose 0 means horizontal subsampling. */
struct packet packet_vsif_3d(enum structure_3d structure) {
    if (structure == STRUCTURE_SIDE_BY_SIDE_HALF)
        return hdmi_vsif(6, VSIF_3D, 8 << 4);
    return hdmi_vsif(5, VSIF_3D, structure == STRUCTURE_TOP_AND_BOTTOM ? 6 << 4 : 0);
}

struct packet packet_spd(void) {
    static const char vendor[] = "hdmicts", product[] = "Virtual source";
    struct packet packet = {{PACKET_SPD, 1, 25}, {[25] = SPD_PC}};
    memcpy(packet.body + 1, vendor, sizeof vendor);
    memcpy(packet.body + 9, product, sizeof product);
    return with_checksum(packet);
}

struct packet packet_audio_infoframe(void) {
    return with_checksum((struct packet){{PACKET_AUDIO_INFOFRAME, 1, 10}, {[1] = AUDIO_TWO_CHANNELS}});
}

struct packet packet_acr(uint32_t n, uint32_t cts) {
    struct packet packet = {.header = {PACKET_ACR}};
    for (uint32_t i = 0; i < 3; i++) { /* high byte first */
        packet.body[3 - i] = (uint8_t)(bits_of(cts, 19, 0) >> 8 * i);
        packet.body[6 - i] = (uint8_t)(bits_of(n, 19, 0) >> 8 * i);
    }
    return with_equal_subpackets(packet);
}

struct packet packet_drm_zeroed(void) {
    return with_checksum((struct packet){.header = {PACKET_DRM, 1, DRM_LENGTH}});
}

struct packet packet_drm(enum eotf eotf) {
    /* BT.2020's green, blue and red, then D65; then the peak, the minimum, MaxCLL and MaxFALL. */
    static const uint16_t chromaticities[] = {8500, 39850, 6550, 2300, 35400, 14600, 15635, 16450};
    static const uint16_t sdr_levels[] = {100, 500, 100, 60}, hdr_levels[] = {1000, 50, 1000, 400};
    struct packet packet = packet_drm_zeroed();
    packet_put(&packet, DRM_EOTF, eotf);
    for (size_t i = 0; i < COUNT_OF(chromaticities); i++)
        store_le(packet.body + 3 + 2 * i, chromaticities[i], 2);
    for (size_t i = 0; i < COUNT_OF(hdr_levels); i++)
        store_le(packet.body + 19 + 2 * i, eotf == EOTF_SDR_GAMMA ? sdr_levels[i] : hdr_levels[i], 2);
    return with_checksum(packet);
}

/* The last of each `every` fields, so that even the shortest run sees the others first. */
static bool is_chosen(int32_t field, uint8_t every) {
    return every <= 1 || (every != NEVER && field % every == every - 1);
}

static void edit(struct packet *packet, const struct packet_quirks *quirks) {
    for (size_t i = 0; i < COUNT_OF(quirks->edits); i++) {
        struct byte_edit change = quirks->edits[i];
        uint8_t *byte = change.at < PB(0) ? &packet->header[change.at] : &packet->body[change.at - PB(0)];
        *byte = (uint8_t)((*byte & ~change.clear) ^ change.flip);
    }
    if (packet_is_infoframe(quirks->type))
        *packet = with_checksum(*packet);
    else if (quirks->type != PACKET_AUDIO_SAMPLE)
        *packet = with_equal_subpackets(*packet);
}

bool packet_apply_quirks(struct packet *packet, const struct packet_quirks *quirks, int32_t field) {
    if (packet->header[0] != quirks->type)
        return true;
    if (quirks->type == PACKET_DRM && drm_is_zeroed(packet))
        return quirks->every != NEVER;
    if (is_chosen(field, quirks->edit_every))
        edit(packet, quirks);
    if (quirks->spoil)
        quirks->spoil(packet);
    return is_chosen(field, quirks->every);
}
