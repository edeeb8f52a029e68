#include "scan.h"

enum { ZERO = VCD_DIGIT, ONE = VCD_DIGIT | VCD_DIGIT_ONE, UNKNOWN = VCD_DIGIT | VCD_DIGIT_UNKNOWN };

const uint8_t vcd_digits[256] = {
    ['0'] = ZERO,    ['l'] = ZERO,    ['L'] = ZERO,    ['1'] = ONE,     ['h'] = ONE,
    ['H'] = ONE,     ['x'] = UNKNOWN, ['X'] = UNKNOWN, ['z'] = UNKNOWN, ['Z'] = UNKNOWN,
    ['u'] = UNKNOWN, ['U'] = UNKNOWN, ['w'] = UNKNOWN, ['W'] = UNKNOWN, ['-'] = UNKNOWN,
};

enum vcd_event_kind vcd_rare_event(struct vcd_cursor *cursor, struct byte_span token) {
    uint8_t lead = token.data[0];
    if (cursor->in_comment || lead == '$') {
        cursor->in_comment =
            cursor->in_comment ? !vcd_token_is(token, "$end") : vcd_token_is(token, "$comment");
        return VCD_NOTHING;
    }
    if (lead == 'r' || lead == 'R' || lead == 's' || lead == 'S')
        return vcd_token(cursor).size ? VCD_NOTHING : VCD_DRAINED;
    return VCD_BROKEN;
}

void vcd_cursor_load(struct vcd_cursor *cursor, struct bytes *bytes, size_t size) {
    if (cursor->at)
        bytes_skip(bytes, (size_t)(cursor->at - cursor->start));
    struct byte_span text = bytes_peek(bytes, size);
    cursor->start = cursor->at = text.data;
    cursor->end = text.data + text.size;
    cursor->last = text.size < size;
}

bool vcd_cursor_refill(struct vcd_cursor *cursor, struct bytes *bytes) {
    size_t left = (size_t)(cursor->end - cursor->at);
    if (cursor->last || left >= VCD_LONGEST_TOKEN)
        return false;
    vcd_cursor_load(cursor, bytes, left + VCD_TEXT_BYTES);
    return true;
}
