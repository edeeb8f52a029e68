#include "sampler.h"

#include <math.h>
#include <stdlib.h>

#define CLOCK_BIT (UINT32_C(1) << BUS_BITS)
#define ENABLE_BIT (CLOCK_BIT << 1)
#define LANE_MASK (CLOCK_BIT - 1)

enum {
    PAUSE_PERIODS = 16,   /* no change of format slows a clock this much */
    MOST_LOST = 8,        /* a reset that ignores the clock looks like one */
    MOST_HELD = 1 << 16,  /* characters; a link that holds still for longer is dead */
    MOST_HELD_BITS = 400, /* beyond which the count of bits is in doubt */
    TRIAL_WORDS = 1 << 20,
};

static void add_tap(struct sampler *self, const struct name *name, uint32_t shift) {
    struct tap *tap = self->taps;
    while (tap->name && tap->name->net != name->net)
        tap++;
    uint32_t width = name->net->width;
    *tap = (struct tap){name, width >= BUS_BITS ? LANE_MASK : (1U << width) - 1, tap->spread | 1U << shift};
    name->net->tap = (uint8_t)(tap - self->taps);
    self->now.unknown |= tap->mask << shift;
}

void sampler_start(struct sampler *self, const struct method *how, const struct survey *survey,
                   struct replay *replay) {
    *self = (struct sampler){.how = *how, .wave = survey->wave};
    for (uint32_t channel = 0; channel < (lanes_are_bus(&how->lanes) ? 1U : CHANNEL_COUNT); channel++) {
        add_tap(self, how->lanes.names[channel], LANE_BITS * channel);
        self->beats[channel].wait = how->start[channel] + how->beat / 2;
        self->beats[channel].queued = -(int64_t)how->skip[channel];
    }
    if (how->clock)
        add_tap(self, how->clock, BUS_BITS);
    if (how->enable)
        add_tap(self, how->enable, BUS_BITS + 1);
    self->before = self->now;
    *replay = (struct replay){0};
    for (size_t i = 0; i < MOST_REPLAYED && self->taps[i].name; i++)
        replay_add(replay, survey, self->taps[i].name);
}

static bool refuse(const struct sampler *self, const struct name *name, const char *cause,
                   struct error *error) {
    char place[TIME_PLACE_SIZE];
    self->wave->place(self->wave, self->time, place);
    return error_set(error, "at %s, %s %s", place, name ? name->path : "a signal", cause);
}

static uint32_t undefined_word(struct sampler *self, const struct name *name, const char *detail) {
    if (!self->undefined && self->reader) {
        char place[TIME_PLACE_SIZE];
        self->wave->place(self->wave, self->time, place);
        self->undefined = reader_begin_undefined(self->reader, "%s (%s%s)", place, name->path, detail);
    }
    return self->undefined | WORD_UNDEFINED;
}

static bool grow(struct sampler *self, struct error *error) {
    size_t capacity = 2 * self->capacity + CHANGE_BATCH;
    uint32_t *words = realloc(self->words, capacity * sizeof *words);
    if (!words)
        return error_set(error, "out of memory");
    self->words = words;
    self->capacity = capacity;
    return true;
}

HOT bool put(struct sampler *self, uint32_t word, struct error *error) {
    if (self->count == self->capacity && !grow(self, error))
        return false;
    self->words[self->count++] = word;
    return true;
}

HOT bool put_value(struct sampler *self, struct value value, struct error *error) {
    uint32_t unknown = value.unknown & LANE_MASK;
    if (unknown)
        return put(self, undefined_word(self, self->how.lanes.names[__builtin_ctz(unknown) / LANE_BITS], ""),
                   error);
    self->undefined = 0;
    return put(self, value.bits & LANE_MASK, error);
}

/* Lanes settle soon after their clock. A value that comes half a period after another is a character. */
HOT bool take_edge(struct sampler *self, struct error *error) {
    uint64_t period = self->time - self->edge_time;
    bool after_pause = self->paused || (self->period && period / PAUSE_PERIODS >= self->period);
    if (after_pause && !put(self, undefined_word(self, self->how.clock, " goes on after a pause"), error))
        return false;
    self->paused = false;
    self->period = self->edge_time ? period : 0;
    self->edge_time = self->time;
    if (self->how.enable &&
        (self->before.unknown & ENABLE_BIT || !(self->before.bits & ENABLE_BIT) != self->how.enable_low))
        return true;
    self->lost += self->changed && self->last_change - self->first_change > period / 2;
    self->changed = false;
    self->word_time = self->time;
    if (self->lost > MOST_LOST && !self->how.may_glitch)
        return refuse(
            self, self->how.clock,
            "is not the lanes' clock: they change more often than it rises. Name theirs with --vcd-clock",
            error);
    return put_value(self, self->before, error);
}

HOT bool follow_clock(struct sampler *self, uint32_t changes, struct error *error) {
    if (self->now.bits & ~self->before.bits & ~self->before.unknown & CLOCK_BIT && !take_edge(self, error))
        return false;
    self->paused |= self->now.unknown & CLOCK_BIT && self->edge_time;
    if (changes & LANE_MASK) {
        self->first_change = self->changed ? self->first_change : self->time;
        self->last_change = self->time;
        self->changed = true;
    }
    return true;
}

