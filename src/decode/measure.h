/* Works out a field's timing from its lines. */
#ifndef HDMICTS_DECODE_MEASURE_H
#define HDMICTS_DECODE_MEASURE_H

#include "lines.h"
#include "match.h"

struct meter {
    double rate_hz;
    struct format_hints hints;

    bool has_previous; /* the rest is about the latest field that had video */
    struct raster previous_raster;
    struct format_hints previous_hints;
    struct format_match previous_match;

    struct line_store store;
};

/* Fills in the lines, timing, raster and match of a field whose extent and packets are set. */
void meter_measure(struct meter *meter, struct record *record, struct field *field);
bool rasters_differ(const struct raster *now, const struct raster *before); /* by over 1% */
void meter_forget(struct meter *meter);

#endif
