/* Sorts a field's edges and video periods into lines, and tells the source's timing from the cable's work. */
#ifndef HDMICTS_DECODE_LINES_H
#define HDMICTS_DECODE_LINES_H

#include "record.h"

/* What was last odd about one line number, and in how many fields running. */
struct oddity {
    uint32_t shape;
    int32_t field;
    uint32_t fields;
};

struct line_store {
    struct line lines[LINES_MAX];
    struct oddity oddities[LINES_MAX];
};

/* Sets the lines, the HSYNC polarity and `noisy` of a field whose extent and faults are set. It takes HSYNC
 * glitches out of the record, and adds them to the faults. */
void lines_build(struct line_store *store, struct record *record, struct field *field);

#endif
