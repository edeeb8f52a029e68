/* The parts of the HTML page. */
#ifndef HDMICTS_REPORT_HTML_HTML_H
#define HDMICTS_REPORT_HTML_HTML_H

#include "../markup.h"
#include "../outcome.h"

void html_style(struct text *out, bool simulated);
void html_fact(struct text *out, const char *name, const char *value); /* in a <dl>; nothing if empty */

/* Rows of a <dl>. */
void html_signal_facts(struct text *out, const struct summary *summary);
void html_edid_link(struct text *out, const struct run_result *run, const struct iteration_result *iteration);

/* Each has its own heading, and appends nothing if there is nothing to show. */
void html_timeline(struct text *out, const struct iteration_result *iteration);
void html_timing(struct text *out, const struct iteration_result *iteration);
void html_packets(struct text *out, const struct summary *summary);
void html_edids(struct text *out, const struct run_result *run);

void svg_line_timing(struct text *out, const struct timing *timing, const struct video_mode *mode);

#endif
