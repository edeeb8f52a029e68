/* Tells channels that are swapped, inverted or read backwards from a source that breaks the rules: only the
 * first kind turns into a well-formed link when it is wired another way. */
#ifndef HDMICTS_INPUT_WIRING_H
#define HDMICTS_INPUT_WIRING_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* All zero is the right wiring. The masks have a bit for each of the file's channels. */
struct wiring {
    uint8_t order; /* which permutation */
    uint8_t inverted;
    uint8_t reversed;
};

struct wiring_fit {
    size_t control;   /* characters */
    size_t misfit;    /* characters outside video that no well-formed link has */
    size_t bad_video; /* a faulty encoder makes these too, so they only settle ties */
    size_t guards;    /* preambles that their guard band follows */
    size_t lines;     /* video periods that begin as HDMI's or DVI's do */
};

struct wiring_fit wiring_try(struct wiring wiring, const uint32_t *words, size_t count);

/* The right wiring, unless another fits far better. */
struct wiring wiring_find(const uint32_t *words, size_t count);

uint32_t wiring_place(struct wiring wiring, uint32_t channel); /* where a true channel is found */
bool wiring_is_right(struct wiring wiring);
void wiring_describe(struct wiring wiring, struct error *cause);

#endif
