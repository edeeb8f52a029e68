/* Assertions on what capture_open makes of a file. Each frees the file's text. */
#ifndef HDMICTS_TESTS_INPUT_CHECKS_H
#define HDMICTS_TESTS_INPUT_CHECKS_H

#include "support/inputs.h"
#include "support/testing.h"

/* It gives exactly the symbols that those words do. Returns what the stream says of itself. */
struct stream_info assert_reads_as(struct text *file, const struct input_options *options,
                                   const uint32_t *words, size_t count);

/* The message names the file and holds `part`, and whatever was handed on before it is discredited. */
struct error assert_refused(struct text *file, const struct input_options *options, const char *part);

void text_compress(struct text *file); /* with zstd, in place */

#endif
