#include "base/paste.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

size_t hex_digits_at(const char *text) {
    return strspn(text, "0123456789abcdefABCDEF");
}

const char *skip_spaces(const char *text) {
    return text + strspn(text, " ");
}

const char *skip_punctuation(const char *text) {
    return text + strspn(text, " ,;:-{}\"'\\>");
}

static bool continues_word(char character) {
    return isalnum((unsigned char)character) || character == '_' || character == '\'';
}

/* UINT32_MAX if a digit is not of that radix. */
static uint32_t value_of(const char *digits, size_t count, uint32_t radix) {
    uint32_t value = 0;
    for (size_t i = 0; i < count; i++) {
        int digit = tolower((unsigned char)digits[i]);
        uint32_t worth = (uint32_t)(isdigit(digit) ? digit - '0' : digit - 'a' + 10);
        if (worth >= radix)
            return UINT32_MAX;
        value = value * radix + worth;
    }
    return value;
}

/* Each of these appends one number and returns what follows it, or NULL. */

static const char *read_hex(const char *text, bool reversed, struct row *row) {
    size_t digits = hex_digits_at(text), size = digits / 2;
    if (size == 0 || digits % 2 || row->size + size > ROW_MAX_BYTES)
        return NULL;
    for (size_t i = 0; i < size; i++)
        row->bytes[row->size++] = (uint8_t)value_of(text + 2 * (reversed ? size - 1 - i : i), 2, 16);
    return text + digits;
}

static const char *read_fixed(const char *text, size_t digits, uint32_t radix, size_t size, struct row *row) {
    if (hex_digits_at(text) != digits)
        return NULL;
    uint32_t value = value_of(text, digits, radix);
    if (value >> (8 * size))
        return NULL;
    store_le(row->bytes + row->size, value, size);
    row->size += size;
    return text + digits;
}

static size_t hex_prefix_at(const char *text) {
    static const char *const prefixes[] = {"0x", "\\x", "8'h"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (strncasecmp(text, prefixes[i], strlen(prefixes[i])) == 0)
            return strlen(prefixes[i]);
    return 0;
}

static const char *read_literal(const char *text, struct row *row) {
    if (text[0] == '\'' && text[1] && text[1] != '\\' && text[2] == '\'') {
        row->bytes[row->size++] = (uint8_t)text[1];
        return text + 3;
    }
    size_t prefix = hex_prefix_at(text), digits = hex_digits_at(text + prefix);
    if (digits == 0 || digits > (prefix ? 2 : 3))
        return NULL;
    uint32_t value = value_of(text + prefix, digits, prefix ? 16 : text[0] == '0' ? 8 : 10);
    const char *end = text + prefix + digits;
    end += tolower((unsigned char)*end) == 'u';
    /* Without a prefix, only a list's punctuation shows that a number is decimal. */
    char next = *skip_spaces(end);
    if (value > UINT8_MAX || (!prefix && next && !strchr(",}])", next)))
        return NULL;
    row->bytes[row->size++] = (uint8_t)value;
    return end;
}

static const char *read_number(const char *text, struct row *row) {
    switch (row->notation) {
    case NOTATION_HEX: return read_hex(text, false, row);
    case NOTATION_HEX_REVERSED: return read_hex(text, true, row);
    case NOTATION_OCTAL_WORDS: return read_fixed(text, 6, 8, 2, row);
    case NOTATION_OCTAL_BYTES: return read_fixed(text, 3, 8, 1, row);
    case NOTATION_BITS: return read_fixed(text, 8, 2, 1, row);
    case NOTATION_UNPADDED_HEX: return read_fixed(text, hex_digits_at(text) == 1 ? 1 : 2, 16, 1, row);
    case NOTATION_PUNCTUATED:
        text = skip_punctuation(text);
        return read_hex(text + (*text == 'x' ? 1 : hex_prefix_at(text)), false, row);
    default: return read_literal(text, row);
    }
}

/* Spaces are left out of the comparison, because pasting trims, folds and wraps them. */
static const char *skip_bytes_as_text(const char *text, const struct row *row) {
    for (size_t i = 0; i < row->size; i++) {
        uint8_t byte = row->bytes[i];
        if (byte == ' ')
            continue;
        text = skip_spaces(text);
        if (*text++ != (byte > ' ' && byte < 0x7F ? (char)byte : '.'))
            return NULL;
    }
    return skip_spaces(text);
}

static bool is_text_column(const char *text, const struct row *row) {
    const char *end = skip_bytes_as_text(text, row);
    if (end && *end == '\0' && *text)
        return true;
    if (*text != '|' && *text != '>')
        return false;
    end = skip_bytes_as_text(text + 1, row);
    return end && *end == (*text == '|' ? '|' : '<') && end[1] == '\0';
}

/* `hexdump -C` has two spaces after the eighth byte, and `xxd -e` pads a short word on the left. */
static bool is_wide_gap(const char *gap, const struct row *row) {
    const char *next = skip_spaces(gap);
    size_t width = (size_t)(next - gap), digits = hex_digits_at(next);
    if (row->notation == NOTATION_HEX_REVERSED && width + digits == 2 * row->group_size + 1)
        return false;
    return width > 2 || (width == 2 && !(row->group_size == 1 && row->size == 8 && digits == 2));
}

bool row_read(const char *text, enum notation notation, bool expect_column, struct row *row) {
    row->size = row->group_size = row->size_before_gap = 0;
    row->notation = notation;
    row->has_column = false;
    row->rest = text;
    bool gap_seen = false;
    while (row->size + 2 <= ROW_MAX_BYTES && !row->has_column) {
        size_t before = row->size;
        const char *end = read_number(text + strspn(text, before ? " :,-" : " :,"), row);
        if (!end || (continues_word(*end) && (*end != '\'' || isalnum((unsigned char)end[1])))) {
            row->size = before;
            break;
        }
        if (row->size - before > row->group_size)
            row->group_size = row->size - before;
        if (!gap_seen)
            row->size_before_gap = row->size;
        gap_seen = gap_seen || is_wide_gap(end, row);
        const char *next = skip_spaces(end);
        bool set_off = next - end > 1 || (next > end && (expect_column || !isxdigit((unsigned char)*next)));
        row->has_column = set_off && is_text_column(next, row);
        row->rest = text = row->has_column ? next + strlen(next) : end;
    }
    return row->size > 0;
}

bool row_read_start(const char *text, bool (*starts)(const uint8_t *, size_t), struct row *row) {
    for (uint32_t notation = 0; notation <= NOTATION_LITERALS; notation++)
        if (row_read(text, (enum notation)notation, false, row) && starts(row->bytes, row->size))
            return true;
    return false;
}

bool row_has_long_words(const struct row *row) {
    return row->notation == NOTATION_HEX_REVERSED && row->group_size > 2;
}

const char *after_next_label(const char *text) {
    for (; *text; text++)
        if (strchr("]={[(", *text) || (*text == ':' && (text[1] == ' ' || text[1] == '\0')))
            return skip_spaces(text + 1);
    return NULL;
}
