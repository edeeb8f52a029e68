/* InfoFrame dumps, binary or as pasted text. */
#ifndef HDMICTS_INPUT_DUMP_H
#define HDMICTS_INPUT_DUMP_H

#include "base/error.h"
#include "decode/snapshot.h"

enum { DUMP_MAX_BYTES = 4 << 20 };

enum dump_status {
    DUMP_READ,       /* at least one packet; the snapshot's `unread` names any that are cut */
    DUMP_NOT_A_DUMP, /* no packet is in there; `error` is untouched */
    DUMP_BROKEN,     /* it is a dump, but has no whole packet or is over a limit */
};

/* Adds to `snapshot`, which starts zeroed. `name` is for messages. */
enum dump_status dump_parse(const char *name, const void *bytes, size_t size, struct snapshot *snapshot,
                            struct error *error);

/* A DRM or V4L2 debugfs `infoframes` folder, or the folder that holds one. False if it holds no whole
 * packet; `not_sent` is filled in even then, and an empty `unread` tells that nothing was damaged. */
bool dump_read_folder(const char *path, struct snapshot *snapshot, struct error *error);

#endif
