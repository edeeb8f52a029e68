/* JSON as people type it, with the line of every item. */
#ifndef HDMICTS_CDF_DOCUMENT_H
#define HDMICTS_CDF_DOCUMENT_H

#include "cdf/cdf.h"

#include <cJSON.h>

/* Takes any encoding, comments, trailing commas and curly quotes. NULL with the line and the cause
 * otherwise. The caller deletes the tree. */
cJSON *document_parse(const void *bytes, size_t size, struct error *error);

int document_line(const cJSON *item);

/* Visits an item and all that it holds, in the order of the file. Starts as {.next = item}. */
struct walk {
    cJSON *next;
    cJSON *parents[CDF_MAX_DEPTH];
    size_t depth;
};

cJSON *cdf_walk_next(struct walk *walk); /* NULL at the end */

/* The start of `string`, safe to print. Returns `buffer`. */
enum { EXCERPT_SIZE = 96 };
const char *document_excerpt(const char *string, size_t size, char buffer[EXCERPT_SIZE]);

/* The start of an item's value, as JSON. Returns `buffer`. */
const char *document_show(const cJSON *item, char buffer[EXCERPT_SIZE]);

/* Copies as many whole UTF-8 characters as fit. False if some did not. */
bool document_copy_text(char *buffer, size_t capacity, const char *string);

#endif
