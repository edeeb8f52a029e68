#include "island.h"

#include "hdmi/period.h"

#include <string.h>

enum {
    GUARD_NIBBLE_MARK = 0xC,  /* channel 0 bits 3 and 2 of a guard band */
    SURE_DETECTED_ERRORS = 3, /* in one BCH block */
    ALL_SUBPACKETS = 0xF,
};

#define EACH_SYMBOL(value) (0x0001000100010001ULL * (value))

/* A packet's 32 characters, as the bit planes that the wire interleaves. */
struct planes {
    uint32_t header;
    uint32_t continuation; /* channel 0 bit 3 */
    uint64_t subpackets[SUBPACKET_COUNT];
};

/* Bit 0 of each of four 16-bit symbols, side by side. */
static uint32_t gather_single_bits(uint64_t four) {
    return (uint32_t)((four & EACH_SYMBOL(1)) * 0x0001000200040008ULL >> 48);
}

/* Bits 0 and 4 of each: channel 1 carries a subpacket's even bits and channel 2 its odd ones. */
static uint64_t gather_bit_pairs(uint64_t four) {
    uint64_t pairs = (four & EACH_SYMBOL(1)) | (four >> 3 & EACH_SYMBOL(2));
    return pairs * 0x0001000400100040ULL >> 48 & 0xFF;
}

static uint64_t load_four(const uint16_t *symbols) {
    return symbols[0] | (uint64_t)symbols[1] << 16 | (uint64_t)symbols[2] << 32 | (uint64_t)symbols[3] << 48;
}

static struct planes split_planes(const uint16_t symbols[PACKET_CHARACTERS]) {
    struct planes planes = {0};
    for (uint32_t t = 0; t < PACKET_CHARACTERS; t += 4) {
        uint64_t four = load_four(symbols + t);
        planes.header |= gather_single_bits(four >> 2) << t;
        planes.continuation |= gather_single_bits(four >> 3) << t;
        for (uint32_t k = 0; k < SUBPACKET_COUNT; k++)
            planes.subpackets[k] |= gather_bit_pairs(four >> (4 + k)) << (2 * t);
    }
    return planes;
}

static bool is_packet_symbol(uint16_t symbol) {
    return token_kind(symbol) == TOKEN_ISLAND || token_kind(symbol) == TOKEN_ISLAND_OR_GUARD;
}

/* A mask of the characters that are not TERC4. */
static uint32_t foreign_characters(const uint16_t symbols[PACKET_CHARACTERS]) {
    uint64_t other_kinds = 0;
    for (uint32_t t = 0; t < PACKET_CHARACTERS; t += 4)
        other_kinds |= load_four(symbols + t) ^ EACH_SYMBOL(token_make(TOKEN_ISLAND, 0));
    uint32_t foreign = 0;
    for (uint32_t t = 0; other_kinds & EACH_SYMBOL(0xF000) && t < PACKET_CHARACTERS; t++)
        foreign |= (uint32_t)!is_packet_symbol(symbols[t]) << t;
    return foreign;
}

static bool take_block(uint64_t block, uint8_t *bytes, size_t size) {
    store_le(bytes, block, size);
    return bch_parity(bytes, size) == (uint8_t)(block >> (8 * size));
}

/* Channel 0 bit 3 is 0 on an island's first packet character and 1 on all the others (5.2.3.1). */
static void check_continuation(uint32_t wrong, uint32_t number, uint64_t at, struct record *record) {
    if (number == 0 && (wrong & 1)) {
        record_fault(record, FAULT_ISLAND_FIRST_BIT, at, 0, 1);
        wrong &= ~1U;
    }
    if (wrong) {
        uint32_t first = (uint32_t)__builtin_ctz(wrong);
        record_fault(record, FAULT_ISLAND_LATER_BIT, at + first, number * PACKET_CHARACTERS + first, 1);
    }
}

