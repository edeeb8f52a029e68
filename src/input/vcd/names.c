#include "choose.h"

enum { MOST_LISTED = 12, MOST_LISTED_BYTES = 300 };

/* Without surrounding spaces or a bit range, as waveform viewers and the VCD itself write it. */
static void tidy(const char *wanted, size_t size, struct text *path) {
    for (size_t i = 0; i < size; i++)
        if (wanted[i] != ' ' && wanted[i] != '\\' && (wanted[i] != '/' || path->size))
            text_append(path, wanted[i] == '/' ? "." : &wanted[i], 1);
    char *range = path->data ? strrchr(path->data, '[') : NULL;
    if (range && strchr(range, ':'))
        *range = '\0';
}

static bool ends_with(const char *path, const char *end) {
    size_t path_size = strlen(path), size = strlen(end);
    return path_size >= size && strcmp(path + path_size - size, end) == 0 &&
           (path_size == size || path[path_size - size - 1] == '.');
}

bool names_find(const struct survey *survey, const char *wanted, size_t size, name_filter *filter,
                const struct vcd_name **found, struct error *error) {
    struct text path = {0};
    tidy(wanted, size, &path);
    const struct vcd_name *rival = NULL;
    *found = NULL;
    for (size_t i = 0; i < survey->header->name_count; i++) {
        const struct vcd_name *name = &survey->header->names[i];
        if (!filter(survey, name) || !ends_with(name->path, text_string(&path)))
            continue;
        if (!*found || name->depth < (*found)->depth) {
            *found = name;
            rival = NULL;
        } else if (name->depth == (*found)->depth && name->net != (*found)->net) {
            rival = name;
        }
    }
    text_free(&path);
    if (rival)
        return error_set(error, "\"%.*s\" could be %s or %s", (int)size, wanted, (*found)->path, rival->path);
    return *found || error_set(error, "no signal of the right width is called \"%.*s\"", (int)size, wanted);
}

static const struct vcd_name *next_outermost(const struct survey *survey, name_filter *filter,
                                             const struct vcd_net *const *listed, size_t count) {
    const struct vcd_name *best = NULL;
    for (size_t i = 0; i < survey->header->name_count; i++) {
        const struct vcd_name *name = &survey->header->names[i];
        bool fresh = (!best || name->depth < best->depth) && filter(survey, name);
        for (size_t k = 0; k < count && fresh; k++)
            fresh = listed[k] != name->net;
        if (fresh)
            best = name;
    }
    return best;
}

bool names_list(const struct survey *survey, name_filter *filter, struct text *text) {
    const struct vcd_net *listed[MOST_LISTED] = {0};
    size_t count = 0, start = text->size;
    for (const struct vcd_name *name; (name = next_outermost(survey, filter, listed, count));) {
        text_puts(text, count ? ", " : "");
        if (count == MOST_LISTED || text->size - start > MOST_LISTED_BYTES) {
            text_puts(text, "...");
            break;
        }
        text_puts(text, name->path);
        listed[count++] = name->net;
    }
    return count > 0;
}
