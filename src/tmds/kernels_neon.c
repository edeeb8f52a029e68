/* The primitives of vector_kernels.h on NEON, which every AArch64 processor has. */
#include "levels.h"

#if defined(__AARCH64EL__)
#include <arm_neon.h>

#define TARGET
enum { LANES = 4 };
typedef uint32x4_t lanes;

struct table16 {
    uint8x16x4_t bytes;
};

static inline struct table16 load_table(const uint32_t *entries) {
    return (struct table16){vld1q_u8_x4((const uint8_t *)entries)};
}

static inline lanes look_up(const struct table16 *table, lanes index) {
    return (lanes)vqtbl4q_u8(table->bytes, (uint8x16_t)((index & 15) * 0x04040404 + 0x03020100));
}

struct legality {
    uint8x16x2_t rows;
};

static inline struct legality load_legality(void) {
    return (struct legality){
        {{vld1q_u8(vector_tables.illegal_transitions[0]), vld1q_u8(vector_tables.illegal_transitions[1])}}};
}

/* Moves the low byte of each channel's ten bits to a byte of its own. */
static inline uint8x16_t spread(lanes fields) {
    return (uint8x16_t)((fields & 0xFF) | (fields >> 2 & 0xFF00) | (fields >> 4 & 0xFF0000));
}

static inline lanes illegal(const struct legality *legality, lanes v) {
    lanes transitions = v ^ v >> 1;
    lanes high = transitions >> 4;
    uint8x16_t rows = vqtbl2q_u8(legality->rows, spread((transitions & 0x00F03C0F) | (high & 0x01004010)));
    uint8x16_t bits = vshlq_u8(vdupq_n_u8(1), (int8x16_t)spread(high & 0x00701C07));
    return (lanes)(rows & bits) | v >> 30;
}

static inline uint32_t nonzero_lanes(lanes v) {
    return vaddvq_u32(vtstq_u32(v, v) & (lanes){1, 2, 4, 8});
}

static inline lanes running_sum(lanes v) {
    v += vextq_u32(vdupq_n_u32(0), v, 3);
    return v + vextq_u32(vdupq_n_u32(0), v, 2);
}

static inline lanes last_lane(lanes v) {
    return vdupq_laneq_u32(v, LANES - 1);
}

static inline void store_low_halves(uint16_t *tokens, lanes v) {
    vst1_u16(tokens, vmovn_u32(v));
}

#include "vector_kernels.h"

static bool supported(void) {
    return true;
}

const struct kernels kernels_neon = {"neon",         supported,         same,  video,
                                     balanced_video, scrambled_control, island};
#endif
