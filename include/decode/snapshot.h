/* Packets from a dump: their bytes, but no timing, no repetition and no proof that anything is absent. */
#ifndef HDMICTS_DECODE_SNAPSHOT_H
#define HDMICTS_DECODE_SNAPSHOT_H

#include "decode/field.h"
#include "decode/sampling.h"

enum { SNAPSHOT_MAX_PACKETS = 256, SNAPSHOT_UNREAD_SIZE = 448 };

/* Bits that are not shown are 0, except where the dump all but shows them: a version and length are then the
 * usual ones, so that the body can be read, a rounded figure is the nearest, a VIC is the mode's, and a word
 * for two values, such as BT.2020, is the second. */
struct snapshot_entry {
    struct packet packet;
    struct packet shown; /* a 1 for each bit that the dump holds. The type is always shown. */
    uint8_t damaged;     /* as in seen_packet, for dumps that hold the parity bytes */
    bool has_parity;     /* the same; a snapshot stored by an earlier release lacks it */
    uint8_t parity;
    uint32_t text_line; /* where it starts in the dump; 0 in a binary file */
};

struct snapshot {
    struct snapshot_entry entries[SNAPSHOT_MAX_PACKETS];
    size_t count;
    bool not_sent[256];       /* by type: the dump says so, by an empty file, empty registers or in words */
    double character_rate_hz; /* 0 unless the dump states it */
    char unread[SNAPSHOT_UNREAD_SIZE]; /* if not empty: the cut or damaged packets that cannot be judged */
    const char *note;         /* if not NULL: what else the dump has, that is whole but is not read */
    bool format_checked;      /* the device reported the format that was asked for, beside these packets */
    struct sampling sampling; /* from a device that is polled, in place of `entries` */
};

/* The entry as rules take it, with the dump's line in place.line. It points into the snapshot. */
static inline struct seen_packet snapshot_packet(const struct snapshot *snapshot, size_t index) {
    const struct snapshot_entry *entry = &snapshot->entries[index];
    struct seen_packet seen = {.packet = entry->packet,
                               .damaged = entry->damaged,
                               .place = PLACE_NOWHERE,
                               .has_parity = entry->has_parity,
                               .parity = entry->parity,
                               .shown = &entry->shown};
    if (entry->text_line)
        seen.place.line = (int32_t)entry->text_line;
    return seen;
}

#endif
