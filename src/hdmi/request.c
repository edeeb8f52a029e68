#include "hdmi/request.h"

static const struct {
    const char *id, *name;
} contents[CONTENT_COUNT] = {
    [CONTENT_SDR] = {"sdr", "ordinary SDR content"},
    [CONTENT_BT2020_CYCC] = {"bt2020-cycc", "BT.2020 constant-luminance YCbCr content"},
    [CONTENT_BT2020] = {"bt2020", "BT.2020 RGB or YCbCr content"},
    [CONTENT_HDR_SDR_GAMMA] = {"hdr-sdr-gamma",
                               "traditional-gamma SDR content with static metadata (EOTF 0)"},
    [CONTENT_HDR_GAMMA] = {"hdr-gamma", "traditional-gamma HDR content (EOTF 1)"},
    [CONTENT_HDR_ST2084] = {"hdr-st2084", "SMPTE ST 2084 HDR content (EOTF 2)"},
};

const char *content_id(enum content content) {
    return contents[content].id;
}

const char *content_name(enum content content) {
    return contents[content].name;
}

/* BT.2020 needs deep colour, and 36 bpp is the depth that every deep-colour source has. */
struct video_mode request_suggested_mode(const struct dut_request *request) {
    struct video_mode mode = request->mode;
    if (!mode.vic && (request->content == CONTENT_BT2020 || request->content == CONTENT_BT2020_CYCC))
        mode.bits_per_pixel = 36;
    if (!mode.vic && request->content == CONTENT_BT2020_CYCC)
        mode.encoding = ENCODING_YCBCR_444;
    return mode;
}
