/* Deep-colour pixel packing (HDMI 1.4 6.5.2). Pixels and characters count from a group boundary. */
#ifndef HDMICTS_HDMI_PACKING_H
#define HDMICTS_HDMI_PACKING_H

#include <stdint.h>

/* 1, 4, 2, 1 pixels in 1, 5, 3, 2 characters at 24, 30, 36, 48 bits per pixel. */
static inline uint32_t packing_group_pixels(uint32_t bits_per_pixel) {
    return bits_per_pixel == 30 ? 4 : bits_per_pixel == 36 ? 2 : 1;
}

static inline uint32_t packing_group_characters(uint32_t bits_per_pixel) {
    return packing_group_pixels(bits_per_pixel) * bits_per_pixel / 24;
}

/* The character in which a pixel's data, or a sync edge at that pixel, begins. */
static inline uint64_t packing_start(uint64_t pixel, uint32_t bits_per_pixel) {
    return pixel * bits_per_pixel / 24;
}

/* The first blanking character of a blanking that starts at `pixel`. */
static inline uint64_t packing_end(uint64_t pixel, uint32_t bits_per_pixel) {
    return (pixel * bits_per_pixel + 23) / 24;
}

/* The GCP's PP for a video period after which blanking starts at `pixel` (6.5.3). */
static inline uint32_t packing_last_phase(uint64_t pixel, uint32_t bits_per_pixel) {
    uint32_t group = packing_group_characters(bits_per_pixel);
    return (uint32_t)((packing_end(pixel, bits_per_pixel) + group - 1) % group % 4);
}

#endif
