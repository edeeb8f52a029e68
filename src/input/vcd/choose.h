/* Picks a VCD's lanes and clock, by the options or else by their names and behaviour. */
#ifndef HDMICTS_INPUT_VCD_CHOOSE_H
#define HDMICTS_INPUT_VCD_CHOOSE_H

#include "hdmi/codes.h"
#include "survey.h"

/* Three names, or a bus's name three times. */
struct lanes {
    const struct vcd_name *names[CHANNEL_COUNT];
};

static inline bool lanes_are_bus(const struct lanes *lanes) {
    return lanes->names[0]->net->width != LANE_BITS;
}

static inline const struct lane_track *lanes_track(const struct survey *survey, const struct lanes *lanes,
                                                   uint32_t channel) {
    return survey_lane(survey, lanes->names[channel]->net, lanes_are_bus(lanes) ? channel : 0);
}

/* `wanted` is the option's value, or NULL. With `last_try` no longer survey will follow, so that the only
 * possible answer is taken even where the survey does not confirm it. */
bool choose_lanes(const struct survey *survey, const char *wanted, bool last_try, struct lanes *lanes,
                  struct error *error);
bool choose_clock(const struct survey *survey, const char *wanted, bool last_try, const struct lanes *lanes,
                  const struct vcd_name **clock, struct error *error);

void lanes_describe(const struct lanes *lanes, struct text *text); /* as --vcd-lanes takes them */

/* For the two files that choose. */
typedef bool name_filter(const struct survey *survey, const struct vcd_name *name);

/* `wanted` is a whole path or its end, and need not be terminated. */
bool names_find(const struct survey *survey, const char *wanted, size_t size, name_filter *filter,
                const struct vcd_name **found, struct error *error);

/* The outermost name of each net that passes, up to a handful. False if there is none. */
bool names_list(const struct survey *survey, name_filter *filter, struct text *text);

#endif
