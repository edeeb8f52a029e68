#include "reader.h"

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

static bool read_listing(struct cursor *cursor, struct reader *reader) {
    struct run *run = reader->run;
    if (!listing_read(cursor, row_read_packet_start, run))
        return false;
    bool wanted = may_start_packet(run->bytes, run->size);
    if (!wanted && !run->from_zero && !reader->stray_line)
        reader->stray_line = run->lines[0];
    else if (wanted && run->flaw)
        reader_refuse(reader, run->flaw_line, "%s", run->flaw);
    read_run_packets(reader);
    return true;
}

/* The first that takes a line has it, so the loosest comes last. */
static dump_form *const forms[] = {read_kernel_log, read_subpacket_rows, read_listing, read_plain_rows};

static void read_lines(struct cursor cursor, struct reader *reader) {
    bool announced = false, decoded_text = false;
    uint32_t empty_line = 0, long_line = 0;
    while (!reader->broken && cursor_advance(&cursor)) {
        reader->announced = announced;
        announced = strstr(cursor.line, "InfoFrame (hex):") != NULL;
        decoded_text = decoded_text || announced || strstr(cursor.line, "edid-decode (hex):");
        if (strlen(cursor.line) > LONGEST_LINE)
            long_line = cursor.number;
        else if (note_empty_file(cursor.line, reader->snapshot))
            empty_line = cursor.number;
        else
            for (size_t i = 0; i < COUNT_OF(forms) && !forms[i](&cursor, reader);)
                i++;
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

/* Any file may start with two or three bytes like a packet's, so a long one has to start better. */
static bool is_binary_dump(const uint8_t *bytes, size_t size) {
    if (size > LONGEST_UNPROVEN_FILE)
        return size <= RUN_MAX_BYTES && starts_infoframe(bytes, size);
    return may_start_packet(bytes, size);
}

enum dump_status dump_parse(const char *name, const void *bytes, size_t size, struct snapshot *snapshot,
                            struct error *error) {
    struct run run = {.size = 0};
    struct reader reader = {.name = name, .snapshot = snapshot, .error = error, .run = &run};
    struct text clean = {0};
    if (size > DUMP_MAX_BYTES) {
        reader_refuse(&reader, 0, "a dump may be at most %d MiB; cut it down to the InfoFrames",
                      DUMP_MAX_BYTES >> 20);
    } else if (is_binary_dump(bytes, size)) {
        run_append(&run, bytes, size, 0);
        read_run_packets(&reader);
    } else {
        read_lines(paste_open(bytes, size, &clean), &reader);
    }
    if (clean.failed)
        reader_refuse(&reader, 0, "out of memory");
    text_free(&clean);
    settle_not_sent(snapshot);
    return reader.broken ? DUMP_BROKEN : reader.found ? DUMP_READ : DUMP_NOT_A_DUMP;
}
