/* Which signals carry characters, and which three of them belong together. */
#include "choose.h"

#include "base/bits.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_CANDIDATES = 1024 };

struct search {
    const struct name *singles[MOST_CANDIDATES];
    size_t count;
    struct sets *sets;
};

/* The words by which the names of channels 0, 1 and 2 differ. The last are for a clock lane that comes first.
 */
static const char *const channel_words[][CHANNEL_COUNT] = {
    {"0", "1", "2"}, {"blue", "green", "red"}, {"blu", "grn", "red"}, {"b", "g", "r"}, {"1", "2", "3"}};

struct census {
    size_t changes, illegal, increments, controls;
    uint64_t control_time, time;
};

/* Of ten bits of a net. X, and zero at the start, are left out. */
static struct census take_census(const struct survey *survey, const struct name *name, uint32_t part) {
    const struct trace *trace = survey_trace(survey, name);
    const struct code_info *codes = code_table();
    struct census census = {0};
    uint32_t before = 0;
    for (size_t i = 0; i < trace->count; i++) {
        uint32_t code = word_code(trace->steps[i].value.bits, part);
        if (word_code(trace->steps[i].value.unknown, part) || (!census.changes && !code))
            continue;
        uint64_t held =
            (i + 1 < trace->count ? trace->steps[i + 1].time : survey->wave->time) - trace->steps[i].time;
        bool control = codes[code].code_class >= CODE_CONTROL;
        census.time += held;
        census.control_time += control ? held : 0;
        if (code == before)
            continue;
        census.changes++;
        census.controls += control;
        census.illegal += codes[code].code_class == CODE_ILLEGAL;
        census.increments += code == before + 1 || code + 1 == before;
        before = code;
    }
    return census;
}

/* Over half of all 10-bit values are illegal, so counters, pixels and shift registers soon show one. */
static bool is_legal(struct census census) {
    return census.illegal <= census.changes / 10 + (census.controls > 0);
}

/* A faulty encoder's lane shows by the time that it spends in control periods. */
bool carries_tmds(const struct survey *survey, const struct name *name) {
    for (uint32_t part = 0; part < name->net->width / LANE_BITS; part++) {
        struct census census = take_census(survey, name, part);
        if (!census.controls || census.increments > census.changes / 4 ||
            !(is_legal(census) || census.control_time > census.time / 12))
            return false;
    }
    return name->net->width > 1 || is_serial_lane(survey, name);
}

bool is_mostly_legal(const struct survey *survey, const struct lanes *lanes) {
    for (uint32_t channel = 0; channel < CHANNEL_COUNT && !lanes_are_serial(lanes); channel++)
        if (!is_legal(take_census(survey, lanes->names[channel], lanes_are_bus(lanes) ? channel : 0)))
            return false;
    return true;
}

bool has_lane_width(const struct survey *survey, const struct name *name) {
    (void)survey;
    return name->net->width == LANE_BITS || name->net->width == BUS_BITS;
}

/* The same nets under other names are the same set, and the outermost names stand for it. */
static void add_set(struct sets *sets, struct lanes set) {
    for (struct lanes *known = sets->items; known < sets->items + sets->count; known++) {
        if (known->names[0]->net != set.names[0]->net || known->names[1]->net != set.names[1]->net ||
            known->names[2]->net != set.names[2]->net)
            continue;
        if (set.names[0]->depth < known->names[0]->depth)
            *known = set;
        return;
    }
    sets->too_many |= sets->count == MOST_SETS;
    if (!sets->too_many)
        sets->items[sets->count++] = set;
}

static bool starts_with(const char *text, const char *word) {
    return strncasecmp(text, word, strlen(word)) == 0;
}

/* In how many places `second` has channel 1's word where `first` has channel 0's; 0 if they differ otherwise.
 * `third` gets the name that channel 2 would have. */
static size_t count_channel_words(const char *first, const char *second, size_t rows,
                                  char third[2 * LONGEST_PATH]) {
    size_t count = 0;
    for (char *end = third; end < third + LONGEST_PATH + LONGEST_PATH / 2;) {
        if (*first == *second) {
            *end++ = *first++;
            if (!*second++)
                return count;
            continue;
        }
        size_t row = 0;
        while (row < rows &&
               !(starts_with(first, channel_words[row][0]) && starts_with(second, channel_words[row][1])))
            row++;
        if (row == rows)
            break;
        first += strlen(channel_words[row][0]);
        second += strlen(channel_words[row][1]);
        end = stpcpy(end, channel_words[row][2]);
        count++;
    }
    return 0;
}

