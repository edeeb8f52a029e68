/* The forms of text dump. Each is false unless one starts on the cursor's line. If one does, it is read, and
 * the cursor is left on its last line. */
#ifndef HDMICTS_INPUT_DUMP_FORMS_H
#define HDMICTS_INPUT_DUMP_FORMS_H

#include "paste.h"
#include "run.h"

enum { MAX_LABELS = 16 }; /* in the prefix of one line */

/* The kernel's hdmi_infoframe_log(). */
bool read_kernel_log(struct cursor *cursor, struct reader *reader);

/* "HB:" and "SP0:" to "SP3:". */
bool read_subpacket_rows(struct cursor *cursor, struct reader *reader);

/* These two read into `run`, which has just been started. */
bool read_offset_rows(struct cursor *cursor, struct run *run, struct reader *reader); /* xxd, hexdump, od */
bool read_plain_rows(struct cursor *cursor, struct run *run, struct reader *reader);  /* any other hex */

#endif
