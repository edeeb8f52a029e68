/* An iteration's record binds its files to it by size and checksum, and itself to the run, so none can be cut
 * or swapped unseen. */
#include "evidence/evidence.h"

#include "base/file.h"
#include "stored_json.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#define RECORD_FORMAT "hdmicts-iteration"

enum { ROOM_FOR_FILE_NAMES = 128 };

static const struct {
    const char *suffix, *key;
} files[EVIDENCE_FILE_COUNT] = {
    [EVIDENCE_RECORD] = {".json", NULL},
    [EVIDENCE_EDID] = {".edid", "edid"},
    [EVIDENCE_CAPTURE] = {".hcap", "capture"},
    [EVIDENCE_SNAPSHOT] = {".packets", "snapshot"},
};

struct seal {
    uint64_t size, crc;
};

bool evidence_check_folder_name(const char *folder, struct error *error) {
    return strlen(folder) < PATH_MAX - ROOM_FOR_FILE_NAMES ||
           error_set(error, "%.60s...: %s", folder, strerror(ENAMETOOLONG));
}

struct path evidence_folder_path(const char *folder, const char *name) {
    struct path path;
    bool has_slash = *folder && folder[strlen(folder) - 1] == '/';
    snprintf(path.text, sizeof path.text, "%s%s%s", folder, has_slash ? "" : "/", name);
    return path;
}

const char *evidence_suffix(enum evidence_file file) {
    return files[file].suffix;
}

struct path evidence_path(struct evidence_place place, enum evidence_file file) {
    char name[ROOM_FOR_FILE_NAMES];
    snprintf(name, sizeof name, "%s/%s%s", place.test_id, place.iteration_id, files[file].suffix);
    return evidence_folder_path(place.folder, name);
}

uint32_t evidence_crc(const void *bytes, size_t size) {
    return (uint32_t)crc32_z(0, bytes, size);
}

static bool measure(const char *path, struct seal *seal, struct error *error) {
    *seal = (struct seal){0};
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0 && errno == ENOENT)
        return error_set(error, "%s: the file is missing", path);
    if (descriptor < 0)
        return error_set(error, "%s: cannot open: %s", path, strerror(errno));
    uint8_t chunk[65536];
    ssize_t size;
    while ((size = read(descriptor, chunk, sizeof chunk)) > 0) {
        seal->size += (uint64_t)size;
        seal->crc = crc32_z(seal->crc, chunk, (size_t)size);
    }
    if (size < 0)
        error_format(error, "%s: cannot read: %s", path, strerror(errno));
    close(descriptor);
    return size == 0;
}

bool evidence_clear(struct evidence_place place, struct error *error) {
    struct path folder = evidence_folder_path(place.folder, place.test_id);
    if (mkdir(folder.text, 0777) != 0 && errno != EEXIST)
        return error_set(error, "%s: cannot create: %s", folder.text, strerror(errno));
    for (enum evidence_file file = EVIDENCE_RECORD; file < EVIDENCE_FILE_COUNT; file++) {
        struct path path = evidence_path(place, file);
        if (unlink(path.text) != 0 && errno != ENOENT)
            return error_set(error, "%s: cannot replace: %s", path.text, strerror(errno));
    }
    return true;
}

static bool add_seal(cJSON *record, struct evidence_place place, enum evidence_file file,
                     struct error *error) {
    struct path path = evidence_path(place, file);
    struct seal seal;
    if (!measure(path.text, &seal, error))
        return false;
    cJSON *entry = cJSON_AddObjectToObject(record, files[file].key);
    return (cJSON_AddNumberToObject(entry, "size", (double)seal.size) &&
            cJSON_AddNumberToObject(entry, "crc32", (double)seal.crc)) ||
           error_set(error, "out of memory");
}

static bool add_files(cJSON *record, struct evidence_place place, const struct evidence *evidence,
                      struct error *error) {
    struct path edid = evidence_path(place, EVIDENCE_EDID);
    if (evidence->edid.size &&
        !(file_write_atomic(edid.text, evidence->edid.bytes, evidence->edid.size, error) &&
          add_seal(record, place, EVIDENCE_EDID, error)))
        return false;
    return evidence->kind == KEPT_REASON ||
           add_seal(record, place, evidence->kind == KEPT_CAPTURE ? EVIDENCE_CAPTURE : EVIDENCE_SNAPSHOT,
                    error);
}

/* Names the folder and its CDF. One without an id goes by when it was started. */
struct owner {
    char name[RUN_ID_SIZE + 16];
    bool has_id;
};

static bool owner_of(const char *folder, struct owner *owner, struct error *error) {
    struct manifest manifest;
    if (!manifest_read(folder, &manifest, error))
        return false;
    owner->has_id = manifest.id[0];
    snprintf(owner->name, sizeof owner->name, "%s/%08" PRIx32, owner->has_id ? manifest.id : manifest.started,
             manifest.cdf_crc);
    return true;
}

static bool check_owner(const cJSON *record, struct evidence_place place, struct error *error) {
    struct owner owner, claimed;
    if (!owner_of(place.folder, &owner, error))
        return false;
    struct path path = evidence_path(place, EVIDENCE_RECORD);
    bool claims = stored_text(record, "run", claimed.name, sizeof claimed.name);
    return (claims ? strcmp(claimed.name, owner.name) == 0 : !owner.has_id) ||
           error_set(error,
                     "%s: it belongs to another run or another CDF than this folder's, so it may be another "
                     "device's",
                     path.text);
}

