#include "support/input_checks.h"

#include <stdlib.h>
#include <zstd.h>

struct stream_info assert_reads_as(struct text *file, const struct input_options *options,
                                   const uint32_t *words, size_t count) {
    struct reading reading = reading_of(file, options);
    if (!reading.good)
        fail_msg("%s", reading.error.message);
    struct text expected = {0};
    words_to_symbols(words, count, &expected);
    assert_false(reading.is_dump);
    assert_int_equal(reading.symbols.size, expected.size);
    assert_memory_equal(text_string(&reading.symbols), text_string(&expected), expected.size);
    text_free(&expected);
    text_free(&reading.symbols);
    text_free(file);
    return reading.info;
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
