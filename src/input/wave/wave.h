/* A waveform is named signals that change at times. Each file form gives one, and wave.c finds the
 * characters. */
#ifndef HDMICTS_INPUT_WAVE_WAVE_H
#define HDMICTS_INPUT_WAVE_WAVE_H

#include "../words.h"
#include "signals.h"

struct change {
    uint64_t time;
    struct value value;
    const struct net *net;
};

/* In the order of time. A form stops adding once there are CHANGE_BATCH. */
enum { CHANGE_BATCH = 512, CHANGE_SLACK = 8 };
struct changes {
    size_t count;
    struct change items[CHANGE_BATCH + CHANGE_SLACK];
};

enum { TIME_PLACE_SIZE = 32 };

/* A form embeds this as its first member. */
struct wave {
    const char *kind;
    struct bytes *bytes;
    struct signals signals;
    double tick_seconds; /* 0 if unknown */
    uint64_t row_id;     /* of a clock that the form makes up, which rises once for each sample; or 0 */
    struct text omitted; /* the names of signals that the simulator says it left out */
    uint64_t time;       /* how far it has been read */
    bool ended;

    bool (*read)(struct wave *wave, struct changes *changes,
                 struct error *error);  /* adds those of watched nets */
    void (*rewatch)(struct wave *wave); /* after `watched` has changed */
    void (*place)(const struct wave *wave, uint64_t time, char place[TIME_PLACE_SIZE]); /* for messages */
    void (*release)(struct wave *wave);                                                 /* may be NULL */
};

static inline bool wave_made_up(const struct wave *wave, const struct name *clock) {
    return wave->row_id && clock->net->id == wave->row_id;
}

/* `net` has an identifier, and `value` no bits beyond its width unless it is damaged. */
HOT void changes_add(struct changes *changes, uint64_t time, const struct net *net, struct value value) {
    if (net->watched)
        changes->items[changes->count++] = (struct change){time, value, net};
    if (net->vector && net->vector->watched) {
        struct value *whole = &net->vector->value;
        whole->bits = (whole->bits & ~(1U << net->bit)) | (value.bits & 1) << net->bit;
        whole->unknown = (whole->unknown & ~(1U << net->bit)) | (value.unknown & 1) << net->bit;
        changes->items[changes->count++] = (struct change){time, *whole, net->vector};
    }
    for (uint32_t pin = 0; net->pins && pin < net->width; pin++)
        if (net->pins[pin].watched)
            changes->items[changes->count++] =
                (struct change){time, {value.bits >> pin & 1, value.unknown >> pin & 1}, &net->pins[pin]};
}

/* `wave` is from malloc, and is taken over even when it fails. `declared` is whether the form could read its
 * declarations; if not, `error` says why. */
struct word_reader *wave_open(struct wave *wave, bool declared, const struct input_options *options,
                              struct error *error);

#endif
