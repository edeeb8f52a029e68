/* Rows that start with an offset, which proves that none is missing. */
#include "base/paste.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_ROW_SIZE = 16, MAX_WRAPS = 3 };

struct offset {
    const char *digits;
    size_t width;
    bool colon;
    const char *data;
};

struct listing {
    struct run *run;
    start_reader *read_start;
    struct offset first;
    struct row row;    /* the latest */
    size_t full_size;  /* of the first row */
    size_t group_size; /* the same */
    bool columns;      /* the first row has a text column */
    int radix;         /* of the offsets; 0 until a second one shows it */
    bool repeating;    /* a "*" stands for copies of `row` */
    bool ended;        /* by an offset alone */
};

void run_start(struct run *run) {
    run->size = run->padding = 0;
    run->overflowed = run->elided = run->labelled = run->from_zero = false;
    run->flaw = NULL;
    run->flaw_line = 0;
}

void run_append(struct run *run, const uint8_t *bytes, size_t size, uint32_t line) {
    for (size_t i = 0; i < size && !run->overflowed; i++) {
        run->overflowed = run->size == RUN_MAX_BYTES;
        if (!run->overflowed) {
            run->lines[run->size] = line;
            run->bytes[run->size++] = bytes[i];
        }
    }
}

void run_allow_padding(struct run *run, size_t word_size) {
    while (run->padding + 1 < word_size && run->padding < run->size &&
           run->bytes[run->size - 1 - run->padding] == 0)
        run->padding++;
}

static void note_flaw(struct run *run, uint32_t line, const char *flaw) {
    run->flaw = flaw;
    run->flaw_line = line;
}

static bool offset_at(const char *text, struct offset *offset) {
    const char *digits = strncmp(text, "0x", 2) == 0 ? text + 2 : text;
    size_t width = hex_digits_at(digits);
    bool colon = digits[width] == ':';
    const char *end = digits + width + colon;
    *offset = (struct offset){digits, width, colon, skip_spaces(end)};
    if (*end != ' ' && *end != '\0')
        return false;
    if (colon)
        return width >= 2 && width <= 16 && offset->data[hex_digits_at(offset->data)] != ':';
    return width >= 6 && width <= 8;
}

static uint64_t offset_value(const struct offset *offset, int radix) {
    char *end = NULL;
    uint64_t value = strtoull(offset->digits, &end, radix);
    return end == offset->digits + offset->width ? value : UINT64_MAX;
}

static bool starts_from_zero(const struct offset *offset) {
    return offset_value(offset, 16) == 0;
}

/* A row of this listing, behind whatever prefix. */
static bool find_offset(const char *line, const struct offset *like, struct offset *offset) {
    for (size_t labels = 0; line && labels < MAX_LABELS; labels++, line = after_next_label(line))
        if (offset_at(line, offset) && offset->width == like->width && offset->colon == like->colon)
            return true;
    return false;
}

static bool is_star(const char *line) {
    size_t length = strlen(line);
    return line[length - 1] == '*' &&
           (length == 1 || (length > 2 && line[length - 2] == ' ' && strchr(":]", line[length - 3])));
}

/* Joins up the lines that a row was wrapped into, if its text column then confirms the bytes. */
static bool unwrap_to_column(struct cursor *cursor, const char *data, const char *glue, struct row *row) {
    char joined[JOINED_SIZE];
    struct cursor ahead = *cursor;
    struct row whole;
    (void)snprintf(joined, sizeof joined, "%s", data);
    for (size_t wraps = 0; wraps < MAX_WRAPS && cursor_join(&ahead, glue, joined); wraps++)
        if (row_read(joined, row->notation, true, &whole) && whole.has_column) {
            *row = whole;
            row->rest = "";
            *cursor = ahead;
            return true;
        }
    return false;
}

/* Without a text column, a wrapped row shows only in that its pieces make no more than one row. */
static void unwrap_numbers(struct cursor *cursor, const struct listing *listing, struct row *row) {
    struct cursor ahead = *cursor;
    struct offset offset;
    struct row more;
    while (cursor_advance(&ahead) && !find_offset(ahead.line, &listing->first, &offset) &&
           row_read(ahead.line, row->notation, false, &more) && *more.rest == '\0' &&
           more.group_size <= row->group_size && row->size + more.size <= USUAL_ROW_SIZE) {
        memcpy(row->bytes + row->size, more.bytes, more.size);
        row->size += more.size;
        *cursor = ahead;
    }
}

