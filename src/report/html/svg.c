#include "svg.h"

#include <string.h>

enum { LETTER_WIDTH = 7, BASELINE = 14 };

void svg_open(struct text *out, double height, const char *description) {
    text_printf(out, "<svg viewBox=\"0 0 %d %.0f\" role=\"img\"", SVG_WIDTH, height);
    markup(out, " aria-label=\"%s\">\n", description);
}

void svg_label(struct text *out, double x, double y, const char *anchor, const char *words) {
    text_printf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", x, y, anchor);
    markup(out, "%s</text>\n", words);
}

void svg_upright(struct text *out, const char *class_name, double x, double top, double bottom) {
    text_printf(out, "<path class=\"%s\" d=\"M%.1f %.1fV%.1f\"/>\n", class_name, x, top, bottom);
}

void svg_bar(struct text *out, const char *class_name, double x, double y, double width, const char *tip) {
    text_printf(out, "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%d\">", class_name, x,
                y, width < 1 ? 1 : width, BAR_HEIGHT);
    markup(out, "<title>%s</title></rect>\n", tip);
}

bool svg_bar_words(struct text *out, double x, double y, double width, const char *words) {
    bool fits = width >= (double)(strlen(words) * LETTER_WIDTH);
    if (fits)
        svg_label(out, x + width / 2, y + BASELINE, "middle", words);
    return fits;
}

void svg_row_name(struct text *out, double y, const char *name) {
    svg_label(out, PLOT_LEFT - 8, y + BASELINE, "end", name);
}
