/* One field as a picture: a row for each line, from its leading HSYNC edge. */
#ifndef HDMICTS_MEDIA_MAP_H
#define HDMICTS_MEDIA_MAP_H

#include "history.h"
#include "media/exhibit.h"

/* The field must have a line. Appends the PNG. */
void map_draw(const struct field *field, struct history *history, struct field_map *map, struct text *png);

#endif
