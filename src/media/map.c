#include "map.h"

#include "hdmi/codes.h"
#include "png_writer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_HEIGHT = 860,
    ACTIVE_WIDTH = 480, /* dots, unless the blanking leaves more */
    ACTIVE_HEIGHT = 320,
    WIDEST_CHARACTER = 8,
    TALLEST_LINE = 10,
    RARE_DOTS = 4,
    LONGEST_LINE = 2 * DEAD_LINK_CHARACTERS,
};

struct canvas {
    const struct field *field;
    const struct earlier_packets *earlier;
    struct field_map *map;
    size_t packet; /* the first that may reach into the line in hand */
    uint16_t symbols[LONGEST_LINE];
    uint8_t shades[LONGEST_LINE];
    uint16_t columns[LONGEST_LINE + 1]; /* the dot at which each character starts */
    uint8_t dots[MOST_HEIGHT + RARE_DOTS][MAP_WIDTH + RARE_DOTS];
};

double map_axis_at(const struct map_axis *axis, double position) {
    double active = fmax(fmin(position, axis->active_end) - axis->active_start, 0);
    return (position - active) * axis->unit + active * axis->active_unit;
}

static struct map_axis axis_across(const struct field *field) {
    const struct raster *raster = &field->raster;
    struct map_axis axis = {.sync_end = field->lines[field->line_count / 2].sync};
    for (size_t i = 0; i < field->line_count; i++)
        axis.length = field->lines[i].length > axis.length ? field->lines[i].length : axis.length;
    /* One runaway line must not flatten the others. */
    axis.length = (uint32_t)fmin(axis.length, field->has_line_timing ? fmin(1.5 * raster->total, LONGEST_LINE)
                                                                     : LONGEST_LINE);
    axis.unit = axis.active_unit = (double)MAP_WIDTH / axis.length;
    if (!field->has_line_timing)
        return axis;
    axis.active_end = (uint32_t)fmax(fmin(raster->total - raster->front, axis.length), 0);
    axis.active_start = (uint32_t)fmax(axis.active_end - raster->active, 0);
    double active = axis.active_end - axis.active_start, blanking = axis.length - active;
    if (active * axis.unit > ACTIVE_WIDTH && blanking > 0) {
        axis.unit = fmax(axis.unit, fmin((MAP_WIDTH - ACTIVE_WIDTH) / blanking, WIDEST_CHARACTER));
        axis.active_unit = (MAP_WIDTH - blanking * axis.unit) / active;
    }
    return axis;
}

static struct map_axis axis_down(const struct field *field) {
    struct map_axis axis = {.length = (uint32_t)field->line_count};
    for (uint32_t i = 0; i < axis.length; i++) {
        axis.sync_end +=
            field->lines[i].start + field->lines[i].length / 2 < field->start + field->vsync_length;
        if (field->lines[i].video_periods) {
            axis.active_start = axis.active_end ? axis.active_start : i;
            axis.active_end = i + 1;
        }
    }
    double active = axis.active_end - axis.active_start,
           room = (MOST_HEIGHT - ACTIVE_HEIGHT) / fmax(axis.length - active, 1);
    axis.unit = room >= 1 ? fmin(floor(room), TALLEST_LINE) : room;
    axis.active_unit = fmin(ACTIVE_HEIGHT / fmax(active, 1), TALLEST_LINE);
    return axis;
}

static enum shade shade_of_packet(const struct seen_packet *seen) {
    if (seen->damaged)
        return SHADE_DAMAGED;
    switch (seen->packet.header[0]) {
    case PACKET_NULL: return SHADE_NULL;
    case PACKET_ACR: return SHADE_ACR;
    case PACKET_AUDIO_SAMPLE:
    case PACKET_ONE_BIT_AUDIO:
    case PACKET_DST_AUDIO:
    case PACKET_HBR_AUDIO: return SHADE_AUDIO;
    case PACKET_GCP: return SHADE_GCP;
    case PACKET_VSIF: return SHADE_VSIF;
    case PACKET_AVI: return SHADE_AVI;
    case PACKET_AUDIO_INFOFRAME: return SHADE_AUDIO_INFOFRAME;
    case PACKET_DRM: return SHADE_DRM;
    default: return SHADE_PACKET;
    }
}

