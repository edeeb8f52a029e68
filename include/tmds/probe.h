/* Works out the scrambler's unknowns from raw characters, without waiting for a reset. */
#ifndef HDMICTS_TMDS_PROBE_H
#define HDMICTS_TMDS_PROBE_H

#include "hdmi/codes.h"
#include "hdmi/scrambler.h"

#include <stddef.h>

bool word_is_all(uint32_t word, enum code_class code_class); /* on all three channels */

/* Needs one scrambled control period of 12 characters or more with the guard band that ends it. */
bool probe_control_order(const uint32_t *words, size_t count, struct control_order *order);

/* The index into scrambler_keys() of words[0]. Needs 12 scrambled control characters in a row before the
 * next reset. */
bool probe_key_index(const uint32_t *words, size_t count, const struct control_order *order, uint32_t *index);

/* For a stream in which probe_control_order finds nothing. SCRAMBLER_SOUND unless several control periods
 * agree. */
enum scrambler_fault probe_scrambler_fault(const uint32_t *words, size_t count);

#endif
