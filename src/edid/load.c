/* A user's own EDID: binary, or hex as edid-decode, xrandr, xxd, hexdump -C, od and C arrays show it. */
#include "base/encoding.h"
#include "base/file.h"
#include "blocks.h"

#include <stdlib.h>
#include <string.h>

enum { ROW_BYTES = 16 };
static const char hex_digits[] = "0123456789abcdefABCDEF";
static const char separators[] = " \t,;:-{}\"'\\>\u00a0";

struct row {
    struct edid data; /* a whole EDID may stand on one line */
    bool has_offset;
    size_t offset;
    bool overflow;
};

/* "0010:" of xxd and friends, or the bare offset of hexdump -C and od, which single bytes follow. */
static const char *take_offset(const char *line, struct row *row) {
    const char *start = line + strspn(line, " \t>");
    char *end = NULL;
    row->offset = strtoul(start, &end, 16);
    bool labelled = end > start && end[0] == ':' && (end[1] == ' ' || end[1] == '\t');
    bool alone = *end == '\0' && row->offset >= EDID_BLOCK_SIZE;
    bool bare = end - start >= 6 && end - start <= 8 && row->offset <= EDID_MAX_SIZE &&
                row->offset % ROW_BYTES == 0 && (alone || strspn(end + strspn(end, " "), hex_digits) == 2);
    row->has_offset = labelled || bare;
    return row->has_offset ? end : line;
}

static void add_byte(struct row *row, const char *digits) {
    char pair[] = {digits[0], digits[1], '\0'};
    if (row->data.size == EDID_MAX_SIZE)
        row->overflow = true;
    else
        row->data.bytes[row->data.size++] = (uint8_t)strtoul(pair, NULL, 16);
}

/* False if the line holds anything but hex bytes, an offset, a text column and a comment. */
static bool read_row(const char *line, struct row *row) {
    *row = (struct row){0};
    for (const char *at = take_offset(line, row);;) {
        if (row->has_offset && row->data.size == ROW_BYTES && strlen(at) <= ROW_BYTES + 4)
            return true;
        at += strspn(at, separators);
        if (!*at || *at == '#' || *at == '/')
            return true;
        at += at[0] == '0' && (at[1] == 'x' || at[1] == 'X') ? 2 : at[0] == 'x';
        size_t digits = strspn(at, hex_digits);
        if (digits == 0 || digits % 2 != 0)
            return false;
        for (; digits; digits -= 2, at += 2)
            add_byte(row, at);
    }
}

static bool starts_like_edid(const void *bytes, size_t size) {
    return size >= EDID_HEADER_SIZE && memcmp(bytes, edid_header, EDID_HEADER_SIZE) == 0;
}

static bool append(struct edid *edid, const void *bytes, size_t size, struct error *error) {
    if (size > EDID_MAX_SIZE - edid->size)
        return error_set(error, "longer than the limit of %d bytes for an EDID", EDID_MAX_SIZE);
    memcpy(edid->bytes + edid->size, bytes, size);
    edid->size += size;
    return true;
}

/* hexdump writes * for rows that repeat the one before. */
static bool add_row(struct edid *edid, const struct row *row, bool after_star, struct error *error) {
    while (after_star && row->has_offset && edid->size >= ROW_BYTES && edid->size < row->offset)
        if (!append(edid, edid->bytes + edid->size - ROW_BYTES, ROW_BYTES, error))
            return false;
    return append(edid, row->data.bytes, row->overflow ? SIZE_MAX : row->data.size, error);
}

static bool is_whole(const struct edid *edid) {
    return edid->size >= EDID_BLOCK_SIZE &&
           edid->size >= (edid->bytes[EDID_EXTENSION_COUNT] + 1U) * EDID_BLOCK_SIZE;
}

