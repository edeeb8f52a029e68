/* The channel for "cannot go on". A broken HDMI rule is a finding instead, and work goes on. */
#ifndef HDMICTS_BASE_ERROR_H
#define HDMICTS_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(format_index, first_argument) \
    __attribute__((format(printf, format_index, first_argument)))

/* A sentence for the user: the file, the place, the cause and, where there is one, the remedy. */
struct error {
    char message[768];
};

void error_format(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sets the message and is false, for `return error_set(...)`. A macro, so that analysers see the value. */
#define error_set(...) (error_format(__VA_ARGS__), error_false())
static inline bool error_false(void) {
    return false;
}

/* Puts context, such as "dut.json: ", in front of the message. */
void error_prefix(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
