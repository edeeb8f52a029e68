#include "reader.h"

#include <stdarg.h>
#include <stdio.h>

static void compose(const struct cdf_reader *reader, const cJSON *item, const char *severity,
                    struct error *message, const char *format, va_list arguments) PRINTF_LIKE(5, 0);

static void compose(const struct cdf_reader *reader, const cJSON *item, const char *severity,
                    struct error *message, const char *format, va_list arguments) {
    vsnprintf(message->message, sizeof message->message, format, arguments);
    if (reader->field)
        error_prefix(message, "%s: ", reader->field);
    error_prefix(message, "%s", severity);
    if (item)
        error_prefix(message, "line %d: ", document_line(item));
    error_prefix(message, "%s: ", reader->file);
}

void cdf_warn(struct cdf_reader *reader, const cJSON *item, const char *format, ...) {
    if (reader->warnings_left == 0) {
        reader->warnings_dropped++;
        return;
    }
    reader->warnings_left--;
    struct error warning;
    va_list arguments;
    va_start(arguments, format);
    compose(reader, item, "warning: ", &warning, format, arguments);
    va_end(arguments);
    if (reader->warnings)
        text_printf(reader->warnings, "%s\n", warning.message);
}

void cdf_format_error(struct cdf_reader *reader, const cJSON *item, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    compose(reader, item, "", reader->error, format, arguments);
    va_end(arguments);
}

bool cdf_expected(struct cdf_reader *reader, const cJSON *item, const char *what) {
    char found[EXCERPT_SIZE];
    return cdf_fail(reader, item, "expected %s, but found %s", what, document_show(item, found));
}
