/* Text with one character clock to a line, as $fdisplay and $writememh write it. */
#include "words.h"

#include "hdmi/codes.h"
#include "hex_line.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    TEXT_BYTES = 128 << 10,
    LONGEST_LINE = 4096,
    LONGEST_PREFACE = 64, /* lines of column titles or simulator greetings before the first character */
    FEWEST_DIGITS = 7,    /* of a typical line; a dump's rows of one or three bytes have fewer */
    LONGEST_REGISTER_DUMP = 256, /* lines */
    QUOTED_BYTES = 60,
};

struct hex_reader {
    struct word_reader reader;
    uint64_t line_number;
    struct hex_context context;
    struct hex_line latest; /* with a character */
    uint32_t undefined;     /* the word for the stretch that it is in, or 0 */
};

struct census {
    size_t characters, controls; /* lines; both 0 if this is some other text */
};

static struct census take_census(struct byte_span head, bool whole) {
    size_t wide = 0, narrow = 0, other = 0, preface = 0, controls = 0;
    struct hex_context context = {0};
    while (head.size && preface <= LONGEST_PREFACE) {
        struct hex_line line = hex_line_parse(head, &context);
        head = (struct byte_span){head.data + line.size, head.size - line.size};
        if (line.kind == HEX_BLANK || (!line.terminated && !whole))
            continue;
        if (line.kind == HEX_OTHER)
            ++*(wide + narrow ? &other : &preface);
        else
            ++*(line.digits >= FEWEST_DIGITS || line.kind == HEX_UNDEFINED || !line.word ? &wide : &narrow);
        bool control = line.kind == HEX_WORD;
        for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
            control &= code_table()[word_code(line.word, channel)].code_class >= CODE_CONTROL;
        controls += control;
    }
    bool column = preface <= LONGEST_PREFACE && wide > narrow + 8 * other + preface;
    return column ? (struct census){wide, controls} : (struct census){0};
}

bool hex_recognise(struct byte_span head, bool whole) {
    struct census census = take_census(head, whole);
    return census.characters > LONGEST_REGISTER_DUMP || census.controls >= PREAMBLE_LENGTH;
}

bool hex_recognise_short(struct byte_span head, bool whole) {
    return take_census(head, whole).characters > 0;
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

/* What is wrong with a line that should hold a character, or NULL. */
static const char *flaw_of(const struct hex_line *line, const struct hex_line *latest) {
    if (line->size >= LONGEST_LINE)
        return "this line is too long to be a character";
    if (!line->terminated && (line->kind == HEX_OTHER || line->digits < latest->digits))
        return "truncated: the file ends in the middle of this line";
    if (line->kind == HEX_OTHER)
        return "expected one 30-bit word or three 10-bit symbols, in hex or binary";
    if (line->kind == HEX_TOO_WIDE)
        return line->fields == 1 ? "a word has 30 bits, so it is at most 3fffffff, in hex"
                                 : "a symbol has 10 bits, so it is at most 3ff, in hex";
    return latest->fields && line->fields != latest->fields
               ? "the lines before it have another number of values"
               : NULL;
}

static bool take_line(struct hex_reader *hex, struct byte_span *text, uint32_t *words, size_t *count,
                      struct error *error) {
    struct hex_line line = hex_line_parse(*text, &hex->context);
    hex->line_number++;
    bool filler = line.kind == HEX_BLANK || (line.kind == HEX_OTHER && !hex->latest.fields);
    if (!filler || line.size >= LONGEST_LINE) {
        const char *flaw = flaw_of(&line, &hex->latest);
        if (flaw)
            return refuse_line(hex, *text, flaw, error);
        if (line.kind != HEX_UNDEFINED)
            hex->undefined = 0;
        else if (!hex->undefined)
            hex->undefined = reader_begin_undefined(&hex->reader, "line %" PRIu64, hex->line_number);
        words[(*count)++] = hex->undefined ? hex->undefined : line.word;
        hex->latest = line;
    }
    *text = (struct byte_span){text->data + line.size, text->size - line.size};
    return true;
}

/* Takes lines while a whole one is sure to be in the text. */
static bool take_lines(struct hex_reader *hex, struct byte_span all, uint32_t *words, size_t room,
                       size_t *count, struct error *error) {
    size_t reserve = all.size < TEXT_BYTES ? 0 : LONGEST_LINE;
    struct byte_span text = all;
    while (text.size > reserve && *count < room) {
        size_t plain = hex->undefined ? 0
                                      : hex_lines_like(&hex->latest, &hex->context, &text, words + *count,
                                                       room - *count);
        *count += plain;
        hex->line_number += plain;
        if (text.size > reserve && *count < room && !take_line(hex, &text, words, count, error))
            return false;
    }
    bytes_skip(hex->reader.bytes, all.size - text.size);
    return true;
}

static bool hex_read(struct word_reader *reader, uint32_t *words, size_t room, size_t *count,
                     struct error *error) {
    bool good = true, more = true;
    for (*count = 0; good && more && *count < room;) {
        struct byte_span text = bytes_peek(reader->bytes, TEXT_BYTES);
        more = text.size > 0;
        good = take_lines((struct hex_reader *)reader, text, words, room, count, error);
    }
    return (*count == room || bytes_ended_well(reader->bytes, error)) && good;
}

struct word_reader *hex_open(struct bytes *bytes, const struct input_options *options, struct error *error) {
    (void)options;
    struct hex_reader *hex = calloc(1, sizeof *hex);
    if (!hex) {
        error_format(error, "out of memory");
        return NULL;
    }
    hex->reader =
        (struct word_reader){.bytes = bytes, .info.kind = "TMDS characters as text", .read = hex_read};
    return &hex->reader;
}
