/* Raw .tmds: the file's bytes are the words. */
#include "words.h"

#include <endian.h>
#include <inttypes.h>
#include <stdlib.h>

bool raw_size_is_whole(const char *name, uint64_t size, struct error *error) {
    uint64_t whole = size - size % sizeof(uint32_t);
    return whole == size || error_set(error,
                                      "%s: truncated: it is cut mid-word at its end, at byte %" PRIu64
                                      "; a raw capture is made of "
                                      "4-byte words (head -c %" PRIu64 " keeps the whole ones)",
                                      name, size, whole);
}

static bool raw_read(struct word_reader *reader, uint32_t *words, size_t room, size_t *count,
                     struct error *error) {
    struct bytes *bytes = reader->bytes;
    *count = bytes_read(bytes, words, room * sizeof *words) / sizeof *words;
#if BYTE_ORDER != LITTLE_ENDIAN
    for (size_t i = 0; i < *count; i++)
        words[i] = le32toh(words[i]);
#endif
    return *count == room ||
           (bytes_ended_well(bytes, error) && raw_size_is_whole(bytes->name, bytes->offset, error));
}

struct word_reader *raw_open(struct bytes *bytes, const struct input_options *options, struct error *error) {
    (void)options;
    struct word_reader *reader = malloc(sizeof *reader);
    if (reader)
        *reader = (struct word_reader){
            .bytes = bytes, .info.kind = "raw TMDS characters", .raw = true, .read = raw_read};
    else
        error_format(error, "out of memory");
    return reader;
}
