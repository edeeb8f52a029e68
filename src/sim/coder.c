#include "coder.h"

#include <string.h>

enum { BALANCED_ROW = DISPARITY_STATES / 2 * 256, BYTE_LANES = 0xFF | 0xFF << 10 | 0xFF << 20 };

/* SplitMix64: any seed will do, 0 included. */
static uint32_t draw(struct coder *coder) {
    uint64_t mixed = coder->random += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
    return (uint32_t)(mixed >> 32);
}

/* The running disparity is always even, from -8 to 8. */
static void tabulate_video(struct coder *coder) {
    for (int32_t row = 0; row < DISPARITY_STATES; row++) {
        for (int32_t byte = 0; byte < 256; byte++) {
            int32_t disparity = 2 * row - 8;
            uint16_t code = video_encode((uint8_t)byte, &disparity);
            coder->video[row * 256 + byte] = (struct video_step){code, (uint16_t)((disparity + 8) / 2 * 256)};
        }
    }
}

void coder_init(struct coder *coder, const struct transmitter_config *config) {
    const struct control_order *order =
        config->control_order ? config->control_order : &control_order_assumed;
    coder->scrambled = config->scrambled;
    coder->keys = scrambler_keys();
    coder->random = config->seed;
    coder->key_index = draw(coder) % SCRAMBLER_PERIOD;
    tabulate_video(coder);
    for (uint32_t key = 0; key < 16; key++)
        for (uint32_t plain = 0; plain < 16; plain++)
            coder->control[key][plain] =
                scrambled_control_codes[control_scramble(order, plain, (uint8_t)(key << 1))];
}

static void skip_keys(struct coder *coder, uint32_t count) {
    coder->key_index = (coder->key_index + count) % SCRAMBLER_PERIOD;
}

static uint32_t take_keys(struct coder *coder) {
    if (!coder->scrambled)
        return 0;
    uint32_t keys = coder->keys[coder->key_index];
    if (++coder->key_index == SCRAMBLER_PERIOD)
        coder->key_index = 0;
    return keys;
}

/* Doubling copies outrun a loop that the compiler does not vectorize. */
static void fill(uint32_t *words, uint32_t count, uint32_t word) {
    uint32_t done = 0;
    for (; done < count && done < 16; done++)
        words[done] = word;
    for (; done < count; done *= 2)
        memcpy(words + done, words, (count - done < done ? count - done : done) * sizeof *words);
}

static uint32_t plain_control(uint32_t syncs, uint32_t ctl) {
    return word_of(control_codes[syncs], control_codes[ctl & 3], control_codes[ctl >> 2]);
}

/* Every other character is complemented, which keeps the DC balance. */
static uint32_t scrambled_control(const struct coder *coder, uint32_t key_index, uint32_t syncs,
                                  uint32_t ctl) {
    uint32_t keys = coder->keys[key_index];
    uint32_t word = word_of(coder->control[bits_of(keys, 4, 1)][syncs],
                            coder->control[bits_of(keys, 14, 11)][1 << 2 | (ctl & 3)],
                            coder->control[bits_of(keys, 24, 21)][2 << 2 | ctl >> 2]);
    return key_index & 1 ? word ^ word_of(0x3FF, 0x3FF, 0x3FF) : word;
}

static void scrambled_idle(struct coder *coder, uint32_t *words, uint32_t count, uint32_t syncs) {
    if (!coder->idle_ready[syncs]) {
        for (uint32_t i = 0; i < SCRAMBLER_PERIOD; i++)
            coder->idle[syncs][i] = scrambled_control(coder, i, syncs, CTL_IDLE);
        coder->idle_ready[syncs] = true;
    }
    while (count > 0) {
        uint32_t to_wrap = SCRAMBLER_PERIOD - coder->key_index;
        uint32_t run = count < to_wrap ? count : to_wrap;
        memcpy(words, &coder->idle[syncs][coder->key_index], run * sizeof *words);
        skip_keys(coder, run);
        words += run;
        count -= run;
    }
}

