#include "media/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

struct spool {
    int descriptor;
    gzFile file;
    int cause; /* an errno, once something has failed */
};

static const char *folder(void) {
    const char *name = getenv("TMPDIR");
    return name && *name ? name : "/tmp";
}

static bool is_sound(const struct spool *spool, struct error *error) {
    return !spool->cause ||
           error_set(error, "cannot keep a temporary file in %s: %s; TMPDIR names another folder", folder(),
                     strerror(spool->cause));
}

static void note_failure(struct spool *spool) {
    if (!spool->cause)
        spool->cause = errno ? errno : EIO;
}

static void attach(struct spool *spool, const char *mode) {
    int copy = spool->descriptor < 0 ? -1 : fcntl(spool->descriptor, F_DUPFD_CLOEXEC, 0);
    spool->file = copy < 0 ? NULL : gzdopen(copy, mode);
    if (!spool->file)
        note_failure(spool);
    if (!spool->file && copy >= 0)
        close(copy);
}

struct spool *spool_new(struct error *error) {
    struct spool *spool = calloc(1, sizeof *spool);
    if (!spool) {
        error_format(error, "out of memory");
        return NULL;
    }
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/hdmicts-XXXXXX", folder());
    spool->descriptor = mkostemp(path, O_CLOEXEC);
    if (spool->descriptor >= 0)
        unlink(path);
    attach(spool, "wb1");
    if (is_sound(spool, error))
        return spool;
    spool_free(spool);
    return NULL;
}

void spool_write(struct spool *spool, const void *bytes, size_t size) {
    if (size && !spool->cause && gzfwrite(bytes, 1, size, spool->file) != size)
        note_failure(spool);
}

bool spool_rewind(struct spool *spool, struct error *error) {
    if (gzclose(spool->file) != Z_OK || lseek(spool->descriptor, 0, SEEK_SET) != 0)
        note_failure(spool);
    attach(spool, "rb");
    return is_sound(spool, error);
}

size_t spool_read(struct spool *spool, void *bytes, size_t size) {
    return gzfread(bytes, 1, size, spool->file);
}

void spool_free(struct spool *spool) {
    if (!spool)
        return;
    if (spool->file)
        gzclose(spool->file);
    if (spool->descriptor >= 0)
        close(spool->descriptor);
    free(spool);
}
