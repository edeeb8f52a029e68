#include "lines.h"

#include "hdmi/codes.h"

enum {
    /* A link can be failing for this long before the loss of sync is noticed, here or by the analyzer. */
    FAILING_LINK_CHARACTERS = 3 * DEAD_LINK_CHARACTERS,
    PACKING_LINES = 4, /* at any depth, lines this far apart have the same characters */
    RECURRING_FIELDS = 3,
    EDGES_OF_A_PATTERN = 6,
};

/* A testbench's toy raster may have no longer pulses than a burst makes. */
static bool has_only_short_pulses(const struct record *record) {
    size_t short_levels = 0;
    for (size_t i = 1; i < record->edge_count; i++)
        short_levels += within_burst(record->edges[i - 1].moment, record->edges[i].moment);
    return record->edge_count >= EDGES_OF_A_PATTERN && 5 * short_levels >= 2 * (record->edge_count - 1);
}

static void drop_hsync_glitches(struct record *record, struct field *field) {
    struct hsync_edge *edges = record->edges;
    struct glitch glitch = {.seen = false};
    size_t kept = 0;
    for (size_t i = 0; i < record->edge_count; i++) {
        struct hsync_edge edge = edges[i];
        if (!kept || !within_burst(edges[kept - 1].moment, edge.moment)) {
            edge.blur += glitch_blur(&glitch, edge.moment);
            edges[kept++] = edge;
            continue;
        }
        struct hsync_edge first = edges[--kept];
        glitch = (struct glitch){true, first.moment, edge.moment};
        tally_fault(&field->faults[FAULT_HSYNC_GLITCH], first.moment.at, 0, 1);
        if (kept) {
            edges[kept - 1].damaged |= first.damaged || edge.damaged;
            edges[kept - 1].blur += first.blur + edge.blur;
            edges[kept - 1].glitch_at = edge.moment.at;
        }
    }
    record->edge_count = kept;
}

/* The pulse is the shorter of the two levels. */
static bool hsync_active_level(const struct record *record) {
    int64_t high_is_shorter = 0;
    const struct hsync_edge *edges = record->edges;
    for (size_t i = 0; i + 2 < record->edge_count; i++) {
        bool shorter =
            edges[i + 1].moment.at - edges[i].moment.at < edges[i + 2].moment.at - edges[i + 1].moment.at;
        high_is_shorter += shorter == edges[i].level ? 1 : -1;
    }
    return high_is_shorter >= 0;
}

static struct line line_between(const struct hsync_edge edges[3], const struct field *field) {
    uint64_t start = edges[0].moment.at, blur = edges[0].blur + edges[1].blur + edges[2].blur;
    uint64_t glitch_at = edges[1].glitch_at ? edges[1].glitch_at : edges[0].glitch_at;
    bool failing = field_lost_sync(field) && start + FAILING_LINK_CHARACTERS > field->end;
    return (struct line){.start = start,
                         .length = (uint32_t)(edges[2].moment.at - start),
                         .sync = (uint32_t)(edges[1].moment.at - start),
                         .blur = blur < UINT16_MAX ? (uint16_t)blur : UINT16_MAX,
                         .doubt = edges[0].damaged || edges[1].damaged || failing ? LINE_DAMAGED : LINE_SURE,
                         .glitch = glitch_at ? (int32_t)(glitch_at - start) : NOWHERE};
}

/* A line belongs to the field in which it ends, so line 0 is the one that the VSYNC edge falls in. */
static size_t sort_into_lines(const struct record *record, const struct field *field, struct line *lines) {
    const struct hsync_edge *edges = record->edges;
    size_t count = 0;
    size_t video = 0;
    size_t i = record->edge_count && edges[0].level != field->timing.h_positive;
    for (; i + 2 < record->edge_count && edges[i + 2].moment.at <= field->end; i += 2) {
        struct line line = line_between(edges + i, field);
        for (; video < record->video_count && record->videos[video].start < line.start + line.length;
             video++) {
            const struct video_period *period = &record->videos[video];
            if (period->start < line.start)
                continue;
            line.video_periods++;
            if (period->length > line.video_length) {
                line.video_start = (uint32_t)(period->start - line.start);
                line.video_length = period->length;
            }
        }
        if (line.start + line.length > field->start)
            lines[count++] = line;
    }
    return count;
}

static uint32_t widen(uint32_t apart, uint32_t a, uint32_t b) {
    uint32_t difference = a > b ? a - b : b - a;
    return difference > apart ? difference : apart;
}