static bool follow_beat(struct sampler *self, uint32_t changes, uint64_t span, struct error *error) {
    double beat = self->how.beat, *wait = &self->beats[0].wait;
    if (changes && self->time > self->how.steady_from && fabs(*wait - beat / 2) > beat / 16)
        return refuse(self, self->how.lanes.names[0], "leaves its steady pace; dump its clock too", error);
    *wait -= (double)span;
    if (*wait < -beat * MOST_HELD)
        *wait = fmod(*wait, beat) - beat * MOST_HELD;
    for (; *wait < 0; *wait += beat)
        if (!put_value(self, self->now, error))
            return false;
    return true;
}

static void take_bit(struct beat *lane, struct value value, double beat) {
    lane->code.bits |= (value.bits & 1) << lane->bits;
    lane->code.unknown |= value.unknown & 1;
    lane->wait += beat;
    lane->held_bits++;
    if (++lane->bits < LANE_BITS)
        return;
    lane->queue[(uint64_t)lane->queued++ % LANE_QUEUE] = lane->code;
    lane->code = (struct value){0};
    lane->bits = 0;
}

static bool put_queued(struct sampler *self, struct error *error) {
    struct value word = {0};
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        const struct beat *lane = &self->beats[channel];
        if (lane->queued <= self->unqueued)
            return true;
        word.bits |= lane->queue[self->unqueued % LANE_QUEUE].bits << (LANE_BITS * channel);
        word.unknown |= lane->queue[self->unqueued % LANE_QUEUE].unknown << (LANE_BITS * channel);
    }
    self->unqueued++;
    return put_value(self, word, error);
}

static bool follow_bits(struct sampler *self, uint32_t changes, uint64_t span, struct error *error) {
    double beat = self->how.beat;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        struct beat *lane = &self->beats[channel];
        if (word_code(changes, channel) && (double)self->time > self->how.start[channel]) {
            if (fabs(lane->wait - beat / 2) > 0.4 * beat || lane->held_bits > MOST_HELD_BITS ||
                lane->queued - self->unqueued > LANE_QUEUE / 2)
                return refuse(self, self->how.lanes.names[channel],
                              "leaves its bit clock, so its characters cannot be followed; dump one unbroken "
                              "stretch at one rate, or the lanes before the serializer",
                              error);
            lane->wait = beat / 2;
            lane->held_bits = 0;
        }
        lane->wait -= (double)span;
        if (lane->wait < -beat * MOST_HELD)
            lane->wait = -beat * MOST_HELD;
    }
    for (bool due = true; due;) {
        due = false;
        for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
            struct beat *lane = &self->beats[channel];
            if (lane->wait >= 0)
                continue;
            take_bit(
                lane,
                (struct value){word_code(self->now.bits, channel), word_code(self->now.unknown, channel)},
                beat);
            due |= lane->wait < 0;
            if (!lane->bits && !put_queued(self, error))
                return false;
        }
    }
    return true;
}

/* Only a time step's final values count. */
HOT bool advance(struct sampler *self, uint64_t time, struct error *error) {
    uint32_t changes = (self->now.bits ^ self->before.bits) | (self->now.unknown ^ self->before.unknown);
    bool good = self->how.clock                      ? follow_clock(self, changes, error)
                : lanes_are_serial(&self->how.lanes) ? follow_bits(self, changes, time - self->time, error)
                                                     : follow_beat(self, changes, time - self->time, error);
    self->before = self->now;
    self->time = time;
    return good;
}

bool sampler_take(struct sampler *self, const struct changes *changes, size_t *at, size_t enough,
                  struct error *error) {
    const struct change *change = changes->items + *at;
    for (; change < changes->items + changes->count && self->count < enough; change++) {
        if (change->time > self->time && !advance(self, change->time, error))
            return false;
        const struct tap *tap = &self->taps[change->net->tap];
        if (change->value.bits & change->value.unknown)
            return refuse(self, tap->name, "has no value of its width: the file is damaged", error);
        uint32_t others = ~(tap->mask * tap->spread);
        self->now.bits = (self->now.bits & others) | (change->value.bits & tap->mask) * tap->spread;
        self->now.unknown = (self->now.unknown & others) | (change->value.unknown & tap->mask) * tap->spread;
    }
    *at = (size_t)(change - changes->items);
    return true;
}

bool sampler_finish(struct sampler *self, uint64_t time, struct error *error) {
    return advance(self, time, error);
}

/* A clock may take a while to settle, so its period is measured from a quarter of the way or more. */
struct trial sampler_try(const struct method *how, const struct survey *survey) {
    struct sampler self;
    struct replay replay;
    struct changes changes;
    struct error unused; /* reading on meets it again */
    struct mark {
        size_t count;
        uint64_t time;
    } from = {0}, next = {0};
    sampler_start(&self, how, survey, &replay);
    bool good = true;
    while (good && self.count < TRIAL_WORDS && replay_read(&replay, &changes))
        for (size_t at = 0; good && at < changes.count;) {
            good = sampler_take(&self, &changes, &at, 2 * next.count + 1, &unused);
            if (self.count > 2 * next.count) {
                from = next;
                next = (struct mark){self.count, self.word_time};
            }
        }
    double period = how->beat * (lanes_are_serial(&how->lanes) ? LANE_BITS : 1);
    if (how->clock && from.count)
        period = (double)(self.word_time - from.time) / (double)(self.count - from.count);
    return (struct trial){self.words, self.count, period};
}
