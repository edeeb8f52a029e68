#include "reader.h"
#include "starts.h"

#include <string.h>

enum { LONGEST_UNPROVEN_FILE = 64, LONGEST_LINE = 4096 };

/* edid-decode says so of a debugfs file, and names it in quotes. */
static bool read_empty_file(struct cursor *cursor, struct reader *reader) {
    const char *end = strstr(cursor->line, "' was empty"), *name = end;
    if (!end)
        return false;
    while (name > cursor->line && name[-1] != '/' && name[-1] != '\'')
        name--;
    uint8_t type = debugfs_file_type(name, (size_t)(end - name));
    if (type)
        reader_not_sent(reader, type);
    return type != 0;
}

static bool read_listing(struct cursor *cursor, struct reader *reader) {
    struct run *run = reader->run;
    if (!listing_read(cursor, row_read_packet_start, run))
        return false;
    bool wanted = may_start_packet(run->bytes, run->size);
    if (!wanted && !run->from_zero)
        reader_stray(reader, run->lines[0]);
    if (wanted && run->flaw) {
        reader_skip(reader, run->flaw_line, "%s", run->flaw);
        while (run->size && run->lines[run->size - 1] >= run->flaw_line)
            run->size--;
    }
    read_run_packets(reader);
    return true;
}

/* Forms in words. Each sees the whole text, since a log may have anything between their lines. */
static dump_form *const worded_forms[] = {read_kernel_log,       read_amlogic_config,  read_amlogic_packets,
                                          note_amlogic_sections, read_rockchip_status, read_drm_info,
                                          read_drm_info_json};

/* Forms in numbers. The first that takes a line has it, so the loosest comes last. */
static dump_form *const numeric_forms[] = {read_empty_file,     read_amlogic_bank,   read_kms_blob,
                                           read_subpacket_rows, read_register_words, read_listing,
                                           read_plain_rows,     read_lookalike};

/* Returns the first line that is too long to read, or 0. */
static uint32_t read_numbers(struct cursor cursor, struct reader *reader) {
    uint32_t long_line = 0;
    for (bool announced = false; !reader->broken && cursor_advance(&cursor);) {
        reader->announced = announced;
        announced = strstr(cursor.line, "InfoFrame (hex):") != NULL;
        reader->has_scraps |= announced || strstr(cursor.line, "edid-decode (hex):") ||
                              strstr(cursor.line, "HDR_OUTPUT_METADATA");
        if (strlen(cursor.line) > LONGEST_LINE)
            long_line = long_line || strstr(cursor.line, "HDR_OUTPUT_METADATA") ? long_line : cursor.number;
        else
            for (size_t i = 0; i < COUNT_OF(numeric_forms) && !numeric_forms[i](&cursor, reader);)
                i++;
    }
    return long_line;
}

static void read_lines(struct cursor start, struct reader *reader) {
    size_t before = reader->found;
    reader->stray_count = reader->no_words_until = 0;
    reader->has_scraps = false;
    for (size_t i = 0; i < COUNT_OF(worded_forms); i++)
        for (struct cursor cursor = start; !reader->broken && cursor_advance(&cursor);)
            (void)worded_forms[i](&cursor, reader);
    uint32_t long_line = read_numbers(start, reader);
    if (reader->found == before)
        return;
    if (long_line)
        reader_skip(reader, long_line, "a line of a dump may have at most %d characters", LONGEST_LINE);
    for (size_t i = 0; i < reader->stray_count && !reader->has_scraps; i++)
        reader_skip(reader, reader->strays[i],
                    "this hex starts with no InfoFrame's type, version and length: its start is missing, "
                    "or it is something else and must be taken out");
}

/* Any file may start with two or three bytes like a packet's, so a long one has to start better. */
static bool is_binary_dump(const uint8_t *bytes, size_t size) {
    if (size > LONGEST_UNPROVEN_FILE)
        return size <= RUN_MAX_BYTES && starts_infoframe(bytes, size);
    return may_start_packet(bytes, size);
}

void reader_read(struct reader *reader, const void *bytes, size_t size) {
    struct run run = {.size = 0};
    struct text clean = {0};
    reader->run = &run;
    reader->announced = false;
    if (size > DUMP_MAX_BYTES) {
        reader_refuse(reader, 0, "a dump may be at most %d MiB; cut it down to the InfoFrames",
                      DUMP_MAX_BYTES >> 20);
    } else if (is_binary_dump(bytes, size)) {
        run_append(&run, bytes, size, 0);
        read_run_packets(reader);
    } else if (!read_hdr_blob(reader, bytes, size, 0, false)) {
        read_lines(paste_open(bytes, size, &clean), reader);
    }
    if (clean.failed)
        reader_refuse(reader, 0, "out of memory");
    text_free(&clean);
    reader->run = NULL;
}

enum dump_status dump_parse(const char *name, const void *bytes, size_t size, struct snapshot *snapshot,
                            struct error *error) {
    struct reader reader = {.name = name, .snapshot = snapshot, .error = error};
    reader_read(&reader, bytes, size);
    return reader_finish(&reader);
}
