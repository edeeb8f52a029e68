/* Finds characters that are not where they belong in a word, by the control periods that every link has. */
#ifndef HDMICTS_INPUT_ALIGNMENT_H
#define HDMICTS_INPUT_ALIGNMENT_H

#include "hdmi/codes.h"
#include "input/bytes.h"

enum { WORD_UNUSED_SHIFT = 30 }; /* a word's bits from here up are zero */

/* Counts one channel's characters. Starts as {.codes = code_table()}. */
struct control_tally {
    const struct code_info *codes;
    uint8_t code_class;
    size_t run;
    uint32_t vectors; /* one bit for each value in the run */
    size_t total;     /* in control periods that have been closed */
    size_t legal;
};

void tally_add(struct control_tally *tally, uint32_t code);
size_t tally_close_run(struct control_tally *tally); /* gives the total */

uint32_t code_reversed(uint32_t code);

/* How many of a channel's characters lie in control periods. */
size_t alignment_control_count(const uint32_t *words, size_t count, uint32_t channel);
bool alignment_has_control(const uint32_t *words, size_t count, uint32_t channel);

/* True, with the cause, if a channel has control periods only when it is shifted or read backwards. */
bool alignment_find_slip(const uint32_t *words, size_t count, struct error *cause);

/* Whether these are the bytes of a raw capture, in any byte order and from any byte of a word. If so,
 * `*cause` says what is wrong with the way they are stored, or is NULL. */
bool alignment_find_layout(struct byte_span bytes, const char **cause);

#endif
