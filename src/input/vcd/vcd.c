/* A VCD's body, as the changes of the nets that are watched. */
#include "sift.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { QUOTED_BYTES = 40, UNSIFTED_EVENTS = 8192 };

struct vcd {
    struct wave wave;
    struct vcd_cursor cursor;
    struct sieve sieve;
    size_t unsifted; /* events to take one by one, where sifting has not paid */
};

HOT void take_value(const struct wave *wave, const struct vcd_event *event, struct changes *changes) {
    const struct net *net = *signals_slot(&wave->signals, event->id);
    struct value value;
    if (!net)
        return;
    if (vcd_value_of(event->digits, &value) && event->digits.size <= net->width)
        value.unknown &= UINT32_MAX >> (32 - net->width);
    else
        value = VALUE_DAMAGED;
    changes_add(changes, wave->time, net, value);
}

/* A time that goes back is VCD_BROKEN. */
HOT enum vcd_event_kind take_time(struct wave *wave, struct vcd_cursor *cursor, uint64_t time) {
    if (time < wave->time) {
        cursor->at -= cursor->time_size;
        return VCD_BROKEN;
    }
    wave->time = time;
    return VCD_TIME;
}

/* The two ways stay apart, so that the usual one is compiled for the lengths that it knows. */
HOT enum vcd_event_kind take_event(struct wave *wave, struct vcd_cursor *cursor, struct changes *changes) {
    struct vcd_event event = {0};
    enum vcd_event_kind kind = vcd_usual_line(cursor, &event);
    if (kind == VCD_VALUE) {
        take_value(wave, &event, changes);
        return kind;
    }
    if (kind == VCD_NOTHING)
        kind = vcd_any_event(cursor, &event);
    if (kind == VCD_VALUE)
        take_value(wave, &event, changes);
    return kind == VCD_TIME ? take_time(wave, cursor, event.time) : kind;
}

static enum vcd_event_kind take_unsifted(struct vcd *vcd, struct changes *changes) {
    struct vcd_cursor cursor = vcd->cursor; /* a copy that can stay in registers */
    enum vcd_event_kind kind;
    size_t left = vcd->unsifted + 1;
    do
        kind = take_event(&vcd->wave, &cursor, changes);
    while (--left && kind < VCD_DRAINED && changes->count < CHANGE_BATCH);
    vcd->unsifted = left;
    vcd->cursor = cursor;
    return kind;
}

/* Leaves the cursor at an event that is yet to be taken, or in a comment. */
static void take_sifted(struct vcd *vcd, struct changes *changes) {
    struct vcd_cursor cursor = vcd->cursor;
    const uint8_t *text = cursor.at + (cursor.at[0] == '\r');
    struct sifted sifted;
    if (*text != '\n')
        return;
    if (!sift(&vcd->sieve, text, &sifted) || 4 * sifted.kept > 3 * sifted.lines) {
        vcd->unsifted = UNSIFTED_EVENTS;
        return;
    }
    size_t taken = 0;
    for (; taken < sifted.kept; taken++) {
        cursor.at = text + sifted.ends[taken];
        if (cursor.at[1 + (cursor.at[1] == '\r')] == '\n') /* an empty line */
            continue;
        if (changes->count >= CHANGE_BATCH || take_event(&vcd->wave, &cursor, changes) >= VCD_DRAINED ||
            cursor.in_comment)
            break;
    }
    if (taken == sifted.kept)
        cursor.at = text + sifted.size;
    vcd->cursor = cursor;
}

static bool refuse_text(struct vcd *vcd, struct error *error) {
    vcd_skip_space(&vcd->cursor);
    struct vcd_cursor cursor = vcd->cursor;
    cursor.last = true;
    struct byte_span token = vcd_token(&cursor);
    vcd_skip_space(&cursor);
    uint64_t time;
    if (token.size && token.data[0] == '#' && vcd_time_of(token, &time) == VCD_TIME)
        error_format(error,
                     "time goes back from #%" PRIu64 " to #%" PRIu64 ": the VCD is truncated or damaged",
                     vcd->wave.time, time);
    else if (vcd->cursor.last && cursor.at == cursor.end)
        error_format(error, "truncated: the VCD ends in the middle of a value change");
    else
        error_format(error, "\"%.*s\" is neither a time nor a value change: the VCD is damaged",
                     (int)(token.size < QUOTED_BYTES ? token.size : QUOTED_BYTES), (const char *)token.data);
    error_prefix(error, "line %" PRIu64 ": ", vcd_line(&vcd->cursor));
    return false;
}

static bool vcd_read(struct wave *wave, struct changes *changes, struct error *error) {
    struct vcd *vcd = (struct vcd *)wave;
    struct vcd_cursor *cursor = &vcd->cursor;
    while (changes->count < CHANGE_BATCH && !wave->ended) {
        enum vcd_event_kind kind = take_unsifted(vcd, changes);
        if (kind == VCD_BROKEN)
            return refuse_text(vcd, error);
        if (kind == VCD_DRAINED)
            wave->ended = !vcd_cursor_refill(cursor, wave->bytes);
        else if (!vcd->unsifted && !cursor->in_comment && cursor->end - cursor->at > SIFT_BYTES + 1)
            take_sifted(vcd, changes);
    }
    return !wave->ended || cursor->at == cursor->end || refuse_text(vcd, error);
}

static void vcd_rewatch(struct wave *wave) {
    sieve_init(&((struct vcd *)wave)->sieve, &wave->signals);
}

static void vcd_place(const struct wave *wave, uint64_t time, char place[TIME_PLACE_SIZE]) {
    (void)wave;
    snprintf(place, TIME_PLACE_SIZE, "#%" PRIu64, time);
}

struct word_reader *vcd_open(struct bytes *bytes, const struct input_options *options, struct error *error) {
    struct vcd *vcd = calloc(1, sizeof *vcd);
    if (!vcd) {
        error_format(error, "out of memory");
        return NULL;
    }
    vcd->wave = (struct wave){
        .kind = "VCD waveform", .bytes = bytes, .read = vcd_read, .rewatch = vcd_rewatch, .place = vcd_place};
    vcd_cursor_load(&vcd->cursor, bytes, VCD_TEXT_BYTES);
    return wave_open(&vcd->wave, vcd_header_read(&vcd->wave, &vcd->cursor, options, error), options, error);
}
