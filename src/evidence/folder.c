#include "evidence/folder.h"

#include "base/file.h"
#include "cdf/cdf.h"
#include "cdf/compare.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* In the order of removal: no report may outlive its evidence. */
static const char *const result_files[] = {RESULTS_JSON_FILE, RESULTS_JUNIT_FILE, RESULTS_HTML_FILE,
                                           MANIFEST_FILE};

static bool create_with_parents(struct results_folder *folder, struct error *error) {
    struct path path = evidence_folder_path(folder->path, "");
    for (char *slash = strchr(path.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        folder->created = mkdir(path.text, 0777) == 0;
        int cause = errno;
        if (!folder->created && access(path.text, F_OK) != 0)
            return error_set(error, "%s: cannot create the folder: %s", path.text, strerror(cause));
        *slash = '/';
    }
    return true;
}

/* The kernel drops the lock when the process ends, however it ends. */
static bool lock(struct results_folder *folder, struct error *error) {
    folder->lock = open(folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder->lock < 0 || access(folder->path, W_OK) != 0)
        return error_set(error, "%s: cannot keep results there: %s", folder->path, strerror(errno));
    if (flock(folder->lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
        return true;
    folder->created = false;
    return error_set(error, "%s is in use by another run of hdmicts", folder->path);
}

static bool holds(const struct results_folder *folder, const char *name) {
    struct stat status;
    return fstatat(folder->lock, name, &status, AT_SYMLINK_NOFOLLOW) == 0;
}

static bool holds_same_cdf(const struct results_folder *folder) {
    struct path path = evidence_folder_path(folder->path, CDF_COPY_FILE);
    struct text found = {0};
    struct error unused;
    bool same = file_read(path.text, CDF_MAX_BYTES, &found, &unused) && found.size == folder->cdf->size &&
                memcmp(text_string(&found), text_string(folder->cdf), found.size) == 0;
    text_free(&found);
    return same;
}

/* Something that a new run would write over; NULL if there is nothing. */
static const char *in_the_way(const struct results_folder *folder) {
    for (size_t i = 0; i < COUNT_OF(result_files); i++)
        if (holds(folder, result_files[i]))
            return result_files[i];
    for (size_t i = 0; folder->test_id_at(i); i++)
        if (holds(folder, folder->test_id_at(i)))
            return folder->test_id_at(i);
    return holds(folder, CDF_COPY_FILE) && !holds_same_cdf(folder) ? CDF_COPY_FILE : NULL;
}

bool folder_read_cdf(const char *path, const struct manifest *manifest, struct text *cdf,
                     struct error *error) {
    struct path copy = evidence_folder_path(path, CDF_COPY_FILE);
    return file_read(copy.text, CDF_MAX_BYTES, cdf, error) &&
           (evidence_crc(text_string(cdf), cdf->size) == manifest->cdf_crc ||
            error_set(error, "%s: this copy of the CDF has changed since the run began", copy.text));
}

static bool check_resume(struct results_folder *folder, struct error *error) {
    struct text kept = {0};
    folder->resumed =
        manifest_read(folder->path, &folder->manifest, error) &&
        folder_read_cdf(folder->path, &folder->manifest, &kept, error) &&
        (cdf_files_agree(&kept, folder->cdf) ||
         error_set(error,
                   "the CDF has changed since the run in %s began. Use the copy there, " CDF_COPY_FILE
                   ", or start anew in another folder",
                   folder->path));
    text_free(&kept);
    if (!folder->resumed)
        error_prefix(error, "cannot resume: ");
    return folder->resumed;
}

static bool check_contents(struct results_folder *folder, struct error *error) {
    const char *name = in_the_way(folder);
    if (!name || folder->mode == FOLDER_OVERWRITE)
        return true;
    if (folder->mode == FOLDER_RESUME)
        return check_resume(folder, error);
    return error_set(error,
                     "%s already holds results (%s). Go on with --resume, replace them with --overwrite, "
                     "or name another folder",
                     folder->path, name);
}

struct results_folder *folder_open(const char *path, enum folder_mode mode, const struct text *cdf,
                                   const char *(*test_id_at)(size_t index), struct error *error) {
    struct results_folder *folder = malloc(sizeof *folder);
    if (!folder) {
        error_format(error, "out of memory");
        return NULL;
    }
    *folder =
        (struct results_folder){.path = path, .mode = mode, .cdf = cdf, .test_id_at = test_id_at, .lock = -1};
    if (evidence_check_folder_name(path, error) && create_with_parents(folder, error) &&
        lock(folder, error) && check_contents(folder, error))
        return folder;
    folder_close(folder);
    return NULL;
}

bool folder_accepts(const struct results_folder *folder, const struct manifest *origin, struct error *error) {
    const struct manifest *kept = &folder->manifest;
    if (!folder->resumed)
        return true;
    if (kept->simulated != origin->simulated)
        return error_set(error,
                         "cannot resume: %s holds %s evidence (from %s), and this run's would be %s. One "
                         "folder cannot mix the two: check --device",
                         folder->path, kept->simulated ? "simulated" : "real", kept->device,
                         origin->simulated ? "simulated" : "real");
    if (!kept->custom_edid[0] && origin->custom_edid[0])
        return error_set(error, "cannot resume: the run in %s began without --edid", folder->path);
    if (kept->custom_edid[0] && (!origin->custom_edid[0] || kept->custom_edid_crc != origin->custom_edid_crc))
        return error_set(error, "cannot resume: the run in %s began with --edid %s, and %s", folder->path,
                         kept->custom_edid, origin->custom_edid[0] ? "this EDID differs" : "needs it again");
    return true;
}

static bool is_evidence_name(const char *name) {
    const char *suffix = strrchr(name, '.');
    for (enum evidence_file file = EVIDENCE_RECORD; suffix && file < EVIDENCE_FILE_COUNT; file++)
        if (strcmp(suffix, evidence_suffix(file)) == 0)
            return true;
    return false;
}

static bool remove_entry(int parent, const char *parent_path, const char *name, struct error *error) {
    return unlinkat(parent, name, 0) == 0 || errno == ENOENT ||
           error_set(error, "%s/%s: cannot remove: %s", parent_path, name, strerror(errno));
}

/* Files of other kinds are the user's, and stay. */
static bool clear_test(const struct results_folder *folder, const char *test_id, struct error *error) {
    struct path path = evidence_folder_path(folder->path, test_id);
    DIR *listing = opendir(path.text);
    if (!listing)
        return errno == ENOENT || error_set(error, "%s: cannot clear: %s", path.text, strerror(errno));
    bool cleared = true;
    for (const struct dirent *entry; cleared && (entry = readdir(listing));)
        if (is_evidence_name(entry->d_name))
            cleared = remove_entry(dirfd(listing), path.text, entry->d_name, error);
    closedir(listing);
    rmdir(path.text);
    return cleared;
}

static bool clear(const struct results_folder *folder, struct error *error) {
    for (size_t i = 0; i < COUNT_OF(result_files); i++)
        if (!remove_entry(folder->lock, folder->path, result_files[i], error))
            return false;
    for (size_t i = 0; folder->test_id_at(i); i++)
        if (!clear_test(folder, folder->test_id_at(i), error))
            return false;
    return true;
}

static void add_to_manifest(struct manifest *manifest, const struct manifest *origin) {
    manifest->other_cdf |= origin->other_cdf;
    for (size_t i = 0; i < origin->selection_count; i++)
        manifest_select(manifest, origin->selection[i], NULL);
    char devices[sizeof manifest->device + 4], device[sizeof origin->device + 4];
    snprintf(devices, sizeof devices, ", %s,", manifest->device);
    snprintf(device, sizeof device, ", %s,", origin->device);
    size_t size = strlen(manifest->device);
    if (origin->device[0] && !strstr(devices, device))
        snprintf(manifest->device + size, sizeof manifest->device - size, "%s%s", size ? ", " : "",
                 origin->device);
}

static bool draw_id(char id[RUN_ID_SIZE], struct error *error) {
    uint64_t bits[2];
    if (getentropy(bits, sizeof bits) != 0)
        return error_set(error, "cannot draw an id for the run: %s", strerror(errno));
    snprintf(id, RUN_ID_SIZE, "%016" PRIx64 "%016" PRIx64, bits[0], bits[1]);
    return true;
}

/* The manifest comes last: a folder that has one can be resumed. */
bool folder_begin(struct results_folder *folder, const struct manifest *origin, struct error *error) {
    if (folder->resumed) {
        add_to_manifest(&folder->manifest, origin);
        return manifest_write(folder->path, &folder->manifest, error);
    }
    struct path copy = evidence_folder_path(folder->path, CDF_COPY_FILE);
    folder->manifest = *origin;
    folder->manifest.cdf_crc = evidence_crc(text_string(folder->cdf), folder->cdf->size);
    return draw_id(folder->manifest.id, error) &&
           (folder->mode != FOLDER_OVERWRITE || clear(folder, error)) &&
           file_write_atomic(copy.text, text_string(folder->cdf), folder->cdf->size, error) &&
           manifest_write(folder->path, &folder->manifest, error);
}

void folder_close(struct results_folder *folder) {
    if (!folder)
        return;
    if (folder->created)
        rmdir(folder->path); /* fails, as it should, unless the folder is empty */
    if (folder->lock >= 0)
        close(folder->lock);
    free(folder);
}
