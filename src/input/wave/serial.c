/* Serial lanes. The shortest pulses give the bit time, and control periods the boundary between characters.
 */
#include "choose.h"

#include "../alignment.h"
#include "../skew.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_STEPS = 32,
    MEASURED_GAPS = 256,
    SHORT_SHARE = 16,   /* at least one pulse in this many is a single bit */
    LONGEST_PULSE = 40, /* bits */
};

struct serial_lane {
    const struct trace *trace;
    double beat;
    size_t step;   /* where it begins to keep to the beat */
    uint64_t bits; /* from there to its first control period */
};

static uint64_t gap_after(const struct trace *trace, size_t step) {
    return trace->steps[step + 1].time - trace->steps[step].time;
}

/* -1 for a gap that is no number of bits. */
static int32_t count_bits(uint64_t gap, double beat) {
    double bits = (double)gap / beat;
    int32_t whole = bits < LONGEST_PULSE ? (int32_t)(bits + 0.5) : -1;
    return fabs(bits - whole) < 0.35 ? whole : -1;
}

/* 0 if the pulses have no common measure, or are all alike, as a clock's are. */
static double measure_beat(const struct trace *trace) {
    uint64_t gaps[MEASURED_GAPS];
    size_t count = trace->count - 1 < MEASURED_GAPS ? trace->count - 1 : MEASURED_GAPS;
    for (size_t i = 0; i < count; i++) /* in rows, since a stride could keep meeting the same pulse */
        gaps[i] = gap_after(
            trace, (trace->count - 1 - count) * (i / LEAST_STEPS + 1) / (MEASURED_GAPS / LEAST_STEPS) + i);
    double beat = (double)times_quantile(gaps, count, SHORT_SHARE), ticks = 0, bits = 0;
    size_t fitting = 0;
    for (size_t i = 0; i < count; i++) { /* the shorter pulses sharpen the measure for the longer */
        int32_t whole = count_bits(gaps[i], beat);
        if (whole <= 0)
            continue;
        fitting++;
        ticks += (double)gaps[i];
        bits += whole;
        beat = ticks / bits;
    }
    return fitting >= count - count / 8 && bits > (double)fitting ? beat : 0;
}

static bool find_boundary(struct serial_lane *lane) {
    struct control_tally tallies[LANE_BITS];
    uint64_t firsts[LANE_BITS] = {0}, bits = 0;
    for (size_t phase = 0; phase < LANE_BITS; phase++)
        tallies[phase] = (struct control_tally){.codes = code_table()};
    uint32_t code = 0;
    size_t step = lane->step;
    for (int32_t left;
         step + 1 < lane->trace->count && (left = count_bits(gap_after(lane->trace, step), lane->beat)) >= 0;
         step++)
        for (; left; left--) {
            code = code >> 1 | (lane->trace->steps[step].value.bits & 1) << (LANE_BITS - 1);
            if (++bits < LANE_BITS)
                continue;
            struct control_tally *tally = &tallies[bits % LANE_BITS];
            tally_add(tally, code);
            if (!tally->total && tally->run == 1)
                firsts[bits % LANE_BITS] = bits - LANE_BITS;
        }
    size_t best = 0;
    for (size_t phase = 0; phase < LANE_BITS; phase++)
        if (tally_close_run(&tallies[phase]) > tallies[best].total)
            best = phase;
    lane->bits = firsts[best];
    if (tallies[best].total)
        lane->beat =
            (double)(lane->trace->steps[step].time - lane->trace->steps[lane->step].time) / (double)bits;
    return tallies[best].total > 0;
}

/* What comes before the lane keeps to its beat is start-up. */
static bool find_lane(const struct survey *survey, const struct name *name, struct serial_lane *lane) {
    const struct trace *trace = survey_trace(survey, name);
    *lane =
        (struct serial_lane){.trace = trace, .beat = trace->count < LEAST_STEPS ? 0 : measure_beat(trace)};
    for (size_t step = 0; lane->beat > 0 && step < trace->count / 2; step++)
        if (count_bits(gap_after(trace, step), lane->beat) < 0)
            lane->step = step + 1;
    return lane->beat > 0 && find_boundary(lane);
}

bool is_serial_lane(const struct survey *survey, const struct name *name) {
    struct serial_lane lane;
    return name->net->width == 1 && find_lane(survey, name, &lane);
}

/* The time of the boundary nearest to `time`, or of the first if that is later. Bits are counted pulse by
 * pulse, since jitter adds up. */
static double boundary_near(const struct serial_lane *lane, double time) {
    const struct trace *trace = lane->trace;
    double bits = -(double)lane->bits; /* since the first boundary */
    size_t step = lane->step;
    for (; step + 1 < trace->count && (bits < 0 || (double)trace->steps[step + 1].time <= time); step++)
        bits += round((double)gap_after(trace, step) / lane->beat);
    double step_time = (double)trace->steps[step].time;
    double characters = fmax(0, round((bits + (time - step_time) / lane->beat) / LANE_BITS));
    return step_time + (characters * LANE_BITS - bits) * lane->beat;
}

static void put_in_step(const struct survey *survey, struct choice *choice) {
    int32_t late[CHANNEL_COUNT], earliest = 0;
    if (!skew_find(choice->trial.words, choice->trial.count, late))
        return;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        earliest = late[channel] < earliest ? late[channel] : earliest;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        choice->how.skip[channel] = (uint32_t)(late[channel] - earliest);
    free(choice->trial.words);
    choice->trial = sampler_try(&choice->how, survey);
}

bool choose_bit_clock(const struct survey *survey, const struct lanes *lanes, struct choice *choice,
                      struct error *error) {
    struct serial_lane found[CHANNEL_COUNT];
    double latest = 0;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        if (!find_lane(survey, lanes->names[channel], &found[channel]))
            return error_set(error, "%s is no serial lane: it has no control period at any steady bit rate",
                             lanes->names[channel]->path);
        if (fabs(found[channel].beat / found[0].beat - 1) > 0.02)
            return error_set(error, "%s and %s differ in bit rate", lanes->names[0]->path,
                             lanes->names[channel]->path);
        latest = fmax(latest, boundary_near(&found[channel], 0));
    }
    *choice = (struct choice){.how = {.lanes = *lanes, .beat = found[0].beat}, .proven = true};
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        choice->how.start[channel] = boundary_near(&found[channel], channel ? choice->how.start[0] : latest);
    choice->trial = sampler_try(&choice->how, survey);
    put_in_step(survey, choice);
    return true;
}

void serial_describe_skew(const struct method *how, struct stream_info *info) {
    double late[CHANNEL_COUNT];
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        late[channel] = round((how->start[channel] - how->start[0]) / how->beat) +
                        LANE_BITS * ((double)how->skip[channel] - how->skip[0]);
    if (late[1] != 0 || late[2] != 0)
        info_note(info,
                  "The lanes are skewed: channels 1 and 2 are %+.0f and %+.0f bits later than channel 0. "
                  "They were put "
                  "in step, as a receiver does, and skew is not judged.",
                  late[1], late[2]);
}
