/* Samples a VCD's lanes as a flip-flop would: with the values that they had just before each rising edge. */
#include "../words.h"

#include "../startup.h"
#include "choose.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    SHORT_SURVEY_BYTES = 1 << 20,
    LONG_SURVEY_BYTES = 16 << 20,
    PAUSE_PERIODS = 16, /* no change of format slows a clock this much */
    QUOTED_BYTES = 40,
    TAP_SLOTS = 256, /* for 31 nets at most */
};

/* A rate outside these comes from a testbench that does not keep real time. */
#define LEAST_RATE_HZ 10e6
#define MOST_RATE_HZ 1e9

/* The sampled signals are one word: the lanes as in a .tmds file, and the clock above them. */
#define CLOCK_BIT (UINT32_C(1) << BUS_BITS)
#define LANE_MASK (CLOCK_BIT - 1)

/* Multiplying a net's value by `spread` puts it in each place that it has in that word. */
struct tap {
    uint64_t id; /* 0 in an unused slot */
    uint32_t width, value_mask, spread;
};

struct vcd_reader {
    struct word_reader reader;
    struct vcd_header header;
    struct vcd_cursor cursor;
    struct lanes lanes;
    const struct vcd_name *clock;
    struct tap taps[TAP_SLOTS]; /* a hash table by identifier */

    struct vcd_value now, before; /* `before` is from the end of the previous time step */
    uint64_t time, edge_time, period;
    struct sampled_words sampled;
    bool undefined_at_start;
    bool paused; /* the clock has been X, as after $dumpoff */
    bool ended;
};

VCD_HOT struct tap *tap_of(struct vcd_reader *vcd, uint64_t id) {
    size_t slot = (id ^ id >> 8) % TAP_SLOTS;
    while (vcd->taps[slot].id != id && vcd->taps[slot].id)
        slot = (slot + 1) % TAP_SLOTS;
    return &vcd->taps[slot];
}

static void place_net(struct vcd_reader *vcd, const struct vcd_net *whole, uint32_t shift) {
    for (const struct vcd_net *net = vcd->header.nets; net < vcd->header.nets + vcd->header.net_count;
         net++) {
        if (!net->id || (net != whole && net->vector != whole))
            continue;
        struct tap *tap = tap_of(vcd, net->id);
        *tap = (struct tap){net->id, net->width, net->width >= BUS_BITS ? LANE_MASK : (1U << net->width) - 1,
                            tap->spread | 1U << (net == whole ? shift : shift + net->bit)};
    }
}

static void describe_choice(struct vcd_reader *vcd, const struct survey *survey) {
    struct stream_info *info = &vcd->reader.info;
    double seconds = clock_period(survey_clock(survey, vcd->clock->net)) * vcd->header.tick_seconds;
    if (seconds >= 1 / MOST_RATE_HZ && seconds <= 1 / LEAST_RATE_HZ)
        info->character_rate_hz = 1 / seconds;
    struct text lanes = {0};
    lanes_describe(&vcd->lanes, &lanes);
    snprintf(info->signals, sizeof info->signals, "clock %s, lanes %s", vcd->clock->path,
             text_string(&lanes));
    text_free(&lanes);
}

static bool survey_and_choose(struct vcd_reader *vcd, const struct input_options *options, size_t size,
                              struct error *error) {
    struct bytes *bytes = vcd->reader.bytes;
    vcd_cursor_load(&vcd->cursor, bytes, size);
    bool last_try = size == LONG_SURVEY_BYTES;
    struct survey survey = {0};
    bool chosen = (survey_take(&survey, &vcd->header, vcd->cursor) || error_set(error, "out of memory")) &&
                  choose_lanes(&survey, options->vcd_lanes, last_try, &vcd->lanes, error) &&
                  choose_clock(&survey, options->vcd_clock, last_try, &vcd->lanes, &vcd->clock, error);
    if (chosen)
        describe_choice(vcd, &survey);
    survey_free(&survey);
    return chosen;
}

