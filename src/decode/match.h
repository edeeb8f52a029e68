/* Finds the CTA format and packing nearest to a raster measured in characters. */
#ifndef HDMICTS_DECODE_MATCH_H
#define HDMICTS_DECODE_MATCH_H

#include "decode/raster.h"

/* What the packets last said. They only separate formats whose characters are alike. */
struct format_hints {
    uint8_t vic;            /* by the AVI InfoFrame or an HDMI_VIC; 0 if none */
    uint8_t bits_per_pixel; /* 0 if none */
    bool is_420;
};

struct format_match match_format(const struct raster *raster, double rate_hz,
                                 const struct format_hints *hints);

#endif
