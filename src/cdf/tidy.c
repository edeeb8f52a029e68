#include "tidy.h"

#include "base/bits.h"
#include "document.h"

#include <string.h>

enum token { TOKEN_NONE, TOKEN_OPEN, TOKEN_COLON, TOKEN_COMMA, TOKEN_VALUE };

struct tidier {
    const char *at;
    struct text *json;
    struct error *error;
    int line;
    enum token previous;
    int previous_line;
    size_t comma_offset; /* in `json` */
    struct {
        char closer;
        int line;
    } open[CDF_MAX_DEPTH];
    size_t depth;
    size_t names;
};

static size_t prefix_size(const char *string, const char *const *prefixes, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strncmp(string, prefixes[i], strlen(prefixes[i])) == 0)
            return strlen(prefixes[i]);
    return 0;
}

size_t tidy_space_size(const char *string) {
    static const char *const wide[] = {"\u00a0", "\u00ad", "\u2009", "\u200b", "\u200e",
                                       "\u202f", "\u2060", "\u3000", "\ufeff"};
    uint8_t first = (uint8_t)string[0];
    if (first < 0x80)
        return first != 0 && first <= ' ';
    return prefix_size(string, wide, COUNT_OF(wide));
}

static size_t curly_quote_size(const char *string) {
    static const char *const quotes[] = {"\u201c", "\u201d", "\u201e"};
    return (uint8_t)string[0] < 0x80 ? 0 : prefix_size(string, quotes, COUNT_OF(quotes));
}

static bool fail_here(struct tidier *tidier, const char *cause) {
    char excerpt[EXCERPT_SIZE];
    return error_set(tidier->error, "line %d: %s: %s", tidier->line, cause,
                     document_excerpt(tidier->at, strcspn(tidier->at, "\n"), excerpt));
}

static void skip_to(struct tidier *tidier, const char *end) {
    for (; tidier->at < end; tidier->at++)
        if (*tidier->at == '\n') {
            tidier->line++;
            text_puts(tidier->json, "\n");
        }
}

static bool skip_spaces_and_comments(struct tidier *tidier) {
    for (;;) {
        const char *at = tidier->at;
        if (tidy_space_size(at)) {
            skip_to(tidier, at + tidy_space_size(at));
        } else if (at[0] == '#' || strncmp(at, "//", 2) == 0 || strncmp(at, "```", 3) == 0) {
            skip_to(tidier, at + strcspn(at, "\n"));
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            if (!end)
                return fail_here(tidier, "expected */ to end this comment");
            skip_to(tidier, end + 2);
        } else {
            return true;
        }
    }
}

static bool check_escape(struct tidier *tidier, const char *escape) {
    if (strncmp(escape, "\\u0000", 6) == 0)
        return fail_here(tidier, "text cannot hold a NUL character (\\u0000)");
    bool valid = escape[1] == 'u' ? strspn(escape + 2, "0123456789abcdefABCDEF") >= 4
                                  : escape[1] && strchr("\"\\/bfnrt", escape[1]);
    if (!valid && (uint8_t)escape[-1] >= 0x80) /* Shift JIS has a backslash's code inside some characters */
        return fail_here(tidier, "save the file as UTF-8, or type a backslash twice");
    return valid || fail_here(tidier, "a backslash in text must be typed twice");
}

/* Text that a curly quote opens may end with either kind; other text keeps its curly quotes. */
static bool copy_string(struct tidier *tidier) {
    size_t curly = curly_quote_size(tidier->at);
    const char *start = tidier->at + (curly ? curly : 1), *end = start;
    while (*end != '"' && !(curly && curly_quote_size(end))) {
        if (*end == '\0' || *end == '\n')
            return fail_here(tidier, "expected a straight closing quote (\") on this line");
        if (*end == '\\' && !check_escape(tidier, end))
            return false;
        end += *end == '\\' ? 2 : 1;
    }
    text_puts(tidier->json, "\"");
    text_append(tidier->json, start, (size_t)(end - start));
    text_puts(tidier->json, "\"");
    tidier->at = end + (*end == '"' ? 1 : curly_quote_size(end));
    return true;
}

static bool is_literal(const char *word, size_t size) {
    static const char *const literals[] = {"true", "false", "null"};
    return prefix_size(word, literals, COUNT_OF(literals)) == size ||
           (strchr("0123456789-", word[0]) && strspn(word, "0123456789+-.eE") == size);
}

