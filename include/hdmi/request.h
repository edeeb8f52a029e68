/* What a source is asked to do: by a prompt, by the hook, or directly when it is the virtual one. */
#ifndef HDMICTS_HDMI_REQUEST_H
#define HDMICTS_HDMI_REQUEST_H

#include "hdmi/format.h"

enum content {
    CONTENT_SDR,           /* ordinary content that needs no DRM InfoFrame */
    CONTENT_BT2020_CYCC,   /* BT.2020 constant-luminance YCbCr */
    CONTENT_BT2020,        /* BT.2020 RGB or YCbCr */
    CONTENT_HDR_SDR_GAMMA, /* with static metadata, EOTF 0 */
    CONTENT_HDR_GAMMA,     /* EOTF 1 */
    CONTENT_HDR_ST2084,    /* EOTF 2 */
    CONTENT_COUNT
};

struct dut_request {
    struct video_mode mode; /* VIC 0: any format will do. Only 4:2:0 binds the encoding. */
    enum content content;
};

/* The mode to set. Where any format will do, setting these values must not cause a FAIL. */
struct video_mode request_suggested_mode(const struct dut_request *request);

const char *content_id(enum content content);   /* "sdr", "bt2020-cycc", "bt2020", "hdr-sdr-gamma", ... */
const char *content_name(enum content content); /* in words */

#endif
