/* The JSON files of a results folder. Each names its format and version. */
#ifndef HDMICTS_EVIDENCE_STORED_JSON_H
#define HDMICTS_EVIDENCE_STORED_JSON_H

#include "base/error.h"

#include <cJSON.h>
#include <stdint.h>

cJSON *stored_new(const char *format);
bool stored_add_text(cJSON *object, const char *key, const char *text);

/* Writes and deletes `document`. `whole` is false if memory ran out while it was made. */
bool stored_write(const char *path, cJSON *document, bool whole, struct error *error);

cJSON *stored_read(const char *path, const char *format, struct error *error);

/* Each is false if the key is missing or holds something else. */
bool stored_text(const cJSON *object, const char *key, char *text, size_t size);
bool stored_flag(const cJSON *object, const char *key, bool *flag);
bool stored_number(const cJSON *object, const char *key, uint64_t most, uint64_t *number);

/* Says that the file lacks what its format calls for. Always false. */
bool stored_corrupt(const char *path, struct error *error);

#endif
