/* How a packet's start is told from other numbers. */
#ifndef HDMICTS_INPUT_DUMP_STARTS_H
#define HDMICTS_INPUT_DUMP_STARTS_H

#include "base/paste.h"

enum { INFOFRAME_BIT = 0x80, LAST_CTA_TYPE = 0x1F, SHORTEST_INFOFRAME = 8 };

bool is_known_infoframe(uint32_t type);
size_t infoframe_size(const uint8_t *header); /* with its header and checksum */
bool sums_to_zero(const uint8_t *bytes, size_t size);
bool checksum_holds(const uint8_t *bytes, size_t size); /* the InfoFrame is whole, too */

/* The bytes start with a header that is unlikely to be anything but an InfoFrame's. */
bool starts_infoframe(const uint8_t *bytes, size_t size);

/* The same with a type below 0x80, and no checksum after it. */
bool starts_cta_form(const uint8_t *bytes, size_t size);

/* Either, or more loosely: an odd version or length, a GCP or an ACR packet. */
bool may_start_packet(const uint8_t *bytes, size_t size);

/* Reads the row in the notation in which it starts a packet. False if there is none. */
bool row_read_packet_start(const char *text, struct row *row);

#endif
