/* What the parts of the CDF reader share. */
#ifndef HDMICTS_CDF_READER_H
#define HDMICTS_CDF_READER_H

#include "document.h"
#include "names.h"

struct cdf_reader {
    const char *file;
    const char *field; /* the one being read; NULL between fields */
    struct text *warnings;
    size_t warnings_left;
    size_t warnings_dropped;
    struct error *error;
};

/* Each puts the file, the item's line and the field in front. `item` may be NULL. */
void cdf_warn(struct cdf_reader *reader, const cJSON *item, const char *format, ...) PRINTF_LIKE(3, 4);
void cdf_format_error(struct cdf_reader *reader, const cJSON *item, const char *format, ...)
    PRINTF_LIKE(3, 4);
#define cdf_fail(...) (cdf_format_error(__VA_ARGS__), error_false())

/* Fails with "expected WHAT, but found ITEM". */
bool cdf_expected(struct cdf_reader *reader, const cJSON *item, const char *what);

/* values.c */
bool cdf_value_is_blank(const cJSON *item);
enum cdf_answer cdf_value_answer(const cJSON *item); /* CDF_ABSENT if it is neither yes nor no */
bool cdf_read_flag(struct cdf_reader *reader, const cJSON *item, enum cdf_answer *answer);
bool cdf_read_text(struct cdf_reader *reader, const cJSON *item, char text[CDF_TEXT_SIZE]);

/* Whole numbers from a number, from text such as "96, 97" or "36 bpp", or from a list of those. */
struct numbers {
    uint32_t values[CDF_MAX_MODES]; /* without repeats */
    size_t count;
};

bool cdf_read_numbers(struct cdf_reader *reader, const cJSON *item, const char *unit,
                      struct numbers *numbers);

/* lists.c */
bool cdf_read_list(struct cdf_reader *reader, const cJSON *item, enum cdf_list list, struct cdf_modes *modes);
bool cdf_lists_equal(const struct cdf_modes *modes, const struct cdf_modes *others); /* in any order */

/* contradictions.c */
void cdf_warn_of_contradictions(struct cdf_reader *reader, const struct cdf *cdf);

#endif
