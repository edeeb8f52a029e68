/* Tells whether a source is sending the format that it was asked for, and at a rate that can be believed. */
#ifndef HDMICTS_DECODE_FORMAT_GATE_H
#define HDMICTS_DECODE_FORMAT_GATE_H

#include "decode/account.h"
#include "decode/decoder.h"

/* What the latest InfoFrames add to the timing. */
struct claims {
    bool has_avi;
    uint32_t encoding, vic, hdmi_vic;
    uint32_t structure_lasts; /* fields for which the 3D structure that was asked for counts as announced */
};

struct format_gate {
    struct question question;
    double rate_hz;
    struct claims claims;
    bool wrong_raster; /* in the latest field that had lines */
    char reason[CAUSE_SIZE];
};

/* Sets the field's `wrong_format`, which lasts until the next call, and its `rate_believable`. */
void format_gate_pass(struct format_gate *gate, struct field *field);

/* For a stretch with no lines of its own: takes the raster of the field after it. */
void format_gate_foresee(struct format_gate *gate, const struct field *next);

#endif
