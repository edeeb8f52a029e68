/* What the readers of every form of dump share: where packets and complaints go. */
#ifndef HDMICTS_INPUT_DUMP_READER_H
#define HDMICTS_INPUT_DUMP_READER_H

#include "base/paste.h"
#include "input/dump.h"

enum { PACKET_SIZE = PACKET_HEADER_SIZE + PACKET_BODY_SIZE };

struct reader {
    const char *name;
    struct snapshot *snapshot;
    struct error *error;
    struct run *run;     /* the latest */
    bool announced;      /* the text calls that run an InfoFrame */
    bool found;          /* a packet */
    bool broken;         /* `error` holds the first complaint */
    uint32_t stray_line; /* the first line of hex that is the size of a packet but is none */
};

/* A form of text dump is false unless one starts on the cursor's line. If one does, it is read, and the
 * cursor is left on its last line. Each has a row in dump.c. */
typedef bool dump_form(struct cursor *cursor, struct reader *reader);
dump_form read_kernel_log, read_subpacket_rows, read_plain_rows;

void reader_add(struct reader *reader, const struct snapshot_entry *entry);
void reader_refuse(struct reader *reader, uint32_t line, const char *format, ...) PRINTF_LIKE(3, 4);

/* A packet outweighs an empty file for its type. */
void settle_not_sent(struct snapshot *snapshot);

/* The type that a debugfs file of this name holds; 0 for any other name. */
uint8_t debugfs_file_type(const char *name, size_t length);

/* Adds the run's packets to the snapshot, or refuses it. A run that starts with no packet adds nothing. */
void read_run_packets(struct reader *reader);

size_t infoframe_size(const uint8_t *header); /* with its header and checksum */

/* The bytes start with a header that is unlikely to be anything but an InfoFrame's. */
bool starts_infoframe(const uint8_t *bytes, size_t size);

/* The same, or more loosely: an odd version or length, the CTA form, a GCP or an ACR packet. */
bool may_start_packet(const uint8_t *bytes, size_t size);

/* Reads the row in the notation in which it starts a packet. False if there is none. */
bool row_read_packet_start(const char *text, struct row *row);

#endif
