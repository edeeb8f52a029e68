/* The primitives of vector_kernels.h on AVX2. */
#include "levels.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
enum { LANES = 8 };
typedef uint32_t lanes __attribute__((vector_size(4 * LANES)));

struct table16 {
    __m256 low, high;
};

TARGET static inline struct table16 load_table(const uint32_t *entries) {
    return (struct table16){(__m256)_mm256_loadu_si256((const __m256i *)entries),
                            (__m256)_mm256_loadu_si256((const __m256i *)(entries + LANES))};
}

TARGET static inline lanes look_up(const struct table16 *table, lanes index) {
    return (lanes)_mm256_blendv_ps(_mm256_permutevar8x32_ps(table->low, (__m256i)index),
                                   _mm256_permutevar8x32_ps(table->high, (__m256i)index),
                                   (__m256)(index << 28));
}

struct legality {
    __m256i same_top_bits, any_top_bits, bit;
};

TARGET static inline __m256i load_both_halves(const uint8_t *bytes) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)bytes));
}

TARGET static inline struct legality load_legality(void) {
    return (struct legality){load_both_halves(vector_tables.illegal_transitions[0]),
                             load_both_halves(vector_tables.illegal_transitions[1]),
                             _mm256_set1_epi64x((long long)0x8040201008040201ULL)};
}

/* One byte for each channel: seven transitions, and in bit 7 whether bits 9 and 8 differ. A byte shuffle
 * gives 0 for an index with bit 7 set, which picks the right table: what is illegal then is illegal in any
 * case. */
TARGET static inline lanes illegal(const struct legality *legality, lanes v) {
    lanes transitions = v ^ v >> 1;
    lanes packed = (transitions & 0x07F1FC7F) | (transitions >> 1 & 0x08020080);
    lanes bytes = (packed & 0xFF) | (packed >> 2 & 0xFF00) | (packed >> 20 << 16);
    __m256i rows = _mm256_shuffle_epi8(legality->same_top_bits, (__m256i)bytes) |
                   _mm256_shuffle_epi8(legality->any_top_bits, (__m256i)(bytes & 0x0F0F0F));
    __m256i bits = _mm256_shuffle_epi8(legality->bit, (__m256i)(bytes >> 4 & 0x070707));
    return (lanes)(rows & bits) | v >> 30;
}

TARGET static inline uint32_t nonzero_lanes(lanes v) {
    return (uint32_t)_mm256_movemask_ps((__m256)(v == 0)) ^ 0xFF;
}

TARGET static inline lanes running_sum(lanes v) {
    v += (lanes)_mm256_slli_si256((__m256i)v, 4);
    v += (lanes)_mm256_slli_si256((__m256i)v, 8);
    __m256i totals = _mm256_shuffle_epi32((__m256i)v, 0xFF);
    return v + (lanes)_mm256_permute2x128_si256(totals, totals, 0x08);
}

TARGET static inline lanes last_lane(lanes v) {
    return (lanes)_mm256_permutevar8x32_epi32((__m256i)v, _mm256_set1_epi32(LANES - 1));
}

TARGET static inline void store_low_halves(uint16_t *tokens, lanes v) {
    _mm_storeu_si128((__m128i *)tokens, _mm_packus_epi32(_mm256_castsi256_si128((__m256i)v),
                                                         _mm256_extracti128_si256((__m256i)v, 1)));
}

#include "vector_kernels.h"

static bool supported(void) {
    return __builtin_cpu_supports("avx2");
}

const struct kernels kernels_avx2 = {"avx2",         supported,         same,  video,
                                     balanced_video, scrambled_control, island};
#endif
