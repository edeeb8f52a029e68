/* What an EDID tells a source about its sink. */
#ifndef HDMICTS_EDID_SINK_H
#define HDMICTS_EDID_SINK_H

#include "edid/edid.h"

/* The Colorimetry Data Block's byte 3. */
enum { SINK_BT2020_CYCC = 0x20, SINK_BT2020_YCC = 0x40, SINK_BT2020_RGB = 0x80 };

struct sink_format {
    bool offered;       /* in RGB, and whatever the sink says of 4:4:4 and 4:2:2 */
    bool offered_420;   /* by a 4:2:0 Video Data Block or capability map */
    uint8_t structures; /* bit n: enum structure_3d n, 2D aside */
};

struct sink {
    bool hdmi; /* it has an HDMI Vendor-Specific Data Block; if not, it is a DVI sink */
    bool audio;
    bool ycbcr_444, ycbcr_422;
    bool scdc;
    double max_character_rate_hz;
    uint8_t deep, deep_420; /* bits 0, 1, 2: 30, 36, 48 bits per pixel */
    bool deep_444;          /* `deep` holds for YCbCr 4:4:4 as well as for RGB */
    uint8_t colorimetry;
    uint8_t eotfs; /* the ET bits, if it takes static metadata type 1 */
    struct sink_format formats[VIC_LAST + 1];
};

/* Takes any bytes. False if the base block is unusable or an extension is missing or corrupt. */
bool sink_parse(const struct edid *edid, struct sink *sink, struct error *error);

/* False with the reason if a source must not send that mode to this sink. */
bool sink_allows(const struct sink *sink, const struct video_mode *mode, struct error *error);

#endif
