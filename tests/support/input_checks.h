/* Assertions on what capture_open makes of a file. Each frees the file's text. */
#ifndef HDMICTS_TESTS_INPUT_CHECKS_H
#define HDMICTS_TESTS_INPUT_CHECKS_H

#include "support/inputs.h"
#include "support/testing.h"

/* It gives exactly the symbols that those words do. Returns what the stream says of itself. */
struct stream_info assert_reads_as(struct text *file, const struct input_options *options,
                                   const uint32_t *words, size_t count);

/* The same, for all but at most `slack` words at each end. */
struct stream_info assert_reads_most_of(struct text *file, const struct input_options *options,
                                        const uint32_t *words, size_t count, size_t slack);

/* It gives those words, but for one hole in place of `lost` of them from `at` on. */
struct stream_info assert_reads_with_hole(struct text *file, const uint32_t *words, size_t count, size_t at,
                                          size_t lost);

/* The message names the file and holds `part`, and whatever was handed on before it is discredited. */
struct error assert_refused(struct text *file, const struct input_options *options, const char *part);

void text_compress(struct text *file); /* with zstd, in place */

#endif