static void unpack_packet(const struct island *island, uint32_t offset, uint32_t number,
                          struct record *record) {
    const uint16_t *symbols = island->symbols + offset;
    uint32_t foreign = foreign_characters(symbols);
    uint16_t mended[PACKET_CHARACTERS];
    if (foreign) { /* read as zeros, they may still leave a header whose parity holds */
        for (uint32_t t = 0; t < PACKET_CHARACTERS; t++)
            mended[t] = foreign >> t & 1 ? 0 : symbols[t];
        symbols = mended;
    }
    struct planes planes = split_planes(symbols);
    struct seen_packet *seen = &record->packets[record->packet_count++];
    *seen = (struct seen_packet){.place.character = (int64_t)(island->start + offset),
                                 .video_before = island->video_before,
                                 .damaged = foreign ? ALL_SUBPACKETS : 0};
    if (!take_block(planes.header, seen->packet.header, PACKET_HEADER_SIZE) ||
        (foreign && __builtin_popcount(foreign) > SURE_DETECTED_ERRORS))
        seen->damaged |= DAMAGED_HEADER;
    for (uint32_t k = 0; k < SUBPACKET_COUNT; k++)
        if (!take_block(planes.subpackets[k], seen->packet.body + k * SUBPACKET_SIZE, SUBPACKET_SIZE))
            seen->damaged |= (uint8_t)(1U << k);
    if (seen->damaged)
        record_damage(record);
    uint32_t expected = number == 0 ? ~1U : ~0U;
    check_continuation((planes.continuation ^ expected) & ~foreign, number, island->start + offset, record);
}

struct guard_band {
    uint32_t length; /* characters that have a guard band's channels 1 and 2 */
    uint32_t right;  /* those whose channel 0 is right too */
};

static struct guard_band read_guard(const struct island *island, bool leading, uint32_t most) {
    struct guard_band guard = {0, 0};
    for (; guard.length < most; guard.length++) {
        uint16_t symbol = island->symbols[leading ? guard.length : island->length - 1 - guard.length];
        enum token_kind kind = token_kind(symbol);
        if (kind != TOKEN_ISLAND_GUARD && (kind != TOKEN_ISLAND_OR_GUARD || guard.length >= GUARD_LENGTH))
            break;
        guard.right += (symbol & GUARD_NIBBLE_MARK) == GUARD_NIBBLE_MARK;
    }
    return guard;
}

static bool is_right(struct guard_band guard) {
    return guard.length == GUARD_LENGTH && guard.right == GUARD_LENGTH;
}

static uint32_t guard_detail(struct guard_band guard) {
    return guard.length > GUARD_LENGTH ? guard.length : guard.right;
}

void island_unpack(const struct island *island, bool ended, struct record *record) {
    struct guard_band leading = read_guard(island, true, island->length);
    struct guard_band trailing = read_guard(island, false, island->length - leading.length);
    if (ended && !is_right(leading))
        record_fault(record, FAULT_ISLAND_LEADING_GUARD, island->start, guard_detail(leading), 1);
    if (ended && !is_right(trailing) && leading.length < island->length)
        record_fault(record, FAULT_ISLAND_TRAILING_GUARD, island->start + island->length - 1,
                     guard_detail(trailing), 1);
    /* An island of the right length has its guard bands where they belong, however they read. */
    if (ended && island->length % PACKET_CHARACTERS == 2 * GUARD_LENGTH && leading.length <= GUARD_LENGTH)
        leading.length = trailing.length = GUARD_LENGTH;

    uint32_t body = island->length - leading.length - trailing.length;
    uint32_t packets = body / PACKET_CHARACTERS;
    if (ended && (body == 0 || body % PACKET_CHARACTERS != 0)) {
        record_fault(record, FAULT_ISLAND_LENGTH, island->start, body, 1);
        record->tallies.broken_islands += body != 0;
    }
    if (packets > ISLAND_MAX_PACKETS)
        record_fault(record, FAULT_ISLAND_TOO_LONG, island->start, packets, 1);
    for (uint32_t number = 0; number < packets; number++)
        unpack_packet(island, leading.length + number * PACKET_CHARACTERS, number, record);
    record->tallies.islands++;
}
