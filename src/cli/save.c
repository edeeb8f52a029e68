#include "save.h"

#include "base/file.h"
#include "cli.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool save_is_stdout(const char *path) {
    return !path || strcmp(path, "-") == 0;
}

bool save_would_replace(const char *path, const char *input) {
    struct stat target, source;
    return !save_is_stdout(path) && input && stat(path, &target) == 0 && stat(input, &source) == 0 &&
           target.st_dev == source.st_dev && target.st_ino == source.st_ino;
}

static bool write_in_place(const char *path, int how, const void *bytes, size_t size, struct error *error) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_CLOEXEC | how, 0666);
    if (descriptor < 0 && errno == EEXIST)
        return error_set(error, "%s exists already; choose another name, or replace it with --force", path);
    if (descriptor < 0)
        return error_set(error, "%s: cannot write: %s", path, strerror(errno));
    int cause = file_write_all(descriptor, bytes, size) ? 0 : errno;
    if (close(descriptor) != 0 && !cause)
        cause = errno;
    if (cause && how == O_EXCL)
        unlink(path);
    return !cause || error_set(error, "%s: cannot write: %s", path, strerror(cause));
}

bool save_output(const char *path, const void *bytes, size_t size, bool replace, struct error *error) {
    if (save_is_stdout(path)) {
        struct text out = {0};
        text_append(&out, bytes, size);
        cli_print(&out);
        return true;
    }
    if (!replace)
        return write_in_place(path, O_EXCL, bytes, size, error);
    struct stat status;
    if (lstat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return write_in_place(path, O_TRUNC, bytes, size, error);
    return file_write_atomic(path, bytes, size, error);
}
