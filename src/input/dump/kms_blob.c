/* KMS's HDR_OUTPUT_METADATA, which is what a program asks the driver to send: a 32-bit type, then PB1 to
 * PB26 of the DRM InfoFrame, then padding. It has no header and no checksum. */
#include "reader.h"
#include "shown.h"

#include <string.h>

enum { TYPE_SIZE = 4, USED_SIZE = TYPE_SIZE + DRM_LENGTH, BLOB_SIZE = 32, LAST_EOTF = 3 };

static const char property[] = "HDR_OUTPUT_METADATA";

/* Zeros are everywhere, so one that nothing names must have an EOTF for HDR, or else a whole white point. */
static bool looks_like_blob(const uint8_t *body) {
    enum { WHITE_POINT = 14 };
    return body[0] <= LAST_EOTF && body[1] == 0 &&
           (body[0] || (load_le16(body + WHITE_POINT) && load_le16(body + WHITE_POINT + 2)));
}

bool read_hdr_blob(struct reader *reader, const uint8_t *bytes, size_t size, uint32_t line, bool named) {
    if ((size != BLOB_SIZE && size != USED_SIZE) || load_le32(bytes) != 0 ||
        (!named && !looks_like_blob(bytes + TYPE_SIZE)))
        return false;
    struct snapshot_entry entry = entry_of_type(PACKET_DRM, line);
    for (size_t i = 0; i < DRM_LENGTH; i++)
        show_bytes(&entry, 1 + i, bytes[TYPE_SIZE + i], 1);
    reader_add(reader, &entry);
    return true;
}

static bool read_hex_line(const char *text, struct row *row) {
    return row_read(text, NOTATION_HEX, false, row) && *row->rest == '\0';
}

/* The hex from `text`, which is on the cursor's line, to the last line that has nothing else. */
static void read_value(struct cursor *cursor, const char *text, struct run *run) {
    struct row row;
    run_start(run);
    if (read_hex_line(text, &row))
        run_append(run, row.bytes, row.size, cursor->number);
    for (struct cursor ahead = *cursor;
         cursor_advance(&ahead) && read_hex_line(ahead.line, &row) && !looks_like_packet(ahead.line);
         *cursor = ahead)
        run_append(run, row.bytes, row.size, ahead.number);
}

/* modetest and proptest print a name, "flags: blob", "blobs:" and "value:". Returns what follows those. */
static const char *skip_to_value(struct cursor *cursor) {
    bool is_blob = false;
    for (struct cursor ahead = *cursor; cursor_advance(&ahead);) {
        if (strncmp(ahead.line, "value:", strlen("value:")) == 0 && is_blob) {
            *cursor = ahead;
            return ahead.line + strlen("value:");
        }
        if (!is_blob && strncmp(ahead.line, "flags:", strlen("flags:")) == 0 && strstr(ahead.line, " blob"))
            is_blob = true;
        else if (!is_blob || strcmp(ahead.line, "blobs:") != 0)
            break;
    }
    return NULL;
}

/* Other blobs are taken too, and passed over, since some start like packets. */
bool read_kms_blob(struct cursor *cursor, struct reader *reader) {
    const char *name = strstr(cursor->line, property);
    uint32_t line = cursor->number;
    const char *value = skip_to_value(cursor);
    struct run *run = reader->run;
    if (!value && !name)
        return false;
    read_value(cursor, value ? value : name + strlen(property) + strspn(name + strlen(property), " :="), run);
    if (name && value && !run->size)
        reader_not_sent(reader, PACKET_DRM);
    else if (name && run->size > TYPE_SIZE && !read_hdr_blob(reader, run->bytes, run->size, line, true))
        reader_skip(reader, line, "%s has %d bytes, of which the first %d are 0; this has %zu, from %02x on",
                    property, BLOB_SIZE, TYPE_SIZE, run->size, run->bytes[0]);
    return value || run->size;
}
