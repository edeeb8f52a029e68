/* The primitives of vector_kernels.h on AVX-512F. */
#include "levels.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f")))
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

static bool supported(void) {
    return __builtin_cpu_supports("avx512f");
}

const struct kernels kernels_avx512 = {"avx512",       supported,         same,  video,
                                       balanced_video, scrambled_control, island};
#endif
