/* What stands above the samples of a logic analyser's export.
 *
 * Vivado ILA:       Sample in Buffer,Sample in Window,TRIGGER,tx/ch0[9:0]
 *                   Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX
 * SignalTap, GAO:   Groups:
 *                   tx:u|ch0[9..0] =, tx:u|ch0[9], ..., tx:u|ch0[0],  hex
 *                   Data:
 *                   time unit: ns, tx:u|ch0[9..0], tx:u|ch0[9], ..., tx:u|ch0[0],
 */
#ifndef HDMICTS_INPUT_CSV_LAYOUT_H
#define HDMICTS_INPUT_CSV_LAYOUT_H

#include "cells.h"

enum { CSV_HEAD_BYTES = 4 << 20, CSV_MOST_COLUMNS = 16384 };

struct column {
    uint32_t width;
    enum radix radix;
    bool ascending; /* "[0..9]": bit 0 is written first */
    bool needed;
    struct value value; /* in the latest row */
};

struct csv_layout {
    uint8_t separator;
    struct column *columns; /* the caller frees them */
    size_t column_count;
    size_t counter;      /* the column that goes up evenly while no sample is missing, or SIZE_MAX */
    double unit_seconds; /* of that column; 0 if it is no time */
    uint64_t lines;      /* above the samples */
    size_t size;         /* of those lines */
};

/* Declares each column under the identifier of its number plus one. */
bool csv_layout_read(struct byte_span head, const struct input_options *options, struct csv_layout *layout,
                     struct signals *signals, struct error *error);

#endif
