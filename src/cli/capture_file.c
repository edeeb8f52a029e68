#include "capture_file.h"

#include "base/file.h"
#include "save.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BATCH_WORDS = 8192 };

static bool choose_format(const struct arguments *arguments, struct capture_file *file, struct error *error) {
    const char *format = arguments_value(arguments, "as"), *dot = strrchr(file->path, '.');
    const char *extension = dot ? dot + 1 : "";
    if (!format && strcasecmp(extension, "zst") == 0)
        return error_set(
            error, "%s: a .hcap is compressed already; for a compressed .tmds, use --as tmds -o - | zstd",
            file->path);
    file->raw = strcasecmp(format ? format : extension, "tmds") == 0;
    return true;
}

bool capture_file_claim(const struct arguments *arguments, struct capture_file *file, struct error *error) {
    *file = (struct capture_file){.path = arguments_required(arguments, "output", error), .descriptor = -1};
    if (!file->path || !choose_format(arguments, file, error))
        return false;
    if (save_is_stdout(file->path))
        return !isatty(STDOUT_FILENO) ||
               error_set(error, "a capture is not written to a terminal; name a file, or pipe it");
    if (save_would_replace(file->path, arguments_value(arguments, "cdf")) ||
        save_would_replace(file->path, arguments_value(arguments, "edid")))
        return error_set(error, "%s is an input; choose another name for -o", file->path);
    int descriptor = open(file->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    file->claimed = descriptor >= 0;
    if (file->claimed)
        return close(descriptor) == 0;
    struct stat status;
    if (errno != EEXIST || stat(file->path, &status) != 0)
        return error_set(error, "%s: cannot write: %s", file->path, strerror(errno));
    if (S_ISDIR(status.st_mode))
        return error_set(error, "%s is a folder; name a file", file->path);
    return S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode) || arguments_has(arguments, "force") ||
           error_set(error, "%s exists already; choose another name, or replace it with --force", file->path);
}

static void fail(struct capture_file *file) {
    if (!file->failed)
        error_format(&file->failure, "%s: cannot write: %s",
                     save_is_stdout(file->path) ? "standard output" : file->path, strerror(errno));
    file->failed = true;
}

bool capture_file_write_words(void *file, const uint32_t *words, size_t count, struct error *error) {
    struct capture_file *self = file;
    if (self->descriptor < 0)
        self->descriptor = save_is_stdout(self->path) ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                                                      : open(self->path, O_WRONLY | O_TRUNC | O_CLOEXEC);
    for (size_t done = 0; done < count && !self->failed; done += BATCH_WORDS) {
        uint32_t batch[BATCH_WORDS];
        size_t size = count - done < BATCH_WORDS ? count - done : BATCH_WORDS;
        for (size_t i = 0; i < size; i++)
            batch[i] = htole32(words[done + i]);
        if (self->descriptor < 0 || !file_write_all(self->descriptor, batch, size * sizeof *batch))
            fail(self);
    }
    if (self->failed)
        *error = self->failure;
    return !self->failed;
}

bool capture_file_finish(struct capture_file *file, struct error *error) {
    if (file->descriptor >= 0 && close(file->descriptor) != 0)
        fail(file);
    struct stat status;
    if (file->claimed && stat(file->path, &status) == 0 && status.st_size == 0)
        unlink(file->path);
    if (file->failed)
        *error = file->failure;
    return !file->failed;
}
