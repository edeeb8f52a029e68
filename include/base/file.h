/* Whole files. Errors name the path. */
#ifndef HDMICTS_BASE_FILE_H
#define HDMICTS_BASE_FILE_H

#include "base/text.h"

/* Appends the file, or standard input for "-". Refuses one larger than `limit` without reading it all. */
bool file_read(const char *path, size_t limit, struct text *contents, struct error *error);

/* Afterwards `path` holds either what it held or all of `bytes`, whatever happens meanwhile. */
bool file_write_atomic(const char *path, const void *bytes, size_t size, struct error *error);

/* write(2) until done. False leaves the cause in errno. */
bool file_write_all(int descriptor, const void *bytes, size_t size);

#endif
