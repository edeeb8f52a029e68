/* Drawings of the period stream: a map of one field, and a strip of characters around each of some places.
 * They take a second pass over the stream, once the places are known. */
#ifndef HDMICTS_MEDIA_EXHIBIT_H
#define HDMICTS_MEDIA_EXHIBIT_H

#include "decode/field.h"
#include "hdmi/period.h"

/* What a character is shown as. Where several share a dot of the map, the later one here wins. */
enum shade {
    SHADE_NOTHING,
    SHADE_CONTROL,
    SHADE_VIDEO,
    SHADE_VSYNC,
    SHADE_HSYNC,
    SHADE_BOTH_SYNCS,
    SHADE_NULL,
    SHADE_AUDIO,
    SHADE_ACR,
    SHADE_PREAMBLE,
    SHADE_GUARD,
    SHADE_OTHER_CTL,
    SHADE_RESET,
    SHADE_PACKET,
    SHADE_AUDIO_INFOFRAME,
    SHADE_VSIF,
    SHADE_DRM,
    SHADE_GCP,
    SHADE_AVI,
    SHADE_UNKNOWN,
    SHADE_DAMAGED,
    SHADE_ILLEGAL,
    SHADE_COUNT
};

const char *shade_name(enum shade shade);
uint32_t shade_colour(enum shade shade);     /* 0xRRGGBBAA, for a light or a dark ground */
enum shade shade_of_symbol(uint16_t symbol); /* whatever the syncs and the packet are */

/* Characters of a line, or lines of a field. The picture is squeezed, to leave room for the blanking. */
struct map_axis {
    uint32_t sync_end, active_start, active_end, length;
    double unit, active_unit; /* dots for each */
};

double map_axis_at(const struct map_axis *axis, double position); /* in dots */

enum { MAP_WIDTH = 1620 };

struct field_map {
    int32_t field; /* NOWHERE for a stretch that starts at no VSYNC */
    bool whole;
    struct map_axis across, down;
    uint32_t height; /* dots; 0 if the stream has no line */
    uint32_t shades; /* a bit for each that it shows */
};

/* A strip has these beside the period stream's own symbols. */
enum {
    SYMBOL_NOTHING = TOKEN_MARK << 12 | 0x100, /* outside the capture */
    SYMBOL_ANY_CONTROL,
    SYMBOL_ANY_TERC4,
};

bool symbol_has_syncs(uint16_t symbol);

enum { STRIP_COLUMNS = 40, SPOTS_MAX = 160, SPOT_ID_SIZE = 48 };

struct strip_column {
    int32_t offset; /* characters from the place. It jumps where a long stretch is left out. */
    uint16_t sent, expected;
};

struct strip {
    struct strip_column columns[STRIP_COLUMNS];
    bool mended;     /* else the rule names no other characters for here, and `expected` is `sent` */
    bool has_packet; /* the place is a packet's start */
    struct packet sent_packet, expected_packet;
};

struct spot {
    char id[SPOT_ID_SIZE]; /* of a finding or a step */
    struct place place;
    bool has_strip;
    struct strip strip;
    int32_t line, position; /* on the map, or NOWHERE */
};

/* One block, to free(). */
struct exhibit {
    struct field_map map;
    struct spot spots[SPOTS_MAX];
    size_t spot_count;
    size_t png_size;
    uint8_t png[]; /* the map */
};

const struct spot *exhibit_find(const struct exhibit *exhibit,
                                const char *id); /* NULL if either is lacking */

struct exhibitor;

/* Maps field `wanted`, or if that is NOWHERE, the first place's. Failing that, it maps the first whole field,
 * or what there is. NULL when out of memory. */
struct exhibitor *exhibitor_new(double rate_hz, int32_t wanted);
void exhibitor_add(struct exhibitor *exhibitor, const char *id, struct place place); /* before any feed */
bool exhibitor_feed(struct exhibitor *exhibitor, struct token_span span); /* false once it has enough */
struct exhibit *exhibitor_finish(struct exhibitor *exhibitor); /* frees it; NULL when out of memory */

#endif
