/* The small files of sysfs and debugfs. */
#ifndef HDMICTS_DEVICE_LINUX_KERNEL_FILES_H
#define HDMICTS_DEVICE_LINUX_KERNEL_FILES_H

#include "decode/sampling.h"
#include "evidence/evidence.h"

#define DEBUGFS "/sys/kernel/debug"

struct path path_of(const char *format, ...) PRINTF_LIKE(1, 2);

/* How many bytes were read; -1 leaves the cause in errno. */
ptrdiff_t kernel_read(const char *path, void *bytes, size_t size);
void kernel_read_line(const char *path, char *line, size_t size); /* empty if it cannot be read */
bool kernel_refusal(const char *path, struct error *error);       /* from errno; always false */
bool kernel_write(const char *path, const void *bytes, size_t size, struct error *error);

/* The last part of where a link leads; empty if there is no such link. */
void kernel_link_name(const char *path, char *name, size_t size);

/* False with what is needed, if debugfs is out of reach. */
bool debugfs_usable(struct error *error);

/* An `infoframes` folder: which types it has files for (enum sight), and what they hold now. */
uint32_t infoframes_shown(const char *folder);
bool infoframes_read(const char *folder, struct sampled_packet slots[SLOT_COUNT], struct error *error);

#endif
