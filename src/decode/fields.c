#include "fields.h"

#include <string.h>

enum { EDGES_OF_A_SIGNAL = 4 };

void fields_init(struct fields *fields, double rate_hz, field_handler *handler, void *context) {
    classifier_init(&fields->classifier, rate_hz, handler, context);
    fields->meter.rate_hz = rate_hz;
    fields->output_confirmed = fields->switch_asked = fields->switch_confirmed = NOWHERE;
}

static void add_tallies(struct tallies *sum, const struct tallies *later) {
    for (size_t i = 0; i < LINK_FAULT_COUNT; i++) {
        if (sum->faults[i].count == 0)
            sum->faults[i] = later->faults[i];
        else
            sum->faults[i].count += later->faults[i].count;
    }
    sum->islands += later->islands;
    sum->broken_islands += later->broken_islands;
    sum->scrambler_resets += later->scrambler_resets;
    if (later->longest_without_extended_control > sum->longest_without_extended_control)
        sum->longest_without_extended_control = later->longest_without_extended_control;
    for (size_t channel = 0; channel < COUNT_OF(sum->misplaced_codes); channel++)
        sum->misplaced_codes[channel] += later->misplaced_codes[channel];
    sum->encrypted |= later->encrypted;
    sum->scrambled |= later->scrambled;
    sum->unkeyed |= later->unkeyed;
}

static void take_tallies(struct field *field, const struct tallies *tallies) {
    field->scrambled = tallies->scrambled;
    field->unkeyed = tallies->unkeyed;
    field->hdmi |= tallies->faults[FAULT_ISLAND_UNMARKED].count > 0;
    field->encrypted = tallies->encrypted;
    memcpy(field->misplaced_codes, tallies->misplaced_codes, sizeof field->misplaced_codes);
    field->islands = tallies->islands;
    field->broken_islands = tallies->broken_islands;
    field->scrambler_resets = tallies->scrambler_resets;
    field->longest_without_extended_control = tallies->longest_without_extended_control;
    memcpy(field->faults, tallies->faults, sizeof field->faults);
}

static void place_faults(struct field *field) {
    for (struct fault_tally *fault = field->faults; fault < field->faults + LINK_FAULT_COUNT; fault++)
        if (fault->count)
            fault->place = field_place(field, (uint64_t)fault->place.character);
}

static int64_t take_mark(int64_t *mark, const struct field *field) {
    int64_t at = *mark;
    if (at == NOWHERE || ((uint64_t)at >= field->end && field->ended_by == END_VSYNC))
        return NOWHERE;
    *mark = NOWHERE;
    return at;
}

/* A wrong header may be the cable's work on another type, or the source's on the type that it reads as. */
static void note_hidden(struct field *field, const struct seen_packet *seen) {
    uint8_t read = seen->packet.header[0], mended = seen->has_mended_type ? seen->mended_type : read;
    field->hidden_types[read / 64] |= 1ULL << read % 64;
    field->hidden_types[mended / 64] |= 1ULL << mended % 64;
    if ((seen->damaged & DAMAGED_HEADER) && !seen->has_mended_type)
        memset(field->hidden_types, 0xFF, sizeof field->hidden_types);
}

/* Packets and lines are both in order, so one pass places them all. */
static void place_packets(struct field *field, struct seen_packet *packets) {
    size_t line = 0;
    memset(field->hidden_types, field->broken_islands || field->encrypted ? 0xFF : 0,
           sizeof field->hidden_types);
    for (size_t i = 0; i < field->packet_count; i++) {
        uint64_t at = (uint64_t)packets[i].place.character;
        while (line + 1 < field->line_count && field->lines[line + 1].start <= at)
            line++;
        packets[i].place = field_place_near(field, line, at);
        if (packets[i].damaged)
            note_hidden(field, &packets[i]);
    }
}

/* Keeps what lies past `end`, and the HSYNC edges of the line that `end` falls in. */
static void drop_until(struct record *record, const struct field *field) {
    size_t edges = 0;
    while (edges + 2 < record->edge_count && record->edges[edges + 2].moment.at <= field->end)
        edges++;
    uint64_t line_start = edges < record->edge_count ? record->edges[edges].moment.at : field->end;
    size_t videos = 0;
    while (videos < record->video_count && record->videos[videos].start < line_start)
        videos++;
    record->edge_count -= edges;
    record->video_count -= videos;
    record->packet_count -= field->packet_count;
    memmove(record->edges, record->edges + edges, record->edge_count * sizeof *record->edges);
    memmove(record->videos, record->videos + videos, record->video_count * sizeof *record->videos);
    memmove(record->packets, record->packets + field->packet_count,
            record->packet_count * sizeof *record->packets);
}

static void hand_over(struct fields *fields, struct field *field, const struct tallies *tallies) {
    struct record *record = &fields->record;
    field->number = fields->starts_at_vsync ? fields->next_number : NOWHERE;
    if (fields->starts_at_vsync && fields->next_number < INT32_MAX)
        fields->next_number++;
    fields->whole_count += field->whole;
    field->start = fields->start;
    field->hdmi = fields->hdmi;
    field->timing.v_positive = fields->active_level;
    field->packets = record->packets;
    field->packet_count = record->packet_count;
    while (field->packet_count &&
           (uint64_t)record->packets[field->packet_count - 1].place.character >= field->end)
        field->packet_count--;
    field->output_confirmed = take_mark(&fields->output_confirmed, field);
    field->switch_asked = take_mark(&fields->switch_asked, field);
    field->switch_confirmed = take_mark(&fields->switch_confirmed, field);
    take_tallies(field, tallies);
    if (field->ended_by != END_NO_SIGNAL)
        meter_measure(&fields->meter, record, field);
    place_packets(field, record->packets);
    place_faults(field);
    classifier_take(&fields->classifier, field);
    drop_until(record, field);
    fields->start = field->end;
}

