/* The period stream to fields, in memory that does not grow with the stream. */
#ifndef HDMICTS_DECODE_DECODER_H
#define HDMICTS_DECODE_DECODER_H

#include "decode/field.h"
#include "hdmi/period.h"

struct decoder;

/* What a test is about, which decides what a field is worth. All zero: any format, and every InfoFrame. */
struct question {
    struct video_mode mode; /* VIC 0 for any */
    bool tests_timing;      /* so a poor copy of the format still counts as that format */
    uint8_t packet;         /* the type that its steps are about */
};

typedef void field_handler(void *context, const struct field *field);

/* `rate_hz` is the character rate, or 0 if unknown. NULL when out of memory. */
struct decoder *decoder_new(double rate_hz, field_handler *handler, void *context);
void decoder_ask(struct decoder *decoder, const struct question *question); /* before the first feed */
void decoder_feed(struct decoder *decoder, struct token_span span);
void decoder_finish(struct decoder *decoder); /* hands over the last stretch */
uint64_t decoder_characters(const struct decoder *decoder);
uint32_t
decoder_whole_fields(const struct decoder *decoder); /* the handler may not have had the latest yet */
void decoder_free(struct decoder *decoder);

#endif
