#include "island.h"

#include "hdmi/period.h"

#include <string.h>
#if defined(__SSE2__)
#include <emmintrin.h>
#endif

enum {
    GUARD_NIBBLE_MARK = 0xC,  /* channel 0 bits 3 and 2 of a guard band */
    SURE_DETECTED_ERRORS = 3, /* in one BCH block */
    ALL_SUBPACKETS = 0xF,
};

#define EACH_SYMBOL(value) (0x0001000100010001ULL * (value))

/* A packet's 32 characters, sorted into the blocks that the wire interleaves. Each block ends in its parity.
 */
struct planes {
    uint8_t header[PACKET_HEADER_SIZE + 1];
    uint8_t subpackets[SUBPACKET_COUNT][SUBPACKET_SIZE + 1];
    uint32_t continuation; /* channel 0 bit 3 */
};

/* Channel 1 carries each subpacket's even bits and channel 2 its odd ones. From their two nibbles, this gives
 * subpacket k's pair of bits in byte k. */
#define SPREAD(nibble) ((nibble)*0x00204081U & 0x01010101U)
#define PAIRS_1(n) (SPREAD((n) % 16) | SPREAD((n) / 16) << 1)
#define PAIRS_4(n) PAIRS_1(n), PAIRS_1((n) + 1), PAIRS_1((n) + 2), PAIRS_1((n) + 3)
#define PAIRS_16(n) PAIRS_4(n), PAIRS_4((n) + 4), PAIRS_4((n) + 8), PAIRS_4((n) + 12)
#define PAIRS_64(n) PAIRS_16(n), PAIRS_16((n) + 16), PAIRS_16((n) + 32), PAIRS_16((n) + 48)
static const uint32_t bit_pairs[256] = {PAIRS_64(0), PAIRS_64(64), PAIRS_64(128), PAIRS_64(192)};

/* Bit 0 of each of four 16-bit symbols, side by side. */
static uint32_t gather_single_bits(uint64_t four) {
    return (uint32_t)((four & EACH_SYMBOL(1)) * 0x0001000200040008ULL >> 48);
}

static uint64_t load_four(const uint16_t *symbols) {
    return symbols[0] | (uint64_t)symbols[1] << 16 | (uint64_t)symbols[2] << 32 | (uint64_t)symbols[3] << 48;
}

static void split_planes(const uint16_t symbols[PACKET_CHARACTERS], struct planes *planes) {
    uint32_t header = 0;
    uint32_t continuation = 0;
#pragma GCC unroll 8
    for (uint32_t byte = 0; byte <= SUBPACKET_SIZE; byte++) {
        uint64_t four = load_four(symbols + 4 * byte);
        uint32_t bytes = bit_pairs[four >> 4 & 0xFF] | bit_pairs[four >> 20 & 0xFF] << 2 |
                         bit_pairs[four >> 36 & 0xFF] << 4 | bit_pairs[four >> 52 & 0xFF] << 6;
        header |= gather_single_bits(four >> 2) << (4 * byte);
        continuation |= gather_single_bits(four >> 3) << (4 * byte);
        for (uint32_t k = 0; k < SUBPACKET_COUNT; k++)
            planes->subpackets[k][byte] = (uint8_t)(bytes >> (8 * k));
    }
    store_le(planes->header, header, sizeof planes->header);
    planes->continuation = continuation;
}

#if defined(__SSE2__)
/* The same by byte masks, which every x86-64 has. Damaged packets still go the plain way, so that stays
 * tested. */
static void split_sound_planes(const uint16_t symbols[PACKET_CHARACTERS], struct planes *planes) {
    uint64_t subpackets[SUBPACKET_COUNT] = {0};
    uint32_t header = 0, continuation = 0;
#pragma GCC unroll 4
    for (uint32_t part = 0; part < 4; part++) {
        __m128i eight = _mm_loadu_si128((const __m128i *)symbols + part);
        __m128i pairs = (eight & _mm_set1_epi16(0x00F0)) | _mm_slli_epi16(_mm_srli_epi16(eight, 8), 12);
        uint32_t singles = (uint32_t)_mm_movemask_epi8(
            _mm_packs_epi16(_mm_slli_epi16(eight, 13), _mm_slli_epi16(eight, 12)));
        header |= (singles & 0xFF) << (8 * part);
        continuation |= singles >> 8 << (8 * part);
#pragma GCC unroll 4
        for (uint32_t k = SUBPACKET_COUNT; k > 0; k--) {
            subpackets[k - 1] |= (uint64_t)(uint32_t)_mm_movemask_epi8(pairs) << (16 * part);
            pairs = _mm_add_epi8(pairs, pairs);
        }
    }
    /* Each block is stored whole: a load that spans several recent stores has to wait for them. */
    memcpy(planes->header, &header, sizeof header);
    for (uint32_t k = 0; k < SUBPACKET_COUNT; k++)
        memcpy(planes->subpackets[k], &subpackets[k], sizeof subpackets[k]);
    planes->continuation = continuation;
}
#else
#define split_sound_planes split_planes
#endif

static bool is_packet_symbol(uint16_t symbol) {
    return token_kind(symbol) == TOKEN_ISLAND || token_kind(symbol) == TOKEN_ISLAND_OR_GUARD;
}

