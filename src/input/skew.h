/* Channels that are whole characters out of step. All three enter and leave control periods together. */
#ifndef HDMICTS_INPUT_SKEW_H
#define HDMICTS_INPUT_SKEW_H

#include "base/error.h"
#include "hdmi/codes.h"

#include <stddef.h>

enum { MOST_SKEW = 16 }; /* characters */

/* How many characters each channel is later than channel 0. False if they are in step, or no shift mends
 * them. */
bool skew_find(const uint32_t *words, size_t count, int32_t late[CHANNEL_COUNT]);
void skew_describe(const int32_t late[CHANNEL_COUNT], struct error *cause);

#endif