/* Other text may come before the header, between blocks and after the last block. */
static bool read_hex(char *text, struct edid *edid, struct error *error) {
    bool after_star = false;
    for (size_t number = 1; text; number++) {
        const char *line = strsep(&text, "\n");
        struct row row;
        bool is_hex = read_row(line, &row);
        if (is_hex && (edid->size || starts_like_edid(row.data.bytes, row.data.size))) {
            if (!add_row(edid, &row, after_star, error))
                return false;
        } else if (is_whole(edid) && *line != '*') {
            return true;
        } else if (edid->size % EDID_BLOCK_SIZE != 0 && *line != '*') {
            return error_set(error, "line %zu: expected more hex bytes, as the EDID has only %zu so far",
                             number, edid->size);
        }
        after_star = *line == '*';
    }
    return edid->size ||
           error_set(error, "not an EDID: expected binary or hex that starts 00 ff ff ff ff ff ff 00 "
                            "(`hdmicts edid --template` makes one from a template)");
}

/* A dump of a whole EEPROM goes on with erased cells. */
static void drop_padding(struct edid *edid) {
    size_t declared = (edid->bytes[EDID_EXTENSION_COUNT] + 1U) * EDID_BLOCK_SIZE;
    for (size_t i = declared; i < edid->size; i++)
        if (edid->bytes[i] != 0x00 && edid->bytes[i] != 0xFF)
            return;
    edid->size = declared;
}

static bool verify(struct edid *edid, struct error *error) {
    if (edid->size < EDID_BLOCK_SIZE)
        return error_set(error, "cut short: %zu bytes, but an EDID has at least %d", edid->size,
                         EDID_BLOCK_SIZE);
    if (!is_whole(edid))
        return error_set(error, "cut short: %zu bytes, but byte 126 announces %u extension blocks of %d more",
                         edid->size, edid->bytes[EDID_EXTENSION_COUNT], EDID_BLOCK_SIZE);
    drop_padding(edid);
    if (edid->size % EDID_BLOCK_SIZE != 0)
        return error_set(error, "%zu bytes, but an EDID is whole blocks of %d", edid->size, EDID_BLOCK_SIZE);
    for (size_t number = 0; number < edid->size / EDID_BLOCK_SIZE; number++) {
        const uint8_t *block = edid->bytes + number * EDID_BLOCK_SIZE;
        if (number && starts_like_edid(block, EDID_BLOCK_SIZE))
            return error_set(error, "block %zu starts a second EDID; keep one", number);
        if (block[EDID_CHECKSUM] != edid_checksum(block))
            return error_set(error,
                             "block %zu ends in checksum 0x%02x, but its bytes call for 0x%02x; a source "
                             "may ignore such an EDID",
                             number, block[EDID_CHECKSUM], edid_checksum(block));
    }
    return true;
}

static bool read_any(const void *bytes, size_t size, struct edid *edid, struct error *error) {
    if (size > EDID_MAX_FILE_BYTES)
        return error_set(error, "larger than the limit of %d bytes for an EDID file", EDID_MAX_FILE_BYTES);
    if (size == 0)
        return error_set(error, "the file is empty");
    if (starts_like_edid(bytes, size))
        return append(edid, bytes, size, error);
    struct text text = {0};
    bool read =
        encoding_to_utf8(bytes, size, &text, error)
            ? read_hex(text.data, edid, error)
            : error_set(error, "not an EDID: it is not text, and does not start 00 ff ff ff ff ff ff 00");
    text_free(&text);
    return read;
}

bool edid_parse(const char *name, const void *bytes, size_t size, struct edid *edid, struct error *error) {
    *edid = (struct edid){0};
    if (read_any(bytes, size, edid, error) && verify(edid, error))
        return true;
    error_prefix(error, "%s: ", name);
    return false;
}

bool edid_load(const char *path, struct edid *edid, struct error *error) {
    struct text contents = {0};
    bool read = file_read(path, EDID_MAX_FILE_BYTES, &contents, error) &&
                edid_parse(path, text_string(&contents), contents.size, edid, error);
    text_free(&contents);
    return read;
}

void edid_append_hex(const struct edid *edid, struct text *text) {
    for (size_t i = 0; i < edid->size; i++)
        text_printf(text, "%s%02x%c", i && i % EDID_BLOCK_SIZE == 0 ? "\n" : "", edid->bytes[i],
                    i % ROW_BYTES == ROW_BYTES - 1 ? '\n' : ' ');
}
