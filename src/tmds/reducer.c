/* The numbered rules are those of docs/hardware/period-stream.md. */
#include "tmds/reducer.h"

#include "hdmi/packet.h"
#include "tmds/kernels.h"

#include <string.h>

enum { ALL_CHANNELS = 7, NO_SYMBOL = 0xFFFF };
enum { SIGN_WATCHING = 1, SIGN_NOT_FLAT = 2, SIGN_FOUND = TOKEN_UNMARKED_ISLAND };

/* One word, looked up. The masks have a bit for each channel. */
struct character {
    uint32_t word;
    const struct code_info *code[CHANNEL_COUNT];
    uint32_t plain, scrambled, data, terc4;
};

void reducer_init(struct reducer *reducer) {
    *reducer = (struct reducer){
        .symbol = NO_SYMBOL, .codes = code_table(), .keys = scrambler_keys(), .kernels = kernels_current()};
}

void reducer_set_order(struct reducer *reducer, const struct control_order *order) {
    reducer->order = *order;
    reducer->order_known = true;
    for (uint32_t key_bits = 0; key_bits < 16; key_bits++) {
        for (uint32_t plain = 0; plain < 16; plain++) {
            uint8_t vector = control_scramble(order, plain, (uint8_t)(key_bits << 1));
            reducer->control_plain[key_bits][vector] = (uint8_t)plain;
            reducer->control_code[plain][key_bits] = scrambled_control_codes[vector];
        }
    }
}

static bool two_or_more(uint32_t channels) {
    return (channels & (channels - 1)) != 0;
}

static struct character look_up(const struct reducer *reducer, uint32_t word) {
    struct character character = {.word = word};
    uint32_t classes = 0; /* a mask for each enum code_class */
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++) {
        const struct code_info *code = &reducer->codes[word_code(word, c)];
        character.code[c] = code;
        classes |= 1U << c << CHANNEL_COUNT * code->code_class;
        character.terc4 |= (uint32_t)(code->terc4 != NOT_TERC4) << c;
    }
    character.plain = classes >> CHANNEL_COUNT * CODE_CONTROL & ALL_CHANNELS;
    character.scrambled = classes >> CHANNEL_COUNT * CODE_SCRAMBLED_CONTROL & ALL_CHANNELS;
    character.data = classes >> CHANNEL_COUNT * CODE_DATA & ALL_CHANNELS;
    if (!reducer->scrambled && (reducer->period == PERIOD_VIDEO || reducer->period == PERIOD_ISLAND))
        character.scrambled = 0;
    return character;
}

/* Names the lowest channel that is not among `good`. */
static uint16_t bad_symbol(enum token_kind kind, const struct character *character, uint32_t good) {
    uint32_t channel = (uint32_t)__builtin_ctz(~good);
    return token_make(kind, channel << 10 | word_code(character->word, channel));
}

static void begin_period(struct reducer *reducer, enum link_period period) {
    reducer->period = period;
    reducer->period_length = 0;
    reducer->balance_tracked = !reducer->scrambled;
    reducer->off_balance = 0;
    reducer->island_signs = period == PERIOD_VIDEO && reducer->finds_unmarked_islands &&
                            !reducer->scrambled && reducer->ctl != CTL_VIDEO_PREAMBLE;
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
        reducer->disparity[c] = 0;
}

static void enter_control(struct reducer *reducer) {
    if (reducer->period == PERIOD_CONTROL)
        return;
    reducer->control_whole = reducer->period != PERIOD_START;
    reducer->scrambled = false;
    reducer->ctl = 0;
    begin_period(reducer, PERIOD_CONTROL);
}

static uint16_t control_symbol(struct reducer *reducer, uint32_t bits) {
    reducer->ctl = bits >> TOKEN_CTL_SHIFT & 0xF;
    return token_make(TOKEN_CONTROL, bits);
}

/* Rule 1 */
static uint16_t plain_control(struct reducer *reducer, const struct character *character) {
    enter_control(reducer);
    reducer->keyed = true;
    reducer->key_index = SCRAMBLER_PERIOD - 1; /* the step after this character makes it 0 */
    if (character->plain != ALL_CHANNELS)
        return bad_symbol(TOKEN_BAD_CONTROL, character, character->plain);
    const struct code_info *const *code = character->code;
    return control_symbol(reducer,
                          code[0]->value | (uint32_t)code[1]->value << 2 | (uint32_t)code[2]->value << 4);
}

