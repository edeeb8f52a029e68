/* Undoes what mail, terminals and source files do to a dump, and hands it out line by line. */
#ifndef HDMICTS_INPUT_DUMP_PASTE_H
#define HDMICTS_INPUT_DUMP_PASTE_H

#include "base/text.h"

#include <stdint.h>

/* A line that is not blank, trimmed, with plain spaces. A copy serves to look ahead. */
struct cursor {
    const char *line;
    uint32_t number; /* in the file as it was saved, from 1 */
    const char *next, *end;
};

/* Cleans `utf8` into `clean`, and returns a cursor that is before its first line. */
struct cursor paste_clean(const char *utf8, struct text *clean);

bool cursor_advance(struct cursor *cursor);

/* Appends the next line to `joined`, as if the two had been wrapped at `glue`. False if there is none or
 * no room. */
enum { JOINED_SIZE = 512 };
bool cursor_join(struct cursor *cursor, const char *glue, char joined[JOINED_SIZE]);

#endif
