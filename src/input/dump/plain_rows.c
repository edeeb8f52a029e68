/* Numbers without offsets: spaced or colon hex, `xxd -p`, `od -An`, edid-decode's rows and C arrays. */
#include "reader.h"
#include "starts.h"

#include <ctype.h>
#include <string.h>

/* The row that a run starts with, and what came before it on its line. */
struct opening {
    struct row row;
    const char *line, *numbers;
};

static const char *after_separators(const struct row *row) {
    return row->rest + strspn(row->rest, " ,:\\");
}

/* Nothing follows but what may stand between two rows of one packet. */
static bool fills_line(const struct row *row) {
    const char *rest = after_separators(row);
    return *rest == '\0' || *rest == '#' || strncmp(rest, "//", 2) == 0 || strcmp(rest, "\"") == 0;
}

static bool is_elided(const struct row *row) {
    const char *rest = after_separators(row);
    return strncmp(rest + (*rest == '[' || *rest == '('), "..", 2) == 0;
}

static bool closes_run(const struct row *row) {
    const char *rest = after_separators(row);
    return is_elided(row) || (*rest && strchr("}]);`'\"(<", *rest)) || strcmp(rest, ".") == 0;
}

/* In a sentence, the word after the last byte may itself be hex, as "be" is. */
static void drop_last_word(struct row *row) {
    if ((row->notation == NOTATION_HEX || row->notation == NOTATION_UNPADDED_HEX) &&
        row->size > infoframe_size(row->bytes) && isalpha((unsigned char)row->rest[-1]) &&
        !isdigit((unsigned char)row->rest[-2]))
        row->size = infoframe_size(row->bytes);
}

static bool is_whole_row(const struct row *row) {
    return fills_line(row) || closes_run(row);
}

/* Numbers that have the rest of the line to themselves, after a label or none. */
static bool find_labelled(const char *line, struct opening *opening) {
    struct row *row = &opening->row;
    const char *text = line;
    for (size_t labels = 0; text && labels < MAX_LABELS; labels++, text = after_next_label(text)) {
        opening->numbers = text;
        if (row_read_packet_start(text, row) && is_whole_row(row))
            return true;
        if ((row_read(text, NOTATION_HEX, false, row) && fills_line(row)) ||
            (row_read(text, NOTATION_LITERALS, false, row) && is_whole_row(row)))
            return true;
    }
    return false;
}

/* A commit hash, a MAC address or a date can start like a header; none goes on like a packet. */
static bool is_likely_infoframe(const char *text, const struct row *row) {
    enum { MAC_ADDRESS_SIZE = 6 };
    if (!starts_infoframe(row->bytes, row->size))
        return false;
    if (row->notation == NOTATION_UNPADDED_HEX)
        return row->size >= SHORTEST_INFOFRAME;
    if (row->group_size > 2)
        return row->size == PACKET_SIZE || row->size == infoframe_size(row->bytes);
    return row->size > MAC_ADDRESS_SIZE || is_elided(row) || (fills_line(row) && text[2] != '-');
}

/* A look at the first few characters, so that a long line of numbers is not read again from each of them. */
static bool starts_with_header(const char *text, enum notation notation) {
    char start[25] = "";
    struct row row;
    memcpy(start, text, strnlen(text, sizeof start - 1));
    return row_read(start, notation, false, &row) && starts_infoframe(row.bytes, row.size);
}

/* An InfoFrame anywhere among other words. */
static bool find_in_words(const char *line, struct opening *opening) {
    for (const char *text = line; *text; text++) {
        bool literal = (*text == '0' || *text == '\\') && tolower((unsigned char)text[1]) == 'x';
        if ((*text != '8' && !literal) || (text > line && isalnum((unsigned char)text[-1])))
            continue;
        bool unpadded = !literal && text[1] && text[2] && hex_digits_at(text + 3) == 1;
        enum notation notation = literal || text[1] == '\'' ? NOTATION_LITERALS
                                 : unpadded                 ? NOTATION_UNPADDED_HEX
                                                            : NOTATION_HEX;
        opening->numbers = text;
        if (starts_with_header(text, notation) && row_read(text, notation, false, &opening->row) &&
            is_likely_infoframe(text, &opening->row))
            return true;
    }
    return false;
}

