#include "support/input_checks.h"

#include <stdlib.h>
#include <string.h>
#include <zstd.h>

static struct reading good_reading_of(struct text *file, const struct input_options *options) {
    struct reading reading = reading_of(file, options);
    if (!reading.good)
        fail_msg("%s", reading.error.message);
    assert_false(reading.is_dump);
    text_free(file);
    return reading;
}

static struct stream_info assert_symbols(struct reading reading, struct text *expected) {
    assert_int_equal(reading.symbols.size, expected->size);
    assert_memory_equal(text_string(&reading.symbols), text_string(expected), expected->size);
    text_free(expected);
    text_free(&reading.symbols);
    return reading.info;
}

struct stream_info assert_reads_as(struct text *file, const struct input_options *options,
                                   const uint32_t *words, size_t count) {
    struct text expected = {0};
    words_to_symbols(words, count, &expected);
    return assert_symbols(good_reading_of(file, options), &expected);
}

struct stream_info assert_reads_most_of(struct text *file, const struct input_options *options,
                                        const uint32_t *words, size_t count, size_t slack) {
    struct reading reading = good_reading_of(file, options);
    size_t length = reading.symbols.size / sizeof(uint16_t);
    assert_in_range(length, count - 2 * slack, count);
    struct text expected = {0};
    for (size_t first = 0; first <= slack && first + length <= count; first++) {
        text_free(&expected);
        words_to_symbols(words + first, length, &expected);
        if (memcmp(text_string(&expected), text_string(&reading.symbols), expected.size) == 0)
            break;
    }
    return assert_symbols(reading, &expected);
}

struct stream_info assert_reads_with_hole(struct text *file, const uint32_t *words, size_t count, size_t at,
                                          size_t lost) {
    struct text expected = {0};
    uint16_t mark = token_make(TOKEN_MARK, MARK_DATA_LOST);
    words_to_symbols(words, at, &expected);
    text_append(&expected, &mark, sizeof mark);
    words_to_symbols(words + at + lost, count - at - lost, &expected);
    return assert_symbols(good_reading_of(file, NULL), &expected);
}

struct error assert_refused(struct text *file, const struct input_options *options, const char *part) {
    struct reading reading = reading_of(file, options);
    if (reading.good)
        fail_msg("the file was taken, although \"%s\" was expected", part);
    assert_contains(reading.error.message, "/proc/self/fd/");
    assert_contains(reading.error.message, part);
    assert_true(!reading.symbols.size || reading.info.discredited);
    text_free(&reading.symbols);
    text_free(file);
    return reading.error;
}

void text_compress(struct text *file) {
    size_t room = ZSTD_compressBound(file->size);
    void *packed = malloc(room);
    ZSTD_CCtx *context = ZSTD_createCCtx();
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    size_t size = ZSTD_compress2(context, packed, room, file->data, file->size);
    assert_false(ZSTD_isError(size));
    text_free(file);
    text_append(file, packed, size);
    ZSTD_freeCCtx(context);
    free(packed);
}
