/* 32-bit registers, low byte first, with or without addresses. Each chip pads an InfoFrame in its own way, so
 * one is read only where its header and checksum leave a single reading. */
#include "reader.h"
#include "shown.h"
#include "starts.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = 4, WORD_DIGITS = 8, MAX_LINE_WORDS = 64 };

enum layout {
    UNPADDED,      /* HB0 to HB2 and PB0 share the first word */
    HEADER_PADDED, /* the header has a word to itself: Intel */
    ALL_PADDED,    /* and each subpacket has two: vc4, HiSilicon, NVIDIA, Xilinx */
    LAYOUT_COUNT
};

struct word_line {
    uint32_t words[MAX_LINE_WORDS];
    size_t count;
    uint64_t address;      /* the number before the words */
    size_t address_digits; /* 0 if there is none */
};

/* Returns how many digits the word has if it is a hex number, and no part of a name or a time. */
static size_t read_number(const char *line, const char *word, size_t length, uint64_t *value) {
    size_t prefix = word[0] == '0' && tolower((unsigned char)word[1]) == 'x'
                        ? 2
                        : word > line && word[-1] == '\'' && *word == 'h';
    size_t digits = hex_digits_at(word + prefix);
    bool dotted =
        (word > line && word[-1] == '.') || (word[length] == '.' && isalnum((unsigned char)word[length + 1]));
    if (dotted || prefix + digits + (tolower((unsigned char)word[prefix + digits]) == 'u') != length)
        return 0;
    *value = strtoull(word + prefix, NULL, 16);
    return digits;
}

/* The longest row of words on the line. With `unpadded`, 0x6f is a word too. */
static struct word_line read_line(const char *line, bool unpadded) {
    struct word_line best = {.count = 0}, row = best;
    for (const char *word = line; *word;) {
        size_t length = 0;
        uint64_t value = 0;
        while (isalnum((unsigned char)word[length]) || word[length] == '_')
            length++;
        size_t digits = length ? read_number(line, word, length, &value) : 0;
        const char *next = skip_spaces(word + length);
        bool is_label = *next && strchr(":]=", *next) && (*next != ']' || strchr(" :=", next[1])) && next[1];
        if (!is_label &&
            (digits == WORD_DIGITS || (unpadded && digits && digits < WORD_DIGITS && digits < length))) {
            if (row.count < MAX_LINE_WORDS)
                row.words[row.count++] = (uint32_t)value;
            best = row.count >= best.count ? row : best;
        } else if (length) {
            row.count = 0;
            row.address = value;
            row.address_digits = digits;
        }
        word += length ? length : 1;
    }
    return best;
}

static bool steps_by(uint64_t address, uint64_t next, size_t words) {
    return next - address == words || next - address == words * WORD_SIZE;
}

static void take_address(struct word_line *row) {
    row->address = row->words[0];
    row->address_digits = WORD_DIGITS;
    memmove(row->words, row->words + 1, --row->count * sizeof row->words[0]);
}

static bool is_header(uint32_t word) {
    uint8_t bytes[WORD_SIZE];
    store_le(bytes, word, WORD_SIZE);
    return starts_infoframe(bytes, WORD_SIZE);
}

static bool has_header(const struct word_line *row) {
    for (size_t i = 0; i < row->count; i++)
        if (is_header(row->words[i]))
            return true;
    return false;
}

/* Gathers lines of words while their addresses follow on. Returns the first line, with its address. */
static struct word_line read_block(struct cursor *cursor, struct run *run) {
    struct word_line first = read_line(cursor->line, true), row = read_line(cursor->line, false);
    bool unpadded = has_header(&first) && !has_header(&row), addressed = false;
    struct cursor ahead = *cursor;
    row = first = unpadded ? first : row;
    for (bool is_first = true; row.count && run->size + sizeof row.words <= RUN_MAX_BYTES; is_first = false) {
        uint32_t line = ahead.number;
        *cursor = ahead;
        bool more = cursor_advance(&ahead) && !looks_like_packet(ahead.line);
        struct word_line next = read_line(more ? ahead.line : "", unpadded);
        if (is_first && row.count > 1 && next.count > 1 &&
            steps_by(row.words[0], next.words[0], row.count - 1)) {
            addressed = true;
            take_address(&row);
            first = row;
        }
        if (addressed && next.count)
            take_address(&next);
        for (size_t i = 0; i < row.count; i++) {
            uint8_t bytes[WORD_SIZE];
            store_le(bytes, row.words[i], WORD_SIZE);
            run_append(run, bytes, WORD_SIZE, line);
        }
        if (row.address_digits && next.address_digits && row.address != next.address &&
            !steps_by(row.address, next.address, row.count))
            break;
        row = next;
    }
    return first;
}