static bool prepare(struct vcd_reader *vcd, const struct input_options *options, struct error *error) {
    vcd_cursor_load(&vcd->cursor, vcd->reader.bytes, VCD_TEXT_BYTES);
    if (!vcd_header_read(&vcd->header, &vcd->cursor, vcd->reader.bytes, options, error))
        return false;
    if (!survey_and_choose(vcd, options, SHORT_SURVEY_BYTES, error) &&
        !survey_and_choose(vcd, options, LONG_SURVEY_BYTES, error))
        return false;
    place_net(vcd, vcd->clock->net, BUS_BITS);
    for (uint32_t channel = 0; channel < (lanes_are_bus(&vcd->lanes) ? 1U : CHANNEL_COUNT); channel++)
        place_net(vcd, vcd->lanes.names[channel]->net, LANE_BITS * channel);
    return true;
}

static const char *undefined_lane(const struct vcd_reader *vcd) {
    uint32_t channel = (uint32_t)__builtin_ctz(vcd->before.unknown & LANE_MASK) / LANE_BITS;
    return vcd->lanes.names[channel]->path;
}

static bool take_odd_edge(struct vcd_reader *vcd, bool after_pause, struct error *error) {
    bool undefined = vcd->before.unknown & LANE_MASK;
    if (sampled_restart(&vcd->sampled)) {
        vcd->undefined_at_start = undefined;
        if (!undefined)
            sampled_add(&vcd->sampled, vcd->before.bits & LANE_MASK);
        return true;
    }
    if (after_pause)
        return error_set(error,
                         "the waveform has a hole from #%" PRIu64 " to #%" PRIu64
                         ": %s stops, or dumping was switched off; dump one unbroken stretch",
                         vcd->edge_time, vcd->time, vcd->clock->path);
    return error_set(error, "%s is undefined at the clock edge at #%" PRIu64 ". " UNDEFINED_ADVICE,
                     undefined_lane(vcd), vcd->time);
}

VCD_HOT bool take_edge(struct vcd_reader *vcd, struct error *error) {
    uint64_t period = vcd->time - vcd->edge_time;
    bool after_pause = vcd->paused || (vcd->period && period / PAUSE_PERIODS >= vcd->period);
    if (after_pause || vcd->before.unknown & LANE_MASK) {
        if (!take_odd_edge(vcd, after_pause, error))
            return false;
    } else {
        vcd->undefined_at_start = false;
        sampled_add(&vcd->sampled, vcd->before.bits & LANE_MASK);
    }
    vcd->paused = false;
    vcd->period = vcd->edge_time ? period : 0;
    vcd->edge_time = vcd->time;
    return true;
}

VCD_HOT bool end_step(struct vcd_reader *vcd, struct error *error) {
    bool rose = vcd->now.bits & ~vcd->before.bits & ~vcd->before.unknown & CLOCK_BIT;
    if (rose && !take_edge(vcd, error))
        return false;
    vcd->paused |= (vcd->now.unknown & CLOCK_BIT) != 0;
    vcd->before = vcd->now;
    return true;
}

VCD_HOT bool take_time(struct vcd_reader *vcd, uint64_t time, struct error *error) {
    if (time < vcd->time)
        return error_set(error,
                         "time goes back from #%" PRIu64 " to #%" PRIu64 ": the VCD is truncated or damaged",
                         vcd->time, time);
    if (time > vcd->time && !end_step(vcd, error))
        return false;
    vcd->time = time;
    return true;
}

