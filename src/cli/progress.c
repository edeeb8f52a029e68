/* The line at the bottom of a terminal that shows long work going on. */
#include "cli.h"

#include "base/clock.h"
#include "base/encoding.h"

#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

static int shown_width;
static double shown_at;

void cli_progress_clear(void) {
    if (shown_width)
        fprintf(stderr, "\r%*s\r", shown_width, "");
    shown_width = 0;
}

void cli_progress(const char *format, ...) {
    double now = clock_seconds();
    if (now - shown_at < 0.1)
        return;
    shown_at = now;
    struct winsize window = {0};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) != 0)
        return;
    char line[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    struct text safe = {0};
    encoding_append_printable(&safe, line);
    int room = (window.ws_col ? window.ws_col : 80) - 1; /* a line that wraps could not be replaced */
    int width = (int)safe.size < room ? (int)safe.size : room;
    fprintf(stderr, "\r%-*.*s", shown_width, width, text_string(&safe));
    shown_width = width;
    text_free(&safe);
}
