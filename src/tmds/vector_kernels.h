/* The vector kernels, written once. A level's file defines these, and then includes this file:
 *
 *   TARGET, LANES, lanes     the instruction set, and a vector of LANES 32-bit words
 *   struct table16           with load_table(entries) and look_up(table, index), by an index's low four bits
 *   struct legality          with load_legality() and illegal(legality, words), which is 0 for legal video
 *   nonzero_lanes(v)         a bit for each lane
 *   running_sum(v), last_lane(v), store_low_halves(tokens, v)
 *
 * The three channels sit side by side in each lane, and the arithmetic keeps their carries apart. */
#include "hdmi/period.h"
#include "levels.h"

#include <string.h>

#define ALL3(value) ((uint32_t)(value)*0x100401U)

TARGET static inline lanes load(const uint32_t *words) {
    lanes v;
    memcpy(&v, words, sizeof v);
    return v;
}

TARGET static size_t same(const uint32_t *words, size_t count, uint32_t word) {
    size_t n = 0;
    for (; n + LANES <= count; n += LANES) {
        uint32_t stops = nonzero_lanes(load(words + n) ^ word);
        if (stops)
            return n + (size_t)__builtin_ctz(stops);
    }
    return n + kernels_scalar.same(words + n, count - n, word);
}

TARGET static size_t video(const uint32_t *words, size_t count) {
    const struct legality legality = load_legality();
    size_t n = 0;
    while (n + 4 * LANES <= count &&
           !nonzero_lanes(illegal(&legality, load(words + n)) | illegal(&legality, load(words + n + LANES)) |
                          illegal(&legality, load(words + n + 2 * LANES)) |
                          illegal(&legality, load(words + n + 3 * LANES))))
        n += 4 * LANES;
    for (; n + LANES <= count; n += LANES) {
        uint32_t stops = nonzero_lanes(illegal(&legality, load(words + n)));
        if (stops)
            return n + (size_t)__builtin_ctz(stops);
    }
    return n + kernels_scalar.video(words + n, count - n);
}

/* Each channel's half disparity is kept with 256 added, so that bit 8 gives its sign. The encoder's rule
 * comes to this: at disparity 0, bits 9 and 8 differ; otherwise the low eight bits do not lean the
 * disparity's way. */
TARGET static size_t balanced_video(const uint32_t *words, size_t count, uint32_t channels,
                                    int32_t disparity[CHANNEL_COUNT]) {
    const struct legality legality = load_legality();
    const uint32_t tracked = word_of(channels & 1, channels >> 1 & 1, channels >> 2 & 1);
    uint32_t biased = 0;
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
        biased |= (uint32_t)(256 + (channels >> c & 1 ? disparity[c] / 2 : 0)) << (10 * c);
    lanes carried = (lanes){0} + biased;
    uint32_t stops = 0;
    size_t n = 0;
    for (; n + LANES <= count; n += LANES) {
        lanes v = load(words + n);
        lanes pairs = v - (v >> 1 & ALL3(0x155));
        lanes nibbles = (pairs & ALL3(0x33)) + (pairs >> 2 & ALL3(0x33));
        lanes low_ones = (nibbles + (nibbles >> 4)) & ALL3(0xF);
        lanes step = ((low_ones + (pairs >> 8 & ALL3(3))) & tracked * 0xF) - tracked * 5;
        lanes after = carried + running_sum(step);
        lanes before = after - step;
        lanes positive = before - ALL3(1);
        lanes wrong = (positive & (low_ones + ALL3(251))) | ~(before | (low_ones + ALL3(252))) |
                      (before & ~positive & ~(v ^ v >> 1));
        stops = nonzero_lanes((wrong & tracked << 8) | illegal(&legality, v));
        if (stops) {
            n += (size_t)__builtin_ctz(stops);
            uint32_t each[LANES];
            memcpy(each, &before, sizeof each);
            carried = (lanes){0} + each[__builtin_ctz(stops)];
            break;
        }
        carried = last_lane(after);
    }
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
        if (channels >> c & 1)
            disparity[c] = 2 * ((int32_t)word_code(carried[0], c) - 256);
    return stops ? n : n + kernels_scalar.balanced_video(words + n, count - n, channels, disparity);
}

TARGET static size_t scrambled_control(const uint32_t *words, const uint32_t *keys, size_t count,
                                       const uint32_t *const codes[CHANNEL_COUNT]) {
    const struct table16 tables[CHANNEL_COUNT] = {load_table(codes[0]), load_table(codes[1]),
                                                  load_table(codes[2])};
    size_t n = 0;
    for (; n + LANES <= count; n += LANES) {
        lanes key = load(keys + n);
        lanes difference = load(words + n) ^ look_up(&tables[0], key >> 1) ^
                           look_up(&tables[1], key >> 11) << 10 ^ look_up(&tables[2], key >> 21) << 20;
        lanes complemented = difference & ALL3(1);
        uint32_t stops = nonzero_lanes(difference ^ ((complemented << 10) - complemented));
        if (stops)
            return n + (size_t)__builtin_ctz(stops);
    }
    return n + kernels_scalar.scrambled_control(words + n, keys + n, count - n, codes);
}

TARGET static size_t island(const uint32_t *words, const uint32_t *keys, size_t count, uint16_t *tokens) {
    const struct table16 shifts = load_table(vector_tables.terc4_shifts);
    const struct table16 entries = load_table(vector_tables.terc4_entries);
    size_t n = 0;
    for (; n + LANES <= count; n += LANES) {
        lanes v = load(words + n);
        lanes key = keys ? load(keys + n) : (lanes){0};
        lanes e0 = look_up(&entries, v + look_up(&shifts, v >> 6));
        lanes e1 = look_up(&entries, (v >> 10) + look_up(&shifts, v >> 16));
        lanes e2 = look_up(&entries, (v >> 20) + look_up(&shifts, v >> 26));
        lanes codes = (e0 & 0x3FF) | (e1 & 0x3FF) << 10 | (e2 & 0x3FF) << 20;
        lanes not_guard = ((e1 & 0xFF << 10) | (e2 << 10 & 0xFF << 20)) ^ (key & ~0x3FFU) ^
                          word_of(0, GUARD_BYTE_55, GUARD_BYTE_55);
        lanes nibbles =
            ((e0 >> 20 ^ key) & 0x00F) | ((e1 >> 16 ^ key >> 6) & 0x0F0) | ((e2 >> 12 ^ key >> 12) & 0xF00);
        store_low_halves(tokens + n, nibbles | token_make(TOKEN_ISLAND, 0));
        uint32_t stops = nonzero_lanes((v ^ codes) | (not_guard - 1) >> 31);
        if (stops)
            return n + (size_t)__builtin_ctz(stops);
    }
    return n + kernels_scalar.island(words + n, keys ? keys + n : NULL, count - n, tokens + n);
}
