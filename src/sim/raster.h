/* Where the fields, the syncs and the picture lie in a frame. Line 0 is where the first VSYNC starts. */
#ifndef HDMICTS_SIM_RASTER_H
#define HDMICTS_SIM_RASTER_H

#include "sim/transmitter.h"

struct raster_line {
    uint32_t number, field_lines; /* its number in its field, and how many that has */
    bool second_field;
    bool active, active_space;
    bool vsync[3]; /* asserted before the leading HSYNC edge, from there, and from half a line later */
};

bool raster_check(const struct transmitter_config *config, struct error *error);
bool raster_widths_fit(uint32_t front, uint32_t sync, uint32_t back, uint32_t active, bool interlaced);
struct raster_line raster_line(const struct transmitter_config *config, uint32_t frame_line);

#endif
