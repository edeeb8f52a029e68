#include "layout.h"

#include "../words.h"
#include "base/bits.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_PREFACE = 64, LEAST_ROWS = 16, SAMPLE_ROWS = 512 };

/* The parts of the file's head. `titles.data` is NULL if it is no such file. */
struct parts {
    struct byte_span groups, titles, radixes, rows;
    uint64_t lines;
    uint8_t separator;
};

static bool begins_with(struct byte_span line, const char *mark) {
    line.size = line.size < strlen(mark) + 8 ? line.size : strlen(mark) + 8; /* after "Data: ", or a quote */
    return cell_has(line, mark);
}

static bool is_marked_titles(struct byte_span line) {
    return (cell_has(line, "Sample in Window") || cell_has(line, "Sample in Buffer") ||
            cell_has(line, "time unit:")) &&
           csv_count_cells(line, csv_separator_of(line)) > 1;
}

static bool is_row_of_numbers(struct byte_span line, uint8_t separator, size_t cells) {
    size_t numbers = 0;
    double unused;
    for (struct byte_span rest = line; rest.data;) {
        struct byte_span cell = csv_take_cell(&rest, separator);
        struct value value = cell_value(cell, RADIX_HEX, PADDED_BUS_BITS);
        numbers += !(value.bits & value.unknown) || cell_real(cell, &unused);
    }
    return csv_count_cells(line, separator) == cells && 2 * numbers > cells;
}

/* Without an analyser's marks, titles are told by the rows below them. */
static bool is_above_rows(struct byte_span line, struct byte_span rest) {
    uint8_t separator = csv_separator_of(line);
    size_t cells = csv_count_cells(line, separator);
    if (cells < 2 || is_row_of_numbers(line, separator, cells))
        return false;
    bool whole = true;
    for (size_t row = 0; row < LEAST_ROWS; row++) {
        do
            line = csv_take_line(&rest, &whole);
        while (whole && !line.size);
        if (!is_row_of_numbers(line, separator, cells) && !(row == 0 && cell_has(line, "Radix")))
            return false;
    }
    return true;
}

static struct parts find_parts(struct byte_span head, bool marked) {
    struct parts parts = {.groups = {head.data, 0}, .rows = head};
    bool whole = true, in_groups = false;
    while (whole && !parts.titles.data && (in_groups || parts.lines < LONGEST_PREFACE)) {
        parts.groups.size = (size_t)(parts.rows.data - head.data);
        struct byte_span line = csv_take_line(&parts.rows, &whole);
        parts.lines++;
        in_groups |= marked && begins_with(line, "Groups:");
        if (marked ? is_marked_titles(line) : is_above_rows(line, parts.rows))
            parts.titles = line;
    }
    if (!parts.titles.data)
        return parts;
    parts.separator = csv_separator_of(parts.titles);
    struct byte_span rest = parts.rows, line;
    uint64_t lines = parts.lines;
    do {
        line = csv_take_line(&rest, &whole);
        lines++;
    } while (whole && !csv_count_cells(line, parts.separator));
    if (cell_has(line, "Radix"))
        parts = (struct parts){parts.groups, parts.titles, line, rest, lines, parts.separator};
    return parts;
}

/* The groups of a large design may outlast what is seen here. */
bool csv_recognise_export(struct byte_span head, bool whole) {
    return find_parts(head, true).titles.data || (!whole && begins_with(head, "Groups:"));
}

bool csv_recognise_table(struct byte_span head, bool whole) {
    (void)whole;
    return find_parts(head, false).titles.data != NULL;
}

/* A group's line has its name, a cell for each bit, and its radix. */
static void consult_groups(const struct parts *parts, struct byte_span title, struct column *column) {
    bool whole = true;
    for (struct byte_span rest = parts->groups; rest.size;) {
        struct byte_span line = csv_take_line(&rest, &whole), cell = csv_take_cell(&line, parts->separator);
        if (cell.size <= title.size || cell.size > title.size + 2 || cell.data[cell.size - 1] != '=' ||
            (cell.size == title.size + 2 && cell.data[title.size] != ' ') ||
            strncasecmp((const char *)cell.data, (const char *)title.data, title.size) != 0)
            continue;
        size_t cells = csv_count_cells(line, parts->separator);
        for (size_t i = 0; i < cells; i++)
            cell = csv_take_cell(&line, parts->separator);
        column->radix = cells && !memchr(cell.data, '[', cell.size) ? radix_named(cell) : RADIX_UNSAID;
        column->width = (uint32_t)cells - (column->radix != RADIX_UNSAID);
        return;
    }
}

/* Vivado parts scopes with "/", and Quartus with "|". */
static uint32_t make_path(struct byte_span title, char path[LONGEST_PATH]) {
    size_t size = 0;
    uint32_t depth = 0;
    for (size_t i = 0; i < title.size && size + 1 < LONGEST_PATH; i++) {
        bool scope = title.data[i] == '/' || title.data[i] == '|';
        if (title.data[i] > ' ' && title.data[i] != '\\' && (size || !scope))
            path[size++] = (char)(scope ? '.' : title.data[i]);
        depth += scope && size;
    }
    path[size] = '\0';
    return depth;
}

