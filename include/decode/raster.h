/* How near a measured raster is to a video mode. */
#ifndef HDMICTS_DECODE_RASTER_H
#define HDMICTS_DECODE_RASTER_H

#include "decode/field.h"

struct raster raster_of_mode(const struct video_mode *mode);

/* Both skip the vertical figures of a raster that has none; raster_fits skips a rate of 0. */
bool raster_same_size(const struct raster *raster, const struct video_mode *mode); /* within 2% */
bool raster_fits(const struct raster *raster, double rate_hz,
                 const struct video_mode *mode); /* all within 1% */

#endif
