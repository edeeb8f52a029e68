/* Raw .tmds: the file's bytes are the words. */
#include "words.h"

#include <endian.h>
#include <inttypes.h>
#include <stdlib.h>

static bool raw_read(struct word_reader *reader, uint32_t *words, size_t *count, struct error *error) {
    size_t size = bytes_read(reader->bytes, words, CHUNK_WORDS * sizeof *words);
    *count = size / sizeof *words;
#if BYTE_ORDER != LITTLE_ENDIAN
    for (size_t i = 0; i < *count; i++)
        words[i] = le32toh(words[i]);
#endif
    return *count == CHUNK_WORDS ||
           (bytes_ended_well(reader->bytes, error) &&
            (size % 4 == 0 || error_set(error, "%s: cut in the middle of a word, at byte %" PRIu64,
                                        reader->bytes->name, reader->bytes->offset)));
}

struct word_reader *raw_open(struct bytes *bytes, struct error *error) {
    struct word_reader *reader = malloc(sizeof *reader);
    if (reader)
        *reader = (struct word_reader){.bytes = bytes, .info.kind = "raw TMDS characters", .read = raw_read};
    else
        error_format(error, "out of memory");
    return reader;
}