void coder_control(struct coder *coder, uint32_t *words, uint32_t count, uint32_t syncs, uint32_t ctl) {
    if (!coder->scrambled) {
        fill(words, count, plain_control(syncs, ctl));
    } else if (ctl == CTL_IDLE) {
        scrambled_idle(coder, words, count, syncs);
    } else {
        for (uint32_t i = 0; i < count; i++) {
            words[i] = scrambled_control(coder, coder->key_index, syncs, ctl);
            skip_keys(coder, 1);
        }
    }
}

void coder_reset(struct coder *coder, uint32_t *words, uint32_t count, uint32_t syncs, uint32_t ctl) {
    fill(words, count, plain_control(syncs, ctl));
    coder->key_index = 0;
}

/* Turns words of three bytes into 8b/10b characters, in place, from a disparity of 0. */
static void encode_bytes(const struct coder *coder, uint32_t *words, uint32_t count) {
    struct video_step step0 = {0, BALANCED_ROW}, step1 = step0, step2 = step0;
    for (uint32_t i = 0; i < count; i++) {
        step0 = coder->video[step0.next + word_code(words[i], 0)];
        step1 = coder->video[step1.next + word_code(words[i], 1)];
        step2 = coder->video[step2.next + word_code(words[i], 2)];
        words[i] = word_of(step0.code, step1.code, step2.code);
    }
}

static void scramble_and_encode(struct coder *coder, uint32_t *words, uint32_t count) {
    for (uint32_t i = 0; coder->scrambled && i < count; i++)
        words[i] ^= take_keys(coder);
    encode_bytes(coder, words, count);
}

void coder_video_guard(struct coder *coder, uint32_t words[GUARD_LENGTH]) {
    fill(words, GUARD_LENGTH, word_of(GUARD_BYTE_AB, GUARD_BYTE_55, GUARD_BYTE_AB));
    scramble_and_encode(coder, words, GUARD_LENGTH);
}

static void draw_bytes(struct coder *coder, uint32_t *words, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        words[i] = draw(coder) & BYTE_LANES;
}

/* The pixels are these bytes XOR the keys: different on each line, yet always the same once scrambled. */
static void send_noise(struct coder *coder, uint32_t *words, uint32_t count) {
    if (coder->noise_length < count) {
        coder->noise_length = count;
        draw_bytes(coder, coder->noise, count);
        encode_bytes(coder, coder->noise, count);
    }
    memcpy(words, coder->noise, count * sizeof *words);
    skip_keys(coder, count);
}

/* AB is also the byte whose character is TERC4 8, so any of these can pass for part of an island. */
static void draw_decoys(struct coder *coder, uint32_t *words, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        words[i] = word_of(GUARD_BYTE_AB, GUARD_BYTE_55, draw(coder) & 3 ? GUARD_BYTE_AB : GUARD_BYTE_55);
}

void coder_video(struct coder *coder, uint32_t *words, uint32_t count, enum picture picture) {
    switch (picture) {
    case PICTURE_NOISE: send_noise(coder, words, count); return;
    case PICTURE_RANDOM: draw_bytes(coder, words, count); break;
    case PICTURE_FLAT: fill(words, count, 0); break;
    case PICTURE_DECOY: draw_decoys(coder, words, count); break;
    case PICTURE_CHART: break;
    }
    scramble_and_encode(coder, words, count);
}

uint32_t coder_island_guard(struct coder *coder, uint32_t syncs) {
    uint32_t bytes = word_of(0xC | syncs, GUARD_BYTE_55, GUARD_BYTE_55) ^ take_keys(coder);
    return word_of(terc4_codes[bytes & 0xF], coder->video[BALANCED_ROW + word_code(bytes, 1)].code,
                   coder->video[BALANCED_ROW + word_code(bytes, 2)].code);
}

uint32_t coder_island(struct coder *coder, uint32_t nibble0, uint32_t nibble1, uint32_t nibble2) {
    uint32_t nibbles = word_of(nibble0, nibble1, nibble2) ^ take_keys(coder);
    return word_of(terc4_codes[nibbles & 0xF], terc4_codes[nibbles >> 10 & 0xF],
                   terc4_codes[nibbles >> 20 & 0xF]);
}
