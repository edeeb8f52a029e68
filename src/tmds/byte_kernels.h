/* The busiest kernels again, with a byte for each character and so four times as many to a vector. Everything
 * about a code is looked up by nibbles. A level's file includes vector_kernels.h, whose kernels finish each
 * run, defines these, and then includes this file:
 *
 *   bytes                       a vector of 4 * LANES bytes, in two's complement
 *   load_table_of_bytes(table)  16 entries, for pick(table, index)
 *   split_bytes(words, planes)  planes[k] gets byte k of each word
 *   times_sign(v, sign)         v, 0 or -v
 *   not_negative(v)             a bit for each byte */

enum { BLOCK = 4 * LANES, HALF_DISPARITY_BIAS = 128 };

#define TABLE(...) load_table_of_bytes((const uint8_t[16]){__VA_ARGS__})
#define FOUR(value) value, value, value, value

/* The four bits of each word from `bit` up. */
TARGET static inline bytes nibble_at(const bytes planes[4], uint32_t bit) {
    bytes first = (bytes)((lanes)planes[bit / 8] >> bit % 8);
    if (bit % 8 <= 4)
        return first & 15;
    uint8_t in_first = (uint8_t)(0xFF >> bit % 8);
    return (first & in_first) |
           ((bytes)((lanes)planes[bit / 8 + 1] << (8 - bit % 8)) & (uint8_t)(15 - in_first));
}

TARGET static inline bytes unused_bits(const bytes planes[4]) {
    return planes[3] & 0xC0;
}

struct channel_bytes {
    bytes lean;     /* ones among the low eight bits, less four */
    bytes top_step; /* ones among the top two, plus four */
};

/* Negative for each word whose bits 31 and 30 are 0, and whose codes have few enough transitions for video.
 */
TARGET static inline bytes read_video(const uint32_t *words, struct channel_bytes channel[CHANNEL_COUNT]) {
    const bytes nibble_lean = TABLE(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4) - 2;
    const bytes by_low_pair = TABLE(4, 5, 5, 6, 4, 5, 5, 6, 4, 5, 5, 6, 4, 5, 5, 6);
    const bytes by_high_pair = TABLE(FOUR(4), FOUR(5), FOUR(5), FOUR(6));
    bytes planes[4];
    split_bytes(words, planes);
    bytes wrong = unused_bits(planes);
#pragma GCC unroll 3
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++) {
        bytes low = nibble_at(planes, 10 * c), high = nibble_at(planes, 10 * c + 4);
        wrong |= pick(load_table_of_bytes(vector_tables.low_nibble_class), low) &
                 pick(load_table_of_bytes(vector_tables.forbidden_classes), high);
        channel[c].lean = pick(nibble_lean, low) + pick(nibble_lean, high);
        channel[c].top_step =
            pick(c == 1 ? by_high_pair : by_low_pair, nibble_at(planes, (10 * c + 8) & ~3U));
    }
    return (bytes)(wrong == 0);
}

/* Negative where the encoder would send the character: its low eight bits lean against the disparity, or, if
 * either of the two is 0, its top two bits differ. */
TARGET static inline bytes is_sent_at(const struct channel_bytes *channel, bytes disparity) {
    return times_sign(channel->lean, disparity) + (bytes)(channel->top_step == 5);
}

/* Takes whole blocks that are right, and leaves the first that is not to balanced_video. A lane holds four
 * characters of one channel, or else, in byte c, the half disparity of channel c around those four. */
TARGET static size_t balanced_video_by_bytes(const uint32_t *words, size_t count, uint32_t channels,
                                             int32_t disparity[CHANNEL_COUNT]) {
    const bytes own_lane = TABLE(FOUR(0), FOUR(4), FOUR(8), FOUR(12));
    const bytes five_each_and_bias = (bytes)((lanes){0} + 0x0F0A0500 + 0x01010101U * HALF_DISPARITY_BIAS);
    if (channels != 7)
        return balanced_video(words, count, channels, disparity);
    lanes carried = {0};
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
        carried += (uint32_t)(disparity[c] / 2 + HALF_DISPARITY_BIAS) << (8 * c);
    size_t n = 0;
    for (; n + BLOCK <= count; n += BLOCK) {
        struct channel_bytes channel[CHANNEL_COUNT];
        bytes right = read_video(words + n, channel);
        lanes ones[CHANNEL_COUNT]; /* each byte counts them from the start of its lane */
#pragma GCC unroll 3
        for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
            ones[c] = (lanes)(channel[c].lean + channel[c].top_step) * 0x01010101;
        lanes step = (ones[0] >> 24 | ones[1] >> 24 << 8 | ones[2] >> 24 << 16) - 0x010101 * 4 * 5;
        lanes after = carried + running_sum(step);
#pragma GCC unroll 3
        for (uint32_t c = 0; c < CHANNEL_COUNT; c++) {
            bytes at_start = pick((bytes)(after - step), own_lane + (uint8_t)c);
            right &= is_sent_at(&channel[c], at_start + (bytes)(ones[c] << 8) - five_each_and_bias);
        }
        if (not_negative(right))
            break;
        carried = last_lane(after);
    }
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
        disparity[c] = 2 * ((int32_t)(carried[0] >> (8 * c) & 0xFF) - HALF_DISPARITY_BIAS);
    return n + balanced_video(words + n, count - n, channels, disparity);
}

typedef uint16_t block_of_tokens __attribute__((vector_size(2 * BLOCK)));

/* Without scrambling no TERC4 code reads as a guard band, and there are no keys to split. */
TARGET static size_t island_by_bytes(const uint32_t *words, const uint32_t *keys, size_t count,
                                     uint16_t *tokens) {
    const struct terc4_bytes *terc4 = &vector_tables.terc4_bytes;
    const bytes shifts = load_table_of_bytes(terc4->shifts), nibbles = load_table_of_bytes(terc4->nibbles);
    const bytes bits_7_4 = load_table_of_bytes(terc4->bits_7_4),
                bits_9_6 = load_table_of_bytes(terc4->bits_9_6);
    if (keys)
        return island(words, keys, count, tokens);
    size_t n = 0;
    for (; n + BLOCK <= count; n += BLOCK) {
        bytes planes[4], nibble[CHANNEL_COUNT];
        split_bytes(words + n, planes);
        bytes wrong = unused_bits(planes);
#pragma GCC unroll 3
        for (uint32_t c = 0; c < CHANNEL_COUNT; c++) {
            bytes top = nibble_at(planes, 10 * c + 6);
            bytes entry = (nibble_at(planes, 10 * c) + pick(shifts, top)) & 15;
            wrong |= (pick(bits_9_6, entry) ^ top) | (pick(bits_7_4, entry) ^ nibble_at(planes, 10 * c + 4));
            nibble[c] = pick(nibbles, entry);
        }
        block_of_tokens made =
            __builtin_convertvector(nibble[0] | (bytes)((lanes)nibble[1] << 4), block_of_tokens) |
            __builtin_convertvector(nibble[2] | TOKEN_ISLAND << 4, block_of_tokens) << 8;
        memcpy(tokens + n, &made, sizeof made);
        uint64_t stops = not_negative((bytes)(wrong == 0));
        if (stops)
            return n + (size_t)__builtin_ctzll(stops);
    }
    return n + island(words + n, NULL, count - n, tokens + n);
}
