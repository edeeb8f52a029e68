/* Says which part of a scrambler departs. Control characters name their own channel, so a run of them gives
 * away each LFSR by itself, and the guard band after the run then shows how the key meets the data. */
#include "tmds/probe.h"

enum { RUN_LENGTH = 32, PERIODS_TO_AGREE = 3, PERIODS_MAX = 12 };

static uint32_t value_of(uint32_t word, uint32_t channel) {
    return code_table()[word_code(word, channel)].value;
}

/* Whether the run on `channel` was scrambled with the keys that `lfsr` gives from `index` on. */
static bool run_fits(const uint32_t *run, uint32_t channel, uint32_t lfsr, uint32_t index) {
    const uint32_t *keys = scrambler_keys() + index;
    uint32_t i = 0;
    while (i < RUN_LENGTH && control_descramble(&control_order_assumed, value_of(run[i], channel),
                                                (uint8_t)word_code(keys[i], lfsr)) >>
                                     2 ==
                                 channel)
        i++;
    return i == RUN_LENGTH;
}

static uint8_t reversed(uint8_t key) {
    return scrambler_key((uint16_t)(key << 8));
}

/* Channel 1 carries the same byte in both kinds of guard band. */
static enum scrambler_fault fault_of_guard(const uint32_t *guard, const uint32_t *keys) {
    bool right = true, unreversed = true, plain = true;
    for (uint32_t i = 0; i < GUARD_LENGTH; i++) {
        uint32_t used = value_of(guard[i], 1) ^ GUARD_BYTE_55;
        uint8_t key = (uint8_t)word_code(keys[i], 1);
        right &= used == key;
        unreversed &= used == reversed(key);
        plain &= used == 0;
    }
    return right        ? SCRAMBLER_SOUND
           : unreversed ? SCRAMBLER_KEY_UNREVERSED
           : plain      ? SCRAMBLER_GUARD_PLAIN
                        : SCRAMBLER_OTHER_KEY;
}

/* Every seed gives the same sequence from another point on, so channel 0's serves to place them all. */
static enum scrambler_fault fault_of_period(const uint32_t *run) {
    uint32_t index[CHANNEL_COUNT];
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        for (index[channel] = 0;
             index[channel] < SCRAMBLER_PERIOD && !run_fits(run, channel, 0, index[channel]);)
            index[channel]++;
        if (index[channel] == SCRAMBLER_PERIOD)
            return SCRAMBLER_OTHER_SEQUENCE;
    }
    if (index[0] == index[1] && index[0] == index[2])
        return SCRAMBLER_ONE_SEED;
    if (!run_fits(run, 1, 1, index[0]) || !run_fits(run, 2, 2, index[0]))
        return SCRAMBLER_OTHER_SEEDS;
    return fault_of_guard(run + RUN_LENGTH, scrambler_keys() + index[0] + RUN_LENGTH);
}

enum scrambler_fault probe_scrambler_fault(const uint32_t *words, size_t count) {
    uint32_t votes[SCRAMBLER_FAULT_COUNT] = {0};
    size_t run = 0;
    for (size_t at = 0, periods = 0; at + GUARD_LENGTH <= count && periods < PERIODS_MAX; at++) {
        if (run >= RUN_LENGTH && word_is_all(words[at], CODE_DATA)) {
            enum scrambler_fault fault = fault_of_period(words + at - RUN_LENGTH);
            if (++votes[fault] == PERIODS_TO_AGREE)
                return votes[fault] > periods / 2 ? fault : SCRAMBLER_SOUND;
            periods++;
        }
        run = word_is_all(words[at], CODE_SCRAMBLED_CONTROL) ? run + 1 : 0;
    }
    return SCRAMBLER_SOUND;
}
