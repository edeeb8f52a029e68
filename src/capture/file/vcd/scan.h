/* The tokens of a VCD (IEEE 1364 clause 18), and the events of its body. Inline, because it is the hot loop.
 */
#ifndef HDMICTS_CAPTURE_FILE_VCD_SCAN_H
#define HDMICTS_CAPTURE_FILE_VCD_SCAN_H

#include "../bytes.h"

#include <string.h>

enum { VCD_TEXT_BYTES = 256 << 10, VCD_LONGEST_TOKEN = 4 << 20 };

struct vcd_cursor {
    const uint8_t *start, *at, *end;
    bool last; /* the file ends at `end` */
    bool in_comment;
    uint64_t line;
};

enum vcd_event_kind {
    VCD_TIME,
    VCD_VALUE,
    VCD_NOTHING, /* a keyword, a comment's word, a real or a string */
    VCD_DRAINED, /* no whole event is left; the cursor is at the start of what remains */
    VCD_BROKEN,  /* the cursor is at its start */
};

struct vcd_event {
    uint64_t time;
    uint64_t id;
    struct byte_span digits;
};

/* A value's low 32 bits. A bit that is X or Z is set in `unknown`. */
struct vcd_value {
    uint32_t bits, unknown;
};

static inline void vcd_skip_space(struct vcd_cursor *cursor) {
    const uint8_t *at = cursor->at;
    uint64_t line = cursor->line;
    for (; at < cursor->end && *at <= ' '; at++)
        line += *at == '\n';
    cursor->at = at;
    cursor->line = line;
}

/* Empty if the text runs out before the token does. */
static inline struct byte_span vcd_token(struct vcd_cursor *cursor) {
    vcd_skip_space(cursor);
    const uint8_t *start = cursor->at, *at = start;
    while (at<cursor->end && * at> ' ')
        at++;
    if (at < cursor->end || cursor->last)
        cursor->at = at;
    return (struct byte_span){start, (size_t)(cursor->at - start)};
}

static inline bool vcd_token_is(struct byte_span token, const char *keyword) {
    return token.size == strlen(keyword) && memcmp(token.data, keyword, token.size) == 0;
}

/* Exact for identifiers of up to eight characters, which is more than any design needs. Never 0. */
static inline uint64_t vcd_id(const uint8_t *characters, size_t size) {
    uint64_t id = 0;
    for (size_t i = 0; i < size; i++)
        id = id * 251 + characters[i];
    return id ? id : 1;
}

/* VHDL simulators add U, W and - for unknown, and L and H for weak levels. */
enum { VCD_DIGIT = 4, VCD_DIGIT_UNKNOWN = 2, VCD_DIGIT_ONE = 1 };
extern const uint8_t vcd_digits[256];

/* False if it holds something that is no digit. An unknown first digit extends to the left. */
static inline bool vcd_value_of(struct byte_span digits, struct vcd_value *value) {
    uint32_t bits = 0, valid = VCD_DIGIT;
    uint32_t unknown = vcd_digits[digits.data[0]] & VCD_DIGIT_UNKNOWN ? UINT32_MAX : 0;
    for (size_t i = 0; i < digits.size; i++) {
        uint32_t digit = vcd_digits[digits.data[i]];
        bits = bits << 1 | (digit & VCD_DIGIT_ONE);
        unknown = unknown << 1 | (digit >> 1 & 1);
        valid &= digit;
    }
    *value = (struct vcd_value){bits, unknown};
    return valid && digits.size;
}

static inline enum vcd_event_kind vcd_time_of(struct byte_span token, uint64_t *time) {
    enum { MOST_DIGITS = 19 };
    uint64_t value = 0;
    bool wrong = token.size < 2 || token.size > 1 + MOST_DIGITS;
    for (size_t i = 1; i < token.size; i++) {
        uint32_t digit = token.data[i] - (uint32_t)'0';
        wrong |= digit > 9;
        value = value * 10 + digit;
    }
    *time = value;
    return wrong ? VCD_BROKEN : VCD_TIME;
}

enum vcd_event_kind vcd_rare_event(struct vcd_cursor *cursor, struct byte_span token);

static inline enum vcd_event_kind vcd_event_of(struct vcd_cursor *cursor, struct vcd_event *event) {
    struct byte_span token = vcd_token(cursor);
    if (!token.size)
        return VCD_DRAINED;
    uint8_t lead = cursor->in_comment ? 0 : token.data[0];
    if (lead == '#')
        return vcd_time_of(token, &event->time);
    if (vcd_digits[lead] && token.size > 1) {
        event->digits = (struct byte_span){token.data, 1};
        event->id = vcd_id(token.data + 1, token.size - 1);
        return VCD_VALUE;
    }
    if (lead != 'b' && lead != 'B')
        return vcd_rare_event(cursor, token);
    event->digits = (struct byte_span){token.data + 1, token.size - 1};
    struct byte_span id = vcd_token(cursor);
    event->id = vcd_id(id.data, id.size);
    return !id.size ? VCD_DRAINED : token.size > 1 ? VCD_VALUE : VCD_NOTHING;
}

static inline enum vcd_event_kind vcd_next_event(struct vcd_cursor *cursor, struct vcd_event *event) {
    vcd_skip_space(cursor);
    const uint8_t *start = cursor->at;
    uint64_t line = cursor->line;
    enum vcd_event_kind kind = vcd_event_of(cursor, event);
    if (kind >= VCD_DRAINED) {
        cursor->at = start;
        cursor->line = line;
    }
    return kind;
}

/* Takes what the cursor has passed, and points it at the next `size` bytes. */
void vcd_cursor_load(struct vcd_cursor *cursor, struct bytes *bytes, size_t size);

/* Loads more. False, with the cursor unmoved, if no more will come. */
bool vcd_cursor_refill(struct vcd_cursor *cursor, struct bytes *bytes);

#endif