static enum shade shade_in(const struct field *field, uint16_t symbol) {
    static const enum shade by_syncs[] = {SHADE_CONTROL, SHADE_HSYNC, SHADE_VSYNC, SHADE_BOTH_SYNCS};
    enum shade shade = shade_of_symbol(symbol);
    if (token_kind(symbol) == TOKEN_CONTROL && field->scrambled && !(symbol & TOKEN_SCRAMBLED))
        return SHADE_RESET;
    if (token_kind(symbol) == TOKEN_ISLAND_OR_GUARD) /* unless a packet covers it */
        return SHADE_GUARD;
    if (token_kind(symbol) == TOKEN_VIDEO_GUARD && !field->hdmi)
        return SHADE_VIDEO;
    uint32_t idle =
        (field->timing.h_positive ? 0U : TOKEN_HSYNC) | (field->timing.v_positive ? 0U : TOKEN_VSYNC);
    return shade == SHADE_CONTROL ? by_syncs[(symbol ^ idle) & (TOKEN_HSYNC | TOKEN_VSYNC)] : shade;
}

static void shade_line(struct canvas *canvas, int64_t start, uint32_t length) {
    const struct field *field = canvas->field;
    const struct earlier_packets *earlier = canvas->earlier;
    for (uint32_t i = 0; i < length; i++)
        canvas->shades[i] = i && canvas->symbols[i] == canvas->symbols[i - 1]
                                ? canvas->shades[i - 1]
                                : (uint8_t)shade_in(field, canvas->symbols[i]);
    for (size_t p = canvas->packet; p < earlier->count + field->packet_count; p++) {
        const struct seen_packet *seen =
            p < earlier->count ? &earlier->list[p] : &field->packets[p - earlier->count];
        int64_t from = seen->place.character - start;
        if (from >= length)
            break;
        canvas->packet = p;
        for (int64_t i = from < 0 ? 0 : from; i < from + PACKET_CHARACTERS && i < length; i++)
            if (canvas->shades[i] != SHADE_ILLEGAL)
                canvas->shades[i] = (uint8_t)shade_of_packet(seen);
    }
}

/* However little room something has, it gets a dot, and what is rare gets enough to be seen. */
static void paint_line(struct canvas *canvas, uint32_t line, uint32_t length) {
    uint32_t top = (uint32_t)map_axis_at(&canvas->map->down, line),
             bottom = (uint32_t)map_axis_at(&canvas->map->down, line + 1);
    for (uint32_t from = 0, to = 0; from < length; from = to) {
        uint8_t shade = canvas->shades[from];
        while (to < length && canvas->shades[to] == shade)
            to++;
        canvas->map->shades |= 1U << shade;
        uint32_t left = canvas->columns[from], least = shade >= SHADE_RESET ? RARE_DOTS : 1;
        for (uint32_t y = top; y < top + least || y < bottom; y++)
            for (uint32_t x = left; x < left + least || x < canvas->columns[to]; x++)
                canvas->dots[y][x] = shade > canvas->dots[y][x] ? shade : canvas->dots[y][x];
    }
}

static const uint8_t *row_of(void *canvas, uint32_t y) {
    return ((struct canvas *)canvas)->dots[y];
}

void map_draw(const struct field *field, const struct earlier_packets *earlier, struct history *history,
              struct field_map *map, struct text *png) {
    struct canvas *canvas = calloc(1, sizeof *canvas);
    if (!canvas) {
        png->failed = true;
        return;
    }
    *map = (struct field_map){.field = field->number,
                              .whole = field->whole,
                              .across = axis_across(field),
                              .down = axis_down(field)};
    map->height = (uint32_t)fmax(round(map_axis_at(&map->down, map->down.length)), 1);
    canvas->field = field;
    canvas->earlier = earlier;
    canvas->map = map;
    for (uint32_t i = 0; i <= map->across.length; i++)
        canvas->columns[i] = (uint16_t)lround(map_axis_at(&map->across, i));
    for (uint32_t i = 0; i < field->line_count; i++) {
        const struct line *line = &field->lines[i];
        uint32_t length = line->length < map->across.length ? line->length : map->across.length;
        history_read(history, (int64_t)line->start, length, canvas->symbols);
        shade_line(canvas, (int64_t)line->start, length);
        paint_line(canvas, i, length);
    }
    uint32_t palette[SHADE_COUNT];
    for (enum shade shade = 0; shade < SHADE_COUNT; shade++)
        palette[shade] = shade_colour(shade);
    png_append(&(struct png_source){MAP_WIDTH, map->height, 8, palette, SHADE_COUNT, row_of, canvas}, png);
    free(canvas);
}
