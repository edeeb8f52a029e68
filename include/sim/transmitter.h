/* The link layer of a source: any raster and any packets, as TMDS characters. It checks nothing that it is
 * given to send. docs/simulator.md has an example. */
#ifndef HDMICTS_SIM_TRANSMITTER_H
#define HDMICTS_SIM_TRANSMITTER_H

#include "base/error.h"
#include "hdmi/format.h"
#include "hdmi/packet.h"
#include "hdmi/scrambler.h"

enum { TRANSMITTER_MAX_LINE = 16384 /* pixels */, TRANSMITTER_QUEUE_SIZE = 1024 /* packets */ };

enum picture {
    PICTURE_NOISE,  /* its characters repeat from line to line, scrambled or not, so it is the fast one */
    PICTURE_RANDOM, /* every pixel drawn anew */
    PICTURE_FLAT,   /* every byte 0 */
    PICTURE_DECOY,  /* pixels that read as video and island guard bands */
    PICTURE_CHART,  /* set by transmitter_show_chart */
};

struct transmitter;

/* A line that is about to be sent: front porch, HSYNC, back porch, video. Positions are characters from the
 * start of its front porch. */
struct transmitter_line {
    int32_t field;      /* 0 from the first VSYNC; negative before it */
    uint32_t number;    /* in the field; VSYNC starts in line 0, at its HSYNC or half a line on */
    uint64_t start;     /* characters sent so far */
    uint32_t room;      /* for packets, if nothing below is changed */
    uint8_t last_phase; /* the PP that a GCP in this line should have */

    /* What a line handler may change, for this line only. Impossible widths are ignored. */
    uint32_t h_front, h_sync, h_back, h_active;
    bool active;           /* it has a video period */
    uint32_t island_start; /* of the control period before the first island; in line 0, the VSYNC edge */
    bool resets_scrambler;
    bool encrypted; /* line 0 then has HDCP's ENC_EN; the packets go as they are given */
    bool dead;      /* all-zero words, as from a link that is off */
};

typedef void line_handler(void *context, struct transmitter *transmitter, struct transmitter_line *line);

struct line_range {
    uint32_t first, count;
};

/* Zero is a sensible value for everything but `timing` and `bits_per_pixel`. */
struct transmitter_config {
    struct timing timing;
    uint8_t bits_per_pixel;
    uint8_t phase;               /* which pixel of its packing group the first VSYNC edge falls on */
    struct line_range spaces[3]; /* frame packing's active space, counted in active lines */
    uint32_t lead_lines;         /* sent before the line of the first VSYNC; under one frame */
    bool dvi;                    /* no preambles, guard bands or islands */
    enum picture picture;
    uint64_t seed; /* for the picture, and the scrambler's state before its first reset */

    bool scrambled;
    const struct control_order *control_order; /* NULL for control_order_assumed; it is copied */
    int32_t reset_line;      /* of each field; a negative one counts back from the field's end */
    uint32_t reset_position; /* the reset takes the first 8 control characters in a row from here on */

    /* The packets must outlive the transmitter. The line before each VSYNC carries none, so that there is
     * always an extended control period. */
    const struct packet *field_packets; /* queued in line 0 of each field; a deep-colour GCP gets its PP */
    size_t field_packet_count;
    const struct packet *filler; /* fills each line up to `packets_per_line`, or as far as there is room */
    uint32_t packets_per_line;
    uint32_t packets_per_island; /* 0 for the most that HDMI allows */

    line_handler *on_line;
    void *context;
};

/* The raster, depth and active space of a mode, scrambled above 340 Mcsc, starting 4 lines before a VSYNC
 * with a scrambler reset among them. It has no packets. */
struct transmitter_config transmitter_config_for(const struct video_mode *mode);

struct transmitter *transmitter_new(const struct transmitter_config *config, struct error *error);
void transmitter_free(struct transmitter *transmitter);

/* From the next line on, sends the picture of sim/chart.h, with each pixel `repeat` times. */
void transmitter_show_chart(struct transmitter *transmitter, enum encoding encoding, uint32_t repeat,
                            bool bt2020);

/* Packets go out in order, as soon as a line has room. `damage` spoils the BCH parity of subpackets 0 to 3
 * (bits 3-0) and of the header (bit 4). False if the queue is full. */
enum { DAMAGE_HEADER = 0x10, DAMAGE_ALL = 0x1F };
bool transmitter_queue(struct transmitter *transmitter, const struct packet *packet, uint8_t damage);
size_t transmitter_queued(const struct transmitter *transmitter);

/* The next `count` characters, as .tmds words. How reads are split makes no difference to them. */
void transmitter_read(struct transmitter *transmitter, uint32_t *words, size_t count);

#endif
