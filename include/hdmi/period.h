/* The period stream: the descrambled link as 16-bit tokens. The analyzer sends it, tmds/ makes it from raw
 * characters, captures store it and decode/ reads it. docs/hardware/period-stream.md defines it. */
#ifndef HDMICTS_HDMI_PERIOD_H
#define HDMICTS_HDMI_PERIOD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Bits 15-12 of a token. Every kind but MARK and REPEAT is a symbol, and stands for one character. */
enum token_kind {
    TOKEN_CONTROL,         /* HSYNC in bit 0, VSYNC in 1, CTL0-3 in 2-5, and TOKEN_SCRAMBLED */
    TOKEN_VIDEO,           /* bits 2-0: channels that have left the DC balance rule in this period */
    TOKEN_VIDEO_GUARD,     /* reads as a video guard band, and is among a period's first two characters */
    TOKEN_ISLAND_GUARD,    /* channel 0's nibble in bits 3-0 */
    TOKEN_ISLAND,          /* the nibbles of channels 0, 1, 2 in bits 3-0, 7-4, 11-8 */
    TOKEN_ISLAND_OR_GUARD, /* as TOKEN_ISLAND, but scrambling lets it read as a guard band too */
    TOKEN_BAD_CONTROL,     /* the BAD kinds: the lowest wrong channel in bits 11-10, its code in 9-0 */
    TOKEN_BAD_VIDEO,
    TOKEN_BAD_ISLAND,
    TOKEN_BAD_UNKNOWN,
    TOKEN_UNKNOWN, /* a legal character that cannot be placed; enum unknown_cause */
    TOKEN_MARK,    /* takes no time; enum token_mark */
    TOKEN_REPEAT,  /* and the three kinds above it: the latest symbol again, bits 13-0 times */
};

enum { TOKEN_HSYNC = 0x01, TOKEN_VSYNC = 0x02, TOKEN_CTL_SHIFT = 2, TOKEN_SCRAMBLED = 0x40 };
enum {
    TOKEN_UNMARKED_ISLAND = 0x08
}; /* in VIDEO, from software only: the period began with a packet's TERC4 */
enum { TOKEN_REPEAT_MAX = 0x3FFF };

enum unknown_cause {
    UNKNOWN_NO_CONTROL, /* no control period yet, or none for too long */
    UNKNOWN_NO_KEY,     /* scrambled, and the descrambler is not in step */
};

enum token_mark {
    MARK_DATA_LOST,        /* the capture has a hole here: our fault, not the source's */
    MARK_LOCK_LOST,        /* the analyzer lost the link here, for an unknown time */
    MARK_OUTPUT_CONFIRMED, /* the source has been set, or has settled: what came before was its start-up */
    MARK_SWITCH_ASKED,     /* HF1-53 x.7 */
    MARK_SWITCH_CONFIRMED,
};

static inline uint16_t token_make(enum token_kind kind, uint32_t value) {
    return (uint16_t)((uint32_t)kind << 12 | value);
}

static inline enum token_kind token_kind(uint16_t token) {
    return token >> 12 >= TOKEN_REPEAT ? TOKEN_REPEAT : (enum token_kind)(token >> 12);
}

static inline uint32_t token_value(uint16_t token) {
    return token & 0xFFFU;
}

static inline uint32_t token_characters(uint16_t token) {
    enum token_kind kind = token_kind(token);
    return kind == TOKEN_REPEAT ? token & (uint32_t)TOKEN_REPEAT_MAX : kind != TOKEN_MARK;
}

/* A run may be split anywhere, so two streams are equal when they expand to the same symbols and marks. */
struct token_span {
    const uint16_t *tokens;
    size_t count;
};

#endif
