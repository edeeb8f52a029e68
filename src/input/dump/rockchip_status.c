/* /sys/kernel/debug/dw-hdmi/status, from Rockchip's kernels. It has no VIC, and one word for both BT.2020s.
 */
#include "status.h"

static const struct status_key keys[] = {
    {"Mode", STATUS_ENABLED, PACKET_AVI, {0}, "HDMI|DVI|"},
    {"Mode", STATUS_ENABLED, PACKET_DRM, {0}, "HDMI|DVI|"},
    {"PHY", STATUS_NOT_SENT, PACKET_AVI, {0}, "disabled|"},
    {"Pixel Clk", STATUS_PIXEL_CLOCK, PACKET_AVI, {0}, NULL},
    {"TMDS Mode Pixel Clk", STATUS_PIXEL_CLOCK, PACKET_AVI, {0}, NULL},
    {"TMDS Clk", STATUS_TMDS_CLOCK, PACKET_AVI, {0}, NULL},
    {"Color Format", STATUS_NAME, PACKET_AVI, {1, 6, 5}, "RGB|YUV422|YUV444|YUV420|"},
    {"Color Depth", STATUS_NAME, PACKET_GCP, {1, 3, 0}, "|||||10 bit|12 bit|16 bit|"},
    {"Colorimetry", STATUS_NAME, PACKET_AVI, {2, 7, 6}, "|ITU.BT601|ITU.BT709|ITU.BT2020|"},
    {"Colorimetry", STATUS_NAME, PACKET_AVI, {3, 6, 4}, "|||||ITU.BT2020|ITU.BT2020|"},
    {"EOTF", STATUS_NAME, PACKET_DRM, {1, 2, 0}, "SDR|HDR|ST2084|HLG|"},
    {"EOTF", STATUS_NOT_SENT, PACKET_DRM, {0}, "Off,Unsupported|"},
    {"x0", STATUS_WORD, PACKET_DRM, {3, 7, 0}, NULL},
    {"y0", STATUS_WORD, PACKET_DRM, {5, 7, 0}, NULL},
    {"x1", STATUS_WORD, PACKET_DRM, {7, 7, 0}, NULL},
    {"y1", STATUS_WORD, PACKET_DRM, {9, 7, 0}, NULL},
    {"x2", STATUS_WORD, PACKET_DRM, {11, 7, 0}, NULL},
    {"y2", STATUS_WORD, PACKET_DRM, {13, 7, 0}, NULL},
    {"white x", STATUS_WORD, PACKET_DRM, {15, 7, 0}, NULL},
    {"white y", STATUS_WORD, PACKET_DRM, {17, 7, 0}, NULL},
    {"max lum", STATUS_WORD, PACKET_DRM, {19, 7, 0}, NULL},
    {"min lum", STATUS_WORD, PACKET_DRM, {21, 7, 0}, NULL},
    {"max cll", STATUS_WORD, PACKET_DRM, {23, 7, 0}, NULL},
    {"max fall", STATUS_WORD, PACKET_DRM, {25, 7, 0}, NULL},
};

bool read_rockchip_status(struct cursor *cursor, struct reader *reader) {
    static const char *const marks[] = {"TMDS Clk:", "Colorimetry: ITU.BT", "white x:", "PHY: disabled",
                                        NULL};
    static const struct status_form form = {keys, COUNT_OF(keys), marks, NULL};
    return read_status(&form, cursor, reader);
}
