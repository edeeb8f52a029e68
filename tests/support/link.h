/* A transmitter's characters, with a test's edits, through tmds/ to a period stream. */
#ifndef HDMICTS_TESTS_LINK_H
#define HDMICTS_TESTS_LINK_H

#include "base/text.h"
#include "hdmi/period.h"
#include "sim/transmitter.h"

/* A line's words, from the start of its front porch. */
struct link_line {
    int32_t field; /* -1 before the first VSYNC */
    uint32_t number;
    uint32_t *words;
    size_t count;
    uint16_t mark; /* set it to a mark's token to put that before the line */
};

struct link {
    struct transmitter_config config; /* progressive, with a whole number of characters to a line */
    uint32_t fields;                  /* whole ones; a few lines come before and after them */
    void (*edit)(struct link_line *line, const void *context);
    const void *context;
};

/* A raster of 6000 characters, which is 60 Hz at SMALL_RATE_HZ. Its video starts at SMALL_VIDEO_START. */
enum { SMALL_RATE_HZ = 360000, SMALL_VIDEO_START = 236, SMALL_FIRST_ACTIVE_LINE = 6 };
struct link link_small(uint32_t fields);

/* Appends the tokens to `tokens`. */
void link_send(const struct link *link, struct text *tokens);
struct token_span link_span(const struct text *tokens);

struct packet link_avi(uint8_t vic, enum encoding encoding);

#endif
