/* A growing string. Running out of memory is remembered in `failed`, so callers check once, at the end. */
#ifndef HDMICTS_BASE_TEXT_H
#define HDMICTS_BASE_TEXT_H

#include "base/error.h"

#include <stddef.h>

/* Starts as {0}. `data` is NULL until something is appended, and always ends in a NUL after that. */
struct text {
    char *data;
    size_t size;
    size_t capacity;
    bool failed;
};

void text_append(struct text *text, const void *bytes, size_t size);
void text_puts(struct text *text, const char *string);
void text_printf(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);
const char *text_string(const struct text *text); /* never NULL */
void text_free(struct text *text);

#endif