static uint32_t vsync_length(const struct fields *fields, size_t edges_inside) {
    uint64_t length =
        fields->starts_at_vsync && edges_inside ? fields->edges[0].moment.at - fields->start : 0;
    return length < UINT32_MAX ? (uint32_t)length : UINT32_MAX;
}

static size_t first_active_edge(const struct fields *fields) {
    size_t index = 0;
    while (index < fields->edge_count && fields->edges[index].level != fields->active_level)
        index++;
    return index;
}

static void update_cut_due(struct fields *fields) {
    fields->cut_due = fields->polarity_known && first_active_edge(fields) < fields->edge_count;
}

static void cut_at(struct fields *fields, size_t index) {
    struct tallies tallies = fields->edges[0].before;
    for (size_t i = 1; i <= index; i++)
        add_tallies(&tallies, &fields->edges[i].before);
    struct field field = {.end = fields->edges[index].moment.at, .vsync_length = vsync_length(fields, index)};
    /* A "pulse" that fills most of the field means that the polarity has changed under us. */
    bool inverted = field.vsync_length > (field.end - fields->start) / 2;
    field.whole = fields->starts_at_vsync && !inverted;
    hand_over(fields, &field, &tallies);
    fields->starts_at_vsync = !inverted;
    fields->active_level ^= inverted;
    fields->edge_count -= index + 1;
    memmove(fields->edges, fields->edges + index + 1, fields->edge_count * sizeof *fields->edges);
    update_cut_due(fields);
}

void fields_cut(struct fields *fields, struct moment now) {
    /* An edge waits until it cannot be a glitch. */
    while (fields->cut_due && !within_burst(fields->edges[first_active_edge(fields)].moment, now))
        cut_at(fields, first_active_edge(fields));
}

static void learn_polarity(struct fields *fields, bool active_level) {
    fields->polarity_known = true;
    fields->active_level = active_level;
    update_cut_due(fields);
}

void fields_vsync_during_video(struct fields *fields, bool level) {
    if (!fields->polarity_known)
        learn_polarity(fields, !level);
}

void fields_vsync_edge(struct fields *fields, struct moment now, uint64_t blur, bool level) {
    struct record *record = &fields->record;
    struct vsync_edge *edges = fields->edges;
    struct hsync_edge unplaced = {.blur = 0};
    struct hsync_edge *line = record->edge_count ? &record->edges[record->edge_count - 1] : &unplaced;
    /* A burst can turn control codes into their VSYNC twins, and must not split a field. Edges that come
     * faster than fields can be cut, which is inside one island, go the same way. */
    if (fields->edge_count == VSYNC_EDGES_MAX ||
        (fields->edge_count && within_burst(edges[fields->edge_count - 1].moment, now))) {
        struct vsync_edge *glitch = &edges[--fields->edge_count];
        add_tallies(&glitch->before, &record->tallies);
        record->tallies = glitch->before;
        record_fault(record, FAULT_VSYNC_GLITCH, glitch->moment.at, 0, 1);
        fields->glitch = (struct glitch){true, glitch->moment, now};
        line->glitch_at = now.at;
    } else {
        edges[fields->edge_count++] = (struct vsync_edge){now, level, record->tallies};
        record->tallies = (struct tallies){0};
        line->blur += blur + glitch_blur(&fields->glitch, now);
    }
    if (!fields->polarity_known && fields->edge_count >= 3) { /* no video: the shorter level is the pulse */
        uint64_t first = edges[1].moment.at - edges[0].moment.at,
                 second = edges[2].moment.at - edges[1].moment.at;
        learn_polarity(fields, edges[first > second].level);
    }
    update_cut_due(fields);
}

bool fields_have_signal(const struct fields *fields) {
    return fields->starts_at_vsync || fields->record.edge_count >= EDGES_OF_A_SIGNAL;
}

void fields_break(struct fields *fields, uint64_t now, enum field_end cause, bool lock_lost) {
    struct record *record = &fields->record;
    if (cause != END_NO_SIGNAL)
        fields_cut(fields, (struct moment){UINT64_MAX, UINT64_MAX});
    struct tallies tallies = {0};
    for (size_t i = 0; i < fields->edge_count; i++)
        add_tallies(&tallies, &fields->edges[i].before);
    add_tallies(&tallies, &record->tallies);
    struct field field = {.end = now,
                          .ended_by = cause,
                          .link_down = lock_lost,
                          .vsync_length = vsync_length(fields, fields->edge_count)};
    hand_over(fields, &field, &tallies);

    record->edge_count = record->video_count = record->packet_count = 0;
    record->tallies = (struct tallies){0};
    fields->edge_count = 0;
    fields->glitch.seen = false;
    fields->starts_at_vsync = fields->polarity_known = fields->cut_due = fields->hdmi = false;
    meter_forget(&fields->meter);
}
