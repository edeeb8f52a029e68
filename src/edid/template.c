/* Reads a template's lines. template_check.c has the rules between them. */
#include "edid/template.h"

#include "base/bits.h"
#include "base/encoding.h"
#include "base/file.h"
#include "base/spelling.h"
#include "blocks.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum kind { KIND_NAME, KIND_LETTERS, KIND_SWITCH, KIND_NUMBERS, KIND_LIST };

struct key {
    const char *name;
    size_t offset;
    enum kind kind;
    uint32_t least, most; /* of each number */
    uint32_t count;       /* of numbers: exactly so many, or for a list at most */
    const char *expected;
};

#define AT(member) offsetof(struct edid_template, member)
static const char vics[] = "VICs from 1 to 127, such as 16 93-95";
static const struct key keys[] = {
    {"template-version", AT(version), KIND_NUMBERS, 1, 1, 1, "1, the only version that this release reads"},
    {"name", AT(name), KIND_NAME, 0, 0, 0, "1 to 13 ASCII characters"},
    {"manufacturer", AT(manufacturer), KIND_LETTERS, 0, 0, 0, "a PNP id of three letters"},
    {"product-code", AT(product_code), KIND_NUMBERS, 0, 65535, 1, "a number up to 65535"},
    {"year", AT(year), KIND_NUMBERS, 1990, 2245, 1, "a year from 1990 to 2245"},
    {"size-mm", AT(size_mm), KIND_NUMBERS, 100, 2550, 2, "width x height, each from 100 to 2550"},
    {"physical-address", AT(physical_address), KIND_NUMBERS, 0, 15, 4,
     "four numbers up to 15, as in 1.0.0.0"},
    {"formats", AT(formats), KIND_LIST, 1, VIC_LAST, EDID_LIST_SIZE, vics},
    {"formats-420-only", AT(formats_420_only), KIND_LIST, 1, VIC_LAST, 30, vics},
    {"formats-420-also", AT(formats_420_also), KIND_LIST, 1, VIC_LAST, 30, vics},
    {"detailed-timings", AT(detailed_timings), KIND_LIST, 1, VIC_LAST, 2, vics},
    {"hdmi-vics", AT(hdmi_vics), KIND_LIST, 1, 4, 4, "HDMI_VICs from 1 to 4"},
    {"ycbcr-444", AT(ycbcr_444), KIND_SWITCH, 0, 0, 0, "yes or no"},
    {"ycbcr-422", AT(ycbcr_422), KIND_SWITCH, 0, 0, 0, "yes or no"},
    {"deep-colour", AT(deep_colour), KIND_LIST, 30, 48, 3, "any of 30 36 48"},
    {"max-character-rate-mcsc", AT(max_character_rate_mcsc), KIND_NUMBERS, 165, 600, 1, "165 to 600"},
    {"scrambling-below-340", AT(scrambling_below_340), KIND_SWITCH, 0, 0, 0, "yes or no"},
    {"audio-channels", AT(audio_channels), KIND_NUMBERS, 0, 8, 1, "0, or 2 to 8"},
    {"audio-rates-hz", AT(audio_rates_hz), KIND_LIST, 32000, 192000, 7, "rates such as 44100 48000"},
};

static const struct edid_template defaults = {
    .name = "hdmicts",
    .manufacturer = "XHC",
    .year = 2020,
    .size_mm = {1600, 900},
    .physical_address = {1, 0, 0, 0},
    .max_character_rate_mcsc = 165,
};

size_t edid_list_find(const struct edid_list *list, uint32_t value) {
    size_t index = 0;
    while (index < list->count && list->values[index] != value)
        index++;
    return index;
}

bool edid_list_has(const struct edid_list *list, uint32_t value) {
    return edid_list_find(list, value) < list->count;
}

static bool fail_showing(struct error *error, const char *message, const char *found) {
    struct text printable = {0};
    encoding_append_printable(&printable, found);
    error_format(error, "%s, but found \"%.60s\"", message, text_string(&printable));
    text_free(&printable);
    return false;
}

static bool fail_value(const struct key *key, const char *value, struct error *error) {
    error_format(error, "%s: expected %s", key->name, key->expected);
    return fail_showing(error, error->message, value);
}

static bool take_number(const struct key *key, const char **at, uint32_t *number) {
    if (!isdigit((uint8_t) * *at))
        return false;
    char *end = NULL;
    unsigned long long value =
        strtoull(*at, &end, key->count == 1 && strncasecmp(*at, "0x", 2) == 0 ? 16 : 10);
    *at = end + strspn(end, " \t");
    *number = (uint32_t)value;
    return value >= key->least && value <= key->most;
}

static bool read_numbers(const struct key *key, const char *at, uint32_t *numbers) {
    for (size_t i = 0; i < key->count; i++) {
        if (i > 0)
            at += strspn(at, " \t.,xX");
        if (!take_number(key, &at, &numbers[i]))
            return false;
    }
    return *at == '\0';
}

static bool take_range(const struct key *key, const char **at, uint32_t *first, uint32_t *last) {
    if (!take_number(key, at, first))
        return false;
    *last = *first;
    if (**at != '-')
        return true;
    *at += 1 + strspn(*at + 1, " \t");
    return take_number(key, at, last) && *last >= *first;
}

