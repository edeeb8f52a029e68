#include "input/input.h"

#include "alignment.h"
#include "base/bits.h"
#include "foreign.h"
#include "input/dump.h"
#include "words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { HEAD_BYTES = CHUNK_WORDS * sizeof(uint32_t) };

/* Text may hold accents and the odd control character, but not as many as binary data does. */
static bool is_binary(struct byte_span text, bool whole) {
    (void)whole;
    size_t high = 0, control = 0;
    for (size_t i = 0; i < text.size; i++) {
        high += text.data[i] > '~';
        control += text.data[i] < ' ' && !isspace(text.data[i]);
    }
    return high > text.size / 2 || control > text.size / 32;
}

static bool is_raw(struct byte_span head, bool whole) {
    (void)whole;
    const char *unused;
    bool dead_link = head.size >= 4 && !head.data[0] && memcmp(head.data, head.data + 1, head.size - 1) == 0;
    return dead_link || alignment_find_layout(head, &unused);
}

/* In the order in which they are tried. Raw comes before text, because blanking reads as text: its word
 * spells "TSM5". */
static const struct form {
    bool (*recognise)(struct byte_span head, bool whole);
    struct word_reader *(*open)(struct bytes *bytes, const struct input_options *options,
                                struct error *error);
    bool text;        /* in any encoding */
    bool has_signals; /* for the options to name */
    bool may_be_dump; /* and is one, if it holds a packet */
} forms[] = {
    {is_raw, raw_open, .text = false},
    {vcd_recognise, vcd_open, .text = true, .has_signals = true},
    {csv_recognise_export, csv_open, .text = true, .has_signals = true},
    {hex_recognise, hex_open, .text = true},
    {hex_recognise_short, hex_open, .text = true, .may_be_dump = true},
    {csv_recognise_table, csv_open, .text = true, .has_signals = true, .may_be_dump = true},
    {is_binary, raw_open, .text = true, .may_be_dump = true},
};

/* `*form` is NULL for any other text. */
static bool recognise(struct byte_span head, const struct form **form, struct error *error) {
    uint8_t *narrowed = malloc(head.size + BYTES_SLACK);
    if (!narrowed)
        return error_set(error, "out of memory");
    struct text_layout layout = text_layout_of(head);
    struct byte_span units = {head.data + layout.mark_size, head.size - layout.mark_size};
    struct byte_span text = {narrowed, text_narrow(layout, units, narrowed)};
    *form = NULL;
    for (const struct form *row = forms; row < forms + COUNT_OF(forms) && !*form; row++)
        if (row->recognise(row->text ? text : head, head.size < HEAD_BYTES))
            *form = row;
    free(narrowed);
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
            "%s: this text is neither a VCD, a CSV nor one character to a line, and it is over the limit "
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

/* Clears `*owned` once the stream has taken the bytes over. */
static bool open_words(struct bytes **owned, const struct form *form, const struct input_options *options,
                       struct input *input, struct error *error) {
    if (form->open != raw_open && !bytes_narrow(owned, error))
        return false;
    struct word_reader *reader = form->open(*owned, options, error);
    if (!reader)
        return false;
    *owned = NULL;
    input->stream = word_stream_open(reader, error);
    return input->stream &&
           (!reader->raw || raw_size_is_whole(reader->bytes->name, reader->bytes->file_size, error));
}

static bool open_content(struct bytes **owned, const char *path, const struct stored_form *stored,
                         const struct input_options *options, struct input *input, struct error *error) {
    struct bytes *bytes = *owned;
    struct byte_span head = bytes_peek(bytes, HEAD_BYTES);
    if (!head.size && bytes->not_received)
        return (input->snapshot = calloc(1, sizeof *input->snapshot)) != NULL ||
               error_set(error, "out of memory");
    if (head.size < HEAD_BYTES && !bytes_ended_well(bytes, error))
        return false;
    if (!head.size)
        return error_set(error, "%s: it is empty%s", bytes->name,
                         bytes->below ? " once it is decompressed" : "");
    if (foreign_recognise(head, path, bytes->below != NULL, error)) {
        error_prefix(error, "%s: ", bytes->name);
        return false;
    }
    bool ours = stored->recognise(head);
    const struct form *form = NULL;
    if (!ours && !recognise(head, &form, error))
        return false;
    if ((options->vcd_clock || options->vcd_lanes) && !(form && form->has_signals))
        return error_set(error, "%s: --vcd-clock and --vcd-lanes are for a VCD or a CSV, and this is neither",
                         bytes->name);
    if (ours) {
        *owned = NULL;
        input->stream = stored->open(bytes, error);
        return input->stream != NULL;
    }
    enum dump_status dump = !form || form->may_be_dump ? read_dump(bytes, input, error) : DUMP_NOT_A_DUMP;
    if (dump != DUMP_NOT_A_DUMP)
        return dump == DUMP_READ;
    return form ? open_words(owned, form, options, input, error) : refuse_text(bytes, error);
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

/* A rate and its 1000/1001 twin agree, and so do two measurements of one clock. */
static void overrule_rate(struct stream_info *info, double rate_hz) {
    if (info->character_rate_hz > rate_hz * 1.005 || info->character_rate_hz < rate_hz * 0.995)
        info->overruled_rate_hz = info->character_rate_hz;
    info->character_rate_hz = rate_hz;
}

bool input_open(const char *path, const struct stored_form *stored, const struct input_options *options,
                struct input *input, struct error *error) {
    *input = (struct input){0};
    struct stat status;
    bool folder = strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    bool opened = folder ? open_folder(path, input, error) : open_file(path, stored, options, input, error);
    if (!opened)
        input_close(input);
    else if (input->stream && options->rate_hz > 0)
        overrule_rate(&input->stream->info, options->rate_hz);
    return opened;
}

void input_close(struct input *input) {
    if (input->stream)
        input->stream->close(input->stream);
    free(input->snapshot);
    *input = (struct input){0};
}
