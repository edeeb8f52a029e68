/* Shapes for the page's inline pictures. Their look comes from classes in the style sheet. */
#ifndef HDMICTS_REPORT_HTML_SVG_H
#define HDMICTS_REPORT_HTML_SVG_H

#include "../markup.h"

/* Every picture has row names on the left of one plot area. */
enum { SVG_WIDTH = 900, PLOT_LEFT = 70, PLOT_WIDTH = 810, BAR_HEIGHT = 20, ROW_PITCH = 24 };

void svg_open(struct text *out, double height, const char *description);
void svg_label(struct text *out, double x, double y, const char *anchor, const char *words);
void svg_upright(struct text *out, const char *class_name, double x, double top, double bottom);

/* `tip` shows under the pointer. The words are left out, with false, unless they fit. */
void svg_bar(struct text *out, const char *class_name, double x, double y, double width, const char *tip);
bool svg_bar_words(struct text *out, double x, double y, double width, const char *words);
void svg_row_name(struct text *out, double y, const char *name);

#endif
