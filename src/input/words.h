/* Files that hold characters, as .tmds words, and the stream that is made from any of them. */
#ifndef HDMICTS_INPUT_WORDS_H
#define HDMICTS_INPUT_WORDS_H

#include "input/bytes.h"
#include "input/input.h"

enum { CHUNK_WORDS = 32768 }; /* stays in the level 2 cache between read(2) and the decoder */

/* For the loops that see every byte of a text. */
#define HOT static inline __attribute__((always_inline))
#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* Stands for a character that a simulation did not define, plus the number of its stretch. */
#define WORD_UNDEFINED (UINT32_C(1) << 31)
enum { MOST_UNDEFINED_STRETCHES = 32, PLACE_SIZE = 200 };

/* A reader embeds this as its first member. */
struct word_reader {
    struct bytes *bytes;
    struct stream_info info;

    /* Gives `room` words, at most CHUNK_WORDS, or fewer at the end. When it is false, `*count` words still
     * came before the trouble. */
    bool (*read)(struct word_reader *reader, uint32_t *words, size_t room, size_t *count,
                 struct error *error);
    void (*release)(struct word_reader *reader); /* what it holds besides itself and its bytes; may be NULL */
    bool raw;                                    /* its bytes are words: none is undefined or set aside */

    uint32_t stretches;
    char stretch_places[MOST_UNDEFINED_STRETCHES + 1][PLACE_SIZE];
};

/* The word to give throughout a new stretch of undefined characters. `place` is where the stretch begins. */
uint32_t reader_begin_undefined(struct word_reader *reader, const char *place, ...) PRINTF_LIKE(2, 3);
void reader_close(struct word_reader *reader);
void info_note(struct stream_info *info, const char *format, ...) PRINTF_LIKE(2, 3);

/* Each form has these two. `head` is the start of the file as narrowed text, and `whole` says that it is all
 * of it. The bytes stay the caller's if the reader cannot be opened. */
struct word_reader *raw_open(struct bytes *bytes, const struct input_options *options, struct error *error);
bool raw_size_is_whole(const char *name, uint64_t size, struct error *error);

bool hex_recognise(struct byte_span head, bool whole);       /* so that it cannot be a dump */
bool hex_recognise_short(struct byte_span head, bool whole); /* though it might be one */
struct word_reader *hex_open(struct bytes *bytes, const struct input_options *options, struct error *error);

bool vcd_recognise(struct byte_span head, bool whole);
struct word_reader *vcd_open(struct bytes *bytes, const struct input_options *options, struct error *error);

bool csv_recognise_export(struct byte_span head, bool whole); /* by a logic analyser's own marks */
bool csv_recognise_table(struct byte_span head, bool whole);  /* any names above rows of numbers */
struct word_reader *csv_open(struct bytes *bytes, const struct input_options *options, struct error *error);

/* Takes over the reader and its bytes, even when it fails. */
struct stream *word_stream_open(struct word_reader *reader, struct error *error);

#endif