/* A log's prefix comes again on every row, though its numbers change and the label may be left out. */
static bool same_prefix(const char *line, const char *numbers, const struct opening *opening) {
    const char *model = opening->line;
    for (; line < numbers; line++) {
        if (*line == '=')
            return false;
        if (!isalpha((unsigned char)*line))
            continue;
        while (model < opening->numbers && !isalpha((unsigned char)*model))
            model++;
        if (model == opening->numbers || *model++ != *line)
            return false;
    }
    return true;
}

static bool find_continuation(const char *line, const struct opening *opening, struct row *row) {
    const char *text = line + strspn(line, "+*#/\" ");
    for (size_t labels = 0; text && labels < MAX_LABELS; labels++, text = after_next_label(text)) {
        if (!same_prefix(line, text, opening))
            return false;
        if (row_read_packet_start(text, row) && starts_infoframe(row->bytes, row->size))
            return false;
        if (row_read(text, opening->row.notation, opening->row.has_column, row) && is_whole_row(row))
            return row->group_size <= opening->row.group_size || opening->row.group_size > 4;
    }
    return false;
}

static bool names_infoframe(const struct opening *opening) {
    const char *end = opening->numbers;
    while (end > opening->line && strchr(" :", end[-1]))
        end--;
    return end - opening->line >= 6 && strchr(" _", end[-3]) && strncmp(end - 2, "IF", 2) == 0;
}

/* Bytes behind such a label are as suspect as ones that stand alone. In lower case, "drm" is in every log. */
static bool label_hints_at_packet(const struct opening *opening) {
    static const char *const hints[] = {"AVI", "avi",      "DRM",      "VSIF",     "vsif",
                                        "SPD", "nfoframe", "nfoFrame", "INFOFRAME"};
    for (size_t i = 0; i < COUNT_OF(hints); i++)
        if (memmem(opening->line, (size_t)(opening->numbers - opening->line), hints[i], strlen(hints[i])))
            return true;
    return false;
}

/* Returns what is left of the run's last line. */
static const char *read_run(struct cursor *cursor, struct opening *opening, struct run *run) {
    struct row row = opening->row;
    if (!is_whole_row(&row))
        drop_last_word(&row);
    run_start(run);
    run->labelled = opening->numbers != cursor->line && !label_hints_at_packet(opening);
    run_append(run, row.bytes, row.size, cursor->number);
    struct cursor ahead = *cursor;
    struct row next;
    while (fills_line(&row) && cursor_advance(&ahead) && find_continuation(ahead.line, opening, &next)) {
        row = next;
        run_append(run, row.bytes, row.size, ahead.number);
        *cursor = ahead;
    }
    run->elided = is_elided(&row) || (fills_line(&row) && strncmp(ahead.line, "..", 2) == 0);
    if (row.notation != NOTATION_HEX)
        run_allow_padding(run, opening->row.group_size);
    return fills_line(&row) ? "" : row.rest;
}

/* Of the two ways to find a row, the one that finds a packet earlier in the line wins. */
static bool find_opening(const char *line, struct opening *opening) {
    struct opening in_words;
    opening->line = in_words.line = line;
    bool labelled = find_labelled(line, opening);
    if (labelled && opening->numbers == line)
        return true;
    if (!find_in_words(line, &in_words) || (labelled && opening->numbers <= in_words.numbers))
        return labelled;
    *opening = in_words;
    return true;
}

bool read_plain_rows(struct cursor *cursor, struct reader *reader) {
    struct opening opening;
    bool found = false;
    for (const char *text = cursor->line; !reader->broken && find_opening(text, &opening);
         reader->announced = false) {
        if (!found && opening.row.size < PACKET_HEADER_SIZE && looks_like_packet(text))
            break;
        found = true;
        if (row_has_long_words(&opening.row)) {
            reader_skip(reader, cursor->number,
                        "these look like 32-bit register words, but with no InfoFrame's "
                        "usual header to show their layout; write the packet's bytes in order");
            break;
        }
        reader->announced = reader->announced || names_infoframe(&opening);
        text = read_run(cursor, &opening, reader->run);
        read_run_packets(reader);
    }
    return found;
}
