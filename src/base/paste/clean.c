/* Undoes what mail, terminals and source files do to text, and hands it out line by line. */
#include "base/encoding.h"
#include "base/paste.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* Only these quoted-printable escapes are decoded, so that "AVI=82:02:0d" stays what it is. */
static const struct {
    const char *written, *meant;
} spellings[] = {
    {"=20", " "},          {"=09", " "},
    {"=3D", "="},          {"=0D", ""},
    {"=C2=A0", " "},       {"=A0", " "},
    {"=E2=80=A6", "..."},  {"\t", " "},
    {"\xC2\xA0", " "},     {"\xE2\x80\xA6", "..."},
    {"\xE2\x80\xAF", " "}, {"\xE2\x80\x8B", ""},
    {"\xEF\xBB\xBF", ""},  {"\xE3\x80\x80", " "},
    {"\f", " "},           {"\x1A", ""},
};

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* In `pattern`, 9 stands for any digit. */
static bool has_shape(const char *text, const char *pattern) {
    for (; *pattern; text++, pattern++)
        if (*pattern == '9' ? !isdigit((unsigned char)*text) : *text != *pattern)
            return false;
    return true;
}

/* A bare time of day would pass for three bytes of colon hex. */
static const char *skip_time_stamp(const char *line) {
    const char *time = has_shape(line, "9999-99-99") && line[10] ? line + 11 : line;
    if (!has_shape(time, "99:99:99") || time[0] > '2')
        return line;
    const char *end = time + 8;
    if (*end == '.' || *end == ',')
        end += 1 + strspn(end + 1, "0123456789");
    const char *next = skip_spaces(end);
    return next > end && *next && *next != ':' && *next != '\n' && !has_shape(next, "99:") ? next : line;
}

static const char *skip_quoting(const char *line) {
    return line + strspn(line, "> \t");
}

static const char *skip_colour(const char *text) {
    if (!starts_with(text, "\x1B["))
        return text;
    const char *end = text + 2 + strspn(text + 2, "0123456789;?");
    return isalpha((unsigned char)*end) ? end + 1 : text;
}

static const char *copy_character(const char *text, struct text *out) {
    if (skip_colour(text) != text)
        return skip_colour(text);
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (*text == spellings[i].written[0] && starts_with(text, spellings[i].written)) {
            text_puts(out, spellings[i].meant);
            return text + strlen(spellings[i].written);
        }
    text_append(out, text, 1);
    return text + 1;
}

/* A row of xxd ends in "=" if its last byte is 0x3d, and in its text column nothing is an escape. */
static bool is_whole_xxd_row(const char *line, size_t length) {
    char copy[JOINED_SIZE];
    struct row row;
    if (length >= sizeof copy || !memchr(line, '=', length))
        return false;
    memcpy(copy, line, length);
    copy[length] = '\0';
    for (const char *text = copy; text; text = after_next_label(text))
        for (uint32_t notation = 0; notation < NOTATION_LITERALS; notation++)
            if (row_read(text, (enum notation)notation, true, &row) && row.has_column)
                return true;
    return false;
}

/* Hex without leading zeros has single digits all along its line. */
static bool has_single_digit(const char *line, size_t length) {
    for (size_t i = 1; i + 2 < length; i++)
        if (strchr(" :", line[i - 1]) && isxdigit((unsigned char)line[i]) && line[i + 1] == line[i - 1] &&
            isxdigit((unsigned char)line[i + 2]) && i >= 3 && hex_digits_at(line + i - 3) == 2)
            return true;
    return false;
}

/* A terminal wraps at any column, and so between the two digits of a byte. */
static bool wrapped_inside_byte(const char *line, size_t length, const char *next) {
    size_t digits = 0, next_digits = hex_digits_at(next);
    while (digits < length && isxdigit((unsigned char)line[length - 1 - digits]))
        digits++;
    if (digits > 8)
        return digits % 2 && next_digits % 2 && (next[next_digits] == '\n' || !next[next_digits]);
    return digits == 1 && next_digits == 1 && length > 4 && strchr(" :", line[length - 2]) &&
           hex_digits_at(line + length - 4) == 2 && strchr(" :\n", next[1]) &&
           !has_single_digit(line, length);
}

