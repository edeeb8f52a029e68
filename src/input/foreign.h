/* Files that people will try although hdmicts cannot read them, and what to do about each. */
#ifndef HDMICTS_INPUT_FOREIGN_H
#define HDMICTS_INPUT_FOREIGN_H

#include "input/bytes.h"

/* True, with advice, if `head` starts such a file. `compressed` says that it came out of zstd. */
bool foreign_recognise(struct byte_span head, const char *path, bool compressed, struct error *advice);

#endif
