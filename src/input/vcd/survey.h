/* How each signal behaves at the start of a VCD: what tells a TMDS lane from a counter, and which clock is
 * its. */
#ifndef HDMICTS_INPUT_VCD_SURVEY_H
#define HDMICTS_INPUT_VCD_SURVEY_H

#include "header.h"

enum { RECENT_HISTORIES = 8 };

/* Ten bits of a net. Times are in ticks. */
struct lane_track {
    uint32_t code;
    uint32_t changes, illegal, increments, controls;
    uint64_t change_time;
    uint64_t shortest_gap;                /* between changes; 0 until there are two */
    uint32_t shortest_gaps;               /* how many were that short, give or take a tick */
    uint32_t histories[RECENT_HISTORIES]; /* hashes of the codes up to each of the latest changes */
};

/* A single bit's rising edges. The run is the latest that came at a steady pace. */
struct clock_track {
    uint32_t edges, run_periods;
    uint64_t edge_time, run_start, shortest_period;
};

/* Starts as {0}. */
struct survey {
    const struct vcd_header *header;
    struct net_track *nets;
    struct lane_track *lanes;
};

/* Reads the events that `cursor` holds, up to the first that is broken. False when out of memory. */
bool survey_take(struct survey *survey, const struct vcd_header *header, struct vcd_cursor cursor);
void survey_free(struct survey *survey);

/* `part` is 0, or up to 2 for a bus. */
const struct lane_track *survey_lane(const struct survey *survey, const struct vcd_net *net, uint32_t part);
const struct clock_track *survey_clock(const struct survey *survey, const struct vcd_net *net);

bool lane_looks_like_tmds(const struct lane_track *lane);
bool lane_is_copy(const struct lane_track *one,
                  const struct lane_track *other);    /* perhaps a few clocks late */
double clock_period(const struct clock_track *clock); /* 0 if it is not steady */

#endif
