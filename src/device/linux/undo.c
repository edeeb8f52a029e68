#include "undo.h"

#include "hdmi/packet_fields.h"
#include "kernel_files.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CTA_EXTENSION = 2, FIRST_DATA_BLOCK = 4, TAG_VENDOR = 3, ADDRESS_OFFSET = 4, ADDRESS_SIZE = 2 };

int undo_open(const char *name, struct error *error) {
    struct path path = path_of(UNDO_FOLDER "/%s", name);
    mkdir(UNDO_FOLDER, 0700);
    int note = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);
    if (note >= 0 && flock(note, LOCK_EX | LOCK_NB) == 0)
        return note;
    if (note < 0) {
        error_format(error, "%s: %s; it is to record what must be put back", path.text, strerror(errno));
    } else {
        error_format(error, "another hdmicts is using %s", name);
        close(note);
    }
    return -1;
}

bool undo_read(int note, void *state, size_t size) {
    struct stat status;
    return note >= 0 && fstat(note, &status) == 0 && (size_t)status.st_size == size &&
           pread(note, state, size, 0) == (ssize_t)size;
}

bool undo_write(int note, const void *state, size_t size) {
    return note >= 0 && pwrite(note, state, size, 0) == (ssize_t)size && ftruncate(note, (off_t)size) == 0;
}

/* Emptied and not removed, so that the lock is always on the one file. */
void undo_close(int note, bool undone) {
    if (note < 0)
        return;
    if (undone)
        (void)!ftruncate(note, 0);
    close(note);
}

/* If the device holds anything else, someone has set it since, and that is what they want back. */
static bool was_left_behind(struct edid_loan *loan, const struct held_edid *present) {
    return undo_read(loan->note, &loan->noted, sizeof loan->noted) &&
           loan->noted.original.size <= sizeof loan->noted.original.bytes &&
           loan->noted.offered.size <= EDID_MAX_SIZE &&
           (present->size == 0 || edid_reads_back(&loan->noted.offered, present->bytes, present->size));
}

bool loan_begin(struct edid_loan *loan, const char *name, const struct held_edid *present,
                struct error *error) {
    loan->note = undo_open(name, error);
    loan->owed = was_left_behind(loan, present);
    if (!loan->owed)
        loan->noted.original = *present;
    return loan->note >= 0;
}

bool loan_note(struct edid_loan *loan, const struct edid *offered, struct error *error) {
    if (offered)
        loan->noted.offered = *offered;
    if (!undo_write(loan->note, &loan->noted, sizeof loan->noted))
        return error_set(error, "cannot record the present EDID in " UNDO_FOLDER ": %s", strerror(errno));
    loan->owed = true;
    return true;
}

/* Where the block's HDMI Vendor-Specific Data Block has it; past the block's end if there is none. */
static size_t physical_address_at(const uint8_t *block) {
    size_t end = block[0] == CTA_EXTENSION && block[2] < EDID_BLOCK_SIZE ? block[2] : 0;
    for (size_t at = FIRST_DATA_BLOCK; at + ADDRESS_OFFSET + ADDRESS_SIZE <= end;
         at += 1 + bits_of(block[at], 4, 0))
        if (bits_of(block[at], 7, 5) == TAG_VENDOR && load_le32(block + at) >> 8 == OUI_HDMI)
            return at + ADDRESS_OFFSET;
    return EDID_BLOCK_SIZE;
}

bool edid_reads_back(const struct edid *offered, const uint8_t *bytes, size_t size) {
    if (size != offered->size)
        return false;
    for (size_t start = 0; start + EDID_BLOCK_SIZE <= size; start += EDID_BLOCK_SIZE) {
        size_t address = physical_address_at(offered->bytes + start);
        for (size_t i = 0; i < EDID_BLOCK_SIZE - 1; i++)
            if (bytes[start + i] != offered->bytes[start + i] && (i < address || i >= address + ADDRESS_SIZE))
                return false;
    }
    return true;
}
