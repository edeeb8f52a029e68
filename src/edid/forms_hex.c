/* Numbers, wherever on their lines they stand: hex tools and source code, Xorg and kernel logs, registry
 * exports, Phoenix's table, a string behind a label. The checksums make up for so loose a reading. */
#include "forms.h"

#include <ctype.h>
#include <string.h>

enum { MAX_PREFIX_WORDS = 32, SHORTEST_ROW = 6 };

/* A row of `xxd -b` is shorter than the header. */
static bool may_start(const uint8_t *bytes, size_t size) {
    return size >= SHORTEST_ROW &&
           memcmp(bytes, edid_header, size < EDID_HEADER_SIZE ? size : EDID_HEADER_SIZE) == 0;
}

static bool read_start(const char *text, struct row *row) {
    return row_read_start(text, may_start, row);
}

static bool is_word_start(const char *line, const char *at) {
    return *at != ' ' && (at == line || (!isalnum((unsigned char)at[-1]) && isalnum((unsigned char)*at)));
}

static bool read_header(const char *text, struct row *row) {
    return (row_read(text, NOTATION_PUNCTUATED, false, row) && edid_starts(row->bytes, row->size)) ||
           row_read_start(text, edid_starts, row);
}

/* Only a few characters are tried at each word, so that a long line is not read again from every one. */
static const char *find_first_row(const char *line, struct row *row) {
    for (const char *at = line; *at; at++) {
        char start[81] = ""; /* an even count of digits */
        if (!strchr("018xf", tolower((unsigned char)*at)) || !is_word_start(line, at))
            continue;
        memcpy(start, at, strnlen(at, sizeof start - 1));
        if (read_header(start, row) && read_header(at, row))
            return at;
    }
    return NULL;
}

/* Only punctuation, a closing tag or a comment follows. */
static bool ends_line(const char *rest) {
    rest += strspn(rest, " ,;:-{}[]()\"'`\\+|>");
    return strchr("#/<", *rest) != NULL;
}

/* What follows a row's offset, which would pass for a byte or two. */
static const char *skip_offset(const char *text) {
    size_t prefix = strncmp(text, "0x", 2) == 0 ? 2 : 0;
    const char *end = text + prefix + hex_digits_at(text + prefix);
    return end[0] == ':' && end[1] == ' ' ? skip_spaces(end + 1) : text;
}

/* The longest row that ends the line, or an empty one if the line is all punctuation and comment. `prefixed`
 * tells whether words came before it. */
static bool find_later_row(const char *line, enum notation notation, struct row *row, bool *prefixed) {
    static const char *const types[] = {"=hex:", "\",0x01,", "\",1,"}; /* of a value in a .reg or an .inf */
    const char *at = line;
    for (size_t i = 0; i < COUNT_OF(types); i++)
        at = strstr(line, types[i]) ? strstr(line, types[i]) + strlen(types[i]) : at;
    for (size_t words = 0; *at && words < MAX_PREFIX_WORDS; at++) {
        if (!is_word_start(line, at))
            continue;
        words++;
        *prefixed = at != line;
        if (row_read(skip_offset(at), notation, false, row) && ends_line(row->rest))
            return true;
    }
    *prefixed = false;
    row->size = 0;
    return ends_line(line);
}

/* Blocks may be set apart by other text, or listed each on its own. Inside one, a prefix is a typing error
 * unless the first row had one too. */
static void read_later_rows(struct cursor *cursor, enum notation notation, struct run *run) {
    struct cursor ahead = *cursor;
    struct run listing;
    struct row row;
    while (cursor_advance(&ahead) && !run->overflowed) {
        bool whole = run->size >= edid_announced_size(run->bytes, run->size), prefixed = false;
        bool in_block = run->size % EDID_BLOCK_SIZE != 0;
        if (find_first_row(ahead.line, &row))
            return;
        if (!in_block && listing_read(&ahead, read_start, &listing)) {
            run_append(run, listing.bytes, listing.size, ahead.number);
        } else if (find_later_row(ahead.line, notation, &row, &prefixed) &&
                   (!prefixed || (in_block ? run->labelled : !whole && row.size >= SHORTEST_ROW))) {
            run->labelled |= prefixed;
            run_append(run, row.bytes, row.size, ahead.number);
        } else if (whole || in_block) {
            run->flaw_line = in_block ? ahead.number : 0;
            return;
        }
        *cursor = ahead;
    }
}

void edid_read_hex(struct cursor *cursor, struct run *run) {
    struct row row;
    enum notation notation = NOTATION_PUNCTUATED;
    const char *first = listing_read(cursor, read_start, run) ? NULL : find_first_row(cursor->line, &row);
    if (first) {
        run->labelled = first != cursor->line;
        run_append(run, row.bytes, row.size, cursor->number);
        notation = row.notation;
    }
    run->flaw_line = 0;
    if (edid_starts(run->bytes, run->size))
        read_later_rows(cursor, notation, run);
}
