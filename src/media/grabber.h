/* What grabber.c collects, for pixels.c to unpack. */
#ifndef HDMICTS_MEDIA_GRABBER_H
#define HDMICTS_MEDIA_GRABBER_H

#include "media/picture.h"
#include "video_store.h"

enum { FIELD_MOST_ROWS = 8192, ROW_MOST_PIXELS = DEAD_LINK_CHARACTERS, LONGEST_GROUP = 5 };

struct row {
    uint64_t start;  /* of its first pixel */
    uint32_t length; /* characters; 0 if the line had no video */
    uint8_t phases;  /* bit n: the line fits its first pixel being pixel n of a packing group */
};

struct field_rows {
    int32_t number;
    uint64_t start, end;
    uint32_t pixels; /* on the link, in each row */
    uint8_t bits_per_pixel;
    bool interlaced, encrypted, muted;
    uint64_t lead; /* characters from VSYNC to the first pixel */
    size_t count;
    struct row rows[FIELD_MOST_ROWS];
};

struct grabber {
    struct tmds *tmds;
    int32_t wanted;
    struct video_store store;

    struct field_rows fields[2];
    size_t field_count;
    bool complete;
    uint32_t fields_after; /* of a complete frame; their packets may still explain it */
    int32_t first_whole, last_whole;

    bool has_avi;
    struct packet avi;
    uint64_t video_end;    /* of the latest video period; 0 if unknown */
    uint32_t signalled;    /* bit n: a GCP puts packing groups at characters that are n modulo their length */
    uint32_t group_origin; /* the same, as decided */
    struct frame_format format;

    uint32_t bytes[2 * ROW_MOST_PIXELS + LONGEST_GROUP];
    uint16_t channels[2][ROW_MOST_PIXELS]
                     [CHANNEL_COUNT]; /* of a row, and of the one that it shares chroma with */
};

#endif
