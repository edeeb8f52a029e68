/* Which of several sets of lanes is nearest to the connector. A design holds its stream many times over,
 * whole and in parts. */
#ifndef HDMICTS_INPUT_WAVE_RANK_H
#define HDMICTS_INPUT_WAVE_RANK_H

#include "choose.h"

enum content { CONTENT_CONTROL, CONTENT_ISLANDS, CONTENT_VIDEO };

struct candidate {
    struct lanes lanes;
    size_t changes, lines;

    /* In the order in which they count. */
    bool distinct; /* its lanes are not three stages of one channel */
    enum content content;
    bool model;      /* by its name, what a testbench expects */
    uint32_t depth;  /* of scope */
    bool serial;     /* beside parallel lanes, these say no more */
    size_t misfit;   /* tells P from N */
    uint32_t finish; /* a bit for each thing that is added on the way out: guard bands, islands, scrambling */
    uint64_t began;  /* the later of two copies is downstream */
    size_t order;    /* of declaration */
};

/* The best first. */
void rank_sets(const struct survey *survey, const struct sets *sets, struct candidate *candidates);

/* Whether either ends as the other does somewhere, or as its complement does. */
bool same_stream(struct trial one, struct trial other);
bool is_nested_in(const struct lanes *inner, const struct lanes *outer);

#endif
