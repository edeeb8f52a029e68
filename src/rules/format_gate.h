/* Tells whether a source is sending the format that it was asked for. The wrong one is ERROR, never FAIL. */
#ifndef HDMICTS_RULES_FORMAT_GATE_H
#define HDMICTS_RULES_FORMAT_GATE_H

#include "rules/result.h"

struct format_gate {
    struct video_mode asked;
    double rate_hz;
    bool has_encoding; /* an AVI has said `encoding` */
    uint32_t encoding;
    bool open;          /* the latest field with lines was not wrong */
    uint32_t confirmed; /* whole fields that can only be the format asked for */
    uint32_t wrong, wrong_whole;
    char reason[REASON_SIZE]; /* about the first wrong field, or the first whole one */
};

void format_gate_init(struct format_gate *gate, const struct video_mode *asked, double rate_hz);

/* Whether the field may be judged. */
bool format_gate_admits(struct format_gate *gate, const struct field *field);

/* 4:2:0 at 48 bpp, with no AVI to tell it from 4:4:4 at 24 bpp. */
bool format_gate_lacks_encoding(const struct format_gate *gate);

#endif
