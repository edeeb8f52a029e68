#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool read_descriptor(int descriptor, const char *path, size_t limit, struct text *contents,
                            struct error *error) {
    char chunk[16384];
    for (size_t total = 0;;) {
        ssize_t size = read(descriptor, chunk, sizeof chunk);
        if (size < 0)
            return error_set(error, "%s: cannot read: %s", path, strerror(errno));
        total += (size_t)size;
        if (total > limit)
            return error_set(error, "%s: larger than the limit of %zu bytes for this kind of file", path,
                             limit);
        text_append(contents, chunk, (size_t)size);
        if (contents->failed)
            return error_set(error, "%s: out of memory", path);
        if (size == 0)
            return true;
    }
}

bool file_read(const char *path, size_t limit, struct text *contents, struct error *error) {
    if (strcmp(path, "-") == 0)
        return read_descriptor(STDIN_FILENO, "standard input", limit, contents, error);
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return error_set(error, "%s: cannot open: %s", path, strerror(errno));
    bool done = read_descriptor(descriptor, path, limit, contents, error);
    close(descriptor);
    return done;
}

bool file_write_all(int descriptor, const void *bytes, size_t size) {
    const char *next = bytes;
    while (size > 0) {
        ssize_t written = write(descriptor, next, size);
        if (written < 0 && errno == EINTR)
            continue;
        if (written < 0)
            return false;
        next += written;
        size -= (size_t)written;
    }
    return true;
}

bool file_write_atomic(const char *path, const void *bytes, size_t size, struct error *error) {
    char temporary[PATH_MAX];
    if (snprintf(temporary, sizeof temporary, "%s.%ld.tmp", path, (long)getpid()) >= (int)sizeof temporary)
        return error_set(error, "%s: cannot write: %s", path, strerror(ENAMETOOLONG));
    int descriptor = open(temporary, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (descriptor < 0)
        return error_set(error, "%s: cannot write: %s", path, strerror(errno));
    int cause = file_write_all(descriptor, bytes, size) && fsync(descriptor) == 0 ? 0 : errno;
    if (close(descriptor) != 0 && !cause)
        cause = errno;
    if (!cause && rename(temporary, path) != 0)
        cause = errno;
    if (!cause)
        return true;
    unlink(temporary);
    return error_set(error, "%s: cannot write: %s", path, strerror(cause));
}