VCD_HOT bool take_value(struct vcd_reader *vcd, const struct vcd_event *event, struct error *error) {
    struct tap tap = *tap_of(vcd, event->id);
    struct vcd_value value;
    if (!tap.spread)
        return true;
    if (!vcd_value_of(event->digits, &value) || event->digits.size > tap.width)
        return error_set(error, "this is not a value of %" PRIu32 " bits: the VCD is damaged", tap.width);
    uint32_t others = ~(tap.value_mask * tap.spread);
    vcd->now.bits = (vcd->now.bits & others) | (value.bits & tap.value_mask) * tap.spread;
    vcd->now.unknown = (vcd->now.unknown & others) | (value.unknown & tap.value_mask) * tap.spread;
    return true;
}

static bool refuse_text(const struct vcd_reader *vcd, struct error *error) {
    struct vcd_cursor cursor = vcd->cursor;
    cursor.last = true;
    struct byte_span token = vcd_token(&cursor);
    vcd_skip_space(&cursor);
    if (vcd->cursor.last && cursor.at == cursor.end)
        return error_set(error, "truncated: the VCD ends in the middle of a value change");
    return error_set(error, "\"%.*s\" is neither a time nor a value change: the VCD is damaged",
                     (int)(token.size < QUOTED_BYTES ? token.size : QUOTED_BYTES), (const char *)token.data);
}

static bool take_end(struct vcd_reader *vcd, struct error *error) {
    vcd->ended = true;
    if (vcd->cursor.at < vcd->cursor.end)
        return refuse_text(vcd, error);
    if (vcd->undefined_at_start && vcd->before.unknown & LANE_MASK)
        return error_set(error, "%s is still X or Z when the waveform ends; is the design ever out of reset?",
                         undefined_lane(vcd));
    return end_step(vcd, error);
}

static bool take_events(struct vcd_reader *vcd, struct error *error) {
    struct vcd_cursor cursor = vcd->cursor; /* a copy that can stay in registers */
    enum vcd_event_kind kind = VCD_NOTHING;
    bool good = true;
    while (good && kind < VCD_DRAINED && vcd->sampled.count < CHUNK_WORDS) {
        struct vcd_event event = {0};
        kind = vcd_next_event(&cursor, &event);
        if (kind == VCD_VALUE)
            good = take_value(vcd, &event, error);
        else if (kind == VCD_TIME)
            good = take_time(vcd, event.time, error);
    }
    vcd->cursor = cursor;
    if (kind == VCD_DRAINED)
        return vcd_cursor_refill(&vcd->cursor, vcd->reader.bytes) || take_end(vcd, error);
    return kind == VCD_BROKEN ? refuse_text(vcd, error) : good;
}

static bool vcd_read(struct word_reader *reader, uint32_t *words, size_t *count, struct error *error) {
    struct vcd_reader *vcd = (struct vcd_reader *)reader;
    sampled_next_chunk(&vcd->sampled, words);
    bool good = true;
    while (good && !vcd->ended && vcd->sampled.count < CHUNK_WORDS)
        good = take_events(vcd, error);
    *count = vcd->sampled.count;
    if (!good)
        error_prefix(error, "%s: line %" PRIu64 ": ", reader->bytes->name, vcd->cursor.line);
    return ((good && !vcd->ended) || bytes_ended_well(reader->bytes, error)) && good;
}

static void vcd_release(struct word_reader *reader) {
    vcd_header_free(&((struct vcd_reader *)reader)->header);
}

struct word_reader *vcd_open(struct bytes *bytes, const struct input_options *options, struct error *error) {
    struct vcd_reader *vcd = calloc(1, sizeof *vcd);
    if (!vcd) {
        error_format(error, "out of memory");
        return NULL;
    }
    vcd->reader = (struct word_reader){
        .bytes = bytes, .info.kind = "VCD waveform", .read = vcd_read, .release = vcd_release};
    vcd->cursor.line = 1;
    vcd->now.unknown = vcd->before.unknown = UINT32_MAX;
    if (prepare(vcd, options, error))
        return &vcd->reader;
    error_prefix(error, "%s: ", bytes->name);
    bytes_ended_well(bytes, error);
    vcd_release(&vcd->reader);
    free(vcd);
    return NULL;
}
