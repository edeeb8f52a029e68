/* The general rules of the family `sink`: what a source sends that an EDID does not offer. */
#ifndef HDMICTS_RULES_SINK_RULES_H
#define HDMICTS_RULES_SINK_RULES_H

#include "edid/edid.h"
#include "rules/check.h"

/* Adds to the findings of a finished stream or snapshot. An EDID that does not parse adds none. */
void sink_rules_check(const struct edid *edid, struct check_result *result);

const struct rule *sink_rule_at(size_t index); /* NULL past the last */

#endif
