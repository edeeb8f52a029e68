/* The kernel tables. Vector kernels finish each run with the scalar ones, which are the reference. */
#ifndef HDMICTS_TMDS_LEVELS_H
#define HDMICTS_TMDS_LEVELS_H

#include "tmds/kernels.h"

extern const struct kernels kernels_scalar, kernels_avx2, kernels_avx512, kernels_neon;

/* The code table in the shapes that vector look-ups take. */
struct vector_tables {
    uint32_t illegal_codes[CODE_COUNT / 32]; /* a bit for each code that is not video */

    /* Legality depends only on a code's transitions, code ^ code >> 1: their bits 6-0, and bit 8. Bit n of
     * entry m stands for the seven bits 16n + m. */
    uint8_t illegal_transitions[2][16]; /* [bit 8] */

    /* A video character's low eight bits have at most three transitions. They have more if their low nibble's
     * class (its transitions and its bit 3, as one bit of eight) is among those that their high nibble
     * forbids. */
    uint8_t low_nibble_class[16];
    uint8_t forbidden_classes[16];

    uint8_t by_plane[16]; /* the shuffle that puts byte k of four words side by side, in word k */

    /* A perfect hash of TERC4: entry (code + terc4_shifts[code >> 6]) % 16 holds the code in bits 9-0, the
     * byte that it is as video in 17-10, and the nibble in 23-20. */
    uint32_t terc4_shifts[16];
    uint32_t terc4_entries[16];

    struct terc4_bytes { /* the same hash; a code's entry and its bits 9-6 imply its bits 3-0 */
        uint8_t shifts[16], bits_7_4[16], bits_9_6[16], nibbles[16];
    } terc4_bytes;
};

extern struct vector_tables vector_tables; /* ready once kernels_at has given a level */

#endif