static uint32_t lines_apart(const struct line *a, const struct line *b) {
    uint32_t apart = widen(widen(0, a->length, b->length), a->sync, b->sync);
    if (!a->video_periods || !b->video_periods)
        return apart;
    return widen(widen(apart, a->video_start, b->video_start), a->video_length, b->video_length);
}

/* Characters between a line and the nearest of the untouched lines that should equal it. */
static uint32_t apart_from_twins(const struct field *field, size_t index) {
    static const int32_t offsets[] = {-PACKING_LINES, PACKING_LINES, -2 * PACKING_LINES, 2 * PACKING_LINES};
    uint32_t least = UINT32_MAX;
    for (size_t i = 0; i < COUNT_OF(offsets) && least; i++) {
        size_t other = index + (size_t)offsets[i];
        if (other >= field->line_count || field->lines[other].blur ||
            field->lines[other].doubt == LINE_DAMAGED)
            continue;
        if (field->lines[index].video_periods && !field->lines[other].video_periods)
            continue;
        uint32_t apart = lines_apart(&field->lines[index], &field->lines[other]);
        least = apart < least ? apart : least;
    }
    return least == UINT32_MAX ? field->lines[index].blur : least;
}

/* A link that drops out for a moment gives zeros, which read as more video. */
static uint32_t video_overrun(const struct field *field, size_t index) {
    uint32_t length = field->lines[index].video_length, usual = UINT32_MAX;
    for (size_t other = index - PACKING_LINES, side = 0; side < 2; side++, other += 2 * PACKING_LINES)
        if (other < field->line_count && field->lines[other].video_periods &&
            field->lines[other].video_length < usual)
            usual = field->lines[other].video_length;
    return length > usual ? length - usual : 0;
}

/* Characters by which a VSYNC edge in this line narrowly misses a leading HSYNC edge. */
static uint32_t vsync_near_miss(const struct field *field, const struct line *line) {
    const uint64_t edges[] = {field->start, field->start + field->vsync_length};
    uint32_t miss = 0;
    for (size_t i = 0; i < COUNT_OF(edges) && field->number != NOWHERE; i++) {
        uint64_t after = edges[i] - line->start, before = line->length - after;
        uint64_t nearer = after < before ? after : before;
        if (after < line->length && nearer <= line->blur + (uint32_t)BURST_CHARACTERS)
            miss = widen(miss, (uint32_t)nearer, 0);
    }
    return miss;
}

/* What comes back at one place in field after field is not the cable. An interlaced frame has two fields. */
static bool recurs(struct oddity *oddity, const struct field *field, const struct line *line,
                   uint32_t apart) {
    const uint32_t figures[] = {line->length, line->sync, line->video_start, (uint32_t)line->glitch, apart};
    uint32_t shape = 0;
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        shape = shape * 65599 + figures[i];
    bool again = oddity->shape == shape && field->number - oddity->field <= 2;
    *oddity = (struct oddity){shape, field->number, again ? oddity->fields + 1 : 1};
    return oddity->fields >= RECURRING_FIELDS;
}

static void weigh_line(struct line_store *store, struct field *field, size_t index) {
    struct line *line = &store->lines[index];
    uint32_t apart = widen(apart_from_twins(field, index), vsync_near_miss(field, line), 0);
    if (!apart && line->glitch == NOWHERE)
        return;
    bool own = field->number != NOWHERE && recurs(&store->oddities[index], field, line, apart);
    line->glitch_recurs = own && line->glitch != NOWHERE;
    uint32_t overrun = own ? 0 : video_overrun(field, index);
    field->broken_islands += overrun > PACKET_CHARACTERS;
    bool holds_reset_values = field->number == NOWHERE && index == 0;
    if (apart && (holds_reset_values || apart <= line->blur))
        line->doubt = LINE_BLURRED;
    else if (apart && (overrun || (apart <= line->blur + (uint32_t)BURST_CHARACTERS && (line->blur || !own))))
        line->doubt = LINE_SLIGHT;
}

void lines_build(struct line_store *store, struct record *record, struct field *field) {
    if (!has_only_short_pulses(record))
        drop_hsync_glitches(record, field);
    field->timing.h_positive = hsync_active_level(record);
    field->lines = store->lines;
    field->line_count = sort_into_lines(record, field, store->lines);
    field->noisy = field_link_errors(field) > field->line_count + 2 * BURST_CHARACTERS;
    for (size_t i = 0; i < field->line_count; i++) {
        if (field->noisy)
            store->lines[i].doubt = LINE_DAMAGED;
        else if (store->lines[i].doubt == LINE_SURE)
            weigh_line(store, field, i);
    }
}
