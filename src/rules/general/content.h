/* Checks that the families make on a packet's bytes. Bits that a snapshot does not show are never faulted. */
#ifndef HDMICTS_RULES_GENERAL_CONTENT_H
#define HDMICTS_RULES_GENERAL_CONTENT_H

#include "decode/snapshot.h"
#include "hdmi/packet_fields.h"
#include "rules/finding.h"

/* The bits of `masks[i]` must be 0 in PB(first + i). One finding names the first byte that has one set. */
void require_zero_bits(struct findings *findings, const struct rule *rule, const struct seen_packet *seen,
                       size_t first, const uint8_t *masks, size_t count);
#define ZERO_BITS(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})

void require_zero_bytes(struct findings *findings, const struct rule *rule, const struct seen_packet *seen,
                        size_t first, size_t end);

/* The field, which the standard calls `name`, must be outside `low` to `high`. */
void forbid_values(struct findings *findings, const struct rule *rule, const struct seen_packet *seen,
                   const char *name, struct packet_field field, uint32_t low, uint32_t high);

void require_version(struct findings *findings, const struct rule *rule, const struct seen_packet *seen,
                     uint32_t version);
void require_length(struct findings *findings, const struct rule *rule, const struct seen_packet *seen,
                    uint32_t length);
void require_equal_subpackets(struct findings *findings, const struct rule *rule,
                              const struct seen_packet *seen);

bool shows_bytes(const struct seen_packet *seen, size_t first, size_t end);

#endif
