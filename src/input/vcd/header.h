/* A VCD's declarations, as far as they could be a clock or TMDS lanes. */
#ifndef HDMICTS_INPUT_VCD_HEADER_H
#define HDMICTS_INPUT_VCD_HEADER_H

#include "base/text.h"
#include "input/input.h"
#include "scan.h"

enum { LANE_BITS = 10, BUS_BITS = 30, PADDED_BUS_BITS = 32 };
enum { VCD_MOST_NAMES = 100000, VCD_MOST_NAME_BYTES = 12 << 20 };

/* What one identifier stands for, or a vector that the file lists bit by bit. */
struct vcd_net {
    uint64_t id; /* 0 for such a vector */
    uint32_t width;
    uint32_t bit;           /* its place in `vector` */
    struct vcd_net *vector; /* which it is a bit of, or NULL */
};

/* A net has a name in each scope that it reaches. */
struct vcd_name {
    const char *path; /* "tb.dut.tmds[0]", without a bit range */
    uint32_t depth;
    struct vcd_net *net;
};

/* Starts as {0}. */
struct vcd_header {
    double tick_seconds; /* 0 without a time scale */
    bool incomplete;     /* it is over the limits, beyond which only the signals that options name are kept */
    struct vcd_name *names;
    size_t name_count;
    struct vcd_net *nets;
    size_t net_count;

    struct vcd_net **slots; /* a hash table by identifier */
    size_t slot_mask;
    struct text paths;
};

/* Leaves the cursor at the body. */
bool vcd_header_read(struct vcd_header *header, struct vcd_cursor *cursor, struct bytes *bytes,
                     const struct input_options *options, struct error *error);
void vcd_header_free(struct vcd_header *header);

/* The slot holds NULL if no net has that identifier. */
static inline struct vcd_net **vcd_slot(const struct vcd_header *header, uint64_t id) {
    size_t slot = (size_t)(id * 0x9E3779B97F4A7C15U >> 40) & header->slot_mask;
    while (header->slots[slot] && header->slots[slot]->id != id)
        slot = (slot + 1) & header->slot_mask;
    return &header->slots[slot];
}

/* For header.c: a $var, in the order of the file. `paths` must not move afterwards. */
struct vcd_variable {
    uint64_t id;
    uint32_t width, depth;
    size_t path_offset;
};

bool vcd_header_link(struct vcd_header *header, const struct vcd_variable *variables, size_t count);

#endif
