#include "tmds/probe.h"

#include "hdmi/codes.h"

enum {
    PERIOD_SAMPLE = 48,   /* control characters weighed before each guard band */
    PERIODS_WEIGHED = 16, /* so that one damaged or odd control period does not decide */
    SEARCHES_MAX = 64,    /* bounds the work on a stream that fits nothing */
    WRONG_TO_GIVE_UP = 3,
    KEY_RUN_MAX = 32,
};

static uint32_t channels_of_class(uint32_t word, enum code_class code_class) {
    const struct code_info *codes = code_table();
    uint32_t count = 0;
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
        count += codes[word_code(word, c)].code_class == code_class;
    return count;
}

bool word_is_all(uint32_t word, enum code_class code_class) {
    return channels_of_class(word, code_class) == CHANNEL_COUNT;
}

static uint32_t values_of(uint32_t word) {
    const struct code_info *codes = code_table();
    return word_of(codes[word_code(word, 0)].value, codes[word_code(word, 1)].value,
                   codes[word_code(word, 2)].value);
}

/* A guard band's bytes are known, so two characters of it give 32 bits of the key sequence. */
static bool find_guard_key(const uint32_t guard[GUARD_LENGTH], uint32_t *index, uint32_t *preamble) {
    const uint32_t *keys = scrambler_keys();
    const uint32_t channels_1_and_2 = word_of(0, 0xFF, 0xFF);
    const uint32_t first = values_of(guard[0]);
    const uint32_t second = values_of(guard[1]);
    for (uint32_t n = 0; n < SCRAMBLER_PERIOD; n++) {
        uint32_t bytes = (first ^ keys[n]) & channels_1_and_2;
        bool video = bytes == word_of(0, GUARD_BYTE_55, GUARD_BYTE_AB);
        if ((video || bytes == word_of(0, GUARD_BYTE_55, GUARD_BYTE_55)) &&
            bytes == ((second ^ keys[n + 1]) & channels_1_and_2)) {
            *index = n;
            *preamble = video ? CTL_VIDEO_PREAMBLE : CTL_ISLAND_PREAMBLE;
            return true;
        }
    }
    return false;
}

struct order_votes {
    uint32_t right_channel[CONTROL_ORDER_COUNT]; /* characters that name their own channel */
    uint32_t right_ctl[CONTROL_ORDER_COUNT];     /* of those, the ones with the CTL bits to be expected */
    uint32_t characters;
};

/* Weighs the `length` control characters before `guard`, whose key index is `index`. */
static void vote(struct order_votes *votes, const uint32_t *guard, uint32_t length, uint32_t index,
                 uint32_t preamble) {
    const uint32_t *keys = scrambler_keys();
    for (uint32_t candidate = 0; candidate < CONTROL_ORDER_COUNT; candidate++) {
        struct control_order order = control_order_at(candidate);
        uint32_t wrong = 0;
        for (uint32_t back = 1; back <= length && wrong <= WRONG_TO_GIVE_UP; back++) {
            uint32_t vectors = values_of(*(guard - back));
            uint32_t key = keys[(index + SCRAMBLER_PERIOD - back) % SCRAMBLER_PERIOD];
            uint32_t plain = 0;
            for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
                plain |=
                    (uint32_t)control_descramble(&order, word_code(vectors, c), (uint8_t)word_code(key, c))
                    << (4 * c);
            bool right_channels = (plain & 0xCCC) == 0x840;
            uint32_t ctl = (plain >> 4 & 3) | (plain >> 6 & 0xC);
            wrong += !right_channels;
            votes->right_channel[candidate] += right_channels;
            votes->right_ctl[candidate] +=
                right_channels && ctl == (back <= PREAMBLE_LENGTH ? preamble : CTL_IDLE);
        }
    }
    votes->characters += length;
}

static bool elect(const struct order_votes *votes, struct control_order *order) {
    uint32_t best = 0;
    uint32_t best_score = 0;
    bool tied = true;
    for (uint32_t candidate = 0; candidate < CONTROL_ORDER_COUNT; candidate++) {
        if (votes->right_channel[candidate] * 10 < votes->characters * 9)
            continue;
        uint32_t score = votes->right_channel[candidate] + votes->right_ctl[candidate];
        tied = score == best_score || (tied && score < best_score);
        if (score > best_score) {
            best = candidate;
            best_score = score;
        }
    }
    if (!tied)
        *order = control_order_at(best);
    return !tied;
}

bool probe_control_order(const uint32_t *words, size_t count, struct control_order *order) {
    struct order_votes votes = {{0}, {0}, 0};
    uint32_t run = 0;
    uint32_t periods = 0;
    uint32_t searches = 0;
    for (size_t at = 0; at + GUARD_LENGTH <= count && periods < PERIODS_WEIGHED && searches < SEARCHES_MAX;
         at++) {
        if (word_is_all(words[at], CODE_SCRAMBLED_CONTROL)) {
            run += run < PERIOD_SAMPLE;
            continue;
        }
        uint32_t index = 0;
        uint32_t preamble = 0;
        bool ends_in_data = run >= CONTROL_PERIOD_MIN && word_is_all(words[at], CODE_DATA);
        searches += ends_in_data;
        if (ends_in_data && find_guard_key(words + at, &index, &preamble)) {
            vote(&votes, words + at, run, index, preamble);
            periods++;
            if (periods >= 2 && elect(&votes, order))
                return true;
        }
        run = 0;
    }
    return periods > 0 && elect(&votes, order);
}

/* The one key index at which every character of the run names its own channel. */
static bool find_run_key(const uint32_t *run, uint32_t length, const struct control_order *order,
                         uint32_t *index) {
    uint8_t fitting[KEY_RUN_MAX][CHANNEL_COUNT][16] = {{{0}}}; /* for each value of key bits 4-1 */
    for (uint32_t i = 0; i < length; i++) {
        uint32_t vectors = values_of(run[i]);
        for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
            for (uint32_t bits = 0; bits < 16; bits++)
                fitting[i][c][bits] =
                    control_descramble(order, word_code(vectors, c), (uint8_t)(bits << 1)) >> 2 == c;
    }
    const uint32_t *keys = scrambler_keys();
    uint32_t fits = 0;
    for (uint32_t n = 0; n < SCRAMBLER_PERIOD; n++) {
        uint32_t i = 0;
        while (i < length && (fitting[i][0][keys[n + i] >> 1 & 15] & fitting[i][1][keys[n + i] >> 11 & 15] &
                              fitting[i][2][keys[n + i] >> 21 & 15]))
            i++;
        if (i == length) {
            *index = n;
            fits++;
        }
    }
    return fits == 1;
}

bool probe_key_index(const uint32_t *words, size_t count, const struct control_order *order,
                     uint32_t *index) {
    uint32_t run = 0;
    for (size_t at = 0; at <= count; at++) {
        if (at < count && run < KEY_RUN_MAX && word_is_all(words[at], CODE_SCRAMBLED_CONTROL)) {
            run++;
            continue;
        }
        if (run >= CONTROL_PERIOD_MIN) {
            uint32_t found = 0;
            if (!find_run_key(words + at - run, run, order, &found))
                return false;
            *index =
                (uint32_t)((found + SCRAMBLER_PERIOD - (at - run) % SCRAMBLER_PERIOD) % SCRAMBLER_PERIOD);
            return true;
        }
        if (at < count && channels_of_class(words[at], CODE_CONTROL) >= 2)
            return false;
        run = 0;
    }
    return false;
}
