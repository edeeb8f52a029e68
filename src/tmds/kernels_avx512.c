/* The primitives of vector_kernels.h on AVX-512, and a wider loop for DC balance. */
#include "levels.h"

#include "base/bits.h"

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

/* Unscrambled video spends most of its time on DC balance, so here that has a byte for each character, and 64
 * characters to a vector. Everything about a code is looked up by its two nibbles and its top two bits. */
typedef uint8_t bytes __attribute__((vector_size(64)));
typedef uint64_t octets __attribute__((vector_size(64))); /* of eight characters */

/* A character is wrong if its disparity, its low eight bits and its top two all have one of these in common.
 */
enum { LEANS_LOW = 1, SAME_AT_ZERO = 2, LEANS_HIGH = 4, SAME_WHEN_EVEN = 8, NO_CHARACTER = 16 };
enum { DISPARITY_BIAS = 4, BLOCK = 64 };

#define TABLE(...) \
    ((bytes)_mm512_broadcast_i32x4((__m128i)(uint8_t __attribute__((vector_size(16)))){__VA_ARGS__}))
#define FOUR(value) value, value, value, value

TARGET static inline bytes pick(bytes table, bytes index) {
    return (bytes)_mm512_shuffle_epi8((__m512i)table, (__m512i)index);
}

TARGET static inline bytes shifted_down(bytes v, uint32_t bits) {
    return (bytes)((lanes)v >> bits);
}

TARGET static inline lanes mix(lanes a, lanes index, lanes b) {
    return (lanes)_mm512_permutex2var_epi32((__m512i)a, (__m512i)index, (__m512i)b);
}

/* planes[k] gets byte k of each of 64 words. */
TARGET static inline void split_bytes(const uint32_t *words, bytes planes[4]) {
    const bytes by_plane = TABLE(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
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

struct channel_bytes {
    bytes too_many_transitions, flags;
    octets running_ones; /* within each eight characters */
};

TARGET static inline struct channel_bytes read_channel(bytes low, bytes high, bytes top_ones,
                                                       bytes top_flags) {
    const bytes ones = TABLE(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
    const bytes by_ones =
        TABLE(FOUR(LEANS_LOW | SAME_AT_ZERO | NO_CHARACTER), SAME_WHEN_EVEN | SAME_AT_ZERO | NO_CHARACTER,
              FOUR(LEANS_HIGH | SAME_AT_ZERO | NO_CHARACTER));
    const bytes low_class =
        (bytes)_mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)vector_tables.low_nibble_class));
    const bytes forbidden =
        (bytes)_mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)vector_tables.forbidden_classes));
    bytes low_ones = pick(ones, low) + pick(ones, high);
    return (struct channel_bytes){pick(low_class, low) & pick(forbidden, high),
                                  pick(by_ones, low_ones) & top_flags,
                                  (octets)(low_ones + top_ones) * 0x0101010101010101U};
}

TARGET static inline void read_channels(const uint32_t *words, struct channel_bytes channels[CHANNEL_COUNT]) {
    enum { DIFFER = LEANS_LOW | LEANS_HIGH, SAME = DIFFER | SAME_AT_ZERO | SAME_WHEN_EVEN };
    bytes b[4];
    split_bytes(words, b);
    bytes top0 = b[1] & 3, top1 = b[2] & 15, top2 = shifted_down(b[3], 4) & 15;
    bytes high1 = (shifted_down(b[1], 6) & 3) | ((bytes)_mm512_slli_epi16((__m512i)b[2], 2) & 12);
    const bytes top_ones = TABLE(0, 1, 1, 2);
    const bytes top_flags =
        TABLE(SAME, DIFFER, DIFFER, SAME, FOUR(NO_CHARACTER), FOUR(NO_CHARACTER), FOUR(NO_CHARACTER));
    channels[0] =
        read_channel(b[0] & 15, shifted_down(b[0], 4) & 15, pick(top_ones, top0), pick(top_flags, top0));
    channels[1] =
        read_channel(shifted_down(b[1], 2) & 15, high1, pick(TABLE(FOUR(0), FOUR(1), FOUR(1), FOUR(2)), top1),
                     pick(TABLE(FOUR(SAME), FOUR(DIFFER), FOUR(DIFFER), FOUR(SAME)), top1));
    channels[2] =
        read_channel(shifted_down(b[2], 4) & 15, b[3] & 15, pick(top_ones, top2), pick(top_flags, top2));
}

/* Takes whole blocks that are right, and leaves the first that is not to balanced_video. */
TARGET static size_t balanced_video_by_bytes(const uint32_t *words, size_t count, uint32_t channels,
                                             int32_t disparity[CHANNEL_COUNT]) {
    enum { ALWAYS = SAME_WHEN_EVEN | NO_CHARACTER };
    const bytes by_disparity =
        TABLE(FOUR(LEANS_LOW | ALWAYS), SAME_AT_ZERO | ALWAYS, FOUR(LEANS_HIGH | ALWAYS));
    const bytes five_each = TABLE(0, 5, 10, 15, 20, 25, 30, 35, 0, 5, 10, 15, 20, 25, 30, 35);
    const bytes own_octet = TABLE(FOUR(0), FOUR(0), FOUR(8), FOUR(8));
    const __m512i zero = _mm512_setzero_si512();
    if (channels != 7)
        return balanced_video(words, count, channels, disparity);
    uint64_t halves = 0; /* byte c is channel c's half disparity, biased */
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
        halves |= (uint64_t)(disparity[c] / 2 + DISPARITY_BIAS) << (8 * c);
    bytes carried = (bytes)((octets){0} + halves);
    size_t n = 0;
    for (; n + BLOCK <= count; n += BLOCK) {
        struct channel_bytes channel[CHANNEL_COUNT];
        read_channels(words + n, channel);
        bytes step = (bytes)(channel[0].running_ones >> 56 | (channel[1].running_ones >> 48 & 0xFF00) |
                             (channel[2].running_ones >> 40 & 0xFF0000)) -
                     40;
        bytes after = step + (bytes)_mm512_alignr_epi64((__m512i)step, zero, 7);
        after += (bytes)_mm512_alignr_epi64((__m512i)after, zero, 6);
        after += (bytes)_mm512_alignr_epi64((__m512i)after, zero, 4) + carried;
        bytes wrong = {0};
#pragma GCC unroll 3
        for (uint32_t c = 0; c < CHANNEL_COUNT; c++) {
            bytes before = pick(after - step, own_octet + (uint8_t)c) +
                           (bytes)(channel[c].running_ones << 8) - five_each;
            wrong |= (pick(by_disparity, before) & channel[c].flags) | channel[c].too_many_transitions;
        }
        if (nonzero_lanes((lanes)wrong))
            break;
        carried = (bytes)_mm512_permutexvar_epi64(_mm512_set1_epi64(7), (__m512i)after);
    }
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
        disparity[c] = 2 * ((int32_t)bits_of(((lanes)carried)[0], 8 * c + 7, 8 * c) - DISPARITY_BIAS);
    return n + balanced_video(words + n, count - n, channels, disparity);
}

static bool supported(void) {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq");
}

const struct kernels kernels_avx512 = {"avx512",          supported, same, video, balanced_video_by_bytes,
                                       scrambled_control, island};
#endif
