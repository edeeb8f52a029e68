/* The folder of --out, while a run has it. */
#ifndef HDMICTS_EVIDENCE_FOLDER_H
#define HDMICTS_EVIDENCE_FOLDER_H

#include "base/text.h"
#include "evidence/evidence.h"

#define RESULTS_JSON_FILE "results.json"
#define RESULTS_JUNIT_FILE "junit.xml"
#define RESULTS_HTML_FILE "report.html"

/* What to do about results that are there already. */
enum folder_mode { FOLDER_REFUSE, FOLDER_RESUME, FOLDER_OVERWRITE };

struct results_folder {
    const char *path;
    enum folder_mode mode;
    const struct text *cdf;                  /* the file's bytes */
    const char *(*test_id_at)(size_t index); /* the names of the folders inside; NULL past the last */
    int lock;
    bool created;
    bool resumed;
    struct manifest manifest; /* as found, if `resumed`; then as written */
};

/* Creates and locks the folder, and checks that it may be used. Nothing in it changes yet. NULL otherwise. */
struct results_folder *folder_open(const char *path, enum folder_mode mode, const struct text *cdf,
                                   const char *(*test_id_at)(size_t index), struct error *error);

/* False if the new evidence that `origin` describes may not join what a resumed folder holds. */
bool folder_accepts(const struct results_folder *folder, const struct manifest *origin, struct error *error);

/* Clears the folder if that was asked for, and writes the CDF and the manifest. */
bool folder_begin(struct results_folder *folder, const struct manifest *origin, struct error *error);

void folder_close(struct results_folder *folder); /* one that was created and never used is removed */

/* Appends the CDF that a folder was made with. False if it is missing or has been changed. */
bool folder_read_cdf(const char *path, const struct manifest *manifest, struct text *cdf,
                     struct error *error);

#endif
