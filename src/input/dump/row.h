/* One line's worth of numbers, as bytes. */
#ifndef HDMICTS_INPUT_DUMP_ROW_H
#define HDMICTS_INPUT_DUMP_ROW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { ROW_MAX_BYTES = 512 };

enum notation {
    NOTATION_HEX,          /* 82 02, 82:02, 8202 0d2d */
    NOTATION_HEX_REVERSED, /* little-endian words: hexdump, od -x, xxd -e */
    NOTATION_OCTAL_WORDS,  /* od */
    NOTATION_OCTAL_BYTES,  /* od -b */
    NOTATION_BITS,         /* xxd -b */
    NOTATION_LITERALS,     /* 0x82, 2, 8'h0d, \x2d */
    NOTATION_COUNT
};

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

/* Reads the row in the notation in which it starts a packet. False if there is none. */
bool row_read_packet_start(const char *text, struct row *row);

/* 32-bit words, low byte first: either `xxd -e` or a device's registers. */
bool row_has_long_words(const struct row *row);

/* The next place after `text` at which a log prefix or a label may have ended; NULL if there is none. */
const char *after_next_label(const char *text);

size_t hex_digits_at(const char *text);
const char *skip_spaces(const char *text);

#endif