/* Copies one saved line. True if the next one continues it. */
static bool copy_line(const char *line, size_t length, const char *next, struct text *out) {
    while (length && (line[length - 1] == ' ' || line[length - 1] == '\t'))
        length--;
    if (is_whole_xxd_row(line, length)) {
        text_append(out, line, length);
        return false;
    }
    next = skip_quoting(next);
    bool row_follows = hex_digits_at(next) == 8 && starts_with(next, "0000") && next[8] == ':';
    bool soft_break =
        length && line[length - 1] == '=' && (length == 1 || line[length - 2] != '=') && !row_follows;
    for (const char *at = line; at < line + length - soft_break;)
        at = copy_character(at, out);
    return soft_break || wrapped_inside_byte(line, length, next);
}

/* A joined line is followed by one blank line for each that it took in, so that numbers stay true. */
static void copy_lines(const char *text, struct text *out) {
    size_t taken_in = 0;
    while (*text) {
        const char *line = skip_quoting(text);
        if (!taken_in)
            line = skip_time_stamp(line);
        else if (*text != '>')
            line = text;
        size_t length = strcspn(line, "\n");
        text = line + length + (line[length] != '\0');
        taken_in++;
        if (!copy_line(line, length, text, out))
            for (; taken_in; taken_in--)
                text_puts(out, "\n");
    }
    text_puts(out, "\n");
}

static bool has_c_array(const char *text) {
    for (const char *comma = strchr(text, ','); comma; comma = strchr(comma + 1, ','))
        if (comma - text >= 4 && comma[-4] == '0' && tolower((unsigned char)comma[-3]) == 'x')
            return true;
    return false;
}

/* The end of the comment that starts at `at`, or `at`. Paths and addresses have the same marks. */
static char *comment_end(const char *text, char *at, bool *can_close) {
    bool in_word = at > text && !strchr(" \n,{;", at[-1]);
    bool after_literal = at - text >= 4 && starts_with(at - 4, "0x");
    if (*at != '/' || (in_word && !after_literal))
        return at;
    if (at[1] == '/')
        return at + strcspn(at, "\n");
    char *close = at[1] == '*' && *can_close ? strstr(at + 2, "*/") : NULL;
    *can_close = *can_close && (close || at[1] != '*');
    return close ? close + 2 : at;
}

static void blank_comments(char *text) {
    bool can_close = true;
    for (char *at = text; *at;) {
        char *end = comment_end(text, at, &can_close);
        if (end == at)
            at++;
        for (; at < end; at++)
            *at = *at == '\n' ? '\n' : ' ';
    }
}

/* Ends each line with a NUL, and moves its trailing spaces to its front. */
static void split_lines(char *text) {
    for (char *end = strchr(text, '\n'); end; text = end + 1, end = strchr(text, '\n')) {
        size_t length = (size_t)(end - text), spaces = 0;
        while (spaces < length && text[length - 1 - spaces] == ' ')
            spaces++;
        memmove(text + spaces, text, length - spaces);
        memset(text, ' ', spaces);
        *end = '\0';
    }
}

/* A serial console's log may hold a few NULs. UTF-16 and binary files hold far more. */
static bool decode_text(const char *bytes, size_t size, struct text *utf8) {
    struct error not_text;
    struct text kept = {0};
    for (size_t at = 0, length = 0; at < size; at += length + 1) {
        length = strnlen(bytes + at, size - at);
        text_append(&kept, bytes + at, length);
    }
    bool few_nuls = kept.data && !kept.failed && size - kept.size <= size / 16;
    bool is_text =
        encoding_to_utf8(few_nuls ? kept.data : bytes, few_nuls ? kept.size : size, utf8, &not_text);
    text_free(&kept);
    return is_text;
}

struct cursor paste_open(const void *bytes, size_t size, struct text *clean) {
    struct text utf8 = {0};
    copy_lines(decode_text(bytes, size, &utf8) ? text_string(&utf8) : "", clean);
    clean->failed |= utf8.failed;
    text_free(&utf8);
    if (clean->failed)
        return (struct cursor){0};
    if (has_c_array(clean->data))
        blank_comments(clean->data);
    split_lines(clean->data);
    return (struct cursor){.next = clean->data, .end = clean->data + clean->size};
}

bool cursor_advance(struct cursor *cursor) {
    while (cursor->next != cursor->end) {
        cursor->line = skip_spaces(cursor->next);
        cursor->next = cursor->line + strlen(cursor->line) + 1;
        cursor->number++;
        if (*cursor->line)
            return true;
    }
    return false;
}

bool cursor_join(struct cursor *cursor, const char *glue, char joined[JOINED_SIZE]) {
    size_t used = strlen(joined);
    if (!cursor_advance(cursor) || used + strlen(glue) + strlen(cursor->line) >= JOINED_SIZE)
        return false;
    (void)snprintf(joined + used, JOINED_SIZE - used, "%s%s", glue, cursor->line);
    return true;
}
