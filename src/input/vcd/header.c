#include "header.h"

#include "../words.h"
#include "base/bits.h"

#include <inttypes.h>
#include <stdlib.h>

enum { LONGEST_PATH = 1024, MOST_DEPTH = 256, LONGEST_PREFACE = 4096, MOST_WORDS = 6 };

struct parser {
    struct vcd_header *header;
    struct vcd_cursor *cursor;
    struct bytes *bytes;
    const struct input_options *options;
    struct text variables; /* of struct vcd_variable */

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
bool vcd_recognise(struct byte_span head) {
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
    while (!token.size && vcd_cursor_refill(parser->cursor, parser->bytes))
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
            parser->header->tick_seconds = seconds;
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

static bool is_mentioned(const struct input_options *options, const char *reference) {
    char stem[LONGEST_PATH] = "";
    memcpy(stem, reference, strcspn(reference, "[("));
    return (options->vcd_clock && strstr(options->vcd_clock, stem)) ||
           (options->vcd_lanes && strstr(options->vcd_lanes, stem));
}

static bool has_room(struct parser *parser, const char *reference) {
    size_t share = is_mentioned(parser->options, reference) ? 2 : 1;
    bool room = parser->variables.size < share * VCD_MOST_NAMES * sizeof(struct vcd_variable) &&
                parser->header->paths.size < share * VCD_MOST_NAME_BYTES;
    parser->header->incomplete |= !room;
    return room;
}

/* $var TYPE WIDTH ID REFERENCE [INDEX] [RANGE] */
static const char *take_variable(struct parser *parser) {
    if (parser->word_count < 4)
        return "a $var needs a type, a width, an identifier and a name";
    unsigned long width = strtoul(parser->words[1], NULL, 10);
    const char *type = parser->words[0], *id = parser->words[2], *reference = unescaped(parser->words[3]);
    bool wanted = width == 1 || width == LANE_BITS || width == BUS_BITS ||
                  (width == PADDED_BUS_BITS && strcmp(type, "integer") != 0);
    if (!wanted || strcmp(type, "real") == 0 || strcmp(type, "parameter") == 0 ||
        !has_room(parser, reference))
        return NULL;
    struct text *paths = &parser->header->paths;
    struct vcd_variable variable = {vcd_id((const uint8_t *)id, strlen(id)), (uint32_t)width, parser->depth,
                                    paths->size};
    text_append(paths, parser->scope, parser->scope_sizes[parser->depth]);
    text_puts(paths, reference);
    for (size_t i = 4; i < parser->word_count; i++)
        text_puts(paths, parser->words[i]);
    text_append(paths, "", 1);
    if (paths->failed)
        return "out of memory";
    char *range = strrchr(paths->data + variable.path_offset, '[');
    if (range && strchr(range, ':'))
        *range = '\0';
    text_append(&parser->variables, &variable, sizeof variable);
    return NULL;
}

/* Each gives what is wrong, or NULL. */
static const struct declaration {
    const char *keyword;
    const char *(*take)(struct parser *parser);
} declarations[] = {{"$var", take_variable},
                    {"$scope", take_scope},
                    {"$upscope", take_upscope},
                    {"$timescale", take_timescale}};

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

bool vcd_header_read(struct vcd_header *header, struct vcd_cursor *cursor, struct bytes *bytes,
                     const struct input_options *options, struct error *error) {
    struct parser parser = {.header = header, .cursor = cursor, .bytes = bytes, .options = options};
    const char *problem = read_declarations(&parser);
    if (!problem &&
        (parser.variables.failed ||
         !vcd_header_link(header, (const struct vcd_variable *)(const void *)parser.variables.data,
                          parser.variables.size / sizeof(struct vcd_variable))))
        problem = "out of memory";
    text_free(&parser.variables);
    return !problem || error_set(error, "line %" PRIu64 ": %s", cursor->line, problem);
}

void vcd_header_free(struct vcd_header *header) {
    free(header->names);
    free(header->nets);
    free(header->slots);
    text_free(&header->paths);
}
