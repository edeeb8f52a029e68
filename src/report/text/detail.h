/* Steps and findings as indented text, for the terminal and for the bodies of JUnit cases. */
#ifndef HDMICTS_REPORT_TEXT_DETAIL_H
#define HDMICTS_REPORT_TEXT_DETAIL_H

#include "terminal.h"

/* The reason, and each step that did not pass. Steps that were not judged for one cause share a line. */
void detail_steps(struct text *out, struct text_style style, size_t column, const struct steps *steps,
                  const char *reason);

/* Either the ignored findings or the others. `label` goes in front of each id. */
void detail_findings(struct text *out, struct text_style style, size_t column, const char *label,
                     const struct findings *findings, bool ignored);

void detail_unobservable(struct text *out, struct text_style style, size_t column, const struct steps *steps);
void detail_iteration(struct text *out, struct text_style style, size_t column,
                      const struct iteration_result *iteration);

#endif
