/* What a simulation gives that is not its signal: the values from before the design is out of reset, which
 * are dropped, and later stretches of X or Z, which become holes. No character is ever made up. */
#ifndef HDMICTS_INPUT_STARTUP_H
#define HDMICTS_INPUT_STARTUP_H

#include "words.h"

/* Starts as {0}. */
struct startup {
    bool over;
    uint32_t previous;     /* the reader's latest word */
    uint64_t dropped;      /* words, at the start */
    uint32_t dropped_word; /* the last of them that was undefined, or 0 */
    uint64_t undefined;    /* words, since */
    uint32_t first_hole;   /* its word, or 0 */
};

/* As the reader's own `read`, for CHUNK_WORDS. A hole is one word with WORD_UNDEFINED. */
bool startup_read(struct startup *startup, struct word_reader *reader, uint32_t *words, size_t *count,
                  struct error *error);
void startup_describe(const struct startup *startup, const struct word_reader *reader,
                      struct stream_info *info);

#endif
