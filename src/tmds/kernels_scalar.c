/* The plain C kernels: the reference for every vector level. */
#include "levels.h"

#include "hdmi/period.h"

static bool always(void) {
    return true;
}

static size_t same(const uint32_t *words, size_t count, uint32_t word) {
    size_t n = 0;
    while (n < count && words[n] == word)
        n++;
    return n;
}

static inline bool is_video(const struct code_info *codes, uint32_t word) {
    return word >> 30 == 0 && codes[word_code(word, 0)].code_class == CODE_DATA &&
           codes[word_code(word, 1)].code_class == CODE_DATA &&
           codes[word_code(word, 2)].code_class == CODE_DATA;
}

static size_t video(const uint32_t *words, size_t count) {
    const struct code_info *codes = code_table();
    size_t n = 0;
    while (n < count && is_video(codes, words[n]))
        n++;
    return n;
}

static size_t balanced_video(const uint32_t *words, size_t count, uint32_t channels,
                             int32_t disparity[CHANNEL_COUNT]) {
    const struct code_info *codes = code_table();
    size_t n = 0;
    for (; n < count && is_video(codes, words[n]); n++) {
        const struct code_info *code[CHANNEL_COUNT];
        uint32_t wrong = 0;
        for (uint32_t c = 0; c < CHANNEL_COUNT; c++) {
            code[c] = &codes[word_code(words[n], c)];
            wrong |= (uint32_t)!code_sent_at(code[c], disparity[c]) << c;
        }
        if (wrong & channels)
            break;
        for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
            disparity[c] += channels >> c & 1 ? code[c]->balance : 0;
    }
    return n;
}

static size_t scrambled_control(const uint32_t *words, const uint32_t *keys, size_t count,
                                const uint32_t *const codes[CHANNEL_COUNT]) {
    for (size_t n = 0; n < count; n++) {
        uint32_t key = keys[n];
        uint32_t difference =
            words[n] ^ word_of(codes[0][key >> 1 & 15], codes[1][key >> 11 & 15], codes[2][key >> 21 & 15]);
        if (difference != (difference & word_of(1, 1, 1)) * 0x3FF)
            return n;
    }
    return count;
}

static size_t island(const uint32_t *words, const uint32_t *keys, size_t count, uint16_t *tokens) {
    const struct code_info *codes = code_table();
    for (size_t n = 0; n < count; n++) {
        uint32_t key = keys ? keys[n] : 0;
        const struct code_info *c0 = &codes[word_code(words[n], 0)];
        const struct code_info *c1 = &codes[word_code(words[n], 1)];
        const struct code_info *c2 = &codes[word_code(words[n], 2)];
        bool guard = (c1->value ^ word_code(key, 1)) == GUARD_BYTE_55 &&
                     (c2->value ^ word_code(key, 2)) == GUARD_BYTE_55;
        if (words[n] >> 30 || (c0->terc4 | c1->terc4 | c2->terc4) == NOT_TERC4 || guard)
            return n;
        uint32_t nibbles = c0->terc4 | (uint32_t)c1->terc4 << 4 | (uint32_t)c2->terc4 << 8;
        tokens[n] = token_make(TOKEN_ISLAND, nibbles ^ key_nibbles(key));
    }
    return count;
}

const struct kernels kernels_scalar = {"scalar",          always, same, video, balanced_video,
                                       scrambled_control, island};
