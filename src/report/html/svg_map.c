/* The map of a field, with its axes, its key, and a numbered pin at each place. */
#include "../media_words.h"
#include "html.h"
#include "svg.h"

#include <math.h>

enum { TOP = 36, BOTTOM_MARGIN = 8, PIN_RADIUS = 8, PIN_REACH = 22, LABEL_HEIGHT = 13, NUMBER_WIDTH = 30 };

static const double scale = (double)PLOT_WIDTH / MAP_WIDTH;

struct point {
    double x, y;
};

static double x_of(const struct field_map *map, double position) {
    return PLOT_LEFT + scale * map_axis_at(&map->across, position);
}

static double y_of(const struct field_map *map, double line) {
    return TOP + scale * map_axis_at(&map->down, line);
}

enum { PARTS = 4 };

static void edges_of(const struct map_axis *axis, uint32_t edges[PARTS + 1]) {
    const uint32_t wanted[] = {0, axis->sync_end, axis->active_start, axis->active_end, axis->length};
    for (size_t i = 0; i <= PARTS; i++)
        edges[i] = i && wanted[i] < edges[i - 1] ? edges[i - 1] : wanted[i];
}

static void draw_across(struct text *out, const struct field_map *map) {
    const char *const names[PARTS] = {"HSYNC", "back porch", "active, squeezed",
                                      map->across.active_end ? "front porch" : ""};
    uint32_t edges[PARTS + 1];
    double labelled = -INFINITY;
    edges_of(&map->across, edges);
    for (size_t i = 0; i <= PARTS; i++) {
        double x = x_of(map, edges[i]);
        svg_upright(out, "axis", x, TOP - 18, TOP);
        if (x - labelled >= NUMBER_WIDTH) {
            svg_label(out, x, TOP - 22, "middle", phrase_of("%u", edges[i]).text);
            labelled = x;
        }
        bool even = i == 2 && map->across.active_unit >= map->across.unit;
        if (i < PARTS)
            svg_bar_words(out, x, TOP - 19, x_of(map, edges[i + 1]) - x, even ? "active" : names[i]);
    }
}

static void draw_down(struct text *out, const struct field_map *map) {
    uint32_t edges[PARTS + 1];
    double labelled = -INFINITY;
    edges_of(&map->down, edges);
    for (size_t i = 0; i <= PARTS; i++) {
        double y = y_of(map, edges[i]);
        text_printf(out, "<path class=\"axis\" d=\"M%d %.1fh6\"/>\n", PLOT_LEFT - 6, y);
        if (y - labelled >= LABEL_HEIGHT) {
            svg_label(out, PLOT_LEFT - 9, y + 4, "end", phrase_of("%s%u", i ? "" : "line ", edges[i]).text);
            labelled = y;
        }
    }
}

/* The nearest spot inside the map that no other pin has. */
static struct point place_pin(struct point at, double bottom, const struct point *taken, size_t count) {
    for (uint32_t attempt = 0; attempt < 8 * SPOTS_MAX; attempt++) {
        uint32_t ring = 1 + attempt / 8;
        double angle = (attempt % 8 * 3 + 1) * M_PI / 4;
        struct point pin = {at.x + ring * PIN_REACH * cos(angle), at.y + ring * PIN_REACH * sin(angle)};
        bool clear = pin.x > PLOT_LEFT + PIN_RADIUS && pin.x < SVG_WIDTH - PIN_RADIUS &&
                     pin.y > TOP + PIN_RADIUS && pin.y < bottom;
        for (size_t i = 0; i < count; i++)
            clear &= hypot(pin.x - taken[i].x, pin.y - taken[i].y) > 2 * PIN_RADIUS + 1;
        if (clear)
            return pin;
    }
    return at;
}

/* True if one of the places is in another field. */
static bool draw_pins(struct text *out, const struct exhibit *exhibit) {
    const struct field_map *map = &exhibit->map;
    struct point pins[SPOTS_MAX];
    size_t count = 0;
    bool any_elsewhere = false;
    for (size_t i = 0; i < exhibit->spot_count; i++) {
        const struct spot *spot = &exhibit->spots[i];
        if (spot->line == NOWHERE)
            continue;
        bool elsewhere = spot->place.field != map->field;
        struct point at = {x_of(map, spot->position), y_of(map, fmin(spot->line + 0.5, map->down.length))};
        struct point pin = pins[count] = place_pin(at, y_of(map, map->down.length), pins, count);
        double toward = 4 / fmax(hypot(pin.x - at.x, pin.y - at.y), 4);
        count++;
        any_elsewhere |= elsewhere;
        markup(out, "<g class=\"pin%s\"><title>%s, at %s</title>", elsewhere ? " elsewhere" : "", spot->id,
               place_words(spot->place).text);
        text_printf(
            out,
            "<path d=\"M%.1f %.1fL%.1f %.1f\"/><circle class=\"ring\" cx=\"%.1f\" cy=\"%.1f\" r=\"4\"/>"
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\"/>",
            at.x + (pin.x - at.x) * toward, at.y + (pin.y - at.y) * toward, pin.x, pin.y, at.x, at.y, pin.x,
            pin.y, PIN_RADIUS);
        svg_label(out, pin.x, pin.y + 4, "middle", phrase_of("%zu", i + 1).text);
        text_puts(out, "</g>\n");
    }
    return any_elsewhere;
}

void html_pin(struct text *out, const struct exhibit *exhibit, const char *id) {
    const struct spot *spot = exhibit_find(exhibit, id);
    if (spot)
        text_printf(out, "<span class=\"pin\">%td</span>", spot - exhibit->spots + 1);
}

void html_map(struct text *out, const char *heading, const struct exhibit *exhibit) {
    if (!exhibit || !exhibit->map.height)
        return;
    const struct field_map *map = &exhibit->map;
    markup(out, "<section class=\"whole\">\n<%s>Map <span class=\"faint\">of %s</span></%s>\n<figure>\n",
           heading, map_words(map).text, heading);
    svg_open(out, TOP + scale * map->height + BOTTOM_MARGIN,
             "Every character of the field, a row for each line");
    text_printf(out,
                "<image x=\"%d\" y=\"%d\" width=\"%d\" height=\"%.1f\" preserveAspectRatio=\"none\" href=\"",
                PLOT_LEFT, TOP, PLOT_WIDTH, scale * map->height);
    html_png_address(out, exhibit->png, exhibit->png_size);
    text_puts(out, "\"/>\n");
    draw_across(out, map);
    draw_down(out, map);
    bool any_elsewhere = draw_pins(out, exhibit);
    text_puts(out, "</svg>\n<figcaption><p>");
    for (enum shade shade = SHADE_CONTROL; shade < SHADE_COUNT; shade++)
        if (map->shades >> shade & 1)
            text_printf(out, "<span class=\"entry\"><i class=\"key s%d\"></i>%s</span> ", shade,
                        shade_name(shade));
    text_puts(out, "</p>Across, characters from the leading HSYNC edge; down, lines from VSYNC. Where lines "
                   "share a row, the rarer thing shows.");
    if (any_elsewhere)
        text_puts(out, " A hollow pin was first seen in another field, at that point of it.");
    text_puts(out, "</figcaption>\n</figure>\n</section>\n");
}
