/* Collects a capture's picture, sound and map while it is examined. What is not wished for costs nothing. */
#ifndef HDMICTS_CLI_GATHERING_H
#define HDMICTS_CLI_GATHERING_H

#include "input/stream.h"
#include "report/capture.h"

struct media_wish {
    bool picture, exhibit;
    bool sound, samples;    /* a description, and the samples too */
    uint32_t picture_width; /* at most; 0 for the picture as it is */
    int32_t field;          /* for the picture and the map, or NOWHERE */
};

struct gathering {
    const struct media_wish *wish;
    struct capture_media *media;
    struct grabber *grabber;
};

/* Before the stream's first read. gathering_end follows, even if this is false. */
bool gathering_begin(struct gathering *gathering, struct stream *stream, struct error *error);
void gathering_tokens(struct gathering *gathering, struct token_span span);
void gathering_field(struct gathering *gathering, const struct field *field);

/* Before the stream is closed. `seen` is NULL if nothing is to be made of what was read. */
bool gathering_end(struct gathering *gathering, const struct check_result *seen, struct error *error);

/* The map and the strips, if they were wished for. It comes last, when every finding is known. */
bool gathering_draw(struct capture_media *media, const struct check_result *seen, struct error *error);

#endif
