#include "gateware/traffic.h"

#include "hdmi/codes.h"
#include "support/testing.h"

enum piece { PLAIN_CONTROL, SCRAMBLED_CONTROL, VIDEO_GUARD, ISLAND_GUARD, PACKET_DATA, PIXELS, PIECE_COUNT };

struct jumble {
    struct traffic *traffic;
    const struct control_order *order;
    uint64_t seed;
    bool scrambled;
    uint32_t key_index;
    int32_t disparity[CHANNEL_COUNT];
};

static uint32_t draw(struct jumble *jumble, uint32_t limit) {
    return random_below(&jumble->seed, limit);
}

static uint32_t guard_code(struct jumble *jumble, uint8_t byte, uint8_t key) {
    int32_t disparity = jumble->scrambled ? (int32_t)draw(jumble, 3) * 2 - 2 : 0;
    return video_encode(byte ^ key, &disparity);
}

static uint32_t make_code(struct jumble *jumble, enum piece piece, uint32_t channel, uint32_t control) {
    uint8_t key = jumble->scrambled ? (uint8_t)word_code(scrambler_keys()[jumble->key_index], channel) : 0;
    uint32_t bits = control >> (2 * channel) & 3;
    switch (piece) {
    case PLAIN_CONTROL: return control_codes[bits];
    case SCRAMBLED_CONTROL:
        return scrambled_control_codes[control_scramble(jumble->order, channel << 2 | bits, key)] ^
               draw(jumble, 2) * 0x3FF;
    case VIDEO_GUARD: return guard_code(jumble, channel == 1 ? GUARD_BYTE_55 : GUARD_BYTE_AB, key);
    case ISLAND_GUARD:
        return channel == 0 ? terc4_codes[draw(jumble, 16)] : guard_code(jumble, GUARD_BYTE_55, key);
    case PACKET_DATA: return terc4_codes[draw(jumble, 16)];
    default: return video_encode((uint8_t)draw(jumble, 256), &jumble->disparity[channel]);
    }
}

/* One code in `damage` is taken from another kind of period, or is any ten bits. 0 for none. */
static void add_piece_with_ctl(struct jumble *jumble, enum piece piece, uint32_t length, uint32_t damage,
                               uint32_t ctl) {
    uint32_t control = ctl << 2 | draw(jumble, 4);
    for (uint32_t *word = traffic_extend(jumble->traffic, length); length--; word++) {
        for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
            uint32_t kind = damage && draw(jumble, damage) == 0 ? draw(jumble, PIECE_COUNT + 2) : piece;
            *word |= (kind < PIECE_COUNT ? make_code(jumble, (enum piece)kind, channel, control)
                                         : draw(jumble, CODE_COUNT))
                     << (10 * channel);
        }
        jumble->key_index = piece == PLAIN_CONTROL ? 0 : (jumble->key_index + 1) % SCRAMBLER_PERIOD;
    }
}

static void add_piece(struct jumble *jumble, enum piece piece, uint32_t length, uint32_t damage) {
    const uint32_t ctl[] = {CTL_IDLE, CTL_VIDEO_PREAMBLE, CTL_ISLAND_PREAMBLE, draw(jumble, 16)};
    add_piece_with_ctl(jumble, piece, length, damage, ctl[draw(jumble, 4)]);
}

static void add_control(struct jumble *jumble, uint32_t least, uint32_t damage) {
    jumble->scrambled = draw(jumble, 2);
    if (!jumble->scrambled || draw(jumble, 4) == 0)
        add_piece(jumble, PLAIN_CONTROL, least + draw(jumble, 10), damage);
    if (jumble->scrambled)
        add_piece(jumble, SCRAMBLED_CONTROL, least + draw(jumble, 10), damage);
    if (draw(jumble, 16) == 0)
        add_piece(jumble, PLAIN_CONTROL, 1 + draw(jumble, SCRAMBLER_RESET_LENGTH), damage);
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        jumble->disparity[channel] = 0;
}

static void add_any_periods(struct jumble *jumble) {
    const uint32_t damages[] = {0, 0, 50, 4};
    uint32_t damage = damages[draw(jumble, COUNT_OF(damages))];
    add_control(jumble, 1, damage);
    for (uint32_t pieces = 1 + draw(jumble, 4); pieces--;) {
        enum piece piece = (enum piece)(VIDEO_GUARD + draw(jumble, PIECE_COUNT - VIDEO_GUARD));
        add_piece(jumble, piece, 1 + draw(jumble, piece < PACKET_DATA ? 3 : 24), damage);
    }
}

/* Around the length at which the reducer calls the link dead. So many guard characters also include
 * some that scrambling makes valid TERC4. */
static void add_overlong_period(struct jumble *jumble) {
    add_control(jumble, CONTROL_PERIOD_MIN, 0);
    add_piece(jumble, draw(jumble, 2) ? PIXELS : ISLAND_GUARD, DEAD_LINK_CHARACTERS - 4 + draw(jumble, 10),
              0);
}

void traffic_add_long_periods(struct traffic *traffic, const struct control_order *order, bool island,
                              bool scrambled) {
    enum { SHORTEST = DEAD_LINK_CHARACTERS - 18, LONGEST = DEAD_LINK_CHARACTERS + 1 };
    struct jumble jumble = {.traffic = traffic, .order = order, .seed = 1, .scrambled = scrambled};
    enum piece control = scrambled ? SCRAMBLED_CONTROL : PLAIN_CONTROL;
    for (uint32_t length = SHORTEST; length <= LONGEST; length++) {
        add_piece(&jumble, PLAIN_CONTROL, CONTROL_PERIOD_MIN + draw(&jumble, 4), 0);
        add_piece_with_ctl(&jumble, control, CONTROL_PERIOD_MIN, 0,
                           island ? CTL_ISLAND_PREAMBLE : CTL_VIDEO_PREAMBLE);
        add_piece(&jumble, island ? PACKET_DATA : PIXELS, length, 0);
        add_piece(&jumble, island ? VIDEO_GUARD : control, 1, 0);
        add_piece(&jumble, PIXELS, 32, 0);
    }
}

void traffic_add_jumble(struct traffic *traffic, const struct control_order *order, uint64_t seed,
                        size_t count) {
    struct jumble jumble = {.traffic = traffic, .order = order, .seed = seed};
    size_t end = traffic->count + count;
    add_piece(&jumble, PLAIN_CONTROL, CONTROL_PERIOD_MIN, 0);
    add_piece(&jumble, PIXELS, 32, 0);
    for (uint32_t round = 1; traffic->count < end; round++) {
        if (round % 1000 == 0)
            add_overlong_period(&jumble);
        else
            add_any_periods(&jumble);
    }
}
