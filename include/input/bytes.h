/* The bytes of a file or a pipe, with look-ahead. Filters such as zstd stack on top of one another. */
#ifndef HDMICTS_INPUT_BYTES_H
#define HDMICTS_INPUT_BYTES_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

struct byte_span {
    const uint8_t *data;
    size_t size;
};

/* A layer embeds this as its first member. A failure reads as the end, after all the bytes that came before
 * it, so whoever meets the end asks bytes_ended_well. */
struct bytes {
    size_t (*produce)(struct bytes *bytes, uint8_t *into, size_t room); /* 0 at the end */
    void (*release)(struct bytes *bytes);                               /* may be NULL */
    struct bytes *below;
    char name[256];     /* for messages */
    int descriptor;     /* of the lowest layer only */
    uint64_t file_size; /* 0 unless these are the bytes of a regular file */
    uint64_t offset;    /* of the next byte to be taken */
    bool ended, failed;
    bool not_received; /* it opened, but its read gave ENOENT, as a receiver's debugfs file may */
    struct error failure;

    uint8_t *ahead; /* produced, but not yet taken, from `start` to `end` */
    size_t start, end, capacity;
};

struct bytes *bytes_open(const char *path, struct error *error); /* "-" is standard input */
void bytes_close(struct bytes *bytes);

/* The next `size` bytes, or fewer at the end. They stay valid until the next peek or read.
 * Unless there are none, BYTES_SLACK more after them may be loaded, but mean nothing. */
enum { BYTES_SLACK = 8 };
struct byte_span bytes_peek(struct bytes *bytes, size_t size);
void bytes_skip(struct bytes *bytes, size_t size);               /* of those just peeked at */
size_t bytes_read(struct bytes *bytes, void *into, size_t size); /* fewer only at the end */
void bytes_seek(struct bytes *bytes, uint64_t offset);           /* only where file_size is not 0 */
bool bytes_ended_well(const struct bytes *bytes, struct error *error);

/* For layers. bytes_stack makes `*top` a zeroed layer of `size` bytes, above what it was. */
bool bytes_stack(struct bytes **top, size_t size, struct error *error);
void bytes_fail(struct bytes *bytes, const char *format, ...) PRINTF_LIKE(2, 3);

/* Stacks a decompressor if the content is zstd. */
bool bytes_unzstd(struct bytes **top, struct error *error);

/* Text as one byte for each character, without a byte-order mark. Only ASCII keeps its meaning. */
struct text_layout {
    uint8_t mark_size;
    uint8_t unit_size;
    uint8_t low_byte; /* its index in a unit */
};

struct text_layout text_layout_of(struct byte_span head);
size_t text_narrow(struct text_layout layout, struct byte_span units, uint8_t *into);
bool bytes_narrow(struct bytes **top, struct error *error);

#endif
