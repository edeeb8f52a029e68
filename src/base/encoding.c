#include "base/encoding.h"

#include "base/bits.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

enum { END_OF_FILE_MARK = 0x1A }; /* Ctrl-Z, which some Windows tools append */

/* The length of the well-formed UTF-8 character at `bytes`, or 0. */
static size_t utf8_next(const uint8_t *bytes, size_t size, uint32_t *point) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint8_t lead = bytes[0];
    size_t length = lead < 0x80   ? 1
                    : lead < 0xC0 ? 0
                    : lead < 0xE0 ? 2
                    : lead < 0xF0 ? 3
                    : lead < 0xF8 ? 4
                                  : 0;
    if (length == 0 || length > size)
        return 0;
    *point = length == 1 ? lead : lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        *point = *point << 6 | (bytes[i] & 0x3FU);
    }
    bool surrogate = *point >= 0xD800 && *point <= 0xDFFF;
    return *point < least[length] || *point > 0x10FFFF || surrogate ? 0 : length;
}

static bool convert(const char *from, const uint8_t *bytes, size_t size, struct text *utf8,
                    struct error *error) {
    iconv_t converter = iconv_open("UTF-8", from);
    if ((intptr_t)converter == -1)
        return error_set(error, "this system cannot read %s text; save it as UTF-8", from);
    char *in = (char *)bytes;
    size_t in_left = size;
    bool stuck = false;
    while (in_left > 0 && !stuck) {
        char chunk[1024];
        char *out = chunk;
        size_t out_left = sizeof chunk;
        stuck = iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1 && errno != E2BIG;
        text_append(utf8, chunk, sizeof chunk - out_left);
    }
    iconv_close(converter);
    return !stuck || error_set(error, "byte %zu is not valid %s text", size - in_left, from);
}

/* Without a byte-order mark, the zeros around the first ASCII characters give a wide encoding away. */
static const char *wide_encoding(const uint8_t *bytes, size_t size) {
    if (size < 2)
        return NULL;
    uint32_t four = size >= 4 ? load_le32(bytes) : UINT32_MAX;
    if (four == 0xFEFF || (four > 0 && four < 0x80))
        return "UTF-32LE";
    if (four == 0xFFFE0000 || (four > 0 && (four & 0x80FFFFFF) == 0))
        return "UTF-32BE";
    if (load_le16(bytes) == 0xFEFF || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if (load_le16(bytes) == 0xFFFE || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return NULL;
}

static bool append_normalised(const uint8_t *bytes, size_t size, struct text *utf8, struct error *error) {
    size_t at = 0;
    size_t line = 1;
    while (size > 0 && bytes[size - 1] == END_OF_FILE_MARK)
        size--;
    text_append(utf8, "", 0);
    while (at < size) {
        uint32_t point = 0;
        size_t length = utf8_next(bytes + at, size - at, &point);
        if (length == 0) {
            if (!convert("WINDOWS-1252", bytes + at, 1, utf8, error))
                return error_set(error, "line %zu: byte 0x%02X is neither UTF-8 nor Windows-1252", line,
                                 bytes[at]);
            length = 1;
        } else if (point == 0) {
            return error_set(error, "line %zu holds a zero byte, so this is not a text file", line);
        } else if (point == '\r' || point == '\n') {
            length += point == '\r' && at + 1 < size && bytes[at + 1] == '\n';
            text_puts(utf8, "\n");
            line++;
        } else if (point != 0xFEFF) {
            text_append(utf8, bytes + at, length);
        }
        at += length;
    }
    return true;
}

bool encoding_to_utf8(const void *bytes, size_t size, struct text *utf8, struct error *error) {
    const char *wide = wide_encoding(bytes, size);
    struct text narrow = {0};
    bool done = wide ? convert(wide, bytes, size, &narrow, error) &&
                           append_normalised((const uint8_t *)text_string(&narrow), narrow.size, utf8, error)
                     : append_normalised(bytes, size, utf8, error);
    if (narrow.failed || utf8->failed)
        done = error_set(error, "out of memory");
    text_free(&narrow);
    return done;
}

static bool steers_display(uint32_t point) {
    return (point >= 0x80 && point <= 0x9F) || (point >= 0x2028 && point <= 0x202E) ||
           (point >= 0x2066 && point <= 0x2069) || point == 0xFFFE || point == 0xFFFF;
}

void encoding_append_printable(struct text *text, const char *string) {
    const uint8_t *bytes = (const uint8_t *)string;
    size_t size = strlen(string);
    text_append(text, "", 0);
    for (size_t at = 0; at < size;) {
        uint32_t point = 0;
        size_t length = utf8_next(bytes + at, size - at, &point);
        if (length == 0 || point < 0x20 || point == 0x7F)
            text_printf(text, "\\x%02x", bytes[at]);
        else if (steers_display(point))
            text_printf(text, "\\u%04x", point);
        else
            text_append(text, bytes + at, length);
        at += length ? length : 1;
    }
}
