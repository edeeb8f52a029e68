/* The samples of a polled device, as a part of a stored snapshot. */
#ifndef HDMICTS_EVIDENCE_STORED_SAMPLES_H
#define HDMICTS_EVIDENCE_STORED_SAMPLES_H

#include "decode/sampling.h"
#include "stored_json.h"

bool stored_add_bytes(cJSON *object, const char *key, const uint8_t *bytes, size_t size);

/* How many bytes the list held; SIZE_MAX if it is no list of at most `size` bytes. */
size_t stored_bytes(const cJSON *object, const char *key, uint8_t *bytes, size_t size);

bool stored_add_sampling(cJSON *document, const struct sampling *sampling);
bool stored_sampling(const cJSON *document, struct sampling *sampling); /* true if there is none, too */

#endif
