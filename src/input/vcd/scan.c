#include "scan.h"

enum { ZERO = VCD_DIGIT, ONE = VCD_DIGIT | VCD_DIGIT_ONE, UNKNOWN = VCD_DIGIT | VCD_DIGIT_UNKNOWN };

const uint8_t vcd_digits[256] = {
    ['0'] = ZERO,    ['l'] = ZERO,    ['L'] = ZERO,    ['1'] = ONE,     ['h'] = ONE,
    ['H'] = ONE,     ['x'] = UNKNOWN, ['X'] = UNKNOWN, ['z'] = UNKNOWN, ['Z'] = UNKNOWN,
    ['u'] = UNKNOWN, ['U'] = UNKNOWN, ['w'] = UNKNOWN, ['W'] = UNKNOWN, ['-'] = UNKNOWN,
};

bool vcd_any_value_of(struct byte_span digits, struct value *value) {
    uint32_t valid = VCD_DIGIT;
    *value = (struct value){0, vcd_digits[digits.data[0]] & VCD_DIGIT_UNKNOWN ? UINT32_MAX : 0};
    for (size_t i = 0; i < digits.size; i++) {
        uint32_t digit = vcd_digits[digits.data[i]];
        value->bits = value->bits << 1 | (digit & VCD_DIGIT_ONE);
        value->unknown = value->unknown << 1 | ((digit & VCD_DIGIT_UNKNOWN) != 0);
        valid &= digit;
    }
    return valid;
}

size_t vcd_count(const uint8_t *text, size_t size, uint8_t one, uint8_t other) {
    typedef uint8_t sixteen __attribute__((vector_size(16)));
    size_t count = 0, at = 0;
    while (size - at >= 2 * sizeof(sixteen)) {
        sixteen found = {0}, bytes[2];
        for (uint32_t round = 0; round < UINT8_MAX / 2 && size - at >= sizeof bytes; round++) {
            memcpy(&bytes[0], text + at, sizeof(sixteen));
            memcpy(&bytes[1], text + at + sizeof(sixteen), sizeof(sixteen));
            found -= (sixteen)((bytes[0] == one) | (bytes[0] == other));
            found -= (sixteen)((bytes[1] == one) | (bytes[1] == other));
            at += sizeof bytes;
        }
        for (size_t i = 0; i < sizeof found; i++)
            count += found[i];
    }
    for (; at < size; at++)
        count += text[at] == one || text[at] == other;
    return count;
}

uint64_t vcd_line(const struct vcd_cursor *cursor) {
    return cursor->lines_before + 1 +
           vcd_count(cursor->start, (size_t)(cursor->at - cursor->start), '\n', '\n');
}

void vcd_cursor_load(struct vcd_cursor *cursor, struct bytes *bytes, size_t size) {
    if (cursor->at) {
        cursor->lines_before = vcd_line(cursor) - 1;
        bytes_skip(bytes, (size_t)(cursor->at - cursor->start));
    }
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
