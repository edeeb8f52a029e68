/* Joins the names that share an identifier and the bits of one vector, and parts the pins of a narrow one. */
#include "signals.h"

#include <stdlib.h>
#include <string.h>

struct declaration {
    uint64_t id;
    uint32_t width, depth;
    uint32_t pin; /* if the width is that of pins */
    size_t path_offset;
};

static bool has_lane_width(size_t width) {
    return width == LANE_BITS || width == BUS_BITS || width == PADDED_BUS_BITS;
}

static bool has_pins(uint32_t width) {
    return width == MOST_PINS || width == MOST_PINS - 1;
}

struct range path_range(const char *path) {
    const struct range none = {.at = strlen(path)};
    const char *bracket = strrchr(path, '[');
    if (!bracket)
        return none;
    char *end;
    struct range range = {(size_t)(bracket - path), true, (uint32_t)strtoul(bracket + 1, &end, 10), 0};
    size_t separator = strspn(end, ":.");
    range.right = (uint32_t)strtoul(end + separator, &end, 10);
    return separator && strcmp(end, "]") == 0 ? range : none;
}

size_t path_size_as_name(const char *path) {
    struct range range = path_range(path);
    return range.left >= LANE_BITS && range.right >= LANE_BITS ? strlen(path) : range.at;
}

static bool is_mentioned(const struct input_options *options, const char *path) {
    char stem[LONGEST_PATH] = "";
    const char *dot = memrchr(path, '.', path_range(path).at), *reference = dot ? dot + 1 : path;
    size_t size = strcspn(reference, "[(");
    memcpy(stem, reference, size < sizeof stem ? size : sizeof stem - 1);
    return (options->vcd_clock && strstr(options->vcd_clock, stem)) ||
           (options->vcd_lanes && strstr(options->vcd_lanes, stem));
}

static bool has_room(const struct signals *signals, size_t share) {
    return signals->declarations.size < share * MOST_NAMES * sizeof(struct declaration) &&
           signals->paths.size < share * MOST_NAME_BYTES;
}

void signals_declare(struct signals *signals, const struct input_options *options, uint64_t id,
                     uint32_t width, uint32_t depth, const char *path) {
    if (width != 1 && !has_pins(width) && !has_lane_width(width))
        return;
    signals->incomplete |= !has_room(signals, 1);
    if (signals->incomplete && !(has_room(signals, 2) && is_mentioned(options, path)))
        return;
    struct range range = path_range(path);
    bool indexed = has_pins(width) || (width == 1 && range.found);
    for (uint32_t pin = 0; pin < (has_pins(width) ? width : 1); pin++) {
        struct declaration declaration = {id, width, depth, pin, signals->paths.size};
        text_append(&signals->declarations, &declaration, sizeof declaration);
        text_append(&signals->paths, path, indexed ? range.at : path_size_as_name(path));
        if (indexed)
            text_printf(&signals->paths, "[%u]",
                        range.left < range.right ? range.right - pin : range.right + pin);
        text_append(&signals->paths, "", 1);
    }
}

/* The length of a single bit's path without its index, or 0. */
static size_t bit_stem(const struct name *name, unsigned long *index) {
    const char *bracket = strrchr(name->path, '[');
    if (!bracket || name->net->width != 1)
        return 0;
    char *end;
    *index = strtoul(bracket + 1, &end, 10);
    return strcmp(end, "]") == 0 ? (size_t)(bracket - name->path) : 0;
}

/* How many names in a row, from the first, are bits of one vector. `seen` gets a bit for each index. */
static size_t count_bits(const struct name *names, size_t count, uint64_t *seen) {
    unsigned long index = 0;
    size_t stem = bit_stem(names, &index), bits = 0;
    while (stem && bits < count && bit_stem(&names[bits], &index) == stem &&
           strncmp(names[bits].path, names[0].path, stem) == 0) {
        *seen |= UINT64_C(1) << (index < PADDED_BUS_BITS ? index : PADDED_BUS_BITS);
        bits++;
    }
    return bits;
}

