/* Finds what a mistyped word was meant to be. */
#ifndef HDMICTS_BASE_SPELLING_H
#define HDMICTS_BASE_SPELLING_H

#include <stddef.h>

/* Letters to add, drop, change or swap, ignoring case. SIZE_MAX if either is too long to be a name. */
size_t spelling_distance(const char *a, const char *b);

/* Starts as {typed}. Offer each known word; `best` stays NULL unless one is near enough to suggest. */
struct suggestion {
    const char *typed;
    const char *best;
    size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *known);

#endif
