/* Files that hold characters, as .tmds words, and the stream that is made from any of them. */
#ifndef HDMICTS_INPUT_WORDS_H
#define HDMICTS_INPUT_WORDS_H

#include "input/bytes.h"
#include "input/input.h"

enum { CHUNK_WORDS = 32768 }; /* stays in the level 2 cache between read(2) and the decoder */

/* A reader embeds this as its first member. */
struct word_reader {
    struct bytes *bytes;
    struct stream_info info;

    /* Fills `words`, which has room for CHUNK_WORDS; `*count` is less only at the end. When it is false,
     * `*count` words still came before the trouble. */
    bool (*read)(struct word_reader *reader, uint32_t *words, size_t *count, struct error *error);
    void (*release)(struct word_reader *reader); /* what it holds besides itself and its bytes; may be NULL */
    bool bytes_are_words;                        /* so that they may be read without `read` */
};

struct word_reader *raw_open(struct bytes *bytes, struct error *error);
bool raw_size_is_whole(const char *name, uint64_t size, struct error *error);

/* `head` is the start of the file as narrowed text, and `whole` says that it is all of it. */
size_t hex_count_lines(struct byte_span head, bool whole); /* of characters; 0 if it is some other text */
struct word_reader *hex_open(struct bytes *bytes, struct error *error);

bool vcd_recognise(struct byte_span head);
struct word_reader *vcd_open(struct bytes *bytes, const struct input_options *options, struct error *error);

/* Takes over the reader and its bytes, even when it fails. */
struct stream *word_stream_open(struct word_reader *reader, struct error *error);

#endif
