#include "cells.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static struct byte_span after(struct byte_span text, size_t size) {
    return (struct byte_span){text.data + size, text.size - size};
}

struct byte_span csv_take_line(struct byte_span *text, bool *whole) {
    struct byte_span line = {text->data, 0};
    while (line.size < text->size && line.data[line.size] != '\n' && line.data[line.size] != '\r')
        line.size++;
    *whole = line.size < text->size;
    bool crlf =
        line.size + 1 < text->size && line.data[line.size] == '\r' && line.data[line.size + 1] == '\n';
    *text = after(*text, line.size + *whole + crlf);
    return line;
}

static bool is_padding(uint8_t byte) {
    return byte <= ' ' || byte == '"' || byte > '~';
}

struct byte_span csv_take_cell(struct byte_span *line, uint8_t separator) {
    struct byte_span cell = {line->data, 0};
    for (bool quoted = false; cell.size < line->size && (quoted || cell.data[cell.size] != separator);
         cell.size++)
        quoted ^= cell.data[cell.size] == '"';
    *line = cell.size < line->size ? after(*line, cell.size + 1) : (struct byte_span){0};
    while (cell.size && is_padding(cell.data[cell.size - 1]))
        cell.size--;
    while (cell.size && is_padding(cell.data[0]))
        cell = after(cell, 1);
    return cell;
}

size_t csv_count_cells(struct byte_span line, uint8_t separator) {
    size_t count = 0;
    for (size_t i = 1; line.data; i++)
        count = csv_take_cell(&line, separator).size ? i : count;
    return count;
}

uint8_t csv_separator_of(struct byte_span line) {
    uint8_t best = ',';
    for (const char *other = ";\t"; *other; other++)
        if (csv_count_cells(line, (uint8_t)*other) > csv_count_cells(line, best))
            best = (uint8_t)*other;
    return best;
}

bool cell_has(struct byte_span cell, const char *word) {
    for (size_t at = 0, size = strlen(word); at + size <= cell.size; at++)
        if (strncasecmp((const char *)cell.data + at, word, size) == 0)
            return true;
    return false;
}

enum radix radix_named(struct byte_span cell) {
    if (cell_has(cell, "hex"))
        return RADIX_HEX;
    if (cell_has(cell, "bin"))
        return RADIX_BINARY;
    if (cell_has(cell, "oct"))
        return RADIX_OCTAL;
    if (cell_has(cell, "ascii") || cell_has(cell, "magnitude"))
        return RADIX_OTHER;
    return cell_has(cell, "signed") || cell_has(cell, "dec") ? RADIX_DECIMAL : RADIX_UNSAID;
}

/* "0x354", "354h" and "10'h354" are hex whatever the column is, and "10'b1101010100" is binary. */
static struct byte_span bare_digits(struct byte_span cell, enum radix *radix) {
    const uint8_t *quote = memchr(cell.data, '\'', cell.size);
    if (quote && quote + 1 < cell.data + cell.size) {
        int letter = tolower(quote[1]);
        *radix = letter == 'h'   ? RADIX_HEX
                 : letter == 'b' ? RADIX_BINARY
                 : letter == 'd' ? RADIX_DECIMAL
                                 : RADIX_OTHER;
        return after(cell, (size_t)(quote + 2 - cell.data));
    }
    bool prefixed = cell.size > 3 && cell.data[0] == '0' && cell.data[1] == 'x' && *radix != RADIX_BINARY;
    bool suffixed = cell.size > 1 && cell.data[cell.size - 1] == 'h';
    *radix = prefixed || suffixed ? RADIX_HEX : *radix;
    cell.size -= suffixed;
    return prefixed ? after(cell, 2) : cell;
}

struct value cell_value(struct byte_span cell, enum radix radix, uint32_t width) {
    static const uint8_t bases[] = {
        [RADIX_BINARY] = 2, [RADIX_OCTAL] = 8, [RADIX_DECIMAL] = 10, [RADIX_HEX] = 16, [RADIX_OTHER] = 0};
    const uint32_t mask = UINT32_MAX >> (32 - width);
    if (!cell.size)
        return VALUE_DAMAGED;
    if (cell.size > 2 &&
        memcmp(cell.data + cell.size - 2, ".0", 2) == 0) /* as a data frame writes integers */
        cell.size -= 2;
    cell = bare_digits(cell, &radix);
    bool negative = cell.size && cell.data[0] == '-' && (radix == RADIX_DECIMAL || width == 1);
    cell = after(cell, negative);
    uint64_t base = bases[radix != RADIX_UNSAID ? radix
                          : cell.size == width  ? RADIX_BINARY
                                                : RADIX_HEX],
             number = 0;
    bool unknown = false;
    for (size_t i = 0; i < cell.size; i++) {
        int letter = tolower(cell.data[i]);
        bool undefined = letter == 'x' || letter == 'z' || letter == 'u';
        uint64_t digit = undefined          ? 0
                         : isdigit(letter)  ? (uint64_t)letter - '0'
                         : isxdigit(letter) ? (uint64_t)letter - 'a' + 10
                                            : base;
        number = number * base + digit;
        unknown |= undefined;
        if (digit >= base || number > mask)
            return VALUE_DAMAGED;
    }
    if (!cell.size)
        return VALUE_DAMAGED;
    return unknown ? (struct value){0, mask}
                   : (struct value){(uint32_t)(negative ? 0 - number : number) & mask, 0};
}

bool cell_real(struct byte_span cell, double *value) {
    char text[32] = "", *end;
    if (!cell.size || cell.size >= sizeof text)
        return false;
    for (size_t i = 0; i < cell.size; i++)
        text[i] = (char)(cell.data[i] == ',' ? '.' : cell.data[i]);
    *value = strtod(text, &end);
    return end > text && !*end;
}
