/* Builds the EDID that an iteration calls for: a template, plus the iteration's own blocks. */
#ifndef HDMICTS_EDID_EDID_H
#define HDMICTS_EDID_EDID_H

#include "base/text.h"
#include "hdmi/format.h"

enum { EDID_BLOCK_SIZE = 128, EDID_MAX_SIZE = 8 * EDID_BLOCK_SIZE };

struct edid {
    uint8_t bytes[EDID_MAX_SIZE];
    size_t size;
};

enum edid_sink {
    EDID_SINK_UHD,     /* every 2160p format in RGB and 4:4:4 up to 600 Mcsc, and 30 and 36 bpp */
    EDID_SINK_UHD_420, /* 2160p at 50 and 60 Hz in 4:2:0 only, up to 595 Mcsc (HF1-34 step 5) */
};

struct edid_request {
    enum edid_sink sink;
    struct video_mode mode_3d; /* offered in that structure, unless that is STRUCTURE_2D */
    uint8_t deep_420_bits;     /* 30, 36 or 48: the one DC_xxbit_420 flag to set; 0 for none */
    bool has_colorimetry;
    uint8_t colorimetry;    /* the Colorimetry Data Block's byte 3 */
    uint8_t hdr_eotfs;      /* the ET bits of an HDR Static Metadata block; 0 for no block */
    uint8_t withheld_eotfs; /* ET bits whose absence is the point of the iteration */
};

bool edid_build(const struct edid_request *request, struct edid *edid, struct error *error);

/* A user's own EDID, binary or hex, with its size and checksums verified. `name` is for messages. */
enum { EDID_MAX_FILE_BYTES = 256 << 10 };
bool edid_parse(const char *name, const void *bytes, size_t size, struct edid *edid, struct error *error);
bool edid_load(const char *path, struct edid *edid, struct error *error);

/* Appends 16 bytes to a line, with an empty line between blocks. */
void edid_append_hex(const struct edid *edid, struct text *text);

#endif
