/* Classes each field, once, on its way from the decoder to the rules. None is dropped or changes its turn. */
#ifndef HDMICTS_DECODE_CLASSIFIER_H
#define HDMICTS_DECODE_CLASSIFIER_H

#include "format_gate.h"

enum mute { MUTE_OFF, MUTE_ON, MUTE_PERHAPS /* a GCP was lost, and none has come since */ };

struct classifier {
    field_handler *handler;
    void *context;
    struct format_gate gate;
    enum mute mute;

    bool has_steady; /* two whole fields in a row have agreed on `steady` */
    struct field steady;
    uint32_t whole_fields; /* since the signal came */

    /* What a field of an unknown raster is shows only in the next one, so it waits for that. */
    struct field held;
    void *held_arrays; /* NULL unless one is waiting */
};

void classifier_init(struct classifier *classifier, double rate_hz, field_handler *handler, void *context);
void classifier_take(struct classifier *classifier, struct field *field);
void classifier_release(struct classifier *classifier);

#endif