bool evidence_commit(struct evidence_place place, const struct evidence *evidence, struct error *error) {
    struct owner owner;
    if (!owner_of(place.folder, &owner, error))
        return false;
    cJSON *record = stored_new(RECORD_FORMAT);
    bool whole =
        stored_add_text(record, "run", owner.name) && stored_add_text(record, "test", place.test_id) &&
        stored_add_text(record, "iteration", place.iteration_id) &&
        cJSON_AddBoolToObject(record, "simulated", evidence->simulated) &&
        cJSON_AddBoolToObject(record, "custom_edid", evidence->custom_edid) &&
        (!evidence->edid_read_unseen || cJSON_AddTrueToObject(record, "edid_read_unseen")) &&
        (!evidence->unobservable || cJSON_AddTrueToObject(record, "unobservable")) &&
        (evidence->kind != KEPT_REASON || stored_add_text(record, "error", evidence->reason.message));
    if (!add_files(record, place, evidence, error)) {
        cJSON_Delete(record);
        return false;
    }
    struct path path = evidence_path(place, EVIDENCE_RECORD);
    return stored_write(path.text, record, whole, error);
}

static bool check_seal(const cJSON *record, struct evidence_place place, enum evidence_file file,
                       struct error *error) {
    const cJSON *entry = cJSON_GetObjectItemCaseSensitive(record, files[file].key);
    struct path path = evidence_path(place, file), record_path = evidence_path(place, EVIDENCE_RECORD);
    struct seal kept, found;
    if (!stored_number(entry, "size", INT64_MAX, &kept.size) ||
        !stored_number(entry, "crc32", UINT32_MAX, &kept.crc))
        return stored_corrupt(record_path.text, error);
    if (!measure(path.text, &found, error))
        return false;
    if (found.size < kept.size)
        return error_set(error, "%s: the file is truncated: it has %" PRIu64 " of its %" PRIu64 " bytes",
                         path.text, found.size, kept.size);
    if (found.size != kept.size || found.crc != kept.crc)
        return error_set(error,
                         "%s: the file is corrupt or was replaced: its checksum is not the recorded one",
                         path.text);
    return true;
}

/* The bytes as they were offered: edid_load might refuse what a user chose to send. */
static bool load_edid(struct evidence_place place, struct edid *edid, struct error *error) {
    struct path path = evidence_path(place, EVIDENCE_EDID);
    struct text bytes = {0};
    bool read = file_read(path.text, sizeof edid->bytes, &bytes, error);
    if (read) {
        memcpy(edid->bytes, text_string(&bytes), bytes.size);
        edid->size = bytes.size;
    }
    text_free(&bytes);
    return read;
}

static bool read_record(const cJSON *record, struct evidence_place place, struct evidence *evidence,
                        struct error *error) {
    struct path path = evidence_path(place, EVIDENCE_RECORD);
    char test_id[MANIFEST_ENTRY_SIZE], iteration_id[MANIFEST_ENTRY_SIZE];
    if (!stored_text(record, "test", test_id, sizeof test_id) ||
        !stored_text(record, "iteration", iteration_id, sizeof iteration_id) ||
        !stored_flag(record, "simulated", &evidence->simulated) ||
        !stored_flag(record, "custom_edid", &evidence->custom_edid))
        return stored_corrupt(path.text, error);
    if (strcmp(test_id, place.test_id) != 0 || strcmp(iteration_id, place.iteration_id) != 0)
        return error_set(error, "%s: it is the record of another iteration, %s %s", path.text, test_id,
                         iteration_id);
    if (cJSON_HasObjectItem(record, files[EVIDENCE_EDID].key) &&
        !(check_seal(record, place, EVIDENCE_EDID, error) && load_edid(place, &evidence->edid, error)))
        return false;
    stored_flag(record, "edid_read_unseen", &evidence->edid_read_unseen);
    stored_flag(record, "unobservable", &evidence->unobservable);
    if (stored_text(record, "error", evidence->reason.message, sizeof evidence->reason.message))
        return true;
    bool is_snapshot = cJSON_HasObjectItem(record, files[EVIDENCE_SNAPSHOT].key);
    evidence->kind = is_snapshot ? KEPT_SNAPSHOT : KEPT_CAPTURE;
    return check_seal(record, place, is_snapshot ? EVIDENCE_SNAPSHOT : EVIDENCE_CAPTURE, error);
}

bool evidence_load(struct evidence_place place, struct evidence *evidence, struct error *error) {
    *evidence = (struct evidence){.kind = KEPT_REASON};
    struct path path = evidence_path(place, EVIDENCE_RECORD),
                capture = evidence_path(place, EVIDENCE_CAPTURE);
    if (access(path.text, F_OK) != 0 && errno == ENOENT) {
        if (access(capture.text, F_OK) != 0)
            return error_set(error, REASON_NOT_RUN);
        return error_set(error, "%s: the capture was never finished, or its record %s is missing",
                         capture.text, path.text);
    }
    cJSON *record = stored_read(path.text, RECORD_FORMAT, error);
    bool sound = record && check_owner(record, place, error) && read_record(record, place, evidence, error);
    cJSON_Delete(record);
    return sound;
}
