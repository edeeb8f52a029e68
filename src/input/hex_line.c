#include "hex_line.h"

#include "hdmi/codes.h"

#include <ctype.h>
#include <string.h>

enum { SYMBOL_BITS = 10, WORD_BITS = 30, MOST_HEX_DIGITS = 8, END_OF_FILE_MARK = 0x1A };

struct cursor {
    const uint8_t *at, *end;
};

struct number {
    uint64_t as_hex, as_binary;
    uint32_t digits, undefined_digits;
    bool binary; /* no digit rules it out */
};

static bool skip(struct cursor *cursor, const char *string) {
    size_t size = strlen(string);
    if ((size_t)(cursor->end - cursor->at) < size || memcmp(cursor->at, string, size) != 0)
        return false;
    cursor->at += size;
    return true;
}

static bool is_separator(uint8_t byte) {
    return byte == ' ' || byte == '\t' || byte == ',' || byte == ';' || byte == END_OF_FILE_MARK;
}

/* Stops at the next field. A $writememh address is left out too. */
static void skip_filler(struct cursor *cursor, struct hex_context *context) {
    while (cursor->at < cursor->end) {
        if (context->in_comment) {
            context->in_comment = !skip(cursor, "*/");
            cursor->at += context->in_comment;
        } else if (is_separator(*cursor->at)) {
            cursor->at++;
        } else if (skip(cursor, "/*")) {
            context->in_comment = true;
        } else if (skip(cursor, "//") || skip(cursor, "#") || skip(cursor, "--")) {
            cursor->at = cursor->end;
        } else if (skip(cursor, "@")) {
            while (cursor->at < cursor->end && isxdigit(*cursor->at))
                cursor->at++;
        } else {
            return;
        }
    }
}

static bool is_zero_word(const uint8_t *digits, size_t length) {
    return length == SYMBOL_BITS && memcmp(digits + 2, "00000000", MOST_HEX_DIGITS) == 0;
}

/* "0x354" has a prefix, but "0x4" and "0x4d5354" are as wide as $fdisplay's values, so their x is undefined.
 */
static void skip_prefix(struct cursor *cursor, struct hex_context *context) {
    size_t length = 0;
    bool all_bits = true;
    for (; cursor->at + length < cursor->end && isalnum(cursor->at[length]); length++)
        all_bits &= strchr("01xXzZ", cursor->at[length]) != NULL;
    bool bare = length <= 3 || length == MOST_HEX_DIGITS ||
                (all_bits && length >= SYMBOL_BITS && !is_zero_word(cursor->at, length));
    if (!bare || context->prefixed)
        context->prefixed |= skip(cursor, "0x") || skip(cursor, "0X");
}

static struct number parse_number(struct cursor *cursor, struct hex_context *context) {
    struct number number = {.binary = true};
    if (cursor->end - cursor->at > 2 && tolower(cursor->at[1]) == 'x')
        skip_prefix(cursor, context);
    for (; cursor->at < cursor->end; cursor->at++) {
        int letter = *cursor->at | ('a' - 'A');
        bool undefined = letter == 'x' || letter == 'z' || letter == 'u';
        if (*cursor->at == '_' && number.digits)
            continue;
        if (!undefined && !isxdigit(*cursor->at))
            break;
        uint32_t digit = undefined ? 0 : (uint32_t)(letter <= '9' ? letter - '0' : letter - 'a' + 10);
        number.as_hex = number.as_hex << 4 | digit;
        number.as_binary = number.as_binary << 1 | digit;
        number.binary &= digit <= 1;
        number.undefined_digits += undefined;
        number.digits++;
    }
    return number;
}

static enum hex_line_kind combine(const struct number *numbers, struct hex_line *line) {
    uint32_t bits = line->fields == 1 ? WORD_BITS : SYMBOL_BITS;
    uint32_t undefined_digits = 0;
    bool too_wide = false;
    for (uint32_t i = 0; i < line->fields; i++) {
        const struct number *number = &numbers[i];
        bool binary = number->digits > MOST_HEX_DIGITS;
        if (binary && (!number->binary || number->digits < bits || number->digits > bits + 2))
            return HEX_OTHER;
        uint64_t value = binary ? number->as_binary : number->as_hex;
        too_wide |= value >> bits != 0;
        line->word |= (uint32_t)value << (SYMBOL_BITS * i);
        line->digits += number->digits;
        undefined_digits += number->undefined_digits;
    }
    return undefined_digits ? HEX_UNDEFINED : too_wide ? HEX_TOO_WIDE : HEX_WORD;
}

static enum hex_line_kind parse_fields(struct cursor cursor, struct hex_context *context,
                                       struct hex_line *line) {
    struct number numbers[CHANNEL_COUNT];
    for (skip_filler(&cursor, context); cursor.at < cursor.end; skip_filler(&cursor, context)) {
        struct number number = parse_number(&cursor, context);
        if (!number.digits || line->fields == CHANNEL_COUNT)
            return HEX_OTHER;
        numbers[line->fields++] = number;
    }
    return !line->fields ? HEX_BLANK : line->fields == 2 ? HEX_OTHER : combine(numbers, line);
}

struct hex_line hex_line_parse(struct byte_span text, struct hex_context *context) {
    static const char finish[] = "$finish";
    size_t length = 0;
    while (length < text.size && text.data[length] != '\n' && text.data[length] != '\r')
        length++;
    struct hex_line line = {.terminated = length < text.size};
    bool crlf = length + 1 < text.size && text.data[length] == '\r' && text.data[length + 1] == '\n';
    line.size = length + line.terminated + crlf;
    line.kind = parse_fields((struct cursor){text.data, text.data + length}, context, &line);
    if (line.kind == HEX_OTHER && memmem(text.data, length, finish, strlen(finish)))
        line.kind = HEX_BLANK;
    return line;
}
