/* A VCD's declarations. */
#include "scan.h"

#include "base/bits.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_DEPTH = 256, LONGEST_PREFACE = 4096, MOST_WORDS = 6 };

struct parser {
    struct wave *wave;
    struct vcd_cursor *cursor;
    const struct input_options *options;

    char scope[LONGEST_PATH]; /* "tb.dut." */
    size_t scope_sizes[MOST_DEPTH + 1];
    uint32_t depth;

    char words[MOST_WORDS][LONGEST_PATH]; /* of the current declaration, after its keyword */
    size_t word_count;
};

static bool starts_declaration(struct byte_span token) {
    static const char *const keywords[] = {"$date", "$version", "$timescale", "$comment", "$scope", "$var"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (vcd_token_is(token, keywords[i]))
            return true;
    return false;
}

/* A simulator's greeting may come first, when the VCD is its standard output. */
bool vcd_recognise(struct byte_span head, bool whole) {
    (void)whole;
    struct vcd_cursor cursor = {.at = head.data, .end = head.data + head.size, .last = true};
    struct byte_span token = vcd_token(&cursor);
    if (starts_declaration(token))
        return true;
    while (token.size && !starts_declaration(token) && token.data - head.data < LONGEST_PREFACE)
        token = vcd_token(&cursor);
    return starts_declaration(token) && memmem(token.data, (size_t)(cursor.end - token.data), "$end", 4);
}

static struct byte_span next_token(struct parser *parser) {
    struct byte_span token = vcd_token(parser->cursor);
    while (!token.size && vcd_cursor_refill(parser->cursor, parser->wave->bytes))
        token = vcd_token(parser->cursor);
    return token;
}

static bool read_words(struct parser *parser) {
    parser->word_count = 0;
    struct byte_span token = next_token(parser);
    for (; token.size && !vcd_token_is(token, "$end"); token = next_token(parser)) {
        if (parser->word_count == MOST_WORDS)
            continue;
        size_t size = token.size < LONGEST_PATH ? token.size : LONGEST_PATH - 1;
        memcpy(parser->words[parser->word_count], token.data, size);
        parser->words[parser->word_count++][size] = '\0';
    }
    return token.size > 0;
}

static const char *unescaped(const char *identifier) {
    return identifier + (identifier[0] == '\\');
}

static const char *take_timescale(struct parser *parser) {
    static const char *const units[] = {"s", "ms", "us", "ns", "ps", "fs"};
    if (!parser->word_count)
        return NULL;
    char *unit;
    double seconds = (double)strtoul(parser->words[0], &unit, 10);
    if (parser->word_count > 1)
        unit = parser->words[1];
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strcmp(unit, units[i]) == 0)
            parser->wave->tick_seconds = seconds;
        seconds /= 1000;
    }
    return NULL;
}

static const char *take_scope(struct parser *parser) {
    const char *name = parser->word_count > 1 ? unescaped(parser->words[1]) : "";
    size_t size = parser->scope_sizes[parser->depth];
    if (parser->depth == MOST_DEPTH || size + strlen(name) + 1 >= LONGEST_PATH)
        return "scopes are nested beyond the limit of 256 levels or 1023 characters";
    char *end = stpcpy(parser->scope + size, name);
    if (*name)
        *end++ = '.';
    parser->scope_sizes[++parser->depth] = (size_t)(end - parser->scope);
    return NULL;
}

static const char *take_upscope(struct parser *parser) {
    parser->depth -= parser->depth > 0;
    return NULL;
}

/* $var TYPE WIDTH ID REFERENCE [INDEX] [RANGE] */
static const char *take_variable(struct parser *parser) {
    if (parser->word_count < 4)
        return "a $var needs a type, a width, an identifier and a name";
    unsigned long width = strtoul(parser->words[1], NULL, 10);
    const char *type = parser->words[0], *id = parser->words[2];
    if (width > PADDED_BUS_BITS || strcmp(type, "integer") == 0 || strcmp(type, "real") == 0 ||
        strcmp(type, "parameter") == 0)
        return NULL;
    char path[LONGEST_PATH];
    snprintf(path, sizeof path, "%.*s%s%s%s", (int)parser->scope_sizes[parser->depth], parser->scope,
             unescaped(parser->words[3]), parser->word_count > 4 ? parser->words[4] : "",
             parser->word_count > 5 ? parser->words[5] : "");
    signals_declare(&parser->wave->signals, parser->options, vcd_id((const uint8_t *)id, strlen(id)),
                    (uint32_t)width, parser->depth, path);
    return NULL;
}

/* GHDL writes "$comment tmds is not handled $end" in place of an array or a record. */
static const char *take_comment(struct parser *parser) {
    enum { MOST_LISTED_BYTES = 100 };
    struct text *omitted = &parser->wave->omitted;
    if (parser->word_count != 4 || strcmp(parser->words[2], "not") != 0 ||
        strcmp(parser->words[3], "handled") != 0 || omitted->size > MOST_LISTED_BYTES)
        return NULL;
    text_printf(omitted, "%s%.*s", omitted->size ? ", " : "", MOST_LISTED_BYTES, parser->words[0]);
    text_puts(omitted, omitted->size > MOST_LISTED_BYTES ? " and so on" : "");
    return NULL;
}

/* Each gives what is wrong, or NULL. */
static const struct declaration {
    const char *keyword;
    const char *(*take)(struct parser *parser);
} declarations[] = {{"$var", take_variable},
                    {"$scope", take_scope},
                    {"$upscope", take_upscope},
                    {"$timescale", take_timescale},
                    {"$comment", take_comment}};

static const char *read_declarations(struct parser *parser) {
    for (struct byte_span token = next_token(parser); token.size; token = next_token(parser)) {
        if (token.data[0] != '$' || vcd_token_is(token, "$end"))
            continue;
        bool last = vcd_token_is(token, "$enddefinitions");
        const struct declaration *known = NULL;
        for (size_t i = 0; i < COUNT_OF(declarations); i++)
            if (vcd_token_is(token, declarations[i].keyword))
                known = &declarations[i];
        if (!read_words(parser))
            break;
        const char *problem = known ? known->take(parser) : NULL;
        if (problem || last)
            return problem;
    }
    return "truncated: the VCD ends before $enddefinitions";
}

bool vcd_header_read(struct wave *wave, struct vcd_cursor *cursor, const struct input_options *options,
                     struct error *error) {
    struct parser parser = {.wave = wave, .cursor = cursor, .options = options};
    const char *problem = read_declarations(&parser);
    return !problem || error_set(error, "line %" PRIu64 ": %s", vcd_line(cursor), problem);
}
