#include "sift.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum lead { LEAD_SCALAR = 0, LEAD_OTHER = 1, LEAD_VECTOR = 2 }; /* bit 0 keeps the line */

static void want_tail(struct sieve *sieve, uint32_t before, uint32_t last) {
    sieve->tails[before | last << 8] = 1;
}

static void want_id(struct sieve *sieve, uint64_t id) {
    while (id >> 16)
        id >>= 8;
    uint32_t last = (uint32_t)(id >> 8 ? id >> 8 : id);
    if (id >> 8)
        want_tail(sieve, (uint8_t)id, last);
    for (uint32_t before = 0; before < 256 && !(id >> 8); before++)
        if (before <= ' ' || vcd_digits[before])
            want_tail(sieve, before, last);
    want_tail(sieve, last, '\r');
}

void sieve_init(struct sieve *sieve, const struct signals *signals) {
    for (size_t lead = 0; lead < sizeof sieve->leads; lead++)
        sieve->leads[lead] = vcd_digits[lead]                      ? LEAD_SCALAR
                             : lead && strchr("bBrRsS", (int)lead) ? LEAD_VECTOR
                                                                   : LEAD_OTHER;
    memset(sieve->tails, 0, sizeof sieve->tails);
    for (const struct net *net = signals->nets; net < signals->nets + signals->net_count; net++)
        if (net->id && net_is_needed(net))
            want_id(sieve, net->id);
    for (uint32_t last = 0; last <= ' '; last++) /* whatever does not end plainly is looked at */
        for (uint32_t before = 0; before < 256; before++)
            if (last != '\r' || before <= ' ')
                want_tail(sieve, before, last);
    for (uint32_t last = 0; last < 256; last++)
        want_tail(sieve, '\n', last);
}

/* A bit for each of 64 bytes. */
static inline uint64_t line_ends(const uint8_t *text) {
    uint64_t bits = 0;
#ifdef __SSE2__
#pragma GCC unroll 4
    for (size_t i = 0; i < 64; i += 16) {
        __m128i ends =
            _mm_cmpeq_epi8(_mm_loadu_si128((const __m128i *)(const void *)(text + i)), _mm_set1_epi8('\n'));
        bits |= (uint64_t)(uint32_t)_mm_movemask_epi8(ends) << i;
    }
#else
    for (size_t i = 0; i < 64; i += 8) {
        uint64_t eight = load_le64(text + i) ^ EACH_BYTE('\n');
        uint64_t zeros = ~(((eight & EACH_BYTE(0x7F)) + EACH_BYTE(0x7F)) | eight) & EACH_BYTE(0x80);
        bits |= zeros * UINT64_C(0x0002040810204081) >> 56 << i;
    }
#endif
    return bits;
}

/* A vector's line has one space, before its identifier, and no other line has any. */
bool sift(const struct sieve *sieve, const uint8_t *text, struct sifted *sifted) {
    size_t kept = 0, lines = 0, vectors = 0, before = 0;
    for (size_t block = 1; block <= SIFT_BYTES; block += 64)
        for (uint64_t ends = line_ends(text + block); ends; ends &= ends - 1) {
            size_t end = block + (uint32_t)__builtin_ctzll(ends), lead = sieve->leads[text[before + 1]];
            sifted->ends[kept] = (uint16_t)before;
            kept += (lead | sieve->tails[load_le16(text + end - 2)]) & 1;
            vectors += lead >> 1;
            lines++;
            before = end;
        }
    sifted->lines = lines;
    sifted->kept = kept;
    sifted->size = before;
    return lines && vcd_count(text, before, ' ', '\t') == vectors;
}
