/* The general rules on characters, periods, parity, scrambling, sync and timing. */
#ifndef HDMICTS_RULES_LINK_RULES_H
#define HDMICTS_RULES_LINK_RULES_H

#include "hdmi/scrambler.h"
#include "rules/finding.h"

/* Each starts zeroed, but for the rate. */
struct link_rules {
    double rate_hz;
    uint32_t fields_without_island;
};

struct timing_rules {
    double rate_hz;
    bool has_avi;
    uint8_t avi_vic;
    uint32_t odd_fields; /* in a row */
    struct place first_odd;
    struct video_mode reference; /* of the latest whole field; VIC 0 if that was no CTA format */
};

void link_rules_field(struct link_rules *state, const struct field *field, struct findings *findings);
void link_rules_parity(const struct seen_packet *seen, struct findings *findings);
void timing_rules_field(struct timing_rules *state, const struct field *field, struct findings *findings);

const struct rule *link_rule_at(size_t index); /* NULL past the last */
const struct rule *timing_rule_at(size_t index);

/* What was worked out from the raw characters. `order` is NULL if none was found. */
void scrambler_rules(const struct control_order *order, enum scrambler_fault fault,
                     struct findings *findings);
const struct rule *scrambler_rule_at(size_t index);

/* Only a test knows that 3D was asked for, so the judge applies this one. */
extern const struct rule rule_3d_not_signalled;

#endif