/* A mask of the characters that are not TERC4. */
static uint32_t foreign_characters(const uint16_t symbols[PACKET_CHARACTERS]) {
    uint16_t other_kinds = 0;
    for (uint32_t t = 0; t < PACKET_CHARACTERS; t++)
        other_kinds |= symbols[t] ^ token_make(TOKEN_ISLAND, 0);
    uint32_t foreign = 0;
    for (uint32_t t = 0; other_kinds & 0xF000 && t < PACKET_CHARACTERS; t++)
        foreign |= (uint32_t)!is_packet_symbol(symbols[t]) << t;
    return foreign;
}

static inline bool take_block(const uint8_t *block, uint8_t *bytes, size_t size) {
    memcpy(bytes, block, size);
    return bch_parity(block, size) == block[size];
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

/* The code corrects one wrong bit or two adjacent ones, which is all that one burst does to a header. What it
 * yields only says which packet may have been lost. */
static void mend_type(const uint8_t block[PACKET_HEADER_SIZE + 1], struct seen_packet *seen) {
    for (uint32_t trial = 0; trial < 2 * PACKET_CHARACTERS && !seen->has_mended_type; trial++) {
        uint8_t mended[PACKET_HEADER_SIZE + 1];
        store_le(mended, load_le32(block) ^ (trial % 2 ? 3U : 1U) << trial / 2, sizeof mended);
        seen->has_mended_type = bch_parity(mended, PACKET_HEADER_SIZE) == mended[PACKET_HEADER_SIZE];
        seen->mended_type = mended[0];
    }
}

static void describe_damage(const struct planes *planes, uint32_t foreign, struct seen_packet *seen) {
    bool in_header = seen->damaged & DAMAGED_HEADER;
    seen->has_parity = !foreign;
    seen->parity = in_header ? planes->header[PACKET_HEADER_SIZE]
                             : planes->subpackets[__builtin_ctz(seen->damaged)][SUBPACKET_SIZE];
    if (in_header && __builtin_popcount(foreign) <= BURST_CHARACTERS)
        mend_type(planes->header, seen);
}

static void unpack_packet(const struct island *island, uint32_t offset, uint32_t number,
                          struct record *record) {
    const uint16_t *symbols = island->symbols + offset;
    uint32_t foreign = foreign_characters(symbols);
    struct planes planes;
    if (foreign) { /* read as zeros, they may still leave a header whose parity holds */
        uint16_t mended[PACKET_CHARACTERS];
        for (uint32_t t = 0; t < PACKET_CHARACTERS; t++)
            mended[t] = foreign >> t & 1 ? 0 : symbols[t];
        split_planes(mended, &planes);
    } else {
        split_sound_planes(symbols, &planes);
    }
    struct seen_packet *seen = &record->packets[record->packet_count++];
    *seen = (struct seen_packet){.place.character = (int64_t)(island->start + offset),
                                 .video_before = island->video_before,
                                 .damaged = foreign ? ALL_SUBPACKETS : 0};
    if (!take_block(planes.header, seen->packet.header, PACKET_HEADER_SIZE) ||
        (foreign && __builtin_popcount(foreign) > SURE_DETECTED_ERRORS))
        seen->damaged |= DAMAGED_HEADER;
#pragma GCC unroll 4
    for (uint32_t k = 0; k < SUBPACKET_COUNT; k++)
        if (!take_block(planes.subpackets[k], seen->packet.body + k * SUBPACKET_SIZE, SUBPACKET_SIZE))
            seen->damaged |= (uint8_t)(1U << k);
    if (seen->damaged)
        describe_damage(&planes, foreign, seen);
    uint32_t expected = number == 0 ? ~1U : ~0U;
    check_continuation((planes.continuation ^ expected) & ~foreign, number, island->start + offset, record);
}

struct guard_band {
    uint32_t length; /* characters that have a guard band's channels 1 and 2 */
    uint32_t right;  /* those whose channel 0 is right too */
    uint16_t wrong;  /* the first symbol that is not */
};

static struct guard_band read_guard(const struct island *island, bool leading, uint32_t most) {
    struct guard_band guard = {0, 0, 0};
    for (; guard.length < most; guard.length++) {
        uint16_t symbol = island->symbols[leading ? guard.length : island->length - 1 - guard.length];
        enum token_kind kind = token_kind(symbol);
        guard.wrong = guard.right == guard.length ? symbol : guard.wrong;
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
    return guard.length > GUARD_LENGTH ? guard.length << 16 : guard.wrong;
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
        record->tallies.broken_islands += island->length >= PACKET_CHARACTERS && body != 0;
    }
    for (uint32_t number = 0; !ended && number < packets; number++)
        if (foreign_characters(island->symbols + leading.length + number * PACKET_CHARACTERS))
            packets = number; /* the link died here; what follows is no part of the island */
    if (packets > ISLAND_MAX_PACKETS)
        record_fault(record, FAULT_ISLAND_TOO_LONG, island->start, packets, 1);
    for (uint32_t number = 0; number < packets; number++)
        unpack_packet(island, leading.length + number * PACKET_CHARACTERS, number, record);
    record->tallies.islands++;
}
