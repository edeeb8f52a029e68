/* The primitives of vector_kernels.h and byte_kernels.h on AVX-512. */
#include "levels.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512bw,avx512dq")))
enum { LANES = 16 };
typedef uint32_t lanes __attribute__((vector_size(4 * LANES)));

struct table16 {
    __m512i entries;
};

TARGET static inline struct table16 load_table(const uint32_t *entries) {
    return (struct table16){_mm512_loadu_si512(entries)};
}

TARGET static inline lanes look_up(const struct table16 *table, lanes index) {
    return (lanes)_mm512_permutexvar_epi32((__m512i)index, table->entries);
}

/* Two registers hold a bit for each of the 1024 codes. */
struct legality {
    __m512i low, high;
};

TARGET static inline struct legality load_legality(void) {
    return (struct legality){_mm512_loadu_si512(vector_tables.illegal_codes),
                             _mm512_loadu_si512(vector_tables.illegal_codes + LANES)};
}

TARGET static inline lanes illegal_in_bit_0(const struct legality *legality, lanes code, lanes row) {
    return (lanes)_mm512_rorv_epi32(_mm512_permutex2var_epi32(legality->low, (__m512i)row, legality->high),
                                    (__m512i)code);
}

TARGET static inline lanes illegal(const struct legality *legality, lanes v) {
    lanes any = illegal_in_bit_0(legality, v, v >> 5) | illegal_in_bit_0(legality, v >> 10, v >> 15) |
                illegal_in_bit_0(legality, v >> 20, v >> 25);
    return (any & 1) | (v & 0xC0000000);
}

TARGET static inline uint32_t nonzero_lanes(lanes v) {
    return _mm512_test_epi32_mask((__m512i)v, (__m512i)v);
}

TARGET static inline lanes running_sum(lanes v) {
    const __m512i zero = _mm512_setzero_si512();
    v += (lanes)_mm512_alignr_epi32((__m512i)v, zero, 15);
    v += (lanes)_mm512_alignr_epi32((__m512i)v, zero, 14);
    v += (lanes)_mm512_alignr_epi32((__m512i)v, zero, 12);
    return v + (lanes)_mm512_alignr_epi32((__m512i)v, zero, 8);
}

TARGET static inline lanes last_lane(lanes v) {
    return (lanes)_mm512_permutexvar_epi32(_mm512_set1_epi32(LANES - 1), (__m512i)v);
}

TARGET static inline void store_low_halves(uint16_t *tokens, lanes v) {
    _mm256_storeu_si256((__m256i *)tokens, _mm512_cvtepi32_epi16((__m512i)v));
}

#include "vector_kernels.h"

typedef uint8_t bytes __attribute__((vector_size(4 * LANES)));

TARGET static inline bytes load_table_of_bytes(const uint8_t table[16]) {
    return (bytes)_mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)table));
}

TARGET static inline bytes pick(bytes table, bytes index) {
    return (bytes)_mm512_shuffle_epi8((__m512i)table, (__m512i)index);
}

TARGET static inline lanes mix(lanes a, lanes index, lanes b) {
    return (lanes)_mm512_permutex2var_epi32((__m512i)a, (__m512i)index, (__m512i)b);
}

TARGET static inline void split_bytes(const uint32_t *words, bytes planes[4]) {
    const bytes by_plane = load_table_of_bytes(vector_tables.by_plane);
    const lanes first_planes = {0, 4, 8, 12, 16, 20, 24, 28, 1, 5, 9, 13, 17, 21, 25, 29};
    const lanes low_halves = {0, 1, 2, 3, 4, 5, 6, 7, 16, 17, 18, 19, 20, 21, 22, 23};
    lanes v[4];
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++)
        v[i] = (lanes)pick((bytes)load(words + i * LANES), by_plane);
#pragma GCC unroll 2
    for (uint32_t k = 0; k < 4; k += 2) {
        lanes early = mix(v[0], first_planes + k, v[1]);
        lanes late = mix(v[2], first_planes + k, v[3]);
        planes[k] = (bytes)mix(early, low_halves, late);
        planes[k + 1] = (bytes)mix(early, low_halves + 8, late);
    }
}

TARGET static inline bytes times_sign(bytes v, bytes sign) {
    __m512i kept = _mm512_maskz_mov_epi8(_mm512_test_epi8_mask((__m512i)sign, (__m512i)sign), (__m512i)v);
    return (bytes)_mm512_mask_sub_epi8(kept, _mm512_movepi8_mask((__m512i)sign), _mm512_setzero_si512(),
                                       kept);
}

TARGET static inline uint64_t not_negative(bytes v) {
    return ~_mm512_movepi8_mask((__m512i)v);
}

#include "byte_kernels.h"

static bool supported(void) {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq");
}

const struct kernels kernels_avx512 = {
    "avx512", supported, same, video, balanced_video_by_bytes, scrambled_control, island_by_bytes};
#endif
