/* One field as a picture: a row for each line, from its leading HSYNC edge. */
#ifndef HDMICTS_MEDIA_MAP_H
#define HDMICTS_MEDIA_MAP_H

#include "hdmi/codes.h"
#include "history.h"
#include "media/exhibit.h"

/* A field's first line can begin before it does, so its map needs the last packets of the field before. */
struct earlier_packets {
    struct seen_packet list[2 * DEAD_LINK_CHARACTERS / PACKET_CHARACTERS];
    size_t count;
};

/* The field must have a line. Appends the PNG. */
void map_draw(const struct field *field, const struct earlier_packets *earlier, struct history *history,
              struct field_map *map, struct text *png);

#endif
