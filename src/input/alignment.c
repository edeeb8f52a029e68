#include "alignment.h"

#include "base/bits.h"
#include "hdmi/codes.h"

enum {
    CODE_BITS = 10,
    PLAIN_RUN = 8,
    SCRAMBLED_RUN = 12,
    SCRAMBLED_VARIETY =
        6, /* flat video, misread, can repeat a few scrambled control codes but not this many */
    CONVINCING_COUNT = 24,
    CONVINCING_RATIO = 8,
    GLANCE_WORDS = 1024,
};

size_t tally_close_run(struct control_tally *tally) {
    bool plain = tally->code_class == CODE_CONTROL && tally->run >= PLAIN_RUN;
    bool scrambled = tally->code_class == CODE_SCRAMBLED_CONTROL && tally->run >= SCRAMBLED_RUN &&
                     __builtin_popcount(tally->vectors) >= SCRAMBLED_VARIETY;
    tally->total += plain || scrambled ? tally->run : 0;
    tally->run = tally->vectors = 0;
    return tally->total;
}

void tally_add(struct control_tally *tally, uint32_t code) {
    const struct code_info *info = &tally->codes[code];
    if (info->code_class != tally->code_class)
        tally_close_run(tally);
    tally->code_class = info->code_class;
    tally->legal += info->code_class != CODE_ILLEGAL;
    tally->run++;
    tally->vectors |= 1U << (info->value & 15);
}

static uint32_t word_reversed(uint32_t word) {
    word = (word & 0x55555555U) << 1 | (word >> 1 & 0x55555555U);
    word = (word & 0x33333333U) << 2 | (word >> 2 & 0x33333333U);
    return __builtin_bswap32((word & 0x0F0F0F0FU) << 4 | (word >> 4 & 0x0F0F0F0FU));
}

uint32_t code_reversed(uint32_t code) {
    return word_reversed(code) >> (32 - CODE_BITS);
}

static struct control_tally tally_when_read(const uint32_t *words, size_t count, uint32_t channel,
                                            bool backwards, uint32_t slip) {
    struct control_tally tally = {.codes = code_table()};
    uint32_t pair = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t code = word_code(words[i], channel);
        pair = pair >> CODE_BITS | (backwards ? code_reversed(code) : code) << CODE_BITS;
        tally_add(&tally, word_code(pair >> (slip ? slip : CODE_BITS), 0));
    }
    tally_close_run(&tally);
    return tally;
}

size_t alignment_control_count(const uint32_t *words, size_t count, uint32_t channel) {
    return tally_when_read(words, count, channel, false, 0).total;
}

/* The first few words usually settle it, since a run that counts only grows. */
bool alignment_has_control(const uint32_t *words, size_t count, uint32_t channel) {
    return (count > GLANCE_WORDS && alignment_control_count(words, GLANCE_WORDS, channel)) ||
           alignment_control_count(words, count, channel);
}

static bool find_slip_of(const uint32_t *words, size_t count, uint32_t channel, struct error *cause) {
    size_t convincing = CONVINCING_RATIO * alignment_control_count(words, count, channel) + CONVINCING_COUNT;
    size_t best = 0; /* several ways can give control codes, but only the true one gives legal video too */
    for (uint32_t way = 0; way < 2 * CODE_BITS && convincing < count; way++) {
        uint32_t slip = way % CODE_BITS;
        struct control_tally tally = tally_when_read(words, count, channel, way >= CODE_BITS, slip);
        if (tally.total <= convincing || tally.legal <= best + 1)
            continue;
        best = tally.legal;
        if (slip)
            error_format(cause,
                         "channel %u is bit-slipped: its characters start at bit %u of its 10; align the "
                         "deserializer on the control codes",
                         channel, slip);
        else
            error_format(cause,
                         "the bit order is reversed, first seen on channel %u; bit 0 of a character "
                         "must be the first on the wire",
                         channel);
    }
    return best > 0;
}

bool alignment_find_slip(const uint32_t *words, size_t count, struct error *cause) {
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        if (find_slip_of(words, count, channel, cause))
            return true;
    return false;
}

