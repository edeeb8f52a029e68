#include "base/encoding.h"
#include "forms.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_UNPROVEN_FILE = 64, LONGEST_LINE = 4096 };

/* edid-decode says so of a debugfs file, and names it in quotes. */
static bool note_empty_file(const char *line, struct snapshot *snapshot) {
    const char *end = strstr(line, "' was empty");
    if (!end)
        return false;
    const char *name = end;
    while (name > line && name[-1] != '/' && name[-1] != '\'')
        name--;
    uint8_t type = debugfs_file_type(name, (size_t)(end - name));
    snapshot->not_sent[type] = type != 0;
    return type != 0;
}

static void read_lines(struct cursor cursor, struct run *run, struct reader *reader) {
    bool announced = false, decoded_text = false;
    uint32_t empty_line = 0, long_line = 0;
    while (!reader->broken && cursor_advance(&cursor)) {
        run_start(run);
        run->announced = announced;
        announced = strstr(cursor.line, "InfoFrame (hex):") != NULL;
        decoded_text = decoded_text || announced || strstr(cursor.line, "edid-decode (hex):");
        if (strlen(cursor.line) > LONGEST_LINE)
            long_line = cursor.number;
        else if (note_empty_file(cursor.line, reader->snapshot))
            empty_line = cursor.number;
        else if (!read_kernel_log(&cursor, reader) && !read_subpacket_rows(&cursor, reader) &&
                 !read_offset_rows(&cursor, run, reader))
            (void)read_plain_rows(&cursor, run, reader);
    }
    if (reader->found && long_line)
        reader_refuse(reader, long_line, "a line of a dump may have at most %d characters", LONGEST_LINE);
    /* edid-decode's own text has scraps of hex. Anywhere else, one may be a packet that lost its start. */
    if (reader->found && reader->stray_line && !decoded_text)
        reader_refuse(reader, reader->stray_line,
                      "this hex starts with no InfoFrame's type, version and length: its start is missing, "
                      "or it is something else and must be taken out");
    if (!reader->found && empty_line)
        reader_refuse(reader, empty_line,
                      "the file that was dumped is empty: that InfoFrame is not being sent");
}

/* A serial console's log may hold a few NULs. UTF-16 and binary files hold far more. */
static bool decode_text(const char *bytes, size_t size, struct text *utf8) {
    struct error not_text;
    struct text kept = {0};
    for (size_t at = 0, length = 0; at < size; at += length + 1) {
        length = strnlen(bytes + at, size - at);
        text_append(&kept, bytes + at, length);
    }
    bool few_nuls = !kept.failed && size - kept.size <= size / 16;
    bool is_text =
        encoding_to_utf8(few_nuls ? kept.data : bytes, few_nuls ? kept.size : size, utf8, &not_text);
    text_free(&kept);
    return is_text;
}

static void read_text(const void *bytes, size_t size, struct run *run, struct reader *reader) {
    struct text utf8 = {0}, clean = {0};
    if (decode_text(bytes, size, &utf8))
        read_lines(paste_clean(text_string(&utf8), &clean), run, reader);
    if (utf8.failed || clean.failed)
        reader_refuse(reader, 0, "out of memory");
    text_free(&utf8);
    text_free(&clean);
}

/* Any file may start with two or three bytes like a packet's, so a long one has to start better. */
static bool is_binary_dump(const uint8_t *bytes, size_t size) {
    if (size > LONGEST_UNPROVEN_FILE)
        return size <= RUN_MAX_BYTES && starts_infoframe(bytes, size);
    return may_start_packet(bytes, size);
}

enum dump_status dump_parse(const char *name, const void *bytes, size_t size, struct snapshot *snapshot,
                            struct error *error) {
    struct reader reader = {.name = name, .snapshot = snapshot, .error = error};
    struct run *run = malloc(sizeof *run);
    if (!run) {
        reader_refuse(&reader, 0, "out of memory");
    } else if (size > DUMP_MAX_BYTES) {
        reader_refuse(&reader, 0, "a dump may be at most %d MiB; cut it down to the InfoFrames",
                      DUMP_MAX_BYTES >> 20);
    } else if (is_binary_dump(bytes, size)) {
        run_start(run);
        run_append(run, bytes, size, 0);
        run_read_packets(run, &reader);
    } else if (size) {
        read_text(bytes, size, run, &reader);
    }
    free(run);
    settle_not_sent(snapshot);
    return reader.broken ? DUMP_BROKEN : reader.found ? DUMP_READ : DUMP_NOT_A_DUMP;
}
