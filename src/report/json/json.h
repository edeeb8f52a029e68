/* Building JSON with cJSON. Running out of memory is remembered, so callers need not check each step. */
#ifndef HDMICTS_REPORT_JSON_JSON_H
#define HDMICTS_REPORT_JSON_JSON_H

#include "base/text.h"
#include "decode/field.h"

#include <cJSON.h>

/* An object or an array within a document that is bound for `out`. */
struct json {
    cJSON *node;
    struct text *out;
};

struct json json_new(struct text *out);      /* an empty object */
struct json json_document(struct text *out); /* one that has "schema" */
void json_finish(struct json document);      /* appends it, indented, and frees it */
void json_finish_compact(struct json document);

/* `key` is NULL when `parent` is an array. */
struct json json_object(struct json parent, const char *key);
struct json json_array(struct json parent, const char *key);
void json_null(struct json parent, const char *key);
void json_bool(struct json parent, const char *key, bool value);
void json_count(struct json parent, const char *key, uint64_t value);
void json_number(struct json parent, const char *key, double value);
void json_string(struct json parent, const char *key, const char *value);
void json_hex(struct json parent, const char *key, const uint8_t *bytes, size_t size);

/* These leave the key out when there is nothing to say. */
void json_string_if_any(struct json parent, const char *key, const char *value);
void json_count_if_known(struct json parent, const char *key, int64_t value);
void json_place(struct json parent, struct place place);

#endif
