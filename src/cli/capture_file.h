/* The file that `capture` writes. */
#ifndef HDMICTS_CLI_CAPTURE_FILE_H
#define HDMICTS_CLI_CAPTURE_FILE_H

#include "cli.h"

struct capture_file {
    const char *path;
    bool raw;     /* .tmds words, not the period stream */
    bool claimed; /* it was created empty, so that nothing else is overwritten later */

    int descriptor; /* of a raw file; -1 until its first words */
    bool failed;
    struct error failure;
};

/* From --output, --as and --force. An existing file is left as it is until there is something to write. */
bool capture_file_claim(const struct arguments *arguments, struct capture_file *file, struct error *error);

/* A sim_tap, for a raw file. */
bool capture_file_write_words(void *file, const uint32_t *words, size_t count, struct error *error);

/* False if words were lost. A claimed file that is still empty is removed. */
bool capture_file_finish(struct capture_file *file, struct error *error);

#endif
