/* The packet fields that only descriptions and the general rules read. The tests' own are in packet.h. */
#ifndef HDMICTS_HDMI_PACKET_FIELDS_H
#define HDMICTS_HDMI_PACKET_FIELDS_H

#include "hdmi/format.h"
#include "hdmi/packet.h"

#define PB(byte, high, low) ((struct packet_field){byte, high, low})

/* What a version 2 AVI InfoFrame has of Y and the VIC: bit 7 of each is reserved there. */
#define AVI_Y_V2 PB(1, 6, 5)
#define AVI_VIC_V2 PB(4, 6, 0)
#define AVI_A PB(1, 4, 4)
#define AVI_BARS PB(1, 3, 2)
#define AVI_S PB(1, 1, 0)
#define AVI_R PB(2, 3, 0)
#define AVI_ITC PB(3, 7, 7)
#define AVI_Q PB(3, 3, 2)
#define AVI_SC PB(3, 1, 0)
#define AVI_YQ PB(5, 7, 6)
#define AVI_CN PB(5, 5, 4)
#define AVI_ACE PB(14, 7, 4)
enum { AVI_LENGTH = 13, AVI_EC_ADDITIONAL = 7, AVI_PR_LAST = 9 };

enum { OUI_HDMI = 0x000C03, OUI_HDMI_FORUM = 0xC45DD8 };
#define VSIF_FORMAT PB(4, 7, 5)
#define VSIF_HDMI_VIC PB(5, 7, 0)
#define VSIF_3D_STRUCTURE PB(5, 7, 4)
#define VSIF_3D_EXT_DATA PB(6, 7, 4)
enum { VSIF_FORMAT_NONE, VSIF_FORMAT_HDMI_VIC, VSIF_FORMAT_3D };
#define HF_VSIF_VERSION PB(4, 7, 0)
#define HF_VSIF_3D_VALID PB(5, 0, 0)
#define HF_VSIF_3D_STRUCTURE PB(6, 7, 4)
/* 3D_Structure. From side-by-side (half) up, a 3D_Ext_Data byte follows. */
enum {
    VSIF_3D_FRAME_PACKING = 0,
    VSIF_3D_TOP_AND_BOTTOM = 6,
    VSIF_3D_SIDE_BY_SIDE_HALF = 8,
};

enum { SPD_LENGTH = 25, SPD_VENDOR = 1, SPD_VENDOR_SIZE = 8, SPD_PRODUCT = 9, SPD_PRODUCT_SIZE = 16 };
#define SPD_DEVICE PB(25, 7, 0)

enum { AUDIO_INFOFRAME_LENGTH = 10 };
#define AUDIO_CT PB(1, 7, 4)
#define AUDIO_CC PB(1, 2, 0)
#define AUDIO_SF PB(2, 4, 2)
#define AUDIO_SS PB(2, 1, 0)
#define AUDIO_CXT PB(3, 4, 0)
#define AUDIO_CA PB(4, 7, 0)
#define AUDIO_LFE_LEVEL PB(5, 1, 0)
enum { AUDIO_CA_LAST = 0x31, AUDIO_CA_SPEAKER_MASK = 0xFE, AUDIO_CA_CHANNEL_INDEX = 0xFF };

static inline uint32_t vsif_oui(const struct packet *packet) {
    return load_le32(packet->body) >> 8;
}

/* What an HDMI or HDMI Forum vendor InfoFrame announces. 0 and STRUCTURE_2D stand for anything else too. */
uint32_t vsif_hdmi_vic(const struct packet *packet);
enum structure_3d vsif_structure(const struct packet *packet);

/* 20 bits, high byte first, from the first subpacket (HDMI 1.4 5.3.3). */
static inline uint32_t acr_value(const uint8_t *bytes) {
    return bits_of(bytes[0], 3, 0) << 16 | (uint32_t)bytes[1] << 8 | bytes[2];
}

static inline uint32_t acr_cts(const struct packet *packet) {
    return acr_value(packet->body + 1);
}

static inline uint32_t acr_n(const struct packet *packet) {
    return acr_value(packet->body + 4);
}

#endif
