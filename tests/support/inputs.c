#include "support/inputs.h"

#include "base/bits.h"
#include "base/file.h"
#include "hdmi/codes.h"
#include "support/testing.h"
#include "tmds/tmds.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

struct transmitter_config small_raster(void) {
    static const struct packet null_packet;
    return (struct transmitter_config){
        .timing = {64, 16, 24, 60, 164, 10, 2, 2, 3, 17, .h_positive = true, .v_positive = true},
        .bits_per_pixel = 24,
        .lead_lines = 4,
        .picture = PICTURE_RANDOM,
        .reset_line = 3,
        .filler = &null_packet,
        .packets_per_line = 1,
    };
}

uint32_t *words_make(const struct transmitter_config *config, size_t count) {
    struct error error;
    struct transmitter *transmitter = transmitter_new(config, &error);
    if (!transmitter)
        fail_msg("%s", error.message);
    uint32_t *words = malloc(count * sizeof *words);
    assert_non_null(words);
    transmitter_read(transmitter, words, count);
    transmitter_free(transmitter);
    return words;
}

void words_to_raw(const uint32_t *words, size_t count, struct text *file) {
    for (size_t i = 0; i < count; i++) {
        uint8_t bytes[4];
        store_le(bytes, words[i], sizeof bytes);
        text_append(file, bytes, sizeof bytes);
    }
}

void words_to_hex(const uint32_t *words, size_t count, struct text *file) {
    for (size_t i = 0; i < count; i++)
        text_printf(file, "%08x\n", words[i]);
}

void append_binary(struct text *file, uint32_t value, uint32_t bits) {
    while (bits--)
        text_puts(file, value >> bits & 1 ? "1" : "0");
}

void words_to_vcd(const uint32_t *words, size_t count, struct text *file) {
    text_puts(file, "$timescale 1ps $end\n$scope module tb $end\n$var wire 1 ! clk $end\n");
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        text_printf(file, "$var wire 10 %c ch%u [9:0] $end\n", 'A' + channel, channel);
    text_puts(file, "$upscope $end\n$enddefinitions $end\n");
    for (size_t i = 0; i < count; i++) {
        text_printf(file, "#%zu\n0!\n", 40000 * i);
        for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
            if (i && word_code(words[i], channel) == word_code(words[i - 1], channel))
                continue;
            text_puts(file, "b");
            append_binary(file, word_code(words[i], channel), 10);
            text_printf(file, " %c\n", 'A' + channel);
        }
        text_printf(file, "#%zu\n1!\n", 40000 * i + 20000);
    }
}

void symbols_expand(struct token_span span, struct text *symbols) {
    for (size_t i = 0; i < span.count; i++) {
        uint16_t token = span.tokens[i];
        if (token_kind(token) != TOKEN_REPEAT) {
            text_append(symbols, &token, sizeof token);
            continue;
        }
        const uint16_t *latest = (const uint16_t *)(const void *)(symbols->data + symbols->size);
        do
            latest--;
        while (token_kind(*latest) == TOKEN_MARK);
        uint16_t symbol = *latest;
        for (uint32_t left = token_characters(token); left; left--)
            text_append(symbols, &symbol, sizeof symbol);
    }
}

void words_to_symbols(const uint32_t *words, size_t count, struct text *symbols) {
    struct tmds *tmds = tmds_new();
    struct token_span span;
    struct error error;
    assert_true(tmds_feed(tmds, words, count, &span, &error));
    symbols_expand(span, symbols);
    assert_true(tmds_flush(tmds, &span, &error));
    symbols_expand(span, symbols);
    tmds_free(tmds);
}

struct memory_file memory_file_make(const void *bytes, size_t size) {
    struct memory_file file = {.descriptor = memfd_create("input", 0)};
    assert_true(file_write_all(file.descriptor, bytes, size));
    snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", file.descriptor);
    return file;
}

struct reading reading_of_path(const char *path, const struct input_options *options) {
    struct reading reading = {0};
    struct input input;
    if (!capture_open(path, options ? options : &(struct input_options){0}, &input, &reading.error))
        return reading;
    reading.good = reading.is_dump = input.snapshot != NULL;
    if (input.stream) {
        struct token_span span;
        enum stream_status status;
        while ((status = input.stream->read(input.stream, &span, &reading.error)) == STREAM_DATA)
            symbols_expand(span, &reading.symbols);
        reading.good = status == STREAM_END;
        reading.info = input.stream->info;
    }
    input_close(&input);
    return reading;
}

struct reading reading_of(const struct text *file, const struct input_options *options) {
    struct memory_file memory = memory_file_make(file->data, file->size);
    struct reading reading = reading_of_path(memory.path, options);
    close(memory.descriptor);
    return reading;
}