static bool is_padding(const uint8_t *block, size_t size) {
    return block[size] == 0 || block[size] == bch_parity(block, size);
}

/* Returns how many of the bytes that layout takes, or 0 if they do not fit it. A fourth byte of 0 could be
 * a checksum, but is padding 255 times as often. */
static size_t unpack(enum layout layout, const uint8_t *bytes, size_t size, uint8_t packet[PACKET_SIZE]) {
    if (layout == UNPADDED ? bytes[PACKET_HEADER_SIZE] == 0 : !is_padding(bytes, PACKET_HEADER_SIZE))
        return 0;
    size_t at = PACKET_HEADER_SIZE + (layout != UNPADDED), wanted = infoframe_size(bytes);
    memcpy(packet, bytes, PACKET_HEADER_SIZE);
    for (size_t i = 0; PACKET_HEADER_SIZE + i < wanted; i++) {
        if (layout == ALL_PADDED && i && i % SUBPACKET_SIZE == 0 &&
            (at == size || !is_padding(bytes + at++ - SUBPACKET_SIZE, SUBPACKET_SIZE)))
            return 0;
        if (at == size)
            return 0;
        packet[PACKET_HEADER_SIZE + i] = bytes[at++];
    }
    return checksum_holds(packet, wanted) ? at : 0;
}

struct reading {
    uint8_t packet[PACKET_SIZE];
    size_t count; /* of different ones */
    size_t taken;
    enum layout layout;
};

static struct reading read_at(const struct run *run, size_t at) {
    struct reading reading = {.count = 0};
    for (uint32_t layout = 0; layout < LAYOUT_COUNT; layout++) {
        uint8_t packet[PACKET_SIZE] = {0};
        size_t taken = unpack((enum layout)layout, run->bytes + at, run->size - at, packet);
        if (taken && memcmp(packet, reading.packet, sizeof packet) != 0) {
            reading =
                (struct reading){.count = reading.count + 1, .taken = taken, .layout = (enum layout)layout};
            memcpy(reading.packet, packet, sizeof packet);
        }
    }
    return reading;
}

/* Among other registers, a word may look like a header by chance; then its top byte is seldom padding. */
static bool read_packets(struct reader *reader) {
    struct run *run = reader->run;
    bool any = false;
    for (size_t at = 0; at < run->size; at += WORD_SIZE) {
        if (!starts_infoframe(run->bytes + at, WORD_SIZE))
            continue;
        struct reading reading = read_at(run, at);
        if (reading.count == 1 && reading.layout == UNPADDED && at == 0) {
            run_allow_padding(run, WORD_SIZE);
            read_run_packets(reader);
            return true;
        }
        if (reading.count == 1) {
            struct snapshot_entry entry =
                entry_of_bytes(reading.packet, infoframe_size(reading.packet), run->lines[at]);
            reader_add(reader, &entry);
        } else if (at == 0 || is_padding(run->bytes + at, PACKET_HEADER_SIZE)) {
            reader_skip(
                reader, run->lines[at],
                "these look like 32-bit register words, which each chip pads differently, and %s; write "
                "the InfoFrame's bytes in order",
                reading.count ? "the checksum is right in two layouts, so they are ambiguous"
                              : "they are cut short or the checksum is right in no layout");
        } else {
            continue;
        }
        any = true;
        at += reading.taken ? (reading.taken - 1) / WORD_SIZE * WORD_SIZE : 0;
    }
    return any;
}

/* A file's bytes in fours: in order, or reversed as `xxd -e` and `od -tx4` list them, from a long offset of
 * 0. */
static bool is_file_listing(const struct word_line *first, const struct run *run) {
    const uint8_t in_order[] = {run->bytes[3], run->bytes[2], run->bytes[1], run->bytes[0]};
    if (first->address_digits >= 6 && first->address == 0 && may_start_packet(run->bytes, run->size))
        return true;
    return !starts_infoframe(run->bytes, WORD_SIZE) && may_start_packet(in_order, sizeof in_order);
}

bool read_register_words(struct cursor *cursor, struct reader *reader) {
    struct cursor ahead = *cursor;
    if (cursor->number <= reader->no_words_until || looks_like_packet(cursor->line))
        return false;
    run_start(reader->run);
    struct word_line first = read_block(&ahead, reader->run);
    if (!reader->run->size || is_file_listing(&first, reader->run) || !read_packets(reader)) {
        reader->no_words_until = ahead.number;
        return false;
    }
    *cursor = ahead;
    return true;
}
