/* Turns typed JSON into strict JSON, and names the mistakes that a JSON parser can only point at. */
#ifndef HDMICTS_CDF_TIDY_H
#define HDMICTS_CDF_TIDY_H

#include "base/text.h"

/* Appends `typed` (UTF-8) to `json`, keeping every token on its line. Enforces the limits. */
bool tidy_json(const char *typed, struct text *json, struct error *error);

/* The size of the space at the start of `string`, invisible Unicode ones included; 0 if there is none. */
size_t tidy_space_size(const char *string);

#endif
