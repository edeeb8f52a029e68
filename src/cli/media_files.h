/* The files that `decode` and `check` write beside their reports. */
#ifndef HDMICTS_CLI_MEDIA_FILES_H
#define HDMICTS_CLI_MEDIA_FILES_H

#include "cli.h"
#include "report/capture.h"

/* Before the input is read, since a pipe cannot be read again. `options` name the files, and end with NULL.
 * Sets `field` from --field, which needs one of the first `with_field` of them. */
bool media_files_check(const struct arguments *arguments, const char *const *options, size_t with_field,
                       int32_t *field, struct error *error);

/* Writes what --picture, --map, --audio and --html ask for, as far as it can. Otherwise sets the capture's
 * `unwritten`, and returns EXIT_UNJUDGED if the capture lacks it and EXIT_USAGE if a write failed. */
enum exit_code media_files_write(const struct arguments *arguments, struct capture_result *capture);

#endif
