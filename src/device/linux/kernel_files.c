#include "kernel_files.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MOST_READS = 4 };

struct path path_of(const char *format, ...) {
    struct path path;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    return path;
}

ptrdiff_t kernel_read(const char *path, void *bytes, size_t size) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return -1;
    size_t filled = 0;
    ssize_t got = 1;
    while (filled < size && got > 0) {
        got = TEMP_FAILURE_RETRY(read(file, (char *)bytes + filled, size - filled));
        filled += got > 0 ? (size_t)got : 0;
    }
    int cause = errno;
    close(file);
    errno = cause;
    return got < 0 ? -1 : (ptrdiff_t)filled;
}

void kernel_read_line(const char *path, char *line, size_t size) {
    ptrdiff_t got = kernel_read(path, line, size - 1);
    line[got > 0 ? got : 0] = '\0';
    line[strcspn(line, "\n")] = '\0';
}

bool kernel_refusal(const char *path, struct error *error) {
    return error_set(error, "%s: %s%s", path, strerror(errno),
                     errno == EPERM ? "; kernel lockdown, as under Secure Boot, closes debugfs" : "");
}

bool kernel_write(const char *path, const void *bytes, size_t size, struct error *error) {
    int file = open(path, O_WRONLY | O_CLOEXEC);
    bool written = file >= 0 && file_write_all(file, bytes, size);
    if (!written)
        kernel_refusal(path, error);
    if (file >= 0)
        close(file);
    return written;
}

void kernel_link_name(const char *path, char *name, size_t size) {
    struct path target = {{0}};
    bool is_link = readlink(path, target.text, sizeof target.text - 1) > 0;
    snprintf(name, size, "%s", is_link ? basename(target.text) : "");
}

bool debugfs_usable(struct error *error) {
    if (access(DEBUGFS, R_OK | X_OK) != 0)
        return errno == ENOENT ? error_set(error, "this kernel has no debugfs (CONFIG_DEBUG_FS)")
                               : error_set(error, "only root may read " DEBUGFS ": run this with sudo");
    char mounts[1 << 16];
    ptrdiff_t size = kernel_read("/proc/mounts", mounts, sizeof mounts);
    const char mounted[] = " " DEBUGFS " ";
    return size <= 0 || size == sizeof mounts || memmem(mounts, (size_t)size, mounted, strlen(mounted)) ||
           error_set(error, "debugfs is not mounted: run 'mount -t debugfs none " DEBUGFS "'");
}

uint32_t infoframes_shown(const char *folder) {
    uint32_t shows = 0;
    for (enum sample_slot slot = 0; slot < SLOT_COUNT; slot++)
        if (access(path_of("%s/%s", folder, slot_id(slot)).text, F_OK) == 0)
            shows |= 1U << slot;
    return shows;
}

/* Drivers say "nothing received" by an empty file, by ENOENT, or with registers that are all 0 behind a type
 * byte of their own. A register that several types share may hold another one. */
static bool read_once(const char *path, uint8_t type, struct sampled_packet *slot, struct error *error) {
    static const uint8_t empty[sizeof(struct packet) - 1];
    uint8_t bytes[sizeof(struct packet)] = {0};
    ptrdiff_t size = kernel_read(path, bytes, sizeof bytes);
    *slot = (struct sampled_packet){0};
    if (size < 0 && errno != ENOENT && errno != ENODATA)
        return kernel_refusal(path, error);
    if (size > PACKET_HEADER_SIZE && bytes[0] == type && memcmp(bytes + 1, empty, sizeof empty) != 0) {
        slot->size = (uint8_t)size;
        memcpy(&slot->packet, bytes, sizeof bytes);
    }
    return true;
}

/* A register can change under the read. Bytes with a wrong checksum count only if they come twice. */
static bool read_slot(const char *path, uint8_t type, struct sampled_packet *slot, struct error *error) {
    struct sampled_packet earlier = {0};
    for (uint32_t reads = 0; reads < MOST_READS; reads++) {
        if (!read_once(path, type, slot, error))
            return false;
        if (!slot->size || infoframe_sum(&slot->packet) == 0 || memcmp(slot, &earlier, sizeof earlier) == 0)
            return true;
        earlier = *slot;
    }
    *slot = (struct sampled_packet){0};
    return true;
}

bool infoframes_read(const char *folder, struct sampled_packet slots[SLOT_COUNT], struct error *error) {
    for (enum sample_slot slot = 0; slot < SLOT_COUNT; slot++)
        if (!read_slot(path_of("%s/%s", folder, slot_id(slot)).text, slot_type(slot), &slots[slot], error))
            return false;
    return true;
}
