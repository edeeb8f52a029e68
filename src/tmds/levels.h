/* The kernel tables. Vector kernels finish each run with the scalar ones, which are the reference. */
#ifndef HDMICTS_TMDS_LEVELS_H
#define HDMICTS_TMDS_LEVELS_H

#include "tmds/kernels.h"

extern const struct kernels kernels_scalar;

#endif
