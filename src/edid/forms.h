/* What the readers of an EDID's file forms, and its parser, share. */
#ifndef HDMICTS_EDID_FORMS_H
#define HDMICTS_EDID_FORMS_H

#include "base/paste.h"
#include "blocks.h"
#include "edid/sink.h"

enum { EDID_EXTENSION_CTA = 0x02 };

/* A form of text appends to `run` the EDID that starts on the cursor's line, if one does, and leaves the
 * cursor on its last line. Where it breaks off inside a block, `flaw_line` says. Each has a row in load.c. */
typedef void edid_form(struct cursor *cursor, struct run *run);
edid_form edid_read_hex, edid_read_base64;

bool edid_starts(const uint8_t *bytes, size_t size);

/* By byte 126, or by an HF-EEODB, which overrides it. */
size_t edid_announced_size(const uint8_t *bytes, size_t size);

/* It has the blocks that byte 126 announces, and every checksum is right. */
bool edid_verify(const struct edid *edid, struct error *error);

/* Takes the timings and range limits of a base block, a CTA extension or a DisplayID one. */
void sink_read_timings(struct sink *sink, const uint8_t block[EDID_BLOCK_SIZE]);

#endif
