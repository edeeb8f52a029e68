/* What an EDID tells a source about its sink. */
#ifndef HDMICTS_EDID_SINK_H
#define HDMICTS_EDID_SINK_H

#include "edid/edid.h"

/* The Colorimetry Data Block's byte 3. */
enum { SINK_BT2020_CYCC = 0x20, SINK_BT2020_YCC = 0x40, SINK_BT2020_RGB = 0x80 };

enum { SINK_MAX_TIMINGS = 96, SINK_AUDIO_CODES = 16, SINK_AUDIO_PCM = 1 };

struct sink_format {
    bool offered;       /* in RGB, and whatever the sink says of 4:4:4 and 4:2:2 */
    bool offered_420;   /* by a 4:2:0 Video Data Block or capability map */
    uint8_t structures; /* bit n: enum structure_3d n, 2D aside */
    uint16_t codes_3d;  /* bit n: 3D_Structure n, which covers the rarer ones too */
};

/* An established, standard or detailed timing, counted as in struct timing. */
struct sink_timing {
    uint32_t h_active, v_active;
    uint32_t h_total, v_total; /* 0 unless it is detailed */
    bool interlaced;
    double field_rate_hz;
};

/* The Display Range Limits of a sink that takes any timing within them; otherwise all 0. */
struct sink_range {
    double least_field_hz, most_field_hz, least_line_hz, most_line_hz, most_pixel_hz;
};

struct sink_audio {
    uint8_t channels; /* the most; 0 if that coding is not offered */
    uint8_t rates;    /* bits 0 to 6: 32, 44.1, 48, 88.2, 96, 176.4 and 192 kHz */
};

struct sink {
    bool hdmi; /* it has an HDMI Vendor-Specific Data Block; if not, it is a DVI sink */
    bool audio;
    struct sink_audio codings[SINK_AUDIO_CODES]; /* by CTA audio format code; basic audio is included */
    bool ycbcr_444, ycbcr_422;
    bool scdc, scrambling_below_340;
    double max_character_rate_hz; /* 165 Mcsc unless `rate_stated` */
    bool rate_stated;
    uint8_t deep, deep_420; /* bits 0, 1, 2: 30, 36, 48 bits per pixel */
    bool deep_444;          /* `deep` holds for YCbCr 4:4:4 as well as for RGB */
    bool has_colorimetry;   /* the data block, even with no bit set */
    uint8_t colorimetry;
    uint8_t more_colorimetry;                  /* its byte 4 */
    bool has_hdr;                              /* an HDR Static Metadata block */
    uint8_t eotfs;                             /* the ET bits, if it takes static metadata type 1 */
    struct sink_format formats[UINT8_MAX + 1]; /* by VIC, also past VIC_LAST */
    struct sink_timing timings[SINK_MAX_TIMINGS];
    size_t timing_count;
    bool more_timings; /* it lists PC timings that `timings` lacks */
    struct sink_range range;
};

/* Takes any bytes. False if the base block is unusable or an extension is missing or corrupt. */
bool sink_parse(const struct edid *edid, struct sink *sink, struct error *error);

/* False with the reason if a source must not send that mode to this sink. */
bool sink_allows(const struct sink *sink, const struct video_mode *mode, struct error *error);

/* The part of that which holds whatever the format. */
bool sink_allows_depth(const struct sink *sink, enum encoding encoding, uint32_t bits_per_pixel);

/* Among `timings`, or within `range`. Without a field rate, 0, any will do. */
bool sink_offers_timing(const struct sink *sink, const struct timing *timing, double field_rate_hz);

#endif
