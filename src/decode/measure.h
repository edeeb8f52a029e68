/* Sorts a field's edges and video periods into lines, and works out its timing. */
#ifndef HDMICTS_DECODE_MEASURE_H
#define HDMICTS_DECODE_MEASURE_H

#include "match.h"
#include "record.h"

struct meter {
    double rate_hz;
    struct format_hints hints;

    bool has_previous; /* the rest is about the latest field that had video */
    struct raster previous_raster;
    struct format_hints previous_hints;
    struct format_match previous_match;

    struct line lines[LINES_MAX];
};

/* Fills in the lines, timing, raster and match of a field whose extent and packets are set. */
void meter_measure(struct meter *meter, const struct record *record, struct field *field);
void meter_forget(struct meter *meter);

#endif
