#include "choose.h"

#include <string.h>

enum { MOST_LISTED = 12, MOST_LISTED_BYTES = 300 };

/* Without surrounding spaces or a bit range, as waveform viewers and the VCD itself write it. */
static void tidy(const char *wanted, size_t size, struct text *path) {
    for (size_t i = 0; i < size; i++)
        if (wanted[i] != ' ' && wanted[i] != '\\' && (wanted[i] != '/' || path->size))
            text_append(path, wanted[i] == '/' || wanted[i] == '|' ? "." : &wanted[i], 1);
    if (path->data)
        path->data[path_size_as_name(path->data)] = '\0';
}

static bool ends_with(const char *path, const char *end) {
    size_t path_size = strlen(path), size = strlen(end);
    return path_size >= size && strcmp(path + path_size - size, end) == 0 &&
           (path_size == size || path[path_size - size - 1] == '.');
}

bool names_find(const struct survey *survey, const char *wanted, size_t size, name_filter *filter,
                const struct name **found, struct error *error) {
    struct text path = {0};
    tidy(wanted, size, &path);
    const struct name *rival = NULL;
    *found = NULL;
    for (size_t i = 0; i < survey->wave->signals.name_count; i++) {
        const struct name *name = &survey->wave->signals.names[i];
        if (!ends_with(name->path, text_string(&path)) || !filter(survey, name))
            continue;
        if (!*found || name->depth < (*found)->depth) {
            *found = name;
            rival = NULL;
        } else if (name->depth == (*found)->depth && name->net != (*found)->net) {
            rival = strcmp(name->path, (*found)->path) != 0 ? name : rival; /* not a bus beside its bits */
        }
    }
    text_free(&path);
    if (rival)
        return error_set(error, "\"%.*s\" could be %s or %s", (int)size, wanted, (*found)->path, rival->path);
    return *found || error_set(error, "no signal of the right width is called \"%.*s\"", (int)size, wanted);
}

static const struct name *next_outermost(const struct survey *survey, name_filter *filter,
                                         const struct net *const *listed, size_t count) {
    const struct name *best = NULL;
    for (size_t i = 0; i < survey->wave->signals.name_count; i++) {
        const struct name *name = &survey->wave->signals.names[i];
        bool fresh = (!best || name->depth < best->depth) && filter(survey, name);
        for (size_t k = 0; k < count && fresh; k++)
            fresh = listed[k] != name->net;
        if (fresh)
            best = name;
    }
    return best;
}

bool names_list(const struct survey *survey, name_filter *filter, struct text *text) {
    const struct net *listed[MOST_LISTED] = {0};
    size_t count = 0, start = text->size;
    for (const struct name *name; (name = next_outermost(survey, filter, listed, count));) {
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

void lanes_describe(const struct lanes *lanes, struct text *text) {
    for (uint32_t channel = 0; channel < (lanes_are_bus(lanes) ? 1U : CHANNEL_COUNT); channel++)
        text_printf(text, "%s%s", channel ? "," : "", lanes->names[channel]->path);
}

bool names_mention(const char *text, const char *const *words) {
    while (*words && !strcasestr(text, *words))
        words++;
    return *words != NULL;
}