/* Rule 2 */
static uint16_t scrambled_control(struct reducer *reducer, const struct character *character) {
    enter_control(reducer);
    reducer->scrambled = true;
    uint32_t keys = reducer->keys[reducer->key_index];
    uint32_t good = 0;
    uint32_t bits = TOKEN_SCRAMBLED;
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++) {
        uint32_t plain = reducer->control_plain[word_code(keys, c) >> 1 & 15][character->code[c]->value & 15];
        good |= (uint32_t)(plain >> 2 == c) << c;
        bits |= (plain & 3) << (2 * c);
    }
    good &= character->scrambled;
    if (!two_or_more(good) || !reducer->order_known)
        reducer->keyed = false;
    if (reducer->keyed)
        return good == ALL_CHANNELS ? control_symbol(reducer, bits)
                                    : bad_symbol(TOKEN_BAD_CONTROL, character, good);
    if (character->scrambled != ALL_CHANNELS)
        return bad_symbol(TOKEN_BAD_UNKNOWN, character, character->scrambled);
    return token_make(TOKEN_UNKNOWN, UNKNOWN_NO_KEY);
}

/* Rule 3 */
static uint16_t damaged_control(const struct reducer *reducer, const struct character *character) {
    enum token_kind kind = reducer->scrambled && !reducer->keyed ? TOKEN_BAD_UNKNOWN : TOKEN_BAD_CONTROL;
    return bad_symbol(kind, character, reducer->scrambled ? character->scrambled : character->plain);
}

/* Which channels read as a guard band's. */
struct guard_channels {
    uint32_t video, island;
};

static struct guard_channels read_guards(const struct reducer *reducer, const struct character *character) {
    uint32_t is_ab = 0;
    uint32_t is_55 = 0;
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++) {
        uint32_t code = word_code(character->word, c);
        uint32_t byte = character->code[c]->value ^ word_code(reducer->keys[reducer->key_index], c);
        is_ab |= (uint32_t)(reducer->scrambled ? byte == GUARD_BYTE_AB : code == GUARD_CODE_AB) << c;
        is_55 |= (uint32_t)(reducer->scrambled ? byte == GUARD_BYTE_55 : code == GUARD_CODE_55) << c;
    }
    return (struct guard_channels){((is_ab & 5) | (is_55 & 2)) & character->data,
                                   ((character->terc4 & 1) | (is_55 & 6)) & character->data};
}

static bool may_be_reset(const struct reducer *reducer) {
    return !reducer->control_whole && reducer->period_length <= SCRAMBLER_RESET_LENGTH;
}

static enum link_period choose_period(struct reducer *reducer, struct guard_channels guards) {
    bool video_guard = guards.video == ALL_CHANNELS;
    bool island_guard = guards.island == ALL_CHANNELS;
    if (reducer->scrambled ? !reducer->keyed : may_be_reset(reducer) && !video_guard && !island_guard)
        return PERIOD_UNKNOWN;
    if (video_guard) {
        reducer->hdmi_seen |= reducer->ctl == CTL_VIDEO_PREAMBLE;
        return PERIOD_VIDEO;
    }
    if (reducer->ctl == CTL_ISLAND_PREAMBLE) {
        reducer->hdmi_seen |= island_guard;
        return PERIOD_ISLAND;
    }
    return island_guard && reducer->hdmi_seen && reducer->ctl != CTL_VIDEO_PREAMBLE ? PERIOD_ISLAND
                                                                                    : PERIOD_VIDEO;
}

static uint16_t island_symbol(const struct reducer *reducer, const struct character *character,
                              uint32_t guard) {
    const struct code_info *const *code = character->code;
    uint32_t key = reducer->scrambled ? key_nibbles(reducer->keys[reducer->key_index]) : 0;
    if (character->terc4 == ALL_CHANNELS) {
        uint32_t nibbles = code[0]->terc4 | (uint32_t)code[1]->terc4 << 4 | (uint32_t)code[2]->terc4 << 8;
        return token_make(guard == ALL_CHANNELS ? TOKEN_ISLAND_OR_GUARD : TOKEN_ISLAND, nibbles ^ key);
    }
    if (guard == ALL_CHANNELS)
        return token_make(TOKEN_ISLAND_GUARD, (code[0]->terc4 ^ key) & 0xF);
    uint32_t either = character->terc4 | guard;
    return bad_symbol(TOKEN_BAD_ISLAND, character, either == ALL_CHANNELS ? character->terc4 : either);
}

/* Without its preamble an island reads as video. It gives itself away by a pair of equal characters that
 * stand for its guard band, and then a packet of TERC4 that is not one flat colour. */
