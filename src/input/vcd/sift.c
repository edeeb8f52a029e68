#include "sift.h"

/* Bit 0 is to look at its identifier, and bit 1 to keep it regardless. */
enum lead { LEAD_VECTOR = 0, LEAD_SCALAR = 1, LEAD_OTHER = 2 };
enum { KEY_BITS = 7, KEY_MASK = (1 << KEY_BITS) - 1 };

static uint32_t key_of(uint32_t first, uint32_t second) {
    return (first & KEY_MASK) | (second & KEY_MASK) << KEY_BITS;
}

void sieve_init(struct sieve *sieve, const struct signals *signals) {
    for (size_t lead = 0; lead < sizeof sieve->leads; lead++)
        sieve->leads[lead] = vcd_digits[lead]                      ? LEAD_SCALAR
                             : lead && strchr("bBrRsS", (int)lead) ? LEAD_VECTOR
                                                                   : LEAD_OTHER;
    memset(sieve->wanted, 0, sizeof sieve->wanted);
    for (const struct net *net = signals->nets; net < signals->nets + signals->net_count; net++) {
        if (!net->id || !net_is_needed(net))
            continue;
        uint32_t first = (uint8_t)net->id, second = (uint8_t)(net->id >> 8);
        sieve->wanted[key_of(first, second)] = 1;
        for (uint32_t space = 0; !second && space <= ' '; space++)
            sieve->wanted[key_of(first, space)] = 1;
    }
    for (uint32_t second = 0; second <= KEY_MASK; second++) /* a value without an identifier is damage */
        for (uint32_t space = 0; space <= ' '; space++)
            sieve->wanted[key_of(space, second)] = 1;
}

/* A bit for each of 64 bytes that is no white space. */
static inline uint64_t token_bits(const uint8_t *text) {
    uint64_t bits = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; i++) {
        uint64_t eight = load_le64(text + 8 * i);
        uint64_t high = (((eight & EACH_BYTE(0x7F)) + EACH_BYTE(0x7F - ' ')) | eight) & EACH_BYTE(0x80);
        bits |= high * UINT64_C(0x0002040810204081) >> 56 << (8 * i);
    }
    return bits;
}

void sift(const struct sieve *sieve, const uint8_t *text, struct sifted *sifted) {
    size_t count = 0, start = 0, is_id = 0, kept = 0;
    uint64_t carry = 0;
    for (size_t block = 0; block < SIFT_BYTES; block += 64) {
        uint64_t bits = token_bits(text + block);
        for (uint64_t firsts = bits & ~(bits << 1 | carry); firsts; firsts &= firsts - 1) {
            size_t at = block + (size_t)__builtin_ctzll(firsts);
            const uint8_t *id = text + at + 1 - is_id;
            size_t lead = is_id ? LEAD_SCALAR : sieve->leads[text[at]];
            start = is_id ? start : at;
            sifted->starts[count] = (uint16_t)start;
            kept = (lead & sieve->wanted[key_of(id[0], id[1])]) | lead >> 1;
            count += kept;
            is_id = lead == LEAD_VECTOR;
        }
        carry = bits >> 63;
    }
    sifted->count = count - kept;
    sifted->size = start;
}
