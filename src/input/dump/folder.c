/* A debugfs `infoframes` folder, or a copy of one: a file for each type, empty if that type is not sent. */
#include "base/file.h"
#include "reader.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A copy may have gained an extension: avi.bin, avi.txt. */
static uint8_t type_of(const struct dirent *file) {
    return debugfs_file_type(file->d_name, strcspn(file->d_name, "."));
}

static int is_infoframe_file(const struct dirent *file) {
    return type_of(file) != 0;
}

static bool is_blank(const struct text *contents) {
    size_t zeros = 0;
    while (zeros < contents->size && contents->data[zeros] == '\0')
        zeros++;
    return zeros == contents->size;
}

/* A receiver's driver answers for an InfoFrame that it has not had with nothing, with zeros or with ENOENT.
 */
static void read_contents(const char *path, uint8_t type, struct reader *reader) {
    struct text contents = {0};
    struct error cause;
    size_t before = reader->found + reader->skipped;
    errno = 0;
    if (!file_read(path, DUMP_MAX_BYTES, &contents, &cause) && errno != ENOENT) {
        *reader->error = cause;
        reader->broken = true;
    } else if (is_blank(&contents)) {
        reader_not_sent(reader, type);
    } else {
        reader_read(reader, contents.data, contents.size);
        if (reader->found + reader->skipped == before && !reader->snapshot->not_sent[type])
            reader_skip(reader, 0, "it holds no InfoFrame, as bytes or as text");
    }
    text_free(&contents);
}

static void read_file(const struct dirent *file, struct reader *reader) {
    struct text path = {0};
    struct stat status;
    text_printf(&path, "%s/%s", reader->name, file->d_name);
    reader->file = file->d_name;
    if (path.failed)
        reader_refuse(reader, 0, "out of memory");
    else if (stat(path.data, &status) != 0 || S_ISREG(status.st_mode))
        read_contents(path.data, type_of(file), reader);
    text_free(&path);
}

static bool read_files(const char *folder, struct snapshot *snapshot, struct error *error) {
    struct reader reader = {.name = folder, .snapshot = snapshot, .error = error};
    struct dirent **files = NULL;
    int count = scandir(folder, &files, is_infoframe_file, alphasort);
    if (count < 0)
        return error_set(error, "%s: %s%s", folder, strerror(errno),
                         errno == EACCES ? "; only root may read debugfs" : "");
    for (int i = 0; i < count && !reader.broken; i++)
        read_file(files[i], &reader);
    enum dump_status status = reader_finish(&reader);
    for (int i = 0; i < count; i++)
        free(files[i]);
    free(files);
    if (status == DUMP_NOT_A_DUMP)
        return error_set(error,
                         "%s: this folder has no InfoFrame files (avi, hdmi, hdr_drm, spd, audio) and no "
                         "\"infoframes\" folder; name one such as /sys/kernel/debug/dri/0/HDMI-A-1",
                         folder);
    return status == DUMP_READ;
}

bool dump_read_folder(const char *path, struct snapshot *snapshot, struct error *error) {
    struct text inner = {0};
    struct stat status;
    text_printf(&inner, "%s/infoframes", path);
    bool has_inner = !inner.failed && stat(inner.data, &status) == 0 && S_ISDIR(status.st_mode);
    bool read = read_files(has_inner ? inner.data : path, snapshot, error);
    text_free(&inner);
    return read;
}
