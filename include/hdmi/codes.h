/* TMDS character codes (HDMI 1.4 5.4, HDMI 2.0 6.1.2). Bit 0 of a character is first on the wire. */
#ifndef HDMICTS_HDMI_CODES_H
#define HDMICTS_HDMI_CODES_H

#include <stdbool.h>
#include <stdint.h>

enum {
    CHANNEL_COUNT = 3,
    CODE_COUNT = 1024,
    PREAMBLE_LENGTH = 8,
    GUARD_LENGTH = 2,
    CONTROL_PERIOD_MIN = 12,
    ISLAND_MAX_PACKETS = 18,
    SCRAMBLER_RESET_LENGTH = 8,
    DEAD_LINK_CHARACTERS = 32768, /* this long without an HSYNC edge, sync is lost */
};

/* CTL0 is bit 0. */
enum { CTL_IDLE = 0x0, CTL_VIDEO_PREAMBLE = 0x1, CTL_ISLAND_PREAMBLE = 0x5, CTL_ENCRYPTION_ENABLED = 0x9 };

/* Guard bands as the bytes that 8b/10b codes: AB 55 AB before video, 55 on channels 1 and 2 of an island. */
enum { GUARD_BYTE_AB = 0xAB, GUARD_BYTE_55 = 0x55, GUARD_CODE_AB = 0x2CC, GUARD_CODE_55 = 0x133 };

/* A word is one character clock: channel 0 in bits 9-0, 1 in 19-10, 2 in 29-20. */
static inline uint32_t word_code(uint32_t word, uint32_t channel) {
    return word >> (10 * channel) & 0x3FF;
}

static inline uint32_t word_of(uint32_t code0, uint32_t code1, uint32_t code2) {
    return code0 | code1 << 10 | code2 << 20;
}

extern const uint16_t control_codes[4];
extern const uint16_t terc4_codes[16];
extern const uint16_t scrambled_control_codes[16]; /* a code's complement has the same meaning */

/* Codes one byte and updates the channel's running disparity. */
uint16_t video_encode(uint8_t byte, int32_t *disparity);

enum code_class { CODE_ILLEGAL, CODE_DATA, CODE_CONTROL, CODE_SCRAMBLED_CONTROL };
enum { NOT_TERC4 = 0xFF };

struct code_info {
    uint8_t code_class; /* enum code_class. CODE_DATA is the 460 video characters, TERC4 among them. */
    uint8_t value;      /* the byte, the two control bits or the scrambled vector */
    uint8_t terc4;      /* the nibble, or NOT_TERC4 */
    int8_t balance;     /* ones minus zeros */
    uint8_t sent_at;    /* video: bit 0, 1, 2 if the encoder sends it at a disparity below, at, above 0 */
};

const struct code_info *code_table(void); /* CODE_COUNT entries */

static inline bool code_sent_at(const struct code_info *code, int32_t disparity) {
    return code->sent_at >> (1 + (disparity > 0) - (disparity < 0)) & 1;
}

/* The low nibbles of a word of three keys, placed as in an island token. */
static inline uint32_t key_nibbles(uint32_t keys) {
    return (keys & 0x00F) | (keys >> 6 & 0x0F0) | (keys >> 12 & 0xF00);
}

#endif
