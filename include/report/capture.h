/* The reports of `decode` and `check` on one capture or dump. Everything is appended to `out`. */
#ifndef HDMICTS_REPORT_CAPTURE_H
#define HDMICTS_REPORT_CAPTURE_H

#include "hdmi/scrambler.h"
#include "media/exhibit.h"
#include "media/picture.h"
#include "media/sound.h"
#include "report/report.h"

enum { PAGE_PICTURE_WIDTH = 1280 };

/* As much as was asked for, and was there. */
struct capture_media {
    int32_t wanted_field; /* or NOWHERE */
    struct text picture;  /* a PNG */
    struct frame_format frame;
    struct error no_picture; /* why not, to follow "because" */
    struct sound sound;
    struct sound_format sound_format;
    struct spool *tokens; /* the period stream, to draw the exhibit from */
    struct exhibit *exhibit;
    const char *picture_file, *map_file, *audio_file; /* that were written */
};

struct capture_result {
    const char *file;
    char kind[48];     /* in words: "raw TMDS characters" */
    char signals[256]; /* of a waveform: the clock and lanes that were used */
    char notes[1024];  /* as in stream_info */
    bool simulated;
    bool has_control_order;
    struct control_order control_order;
    bool not_sent[256];   /* as in a snapshot */
    struct error trouble; /* if not empty: why the input broke off */
    struct check_result seen;
    struct capture_media media;
    struct error unwritten; /* if not empty: why a file that was asked for is missing */
};

/* FAIL with findings that are not ignored; otherwise ERROR with doubt or trouble; otherwise PASS. */
enum verdict capture_verdict(const struct capture_result *capture);

/* Why there is nothing to decode, or NULL. */
const char *capture_no_signal(const struct capture_result *capture);

void report_check_text(const struct capture_result *capture, struct text_style style, struct text *out);
void report_check_json(const struct capture_result *capture, struct text *out);
void report_check_html(const struct capture_result *capture, struct text *out);
void report_rules_text(struct text_style style, struct text *out); /* every general rule */
void report_rules_json(struct text *out);

/* Every packet, a piece at a time, so that the caller can print as it goes. The decode report ends it. */
struct packet_listing {
    bool json;
    uint64_t count;
};

void report_listing_add(struct packet_listing *listing, const struct seen_packet *seen, struct text *out);

/* `listing` is NULL if none was asked for. */
void report_decode_text(const struct capture_result *capture, const struct packet_listing *listing,
                        struct text_style style, struct text *out);
void report_decode_json(const struct capture_result *capture, const struct packet_listing *listing,
                        struct text *out);

#endif
