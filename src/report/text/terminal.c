#include "terminal.h"

#include "base/encoding.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NOTICE_COLUMN = 18 };

enum ink verdict_ink(enum verdict verdict) {
    switch (verdict) {
    case VERDICT_PASS: return INK_GREEN;
    case VERDICT_FAIL: return INK_RED;
    case VERDICT_SKIP: return INK_CYAN;
    default: return INK_YELLOW;
    }
}

void terminal_paint(struct text *out, struct text_style style, enum ink ink, const char *string) {
    static const char *const codes[] = {
        [INK_BOLD] = "1",      [INK_FAINT] = "2", [INK_RED] = "1;31",     [INK_GREEN] = "1;32",
        [INK_YELLOW] = "1;33", [INK_CYAN] = "36", [INK_BANNER] = "1;7;33"};
    bool inked = style.colour && ink != INK_PLAIN;
    if (inked)
        text_printf(out, "\033[%sm", codes[ink]);
    encoding_append_printable(out, string);
    if (inked)
        text_puts(out, "\033[0m");
}

/* One column for each UTF-8 character, and none for our own colour codes. */
static size_t width_of(const char *bytes, size_t size) {
    size_t width = 0;
    bool in_escape = false;
    for (size_t i = 0; i < size; i++) {
        if (in_escape || bytes[i] == '\033')
            in_escape = bytes[i] != 'm';
        else if (((uint8_t)bytes[i] & 0xC0) != 0x80)
            width++;
    }
    return width;
}

static size_t present_column(const struct text *out) {
    size_t start = out->size;
    while (start && out->data[start - 1] != '\n')
        start--;
    return width_of(text_string(out) + start, out->size - start);
}

void terminal_tab(struct text *out, size_t column) {
    size_t present = present_column(out);
    if (present || column)
        text_printf(out, "%*s", present < column ? (int)(column - present) : 1, "");
}

static void wrap(struct text *out, const char *words) {
    size_t margin = present_column(out), column = margin;
    while (*words) {
        size_t gap = strspn(words, " "), size = strcspn(words + gap, " ");
        size_t width = width_of(words + gap, size);
        if (column > margin && column + gap + width > TERMINAL_COLUMNS) {
            text_printf(out, "\n%*s", (int)margin, "");
            column = margin;
            words += gap;
            gap = 0;
        }
        text_append(out, words, gap + size);
        column += gap + width;
        words += gap + size;
    }
    text_puts(out, "\n");
}

void terminal_wrap(struct text *out, const char *format, ...) {
    char *raw;
    va_list arguments;
    va_start(arguments, format);
    int size = vasprintf(&raw, format, arguments);
    va_end(arguments);
    if (size < 0) {
        out->failed = true;
        return;
    }
    struct text printable = {0};
    encoding_append_printable(&printable, raw);
    wrap(out, text_string(&printable));
    out->failed |= printable.failed;
    text_free(&printable);
    free(raw);
}

void terminal_row(struct text *out, struct text_style style, size_t label_column, const char *label,
                  size_t value_column, const char *value) {
    if (!value[0])
        return;
    terminal_tab(out, label_column);
    terminal_paint(out, style, INK_FAINT, label);
    terminal_tab(out, value_column);
    terminal_wrap(out, "%s", value);
}

void terminal_notice(struct text *out, struct text_style style, const char *label, const char *message) {
    text_puts(out, "** ");
    terminal_paint(out, style, INK_BANNER, label);
    text_puts(out, " **");
    terminal_tab(out, NOTICE_COLUMN);
    terminal_wrap(out, "%s", message);
}