enum layout {
    LAYOUT_RIGHT,
    LAYOUT_ONE_EXTRA,
    LAYOUT_TWO_EXTRA,
    LAYOUT_THREE_EXTRA,
    LAYOUT_BIG_ENDIAN,
    LAYOUT_HALVES_SWAPPED,
    LAYOUT_PAIRS_SWAPPED,
    LAYOUT_WORD_REVERSED,
    LAYOUT_BYTES_REVERSED,
    LAYOUT_LEFT_JUSTIFIED,
    LAYOUT_FLAGGED,
    LAYOUT_COUNT
};

static const char *const layout_causes[LAYOUT_COUNT] = {
    [LAYOUT_ONE_EXTRA] = "it is cut mid-word: the words are aligned once 1 byte is dropped (tail -c +2)",
    [LAYOUT_TWO_EXTRA] = "it is cut mid-word: the words are aligned once 2 bytes are dropped (tail -c +3)",
    [LAYOUT_THREE_EXTRA] = "it is cut mid-word: the words are aligned once 3 bytes are dropped (tail -c +4)",
    [LAYOUT_BIG_ENDIAN] = "the byte order is wrong: the words are big-endian, and must be little-endian",
    [LAYOUT_HALVES_SWAPPED] = "the byte order is wrong: each word's 16-bit halves are swapped",
    [LAYOUT_PAIRS_SWAPPED] = "the byte order is wrong: the bytes of each 16-bit half are swapped",
    [LAYOUT_WORD_REVERSED] = "the bit order of each 32-bit word is reversed",
    [LAYOUT_BYTES_REVERSED] = "the bit order of each byte is reversed",
    [LAYOUT_LEFT_JUSTIFIED] = "the characters are in bits 31-2 of each word, and must be in bits 29-0",
    [LAYOUT_FLAGGED] = "the characters look right, but bits 31 and 30 hold something, and must be zero",
};

static uint32_t word_in_layout(const uint8_t *bytes, enum layout layout) {
    uint32_t word = load_le32(bytes + (layout <= LAYOUT_THREE_EXTRA ? layout : 0));
    uint32_t rotated = word << 16 | word >> 16;
    switch (layout) {
    case LAYOUT_BIG_ENDIAN: return __builtin_bswap32(word);
    case LAYOUT_HALVES_SWAPPED: return rotated;
    case LAYOUT_PAIRS_SWAPPED: return __builtin_bswap32(rotated);
    case LAYOUT_WORD_REVERSED: return word_reversed(word);
    case LAYOUT_BYTES_REVERSED: return __builtin_bswap32(word_reversed(word));
    case LAYOUT_LEFT_JUSTIFIED: return word >> 2 | word << WORD_UNUSED_SHIFT;
    case LAYOUT_FLAGGED: return bits_of(word, WORD_UNUSED_SHIFT - 1, 0);
    default: return word;
    }
}

/* The legal characters up to the first word that cannot be one; 0 unless each channel has control periods. */
static size_t layout_fit(struct byte_span bytes, enum layout layout) {
    struct control_tally tallies[CHANNEL_COUNT];
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        tallies[channel] = (struct control_tally){.codes = code_table()};
    for (size_t at = 0; at + 2 * sizeof(uint32_t) <= bytes.size; at += sizeof(uint32_t)) {
        uint32_t word = word_in_layout(bytes.data + at, layout);
        if (word >> WORD_UNUSED_SHIFT)
            break;
        for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
            tally_add(&tallies[channel], word_code(word, channel));
    }
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        if (!tally_close_run(&tallies[channel]))
            return 0;
    return tallies[0].legal + tallies[1].legal + tallies[2].legal;
}

bool alignment_find_layout(struct byte_span bytes, const char **cause) {
    size_t best = 0;
    *cause = NULL;
    for (enum layout layout = LAYOUT_RIGHT; layout < LAYOUT_COUNT; layout++) {
        size_t fit = layout_fit(bytes, layout);
        if (fit > best) {
            best = fit;
            *cause = layout_causes[layout];
        }
    }
    return best > 0;
}
