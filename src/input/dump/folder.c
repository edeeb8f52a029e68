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

static bool read_contents(const char *path, uint8_t type, struct snapshot *snapshot, struct error *error) {
    struct text contents = {0};
    bool read = file_read(path, DUMP_MAX_BYTES, &contents, error);
    if (read && contents.size == 0) {
        snapshot->not_sent[type] = true;
    } else if (read) {
        enum dump_status status = dump_parse(path, contents.data, contents.size, snapshot, error);
        if (status == DUMP_NOT_A_DUMP)
            error_format(error, "%s: it holds no InfoFrame, as bytes or as text", path);
        read = status == DUMP_READ;
    }
    text_free(&contents);
    return read;
}

static bool read_file(const char *folder, const struct dirent *file, struct snapshot *snapshot,
                      struct error *error) {
    struct text path = {0};
    struct stat status;
    text_printf(&path, "%s/%s", folder, file->d_name);
    bool read = !path.failed || error_set(error, "%s: out of memory", folder);
    if (read && (stat(path.data, &status) != 0 || S_ISREG(status.st_mode)))
        read = read_contents(path.data, type_of(file), snapshot, error);
    text_free(&path);
    return read;
}

static bool read_files(const char *folder, struct snapshot *snapshot, struct error *error) {
    struct dirent **files = NULL;
    int count = scandir(folder, &files, is_infoframe_file, alphasort);
    if (count < 0)
        return error_set(error, "%s: %s%s", folder, strerror(errno),
                         errno == EACCES ? "; only root may read debugfs" : "");
    bool read = true;
    for (int i = 0; i < count; i++) {
        read = read && read_file(folder, files[i], snapshot, error);
        free(files[i]);
    }
    free(files);
    if (count == 0)
        return error_set(error,
                         "%s: this folder has no InfoFrame files (avi, hdmi, hdr_drm, spd, audio) and no "
                         "\"infoframes\" folder; name one such as /sys/kernel/debug/dri/0/HDMI-A-1",
                         folder);
    if (read && snapshot->count == 0)
        return error_set(error,
                         "%s: every file is empty, so no InfoFrame is being sent: the output is off, or it "
                         "is in DVI mode",
                         folder);
    return read;
}

bool dump_read_folder(const char *path, struct snapshot *snapshot, struct error *error) {
    struct text inner = {0};
    struct stat status;
    text_printf(&inner, "%s/infoframes", path);
    bool has_inner = !inner.failed && stat(inner.data, &status) == 0 && S_ISDIR(status.st_mode);
    bool read = read_files(has_inner ? inner.data : path, snapshot, error);
    text_free(&inner);
    settle_not_sent(snapshot);
    return read;
}
