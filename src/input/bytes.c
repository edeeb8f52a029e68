#include "input/bytes.h"

#include "base/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_BYTES = 1 << 20 };

void bytes_fail(struct bytes *bytes, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(bytes->failure.message, sizeof bytes->failure.message, format, arguments);
    va_end(arguments);
    error_prefix(&bytes->failure, "%s: ", bytes->name);
    bytes->failed = bytes->ended = true;
}

static size_t produce_from_file(struct bytes *bytes, uint8_t *into, size_t room) {
    while (!interrupt_requested()) {
        ssize_t got = read(bytes->descriptor, into, room);
        if (got >= 0)
            return (size_t)got;
        if (errno != EINTR) {
            bytes->not_received = errno == ENOENT;
            bytes_fail(bytes, "cannot read: %s", strerror(errno));
            return 0;
        }
    }
    bytes_fail(bytes, "interrupted");
    return 0;
}

static void release_file(struct bytes *bytes) {
    close(bytes->descriptor);
}

static void learn_about_file(struct bytes *file) {
    struct stat status;
    if (fstat(file->descriptor, &status) != 0)
        return;
    if (S_ISREG(status.st_mode) && lseek(file->descriptor, 0, SEEK_CUR) == 0)
        file->file_size = (uint64_t)status.st_size;
    if (S_ISFIFO(status.st_mode))
        fcntl(file->descriptor, F_SETPIPE_SZ, PIPE_BYTES); /* fewer task switches, where it is allowed */
}

struct bytes *bytes_open(const char *path, struct error *error) {
    bool standard_input = strcmp(path, "-") == 0;
    const char *name = standard_input ? "standard input" : path;
    int descriptor =
        standard_input ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    struct bytes *file = descriptor < 0 ? NULL : calloc(1, sizeof *file);
    if (!file) {
        error_format(error, "%s: cannot open: %s", name, strerror(errno));
        if (descriptor >= 0)
            close(descriptor);
        return NULL;
    }
    file->descriptor = descriptor;
    file->produce = produce_from_file;
    file->release = release_file;
    size_t excess = strlen(name) < sizeof file->name ? 0 : strlen(name) + 4 - sizeof file->name;
    snprintf(file->name, sizeof file->name, "%s%s", excess ? "..." : "", name + excess);
    learn_about_file(file);
    return file;
}

bool bytes_stack(struct bytes **top, size_t size, struct error *error) {
    struct bytes *layer = calloc(1, size);
    if (!layer)
        return error_set(error, "out of memory");
    layer->below = *top;
    memcpy(layer->name, (*top)->name, sizeof layer->name);
    *top = layer;
    return true;
}

void bytes_close(struct bytes *bytes) {
    while (bytes) {
        struct bytes *below = bytes->below;
        if (bytes->release)
            bytes->release(bytes);
        free(bytes->ahead);
        free(bytes);
        bytes = below;
    }
}

static size_t produce(struct bytes *bytes, uint8_t *into, size_t size) {
    size_t done = 0;
    while (done < size && !bytes->ended) {
        size_t got = bytes->produce(bytes, into + done, size - done);
        bytes->ended |= got == 0;
        done += got;
    }
    return done;
}

static void look_ahead(struct bytes *bytes, size_t size) {
    if (bytes->start) {
        memmove(bytes->ahead, bytes->ahead + bytes->start, bytes->end - bytes->start);
        bytes->end -= bytes->start;
        bytes->start = 0;
    }
    if (size > bytes->capacity) {
        uint8_t *larger = realloc(bytes->ahead, size + BYTES_SLACK);
        if (!larger) {
            bytes_fail(bytes, "out of memory");
            return;
        }
        bytes->ahead = larger;
        bytes->capacity = size;
    }
    bytes->end += produce(bytes, bytes->ahead + bytes->end, size - bytes->end);
}

struct byte_span bytes_peek(struct bytes *bytes, size_t size) {
    if (!bytes->capacity && bytes->file_size && bytes->file_size < size &&
        !bytes->ended) /* a small file needs no large buffer */
        look_ahead(bytes, (size_t)bytes->file_size + 1);
    if (bytes->end - bytes->start < size && !bytes->ended)
        look_ahead(bytes, size);
    size_t held = bytes->end - bytes->start;
    if (!held)
        return (struct byte_span){(const uint8_t *)"", 0};
    return (struct byte_span){bytes->ahead + bytes->start, held < size ? held : size};
}

void bytes_skip(struct bytes *bytes, size_t size) {
    bytes->start += size;
    bytes->offset += size;
}

size_t bytes_read(struct bytes *bytes, void *into, size_t size) {
    size_t held = bytes->end - bytes->start < size ? bytes->end - bytes->start : size;
    if (held)
        memcpy(into, bytes->ahead + bytes->start, held);
    bytes->start += held;
    size_t done = held + produce(bytes, (uint8_t *)into + held, size - held);
    bytes->offset += done;
    return done;
}

bool bytes_ended_well(const struct bytes *bytes, struct error *error) {
    const struct bytes *cause = NULL; /* the lowest failure explains those above it */
    for (; bytes; bytes = bytes->below)
        if (bytes->failed)
            cause = bytes;
    if (cause)
        *error = cause->failure;
    return !cause;
}

void bytes_seek(struct bytes *bytes, uint64_t offset) {
    bytes->start = bytes->end = 0;
    bytes->offset = offset;
    bytes->ended = bytes->failed;
    if (lseek(bytes->descriptor, (off_t)offset, SEEK_SET) < 0)
        bytes_fail(bytes, "cannot read: %s", strerror(errno));
}
