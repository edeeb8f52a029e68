/* A table of samples as a waveform, with a made-up clock that rises in the middle of each. */
#include "layout.h"

#include "../wave/wave.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_ROW = 256 << 10, ROW_TICKS = 4 };

/* One row's changes, in the order in which they are given. */
enum phase { PHASE_GAP, PHASE_VALUES, PHASE_DONE };

struct csv {
    struct wave wave;
    struct csv_layout layout;
    struct byte_span text; /* peeked at, and not yet taken */
    bool last;             /* the file ends with it */
    uint64_t line_number, rows;
    double count, step; /* the counter's latest value, and its first step */
    size_t last_cell_size;

    enum phase phase;
    size_t column;
};

static const struct net *net_of(const struct csv *csv, size_t column) {
    return *signals_slot(&csv->wave.signals, column + 1);
}

/* Windows of a capture, or rows that were taken out, make the counter jump. */
static bool follows_gap(struct csv *csv, struct byte_span cell) {
    double count = 0;
    if (!cell_real(cell, &count))
        return false;
    double step = count - csv->count;
    csv->count = count;
    if (csv->rows == 2 && step > 0) {
        csv->step = step;
        csv->wave.tick_seconds = step * csv->layout.unit_seconds / ROW_TICKS;
    }
    return csv->step > 0 && fabs(step - csv->step) > csv->step / 2;
}

static struct value reversed(struct value value, uint32_t width) {
    struct value result = {0, value.unknown};
    for (uint32_t bit = 0; bit < width; bit++)
        result.bits |= (value.bits >> bit & 1) << (width - 1 - bit);
    return result;
}

static bool take_cells(struct csv *csv, struct byte_span line, bool whole, struct error *error) {
    const struct csv_layout *layout = &csv->layout;
    struct byte_span cell = {0};
    size_t count = 0;
    for (; count < layout->column_count && line.data; count++) {
        struct column *column = &layout->columns[count];
        cell = csv_take_cell(&line, layout->separator);
        if (count == layout->counter && follows_gap(csv, cell))
            csv->phase = PHASE_GAP;
        if (column->needed)
            column->value = cell_value(cell, column->radix, column->width);
        if (column->needed && column->ascending)
            column->value = reversed(column->value, column->width);
    }
    bool shorter = cell.size < csv->last_cell_size && layout->columns[count - 1].radix != RADIX_DECIMAL;
    csv->last_cell_size = cell.size;
    if (!whole && (count < layout->column_count || shorter))
        return error_set(error, "line %" PRIu64 ": truncated: the file ends in the middle of this row",
                         csv->line_number);
    count += line.data ? csv_count_cells(line, layout->separator) : 0;
    return count == layout->column_count ||
           error_set(error, "line %" PRIu64 ": this row has %zu cells, and the row of names has %zu",
                     csv->line_number, count, layout->column_count);
}

/* A paste's code fence counts too. */
static bool is_blank(struct byte_span line, uint8_t separator) {
    if (line.size && line.data[0] == '`')
        return true;
    while (line.data)
        if (csv_take_cell(&line, separator).size)
            return false;
    return true;
}

static bool take_line(struct csv *csv, struct error *error) {
    if (csv->text.size < LONGEST_ROW && !csv->last) {
        csv->text = bytes_peek(csv->wave.bytes, 2 * LONGEST_ROW);
        csv->last = csv->text.size < 2 * LONGEST_ROW;
    }
    csv->wave.ended = !csv->text.size;
    size_t size = csv->text.size;
    bool whole;
    struct byte_span line = csv_take_line(&csv->text, &whole);
    bytes_skip(csv->wave.bytes, size - csv->text.size);
    csv->line_number++;
    if (line.size + 2 > LONGEST_ROW)
        return error_set(error, "line %" PRIu64 ": this row is over the limit of %d KiB", csv->line_number,
                         LONGEST_ROW >> 10);
    if (is_blank(line, csv->layout.separator))
        return true;
    csv->rows++;
    csv->phase = PHASE_VALUES;
    return take_cells(csv, line, whole, error);
}

/* A gap is a tick of X on everything, clocks included, which the sampler takes for a hole. */
static void give_row(struct csv *csv, struct changes *changes) {
    bool gap = csv->phase == PHASE_GAP;
    uint64_t time = ROW_TICKS * csv->rows - gap;
    for (; csv->column < csv->layout.column_count; csv->column++) {
        const struct column *column = &csv->layout.columns[csv->column];
        if (changes->count >= CHANGE_BATCH)
            return;
        if (column->needed)
            changes_add(changes, time, net_of(csv, csv->column),
                        gap ? (struct value){0, UINT32_MAX >> (32 - column->width)} : column->value);
    }
    const struct net *clock = net_of(csv, csv->column);
    changes_add(changes, time, clock, (struct value){0, gap});
    if (!gap)
        changes_add(changes, time + ROW_TICKS / 2, clock, (struct value){1, 0});
    csv->wave.time = time + ROW_TICKS;
    csv->column = 0;
    csv->phase++;
}

static bool csv_read(struct wave *wave, struct changes *changes, struct error *error) {
    struct csv *csv = (struct csv *)wave;
    while (changes->count < CHANGE_BATCH && !wave->ended) {
        if (csv->phase != PHASE_DONE)
            give_row(csv, changes);
        else if (!take_line(csv, error))
            return false;
    }
    return csv->rows || error_set(error, "this CSV has names, but no samples");
}

static void csv_rewatch(struct wave *wave) {
    struct csv *csv = (struct csv *)wave;
    for (size_t i = 0; i < csv->layout.column_count; i++)
        csv->layout.columns[i].needed = net_of(csv, i) && net_is_needed(net_of(csv, i));
}

static void csv_place(const struct wave *wave, uint64_t time, char place[TIME_PLACE_SIZE]) {
    (void)wave;
    snprintf(place, TIME_PLACE_SIZE, "sample %" PRIu64, time < ROW_TICKS ? 0 : time / ROW_TICKS - 1);
}

static void csv_release(struct wave *wave) {
    free(((struct csv *)wave)->layout.columns);
}

/* A larger look is taken only where the first is too short. */
static bool read_layout(struct csv *csv, const struct input_options *options, struct error *error) {
    struct wave *wave = &csv->wave;
    struct byte_span head = bytes_peek(wave->bytes, 2 * LONGEST_ROW);
    if (head.size == 2 * LONGEST_ROW)
        head = bytes_peek(wave->bytes, CSV_HEAD_BYTES);
    if (!csv_layout_read(head, options, &csv->layout, &wave->signals, error))
        return false;
    bytes_skip(wave->bytes, csv->layout.size);
    csv->line_number = csv->layout.lines;
    wave->row_id = csv->layout.column_count + 1;
    signals_declare(&wave->signals, options, wave->row_id, 1, 0, "row");
    return !wave->signals.incomplete || error_set(error, "the names in this CSV are over the limit");
}

struct word_reader *csv_open(struct bytes *bytes, const struct input_options *options, struct error *error) {
    struct csv *csv = calloc(1, sizeof *csv);
    if (!csv) {
        error_format(error, "out of memory");
        return NULL;
    }
    csv->wave = (struct wave){.kind = "CSV of samples",
                              .bytes = bytes,
                              .read = csv_read,
                              .rewatch = csv_rewatch,
                              .place = csv_place,
                              .release = csv_release};
    csv->phase = PHASE_DONE;
    return wave_open(&csv->wave, read_layout(csv, options, error), options, error);
}
