/* Reads a raw file on two threads. A thread reduces a segment ahead of its turn, from a guess at the
 * reducer's state; the result is used only if the guess proves right, so it is always what one thread would
 * have made. */
#ifndef HDMICTS_INPUT_RELAY_H
#define HDMICTS_INPUT_RELAY_H

#include "input/bytes.h"
#include "input/stream.h"
#include "tmds/tmds.h"

struct relay;

/* Takes the whole segments that are left of a regular file. NULL if that is not worth it or not possible; the
 * caller then reads on by itself. `tmds` is the relay's until relay_end. */
struct relay *relay_start(struct bytes *bytes, struct tmds *tmds);

/* STREAM_END: the rest of the file is the caller's again. */
enum stream_status relay_read(struct relay *relay, struct token_span *span, struct error *error);
void relay_end(struct relay *relay); /* may be NULL */

#endif
