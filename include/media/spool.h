/* Bytes set aside in a nameless, compressed temporary file, so that a pipe can be gone over twice in memory
 * that does not grow. */
#ifndef HDMICTS_MEDIA_SPOOL_H
#define HDMICTS_MEDIA_SPOOL_H

#include "base/error.h"

#include <stddef.h>

struct spool;

struct spool *spool_new(struct error *error); /* in $TMPDIR, or /tmp */
void spool_write(struct spool *spool, const void *bytes, size_t size);

/* Ends the writing. False if any of it failed. */
bool spool_rewind(struct spool *spool, struct error *error);
size_t spool_read(struct spool *spool, void *bytes, size_t size); /* less only at the end */
void spool_free(struct spool *spool);                             /* may be NULL */

#endif
