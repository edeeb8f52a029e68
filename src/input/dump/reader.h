/* What the readers of every form of dump share: where packets and complaints go. */
#ifndef HDMICTS_INPUT_DUMP_READER_H
#define HDMICTS_INPUT_DUMP_READER_H

#include "input/dump.h"

enum { PACKET_SIZE = PACKET_HEADER_SIZE + PACKET_BODY_SIZE };

struct reader {
    const char *name;
    struct snapshot *snapshot;
    struct error *error;
    bool found;          /* a packet */
    bool broken;         /* `error` holds the first complaint */
    uint32_t stray_line; /* the first line of hex that is the size of a packet but is none */
};

void reader_add(struct reader *reader, const struct snapshot_entry *entry);
void reader_refuse(struct reader *reader, uint32_t line, const char *format, ...) PRINTF_LIKE(3, 4);

/* A packet outweighs an empty file for its type. */
void settle_not_sent(struct snapshot *snapshot);

/* The type that a debugfs file of this name holds; 0 for any other name. */
uint8_t debugfs_file_type(const char *name, size_t length);

#endif
