/* The files of a results folder that a replay reads. docs/bench.md defines them. */
#ifndef HDMICTS_EVIDENCE_EVIDENCE_H
#define HDMICTS_EVIDENCE_EVIDENCE_H

#include "edid/edid.h"
#include "evidence/capture.h"

#include <limits.h>

#define MANIFEST_FILE "manifest.json"
#define CDF_COPY_FILE "cdf.json"
#define REASON_NOT_RUN "not run: no capture of this iteration was taken"

struct path {
    char text[PATH_MAX];
};

/* Refuses a folder whose name leaves no room in a path for the files inside. */
bool evidence_check_folder_name(const char *folder, struct error *error);
struct path evidence_folder_path(const char *folder, const char *name);

enum { MANIFEST_MAX_ENTRIES = 256, MANIFEST_ENTRY_SIZE = 64, RUN_ID_SIZE = 48 };

/* What holds for the whole folder. */
struct manifest {
    char id[RUN_ID_SIZE]; /* drawn at random, and repeated in each record. Empty in the first release's
                             folders */
    char started[32];
    char device[256];
    bool simulated;
    uint32_t cdf_crc;
    bool other_cdf;        /* it holds evidence that was replayed under a CDF other than its own */
    char custom_edid[256]; /* the --edid file, or empty */
    uint32_t custom_edid_crc;
    char selection[MANIFEST_MAX_ENTRIES][MANIFEST_ENTRY_SIZE]; /* "HF1-18", "HF1-18/vic97" */
    size_t selection_count;
};

bool manifest_read(const char *folder, struct manifest *manifest, struct error *error);
bool manifest_write(const char *folder, const struct manifest *manifest, struct error *error);

/* A NULL `iteration_id` stands for the test itself. */
bool manifest_selects(const struct manifest *manifest, const char *test_id, const char *iteration_id);
void manifest_select(struct manifest *manifest, const char *test_id, const char *iteration_id);

uint32_t evidence_crc(const void *bytes, size_t size);

/* Where one iteration's files are. */
struct evidence_place {
    const char *folder, *test_id, *iteration_id;
};

enum evidence_file {
    EVIDENCE_RECORD,
    EVIDENCE_EDID,
    EVIDENCE_CAPTURE,
    EVIDENCE_SNAPSHOT,
    EVIDENCE_FILE_COUNT
};

const char *evidence_suffix(enum evidence_file file);
struct path evidence_path(struct evidence_place place, enum evidence_file file);

enum evidence_kind { KEPT_REASON, KEPT_CAPTURE, KEPT_SNAPSHOT };

/* An iteration's record. It holds no verdict: that is worked out again from what was kept. */
struct evidence {
    enum evidence_kind kind;
    struct error reason; /* KEPT_REASON: why there is nothing to judge */
    bool unobservable;   /* and that the device cannot show the iteration at all */
    struct edid edid;    /* size 0 if none was offered */
    bool custom_edid, edid_read_unseen;
    bool simulated;
};

/* Makes room for a new attempt: the test's folder exists afterwards, and the iteration's files do not. */
bool evidence_clear(struct evidence_place place, struct error *error);

/* Call once the capture or snapshot is in place. Until this succeeds, the iteration counts as not run. */
bool evidence_commit(struct evidence_place place, const struct evidence *evidence, struct error *error);

/* False unless the record is this folder's own, and every file that it names is there, unchanged. */
bool evidence_load(struct evidence_place place, struct evidence *evidence, struct error *error);

bool evidence_write_snapshot(const char *path, const struct snapshot *snapshot, struct error *error);
struct snapshot *evidence_read_snapshot(const char *path, struct error *error); /* the caller frees it */

#endif
