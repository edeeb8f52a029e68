/* What the decoder hands to the rules: the stream, one field at a time, with nothing left out. */
#ifndef HDMICTS_DECODE_FIELD_H
#define HDMICTS_DECODE_FIELD_H

#include "decode/remedy.h"
#include "hdmi/format.h"
#include "hdmi/packet.h"

/* Fields count from 0 at the first active VSYNC edge, lines from 0 in each field, and `position` in
 * characters from the line's leading HSYNC edge. What cannot be known is NOWHERE. */
enum { NOWHERE = -1 };
struct place {
    int64_t character; /* from the start of the stream; NOWHERE in a snapshot */
    int32_t field, line, position;
    struct remedy remedy;
};
#define PLACE_NOWHERE ((struct place){NOWHERE, NOWHERE, NOWHERE, NOWHERE, {0}})

static inline struct place place_wanting(struct place place, struct remedy remedy) {
    place.remedy = remedy;
    return place;
}

enum { DAMAGED_HEADER = 0x10 }; /* beside bits 3-0, one for each subpacket */

struct seen_packet {
    struct packet packet;
    uint8_t damaged; /* blocks with bad BCH parity or an illegal character; such content is not trusted */
    struct place place;
    uint32_t video_before;      /* characters in the latest video period; 0 if unknown or damaged */
    const struct packet *shown; /* a snapshot's mask of the bits that it shows; NULL for all of them */
};

static inline bool packet_shows(const struct seen_packet *seen, struct packet_field field) {
    return !seen->shown || packet_get(seen->shown, field) == bits_of(0xFF, field.high, field.low);
}

/* From one leading HSYNC edge to the next, in characters. */
struct line {
    uint64_t start;
    uint32_t length;
    uint32_t sync;
    uint32_t video_start; /* of the first pixel, from `start` */
    uint32_t video_length;
    uint16_t video_periods; /* 0 in vertical blanking */
    bool damaged;           /* by an illegal character or a loss of sync: its figures may be the cable's */
};

/* Link rules that only the decoder can see broken. */
enum link_fault {
    FAULT_CONTROL_CODE,     /* detail: a BAD token's value */
    FAULT_VIDEO_CODE,       /* the same */
    FAULT_ISLAND_CODE,      /* the same */
    FAULT_UNPLACED_CODE,    /* the same */
    FAULT_DISPARITY,        /* the channel mask; counted once for each video period */
    FAULT_CONTROL_SHORT,    /* the length */
    FAULT_PREAMBLE_MISSING, /* the CTL bits seen in its place */
    FAULT_PREAMBLE_LENGTH,  /* the length */
    FAULT_PREAMBLE_TYPE,    /* the CTL bits */
    FAULT_PREAMBLE_STRAY,   /* the length of an island preamble that no island follows */
    FAULT_VIDEO_GUARD,      /* how many guard characters there were */
    FAULT_GUARD_WITHOUT_VIDEO,
    FAULT_ISLAND_LEADING_GUARD,  /* how many guard characters were right; above 2, its length */
    FAULT_ISLAND_TRAILING_GUARD, /* the same */
    FAULT_ISLAND_LENGTH,         /* characters between the guard bands */
    FAULT_ISLAND_TOO_LONG,       /* packets */
    FAULT_ISLAND_FIRST_BIT,
    FAULT_ISLAND_LATER_BIT, /* the character's number in the island */
    FAULT_RESET_LENGTH,     /* the length of the unscrambled run */
    FAULT_KEY_LOST,
    FAULT_VSYNC_GLITCH,
    LINK_FAULT_COUNT
};

struct fault_tally {
    uint64_t count;
    struct place place; /* of the first */
    uint32_t detail;    /* of the first */
};

enum field_end {
    END_VSYNC,
    END_STREAM,
    END_NO_HSYNC,  /* sync lost: DEAD_LINK_CHARACTERS without an edge, or no control period */
    END_NO_VSYNC,  /* sync lost: more lines than any format has */
    END_LOCK_LOST, /* sync lost: the analyzer says so */
    END_KEY_LOST,  /* sync lost: the descrambler fell out of step */
    END_DATA_LOST, /* a hole in the capture */
    END_NO_SIGNAL, /* this stretch is all time without sync */
};

/* The usual line in characters, and the field in lines, before any format is assumed. */
struct raster {
    double active, total, front;
    double active_lines, total_lines; /* of one field; 0 when unknown */
    bool interlaced;
};

/* The CTA format and packing nearest to a raster. */
struct format_match {
    struct video_mode mode; /* the lowest VIC of that timing; RGB unless 4:2:0; 2D unless frame packed */
    bool same_size;         /* the active area is within 2% */
    bool same_totals;       /* and the totals and, if known, the rate are within 1% */
};

/* What lies between two active VSYNC edges. The stretches before the first edge, after the last
 * and around a loss of sync arrive the same way, with `whole` false. The arrays last for the call. */
struct field {
    int32_t number; /* NOWHERE unless it starts at an active VSYNC edge */
    uint64_t start, end;
    bool whole;
    enum field_end ended_by;
    bool format_changed; /* its raster differs from the previous field's, which counts as lost sync */

    bool scrambled;
    bool unkeyed; /* scrambled characters passed that could not be descrambled */
    bool hdmi;    /* the stream has shown preambles or islands; false for DVI */
    uint32_t islands;
    uint32_t broken_islands; /* ones that may have held packets that could not be taken out */
    uint32_t scrambler_resets;
    uint64_t longest_without_extended_control; /* characters, ending in this field */

    /* In pixels, as most lines have it; valid as far as the two flags say. */
    struct timing timing;
    bool has_line_timing;  /* h_*, bits_per_pixel and `match` */
    bool has_field_timing; /* v_* and interlaced: whole fields only */
    uint8_t bits_per_pixel;
    struct raster raster;
    struct format_match match;
    int32_t vsync_offset;  /* characters from the nearest leading HSYNC edge to the active VSYNC edge */
    uint32_t vsync_length; /* characters; 0 if not seen whole */

    const struct line *lines; /* whole lines only */
    size_t line_count;
    const struct seen_packet *packets;
    size_t packet_count;
    struct fault_tally faults[LINK_FAULT_COUNT];

    int64_t switch_asked, switch_confirmed; /* the character at which that mark fell, or NOWHERE */
};

static inline bool field_lost_sync(const struct field *field) {
    return field->ended_by != END_VSYNC && field->ended_by != END_STREAM &&
           field->ended_by != END_DATA_LOST && field->ended_by != END_NO_SIGNAL;
}

struct place field_place(const struct field *field, uint64_t character);

/* The same, given the last line that starts at or before the character (0 if none does). */
struct place field_place_near(const struct field *field, size_t line, uint64_t character);

/* The first undamaged packet of that type, or NULL. */
const struct seen_packet *field_find(const struct field *field, uint8_t type);

/* Whether damage may be hiding a packet of that type. */
bool field_may_hide(const struct field *field, uint8_t type);

#endif
