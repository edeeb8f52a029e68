/* Text in XML and HTML. */
#ifndef HDMICTS_REPORT_MARKUP_H
#define HDMICTS_REPORT_MARKUP_H

#include "base/text.h"

/* Appends `format` as it is, with each %s replaced by its argument, escaped for content or for a quoted
 * attribute. %s is the only conversion, so that no string can get in unescaped. */
void markup(struct text *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* Escapes text whose lines are already printable, keeps its line ends, and frees it. */
void markup_lines(struct text *out, struct text *lines);

#endif
