/* Takes each name of a CDF to its field, and makes sure that no answer goes unread in silence. */
#include "cdf/cdf.h"

#include "base/file.h"
#include "reader.h"

#include <string.h>

enum { BRIEF_WARNINGS = 20 };

struct form {
    struct cdf_reader reader;
    struct cdf *cdf;
    bool given[FIELD_COUNT];
    int lines[FIELD_COUNT];
};

static char *text_of(struct cdf *cdf, enum cdf_field field) {
    return field == FIELD_MANUFACTURER ? cdf->manufacturer : field == FIELD_MODEL ? cdf->model : cdf->port;
}

static bool read_value(struct cdf_reader *reader, const cJSON *item, enum cdf_field field, struct cdf *cdf) {
    if (field < FIELD_FIRST_LIST)
        return cdf_read_flag(reader, item, &cdf->flags[field]);
    if (field >= FIELD_MANUFACTURER)
        return cdf_read_text(reader, item, text_of(cdf, field));
    enum cdf_list list = (enum cdf_list)(field - FIELD_FIRST_LIST);
    return cdf_read_list(reader, item, list, &cdf->lists[list]);
}

static bool same_value(struct cdf *cdf, struct cdf *other, enum cdf_field field) {
    if (field < FIELD_FIRST_LIST)
        return cdf->flags[field] == other->flags[field];
    if (field >= FIELD_MANUFACTURER)
        return strcmp(text_of(cdf, field), text_of(other, field)) == 0;
    return cdf_lists_equal(&cdf->lists[field - FIELD_FIRST_LIST], &other->lists[field - FIELD_FIRST_LIST]);
}

static bool read_field(struct form *form, const cJSON *item, enum cdf_field field) {
    if (!form->given[field]) {
        form->given[field] = true;
        form->lines[field] = document_line(item);
        return read_value(&form->reader, item, field, form->cdf);
    }
    struct cdf again = {0};
    return read_value(&form->reader, item, field, &again) &&
           (same_value(form->cdf, &again, field) ||
            cdf_fail(&form->reader, item, "given twice with different values, first on line %d; keep one",
                     form->lines[field]));
}

static bool read_known_fields(struct form *form, const cJSON *root) {
    for (const cJSON *item = root->child; item; item = item->next) {
        enum cdf_field field = cdf_field_find(item->string);
        if (field == FIELD_NONE)
            continue;
        form->reader.field = cdf_field_name(field);
        if (!read_field(form, item, field))
            return false;
    }
    form->reader.field = NULL;
    return true;
}

static bool refuse_typo(struct form *form, const cJSON *item, const char *shown) {
    struct near_miss miss = cdf_field_near_miss(item->string, form->given);
    if (miss.field == FIELD_NONE)
        return true;
    return cdf_fail(&form->reader, item, "unknown name \"%s\"; did you mean \"%s\"?%s", shown,
                    cdf_field_name(miss.field),
                    miss.doubtful ? " If it is another field, declare that one as well." : "");
}

/* The capability that an item inside a section answers: by its name, or as text in a table row. */
static enum cdf_field hidden_field(const struct form *form, const cJSON *item) {
    enum cdf_field field = item->string ? cdf_field_find(item->string) : FIELD_NONE;
    if (field == FIELD_NONE && item->string)
        field = cdf_field_near_miss(item->string, form->given).field;
    if (field == FIELD_NONE && cJSON_IsString(item))
        field = cdf_field_find(item->valuestring);
    return field < FIELD_MANUFACTURER ? field : FIELD_NONE;
}

/* Sections are not merged: two of them may describe different ports. */
static bool refuse_hidden_fields(struct form *form, cJSON *section, const char *shown) {
    char folded[FOLDED_SIZE];
    if (!section->child || strncmp(cdf_name_fold(section->string, folded), "sink", 4) == 0)
        return true;
    struct walk walk = {.next = section};
    cdf_walk_next(&walk);
    for (const cJSON *item = cdf_walk_next(&walk); item; item = cdf_walk_next(&walk)) {
        enum cdf_field field = hidden_field(form, item);
        if (field != FIELD_NONE)
            return cdf_fail(&form->reader, item,
                            "%s is inside \"%s\", where it would not be read; expected \"%s\": value "
                            "directly inside the outermost { }",
                            cdf_field_name(field), shown, cdf_field_name(field));
    }
    return true;
}

