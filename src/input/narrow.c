/* The layer that undoes a text file's encoding. base/encoding.h does it for files that fit in memory. */
#include "input/bytes.h"

#include <string.h>

enum { INPUT_BYTES = 128 << 10 };

struct narrow {
    struct bytes bytes;
    struct text_layout layout;
};

static bool starts_with(struct byte_span head, const char *mark, size_t size) {
    return head.size >= size && memcmp(head.data, mark, size) == 0;
}

static bool unit_is_ascii(struct text_layout layout, const uint8_t *unit) {
    for (size_t i = 0; i < layout.unit_size; i++)
        if (i == layout.low_byte ? !unit[i] || unit[i] > 0x7F : unit[i])
            return false;
    return true;
}

struct text_layout text_layout_of(struct byte_span head) {
    static const struct {
        const char *mark;
        struct text_layout layout;
    } encodings[] = {{"\xFF\xFE\0\0", {4, 4, 0}},
                     {"\0\0\xFE\xFF", {4, 4, 3}},
                     {"\xFF\xFE", {2, 2, 0}},
                     {"\xFE\xFF", {2, 2, 1}},
                     {"\xEF\xBB\xBF", {3, 1, 0}}};
    for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++) {
        struct text_layout layout = encodings[i].layout;
        if (starts_with(head, encodings[i].mark, layout.mark_size))
            return layout;
        layout.mark_size = 0;
        if (head.size >= 8 && unit_is_ascii(layout, head.data) &&
            unit_is_ascii(layout, head.data + layout.unit_size))
            return layout;
    }
    return (struct text_layout){.unit_size = 1};
}

size_t text_narrow(struct text_layout layout, struct byte_span units, uint8_t *into) {
    size_t count = units.size / layout.unit_size;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *unit = units.data + i * layout.unit_size;
        into[i] = layout.unit_size == 1 || unit_is_ascii(layout, unit) ? unit[layout.low_byte] : '?';
    }
    return count;
}

static size_t produce(struct bytes *bytes, uint8_t *into, size_t room) {
    struct text_layout layout = ((struct narrow *)bytes)->layout;
    size_t wanted = room * layout.unit_size < INPUT_BYTES ? room * layout.unit_size : INPUT_BYTES;
    struct byte_span units = bytes_peek(bytes->below, wanted);
    size_t count = text_narrow(layout, units, into);
    bytes_skip(bytes->below, count * layout.unit_size);
    if (units.size && !count)
        bytes_fail(bytes, "truncated: the text ends in the middle of a character");
    return count;
}

bool bytes_narrow(struct bytes **top, struct error *error) {
    struct text_layout layout = text_layout_of(bytes_peek(*top, 8));
    bytes_skip(*top, layout.mark_size);
    if (layout.unit_size == 1)
        return true;
    if (!bytes_stack(top, sizeof(struct narrow), error))
        return false;
    (*top)->produce = produce;
    ((struct narrow *)*top)->layout = layout;
    return true;
}