static void follow_island_signs(struct reducer *reducer, const struct character *character) {
    uint32_t at = reducer->period_length;
    bool same = character->word == reducer->previous_word;
    bool true_guard = at == 0 && character->word >> 10 == word_of(GUARD_CODE_55, GUARD_CODE_55, 0);
    reducer->previous_word = character->word;
    if (true_guard || (at > GUARD_LENGTH && !same))
        reducer->island_signs |= SIGN_NOT_FLAT;
    if (at == 1 ? !same
                : at >= GUARD_LENGTH && (character->terc4 != ALL_CHANNELS || (at == GUARD_LENGTH && same)))
        reducer->island_signs = 0;
    else if (at + 1 == GUARD_LENGTH + PACKET_CHARACTERS)
        reducer->island_signs = reducer->island_signs & SIGN_NOT_FLAT ? SIGN_FOUND : 0;
}

static uint16_t video_symbol(struct reducer *reducer, const struct character *character, uint32_t guard) {
    if (reducer->island_signs & SIGN_WATCHING)
        follow_island_signs(reducer, character);
    if (character->data != ALL_CHANNELS) {
        reducer->balance_tracked = false;
        return bad_symbol(TOKEN_BAD_VIDEO, character, character->data);
    }
    if (guard == ALL_CHANNELS && reducer->period_length < GUARD_LENGTH)
        return token_make(TOKEN_VIDEO_GUARD, 0);
    for (uint32_t c = 0; c < CHANNEL_COUNT && reducer->balance_tracked; c++) {
        if (code_sent_at(character->code[c], reducer->disparity[c]))
            reducer->disparity[c] += character->code[c]->balance;
        else
            reducer->off_balance |= (uint8_t)(1U << c);
    }
    return token_make(TOKEN_VIDEO, reducer->off_balance | (reducer->island_signs & SIGN_FOUND));
}

/* Rule 4 */
static uint16_t data_character(struct reducer *reducer, const struct character *character) {
    struct guard_channels guards = read_guards(reducer, character);
    if (reducer->period == PERIOD_START) {
        begin_period(reducer, PERIOD_UNKNOWN);
    } else if (reducer->period == PERIOD_CONTROL) {
        begin_period(reducer, choose_period(reducer, guards));
    } else if (reducer->period != PERIOD_UNKNOWN && reducer->period_length == DEAD_LINK_CHARACTERS) {
        reducer->keyed = reducer->scrambled = reducer->hdmi_seen = false;
        begin_period(reducer, PERIOD_UNKNOWN);
    } else if (reducer->period == PERIOD_ISLAND && guards.video == ALL_CHANNELS &&
               character->terc4 != ALL_CHANNELS) {
        begin_period(reducer, PERIOD_VIDEO);
    }
    if (reducer->period == PERIOD_VIDEO)
        return video_symbol(reducer, character, guards.video);
    if (reducer->period == PERIOD_ISLAND)
        return island_symbol(reducer, character, guards.island);
    if (character->data != ALL_CHANNELS)
        return bad_symbol(TOKEN_BAD_UNKNOWN, character, character->data);
    return token_make(TOKEN_UNKNOWN, reducer->scrambled ? UNKNOWN_NO_KEY : UNKNOWN_NO_CONTROL);
}

static uint16_t classify(struct reducer *reducer, const struct character *character) {
    if (two_or_more(character->plain))
        return plain_control(reducer, character);
    if (two_or_more(character->scrambled))
        return scrambled_control(reducer, character);
    if (reducer->period == PERIOD_CONTROL && !two_or_more(character->data))
        return damaged_control(reducer, character);
    return data_character(reducer, character);
}

