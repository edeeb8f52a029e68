#include "content.h"

#include <stdio.h>

static const char *name_of(const struct seen_packet *seen) {
    const char *name = packet_type_name(seen->packet.header[0]);
    return name ? name : "packet";
}

/* An InfoFrame numbers its bytes through; other packets number them in each subpacket. */
static void note_bits(struct findings *findings, const struct rule *rule, const struct seen_packet *seen,
                      size_t byte, uint8_t mask) {
    const char *prefix = packet_is_infoframe(seen->packet.header[0]) ? "PB" : "SB";
    char expected[DETAIL_SIZE];
    if (mask == UINT8_MAX)
        (void)snprintf(expected, sizeof expected, "%s%zu = 0", prefix, byte);
    else
        (void)snprintf(expected, sizeof expected, "the bits 0x%02x of %s%zu are 0", mask, prefix, byte);
    findings_note(findings, rule, place_wanting(seen->place, remedy_bits(REMEDY_BODY, byte, mask, 0)), 1,
                  expected, "%s%zu = 0x%02x (%s)", prefix, byte, seen->packet.body[byte], name_of(seen));
}

void require_zero_bits(struct findings *findings, const struct rule *rule, const struct seen_packet *seen,
                       size_t first, const uint8_t *masks, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (seen->packet.body[first + i] & masks[i]) {
            note_bits(findings, rule, seen, first + i, masks[i]);
            return;
        }
}

void require_zero_bytes(struct findings *findings, const struct rule *rule, const struct seen_packet *seen,
                        size_t first, size_t end) {
    for (size_t i = first; i < end; i++)
        if (seen->packet.body[i]) {
            note_bits(findings, rule, seen, i, UINT8_MAX);
            return;
        }
}

void forbid_values(struct findings *findings, const struct rule *rule, const struct seen_packet *seen,
                   const char *name, struct packet_field field, uint32_t low, uint32_t high) {
    uint32_t value = packet_get(&seen->packet, field);
    if (value < low || value > high || !packet_shows(seen, field))
        return;
    char expected[DETAIL_SIZE];
    bool only_zero = low == 1 && high >= bits_of(0xFF, field.high, field.low);
    struct place place = only_zero ? place_wanting(seen->place, remedy_field(field, 0)) : seen->place;
    if (only_zero)
        (void)snprintf(expected, sizeof expected, "%s = 0", name);
    else if (low == high)
        (void)snprintf(expected, sizeof expected, "%s is not %u", name, low);
    else
        (void)snprintf(expected, sizeof expected, "%s is not %u to %u", name, low, high);
    findings_note(findings, rule, place, 1, expected, "%s = %u", name, value);
}

static void require_header_byte(struct findings *findings, const struct rule *rule,
                                const struct seen_packet *seen, const char *name, size_t index,
                                uint32_t value) {
    if (seen->packet.header[index] == value)
        return;
    char expected[DETAIL_SIZE];
    (void)snprintf(expected, sizeof expected, "%s %u", name, value);
    findings_note(findings, rule, place_wanting(seen->place, remedy_header(index, value)), 1, expected,
                  "%s %u", name, seen->packet.header[index]);
}

void require_version(struct findings *findings, const struct rule *rule, const struct seen_packet *seen,
                     uint32_t version) {
    require_header_byte(findings, rule, seen, "version", 1, version);
}

void require_length(struct findings *findings, const struct rule *rule, const struct seen_packet *seen,
                    uint32_t length) {
    require_header_byte(findings, rule, seen, "length", 2, length);
}

void require_equal_subpackets(struct findings *findings, const struct rule *rule,
                              const struct seen_packet *seen) {
    const uint8_t *body = seen->packet.body;
    if (packet_subpackets_equal(&seen->packet) || !shows_bytes(seen, 0, PACKET_BODY_SIZE))
        return;
    size_t at = SUBPACKET_SIZE;
    while (body[at] == body[at % SUBPACKET_SIZE])
        at++;
    findings_note(findings, rule, seen->place, 1, "four equal subpackets",
                  "SB%zu is 0x%02x in subpacket 0 but 0x%02x in subpacket %zu", at % SUBPACKET_SIZE,
                  body[at % SUBPACKET_SIZE], body[at], at / SUBPACKET_SIZE);
}

bool shows_bytes(const struct seen_packet *seen, size_t first, size_t end) {
    for (size_t i = first; seen->shown && i < end; i++)
        if (seen->shown->body[i] != UINT8_MAX)
            return false;
    return true;
}
