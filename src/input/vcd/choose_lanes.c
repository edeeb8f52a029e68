#include "choose.h"

#include "base/bits.h"

#include <strings.h>

enum { MOST_CANDIDATES = 512, MOST_SETS = 128 };

struct search {
    const struct survey *survey;
    const struct vcd_name *singles[MOST_CANDIDATES];
    size_t single_count;
    struct lanes sets[MOST_SETS];
    size_t set_count;
    bool too_many;
};

/* The words by which the names of channels 0, 1 and 2 differ. */
static const char *const channel_words[][CHANNEL_COUNT] = {
    {"0", "1", "2"}, {"blue", "green", "red"}, {"blu", "grn", "red"}, {"b", "g", "r"}};

static bool is_single(const struct survey *survey, const struct vcd_name *name) {
    (void)survey;
    return name->net->width == LANE_BITS;
}

static bool is_bus(const struct survey *survey, const struct vcd_name *name) {
    (void)survey;
    return name->net->width >= BUS_BITS;
}

static bool has_lane_width(const struct survey *survey, const struct vcd_name *name) {
    return is_single(survey, name) || name->net->width == BUS_BITS;
}

static bool carries_tmds(const struct survey *survey, const struct vcd_name *name) {
    uint32_t parts = name->net->width / LANE_BITS;
    for (uint32_t part = 0; part < parts; part++)
        if (!lane_looks_like_tmds(survey_lane(survey, name->net, part)))
            return false;
    return parts > 0;
}

static void add_set(struct search *search, struct lanes set) {
    search->too_many |= search->set_count == MOST_SETS;
    if (!search->too_many)
        search->sets[search->set_count++] = set;
}

/* The candidate whose path is `path` with `word` in place of the `size` characters at `at`. */
static const struct vcd_name *find_sibling(const struct search *search, const char *path, size_t at,
                                           size_t size, const char *word) {
    for (size_t i = 0; i < search->single_count; i++) {
        const char *other = search->singles[i]->path;
        if (strncmp(other, path, at) == 0 && strncasecmp(other + at, word, strlen(word)) == 0 &&
            strcmp(other + at + strlen(word), path + at + size) == 0)
            return search->singles[i];
    }
    return NULL;
}

static void add_sets_led_by(struct search *search, const struct vcd_name *first) {
    for (size_t at = 0; first->path[at]; at++) {
        for (size_t i = 0; i < COUNT_OF(channel_words); i++) {
            size_t size = strlen(channel_words[i][0]);
            if (strncasecmp(first->path + at, channel_words[i][0], size) != 0)
                continue;
            struct lanes set = {{first, find_sibling(search, first->path, at, size, channel_words[i][1]),
                                 find_sibling(search, first->path, at, size, channel_words[i][2])}};
            if (set.names[1] && set.names[2])
                add_set(search, set);
        }
    }
}

/* Names that give no order: the outermost, if they are three, as declared. The screen checks the order. */
static void add_outermost_three(struct search *search) {
    struct lanes set = {0};
    size_t count = 0;
    for (size_t i = 0; i < search->single_count; i++) {
        const struct vcd_name *name = search->singles[i];
        if (count && name->depth < set.names[0]->depth)
            count = 0;
        if (count && name->depth > set.names[0]->depth)
            continue;
        if (count < CHANNEL_COUNT)
            set.names[count] = name;
        count++;
    }
    if (count == CHANNEL_COUNT)
        add_set(search, set);
}

static void find_sets(struct search *search, name_filter *filter) {
    const struct vcd_header *header = search->survey->header;
    for (const struct vcd_name *name = header->names; name < header->names + header->name_count; name++) {
        if (!filter(search->survey, name))
            continue;
        if (is_bus(search->survey, name))
            add_set(search, (struct lanes){{name, name, name}});
        else if (search->single_count < MOST_CANDIDATES)
            search->singles[search->single_count++] = name;
        else
            search->too_many = true;
    }
    for (size_t i = 0; i < search->single_count && !search->too_many; i++)
        add_sets_led_by(search, search->singles[i]);
    if (!search->set_count)
        add_outermost_three(search);
}

