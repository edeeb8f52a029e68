/* The parts of the HTML page. */
#ifndef HDMICTS_REPORT_HTML_HTML_H
#define HDMICTS_REPORT_HTML_HTML_H

#include "../markup.h"
#include "../outcome.h"
#include "media/exhibit.h"

void html_style(struct text *out, bool simulated);
void html_head(struct text *out, const char *result, const char *subject, bool simulated); /* up to <body> */
void html_foot(struct text *out);
void html_notice(struct text *out, const char *label, const char *message);
void html_png_address(struct text *out, const void *png, size_t size); /* a data: URL */
void html_fact(struct text *out, const char *name, const char *value); /* in a <dl>; nothing if empty */

/* Rows of a <dl>. */
void html_breach(struct text *out, const char *expected, const char *observed, uint64_t count,
                 struct place first);
void html_signal_facts(struct text *out, const struct summary *summary);
void html_edid_link(struct text *out, const struct run_result *run, const struct iteration_result *iteration);

/* Each has its own heading, and appends nothing if there is nothing to show. */
void html_timeline(struct text *out, const struct summary *summary,
                   const struct iteration_result *iteration /* or NULL */);
void html_timing(struct text *out, const struct summary *summary, const struct video_mode *asked);
void html_packets(struct text *out, const struct summary *summary);
void html_edids(struct text *out, const struct run_result *run);

/* `exhibit` may be NULL, or lack that id. What would come from it is then left out. */
void html_finding(struct text *out, const struct finding *finding, const struct exhibit *exhibit);
void html_map(struct text *out, const char *heading,
              const struct exhibit *exhibit);                                   /* under an "h2" or "h4" */
void html_pin(struct text *out, const struct exhibit *exhibit, const char *id); /* its number on the map */
void html_strip(struct text *out, const struct exhibit *exhibit, const char *id, const char *expected);
void html_strip_key(struct text *out, const struct exhibit *exhibit);

void svg_line_timing(struct text *out, const struct timing *timing, const struct video_mode *mode);

#endif
