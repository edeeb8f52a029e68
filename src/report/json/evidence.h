/* The keys that `run`, `decode` and `check` share. */
#ifndef HDMICTS_REPORT_JSON_EVIDENCE_H
#define HDMICTS_REPORT_JSON_EVIDENCE_H

#include "json.h"
#include "rules/check.h"

void json_tool(struct json parent);
void json_rule(struct json parent, const struct rule *rule);
void json_findings(struct json parent, const struct findings *findings); /* and "ignored_findings" */
void json_signal(struct json parent, const struct summary *summary);     /* all but the packets */
void json_packets(struct json parent, const struct summary *summary);
void json_packet_bytes(struct json parent, const struct packet *packet, const struct packet *shown);

#endif
