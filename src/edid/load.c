/* A user's own EDID, binary or in any form of text. */
#include "base/file.h"
#include "forms.h"

#include <string.h>

enum { ROW_BYTES = 16 };

static edid_form *const forms[] = {edid_read_hex};

bool edid_starts(const uint8_t *bytes, size_t size) {
    return size >= EDID_HEADER_SIZE && memcmp(bytes, edid_header, EDID_HEADER_SIZE) == 0;
}

size_t edid_announced_size(const uint8_t *bytes, size_t size) {
    return (size_t)EDID_BLOCK_SIZE * (size < EDID_BLOCK_SIZE ? 1U : 1U + bytes[EDID_EXTENSION_COUNT]);
}

bool edid_verify(const struct edid *edid, struct error *error) {
    if (edid->size < EDID_BLOCK_SIZE)
        return error_set(error, "cut short: %zu bytes, but an EDID has at least %d", edid->size,
                         EDID_BLOCK_SIZE);
    if (!edid_starts(edid->bytes, edid->size))
        return error_set(error, "the EDID does not start with 00 ff ff ff ff ff ff 00");
    if (edid->size < edid_announced_size(edid->bytes, edid->size))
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

/* A dump of a whole EEPROM goes on with erased cells, which are dropped. */
static bool take(const uint8_t *bytes, size_t size, struct edid *edid, struct error *error) {
    if (size > EDID_MAX_SIZE)
        return error_set(error, "longer than the limit of %d bytes for an EDID", EDID_MAX_SIZE);
    size_t announced = edid_announced_size(bytes, size), end = announced;
    while (end < size && (bytes[end] == 0x00 || bytes[end] == 0xFF))
        end++;
    edid->size = end == size ? announced : size;
    memcpy(edid->bytes, bytes, edid->size);
    return edid_verify(edid, error);
}

static bool read_lines(struct cursor cursor, struct edid *edid, struct error *error) {
    struct run run;
    while (cursor_advance(&cursor))
        for (size_t i = 0; i < COUNT_OF(forms); i++) {
            run_start(&run);
            if (!forms[i](&cursor, &run, error))
                return false;
            if (edid_starts(run.bytes, run.size))
                return take(run.bytes, run.size, edid, error);
        }
    return error_set(error, "not an EDID: expected binary or hex that starts 00 ff ff ff ff ff ff 00 "
                            "(`hdmicts edid --template` makes one from a template)");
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