static bool copy_literal(struct tidier *tidier) {
    const char *word = tidier->at;
    size_t size = 1;
    while (word[size] && !strchr(",:[]{}\"/#", word[size]) && !tidy_space_size(word + size))
        size++;
    if (!is_literal(word, size))
        return fail_here(tidier, "expected double quotes (\") around a name or a word");
    text_append(tidier->json, word, size);
    tidier->at += size;
    return true;
}

static void copy_mark(struct tidier *tidier, enum token token) {
    text_append(tidier->json, tidier->at++, 1);
    tidier->previous = token;
}

static bool open_bracket(struct tidier *tidier) {
    if (tidier->depth == CDF_MAX_DEPTH)
        return error_set(tidier->error, "line %d: nested deeper than the limit of %d levels", tidier->line,
                         CDF_MAX_DEPTH);
    tidier->open[tidier->depth].closer = *tidier->at == '{' ? '}' : ']';
    tidier->open[tidier->depth++].line = tidier->line;
    copy_mark(tidier, TOKEN_OPEN);
    return true;
}

static bool fail_unclosed(struct tidier *tidier, const char *found) {
    return error_set(tidier->error, "line %d: expected %c to close the bracket of line %d, but %s",
                     tidier->line, tidier->open[tidier->depth - 1].closer,
                     tidier->open[tidier->depth - 1].line, found);
}

static bool close_bracket(struct tidier *tidier) {
    if (*tidier->at != tidier->open[tidier->depth - 1].closer)
        return fail_unclosed(tidier, *tidier->at == '}' ? "found }" : "found ]");
    if (tidier->previous == TOKEN_COMMA && !tidier->json->failed)
        tidier->json->data[tidier->comma_offset] = ' ';
    tidier->depth--;
    copy_mark(tidier, TOKEN_VALUE);
    return true;
}

static bool copy_separator(struct tidier *tidier) {
    if (tidier->previous != TOKEN_VALUE)
        return fail_here(tidier, "expected a name or a value before");
    if (*tidier->at == ':' && tidier->open[tidier->depth - 1].closer == ']')
        return fail_unclosed(tidier, "found a name and a colon inside the list");
    if (*tidier->at == ':' && ++tidier->names > CDF_MAX_NAMES)
        return error_set(tidier->error, "line %d: more names than the limit of %d", tidier->line,
                         CDF_MAX_NAMES);
    tidier->comma_offset = tidier->json->size;
    copy_mark(tidier, *tidier->at == ',' ? TOKEN_COMMA : TOKEN_COLON);
    return true;
}

static bool copy_token(struct tidier *tidier) {
    char first = *tidier->at;
    if (tidier->previous == TOKEN_NONE && first != '{')
        return fail_here(tidier, "expected a CDF, which is one JSON object and starts with {, but found");
    if (tidier->previous != TOKEN_NONE && tidier->depth == 0)
        return fail_here(tidier, "expected nothing after the } that ends the CDF, but found");
    if (first == ',' || first == ':')
        return copy_separator(tidier);
    if (first == '}' || first == ']')
        return close_bracket(tidier);
    if (tidier->previous == TOKEN_VALUE && tidier->previous_line < tidier->line)
        return error_set(tidier->error, "line %d: expected a comma at the end of this line, before line %d",
                         tidier->previous_line, tidier->line);
    if (tidier->previous == TOKEN_VALUE)
        return fail_here(tidier, "expected a comma or a colon (or a quote is missing) before");
    if (first == '{' || first == '[')
        return open_bracket(tidier);
    tidier->previous = TOKEN_VALUE;
    return first == '"' || curly_quote_size(tidier->at) ? copy_string(tidier) : copy_literal(tidier);
}

bool tidy_json(const char *typed, struct text *json, struct error *error) {
    struct tidier tidier = {.at = typed, .json = json, .error = error, .line = 1};
    for (;;) {
        if (!skip_spaces_and_comments(&tidier))
            return false;
        if (!*tidier.at)
            break;
        if (!copy_token(&tidier))
            return false;
        tidier.previous_line = tidier.line;
    }
    if (tidier.previous == TOKEN_NONE)
        return error_set(error, "the file is empty; `hdmicts cdf init` writes a CDF to fill in");
    tidier.line = tidier.previous_line;
    if (tidier.depth)
        return fail_unclosed(&tidier, "the file ends");
    return !json->failed || error_set(error, "out of memory");
}
