/* Notes of what a device was like, so that a later run can put back what a killed one could not. They are in
 * /run, and so end with the boot, as the changes do. */
#ifndef HDMICTS_DEVICE_LINUX_UNDO_H
#define HDMICTS_DEVICE_LINUX_UNDO_H

#include "edid/edid.h"

#define UNDO_FOLDER "/run/hdmicts"

/* Returns the note's descriptor, locked, or -1. The other three do nothing with -1. */
int undo_open(const char *name, struct error *error);
bool undo_read(int note, void *state, size_t size); /* false unless a killed run left one */
bool undo_write(int note, const void *state, size_t size);
void undo_close(int note, bool undone);

enum { HELD_EDID_MAX_BLOCKS = 256 };

/* An EDID that a device held, which may be larger than any that we offer. */
struct held_edid {
    uint8_t bytes[HELD_EDID_MAX_BLOCKS * EDID_BLOCK_SIZE];
    size_t size;
    char force[16]; /* a connector's forced status */
};

/* A device's EDID, while we have replaced it. */
struct edid_loan {
    int note;
    bool owed; /* `original` has to be put back */
    struct {
        struct held_edid original;
        struct edid offered;
    } noted;
};

/* Takes `present` for the original, unless it is what a killed run left. */
bool loan_begin(struct edid_loan *loan, const char *name, const struct held_edid *present,
                struct error *error);

/* Call with NULL before the device's EDID is withdrawn, and then with the new one before that is set. */
bool loan_note(struct edid_loan *loan, const struct edid *offered, struct error *error);

/* Receivers write their own physical address into an EDID, and mend its checksum. */
bool edid_reads_back(const struct edid *offered, const uint8_t *bytes, size_t size);

#endif
