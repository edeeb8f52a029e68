/* Phrases that every kind of report shares, so that they all say the same. None of them is escaped. */
#ifndef HDMICTS_REPORT_WORDS_H
#define HDMICTS_REPORT_WORDS_H

#include "rules/result.h"

/* Returned by value, so that `count_words(n).text` can be an argument. */
struct phrase {
    char text[320];
};

struct phrase phrase_of(const char *format, ...) PRINTF_LIKE(1, 2);

struct phrase number_words(uint64_t number);                 /* "1,000,000" */
struct phrase count_words(uint64_t count, const char *noun); /* "1 field", "2 fields" */
struct phrase rate_words(double rate_hz);                    /* "371.25 Mcsc" */
struct phrase place_words(struct place place);               /* "field 0, line 2, position 40", or empty */
struct phrase occurrence_words(uint64_t count, struct place first); /* "6 times, first at field 0, ..." */
struct phrase request_words(const struct dut_request *request);
struct phrase length_words(const struct summary *summary); /* "5 whole fields, 0.083 s, ..." */
struct phrase type_words(uint8_t packet_type);

#endif
