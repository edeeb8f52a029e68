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

/* A burst of up to ten bit errors spoils at most this many characters in a row. */
enum { BURST_CHARACTERS = 2 };

enum { DAMAGED_HEADER = 0x10 }; /* beside bits 3-0, one for each subpacket */

struct seen_packet {
    struct packet packet;
    uint8_t damaged; /* blocks with bad BCH parity or an illegal character; such content is not trusted */
    struct place place;
    uint32_t video_before; /* characters in the latest video period; 0 if unknown or damaged */
    bool has_parity;
    uint8_t parity; /* as sent, of the damaged header, or else of the lowest damaged subpacket */
    bool has_mended_type;
    uint8_t mended_type;        /* HB0, if one burst explains a damaged header */
    const struct packet *shown; /* a snapshot's mask of the bits that it shows; NULL for all of them */
};

static inline bool packet_shows(const struct seen_packet *seen, struct packet_field field) {
    return !seen->shown || packet_get(seen->shown, field) == bits_of(0xFF, field.high, field.low);
}

/* Whether the cable may have made a line what it is. */
enum line_doubt {
    LINE_SURE,
    LINE_SLIGHT,  /* it differs from its neighbours by what one burst can do, though none is in sight */
    LINE_BLURRED, /* it differs by no more than the damage beside its edges explains */
    LINE_DAMAGED, /* its periods could not be followed, so any of its figures may be wrong */
};

/* From one leading HSYNC edge to the next, in characters. */
struct line {
    uint64_t start;
    uint32_t length;
    uint32_t sync;
    uint32_t video_start; /* of the first pixel, from `start` */
    uint32_t video_length;
    uint16_t video_periods; /* 0 in vertical blanking */
    uint16_t blur;          /* characters by which damage may have moved its edges */
    enum line_doubt doubt;
    int32_t glitch;     /* where a sync flipped for no longer than a burst lasts, or NOWHERE */
    bool glitch_recurs; /* in field after field, so it is not the cable's */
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
    FAULT_ISLAND_LEADING_GUARD,  /* bits 15-0: the symbol sent; above them, the length if that is wrong */
    FAULT_ISLAND_TRAILING_GUARD, /* the same */
    FAULT_ISLAND_LENGTH,         /* characters between the guard bands */
    FAULT_ISLAND_TOO_LONG,       /* packets */
    FAULT_ISLAND_FIRST_BIT,
    FAULT_ISLAND_LATER_BIT, /* the character's number in the island */
    FAULT_RESET_LENGTH,     /* the length of the unscrambled run */
    FAULT_KEY_LOST,         /* 1 if it happened straight after a reset */
    FAULT_VSYNC_GLITCH,
    FAULT_HSYNC_GLITCH,
    FAULT_ISLAND_UNMARKED, /* it had neither its preamble nor its guard band, and read as video */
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
    bool is_cta;      /* and the source means it: the AVI names that size, or the totals are all but exact */
    bool same_totals; /* and the totals and, if known, the rate are within 1% */
};

/* What a field is worth as evidence. The first that fits, from the last upwards. */
enum field_class {
    FIELD_SOUND,
    FIELD_DAMAGED, /* it is noisy or odd, or may hide the packet in question */
    FIELD_DVI,
    FIELD_WRONG_FORMAT,
    FIELD_START_UP, /* a format had not settled yet */
    FIELD_DARK,     /* syncs, but no video */
    FIELD_MUTED,
    FIELD_PARTIAL,
    FIELD_ENCRYPTED,
    FIELD_NO_SIGNAL, /* a stretch that is no field at all */
    FIELD_CLASS_COUNT
};

/* What lies between two active VSYNC edges. The stretches before the first edge, after the last
 * and around a loss of sync arrive the same way, with `whole` false. The arrays last for the call. */
struct field {
    int32_t number; /* NOWHERE unless it starts at an active VSYNC edge */
    uint64_t start, end;
    bool whole;
    enum field_end ended_by;
    bool format_changed; /* a steady format begins here, in place of another */
    bool link_down;      /* it ends in, or is, a link that is off: more than errors on a cable can do */

    enum field_class kind;
    const char *wrong_format; /* how it is not the format asked for; NULL if it may be */
    bool odd;                 /* its raster is not that of the fields around it */
    bool noisy;               /* errors are more than scattered */
    bool encrypted;           /* HDCP's ENC_EN was sent */
    bool rate_believable;     /* a rate is known, and suits the format that the raster and the packets show */
    bool may_be_muted;        /* a damaged GCP may have set AVMUTE */
    uint64_t unmuted_from, unmuted_until; /* characters: the part of it that AVMUTE leaves */
    uint64_t hidden_types[4];             /* see field_may_hide */
    uint32_t misplaced_codes[3]; /* by channel: control codes inside data periods, which lane skew makes */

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

    int64_t output_confirmed, switch_asked, switch_confirmed; /* where that mark fell, or NOWHERE */
};

static inline bool field_lost_sync(const struct field *field) {
    return field->ended_by != END_VSYNC && field->ended_by != END_STREAM &&
           field->ended_by != END_DATA_LOST && field->ended_by != END_NO_SIGNAL;
}

struct place field_place(const struct field *field, uint64_t character);

/* The same, given the last line that starts at or before the character (0 if none does). Inline, since every
 * packet is placed. */
static inline struct place field_place_near(const struct field *field, size_t line, uint64_t character) {
    struct place place = {(int64_t)character, field->number, NOWHERE, NOWHERE, {0}};
    if (line >= field->line_count || character < field->lines[line].start)
        return place;
    uint64_t position = character - field->lines[line].start;
    if (position >= field->lines[line].length) { /* in the unfinished line after the last */
        position -= field->lines[line].length;
        line++;
    }
    place.line = field->number == NOWHERE ? NOWHERE : (int32_t)line;
    place.position = position <= INT32_MAX ? (int32_t)position : NOWHERE;
    return place;
}

/* Of the line that holds the character; BLURRED if no whole line does. */
enum line_doubt field_doubt_at(const struct field *field, uint64_t character);

/* The first undamaged packet of that type, or NULL. */
const struct seen_packet *field_find(const struct field *field, uint8_t type);

/* Whether damage may be hiding a packet of that type. */
static inline bool field_may_hide(const struct field *field, uint8_t type) {
    return field->hidden_types[type / 64] >> type % 64 & 1;
}

/* Whether a packet of that type would have been due in this field, and seen if it was sent. */
bool field_shows_absence(const struct field *field, uint8_t type);

/* Illegal characters outside video: the measure of the cable, as far as syncs and packets go. */
static inline uint64_t field_link_errors(const struct field *field) {
    return field->faults[FAULT_CONTROL_CODE].count + field->faults[FAULT_ISLAND_CODE].count;
}

static inline uint64_t field_illegal_characters(const struct field *field) {
    return field_link_errors(field) + field->faults[FAULT_VIDEO_CODE].count +
           field->faults[FAULT_UNPLACED_CODE].count;
}

#endif
