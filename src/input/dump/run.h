/* A run of bytes that a dump holds one after another, and its division into packets. */
#ifndef HDMICTS_INPUT_DUMP_RUN_H
#define HDMICTS_INPUT_DUMP_RUN_H

#include "reader.h"

enum { RUN_MAX_BYTES = SNAPSHOT_MAX_PACKETS * 32 };

struct run {
    uint8_t bytes[RUN_MAX_BYTES];
    uint32_t lines[RUN_MAX_BYTES]; /* of each byte; 0 in a binary file */
    size_t size;
    size_t padding; /* this many zeros at the end may be the dumping tool's, filling a word */
    bool overflowed;
    bool elided;    /* "..." follows */
    bool announced; /* the text calls it an InfoFrame */
    bool labelled;  /* other words come before it on its line */
};

void run_start(struct run *run);
void run_append(struct run *run, const uint8_t *bytes, size_t size, uint32_t line);

/* The run was printed in words of this size, with nothing to say how much of the last one is data. */
void run_allow_padding(struct run *run, size_t word_size);

/* Adds the run's packets to the snapshot, or refuses it. A run that starts with no packet adds nothing. */
void run_read_packets(const struct run *run, struct reader *reader);

size_t infoframe_size(const uint8_t *header); /* with its header and checksum */

/* The bytes start with a header that is unlikely to be anything but an InfoFrame's. */
bool starts_infoframe(const uint8_t *bytes, size_t size);

/* The same, or more loosely: an odd version or length, the CTA form, a GCP or an ACR packet. */
bool may_start_packet(const uint8_t *bytes, size_t size);

#endif
