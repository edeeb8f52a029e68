/* Nearly all of a whole design's changes are of no interest, and come in no order that a processor could
 * foresee. Where each has a line to itself, as simulators write them, this passes over them without a branch
 * for each. */
#ifndef HDMICTS_INPUT_VCD_SIFT_H
#define HDMICTS_INPUT_VCD_SIFT_H

#include "scan.h"

enum { SIFT_BYTES = 2048 };

struct sieve {
    uint8_t leads[1 << 8];  /* what a line is, by its first character */
    uint8_t tails[1 << 16]; /* whether its last two may end a wanted identifier */
};

void sieve_init(struct sieve *sieve, const struct signals *signals);

struct sifted {
    size_t lines, kept;
    uint16_t ends[SIFT_BYTES + 1]; /* of the line before each that is kept */
    size_t size;                   /* up to the last line end */
};

/* `text` has SIFT_BYTES after the line end that it begins with, and a byte before it. False if its lines are
 * not one event each. What it makes of a comment means nothing. */
bool sift(const struct sieve *sieve, const uint8_t *text, struct sifted *sifted);

#endif
