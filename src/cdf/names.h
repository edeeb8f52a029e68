/* The fields that the tests use, and what other names look like typos of them. */
#ifndef HDMICTS_CDF_NAMES_H
#define HDMICTS_CDF_NAMES_H

#include "cdf/cdf.h"

/* Fields are numbered: the flags, then the lists, then the texts. */
enum cdf_field {
    FIELD_FIRST_LIST = CDF_FLAG_COUNT,
    FIELD_MANUFACTURER = FIELD_FIRST_LIST + CDF_LIST_COUNT,
    FIELD_MODEL,
    FIELD_PORT,
    FIELD_COUNT,
    FIELD_NONE = FIELD_COUNT
};

const char *cdf_field_name(enum cdf_field field);

/* Ignores case, spaces and underscores. */
bool cdf_names_equal(const char *typed, const char *name);
enum cdf_field cdf_field_find(const char *typed);
bool cdf_name_is_comment(const char *typed);

/* Keeps the letters, in lower case, and the digits, as far as they fit. Returns `buffer`. */
enum { FOLDED_SIZE = 64 };
const char *cdf_name_fold(const char *typed, char buffer[FOLDED_SIZE]);

struct near_miss {
    enum cdf_field field; /* FIELD_NONE if the name resembles none */
    bool doubtful; /* it could be another field of the form, and is taken for one if `field` is given */
};

/* `given` says which fields the file has under their right names. */
struct near_miss cdf_field_near_miss(const char *typed, const bool given[FIELD_COUNT]);

#endif
