/* Lines of nothing but values. Whatever else turns up is left to hex_line.c, which would read these the same.
 */
#include "hex_line.h"

#include "hdmi/codes.h"

enum { LONGEST_PLAIN_LINE = 64, SYMBOL_BITS = 10, MOST_HEX_DIGITS = 8 };

/* A digit's value plus one. */
static const uint8_t hex_digits[256] = {
    ['0'] = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, ['A'] = 11, 12, 13, 14, 15, 16, ['a'] = 11, 12, 13, 14, 15, 16,
};

struct shape {
    uint32_t fields, bits; /* of each */
    bool binary, prefixed;
};

#define HOT static inline __attribute__((always_inline))

HOT const uint8_t *skip_separators(const uint8_t *at) {
    while (*at == ' ' || *at == ',' || *at == '\t' || *at == ';')
        at++;
    return at;
}

/* Each gives the end of the value, or NULL. */
HOT const uint8_t *hex_value(const uint8_t *at, uint32_t *value) {
    const uint8_t *start = at;
    for (uint32_t digit; (digit = hex_digits[*at]); at++)
        *value = (*value << 4) + digit - 1;
    return at > start && at - start <= MOST_HEX_DIGITS ? at : NULL;
}

HOT const uint8_t *binary_value(const uint8_t *at, uint32_t bits, uint32_t *value) {
    const uint8_t *start = at;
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

/* `end` is the last line end, so that no loop above can run past it. */
HOT size_t plain_lines(struct byte_span *text, const uint8_t *end, struct shape shape, uint32_t *words,
                       size_t room) {
    const uint8_t *at = text->data;
    size_t count = 0;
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
