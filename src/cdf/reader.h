/* What the parts of the CDF reader share. */
#ifndef HDMICTS_CDF_READER_H
#define HDMICTS_CDF_READER_H

#include "document.h"
#include "names.h"

struct reader {
    const char *file;
    const char *field; /* the one being read; NULL between fields */
    struct text *warnings;
    size_t warnings_left;
    size_t warnings_dropped;
    struct error *error;
};

/* Each puts the file, the item's line and the field in front. `item` may be NULL. */
void reader_warn(struct reader *reader, const cJSON *item, const char *format, ...) PRINTF_LIKE(3, 4);
void reader_format_error(struct reader *reader, const cJSON *item, const char *format, ...) PRINTF_LIKE(3, 4);
#define reader_fail(...) (reader_format_error(__VA_ARGS__), error_false())

/* Fails with "expected WHAT, but found ITEM". */
bool reader_expected(struct reader *reader, const cJSON *item, const char *what);

/* values.c */
bool value_is_blank(const cJSON *item);
enum cdf_answer value_answer(const cJSON *item); /* CDF_ABSENT if it is neither yes nor no */
bool read_flag(struct reader *reader, const cJSON *item, enum cdf_answer *answer);
bool read_text(struct reader *reader, const cJSON *item, char text[CDF_TEXT_SIZE]);

/* Whole numbers from a number, from text such as "96, 97" or "36 bpp", or from a list of those. */
struct numbers {
    uint32_t values[CDF_MAX_MODES]; /* without repeats */
    size_t count;
};

bool read_numbers(struct reader *reader, const cJSON *item, const char *unit, struct numbers *numbers);

/* lists.c */
bool read_list(struct reader *reader, const cJSON *item, enum cdf_list list, struct cdf_modes *modes);
bool lists_equal(const struct cdf_modes *modes, const struct cdf_modes *others); /* in any order */

/* contradictions.c */
void warn_of_contradictions(struct reader *reader, const struct cdf *cdf);

#endif
