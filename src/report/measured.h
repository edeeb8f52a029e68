/* What was measured of a signal, as rows that the terminal and the HTML page both lay out. */
#ifndef HDMICTS_REPORT_MEASURED_H
#define HDMICTS_REPORT_MEASURED_H

#include "words.h"

struct facts {
    struct {
        const char *name;
        struct phrase value;
    } list[10];
    size_t count;
};

struct facts facts_of(const struct summary *summary);

enum { TIMING_COLUMNS = 6 };
extern const char *const timing_headings[TIMING_COLUMNS];

struct timing_row {
    char label[32];
    char cells[TIMING_COLUMNS][12];
    bool differs[TIMING_COLUMNS]; /* a measured figure, from the nominal one */
};

/* Measured above nominal: across, and then down if a whole field was seen. */
struct timing_table {
    struct timing_row rows[4];
    size_t count;
    bool differs;
};

/* The summary must have line timing. A `nominal` mode without a VIC gives no nominal rows. */
struct timing_table timing_table_of(const struct summary *summary, const struct video_mode *nominal);

#endif