static void advance(struct reducer *reducer, size_t characters) {
    size_t length = reducer->period_length + characters;
    reducer->period_length = length < DEAD_LINK_CHARACTERS ? (uint32_t)length : DEAD_LINK_CHARACTERS;
    size_t index = reducer->key_index + characters;
    reducer->key_index = (uint32_t)(index < SCRAMBLER_PERIOD ? index : index - SCRAMBLER_PERIOD);
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* How many of the next words would give the symbol that words[-1] has just given. */
static size_t repeats_ahead(struct reducer *reducer, const uint32_t *words, size_t count) {
    const struct kernels *kernels = reducer->kernels;
    uint32_t bits = token_value(reducer->symbol);
    enum token_kind kind = token_kind(reducer->symbol);
    if (kind == TOKEN_CONTROL && !(bits & TOKEN_SCRAMBLED)) {
        size_t run = kernels->same(words, count, words[-1]);
        advance(reducer, run);
        reducer->key_index = 0;
        return run;
    }
    size_t run = 0;
    if (kind == TOKEN_CONTROL) {
        const uint32_t *const codes[CHANNEL_COUNT] = {reducer->control_code[bits & 3],
                                                      reducer->control_code[4 | (bits >> 2 & 3)],
                                                      reducer->control_code[8 | (bits >> 4 & 3)]};
        run = kernels->scrambled_control(words, reducer->keys + reducer->key_index,
                                         smaller(count, SCRAMBLER_PERIOD - reducer->key_index), codes);
    } else if (kind == TOKEN_VIDEO && reducer->period_length >= GUARD_LENGTH &&
               !(reducer->island_signs & SIGN_WATCHING)) {
        count = smaller(count, DEAD_LINK_CHARACTERS - reducer->period_length);
        uint32_t tracked = reducer->balance_tracked ? ALL_CHANNELS & ~bits : 0;
        run = tracked ? kernels->balanced_video(words, count, tracked, reducer->disparity)
                      : kernels->video(words, count);
    } else if (kind == TOKEN_UNKNOWN && reducer->period == PERIOD_UNKNOWN) {
        run = kernels->video(words, count);
    }
    advance(reducer, run);
    return run;
}

static size_t packet_characters_ahead(struct reducer *reducer, const uint32_t *words, size_t count,
                                      uint16_t *tokens) {
    count = smaller(count, DEAD_LINK_CHARACTERS - reducer->period_length);
    count = smaller(count, SCRAMBLER_PERIOD - reducer->key_index);
    const uint32_t *keys = reducer->scrambled ? reducer->keys + reducer->key_index : NULL;
    size_t run = reducer->kernels->island(words, keys, count, tokens);
    if (run)
        reducer->symbol = tokens[run - 1];
    advance(reducer, run);
    return run;
}

struct reducer_result reducer_run(struct reducer *reducer, const uint32_t *words, size_t count,
                                  uint16_t *tokens) {
    struct reducer_result result = {0};
    while (result.words < count) {
        if (words[result.words] >> 30) {
            result.stop = REDUCER_BAD_WORD;
            break;
        }
        struct character character = look_up(reducer, words[result.words]);
        if (reducer->stop_for_key && character.scrambled == ALL_CHANNELS &&
            !(reducer->keyed && reducer->order_known)) {
            result.stop = REDUCER_WANTS_KEY;
            break;
        }
        uint16_t symbol = classify(reducer, &character);
        advance(reducer, 1);
        result.words++;
        size_t repeats = symbol == reducer->symbol;
        if (!repeats)
            tokens[result.tokens++] = reducer->symbol = symbol;

        const uint32_t *rest = words + result.words;
        size_t left = count - result.words;
        bool in_packet = token_kind(symbol) == TOKEN_ISLAND;
        size_t run = in_packet ? 0 : repeats_ahead(reducer, rest, smaller(left, TOKEN_REPEAT_MAX - 1));
        if (repeats + run)
            tokens[result.tokens++] = token_make(TOKEN_REPEAT, (uint32_t)(repeats + run));
        if (in_packet) {
            run = packet_characters_ahead(reducer, rest, left, tokens + result.tokens);
            result.tokens += run;
        }
        result.words += run;
    }
    return result;
}

bool reducer_equivalent(const struct reducer *a, const struct reducer *b) {
    /* Only a short first control period is judged by its length. */
    bool same_extent = a->period == PERIOD_CONTROL
                           ? !may_be_reset(a) && !may_be_reset(b)
                           : a->period == PERIOD_UNKNOWN || a->period_length == b->period_length;
    bool same_balance = a->period != PERIOD_VIDEO ||
                        (a->island_signs == b->island_signs && !(a->island_signs & SIGN_WATCHING) &&
                         a->balance_tracked == b->balance_tracked && a->off_balance == b->off_balance &&
                         memcmp(a->disparity, b->disparity, sizeof a->disparity) == 0);
    return a->period == b->period && same_extent && same_balance && a->scrambled == b->scrambled &&
           a->hdmi_seen == b->hdmi_seen && a->ctl == b->ctl && a->keyed == b->keyed &&
           (!a->keyed || a->key_index == b->key_index) && a->order_known == b->order_known &&
           control_order_pack(&a->order) == control_order_pack(&b->order) && a->symbol == b->symbol;
}
