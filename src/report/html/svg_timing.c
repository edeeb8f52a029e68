/* One line as measured, above the same line as the format has it. */
#include "html.h"
#include "svg.h"

#include <math.h>

enum { PARTS = 4, ACTIVE = 0, ACTIVE_WIDTH = 200 };

static const struct {
    const char *name, *class_name;
} parts[PARTS] = {{"active", "active"}, {"front", "porch"}, {"sync", "sync"}, {"back", "porch"}};

struct line_parts {
    uint32_t pixels[PARTS];
};

static struct line_parts parts_of(const struct timing *timing) {
    return (struct line_parts){{timing->h_active, timing->h_front, timing->h_sync, timing->h_back}};
}

static double blanking_of(const struct line_parts *line) {
    return (double)line->pixels[1] + line->pixels[2] + line->pixels[3];
}

/* The active part has a fixed width, or it would leave no room to see the blanking. */
static void draw_line(struct text *out, double y, const char *name, const struct line_parts *line,
                      const struct line_parts *nominal, double scale) {
    double x = PLOT_LEFT;
    svg_row_name(out, y, name);
    for (size_t i = 0; i < PARTS; i++) {
        double width = i == ACTIVE ? ACTIVE_WIDTH : line->pixels[i] * scale;
        struct phrase words = phrase_of("%s %u", parts[i].name, line->pixels[i]);
        bool wrong = line->pixels[i] != nominal->pixels[i];
        svg_bar(out, phrase_of("%s%s", parts[i].class_name, wrong ? " wrong" : "").text, x, y, width,
                words.text);
        if (!svg_bar_words(out, x, y, width, words.text))
            svg_bar_words(out, x, y, width, phrase_of("%u", line->pixels[i]).text);
        x += width;
    }
}

void svg_line_timing(struct text *out, const struct timing *timing, const struct video_mode *mode) {
    struct timing format = mode_timing(mode);
    struct line_parts measured = parts_of(timing), nominal = parts_of(&format);
    double scale = (PLOT_WIDTH - ACTIVE_WIDTH) / fmax(blanking_of(&measured), blanking_of(&nominal));
    text_puts(out, "<figure>\n");
    svg_open(out, 2 * ROW_PITCH + 2, "Measured and nominal line timing");
    draw_line(out, 2, "measured", &measured, &nominal, scale);
    draw_line(out, 2 + ROW_PITCH, phrase_of("VIC %u", mode->vic).text, &nominal, &nominal, scale);
    text_puts(out, "</svg>\n<figcaption>One line, in pixels. Only the blanking is to scale.</figcaption>\n"
                   "</figure>\n");
}
