#include "input/input.h"

#include "alignment.h"
#include "foreign.h"
#include "input/dump.h"
#include "words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    HEAD_BYTES = CHUNK_WORDS * sizeof(uint32_t),
    LONGEST_REGISTER_DUMP = 256, /* lines; a longer column of hex words is a capture */
};

enum file_kind {
    FILE_STORED,
    FILE_VCD,
    FILE_HEX,
    FILE_RAW,
    /* These may be dumps, and are what their name says if they are not. */
    FILE_SHORT_HEX,
    FILE_OTHER_TEXT,
    FILE_OTHER_BINARY,
};

/* Text may hold accents and the odd control character, but not as many as binary data does. */
static bool is_text(struct byte_span text) {
    size_t high = 0, control = 0;
    for (size_t i = 0; i < text.size; i++) {
        high += text.data[i] > '~';
        control += text.data[i] < ' ' && !isspace(text.data[i]);
    }
    return high <= text.size / 2 && control <= text.size / 32;
}

static bool is_dead_link(struct byte_span head) {
    return head.size >= 4 && !head.data[0] && memcmp(head.data, head.data + 1, head.size - 1) == 0;
}

static enum file_kind recognise_text(struct byte_span text, bool whole) {
    if (vcd_recognise(text))
        return FILE_VCD;
    size_t lines = hex_count_lines(text, whole);
    if (lines)
        return lines > LONGEST_REGISTER_DUMP ? FILE_HEX : FILE_SHORT_HEX;
    return is_text(text) ? FILE_OTHER_TEXT : FILE_OTHER_BINARY;
}

/* Raw comes before text, because blanking reads as text: its word spells "TSM5". */
static bool recognise(struct byte_span head, const struct stored_form *stored, enum file_kind *kind,
                      struct error *error) {
    const char *unused;
    *kind = stored->recognise(head) ? FILE_STORED : FILE_RAW;
    if (*kind == FILE_STORED || is_dead_link(head) || alignment_find_layout(head, &unused))
        return true;
    uint8_t *text = malloc(HEAD_BYTES);
    if (!text)
        return error_set(error, "out of memory");
    struct text_layout layout = text_layout_of(head);
    struct byte_span units = {head.data + layout.mark_size, head.size - layout.mark_size};
    *kind =
        recognise_text((struct byte_span){text, text_narrow(layout, units, text)}, head.size < HEAD_BYTES);
    free(text);
    return true;
}

static enum dump_status read_dump(struct bytes *bytes, struct input *input, struct error *error) {
    struct byte_span all = bytes_peek(bytes, (size_t)DUMP_MAX_BYTES + 1);
    if (all.size > DUMP_MAX_BYTES)
        return DUMP_NOT_A_DUMP;
    if (!bytes_ended_well(bytes, error))
        return DUMP_BROKEN;
    input->snapshot = calloc(1, sizeof *input->snapshot);
    if (!input->snapshot) {
        error_format(error, "out of memory");
        return DUMP_BROKEN;
    }
    enum dump_status status = dump_parse(bytes->name, all.data, all.size, input->snapshot, error);
    if (status != DUMP_READ)
        input_close(input);
    return status;
}

static bool refuse_text(struct bytes *bytes, struct error *error) {
    struct byte_span all = bytes_peek(bytes, (size_t)DUMP_MAX_BYTES + 1);
    if (all.size > DUMP_MAX_BYTES)
        return error_set(
            error,
            "%s: this text is neither a VCD nor one character to a line, and it is over the limit "
            "of %d MiB for an InfoFrame dump",
            bytes->name, DUMP_MAX_BYTES >> 20);
    static const char cdf_key[] = "\"Source_";
    return error_set(
        error,
        "%s: not a capture or a dump: this text holds no VCD header, no column of TMDS characters "
        "and no InfoFrame%s",
        bytes->name,
        memmem(all.data, all.size, cdf_key, strlen(cdf_key)) ? "; it looks like a CDF, for --cdf" : "");
}

static struct word_reader *open_reader(struct bytes **bytes, enum file_kind kind,
                                       const struct input_options *options, struct error *error) {
    if (kind == FILE_RAW || kind == FILE_OTHER_BINARY)
        return raw_open(*bytes, error);
    if (!bytes_narrow(bytes, error))
        return NULL;
    return kind == FILE_VCD ? vcd_open(*bytes, options, error) : hex_open(*bytes, error);
}

/* Clears `*owned` once the stream has taken the bytes over. */
static bool open_stream(struct bytes **owned, enum file_kind kind, const struct stored_form *stored,
                        const struct input_options *options, struct input *input, struct error *error) {
    struct word_reader *reader = kind == FILE_STORED ? NULL : open_reader(owned, kind, options, error);
    if (kind != FILE_STORED && !reader)
        return false;
    struct bytes *bytes = *owned;
    *owned = NULL;
    input->stream = reader ? word_stream_open(reader, error) : stored->open(bytes, error);
    if (!input->stream)
        return false;
    if (options->rate_hz > 0)
        input->stream->info.character_rate_hz = options->rate_hz;
    bool raw = kind == FILE_RAW || kind == FILE_OTHER_BINARY;
    return !raw || raw_size_is_whole(bytes->name, bytes->file_size, error);
}

static bool open_content(struct bytes **owned, const char *path, const struct stored_form *stored,
                         const struct input_options *options, struct input *input, struct error *error) {
    struct bytes *bytes = *owned;
    struct byte_span head = bytes_peek(bytes, HEAD_BYTES);
    if (head.size < HEAD_BYTES && !bytes_ended_well(bytes, error))
        return false;
    if (!head.size)
        return error_set(error, "%s: it is empty%s", bytes->name,
                         bytes->below ? " once it is decompressed" : "");
    if (foreign_recognise(head, path, bytes->below != NULL, error)) {
        error_prefix(error, "%s: ", bytes->name);
        return false;
    }
    enum file_kind kind;
    if (!recognise(head, stored, &kind, error))
        return false;
    if (kind != FILE_VCD && (options->vcd_clock || options->vcd_lanes))
        return error_set(error, "%s: --vcd-clock and --vcd-lanes are for a VCD, and this is not one",
                         bytes->name);
    enum dump_status dump = kind >= FILE_SHORT_HEX ? read_dump(bytes, input, error) : DUMP_NOT_A_DUMP;
    if (dump != DUMP_NOT_A_DUMP)
        return dump == DUMP_READ;
    return kind == FILE_OTHER_TEXT ? refuse_text(bytes, error)
                                   : open_stream(owned, kind, stored, options, input, error);
}

static bool open_file(const char *path, const struct stored_form *stored, const struct input_options *options,
                      struct input *input, struct error *error) {
    struct bytes *bytes = bytes_open(path, error);
    bool opened =
        bytes && bytes_unzstd(&bytes, error) && open_content(&bytes, path, stored, options, input, error);
    bytes_close(bytes);
    return opened;
}

static bool open_folder(const char *path, struct input *input, struct error *error) {
    input->snapshot = calloc(1, sizeof *input->snapshot);
    return input->snapshot ? dump_read_folder(path, input->snapshot, error)
                           : error_set(error, "out of memory");
}

bool input_open(const char *path, const struct stored_form *stored, const struct input_options *options,
                struct input *input, struct error *error) {
    *input = (struct input){0};
    struct stat status;
    bool folder = strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    bool opened = folder ? open_folder(path, input, error) : open_file(path, stored, options, input, error);
    if (!opened)
        input_close(input);
    return opened;
}

void input_close(struct input *input) {
    if (input->stream)
        input->stream->close(input->stream);
    free(input->snapshot);
    *input = (struct input){0};
}
