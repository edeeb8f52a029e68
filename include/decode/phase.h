/* Which deep-colour packing phases the characters allow. Bit n of a mask: pixel n of its group. */
#ifndef HDMICTS_DECODE_PHASE_H
#define HDMICTS_DECODE_PHASE_H

#include "decode/field.h"

/* The phases at which a video period of `pixels` can start and take `characters`. */
uint32_t phases_of_video(uint32_t characters, uint32_t pixels, uint32_t bits_per_pixel);

/* Bit n: a GCP may say PP = n after such a period. If no phase fits `pixels`, any nearby width counts. */
uint32_t allowed_pp(uint32_t characters, uint32_t pixels, uint32_t bits_per_pixel);

/* What `line` would be if it had `timing` and its leading HSYNC edge fell on pixel `phase` of a group. */
struct line line_at_phase(const struct timing *timing, uint32_t bits_per_pixel, uint32_t phase, bool active);

/* The phases of the leading HSYNC edge at which `line` is exactly `timing`; 0 if there is none. */
uint32_t phases_of_line(const struct line *line, const struct timing *timing, uint32_t bits_per_pixel);

/* Sets the horizontal figures to those of `line`, if its leading edge fell on pixel `phase` of a group. */
void line_unpack(const struct line *line, uint32_t bits_per_pixel, uint32_t phase, struct timing *timing);

/* How many pixels apart two sets of horizontal figures are. */
int64_t line_departure(const struct timing *a, const struct timing *b);

/* The mask after `pixels` more pixels. */
uint32_t phases_advance(uint32_t phases, uint32_t pixels, uint32_t bits_per_pixel);

/* Visits each point of a field that Default_Phase puts at phase 0, and says whether it is there. */
enum phase_point { POINT_VIDEO_START, POINT_VIDEO_END, POINT_SYNC_EDGE };
typedef void phase_visitor(void *context, enum phase_point point, bool aligned, uint64_t at,
                           const char *what);
void phase_visit_points(const struct field *field, uint32_t pixels, uint32_t bits_per_pixel,
                        phase_visitor *visit, void *context);

#endif
