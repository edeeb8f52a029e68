/* Nearly all of a whole design's changes are of no interest, and come in no order that a processor could
 * foresee. This passes over them without a branch for each. */
#ifndef HDMICTS_INPUT_VCD_SIFT_H
#define HDMICTS_INPUT_VCD_SIFT_H

#include "scan.h"

enum { SIFT_BYTES = 1024, SIFT_MARGIN = 8 };

struct sieve {
    uint8_t leads[256];      /* what a token is, by its first character */
    uint8_t wanted[1 << 14]; /* by an identifier's first two characters */
};

void sieve_init(struct sieve *sieve, const struct signals *signals);

struct sifted {
    size_t count;
    uint16_t starts[SIFT_BYTES / 2 + 1]; /* of every event but the changes that are surely not wanted */
    size_t size; /* up to the last event that begins in the text, which is not among them */
};

/* `text` begins between events, and has SIFT_BYTES + SIFT_MARGIN bytes. What it makes of a comment means
 * nothing. */
void sift(const struct sieve *sieve, const uint8_t *text, struct sifted *sifted);

#endif
