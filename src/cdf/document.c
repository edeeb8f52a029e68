#include "document.h"

#include "base/encoding.h"
#include "tidy.h"

#include <string.h>

cJSON *cdf_walk_next(struct walk *walk) {
    cJSON *item = walk->next;
    if (item && item->child) {
        walk->parents[walk->depth++] = item;
        walk->next = item->child;
    } else if (item) {
        cJSON *finished = item;
        while (walk->depth && !finished->next)
            finished = walk->parents[--walk->depth];
        walk->next = walk->depth ? finished->next : NULL;
    }
    return item;
}

static const char *skip_marks(const char *at, int *line) {
    for (; *at && strchr(" \n,:]}", *at); at++)
        *line += *at == '\n';
    return at;
}

static const char *skip_token(const char *at) {
    if (*at == '{' || *at == '[')
        return at + 1;
    if (*at != '"')
        return at + strcspn(at, " \n,]}");
    for (at++; *at != '"'; at++)
        at += *at == '\\';
    return at + 1;
}

/* cJSON keeps no positions, so its obsolete `valueint` is given the line. Numbers are in `valuedouble`. */
static void number_lines(cJSON *root, const char *json) {
    struct walk walk = {.next = root};
    int line = 1;
    for (cJSON *item = cdf_walk_next(&walk); item; item = cdf_walk_next(&walk)) {
        json = skip_token(skip_marks(json, &line));
        item->valueint = line;
        if (item->string)
            json = skip_token(skip_marks(json, &line));
    }
}

int document_line(const cJSON *item) {
    return item->valueint;
}

static void explain_syntax(const char *json, const char *stop, struct error *error) {
    const char *start = json;
    int line = 1;
    for (const char *at = json; at < stop; at++)
        if (*at == '\n') {
            line++;
            start = at + 1;
        }
    if (stop - start > EXCERPT_SIZE / 2)
        start = stop - EXCERPT_SIZE / 4;
    char excerpt[EXCERPT_SIZE];
    error_format(error, "line %d: not valid JSON; expected \"name\": value in: %s", line,
                 document_excerpt(start, strcspn(start, "\n"), excerpt));
}

static cJSON *parse_strict(const char *json, struct error *error) {
    const char *stop = json;
    cJSON *root = cJSON_ParseWithOpts(json, &stop, true);
    if (root)
        number_lines(root, json);
    else
        explain_syntax(json, stop, error);
    return root;
}

static bool decode(const void *bytes, size_t size, struct text *typed, struct error *error) {
    if (size > CDF_MAX_BYTES)
        return error_set(error, "larger than the limit of %d bytes for a CDF", CDF_MAX_BYTES);
    if (size >= 4 && (memcmp(bytes, "PK\3\4", 4) == 0 || memcmp(bytes, "\xd0\xcf\x11\xe0", 4) == 0))
        return error_set(error, "this is a spreadsheet or an archive, but a CDF is JSON text; "
                                "`hdmicts cdf init` writes one to copy the answers into");
    return encoding_to_utf8(bytes, size, typed, error);
}

cJSON *document_parse(const void *bytes, size_t size, struct error *error) {
    struct text typed = {0}, json = {0};
    cJSON *root = NULL;
    if (decode(bytes, size, &typed, error) && tidy_json(text_string(&typed), &json, error))
        root = parse_strict(text_string(&json), error);
    text_free(&typed);
    text_free(&json);
    return root;
}

bool document_copy_text(char *buffer, size_t capacity, const char *string) {
    size_t size = strnlen(string, capacity - 1);
    while (size && ((uint8_t)string[size] & 0xC0) == 0x80)
        size--;
    memcpy(buffer, string, size);
    buffer[size] = '\0';
    return string[size] == '\0';
}

const char *document_excerpt(const char *string, size_t size, char buffer[EXCERPT_SIZE]) {
    static const char ellipsis[] = "...";
    struct text start = {0}, printable = {0};
    text_append(&start, string, size < 2 * EXCERPT_SIZE ? size : 2 * EXCERPT_SIZE);
    encoding_append_printable(&printable, text_string(&start));
    if (!document_copy_text(buffer, EXCERPT_SIZE - strlen(ellipsis), text_string(&printable)))
        memcpy(buffer + strlen(buffer), ellipsis, sizeof ellipsis);
    text_free(&start);
    text_free(&printable);
    return buffer;
}

const char *document_show(const cJSON *item, char buffer[EXCERPT_SIZE]) {
    char *json = cJSON_PrintUnformatted(item);
    document_excerpt(json ? json : "", json ? strlen(json) : 0, buffer);
    cJSON_free(json);
    return buffer;
}
