/* Packets as reports show them: only the bits that are known, and without a page of ACRs. */
#ifndef HDMICTS_REPORT_PACKETS_H
#define HDMICTS_REPORT_PACKETS_H

#include "hdmi/describe.h"
#include "words.h"

/* Bytes from PB0 on, up to the first that is not wholly shown. `shown` may be NULL, for all. */
size_t body_shown_whole(const struct packet *shown);

/* Bytes from PB0 on, up to the last of which any bit is shown. */
size_t body_shown_at_all(const struct packet *shown);

/* Hex, with ? for each digit that is not wholly shown: "82020d", "8600..." and "82 02 0d | 86 00 ...". */
void header_digits(const struct packet *packet, const struct packet *shown,
                   char digits[2 * PACKET_HEADER_SIZE + 1]);
void body_digits(const struct packet *packet, const struct packet *shown,
                 char digits[2 * PACKET_BODY_SIZE + 1]);
struct phrase packet_hex_words(const struct packet *packet, const struct packet *shown);

/* Its fields in words, marked if they are a damaged packet's. */
void distinct_describe(const struct distinct_packet *distinct, struct packet_description *description);

/* One distinct packet, or several ACRs that differ only in CTS. */
struct packet_group {
    const struct distinct_packet *first;
    struct packet_description description; /* of the first */
    uint64_t count;
    struct phrase variation; /* empty unless several were folded */
    struct phrase bits;      /* which bits are known, if a dump shows only parts of some bytes */
};

/* The packets that the tests judge come first. `cursor` starts at 0. False after the last group. */
bool packet_group_next(const struct summary *summary, size_t *cursor, struct packet_group *group);

#endif
