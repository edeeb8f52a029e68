/* The measured video, for comparing with what packets say about it. It is compared in characters, because
 * formats that differ in width and depth can be the same on the link. */
#ifndef HDMICTS_RULES_GENERAL_MEASURED_H
#define HDMICTS_RULES_GENERAL_MEASURED_H

#include "decode/field.h"

struct measured {
    struct raster raster;
    struct timing timing;
    uint8_t bits_per_pixel;
    struct format_match match;
    double rate_hz; /* 0 if unknown */
};

enum fit {
    FIT_NONE,
    FIT_SIZE,  /* the active area is within 2% */
    FIT_WHOLE, /* and the totals and, if it is known, the rate are within 1% */
};

/* The best fit of a CTA format, frame packed or not. */
enum { ANY_DEPTH = 0 };
enum fit measured_fit(const struct measured *video, uint32_t vic, enum encoding encoding, uint32_t depth);

/* The video is another format, or of another size. A poor copy of this one is left to the timing rules. */
bool measured_contradicts(const struct measured *video, uint32_t vic, enum encoding encoding);

/* The lowest VIC that it is in every figure, or 0; and the same among the formats that have an HDMI_VIC. */
uint32_t measured_exact_vic(const struct measured *video);
uint32_t measured_exact_hdmi_vic_format(const struct measured *video);

/* The rate, if it suits a CTA format with this raster; else 0. A simulation's clock may be any at all. */
static inline double measured_credible_rate_hz(const struct measured *video) {
    return video && video->match.same_totals ? video->rate_hz : 0;
}

/* "1920x1080p, 2200x1125 in all, 60.00 Hz". Returns `buffer`. */
const char *measured_name(const struct measured *video, char buffer[FORMAT_NAME_SIZE]);

#endif