static void take_row(struct cursor *cursor, const char *data, struct listing *listing) {
    struct row *row = &listing->row;
    uint32_t line = cursor->number;
    (void)row_read(data, row->notation, listing->columns, row);
    if (!row->has_column && !unwrap_to_column(cursor, data, " ", row) &&
        !unwrap_to_column(cursor, data, "", row)) {
        if (listing->first.colon &&
            (listing->columns || *row->rest || row->size_before_gap == USUAL_ROW_SIZE))
            row->size = row->size_before_gap;
        else if (*row->rest == '\0')
            unwrap_numbers(cursor, listing, row);
    }
    if (listing->full_size && row->size > listing->full_size)
        row->size = listing->full_size;
    listing->run->elided = strcmp(skip_spaces(row->rest), "...") == 0;
    run_append(listing->run, row->bytes, row->size, line);
}

/* The last word of `hexdump` and `od` is filled up with zeros, which the final offset leaves out. */
static bool offset_follows(const struct listing *listing, const struct offset *offset, int radix) {
    uint64_t at = offset_value(offset, radix) - offset_value(&listing->first, radix);
    size_t size = listing->run->size;
    if (offset_value(offset, radix) == UINT64_MAX)
        return false;
    if (listing->repeating)
        return at > size && listing->row.size && (at - size) % listing->row.size == 0;
    return at == size || (*offset->data == '\0' && at < size && size - at < listing->group_size);
}

static bool move_to_offset(struct listing *listing, const struct offset *offset, uint32_t line) {
    static const int radixes[] = {8, 16, 10}; /* only od counts in octal, with 7 digits */
    for (size_t i = 0; i < COUNT_OF(radixes) && !listing->radix; i++)
        if (offset_follows(listing, offset, radixes[i]) && (radixes[i] != 8 || offset->width == 7))
            listing->radix = radixes[i];
    if (!listing->radix || !offset_follows(listing, offset, listing->radix))
        return false;
    struct run *run = listing->run;
    uint64_t at = offset_value(offset, listing->radix) - offset_value(&listing->first, listing->radix);
    while (run->size < at && !run->overflowed)
        run_append(run, listing->row.bytes, listing->row.size, line);
    if (at < run->size)
        run->size = (size_t)at;
    listing->repeating = false;
    return true;
}

static bool starts_other(const struct listing *listing, const char *line) {
    struct row row;
    for (size_t labels = 0; line && labels < MAX_LABELS; labels++, line = after_next_label(line))
        if (listing->read_start(line, &row))
            return true;
    return false;
}

static void take_later_rows(struct cursor *cursor, struct listing *listing) {
    struct cursor ahead = *cursor;
    struct offset offset;
    for (size_t skipped = 0; skipped < MAX_WRAPS && !listing->ended && cursor_advance(&ahead);) {
        bool has_offset = find_offset(ahead.line, &listing->first, &offset);
        if (!has_offset && is_star(ahead.line)) {
            listing->repeating = true;
        } else if (!has_offset) {
            if (starts_other(listing, ahead.line))
                return;
            skipped++;
            continue;
        } else if (starts_from_zero(&offset)) {
            return;
        } else {
            if (!listing->run->flaw && !listing->run->overflowed &&
                !move_to_offset(listing, &offset, ahead.number))
                note_flaw(
                    listing->run, ahead.number,
                    "this offset does not follow from the rows above it: a row is missing or cut short");
            listing->ended = *offset.data == '\0';
            if (!listing->ended)
                take_row(&ahead, offset.data, listing);
        }
        skipped = 0;
        *cursor = ahead;
    }
}

/* Long runs of plain hex can look like an offset and a row, so more is asked of those. */
static bool is_first_row(const struct offset *offset, start_reader *read_start, struct row *row) {
    bool from_zero = starts_from_zero(offset);
    if (read_start(offset->data, row))
        return from_zero || (offset->width >= 4 && !row_has_long_words(row));
    if (!row_read(offset->data, NOTATION_HEX, false, row))
        return false;
    bool small = offset_value(offset, 16) < 0x1000;
    return (from_zero && row->size >= 4) ||
           (small && offset->width >= 7 && (offset->colon || row->group_size < 4));
}

bool listing_read(struct cursor *cursor, start_reader *read_start, struct run *run) {
    struct listing listing = {.run = run, .read_start = read_start};
    const char *text = cursor->line;
    for (size_t labels = 0;
         !offset_at(text, &listing.first) || !is_first_row(&listing.first, read_start, &listing.row);) {
        text = after_next_label(text);
        if (!text || ++labels == MAX_LABELS)
            return false;
    }
    run_start(run);
    run->labelled = text != cursor->line;
    run->from_zero = starts_from_zero(&listing.first);
    take_row(cursor, listing.first.data, &listing);
    listing.full_size = listing.row.size;
    listing.group_size = listing.row.group_size;
    listing.columns = listing.row.has_column;
    take_later_rows(cursor, &listing);
    if (listing.repeating && !run->flaw)
        note_flaw(run, cursor->number,
                  "the dump is cut after \"*\", so how many rows that stands for is missing");
    if (!listing.ended && !listing.first.colon && listing.row.notation != NOTATION_HEX)
        run_allow_padding(run, listing.group_size);
    return true;
}
