/* Whether words were taken once for each character. A clock that is too fast repeats some, and the source
 * would get the blame. */
#ifndef HDMICTS_INPUT_PACE_H
#define HDMICTS_INPUT_PACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Blanking and flat colours look the same at any pace, so both of these may be zero. */
struct pace {
    size_t proofs; /* places that would look otherwise if characters were repeated */
    bool repeated;
};

struct pace pace_of(const uint32_t *words, size_t count);

#endif
