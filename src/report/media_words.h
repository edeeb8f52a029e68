/* A capture's picture and sound in words, for every kind of report. */
#ifndef HDMICTS_REPORT_MEDIA_WORDS_H
#define HDMICTS_REPORT_MEDIA_WORDS_H

#include "report/capture.h"
#include "words.h"

struct phrase frame_words(const struct frame_format *frame); /* "field 0, 640x480, RGB, 8 bits" */
struct phrase map_words(const struct field_map *map);        /* "field 0" */

/* The sound must have frames. */
void sound_describe(const struct capture_media *media, struct packet_description *out);

/* The next of the lines in `*notes`. False after the last. */
bool notes_next(const char **notes, struct error *line);

#endif
