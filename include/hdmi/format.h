/* CTA-861 video formats, and the ways that one can travel on an HDMI link. */
#ifndef HDMICTS_HDMI_FORMAT_H
#define HDMICTS_HDMI_FORMAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { VIC_LAST = 127, SCRAMBLING_ABOVE_HZ = 340000000, FASTEST_CHARACTER_RATE_HZ = 600000000 };

/* Pixels (repetition included) and lines. When interlaced, v_active and v_total are per frame and the
 * other vertical figures per field. */
struct timing {
    uint32_t h_active, h_front, h_sync, h_back, h_total;
    uint32_t v_active, v_front, v_sync, v_back, v_total;
    bool h_positive, v_positive, interlaced;
};

enum aspect { ASPECT_4_3, ASPECT_16_9, ASPECT_64_27, ASPECT_256_135 };

struct cta_format {
    uint8_t vic;
    struct timing timing;
    uint32_t pixel_khz;
    enum aspect aspect;
    uint16_t repeat_factors;   /* bit n: each pixel may be sent n times */
    uint8_t extra_front_lines; /* how many more front porch lines are allowed */
};

/* The values are the AVI InfoFrame's Y. */
enum encoding { ENCODING_RGB, ENCODING_YCBCR_422, ENCODING_YCBCR_444, ENCODING_YCBCR_420 };

enum structure_3d {
    STRUCTURE_2D,
    STRUCTURE_FRAME_PACKING,
    STRUCTURE_SIDE_BY_SIDE_HALF,
    STRUCTURE_TOP_AND_BOTTOM
};

struct video_mode {
    uint8_t vic;
    uint8_t bits_per_pixel; /* as packed: 24, 30, 36 or 48; 4:2:2 is always 24 */
    enum encoding encoding;
    enum structure_3d structure;
};

const struct cta_format *cta_format(uint32_t vic);      /* NULL outside 1 to VIC_LAST */
bool cta_same_timing(uint32_t vic, uint32_t other_vic); /* true for 97 and 107 */
double cta_field_rate_hz(const struct cta_format *format);
uint8_t cta_least_repeat(const struct cta_format *format);
bool cta_allows_420(uint32_t vic);
uint8_t cta_to_hdmi_vic(uint32_t vic);      /* 0 if it has none */
uint8_t hdmi_vic_to_cta(uint32_t hdmi_vic); /* 0 if reserved */

/* The raster on the link: halved across for 4:2:0, taller for frame packing. The VIC must be valid. */
struct timing mode_timing(const struct video_mode *mode);
double mode_character_rate_hz(const struct video_mode *mode);

/* How far `rate_hz` is, as a fraction, from the nearer of the mode's rate and its 1000/1001 twin. */
double mode_rate_error(const struct video_mode *mode, double rate_hz);
bool mode_rate_in_tolerance(const struct video_mode *mode, double rate_hz); /* CTA-861: 0.5%, inclusive */

/* Words for people. Both return `buffer`. */
enum { FORMAT_NAME_SIZE = 112 };
const char *cta_name(uint32_t vic, char buffer[FORMAT_NAME_SIZE]); /* "3840x2160p60" */
const char *mode_name(const struct video_mode *mode, char buffer[FORMAT_NAME_SIZE]);

/* Stable ids for files and scripts: "rgb", "ycbcr420"; "2d", "frame-packing", "side-by-side-half". */
const char *encoding_id(enum encoding encoding);
const char *structure_id(enum structure_3d structure);
const char *encoding_name(enum encoding encoding); /* "YCbCr 4:2:0" */

#endif
