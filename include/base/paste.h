/* Bytes as people paste them: through mail and terminals, and as hex tools and source code print them. */
#ifndef HDMICTS_BASE_PASTE_H
#define HDMICTS_BASE_PASTE_H

#include "base/bits.h"
#include "base/text.h"

enum { JOINED_SIZE = 512, ROW_MAX_BYTES = 1026, RUN_MAX_BYTES = 8192, MAX_LABELS = 16 /* on one line */ };

/* A line that is not blank, trimmed, with plain spaces. A copy serves to look ahead. */
struct cursor {
    const char *line;
    uint32_t number; /* in the file as it was saved, from 1 */
    const char *next, *end;
};

/* Cleans a file into `clean`, and returns a cursor that is before its first line. If the file is not text,
 * there are no lines. */
struct cursor paste_open(const void *bytes, size_t size, struct text *clean);
bool cursor_advance(struct cursor *cursor);

/* Appends the next line to `joined`, as if wrapped at `glue`. False if there is none or no room. */
bool cursor_join(struct cursor *cursor, const char *glue, char joined[JOINED_SIZE]);

enum notation {
    NOTATION_HEX,          /* 82 02, 82:02, 8202 0d2d */
    NOTATION_HEX_REVERSED, /* little-endian words: hexdump, od -x, xxd -e */
    NOTATION_OCTAL_WORDS,  /* od */
    NOTATION_OCTAL_BYTES,  /* od -b */
    NOTATION_BITS,         /* xxd -b */
    NOTATION_LITERALS,     /* 0x82, 2, 8'h0d, \x2d */
    NOTATION_UNPADDED_HEX, /* 82 2 D, as %X prints it */
    NOTATION_PUNCTUATED,   /* {"0x00ff"; \xff}: too loose for bytes that no checksum guards */
};

/* One line's worth of numbers, as bytes. */
struct row {
    uint8_t bytes[ROW_MAX_BYTES];
    size_t size;
    enum notation notation;
    size_t group_size;      /* bytes in the widest number */
    size_t size_before_gap; /* up to the first gap wide enough to come before a text column */
    bool has_column;        /* the rest of the line was these very bytes as text */
    const char *rest;       /* what follows the last number, or the column */
};

/* Reads as many numbers as `text` starts with. `expect_column` lets one space set the text column off. */
bool row_read(const char *text, enum notation notation, bool expect_column, struct row *row);

/* Reads the row in the first notation, up to NOTATION_LITERALS, in which it `starts` as wanted. */
bool row_read_start(const char *text, bool (*starts)(const uint8_t *, size_t), struct row *row);

/* 32-bit words, low byte first: either `xxd -e` or a device's registers. */
bool row_has_long_words(const struct row *row);

/* The next place after `text` at which a log prefix or a label may have ended; NULL if there is none. */
const char *after_next_label(const char *text);

size_t hex_digits_at(const char *text);
const char *skip_spaces(const char *text);
const char *skip_punctuation(const char *text); /* that of NOTATION_PUNCTUATED */

/* Bytes that a file holds one after another. */
struct run {
    uint8_t bytes[RUN_MAX_BYTES];
    uint32_t lines[RUN_MAX_BYTES]; /* of each byte; 0 in a binary file */
    size_t size;
    size_t padding;   /* this many zeros at the end may be the dumping tool's, filling a word */
    const char *flaw; /* how its offsets show that rows are missing, or NULL */
    uint32_t flaw_line;
    bool overflowed;
    bool elided;    /* "..." follows */
    bool labelled;  /* other words come before it on its line */
    bool from_zero; /* its first offset is 0 */
};

void run_start(struct run *run);
void run_append(struct run *run, const uint8_t *bytes, size_t size, uint32_t line);

/* The run was printed in words of this size, with nothing to say how much of the last one is data. */
void run_allow_padding(struct run *run, size_t word_size);

/* Rows that start with an offset, as xxd, hexdump and od print them. False unless they start on the cursor's
 * line. If they do, they replace `run`, and the cursor is left on their last line. `read_start` reads a row
 * that starts what the caller looks for, which shows the notation. */
typedef bool start_reader(const char *text, struct row *row);
bool listing_read(struct cursor *cursor, start_reader *read_start, struct run *run);

#endif