static bool check_unknown_names(struct form *form, const cJSON *root) {
    for (cJSON *item = root->child; item; item = item->next) {
        if (cdf_field_find(item->string) != FIELD_NONE)
            continue;
        char shown[EXCERPT_SIZE];
        document_excerpt(item->string, strlen(item->string), shown);
        if (!refuse_hidden_fields(form, item, shown) || !refuse_typo(form, item, shown))
            return false;
        if (!cdf_name_is_comment(item->string))
            cdf_warn(&form->reader, item, "unknown name \"%s\" is ignored: no test uses it", shown);
    }
    return true;
}

/* Any other JSON file would otherwise skip every test and exit with 0. */
static bool refuse_other_json(struct form *form, const cJSON *root) {
    bool foreign = false;
    for (const cJSON *item = root->child; item; item = item->next) {
        char folded[FOLDED_SIZE];
        if (cdf_field_find(item->string) != FIELD_NONE ||
            strncmp(cdf_name_fold(item->string, folded), "source", 6) == 0)
            return true;
        foreign |= !cdf_name_is_comment(item->string);
    }
    return !foreign || cdf_fail(&form->reader, NULL, "not a source's CDF: expected fields such as \"%s\"",
                                cdf_flag_name(CDF_ABOVE_340));
}

static void warn_if_silent(struct form *form) {
    for (enum cdf_field field = 0; field < FIELD_MANUFACTURER; field++)
        if (form->given[field])
            return;
    cdf_warn(&form->reader, NULL, "declares no capability, so every test is skipped");
}

static bool read_form(struct form *form, const cJSON *root) {
    struct cdf_reader *reader = &form->reader;
    if (!read_known_fields(form, root) || !check_unknown_names(form, root) || !refuse_other_json(form, root))
        return false;
    reader->warnings_left = SIZE_MAX;
    if (reader->warnings_dropped)
        cdf_warn(reader, NULL, "%zu more warnings; `hdmicts cdf check` lists them all",
                 reader->warnings_dropped);
    warn_if_silent(form);
    cdf_warn_of_contradictions(reader, form->cdf);
    return true;
}

static bool parse(struct cdf_reader reader, const void *bytes, size_t size, struct cdf *cdf) {
    *cdf = (struct cdf){0};
    cJSON *root = document_parse(bytes, size, reader.error);
    if (!root) {
        error_prefix(reader.error, "%s: ", reader.file);
        return false;
    }
    struct form form = {.reader = reader, .cdf = cdf};
    bool read = read_form(&form, root);
    cJSON_Delete(root);
    return read;
}

static bool load(struct cdf_reader reader, struct cdf *cdf) {
    struct text contents = {0};
    const char *path = reader.file;
    reader.file = strcmp(path, "-") == 0 ? "standard input" : path;
    bool read = file_read(path, CDF_MAX_BYTES, &contents, reader.error) &&
                parse(reader, text_string(&contents), contents.size, cdf);
    text_free(&contents);
    return read;
}

bool cdf_parse(const char *name, const void *bytes, size_t size, struct cdf *cdf, struct text *warnings,
               struct error *error) {
    struct cdf_reader reader = {
        .file = name, .warnings = warnings, .warnings_left = BRIEF_WARNINGS, .error = error};
    return parse(reader, bytes, size, cdf);
}

bool cdf_load(const char *path, struct cdf *cdf, struct text *warnings, struct error *error) {
    struct cdf_reader reader = {
        .file = path, .warnings = warnings, .warnings_left = BRIEF_WARNINGS, .error = error};
    return load(reader, cdf);
}

bool cdf_load_verbose(const char *path, struct cdf *cdf, struct text *warnings, struct error *error) {
    struct cdf_reader reader = {
        .file = path, .warnings = warnings, .warnings_left = SIZE_MAX, .error = error};
    return load(reader, cdf);
}

const char *cdf_starter(void) {
    extern const unsigned char cdf_text_starter[]; /* from cdf-examples/, by cmake/embed.cmake */
    return (const char *)cdf_text_starter;
}
