/* Text as people save it, and text that is safe to show. */
#ifndef HDMICTS_BASE_ENCODING_H
#define HDMICTS_BASE_ENCODING_H

#include "base/text.h"

/* Appends `bytes` as UTF-8 with "\n" line ends. Takes UTF-8, UTF-16 and UTF-32 with or without a byte-order
 * mark, and reads bytes that are not UTF-8 as Windows-1252. False if the bytes are not text. */
bool encoding_to_utf8(const void *bytes, size_t size, struct text *utf8, struct error *error);

/* Appends `string` as valid UTF-8 in which control characters, direction overrides and stray bytes are
 * spelled out (\x1b), so that it cannot steer a terminal or break an XML parser. */
void encoding_append_printable(struct text *text, const char *string);

#endif
