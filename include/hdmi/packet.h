/* Data island packets (HDMI 1.4 5.3). A packet keeps its raw bytes, reserved bits included. */
#ifndef HDMICTS_HDMI_PACKET_H
#define HDMICTS_HDMI_PACKET_H

#include "base/bits.h"

#include <stdbool.h>

enum {
    PACKET_HEADER_SIZE = 3,
    PACKET_BODY_SIZE = 28,
    SUBPACKET_SIZE = 7,
    SUBPACKET_COUNT = 4,
    PACKET_CHARACTERS = 32,
    INFOFRAME_MAX_LENGTH = 27,
};

enum packet_type {
    PACKET_NULL = 0x00,
    PACKET_ACR = 0x01,
    PACKET_AUDIO_SAMPLE = 0x02,
    PACKET_GCP = 0x03,
    PACKET_ONE_BIT_AUDIO = 0x07,
    PACKET_DST_AUDIO = 0x08,
    PACKET_HBR_AUDIO = 0x09,
    PACKET_VSIF = 0x81,
    PACKET_AVI = 0x82,
    PACKET_SPD = 0x83,
    PACKET_AUDIO_INFOFRAME = 0x84,
    PACKET_DRM = 0x87,
};

struct packet {
    uint8_t header[PACKET_HEADER_SIZE]; /* HB0 to HB2 */
    uint8_t body[PACKET_BODY_SIZE];     /* PB0 to PB27, which is four subpackets of SB0 to SB6 */
};

const char *packet_type_name(uint8_t type); /* NULL if the type is reserved */
bool packet_subpackets_equal(const struct packet *packet);

static inline bool packet_is_infoframe(uint8_t type) {
    return type >= 0x80;
}

/* The sum of the header and PB0 to PB(length), which is 0 when the checksum is right (5.3.5). */
uint8_t infoframe_sum(const struct packet *packet);
void infoframe_set_checksum(struct packet *packet);

/* The BCH parity byte of a header or a subpacket (5.2.3.5): at most SUBPACKET_SIZE bytes. */
uint8_t bch_parity(const uint8_t *bytes, size_t size);

/* A named run of bits in the body: PB`byte` bits `high` to `low`. */
struct packet_field {
    uint8_t byte, high, low;
};

#define AVI_Y ((struct packet_field){1, 7, 5})
#define AVI_C ((struct packet_field){2, 7, 6})
#define AVI_M ((struct packet_field){2, 5, 4})
#define AVI_EC ((struct packet_field){3, 6, 4})
#define AVI_VIC ((struct packet_field){4, 7, 0})
#define AVI_PR ((struct packet_field){5, 3, 0})
#define GCP_SET_AVMUTE ((struct packet_field){0, 0, 0})
#define GCP_CLEAR_AVMUTE ((struct packet_field){0, 4, 4})
#define GCP_CD ((struct packet_field){1, 3, 0})
#define GCP_PP ((struct packet_field){1, 7, 4})
#define GCP_DEFAULT_PHASE ((struct packet_field){2, 0, 0})
#define DRM_EOTF ((struct packet_field){1, 2, 0})
#define DRM_DESCRIPTOR ((struct packet_field){2, 2, 0})

enum { AVI_C_EXTENDED = 3, AVI_EC_BT2020_CYCC = 5, AVI_EC_BT2020 = 6 };
enum { DRM_LENGTH = 26, DRM_COORDINATE_LIMIT = 0xC350 };

static inline uint32_t packet_get(const struct packet *packet, struct packet_field field) {
    return bits_of(packet->body[field.byte], field.high, field.low);
}

void packet_put(struct packet *packet, struct packet_field field, uint32_t value);

/* The GCP's colour depth code. Zero stands for "not indicated or reserved" in both directions. */
uint32_t gcp_cd_to_bits_per_pixel(uint32_t cd);
uint32_t gcp_bits_per_pixel_to_cd(uint32_t bits_per_pixel);

/* PB1 to PB26 are all 0: the DRM InfoFrame that announces the end of HDR. */
bool drm_is_zeroed(const struct packet *packet);

#endif
