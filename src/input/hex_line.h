/* One line of a testbench's text output: a word, or three symbols, in hex or binary. */
#ifndef HDMICTS_INPUT_HEX_LINE_H
#define HDMICTS_INPUT_HEX_LINE_H

#include "input/bytes.h"

enum hex_line_kind {
    HEX_BLANK, /* also a comment, or the simulator's last words */
    HEX_WORD,
    HEX_UNDEFINED, /* a word with X or Z in it */
    HEX_TOO_WIDE,  /* the right shape, with a value that is more than its bits */
    HEX_OTHER,
};

struct hex_line {
    enum hex_line_kind kind;
    uint32_t word;
    uint32_t fields, digits;
    size_t size;     /* with the line end */
    bool terminated; /* it has a line end */
};

/* What carries over from line to line. Starts as {0}. */
struct hex_context {
    bool in_comment;
    bool prefixed; /* values start with 0x */
};

/* Reads the first line of `text`. */
struct hex_line hex_line_parse(struct byte_span text, struct hex_context *context);

/* The quick way through the bulk of a file: takes up to `room` lines from `text` for as long as they hold
 * nothing but defined values of the same kind as `model`. Gives how many. */
size_t hex_lines_like(const struct hex_line *model, const struct hex_context *context, struct byte_span *text,
                      uint32_t *words, size_t room);

#endif
