/* Characters in each of the file formats, and files read back through capture_open. */
#ifndef HDMICTS_TESTS_INPUTS_H
#define HDMICTS_TESTS_INPUTS_H

#include "base/text.h"
#include "evidence/capture.h"
#include "sim/transmitter.h"

/* A raster of 17 lines of 164 characters, with a Null packet in each line unless it is DVI. */
struct transmitter_config small_raster(void);
uint32_t *words_make(const struct transmitter_config *config, size_t count); /* the caller frees them */

void words_to_raw(const uint32_t *words, size_t count, struct text *file);
void words_to_hex(const uint32_t *words, size_t count, struct text *file);
void append_binary(struct text *file, uint32_t value, uint32_t bits);

/* tb.clk, at 25 MHz, and tb.ch0 to tb.ch2. Word n is sampled at #40000 n + 20000. */
void words_to_vcd(const uint32_t *words, size_t count, struct text *file);

/* One entry for each character or mark, as uint16_t. */
void symbols_expand(struct token_span span, struct text *symbols);
void words_to_symbols(const uint32_t *words, size_t count, struct text *symbols);

/* A file in memory, which lasts until its descriptor is closed. */
struct memory_file {
    int descriptor;
    char path[32];
};

struct memory_file memory_file_make(const void *bytes, size_t size);

struct reading {
    bool is_dump;
    bool good;          /* it opened, and a stream ended well */
    struct error error; /* if not */
    struct stream_info info;
    struct text symbols;
};

/* `options` may be NULL. The caller frees `symbols`. */
struct reading reading_of_path(const char *path, const struct input_options *options);
struct reading reading_of(const struct text *file, const struct input_options *options);

#endif