static bool has_data(const struct survey *survey, const struct lanes *set) {
    const struct lane_track *lane = lanes_track(survey, set, 0);
    return lane->changes > lane->controls;
}

static bool is_preferred(const struct survey *survey, const struct lanes *one, const struct lanes *other) {
    if (has_data(survey, one) != has_data(survey, other))
        return has_data(survey, one);
    if (one->names[0]->depth != other->names[0]->depth)
        return one->names[0]->depth < other->names[0]->depth;
    return !lanes_are_bus(one) && lanes_are_bus(other);
}

static bool is_copy_of_any(const struct survey *survey, const struct lane_track *lane,
                           const struct lanes *set) {
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        if (lane_is_copy(lane, lanes_track(survey, set, channel)))
            return true;
    return false;
}

/* An encoder's own registers repeat the outputs. Equals side by side, like a design and its model, may differ
 * later on. */
static bool is_rival(const struct survey *survey, const struct lanes *best, const struct lanes *other) {
    bool same = true, copy = true;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        same &= other->names[channel]->net == best->names[channel]->net;
        copy &= is_copy_of_any(survey, lanes_track(survey, other, channel), best);
    }
    bool control_only =
        has_data(survey, best) && !has_data(survey, other) && other->names[0]->depth > best->names[0]->depth;
    return !same && !control_only && !(copy && is_preferred(survey, best, other));
}

static bool pick_set(const struct search *search, struct lanes *lanes) {
    if (!search->set_count || search->too_many || search->survey->header->incomplete)
        return false;
    *lanes = search->sets[0];
    for (size_t i = 1; i < search->set_count; i++)
        if (is_preferred(search->survey, &search->sets[i], lanes))
            *lanes = search->sets[i];
    for (size_t i = 0; i < search->set_count; i++)
        if (is_rival(search->survey, lanes, &search->sets[i]))
            return false;
    return true;
}

static bool find_lanes(const struct survey *survey, bool last_try, struct lanes *lanes, struct error *error) {
    struct search search = {.survey = survey};
    find_sets(&search, carries_tmds);
    if (!search.set_count && last_try) {
        search = (struct search){.survey = survey};
        find_sets(&search, has_lane_width);
    }
    return pick_set(&search, lanes) ||
           error_set(error, "%s",
                     survey->header->incomplete ? "there are too many signals to search for the TMDS lanes"
                     : search.set_count         ? "several sets of signals could be the TMDS lanes"
                                                : "no three signals stand out as the TMDS lanes");
}

static bool take_named_lanes(const struct survey *survey, const char *wanted, struct lanes *lanes,
                             struct error *error) {
    size_t commas = 0;
    for (const char *at = wanted; *at; at++)
        commas += *at == ',';
    if (commas != 0 && commas != CHANNEL_COUNT - 1)
        return error_set(error, "--vcd-lanes has %zu names", commas + 1);
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        size_t size = strcspn(wanted, ",");
        if (!names_find(survey, wanted, size, commas ? is_single : is_bus, &lanes->names[channel], error))
            return false;
        wanted += wanted[size] ? size + 1 : 0;
    }
    return true;
}

bool choose_lanes(const struct survey *survey, const char *wanted, bool last_try, struct lanes *lanes,
                  struct error *error) {
    if (wanted ? take_named_lanes(survey, wanted, lanes, error) : find_lanes(survey, last_try, lanes, error))
        return true;
    struct text list = {0};
    if ((wanted || !names_list(survey, carries_tmds, &list)) && !names_list(survey, has_lane_width, &list))
        text_puts(&list, "none; dump the encoders' outputs, before the serializer");
    error_format(
        error,
        "%s. Name three 10-bit signals or one of 30 bits with --vcd-lanes CH0,CH1,CH2, and if need be "
        "their clock with --vcd-clock NAME. Candidates: %s",
        error->message, text_string(&list));
    text_free(&list);
    return false;
}

void lanes_describe(const struct lanes *lanes, struct text *text) {
    for (uint32_t channel = 0; channel < (lanes_are_bus(lanes) ? 1U : CHANNEL_COUNT); channel++)
        text_printf(text, "%s%s", channel ? "," : "", lanes->names[channel]->path);
}
