/* The tokens of a VCD (IEEE 1364 clause 18), and the events of its body. Inline, because it is the hot loop.
 */
#ifndef HDMICTS_INPUT_VCD_SCAN_H
#define HDMICTS_INPUT_VCD_SCAN_H

#include "../wave/wave.h"
#include "base/bits.h"

#include <string.h>

enum { VCD_TEXT_BYTES = 256 << 10, VCD_LONGEST_TOKEN = 4 << 20 };

struct vcd_cursor {
    const uint8_t *start, *at, *end;
    bool last; /* the file ends at `end` */
    bool in_comment;
    uint64_t lines_before; /* `start` */
    size_t time_size;      /* of the latest time stamp */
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

/* Text is taken eight bytes at a time, the first in the lowest bits. Tokens lie in text from bytes_peek,
 * whose slack makes it safe to read beyond them. */

HOT void vcd_skip_space(struct vcd_cursor *cursor) {
    while (cursor->at < cursor->end && *cursor->at <= ' ')
        cursor->at++;
}

HOT const uint8_t *vcd_token_end(const uint8_t *at, const uint8_t *end) {
    for (; end - at >= 8; at += 8) {
        uint64_t eight = load_le64(at), spaces = (eight - EACH_BYTE(' ' + 1)) & ~eight & EACH_BYTE(0x80);
        if (spaces)
            return at + (uint32_t)__builtin_ctzll(spaces) / 8;
    }
    while (at<end && * at> ' ')
        at++;
    return at;
}

/* Empty if the text runs out before the token does. */
HOT struct byte_span vcd_token_here(struct vcd_cursor *cursor) {
    const uint8_t *start = cursor->at, *at = vcd_token_end(start, cursor->end);
    if (at == cursor->end && !cursor->last)
        return (struct byte_span){start, 0};
    cursor->at = at;
    return (struct byte_span){start, (size_t)(at - start)};
}

HOT struct byte_span vcd_token(struct vcd_cursor *cursor) {
    vcd_skip_space(cursor);
    return vcd_token_here(cursor);
}

static inline bool vcd_token_is(struct byte_span token, const char *keyword) {
    return token.size == strlen(keyword) && memcmp(token.data, keyword, token.size) == 0;
}

/* Exact up to eight characters, which is more than any design needs. The last two are always its highest
 * bytes that are not zero. `size` is not 0. */
HOT uint64_t vcd_id(const uint8_t *characters, size_t size) {
    uint64_t rest = 0;
    for (; size > 8; size--)
        rest = rest * 251 + *characters++;
    return (rest & UINT64_MAX >> 16) ^ (load_le64(characters) & UINT64_MAX >> (64 - 8 * size));
}

/* VHDL simulators add U, W and - for unknown, and L and H for weak levels. */
enum { VCD_DIGIT = 4, VCD_DIGIT_UNKNOWN = 2, VCD_DIGIT_ONE = 1 };
extern const uint8_t vcd_digits[256];

/* False if it holds something that is no digit. An unknown first digit extends to the left. */
bool vcd_any_value_of(struct byte_span digits, struct value *value);

/* The same, and quick for zeros and ones. */
HOT bool vcd_value_of(struct byte_span digits, struct value *value) {
    if (digits.size == 1 && (digits.data[0] | 1) == '1') {
        *value = (struct value){digits.data[0] & 1U, 0};
        return true;
    }
    uint64_t bits = 0, strange = 0;
    for (size_t at = 0, size = (digits.size - 1) % 8 + 1; at < digits.size; at += size, size = 8) {
        uint64_t eight = (load_le64(digits.data + at) ^ EACH_BYTE('0')) << (64 - 8 * size);
        strange |= eight & ~EACH_BYTE(1);
        bits = bits << 8 | eight * UINT64_C(0x8040201008040201) >> 56;
    }
    *value = (struct value){(uint32_t)bits, 0};
    if (!strange)
        return true;
    struct value any; /* apart, so that `value` can stay in registers */
    bool valid = vcd_any_value_of(digits, &any);
    *value = any;
    return valid;
}

/* One to eight digits. Anything else sets bits in `*strange`. */
HOT uint64_t vcd_decimal(const uint8_t *text, size_t size, uint64_t *strange) {
    uint64_t digits = (load_le64(text) ^ EACH_BYTE('0')) << (64 - 8 * size);
    *strange |= (digits | (digits + EACH_BYTE(6))) & EACH_BYTE(0xF0);
    uint64_t pairs = digits * (10 << 8 | 1) >> 8 & UINT64_C(0x00FF00FF00FF00FF);
    uint64_t fours = pairs * (100 << 16 | 1) >> 16 & UINT64_C(0x0000FFFF0000FFFF);
    return fours * (UINT64_C(10000) << 32 | 1) >> 32;
}

HOT enum vcd_event_kind vcd_time_of(struct byte_span token, uint64_t *time) {
    enum { MOST_DIGITS = 19 };
    if (token.size < 2 || token.size > 1 + MOST_DIGITS)
        return VCD_BROKEN;
    uint64_t strange = 0;
    size_t size = (token.size - 2) % 8 + 1;
    *time = vcd_decimal(token.data + 1, size, &strange);
    for (size_t at = 1 + size; at < token.size; at += 8)
        *time = *time * 100000000 + vcd_decimal(token.data + at, 8, &strange);
    return strange ? VCD_BROKEN : VCD_TIME;
}

HOT enum vcd_event_kind vcd_event_of(struct vcd_cursor *cursor, struct vcd_event *event) {
    struct byte_span token = vcd_token_here(cursor);
    if (!token.size)
        return VCD_DRAINED;
    uint8_t lead = token.data[0];
    if (cursor->in_comment || lead == '$') {
        cursor->in_comment =
            cursor->in_comment ? !vcd_token_is(token, "$end") : vcd_token_is(token, "$comment");
        return VCD_NOTHING;
    }
    if (lead == '#')
        return vcd_time_of(token, &event->time);
    if (vcd_digits[lead] && token.size > 1) {
        event->digits = (struct byte_span){token.data, 1};
        event->id = vcd_id(token.data + 1, token.size - 1);
        return VCD_VALUE;
    }
    int letter = lead | ('a' - 'A');
    if (letter != 'b' && letter != 'r' && letter != 's')
        return VCD_BROKEN;
    struct byte_span id = vcd_token(cursor);
    if (!id.size)
        return VCD_DRAINED;
    event->digits = (struct byte_span){token.data + 1, token.size - 1};
    event->id = vcd_id(id.data, id.size);
    return letter == 'b' && token.size > 1 ? VCD_VALUE : VCD_NOTHING;
}

/* The identifier, if it is of one or two characters and ends its line; else 0. */
HOT uint64_t vcd_short_id(const uint8_t *at) {
    if (at[0] <= ' ')
        return 0;
    return at[1] == '\n' ? at[0] : at[1] > ' ' && at[2] == '\n' ? load_le16(at) : 0;
}

/* Most lines that matter are a time as long as the last one, or a bit or a 10-bit value with a short
 * identifier. Guessing their length saves searching for it. VCD_NOTHING leaves the line to the general
 * scanner. */
HOT enum vcd_event_kind vcd_usual_line(struct vcd_cursor *cursor, struct vcd_event *event) {
    enum { LONGEST_USUAL_LINE = 32 };
    const uint8_t *at = cursor->at + 1;
    if (cursor->end - cursor->at < LONGEST_USUAL_LINE || at[-1] != '\n' || cursor->in_comment)
        return VCD_NOTHING;
    if (at[0] == '#' && at[cursor->time_size] == '\n' &&
        vcd_time_of((struct byte_span){at, cursor->time_size}, &event->time) == VCD_TIME) {
        cursor->at = at + cursor->time_size;
        return VCD_TIME;
    }
    if ((at[0] | 1) == '1' && (event->id = vcd_short_id(at + 1))) {
        event->digits = (struct byte_span){at, 1};
        cursor->at = at + 2 + (event->id > UINT8_MAX);
        return VCD_VALUE;
    }
    if (at[0] == 'b' && at[11] == ' ' && at[1] > ' ' && at[2] > ' ' &&
        (load_le64(at + 3) | EACH_BYTE(1)) == EACH_BYTE('1') && (event->id = vcd_short_id(at + 12))) {
        event->digits = (struct byte_span){at + 1, LANE_BITS};
        cursor->at = at + 13 + (event->id > UINT8_MAX);
        return VCD_VALUE;
    }
    return VCD_NOTHING;
}

HOT enum vcd_event_kind vcd_any_event(struct vcd_cursor *cursor, struct vcd_event *event) {
    vcd_skip_space(cursor);
    const uint8_t *start = cursor->at;
    enum vcd_event_kind kind = vcd_event_of(cursor, event);
    if (kind == VCD_TIME)
        cursor->time_size = (size_t)(cursor->at - start);
    if (kind >= VCD_DRAINED)
        cursor->at = start;
    return kind;
}

/* Takes what the cursor has passed, and points it at the next `size` bytes. */
void vcd_cursor_load(struct vcd_cursor *cursor, struct bytes *bytes, size_t size);

/* Loads more. False, with the cursor unmoved, if no more will come. */
bool vcd_cursor_refill(struct vcd_cursor *cursor, struct bytes *bytes);
uint64_t vcd_line(const struct vcd_cursor *cursor);
size_t vcd_count(const uint8_t *text, size_t size, uint8_t one, uint8_t other); /* bytes that are either */

/* Leaves the cursor at the body. */
bool vcd_header_read(struct wave *wave, struct vcd_cursor *cursor, const struct input_options *options,
                     struct error *error);

#endif