static bool add_sets_led_by(struct search *search, const struct name *first, size_t rows, size_t most_words) {
    bool added = false;
    for (size_t i = 0; i < search->count; i++) {
        const struct name *second = search->singles[i];
        char third[2 * LONGEST_PATH];
        size_t words = second->net->width == first->net->width
                           ? count_channel_words(first->path, second->path, rows, third)
                           : 0;
        for (size_t k = 0; words && words <= most_words && k < search->count; k++) {
            if (search->singles[k]->net->width != first->net->width ||
                strcasecmp(search->singles[k]->path, third) != 0)
                continue;
            add_set(search->sets, (struct lanes){{first, second, search->singles[k]}});
            added = true;
        }
    }
    return added;
}

static bool is_in_a_set(const struct sets *sets, const struct name *name) {
    for (size_t i = 0; i < CHANNEL_COUNT * sets->count; i++)
        if (sets->items[i / CHANNEL_COUNT].names[i % CHANNEL_COUNT]->net == name->net)
            return true;
    return false;
}

/* Names that give no order: the outermost of that width, if they are three. */
static void add_outermost_three(struct search *search, uint32_t width) {
    struct lanes set = {0};
    size_t count = 0;
    for (size_t i = 0; i < search->count; i++) {
        const struct name *name = search->singles[i];
        if (name->net->width != width || (count && name->depth > set.names[0]->depth))
            continue;
        if (count && name->depth < set.names[0]->depth)
            count = 0;
        bool known = false; /* a bus beside its bits */
        for (size_t k = 0; k < count && k < CHANNEL_COUNT; k++)
            known |= strcmp(set.names[k]->path, name->path) == 0;
        if (count < CHANNEL_COUNT && !known)
            set.names[count] = name;
        count += !known;
    }
    search->sets->unordered = count == CHANNEL_COUNT;
    if (search->sets->unordered)
        add_set(search->sets, set);
}

void sets_find(const struct survey *survey, name_filter *filter, struct sets *sets) {
    const struct signals *signals = &survey->wave->signals;
    enum { UNASKED, PASSES, FAILS } *answers = calloc(signals->net_count + 1, sizeof *answers);
    struct search search = {.sets = sets};
    *sets = (struct sets){.too_many = signals->incomplete || !answers};
    if (!answers)
        return;
    for (const struct name *name = signals->names;
         name < signals->names + signals->name_count && !sets->too_many; name++) {
        size_t net = (size_t)(name->net - signals->nets);
        if (answers[net] == UNASKED)
            answers[net] = filter(survey, name) ? PASSES : FAILS;
        if (answers[net] == FAILS)
            continue;
        if (name->net->width >= BUS_BITS)
            add_set(sets, (struct lanes){{name, name, name}});
        else if (search.count < MOST_CANDIDATES)
            search.singles[search.count++] = name;
        else
            sets->too_many = true;
    }
    free(answers);
    for (size_t i = 0; i < search.count && !sets->too_many; i++)
        add_sets_led_by(&search, search.singles[i], COUNT_OF(channel_words) - 1, 1);
    for (size_t i = 0; i < search.count && !sets->too_many; i++)
        if (!is_in_a_set(sets, search.singles[i]))
            add_sets_led_by(&search, search.singles[i], COUNT_OF(channel_words), SIZE_MAX);
    if (!sets->count)
        add_outermost_three(&search, LANE_BITS);
    if (!sets->count)
        add_outermost_three(&search, 1);
}

static bool is_single(const struct survey *survey, const struct name *name) {
    (void)survey;
    return name->net->width <= LANE_BITS;
}

static bool is_bus(const struct survey *survey, const struct name *name) {
    return !is_single(survey, name);
}

bool sets_take_named(const struct survey *survey, const char *wanted, struct sets *sets,
                     struct error *error) {
    size_t commas = 0;
    for (const char *at = wanted; *at; at++)
        commas += *at == ',';
    if (commas != 0 && commas != CHANNEL_COUNT - 1)
        return error_set(error, "--vcd-lanes has %zu names", commas + 1);
    *sets = (struct sets){.count = 1};
    const struct name **names = sets->items[0].names;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        size_t size = strcspn(wanted, ",");
        if (!names_find(survey, wanted, size, commas ? is_single : is_bus, &names[channel], error))
            return false;
        if (names[channel]->net->width != names[0]->net->width)
            return error_set(error, "%s and %s differ in width", names[0]->path, names[channel]->path);
        wanted += wanted[size] ? size + 1 : 0;
    }
    return true;
}
