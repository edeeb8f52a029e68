/* The parts of the HTML page. */
#ifndef HDMICTS_REPORT_HTML_H
#define HDMICTS_REPORT_HTML_H

#include "markup.h"
#include "outcome.h"

void html_style(struct text *out);
void html_fact(struct text *out, const char *name, const char *value); /* in a <dl>; nothing if empty */

#endif
