/* Compares every line of a field with a nominal timing. HF1-34 8.11 and the general timing rules share it. */
#ifndef HDMICTS_RULES_DEPARTURES_H
#define HDMICTS_RULES_DEPARTURES_H

#include "decode/field.h"

enum timing_part {
    PART_H_ACTIVE,
    PART_H_FRONT,
    PART_H_SYNC,
    PART_H_BACK,
    PART_H_TOTAL,
    PART_H_POLARITY,
    PART_SPLIT_VIDEO,
    PART_PACKING,
    PART_V_ACTIVE,
    PART_V_FRONT,
    PART_V_SYNC,
    PART_V_BACK,
    PART_V_POLARITY,
    PART_V_ALIGNMENT,
    PART_SCAN,
    TIMING_PART_COUNT
};

struct departure {
    uint64_t count; /* lines or fields */
    struct place first;
    char expected[80], observed[80];
};

/* Starts zeroed, but for `wary`. */
struct departures {
    bool wary; /* what one burst can do is doubtful even with no error in sight */
    struct departure parts[TIMING_PART_COUNT];
    uint64_t places; /* lines and VSYNC edges with a departure, each counted once */
    uint64_t latest_place;
    uint64_t doubtful; /* departures that may be the cable's; not in `parts` */
};

/* The earliest one, or NULL. */
const struct departure *departures_first(const struct departures *departures);

/* Adds the horizontal departures. */
void departures_of_lines(const struct field *field, const struct timing *nominal, uint32_t bits_per_pixel,
                         struct departures *departures);

/* Adds all of them, horizontal and, for a whole field, vertical. */
void departures_from_mode(const struct field *field, const struct video_mode *mode,
                          struct departures *departures);

#endif
