/* Lines of nothing but values. Whatever else turns up is left to hex_line.c, which would read these the same.
 */
#include "hex_line.h"
#include "words.h"

#include "base/bits.h"
#include "hdmi/codes.h"

enum { LONGEST_PLAIN_LINE = 64, SYMBOL_BITS = 10, MOST_HEX_DIGITS = 8 };

#define DIGIT (UINT64_C(1) << 32)

/* A digit's value with DIGIT set; 0 for anything else. */
static const uint64_t hex_digits[256] = {
    ['0'] = DIGIT | 0, DIGIT | 1,  DIGIT | 2,  DIGIT | 3,  DIGIT | 4,          DIGIT | 5,
    DIGIT | 6,         DIGIT | 7,  DIGIT | 8,  DIGIT | 9,  ['A'] = DIGIT | 10, DIGIT | 11,
    DIGIT | 12,        DIGIT | 13, DIGIT | 14, DIGIT | 15, ['a'] = DIGIT | 10, DIGIT | 11,
    DIGIT | 12,        DIGIT | 13, DIGIT | 14, DIGIT | 15,
};

struct shape {
    uint32_t fields, bits; /* of each */
    bool binary, prefixed;
};

HOT const uint8_t *skip_separators(const uint8_t *at) {
    while (*at == ' ' || *at == ',' || *at == '\t' || *at == ';')
        at++;
    return at;
}

/* Each gives the end of the value, or NULL. */
HOT const uint8_t *hex_value(const uint8_t *at, uint32_t *value) {
    const uint8_t *start = at;
    for (; hex_digits[*at]; at++)
        *value = *value << 4 | (uint32_t)hex_digits[*at];
    return at > start && at - start <= MOST_HEX_DIGITS ? at : NULL;
}

HOT const uint8_t *binary_value(const uint8_t *at, uint32_t bits, uint32_t *value) {
    const uint8_t *start = at;
    for (uint64_t eight; ((eight = load_le64(at) ^ EACH_BYTE('0')) & ~EACH_BYTE(1)) == 0; at += 8)
        *value = *value << 8 | (uint32_t)(eight * UINT64_C(0x8040201008040201) >> 56);
    for (; (*at | 1) == '1'; at++)
        *value = *value << 1 | (*at & 1U);
    return at - start >= bits && at - start <= bits + 2 && !hex_digits[*at] ? at : NULL;
}

/* Gives the start of the next line, or NULL. */
HOT const uint8_t *plain_line(const uint8_t *at, struct shape shape, uint32_t *word) {
    const uint8_t *start = at;
    *word = 0;
    for (uint32_t field = 0; field < shape.fields; field++) {
        uint32_t value = 0;
        at = skip_separators(at);
        if (shape.prefixed && at[0] == '0' && at[1] == 'x')
            at += 2;
        at = shape.binary ? binary_value(at, shape.bits, &value) : hex_value(at, &value);
        if (!at || value >> shape.bits)
            return NULL;
        *word |= value << (SYMBOL_BITS * field);
    }
    if (*at != '\n') {
        at = skip_separators(at);
        if (*at != '\r' && *at != '\n')
            return NULL;
        at += at[0] == '\r' && at[1] == '\n';
    }
    return at - start < LONGEST_PLAIN_LINE ? at + 1 : NULL;
}

/* Shifts and sums the digits, and so their DIGIT bits too, which then show whether all were digits. */
HOT uint64_t padded_value(const uint8_t *at, uint32_t digits) {
    uint64_t value = 0;
#pragma GCC unroll 8
    for (uint32_t i = 0; i < digits; i++)
        value = (value << 4) + hex_digits[at[i]];
    return value ^ (UINT64_C(0x11111111) >> (32 - 4 * digits)) * DIGIT;
}

/* Nearly every file is "%h %h %h" or "%h", with one separator and one line end throughout. */
HOT size_t padded_lines(const uint8_t **text, const uint8_t *end, uint32_t fields, uint32_t *words,
                        size_t room) {
    const uint32_t digits = fields == 1 ? MOST_HEX_DIGITS : 3, length = fields * (digits + 1) - 1;
    const uint8_t *at = *text;
    if (end - at <= length)
        return 0;
    const bool crlf = at[length] == '\r';
    const uint8_t separator = at[digits] == ',' ? ',' : ' ', line_end = crlf ? '\r' : '\n';
    const size_t size = length + 1 + crlf, whole = (size_t)(end - at) / size;
    size_t count = 0;
    for (room = whole < room ? whole : room; count < room; count++, at += size) {
        uint64_t first = padded_value(at, digits), word = first, all = first;
#pragma GCC unroll 2
        for (uint32_t field = 1; field < fields; field++) {
            uint64_t value = padded_value(at + field * (digits + 1), digits);
            all |= value | (uint64_t)(at[field * (digits + 1) - 1] ^ separator) << 32;
            word |= value << (SYMBOL_BITS * field);
        }
        if (all >> (CHANNEL_COUNT * SYMBOL_BITS / fields) || at[length] != line_end || at[size - 1] != '\n')
            break;
        words[count] = (uint32_t)word;
    }
    *text = at;
    return count;
}

/* `end` is the last line end, so that no loop above can run past it. */
HOT size_t plain_lines(struct byte_span *text, const uint8_t *end, struct shape shape, uint32_t *words,
                       size_t room) {
    const uint8_t *at = text->data;
    size_t count = padded_lines(&at, end, shape.fields, words, room);
    for (uint32_t word; count < room && at < end; words[count++] = word) {
        const uint8_t *next = plain_line(at, shape, &word);
        if (!next)
            break;
        at = next;
    }
    *text = (struct byte_span){at, text->size - (size_t)(at - text->data)};
    return count;
}

size_t hex_lines_like(const struct hex_line *model, const struct hex_context *context, struct byte_span *text,
                      uint32_t *words, size_t room) {
    if (!model->fields || context->in_comment || text->size < 2)
        return 0;
    const uint8_t *end = text->data + text->size - 2; /* a CR at the very end may be half of a line end */
    while (end > text->data && *end != '\n' && *end != '\r')
        end--;
    bool binary = model->digits > MOST_HEX_DIGITS * model->fields;
    if (model->fields == 1)
        return plain_lines(text, end,
                           (struct shape){1, CHANNEL_COUNT * SYMBOL_BITS, binary, context->prefixed}, words,
                           room);
    return plain_lines(text, end, (struct shape){CHANNEL_COUNT, SYMBOL_BITS, binary, context->prefixed},
                       words, room);
}
