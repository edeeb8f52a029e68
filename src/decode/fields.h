/* Cuts the record into fields at the active VSYNC edges, and hands them over. */
#ifndef HDMICTS_DECODE_FIELDS_H
#define HDMICTS_DECODE_FIELDS_H

#include "classifier.h"
#include "measure.h"
#include "record.h"

enum { VSYNC_EDGES_MAX = 6 };

struct vsync_edge {
    struct moment moment;
    bool level;
    struct tallies before; /* since the edge before it */
};

struct fields {
    struct meter meter;
    struct classifier classifier;

    uint64_t start; /* of the stretch being recorded */
    bool starts_at_vsync;
    int32_t next_number;
    uint32_t whole_count;
    bool hdmi;
    int64_t output_confirmed, switch_asked, switch_confirmed;

    /* Which level is active shows only at the first video period, so edges wait here until then. */
    struct vsync_edge edges[VSYNC_EDGES_MAX];
    size_t edge_count;
    bool polarity_known, active_level;
    bool cut_due;
    struct glitch glitch;

    struct record record;
};

void fields_init(struct fields *fields, double rate_hz, field_handler *handler, void *context);
void fields_vsync_edge(struct fields *fields, struct moment now, uint64_t blur, bool level);
void fields_vsync_during_video(struct fields *fields, bool level);

/* Hands over the fields that ended before `now`. Not inside a data period, whose contents are not recorded
 * yet. */
void fields_cut(struct fields *fields, struct moment now);

/* Hands over everything up to `now`, and forgets the signal. */
void fields_break(struct fields *fields, uint64_t now, enum field_end cause, bool lock_lost);

/* Whether the record holds enough lines to call it a signal. */
bool fields_have_signal(const struct fields *fields);

#endif