/* The first bit gives its path up to the vector. Bits that another vector has are an alias of it, at best. */
static void gather_vector(struct signals *signals, struct name *bits, size_t count) {
    struct net *known = bits[0].net->vector;
    unsigned long index = 0;
    for (size_t i = 0; i < count; i++) {
        bit_stem(&bits[i], &index);
        if (!bits[i].net->id || bits[i].net->vector != known ||
            (known && (bits[i].net->bit != index || known->width != count)))
            return;
        for (size_t k = 0; k < i; k++)
            if (bits[k].net == bits[i].net)
                return;
    }
    struct net *vector = known ? known : &signals->nets[signals->net_count++];
    vector->width = (uint32_t)count;
    vector->value.unknown = (uint32_t)((UINT64_C(1) << count) - 1);
    for (size_t i = 0; i < count; i++) {
        bit_stem(&bits[i], &index);
        bits[i].net->vector = vector;
        bits[i].net->bit = (uint32_t)index;
    }
    signals->paths.data[(size_t)(bits[0].path - signals->paths.data) + bit_stem(bits, &index)] = '\0';
    bits[0].net = vector;
}

static void gather_vectors(struct signals *signals) {
    for (size_t i = 0; i < signals->name_count;) {
        uint64_t seen = 0;
        size_t bits = count_bits(&signals->names[i], signals->name_count - i, &seen);
        if (has_lane_width(bits) && seen == (UINT64_C(1) << bits) - 1)
            gather_vector(signals, &signals->names[i], bits);
        i += bits ? bits : 1;
    }
}

/* NULL if its identifier was declared before with another width. */
static struct net *net_for(struct signals *signals, const struct declaration *declaration) {
    struct net **slot = signals_slot(signals, declaration->id);
    if (!*slot) {
        *slot = &signals->nets[signals->net_count++];
        **slot = (struct net){.id = declaration->id, .width = declaration->width};
        if (has_pins(declaration->width))
            (*slot)->pins = &signals->nets[signals->net_count];
        for (uint32_t pin = 0; (*slot)->pins && pin < declaration->width; pin++)
            signals->nets[signals->net_count++] = (struct net){.width = 1};
    }
    if ((*slot)->width != declaration->width)
        return NULL;
    return (*slot)->pins ? &(*slot)->pins[declaration->pin] : *slot;
}

bool signals_link(struct signals *signals) {
    const struct declaration *declarations =
        (const struct declaration *)(const void *)signals->declarations.data;
    size_t count = signals->declarations.size / sizeof *declarations, slot_count = 64;
    while (slot_count < 2 * count)
        slot_count *= 2;
    signals->slot_mask = slot_count - 1;
    signals->slots = calloc(slot_count, sizeof(struct net *));
    signals->names = calloc(count + 1, sizeof *signals->names);
    signals->nets = calloc(2 * count + 1, sizeof *signals->nets);
    if (!signals->slots || !signals->names || !signals->nets || signals->declarations.failed ||
        signals->paths.failed)
        return false;
    for (size_t i = 0; i < count; i++) {
        struct net *net = net_for(signals, &declarations[i]);
        if (net)
            signals->names[signals->name_count++] =
                (struct name){signals->paths.data + declarations[i].path_offset, declarations[i].depth, net};
    }
    text_free(&signals->declarations);
    gather_vectors(signals);
    return true;
}

void signals_free(struct signals *signals) {
    free(signals->names);
    free(signals->nets);
    free(signals->slots);
    text_free(&signals->paths);
    text_free(&signals->declarations);
}

bool net_is_needed(const struct net *net) {
    bool needed = net->watched || (net->vector && net->vector->watched);
    for (uint32_t pin = 0; net->pins && pin < net->width; pin++)
        needed |= net->pins[pin].watched;
    return needed;
}
