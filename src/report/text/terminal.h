/* Laying text out for a terminal. Whatever goes through here cannot steer one. */
#ifndef HDMICTS_REPORT_TEXT_TERMINAL_H
#define HDMICTS_REPORT_TEXT_TERMINAL_H

#include "report/report.h"

enum { TERMINAL_COLUMNS = 80 };

enum ink { INK_PLAIN, INK_BOLD, INK_FAINT, INK_RED, INK_GREEN, INK_YELLOW, INK_CYAN, INK_BANNER };

enum ink verdict_ink(enum verdict verdict);
void terminal_paint(struct text *out, struct text_style style, enum ink ink, const char *string);

/* Spaces up to `column`, and at least one if the line has passed it. */
void terminal_tab(struct text *out, size_t column);

/* Ends the line with a paragraph that wraps to the column at which it starts. Words are never split. */
void terminal_wrap(struct text *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* A faint label at one column, and a paragraph at another. Nothing if `value` is empty. */
void terminal_row(struct text *out, struct text_style style, size_t label_column, const char *label,
                  size_t value_column, const char *value);

void terminal_notice(struct text *out, struct text_style style, const char *label, const char *message);

#endif
