/* Text with one character clock to a line, as $fdisplay and $writememh write it. */
#include "words.h"

#include "hex_line.h"
#include "startup.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    TEXT_BYTES = 128 << 10,
    LONGEST_LINE = 4096,
    LONGEST_PREFACE = 64, /* lines of column titles or simulator greetings before the first character */
    FEWEST_DIGITS = 7,    /* of a typical line; a dump's rows of one or three bytes have fewer */
    QUOTED_BYTES = 60,
};

struct hex_reader {
    struct word_reader reader;
    struct sampled_words sampled;
    uint64_t line_number;
    struct hex_context context;
    bool past_preface;
    uint32_t fields, digits; /* of the latest line with a character */
    uint64_t undefined_line; /* where lines that are all X began; a memory's unused end is like that */
};

size_t hex_count_lines(struct byte_span head, bool whole) {
    size_t wide = 0, narrow = 0, other = 0, preface = 0;
    struct hex_context context = {0};
    while (head.size) {
        struct hex_line line = hex_line_parse(head, &context);
        head = (struct byte_span){head.data + line.size, head.size - line.size};
        if (line.kind == HEX_BLANK || (!line.terminated && !whole))
            continue;
        if (line.kind == HEX_OTHER)
            ++*(wide + narrow ? &other : &preface);
        else
            ++*(line.digits >= FEWEST_DIGITS || line.kind == HEX_UNDEFINED || !line.word ? &wide : &narrow);
    }
    return preface <= LONGEST_PREFACE && wide > narrow + 8 * other + preface ? wide : 0;
}

static bool refuse_line(const struct hex_reader *hex, struct byte_span text, const char *cause,
                        struct error *error) {
    int length = 0;
    while ((size_t)length < text.size && length < QUOTED_BYTES && text.data[length] != '\n' &&
           text.data[length] != '\r')
        length++;
    return error_set(error, "%s: line %" PRIu64 ", \"%.*s\": %s", hex->reader.bytes->name, hex->line_number,
                     length, (const char *)text.data, cause);
}

static bool take_undefined(struct hex_reader *hex, const struct hex_line *line, struct byte_span text,
                           struct error *error) {
    if (sampled_restart(&hex->sampled))
        return true;
    if (!hex->undefined_line)
        hex->undefined_line = hex->line_number;
    return line->all_undefined || refuse_line(hex, text, UNDEFINED_ADVICE, error);
}

static bool take_line(struct hex_reader *hex, const struct hex_line *line, struct byte_span text,
                      struct error *error) {
    if (line->kind == HEX_BLANK || (line->kind == HEX_OTHER && !hex->past_preface))
        return true;
    hex->past_preface = true;
    if (!line->terminated && (line->kind == HEX_OTHER || line->digits < hex->digits))
        return refuse_line(hex, text, "truncated: the file ends in the middle of this line", error);
    if (line->kind == HEX_OTHER)
        return refuse_line(hex, text, "expected one 30-bit word or three 10-bit symbols, in hex or binary",
                           error);
    if (line->kind == HEX_TOO_WIDE)
        return refuse_line(hex, text,
                           line->fields == 1 ? "a word has 30 bits, so it is at most 3fffffff, in hex"
                                             : "a symbol has 10 bits, so it is at most 3ff, in hex",
                           error);
    if (hex->fields && line->fields != hex->fields)
        return refuse_line(hex, text, "the lines before it have another number of values", error);
    hex->fields = line->fields;
    hex->digits = line->digits;
    if (line->kind == HEX_UNDEFINED)
        return take_undefined(hex, line, text, error);
    if (hex->undefined_line)
        return error_set(error, "%s: line %" PRIu64 ": " UNDEFINED_ADVICE, hex->reader.bytes->name,
                         hex->undefined_line);
    sampled_add(&hex->sampled, line->word);
    return true;
}

/* Takes lines while a whole one is sure to be in `text`. */
static bool take_lines(struct hex_reader *hex, struct byte_span text, struct error *error) {
    size_t reserve = text.size < TEXT_BYTES ? 0 : LONGEST_LINE;
    while (text.size > reserve && hex->sampled.count < CHUNK_WORDS) {
        struct hex_line line = hex_line_parse(text, &hex->context);
        hex->line_number++;
        if (line.size >= LONGEST_LINE)
            return refuse_line(hex, text, "this line is too long to be a character", error);
        if (!take_line(hex, &line, text, error))
            return false;
        bytes_skip(hex->reader.bytes, line.size);
        text = (struct byte_span){text.data + line.size, text.size - line.size};
    }
    return true;
}

static bool hex_read(struct word_reader *reader, uint32_t *words, size_t *count, struct error *error) {
    struct hex_reader *hex = (struct hex_reader *)reader;
    sampled_next_chunk(&hex->sampled, words);
    bool good = true, more = true;
    while (good && more && hex->sampled.count < CHUNK_WORDS) {
        struct byte_span text = bytes_peek(reader->bytes, TEXT_BYTES);
        more = text.size > 0;
        good = take_lines(hex, text, error);
    }
    *count = hex->sampled.count;
    return (*count == CHUNK_WORDS || bytes_ended_well(reader->bytes, error)) && good;
}

struct word_reader *hex_open(struct bytes *bytes, struct error *error) {
    struct hex_reader *hex = calloc(1, sizeof *hex);
    if (!hex) {
        error_format(error, "out of memory");
        return NULL;
    }
    hex->reader =
        (struct word_reader){.bytes = bytes, .info.kind = "TMDS characters as text", .read = hex_read};
    return &hex->reader;
}
