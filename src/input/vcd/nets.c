/* Joins the variables that share an identifier, and those that are the bits of one vector. */
#include "header.h"

#include <stdlib.h>

/* The length of a single bit's path without its index, or 0. */
static size_t bit_stem(const struct vcd_name *name, unsigned long *index) {
    const char *bracket = strrchr(name->path, '[');
    if (!bracket || name->net->width != 1)
        return 0;
    char *end;
    *index = strtoul(bracket + 1, &end, 10);
    return strcmp(end, "]") == 0 ? (size_t)(bracket - name->path) : 0;
}

/* How many names in a row, from the first, are bits of one vector. `seen` gets a bit for each index. */
static size_t count_bits(const struct vcd_name *names, size_t count, uint64_t *seen) {
    unsigned long index = 0;
    size_t stem = bit_stem(names, &index), bits = 0;
    while (stem && bits < count && bit_stem(&names[bits], &index) == stem &&
           strncmp(names[bits].path, names[0].path, stem) == 0) {
        *seen |= UINT64_C(1) << (index < BUS_BITS ? index : BUS_BITS);
        bits++;
    }
    return bits;
}

/* The first bit gives its path up to the vector. Bits that another vector has are an alias of it, at best. */
static void gather_vector(struct vcd_header *header, struct vcd_name *bits, size_t count) {
    struct vcd_net *known = bits[0].net->vector;
    unsigned long index = 0;
    for (size_t i = 0; i < count; i++) {
        bit_stem(&bits[i], &index);
        if (bits[i].net->vector != known || (known && (bits[i].net->bit != index || known->width != count)))
            return;
        for (size_t k = 0; k < i; k++)
            if (bits[k].net == bits[i].net)
                return;
    }
    struct vcd_net *vector = known ? known : &header->nets[header->net_count++];
    vector->width = (uint32_t)count;
    for (size_t i = 0; i < count; i++) {
        bit_stem(&bits[i], &index);
        bits[i].net->vector = vector;
        bits[i].net->bit = (uint32_t)index;
    }
    header->paths.data[(size_t)(bits[0].path - header->paths.data) + bit_stem(bits, &index)] = '\0';
    bits[0].net = vector;
}

static void gather_vectors(struct vcd_header *header) {
    for (size_t i = 0; i < header->name_count;) {
        uint64_t seen = 0;
        size_t bits = count_bits(&header->names[i], header->name_count - i, &seen);
        if ((bits == LANE_BITS || bits == BUS_BITS) && seen == (UINT64_C(1) << bits) - 1)
            gather_vector(header, &header->names[i], bits);
        i += bits ? bits : 1;
    }
}

bool vcd_header_link(struct vcd_header *header, const struct vcd_variable *variables, size_t count) {
    size_t slot_count = 64;
    while (slot_count < 2 * count)
        slot_count *= 2;
    header->slot_mask = slot_count - 1;
    header->slots = calloc(slot_count, sizeof(struct vcd_net *));
    header->names = calloc(count + 1, sizeof *header->names);
    header->nets = calloc(count + count / LANE_BITS + 1, sizeof *header->nets);
    if (!header->slots || !header->names || !header->nets)
        return false;
    for (size_t i = 0; i < count; i++) {
        struct vcd_net **slot = vcd_slot(header, variables[i].id);
        if (!*slot) {
            *slot = &header->nets[header->net_count++];
            **slot = (struct vcd_net){.id = variables[i].id, .width = variables[i].width};
        }
        header->names[i] =
            (struct vcd_name){header->paths.data + variables[i].path_offset, variables[i].depth, *slot};
    }
    header->name_count = count;
    gather_vectors(header);
    return true;
}
