/* Builds a packet from the parts of it that a dump shows. */
#ifndef HDMICTS_INPUT_DUMP_SHOWN_H
#define HDMICTS_INPUT_DUMP_SHOWN_H

#include "decode/snapshot.h"

/* The first `size` bytes, from HB0 on. */
struct snapshot_entry entry_of_bytes(const uint8_t *bytes, size_t size, uint32_t line);

/* Shows only its type. */
struct snapshot_entry entry_of_type(uint8_t type, uint32_t line);

/* Checks the parity byte after a header or a subpacket. Blocks come in their order; `bit` is of `damaged`. */
void entry_check_parity(struct snapshot_entry *entry, const uint8_t *block, size_t size, uint32_t bit);

bool show(struct snapshot_entry *entry, struct packet_field field, unsigned long value); /* if it fits */
void show_bytes(struct snapshot_entry *entry, size_t first, unsigned long value, size_t size);

/* `names` has the words for each value from 0 up, ended by '|', with ',' between synonyms. The result has
 * bit n if the `length` characters of `word` are a name of n. */
uint32_t values_named(const char *names, const char *word, size_t length);

/* Takes the last of `values`, and shows the bits on which they all agree. False if there are none. */
bool show_any_of(struct snapshot_entry *entry, struct packet_field field, uint32_t values);

#endif
