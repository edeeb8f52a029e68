/* The primitives of vector_kernels.h and byte_kernels.h on AVX2. */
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

typedef uint8_t bytes __attribute__((vector_size(4 * LANES)));

TARGET static inline bytes load_table_of_bytes(const uint8_t table[16]) {
    return (bytes)load_both_halves(table);
}

TARGET static inline bytes pick(bytes table, bytes index) {
    return (bytes)_mm256_shuffle_epi8((__m256i)table, (__m256i)index);
}

/* Shuffles keep to their half of a vector, so each half is loaded with the words that are to end up in it. */
TARGET static inline void split_bytes(const uint32_t *words, bytes planes[4]) {
    const __m128i *quads = (const __m128i *)words;
    __m256i v[4];
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++)
        v[i] = _mm256_shuffle_epi8(_mm256_loadu2_m128i(quads + 4 + i, quads + i),
                                   load_both_halves(vector_tables.by_plane));
    __m256i early = _mm256_unpacklo_epi32(v[0], v[1]), late = _mm256_unpacklo_epi32(v[2], v[3]);
    planes[0] = (bytes)_mm256_unpacklo_epi64(early, late);
    planes[1] = (bytes)_mm256_unpackhi_epi64(early, late);
    early = _mm256_unpackhi_epi32(v[0], v[1]);
    late = _mm256_unpackhi_epi32(v[2], v[3]);
    planes[2] = (bytes)_mm256_unpacklo_epi64(early, late);
    planes[3] = (bytes)_mm256_unpackhi_epi64(early, late);
}

TARGET static inline bytes times_sign(bytes v, bytes sign) {
    return (bytes)_mm256_sign_epi8((__m256i)v, (__m256i)sign);
}

TARGET static inline uint64_t not_negative(bytes v) {
    return ~(uint32_t)_mm256_movemask_epi8((__m256i)v);
}

#include "byte_kernels.h"

/* A character is legal if the encoder sends it at a disparity that it leans against. AVX-512 does better with
 * its table of all codes. */
TARGET static size_t video_by_bytes(const uint32_t *words, size_t count) {
    size_t n = 0;
    for (; n + BLOCK <= count; n += BLOCK) {
        struct channel_bytes channel[CHANNEL_COUNT];
        bytes right = read_video(words + n, channel);
#pragma GCC unroll 3
        for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
            right &= is_sent_at(&channel[c], -channel[c].lean);
        if (not_negative(right))
            break;
    }
    return n + video(words + n, count - n);
}

static bool supported(void) {
    return __builtin_cpu_supports("avx2");
}

const struct kernels kernels_avx2 = {
    "avx2", supported, same, video_by_bytes, balanced_video_by_bytes, scrambled_control, island_by_bytes};
#endif
