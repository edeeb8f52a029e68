#include "packets.h"

#include <stdio.h>
#include <string.h>

size_t body_shown_whole(const struct packet *shown) {
    size_t size = 0;
    while (size < PACKET_BODY_SIZE && (!shown || shown->body[size] == 0xFF))
        size++;
    return size;
}

size_t body_shown_at_all(const struct packet *shown) {
    size_t size = PACKET_BODY_SIZE;
    while (shown && size && !shown->body[size - 1])
        size--;
    return size;
}

static char hex_digit(uint32_t nibble, uint32_t known) {
    return "0123456789abcdef?"[known == 0xF ? nibble : 16];
}

static void write_digits(const uint8_t *bytes, const uint8_t *shown, size_t size, char *digits) {
    for (size_t i = 0; i < size; i++) {
        uint32_t known = shown ? shown[i] : 0xFF;
        *digits++ = hex_digit(bits_of(bytes[i], 7, 4), bits_of(known, 7, 4));
        *digits++ = hex_digit(bits_of(bytes[i], 3, 0), bits_of(known, 3, 0));
    }
    *digits = '\0';
}

void header_digits(const struct packet *packet, const struct packet *shown,
                   char digits[2 * PACKET_HEADER_SIZE + 1]) {
    write_digits(packet->header, shown ? shown->header : NULL, PACKET_HEADER_SIZE, digits);
}

void body_digits(const struct packet *packet, const struct packet *shown,
                 char digits[2 * PACKET_BODY_SIZE + 1]) {
    write_digits(packet->body, shown ? shown->body : NULL, body_shown_at_all(shown), digits);
}

struct phrase packet_hex_words(const struct packet *packet, const struct packet *shown) {
    char digits[2 * PACKET_BODY_SIZE + 1];
    header_digits(packet, shown, digits);
    struct phrase hex = phrase_of("%.2s %.2s %.2s |", digits, digits + 2, digits + 4);
    body_digits(packet, shown, digits);
    for (size_t at = 0, length = strlen(digits); at < length; at += 2)
        hex = phrase_of("%s %.2s", hex.text, digits + at);
    return hex;
}

/* HDMI 1.4 5.3.3: CTS is SB1 bits 3-0, SB2 and SB3, high byte first. */
static uint32_t acr_cts(const struct packet *packet) {
    return bits_of(packet->body[1], 3, 0) << 16 | (uint32_t)packet->body[2] << 8 | packet->body[3];
}

static bool differ_only_in_cts(const struct distinct_packet *a, const struct distinct_packet *b) {
    return a->packet.header[0] == PACKET_ACR && !a->damaged && !b->damaged &&
           body_shown_whole(&a->shown) == PACKET_BODY_SIZE &&
           body_shown_whole(&b->shown) == PACKET_BODY_SIZE &&
           memcmp(a->packet.header, b->packet.header, PACKET_HEADER_SIZE) == 0 &&
           packet_subpackets_equal(&a->packet) && packet_subpackets_equal(&b->packet) &&
           a->packet.body[0] == b->packet.body[0] && a->packet.body[1] >> 4 == b->packet.body[1] >> 4 &&
           memcmp(a->packet.body + 4, b->packet.body + 4, SUBPACKET_SIZE - 4) == 0;
}

static struct phrase bits_words(const struct packet *shown) {
    size_t size = body_shown_at_all(shown);
    if (body_shown_whole(shown) == size)
        return (struct phrase){{0}};
    struct phrase mask = phrase_of("%02x %02x %02x |", shown->header[0], shown->header[1], shown->header[2]);
    for (size_t i = 0; i < size; i++)
        mask = phrase_of("%s %02x", mask.text, shown->body[i]);
    return mask;
}

void distinct_describe(const struct distinct_packet *distinct, struct packet_description *description) {
    packet_describe(&distinct->packet, &distinct->shown, description);
    if (!distinct->damaged)
        return;
    struct phrase blocks = phrase_of("%s", distinct->damaged & DAMAGED_HEADER ? ", the header" : "");
    for (uint32_t i = 0; i < SUBPACKET_COUNT; i++)
        if (distinct->damaged >> i & 1)
            blocks = phrase_of("%s, subpacket %u", blocks.text, i);
    size_t used = strlen(description->title);
    (void)snprintf(description->title + used, sizeof description->title - used, " (damaged)");
    description->row_count -= description->row_count == DESCRIPTION_MAX_ROWS;
    memmove(description->rows + 1, description->rows, description->row_count++ * sizeof description->rows[0]);
    (void)snprintf(description->rows[0].name, sizeof description->rows[0].name, "Parity");
    (void)snprintf(description->rows[0].value, sizeof description->rows[0].value,
                   "wrong in%.70s; what follows is not trusted", blocks.text + 1);
}

/* False if that packet belongs to the group of an earlier one. */
static bool group_at(const struct summary *summary, size_t index, struct packet_group *group) {
    const struct distinct_packet *first = &summary->packets[index];
    uint32_t least = acr_cts(&first->packet), most = least, values = 1;
    *group = (struct packet_group){.first = first, .count = first->count, .bits = bits_words(&first->shown)};
    for (size_t i = 0; i < summary->packet_count; i++) {
        const struct distinct_packet *other = &summary->packets[i];
        if (i == index || !differ_only_in_cts(first, other))
            continue;
        if (i < index)
            return false;
        uint32_t cts = acr_cts(&other->packet);
        least = cts < least ? cts : least;
        most = cts > most ? cts : most;
        group->count += other->count;
        values++;
    }
    if (values > 1)
        group->variation =
            phrase_of("CTS takes %u values from %u to %u; the first is shown", values, least, most);
    distinct_describe(first, &group->description);
    return true;
}

static const uint8_t type_order[] = {PACKET_AVI, PACKET_DRM, PACKET_GCP, PACKET_VSIF};

static size_t rank_of(uint8_t type) {
    size_t rank = 0;
    while (rank < COUNT_OF(type_order) && type_order[rank] != type)
        rank++;
    return rank;
}

/* The cursor passes over the list once for each rank. */
bool packet_group_next(const struct summary *summary, size_t *cursor, struct packet_group *group) {
    while (summary->packet_count && *cursor / summary->packet_count <= COUNT_OF(type_order)) {
        size_t rank = *cursor / summary->packet_count, index = *cursor % summary->packet_count;
        ++*cursor;
        if (rank_of(summary->packets[index].packet.header[0]) == rank && group_at(summary, index, group))
            return true;
    }
    return false;
}
