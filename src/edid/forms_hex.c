/* Hex as edid-decode, xrandr, xxd, hexdump, od and C arrays show it. Other text may come between blocks. */
#include "forms.h"

#include <string.h>

static bool read_start(const char *text, struct row *row) {
    return row_read_start(text, edid_starts, row);
}

/* False if the line holds anything but hex bytes and a comment, after a label if `labelled`. */
static bool read_row(const char *line, bool labelled, struct row *row) {
    const char *label = labelled ? strstr(line, ": ") : NULL;
    (void)row_read(label ? label : line, NOTATION_PUNCTUATED, false, row);
    return strchr("#/", *skip_punctuation(row->rest)) != NULL;
}

bool edid_read_hex(struct cursor *cursor, struct run *run, struct error *error) {
    struct run listing;
    struct row row;
    do {
        bool whole = run->size >= edid_announced_size(run->bytes, run->size);
        bool in_block = run->size % EDID_BLOCK_SIZE != 0;
        if (!in_block && listing_read(cursor, read_start, &listing))
            run_append(run, listing.bytes, listing.size, cursor->number);
        else if (read_row(cursor->line, !whole, &row))
            run_append(run, row.bytes, row.size, cursor->number);
        else if (whole)
            break;
        else if (in_block)
            return error_set(error, "line %u: expected more hex bytes, as the EDID has only %zu so far",
                             cursor->number, run->size);
    } while (edid_starts(run->bytes, run->size) && cursor_advance(cursor));
    return true;
}
