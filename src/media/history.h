/* The latest part of a period stream, to be read by character. */
#ifndef HDMICTS_MEDIA_HISTORY_H
#define HDMICTS_MEDIA_HISTORY_H

#include "base/text.h"
#include "hdmi/period.h"

/* Between two tokens. */
struct history_mark {
    size_t index;
    uint64_t position;
    uint16_t symbol; /* what a REPEAT would repeat */
};

/* Starts as {0}. */
struct history {
    struct text tokens;
    struct history_mark first, latest_read;
};

void history_add(struct history *history, struct token_span span);
void history_drop_before(struct history *history, uint64_t character);

/* A symbol for each character, and SYMBOL_NOTHING for those that it does not have. Fastest in order. */
void history_read(struct history *history, int64_t start, size_t count, uint16_t *symbols);

#endif
