/* Decodes the stream again, keeping a field's worth of it at a time. */
#include "media/exhibit.h"

#include "decode/decoder.h"
#include "map.h"
#include "window.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MARGIN = 4 * WINDOW_REACH }; /* a line may start before its field, and a window before that */

enum fitness { FIT_NOT, FIT_PART, FIT_WHOLE, FIT_WANTED };

struct exhibitor {
    struct decoder *decoder;
    struct history history;
    struct earlier_packets earlier;
    int32_t wanted;
    bool insists; /* on that field, even if it is not whole */
    enum fitness fitness;
    struct field_map map;
    struct text png;
    bool failed;

    size_t spot_count, strips_cut;
    struct spot spots[SPOTS_MAX];
    struct setting settings[SPOTS_MAX];
    uint32_t lines_before_vsync[SPOTS_MAX]; /* of a place that has no line number; 0 if unknown */
};

const struct spot *exhibit_find(const struct exhibit *exhibit, const char *id) {
    for (size_t i = 0; exhibit && i < exhibit->spot_count; i++)
        if (strcmp(exhibit->spots[i].id, id) == 0)
            return &exhibit->spots[i];
    return NULL;
}

static void note_setting(struct exhibitor *self, size_t index, const struct field *field) {
    struct spot *spot = &self->spots[index];
    struct setting *setting = &self->settings[index];
    uint64_t at = (uint64_t)spot->place.character;
    if (!field->line_count || at >= field->end || at + field->lines[0].length < field->lines[0].start)
        return;
    for (size_t i = 0; i < field->line_count && !setting->has_line; i++) {
        const struct line *line = &field->lines[i];
        if (at >= line->start + line->length)
            continue;
        bool before = at < line->start; /* in the line that the capture begins in */
        *setting = (struct setting){!before,         setting->has_packet,   *line,
                                    setting->packet, field->bits_per_pixel, field->timing.interlaced};
        spot->position = (int32_t)(at + (before ? line->length : 0) - line->start);
        if (field->number != NOWHERE && !before)
            spot->line = (int32_t)i;
        else if (field->ended_by == END_VSYNC)
            self->lines_before_vsync[index] = (uint32_t)(field->line_count - i + before);
        break;
    }
}

static void note_packet(struct setting *setting, int64_t character, const struct field *field) {
    for (size_t i = 0;
         (uint64_t)character >= field->start && (uint64_t)character < field->end && i < field->packet_count;
         i++)
        if (field->packets[i].place.character == character) {
            setting->has_packet = true;
            setting->packet = field->packets[i].packet;
        }
}

static void cut_strips(struct exhibitor *self, uint64_t before) {
    for (size_t i = 0; i < self->spot_count; i++) {
        struct spot *spot = &self->spots[i];
        int32_t focus = 0;
        if (spot->has_strip || (uint64_t)spot->place.character + WINDOW_REACH > before)
            continue;
        self->failed |= !strip_cut(&self->history, &self->settings[i], spot, &focus);
        spot->has_strip = true;
        self->strips_cut++;
        if (spot->position != NOWHERE && spot->position + focus >= 0)
            spot->position += focus;
    }
}

static enum fitness fitness_of(const struct exhibitor *self, const struct field *field) {
    if (!field->line_count)
        return FIT_NOT;
    bool is_wanted = field->number == (self->wanted == NOWHERE ? 0 : self->wanted);
    if (is_wanted && (field->whole || self->insists || field_lost_sync(field)))
        return FIT_WANTED;
    return field->whole ? FIT_WHOLE : FIT_PART;
}

static void take_field(void *context, const struct field *field) {
    struct exhibitor *self = context;
    enum fitness fitness = fitness_of(self, field);
    if (fitness > self->fitness ||
        (fitness == FIT_PART && self->fitness == FIT_PART && field->line_count > self->map.down.length)) {
        self->fitness = fitness;
        self->png.size = 0;
        map_draw(field, &self->earlier, &self->history, &self->map, &self->png);
    }
    for (size_t i = 0; i < self->spot_count; i++) {
        note_setting(self, i, field);
        note_packet(&self->settings[i], self->spots[i].place.character, field);
    }
    cut_strips(self, field->end);
    struct earlier_packets *earlier = &self->earlier;
    earlier->count =
        field->packet_count < COUNT_OF(earlier->list) ? field->packet_count : COUNT_OF(earlier->list);
    for (size_t i = 0; i < earlier->count; i++)
        earlier->list[i] = field->packets[field->packet_count - earlier->count + i];
    history_drop_before(&self->history, field->end > MARGIN ? field->end - MARGIN : 0);
}

struct exhibitor *exhibitor_new(double rate_hz, int32_t wanted) {
    struct exhibitor *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->wanted = wanted;
    self->insists = wanted != NOWHERE;
    self->decoder = decoder_new(rate_hz, take_field, self);
    if (self->decoder)
        return self;
    free(self);
    return NULL;
}

void exhibitor_add(struct exhibitor *exhibitor, const char *id, struct place place) {
    if (place.character == NOWHERE || exhibitor->spot_count == SPOTS_MAX)
        return;
    struct spot *spot = &exhibitor->spots[exhibitor->spot_count++];
    *spot = (struct spot){.place = place, .line = place.line, .position = place.position};
    (void)snprintf(spot->id, sizeof spot->id, "%s", id);
    if (exhibitor->wanted == NOWHERE)
        exhibitor->wanted = place.field;
}

bool exhibitor_feed(struct exhibitor *exhibitor, struct token_span span) {
    history_add(&exhibitor->history, span);
    decoder_feed(exhibitor->decoder, span);
    return exhibitor->fitness != FIT_WANTED || exhibitor->strips_cut < exhibitor->spot_count;
}

/* A place before the first VSYNC is counted back from the end of the field. */
static void put_on_map(const struct exhibitor *self, size_t index, struct spot *spot) {
    const struct field_map *map = &self->map;
    if (spot->line == NOWHERE && self->lines_before_vsync[index] && (map->whole || map->field == NOWHERE))
        spot->line = (int32_t)map->down.length - (int32_t)self->lines_before_vsync[index];
    if (spot->line < 0 || spot->position < 0 || spot->line > (int32_t)map->down.length)
        spot->line = spot->position = NOWHERE;
    else if (spot->position > (int32_t)map->across.length)
        spot->position = (int32_t)map->across.length;
}

struct exhibit *exhibitor_finish(struct exhibitor *exhibitor) {
    decoder_finish(exhibitor->decoder);
    cut_strips(exhibitor, UINT64_MAX);
    bool failed = exhibitor->failed || exhibitor->png.failed || exhibitor->history.tokens.failed;
    struct exhibit *exhibit = failed ? NULL : malloc(sizeof *exhibit + exhibitor->png.size);
    if (exhibit) {
        exhibit->map = exhibitor->map;
        exhibit->spot_count = exhibitor->spot_count;
        for (size_t i = 0; i < exhibit->spot_count; i++) {
            exhibit->spots[i] = exhibitor->spots[i];
            put_on_map(exhibitor, i, &exhibit->spots[i]);
        }
        exhibit->png_size = exhibitor->png.size;
        memcpy(exhibit->png, text_string(&exhibitor->png), exhibit->png_size);
    }
    decoder_free(exhibitor->decoder);
    text_free(&exhibitor->history.tokens);
    text_free(&exhibitor->png);
    free(exhibitor);
    return exhibit;
}
