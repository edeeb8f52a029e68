#include "stored_json.h"

#include "base/encoding.h"
#include "base/file.h"

#include <stdio.h>
#include <string.h>

enum { FOLDER_VERSION = 1, STORED_MAX_BYTES = 1 << 20 };

cJSON *stored_new(const char *format) {
    cJSON *document = cJSON_CreateObject();
    if (cJSON_AddStringToObject(document, "format", format) &&
        cJSON_AddNumberToObject(document, "version", FOLDER_VERSION))
        return document;
    cJSON_Delete(document);
    return NULL;
}

bool stored_add_text(cJSON *object, const char *key, const char *text) {
    struct text printable = {0};
    encoding_append_printable(&printable, text);
    bool added = !printable.failed && cJSON_AddStringToObject(object, key, text_string(&printable));
    text_free(&printable);
    return added;
}

bool stored_write(const char *path, cJSON *document, bool whole, struct error *error) {
    char *printed = whole ? cJSON_Print(document) : NULL;
    struct text text = {.failed = !printed};
    text_printf(&text, "%s\n", printed ? printed : "");
    bool written = text.failed ? error_set(error, "%s: out of memory", path)
                               : file_write_atomic(path, text.data, text.size, error);
    text_free(&text);
    cJSON_free(printed);
    cJSON_Delete(document);
    return written;
}

static bool check_format(const cJSON *document, const char *path, const char *format, struct error *error) {
    char found[64];
    uint64_t version;
    if (!stored_text(document, "format", found, sizeof found) || strcmp(found, format) != 0 ||
        !stored_number(document, "version", UINT32_MAX, &version))
        return stored_corrupt(path, error);
    if (version != FOLDER_VERSION)
        return error_set(error, "%s: it is version %u of its format, and this hdmicts reads version %d", path,
                         (uint32_t)version, FOLDER_VERSION);
    return true;
}

cJSON *stored_read(const char *path, const char *format, struct error *error) {
    struct text bytes = {0}, text = {0};
    cJSON *document = NULL;
    if (file_read(path, STORED_MAX_BYTES, &bytes, error)) {
        if (encoding_to_utf8(text_string(&bytes), bytes.size, &text, error))
            document = cJSON_ParseWithOpts(text_string(&text), NULL, true);
        if (!check_format(document, path, format, error)) {
            cJSON_Delete(document);
            document = NULL;
        }
    }
    text_free(&bytes);
    text_free(&text);
    return document;
}

bool stored_text(const cJSON *object, const char *key, char *text, size_t size) {
    const char *value = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
    if (value)
        snprintf(text, size, "%s", value);
    return value != NULL;
}

bool stored_flag(const cJSON *object, const char *key, bool *flag) {
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, key);
    *flag = cJSON_IsTrue(item);
    return cJSON_IsBool(item);
}

bool stored_number(const cJSON *object, const char *key, uint64_t most, uint64_t *number) {
    double value = cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(object, key));
    bool fits = value >= 0 && value <= (double)most;
    *number = fits ? (uint64_t)value : 0;
    return fits;
}

bool stored_corrupt(const char *path, struct error *error) {
    return error_set(error, "%s: the file is corrupt, or hdmicts did not write it", path);
}
