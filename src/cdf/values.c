/* Single values: yes or no, text, and numbers. */
#include "base/bits.h"
#include "reader.h"
#include "tidy.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LARGEST_NUMBER = 999999999 };

static const char *skip_spaces(const char *at) {
    while (tidy_space_size(at))
        at += tidy_space_size(at);
    return at;
}

bool cdf_value_is_blank(const cJSON *item) {
    return cJSON_IsNull(item) || (cJSON_IsString(item) && !*skip_spaces(item->valuestring));
}

enum cdf_answer cdf_value_answer(const cJSON *item) {
    static const struct {
        const char *word;
        enum cdf_answer answer;
    } words[] = {{"y", CDF_YES}, {"yes", CDF_YES},  {"true", CDF_YES}, {"1", CDF_YES},  {"n", CDF_NO},
                 {"no", CDF_NO}, {"false", CDF_NO}, {"0", CDF_NO},     {"n/a", CDF_NO}, {"none", CDF_NO}};
    if (cJSON_IsTrue(item) || (cJSON_IsNumber(item) && item->valuedouble == 1))
        return CDF_YES;
    if (cJSON_IsFalse(item) || (cJSON_IsNumber(item) && item->valuedouble == 0))
        return CDF_NO;
    for (size_t i = 0; cJSON_IsString(item) && i < COUNT_OF(words); i++)
        if (cdf_names_equal(item->valuestring, words[i].word))
            return words[i].answer;
    return CDF_ABSENT;
}

bool cdf_read_flag(struct cdf_reader *reader, const cJSON *item, enum cdf_answer *answer) {
    *answer = cdf_value_answer(item);
    if (cdf_value_is_blank(item))
        cdf_warn(reader, item, "left blank, so it counts as absent, which is N");
    else if (*answer == CDF_ABSENT)
        return cdf_expected(reader, item, "\"Y\" or \"N\"");
    return true;
}

static size_t trimmed_size(const char *string) {
    size_t size = 0;
    for (const char *at = skip_spaces(string); *at; at = skip_spaces(at + 1))
        size = (size_t)(at + 1 - string);
    return size;
}

bool cdf_read_text(struct cdf_reader *reader, const cJSON *item, char text[CDF_TEXT_SIZE]) {
    text[0] = '\0';
    if (cJSON_IsNumber(item)) {
        snprintf(text, CDF_TEXT_SIZE, "%.15g", item->valuedouble);
    } else if (cJSON_IsString(item)) {
        if (!document_copy_text(text, CDF_TEXT_SIZE, skip_spaces(item->valuestring)))
            cdf_warn(reader, item, "longer than %d bytes; reports show only its start", CDF_TEXT_SIZE - 1);
        text[trimmed_size(text)] = '\0';
    } else if (!cJSON_IsNull(item)) {
        return cdf_expected(reader, item, "text in quotes");
    }
    return true;
}

static bool add_number(struct numbers *numbers, double value) {
    if (!(value >= 0 && value <= LARGEST_NUMBER) || value != floor(value))
        return false;
    for (size_t i = 0; i < numbers->count; i++)
        if (numbers->values[i] == (uint32_t)value)
            return true;
    if (numbers->count == COUNT_OF(numbers->values))
        return false;
    numbers->values[numbers->count++] = (uint32_t)value;
    return true;
}

/* Spreadsheets export 97 as "97.0". */
static const char *skip_zero_fraction(const char *at) {
    size_t zeros = *at == '.' ? strspn(at + 1, "0") : 0;
    return zeros && !isdigit((uint8_t)at[1 + zeros]) ? at + 1 + zeros : at;
}

static bool add_typed_numbers(struct numbers *numbers, const char *at, const char *unit) {
    bool any = false;
    for (at = skip_spaces(at); *at; at = skip_spaces(at)) {
        if (*at == ',' || *at == ';') {
            at++;
        } else if (strncasecmp(at, unit, strlen(unit)) == 0) {
            at += strlen(unit);
        } else {
            char *end = NULL;
            if (!isdigit((uint8_t)*at) || !add_number(numbers, (double)strtoull(at, &end, 10)))
                return false;
            at = skip_zero_fraction(end);
            any = true;
        }
    }
    return any;
}

static bool read_scalar(struct cdf_reader *reader, const cJSON *item, const char *unit,
                        struct numbers *numbers) {
    if (cJSON_IsNumber(item) ? add_number(numbers, item->valuedouble)
                             : cJSON_IsString(item) && add_typed_numbers(numbers, item->valuestring, unit))
        return true;
    char what[64];
    if (numbers->count == COUNT_OF(numbers->values))
        snprintf(what, sizeof what, "at most %zu different numbers", numbers->count);
    else
        snprintf(what, sizeof what, "a %s, as a whole number", unit);
    return cdf_expected(reader, item, what);
}

bool cdf_read_numbers(struct cdf_reader *reader, const cJSON *item, const char *unit,
                      struct numbers *numbers) {
    numbers->count = 0;
    if (!cJSON_IsArray(item))
        return read_scalar(reader, item, unit, numbers);
    for (const cJSON *element = item->child; element; element = element->next)
        if (!read_scalar(reader, element, unit, numbers))
            return false;
    return numbers->count || cdf_fail(reader, item, "expected at least one %s, but found []", unit);
}
