/* What the readers of an EDID's file forms, and its parser, share. */
#ifndef HDMICTS_EDID_FORMS_H
#define HDMICTS_EDID_FORMS_H

#include "base/paste.h"
#include "blocks.h"

/* A form of text reads the EDID that starts on the cursor's line into `run`. False if it is broken. Where
 * none starts, `run` does not start like one. Each form has a row in load.c. */
typedef bool edid_form(struct cursor *cursor, struct run *run, struct error *error);
edid_form edid_read_hex;

bool edid_starts(const uint8_t *bytes, size_t size);
size_t edid_announced_size(const uint8_t *bytes, size_t size);

/* It has the blocks that byte 126 announces, and every checksum is right. */
bool edid_verify(const struct edid *edid, struct error *error);

#endif
