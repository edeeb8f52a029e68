#include "markup.h"

#include "base/encoding.h"

#include <stdarg.h>
#include <string.h>

void markup_lines(struct text *out, struct text *lines) {
    for (const char *at = text_string(lines); *at; at++) {
        size_t plain = strcspn(at, "&<>\"'");
        text_append(out, at, plain);
        at += plain;
        if (!*at)
            break;
        text_puts(out, *at == '&'   ? "&amp;"
                       : *at == '<' ? "&lt;"
                       : *at == '>' ? "&gt;"
                       : *at == '"' ? "&quot;"
                                    : "&#39;");
    }
    out->failed |= lines->failed;
    text_free(lines);
}

void markup(struct text *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    for (const char *slot; (slot = strstr(format, "%s")) != NULL; format = slot + 2) {
        struct text printable = {0};
        text_append(out, format, (size_t)(slot - format));
        encoding_append_printable(&printable, va_arg(arguments, const char *));
        markup_lines(out, &printable);
    }
    va_end(arguments);
    text_puts(out, format);
}
