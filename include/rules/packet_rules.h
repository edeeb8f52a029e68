/* The general rules on what packets say and how often: checksum, packet, avi, drm, gcp, vsif, spd, audio,
 * acr. */
#ifndef HDMICTS_RULES_PACKET_RULES_H
#define HDMICTS_RULES_PACKET_RULES_H

#include "decode/snapshot.h"
#include "rules/finding.h"

struct packet_rules;

struct packet_rules *packet_rules_new(double rate_hz); /* NULL when out of memory */
void packet_rules_field(struct packet_rules *rules, const struct field *field, struct findings *findings);
void packet_rules_finish(struct packet_rules *rules, struct findings *findings);
void packet_rules_free(struct packet_rules *rules);

void packet_rules_snapshot(const struct snapshot *snapshot, struct findings *findings);

const struct rule *packet_rule_at(size_t index); /* NULL past the last */

#endif
