/* The reducer's hot loops, at each level of vector instructions. Each takes the longest run of ordinary words
 * from the start of `words` and returns its length; the reducer handles the word that ends the run. */
#ifndef HDMICTS_TMDS_KERNELS_H
#define HDMICTS_TMDS_KERNELS_H

#include "base/error.h"
#include "hdmi/codes.h"

#include <stddef.h>

struct kernels {
    const char *name;
    bool (*supported)(void);

    /* Words equal to `word`. */
    size_t (*same)(const uint32_t *words, size_t count, uint32_t word);

    /* Words of three legal video characters. */
    size_t (*video)(const uint32_t *words, size_t count);

    /* The same, as far as each channel in the mask `channels` is what the encoder sends at its running
     * disparity, which is updated. */
    size_t (*balanced_video)(const uint32_t *words, size_t count, uint32_t channels,
                             int32_t disparity[CHANNEL_COUNT]);

    /* Words whose channel c is codes[c][bits 4-1 of its key], or the complement. */
    size_t (*scrambled_control)(const uint32_t *words, const uint32_t *keys, size_t count,
                                const uint32_t *const codes[CHANNEL_COUNT]);

    /* Words of three TERC4 codes that cannot be a guard band; writes one TOKEN_ISLAND for each, and may write
     * anything up to tokens[count - 1]. `keys` is NULL when unscrambled. */
    size_t (*island)(const uint32_t *words, const uint32_t *keys, size_t count, uint16_t *tokens);
};

/* The levels that this processor can run, scalar first and the fastest last. NULL past the end. */
const struct kernels *kernels_at(size_t index);

/* What new reducers use: the fastest level, unless one was forced. */
const struct kernels *kernels_current(void);
bool kernels_force(const char *name, struct error *error);

#endif
