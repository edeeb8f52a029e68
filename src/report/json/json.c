#include "json.h"

#include "base/encoding.h"
#include "report/report.h"

#include <inttypes.h>
#include <stdio.h>

enum { SCHEMA_VERSION = 1 };

struct json json_new(struct text *out) {
    return (struct json){cJSON_CreateObject(), out};
}

struct json json_document(struct text *out) {
    struct json document = json_new(out);
    json_count(document, "schema", SCHEMA_VERSION);
    return document;
}

static void finish(struct json document, char *printed) {
    if (printed)
        text_puts(document.out, printed);
    else
        document.out->failed = true;
    cJSON_free(printed);
    cJSON_Delete(document.node);
}

void json_finish(struct json document) {
    finish(document, cJSON_Print(document.node));
    text_puts(document.out, "\n");
}

void json_finish_compact(struct json document) {
    finish(document, cJSON_PrintUnformatted(document.node));
}

static struct json add(struct json parent, const char *key, cJSON *item) {
    if (key ? cJSON_AddItemToObject(parent.node, key, item) : cJSON_AddItemToArray(parent.node, item))
        return (struct json){item, parent.out};
    cJSON_Delete(item);
    parent.out->failed = true;
    return (struct json){NULL, parent.out};
}

struct json json_object(struct json parent, const char *key) {
    return add(parent, key, cJSON_CreateObject());
}

struct json json_array(struct json parent, const char *key) {
    return add(parent, key, cJSON_CreateArray());
}

void json_null(struct json parent, const char *key) {
    add(parent, key, cJSON_CreateNull());
}

void json_bool(struct json parent, const char *key, bool value) {
    add(parent, key, cJSON_CreateBool(value));
}

/* cJSON's own numbers are doubles, which would round a large count or print it as 1e+15. */
void json_count(struct json parent, const char *key, uint64_t value) {
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, value);
    add(parent, key, cJSON_CreateRaw(digits));
}

void json_number(struct json parent, const char *key, double value) {
    add(parent, key, cJSON_CreateNumber(value));
}

static void add_text(struct json parent, const char *key, struct text *text) {
    add(parent, key, text->failed ? NULL : cJSON_CreateString(text_string(text)));
    text_free(text);
}

/* cJSON would pass on bytes that are not UTF-8, and strict parsers refuse the whole document then. */
void json_string(struct json parent, const char *key, const char *value) {
    struct text printable = {0};
    encoding_append_printable(&printable, value);
    add_text(parent, key, &printable);
}

void json_hex(struct json parent, const char *key, const uint8_t *bytes, size_t size) {
    struct text hex = {0};
    for (size_t i = 0; i < size; i++)
        text_append(&hex, (char[]){"0123456789abcdef"[bytes[i] >> 4], "0123456789abcdef"[bytes[i] & 15]}, 2);
    add_text(parent, key, &hex);
}

void json_string_if_any(struct json parent, const char *key, const char *value) {
    if (value && value[0])
        json_string(parent, key, value);
}

void json_count_if_known(struct json parent, const char *key, int64_t value) {
    if (value >= 0)
        json_count(parent, key, (uint64_t)value);
}

void json_place(struct json parent, struct place place) {
    json_count_if_known(parent, "field", place.field);
    json_count_if_known(parent, "line", place.line);
    json_count_if_known(parent, "position", place.position);
    json_count_if_known(parent, "character", place.character);
}

void report_error_json(const char *message, struct text *out) {
    struct json document = json_document(out);
    json_string(document, "error", message);
    json_finish(document);
}
