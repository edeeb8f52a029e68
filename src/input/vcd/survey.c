#include "survey.h"

#include "hdmi/codes.h"

#include <stdlib.h>

enum { STEADY_PERIODS = 8 };

struct net_track {
    struct vcd_value value;
    bool was_low;
    bool touched;
    struct net_track *next_touched;
    struct lane_track *lanes;
    struct clock_track clock;
};

static uint32_t lane_count(const struct vcd_net *net) {
    return net->width / LANE_BITS;
}

static void note_gap(struct lane_track *lane, uint64_t gap) {
    if (!lane->shortest_gap || gap + 1 < lane->shortest_gap)
        lane->shortest_gaps = 0;
    if (!lane->shortest_gap || gap < lane->shortest_gap)
        lane->shortest_gap = gap;
    lane->shortest_gaps += gap <= lane->shortest_gap + 1;
}

/* Start-up is left out: X, zero, and the gap after the first value, which need not begin on a clock edge. */
static void note_code(struct lane_track *lane, uint32_t code, uint64_t time) {
    if (code == lane->code || (!lane->changes && !code))
        return;
    if (lane->changes > 1)
        note_gap(lane, time - lane->change_time);
    uint8_t code_class = code_table()[code].code_class;
    lane->illegal += code_class == CODE_ILLEGAL;
    lane->controls += code_class == CODE_CONTROL || code_class == CODE_SCRAMBLED_CONTROL;
    lane->increments += code == lane->code + 1 || code + 1 == lane->code;
    uint32_t history = lane->histories[lane->changes % RECENT_HISTORIES];
    lane->histories[++lane->changes % RECENT_HISTORIES] = history << 1 ^ (code + 1) * 0x9E3779B1U;
    lane->code = code;
    lane->change_time = time;
}

static void note_edge(struct clock_track *clock, uint64_t time) {
    uint64_t period = time - clock->edge_time, slack = clock->shortest_period / 16 + 1;
    bool steady = clock->run_periods && period <= clock->shortest_period + slack &&
                  period + slack >= clock->shortest_period;
    if (steady) {
        clock->run_periods++;
        clock->shortest_period = period < clock->shortest_period ? period : clock->shortest_period;
    } else if (clock->edges) {
        *clock =
            (struct clock_track){clock->edges, 1, .run_start = clock->edge_time, .shortest_period = period};
    }
    clock->edges++;
    clock->edge_time = time;
}

/* Only a time step's final values count. */
static void end_step(const struct survey *survey, struct net_track *touched, uint64_t time) {
    for (struct net_track *track = touched; track; track = track->next_touched) {
        const struct vcd_net *net = &survey->header->nets[track - survey->nets];
        for (uint32_t part = 0; part < lane_count(net); part++)
            if (!word_code(track->value.unknown, part))
                note_code(&track->lanes[part], word_code(track->value.bits, part), time);
        bool known = net->width == 1 && !(track->value.unknown & 1);
        if (known && track->was_low && track->value.bits & 1)
            note_edge(&track->clock, time);
        track->was_low = known && !(track->value.bits & 1);
        track->touched = false;
    }
}

static struct net_track *touch(const struct survey *survey, const struct vcd_net *net,
                               struct net_track **touched) {
    struct net_track *track = &survey->nets[net - survey->header->nets];
    if (!track->touched) {
        track->next_touched = *touched;
        *touched = track;
    }
    track->touched = true;
    return track;
}

static void take_value(const struct survey *survey, const struct vcd_event *event,
                       struct net_track **touched) {
    const struct vcd_net *net = *vcd_slot(survey->header, event->id);
    struct vcd_value value;
    if (!net || !vcd_value_of(event->digits, &value))
        return;
    touch(survey, net, touched)->value = value;
    if (net->vector) {
        struct vcd_value *whole = &touch(survey, net->vector, touched)->value;
        whole->bits = (whole->bits & ~(1U << net->bit)) | (value.bits & 1) << net->bit;
        whole->unknown = (whole->unknown & ~(1U << net->bit)) | (value.unknown & 1) << net->bit;
    }
}

static bool make_tracks(struct survey *survey, const struct vcd_header *header) {
    size_t lanes = 0;
    for (size_t i = 0; i < header->net_count; i++)
        lanes += lane_count(&header->nets[i]);
    *survey = (struct survey){header, calloc(header->net_count + 1, sizeof *survey->nets),
                              calloc(lanes + 1, sizeof *survey->lanes)};
    if (!survey->nets || !survey->lanes)
        return false;
    lanes = 0;
    for (size_t i = 0; i < header->net_count; i++) {
        survey->nets[i].value.unknown = UINT32_MAX;
        survey->nets[i].lanes = survey->lanes + lanes;
        lanes += lane_count(&header->nets[i]);
    }
    return true;
}

bool survey_take(struct survey *survey, const struct vcd_header *header, struct vcd_cursor cursor) {
    if (!make_tracks(survey, header))
        return false;
    struct net_track *touched = NULL;
    uint64_t time = 0;
    for (;;) {
        struct vcd_event event = {0};
        enum vcd_event_kind kind = vcd_next_event(&cursor, &event);
        if (kind >= VCD_DRAINED)
            return true;
        if (kind == VCD_VALUE)
            take_value(survey, &event, &touched);
        if (kind == VCD_TIME && event.time > time) {
            end_step(survey, touched, time);
            touched = NULL;
            time = event.time;
        }
    }
}

void survey_free(struct survey *survey) {
    free(survey->nets);
    free(survey->lanes);
    *survey = (struct survey){0};
}

const struct lane_track *survey_lane(const struct survey *survey, const struct vcd_net *net, uint32_t part) {
    return &survey->nets[net - survey->header->nets].lanes[part];
}

const struct clock_track *survey_clock(const struct survey *survey, const struct vcd_net *net) {
    return &survey->nets[net - survey->header->nets].clock;
}

/* Over half of all 10-bit values are illegal, so counters, pixels and shift registers soon show one. */
bool lane_looks_like_tmds(const struct lane_track *lane) {
    return lane->controls && lane->illegal <= lane->changes / 10 && lane->increments <= lane->changes / 4;
}

bool lane_is_copy(const struct lane_track *one, const struct lane_track *other) {
    const struct lane_track *behind = one->changes < other->changes ? one : other;
    const struct lane_track *ahead = behind == one ? other : one;
    if (ahead->changes - behind->changes >= RECENT_HISTORIES)
        return false;
    for (size_t i = 0; i < RECENT_HISTORIES; i++)
        if (ahead->histories[i] == behind->histories[behind->changes % RECENT_HISTORIES] ||
            behind->histories[i] == ahead->histories[ahead->changes % RECENT_HISTORIES])
            return true;
    return false;
}

double clock_period(const struct clock_track *clock) {
    bool steady = clock->run_periods >= STEADY_PERIODS && clock->run_periods >= clock->edges / 2;
    return steady ? (double)(clock->edge_time - clock->run_start) / clock->run_periods : 0;
}