static bool read_list(const struct key *key, const char *at, struct edid_list *list, struct error *error) {
    for (; *at; at += strspn(at, " \t,;")) {
        const char *start = at;
        uint32_t first = 0, last = 0;
        if (!take_range(key, &at, &first, &last))
            return fail_value(key, start, error);
        for (uint32_t value = first; value <= last; value++) {
            if (edid_list_has(list, value))
                continue;
            if (list->count == key->count)
                return error_set(error, "%s: more values than the limit of %u", key->name, key->count);
            list->values[list->count++] = value;
        }
    }
    return true;
}

static bool read_name(const char *value, char *name) {
    size_t size = strlen(value);
    for (size_t i = 0; i < size; i++)
        if (value[i] < ' ' || value[i] > '~')
            return false;
    if (size == 0 || size > EDID_NAME_LENGTH)
        return false;
    memcpy(name, value, size + 1);
    return true;
}

static bool read_letters(const char *value, char *letters) {
    for (size_t i = 0; i < 3; i++) {
        letters[i] = (char)toupper((uint8_t)value[i]);
        if (letters[i] < 'A' || letters[i] > 'Z')
            return false;
    }
    return value[3] == '\0';
}

static bool read_switch(const char *value, bool *on) {
    static const char *const no_then_yes[] = {"no", "yes", "n", "y", "false", "true"};
    for (size_t i = 0; i < COUNT_OF(no_then_yes); i++)
        if (strcasecmp(value, no_then_yes[i]) == 0) {
            *on = i % 2 == 1;
            return true;
        }
    return false;
}

static bool read_value(const struct key *key, const char *value, struct edid_template *sink,
                       struct error *error) {
    void *member = (char *)sink + key->offset;
    bool valid = false;
    switch (key->kind) {
    case KIND_NAME: valid = read_name(value, member); break;
    case KIND_LETTERS: valid = read_letters(value, member); break;
    case KIND_SWITCH: valid = read_switch(value, member); break;
    case KIND_NUMBERS: valid = read_numbers(key, value, member); break;
    case KIND_LIST: return read_list(key, value, member, error);
    }
    return valid || fail_value(key, value, error);
}

/* Editors leave no-break spaces behind; they count as spaces. */
static char *trim(char *string) {
    for (char *space = strstr(string, "\u00a0"); space; space = strstr(space, "\u00a0"))
        memset(space, ' ', strlen("\u00a0"));
    size_t size = strlen(string);
    while (size && isspace((uint8_t)string[size - 1]))
        string[--size] = '\0';
    return string + strspn(string, " \t");
}

static const struct key *find_key(char *name) {
    for (char *at = name; *at; at++)
        if (*at == '_' || *at == ' ')
            *at = '-';
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (strcasecmp(name, keys[i].name) == 0)
            return &keys[i];
    return NULL;
}

static bool fail_key(const char *name, struct error *error) {
    struct suggestion suggestion = {.typed = name};
    struct text all = {0}, printable = {0};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        suggestion_offer(&suggestion, keys[i].name);
        text_printf(&all, "%s%s", i ? ", " : "", keys[i].name);
    }
    encoding_append_printable(&printable, name);
    if (suggestion.best)
        error_format(error, "did you mean %s?", suggestion.best);
    else
        error_format(error, "the keys are %s", text_string(&all));
    error_prefix(error, "there is no key \"%.60s\"; ", text_string(&printable));
    text_free(&all);
    text_free(&printable);
    return false;
}

static bool read_line(char *line, bool given[], struct edid_template *sink, struct error *error) {
    line[strcspn(line, "#")] = '\0';
    line = trim(line);
    if (!*line)
        return true;
    char *equals = strchr(line, '=');
    if (!equals)
        return fail_showing(error, "expected KEY = VALUE", line);
    *equals = '\0';
    const struct key *key = find_key(trim(line));
    if (!key)
        return fail_key(line, error);
    if (given[key - keys] && key->kind != KIND_LIST)
        return error_set(error, "%s is given twice; keep one", key->name);
    given[key - keys] = true;
    return read_value(key, trim(equals + 1), sink, error);
}

static bool read_lines(char *text, struct edid_template *sink, struct error *error) {
    bool given[COUNT_OF(keys)] = {false};
    for (size_t line = 1; text; line++)
        if (!read_line(strsep(&text, "\n"), given, sink, error)) {
            error_prefix(error, "line %zu: ", line);
            return false;
        }
    return true;
}

bool edid_template_parse(const char *name, const void *bytes, size_t size, struct edid_template *sink,
                         struct error *error) {
    if (size > EDID_TEMPLATE_MAX_BYTES)
        return error_set(error, "%s: larger than the limit of %d bytes for a template", name,
                         EDID_TEMPLATE_MAX_BYTES);
    if (size >= EDID_HEADER_SIZE && memcmp(bytes, edid_header, EDID_HEADER_SIZE) == 0)
        return error_set(error, "%s: this is an EDID, not a template; `hdmicts run --edid` takes it", name);
    *sink = defaults;
    struct text text = {0};
    bool read = encoding_to_utf8(bytes, size, &text, error) && read_lines(text.data, sink, error) &&
                edid_template_check(sink, error);
    if (!read)
        error_prefix(error, "%s: ", name);
    text_free(&text);
    return read;
}

bool edid_template_load(const char *path, struct edid_template *sink, struct error *error) {
    struct text contents = {0};
    bool read = file_read(path, EDID_TEMPLATE_MAX_BYTES, &contents, error) &&
                edid_template_parse(path, text_string(&contents), contents.size, sink, error);
    text_free(&contents);
    return read;
}
