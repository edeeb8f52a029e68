/* A period stream being read, from wherever it comes. */
#ifndef HDMICTS_INPUT_STREAM_H
#define HDMICTS_INPUT_STREAM_H

#include "base/error.h"
#include "hdmi/period.h"
#include "hdmi/scrambler.h"

struct stream_info {
    double character_rate_hz; /* 0 if unknown; settled before the first read */
    bool simulated;           /* it came from the virtual source */
    bool has_control_order;   /* may become true while reading */
    struct control_order control_order;
    enum scrambler_fault scrambler_fault; /* likewise */
    double overruled_rate_hz;             /* the file's own, if --rate contradicts it; else 0 */
    char kind[48];                        /* in words: "raw TMDS characters", "VCD waveform" */
    char signals[256];                    /* a waveform's clock and lanes, in words; else empty */
    char
        notes[1024]; /* what a reader has to mention, a sentence to a line; whole once the stream has ended */
    bool discredited; /* set with STREAM_ERROR when what came before may be wrong too: nothing can fail on it
                       */
};

enum stream_status {
    STREAM_DATA, /* the span may be empty: a live stream returns within about 100 ms regardless */
    STREAM_END,
    STREAM_ERROR, /* what came before is good, but nothing can pass on it */
};

/* An implementation embeds this as its first member. */
struct stream {
    struct stream_info info;
    enum stream_status (*read)(struct stream *stream, struct token_span *span, struct error *error);
    void (*close)(struct stream *stream); /* stops the device's stream, if live, and frees */
};

/* What makes the stream's tokens from a file's characters, for a tap on its pixels. NULL for other streams.
 */
struct tmds;
struct tmds *stream_tmds(struct stream *stream);

#endif
