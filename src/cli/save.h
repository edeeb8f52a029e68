/* Where a command's small output file goes. */
#ifndef HDMICTS_CLI_SAVE_H
#define HDMICTS_CLI_SAVE_H

#include "base/text.h"

bool save_is_stdout(const char *path);                        /* NULL or "-" */
bool save_would_replace(const char *path, const char *input); /* either may be NULL */

/* Without `replace`, an existing file is an error. Devices, pipes and links are written through. */
bool save_output(const char *path, const void *bytes, size_t size, bool replace, struct error *error);

#endif