/* A column without a range is as wide as its digits show, and buses without a radix are decimal only if they
 * cannot be hex. */
static void consult_rows(const struct parts *parts, struct csv_layout *layout) {
    static const uint8_t widths_by_digits[PADDED_BUS_BITS + 1] = {[3] = LANE_BITS,
                                                                  [8] = PADDED_BUS_BITS,
                                                                  [LANE_BITS] = LANE_BITS,
                                                                  [BUS_BITS] = BUS_BITS,
                                                                  [PADDED_BUS_BITS] = PADDED_BUS_BITS};
    size_t misfits[RADIX_OTHER] = {0};
    struct byte_span rest = parts->rows;
    bool whole = true;
    for (size_t row = 0; row < SAMPLE_ROWS && whole; row++) {
        struct byte_span line = csv_take_line(&rest, &whole);
        for (size_t i = 0; i < layout->column_count && line.data; i++) {
            struct byte_span cell = csv_take_cell(&line, parts->separator);
            struct column *column = &layout->columns[i];
            size_t digits =
                cell.size > 3 && cell.data[1] == 'x' && cell.data[0] == '0' ? cell.size - 2 : cell.size;
            if (!column->width && digits < sizeof widths_by_digits && i != layout->counter)
                column->width = widths_by_digits[digits];
            if (column->radix != RADIX_UNSAID || (column->width != LANE_BITS && column->width != BUS_BITS))
                continue;
            struct value unsaid = cell_value(cell, RADIX_UNSAID, column->width),
                         decimal = cell_value(cell, RADIX_DECIMAL, column->width);
            misfits[RADIX_UNSAID] += (unsaid.bits & unsaid.unknown) != 0;
            misfits[RADIX_DECIMAL] += (decimal.bits & decimal.unknown) != 0;
        }
    }
    for (struct column *column = layout->columns; column < layout->columns + layout->column_count; column++) {
        if (column->radix == RADIX_UNSAID && misfits[RADIX_DECIMAL] < misfits[RADIX_UNSAID])
            column->radix = RADIX_DECIMAL;
        column->width += !column->width;
    }
}

static double unit_seconds(struct byte_span title) {
    static const char *const units[] = {"s", "ms", "us", "ns", "ps", "fs"};
    size_t size = 0;
    while (size < title.size && isalpha(title.data[title.size - 1 - size]))
        size++;
    double seconds = 1;
    for (size_t i = 0; i < COUNT_OF(units); i++, seconds /= 1000)
        if (size == strlen(units[i]) && memcmp(title.data + title.size - size, units[i], size) == 0)
            return seconds;
    return 0;
}

static void read_titles(const struct parts *parts, struct csv_layout *layout) {
    struct byte_span titles = parts->titles, radixes = parts->radixes;
    for (size_t i = 0; i < layout->column_count; i++) {
        struct byte_span title = csv_take_cell(&titles, parts->separator);
        struct column *column = &layout->columns[i];
        char path[LONGEST_PATH];
        make_path(title, path);
        struct range range = path_range(path);
        bool bit = !range.found && title.size && title.data[title.size - 1] == ']';
        if (!bit)
            consult_groups(parts, title, column);
        if (radixes.data)
            column->radix = radix_named(csv_take_cell(&radixes, parts->separator));
        column->ascending = range.left < range.right;
        if (range.found)
            column->width = 1 + (column->ascending ? range.right - range.left : range.left - range.right);
        if (begins_with(title, "Sample in ") || begins_with(title, "time unit")) {
            layout->counter = layout->counter == SIZE_MAX || cell_has(title, "Window") ? i : layout->counter;
            layout->unit_seconds = unit_seconds(title);
            column->width = 2; /* of no use as a signal */
        }
    }
}

bool csv_layout_read(struct byte_span head, const struct input_options *options, struct csv_layout *layout,
                     struct signals *signals, struct error *error) {
    struct parts parts = find_parts(head, true);
    parts = parts.titles.data ? parts : find_parts(head, false);
    if (!parts.titles.data)
        return error_set(error, "no row of signal names is in the first %d MiB of this CSV",
                         CSV_HEAD_BYTES >> 20);
    *layout = (struct csv_layout){.separator = parts.separator,
                                  .column_count = csv_count_cells(parts.titles, parts.separator),
                                  .counter = SIZE_MAX,
                                  .lines = parts.lines,
                                  .size = (size_t)(parts.rows.data - head.data)};
    if (layout->column_count > CSV_MOST_COLUMNS)
        return error_set(error, "this CSV is over the limit of %d columns", CSV_MOST_COLUMNS);
    layout->columns = calloc(layout->column_count, sizeof *layout->columns);
    if (!layout->columns)
        return error_set(error, "out of memory");
    read_titles(&parts, layout);
    consult_rows(&parts, layout);
    for (size_t i = 0; i < layout->column_count; i++) {
        char path[LONGEST_PATH];
        uint32_t depth = make_path(csv_take_cell(&parts.titles, parts.separator), path);
        signals_declare(signals, options, i + 1, layout->columns[i].width, depth, path);
    }
    return true;
}
