/* A user's own EDID, binary or in any form of text. */
#include "base/file.h"
#include "forms.h"

#include <string.h>

enum { ROW_BYTES = 16, EEODB_AT = EDID_BLOCK_SIZE + 4, EXTENDED_EEODB = 0x78 };

static edid_form *const forms[] = {edid_read_base64, edid_read_hex};

bool edid_starts(const uint8_t *bytes, size_t size) {
    return size >= EDID_HEADER_SIZE && memcmp(bytes, edid_header, EDID_HEADER_SIZE) == 0;
}

static size_t size_by_byte_126(const uint8_t *bytes, size_t size) {
    return (size_t)EDID_BLOCK_SIZE * (size < EDID_BLOCK_SIZE ? 1U : 1U + bytes[EDID_EXTENSION_COUNT]);
}

/* HDMI 2.1 10.3.6: the HF-EEODB is the first data block of block 1. */
size_t edid_announced_size(const uint8_t *bytes, size_t size) {
    size_t plain = size_by_byte_126(bytes, size);
    if (plain == EDID_BLOCK_SIZE || size < EEODB_AT + 3)
        return plain;
    const uint8_t *extension = bytes + EDID_BLOCK_SIZE, *block = bytes + EEODB_AT;
    bool overridden = extension[0] == EDID_EXTENSION_CTA && extension[1] >= 3 && extension[2] >= 7 &&
                      block[0] >= 0xE2 && block[1] == EXTENDED_EEODB;
    size_t by_override = (size_t)EDID_BLOCK_SIZE * (1U + block[2]);
    return overridden && by_override > plain ? by_override : plain;
}

bool edid_verify(const struct edid *edid, struct error *error) {
    if (edid->size < EDID_BLOCK_SIZE)
        return error_set(error, "cut short: %zu bytes, but an EDID has at least %d", edid->size,
                         EDID_BLOCK_SIZE);
    if (!edid_starts(edid->bytes, edid->size))
        return error_set(error, "the EDID does not start with 00 ff ff ff ff ff ff 00");
    if (edid->size < size_by_byte_126(edid->bytes, edid->size))
        return error_set(error, "cut short: %zu bytes, but byte 126 announces %u extension blocks of %d more",
                         edid->size, edid->bytes[EDID_EXTENSION_COUNT], EDID_BLOCK_SIZE);
    if (edid->size % EDID_BLOCK_SIZE != 0)
        return error_set(error, "%zu bytes, but an EDID is whole blocks of %d", edid->size, EDID_BLOCK_SIZE);
    for (size_t number = 0; number < edid->size / EDID_BLOCK_SIZE; number++) {
        const uint8_t *block = edid->bytes + number * EDID_BLOCK_SIZE;
        if (number && edid_starts(block, EDID_BLOCK_SIZE))
            return error_set(error, "block %zu starts a second EDID; keep one", number);
        if (block[EDID_CHECKSUM] != edid_checksum(block))
            return error_set(error,
                             "block %zu ends in checksum 0x%02x, but its bytes call for 0x%02x; a source "
                             "may ignore such an EDID",
                             number, block[EDID_CHECKSUM], edid_checksum(block));
    }
    return true;
}

/* A sink that ignores the segment pointer, or a read of its whole EEPROM, gives the same bytes again. */
static size_t size_without_repeats(const uint8_t *bytes, size_t size) {
    for (size_t period = EDID_BLOCK_SIZE; period + EDID_BLOCK_SIZE <= size; period += EDID_BLOCK_SIZE)
        if (memcmp(bytes, bytes + period, size - period) == 0)
            return period;
    return size;
}

/* A dump of a whole EEPROM goes on with erased cells. */
static size_t size_without_padding(const uint8_t *bytes, size_t size) {
    size_t announced = edid_announced_size(bytes, size), end = announced;
    while (end < size && (bytes[end] == 0x00 || bytes[end] == 0xFF))
        end++;
    return end == size ? announced : size;
}

static bool take(const uint8_t *bytes, size_t size, struct edid *edid, struct error *error) {
    size = size_without_padding(bytes, size_without_repeats(bytes, size));
    if (size > EDID_MAX_SIZE)
        return error_set(error, "longer than the limit of %d bytes for an EDID", EDID_MAX_SIZE);
    edid->size = size;
    memcpy(edid->bytes, bytes, size);
    if (!edid_verify(edid, error))
        return false;
    size_t announced = edid_announced_size(bytes, size);
    return size >= announced ||
           error_set(
               error,
               "cut short: its HF-EEODB announces %zu blocks, but it has %zu, so the rest is missing from "
               "block %zu on. Read it again with a tool that follows the HF-EEODB",
               announced / EDID_BLOCK_SIZE, size / EDID_BLOCK_SIZE, size / EDID_BLOCK_SIZE);
}

/* A log prints an EDID again and again, in part too, but nothing says which of two sinks is meant. */
static bool keep_longest(struct run *kept, const struct run *found, struct error *error) {
    size_t common = kept->size < found->size ? kept->size : found->size;
    if (common >= EDID_BLOCK_SIZE && memcmp(kept->bytes, found->bytes, common) != 0)
        return error_set(error, "lines %u and %u start different EDIDs; keep one", kept->lines[0],
                         found->lines[0]);
    if (found->size > kept->size)
        *kept = *found;
    return true;
}

static bool read_lines(struct cursor cursor, struct edid *edid, struct error *error) {
    struct run kept = {.size = 0}, found;
    while (cursor_advance(&cursor))
        for (size_t i = 0; i < COUNT_OF(forms); i++) {
            run_start(&found);
            forms[i](&cursor, &found);
            if (edid_starts(found.bytes, found.size) && !keep_longest(&kept, &found, error))
                return false;
        }
    if (!kept.size)
        return error_set(error,
                         "not an EDID: expected binary, hex or base64 that starts 00 ff ff ff ff ff ff "
                         "00 (`hdmicts edid --template` makes one from a template)");
    if (kept.flaw_line)
        return error_set(error, "line %u: expected more bytes, as the EDID has only %zu so far",
                         kept.flaw_line, kept.size);
    return take(kept.bytes, kept.size, edid, error);
}

static bool read_any(const void *bytes, size_t size, struct edid *edid, struct error *error) {
    if (size > EDID_MAX_FILE_BYTES)
        return error_set(error, "larger than the limit of %d bytes for an EDID file", EDID_MAX_FILE_BYTES);
    if (size == 0)
        return error_set(error, "the file is empty");
    if (edid_starts(bytes, size))
        return take(bytes, size, edid, error);
    struct text clean = {0};
    struct cursor cursor = paste_open(bytes, size, &clean);
    bool read = clean.failed ? error_set(error, "out of memory") : read_lines(cursor, edid, error);
    text_free(&clean);
    return read;
}

bool edid_parse(const char *name, const void *bytes, size_t size, struct edid *edid, struct error *error) {
    *edid = (struct edid){0};
    if (read_any(bytes, size, edid, error))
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
