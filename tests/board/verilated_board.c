/* A launcher with the whole Nexys Video behind the chip, and the virtual source on a poor cable. Its own
 * fault is "eye-shuts": for a moment, once the next stream is under way. */
#include "board/nexys.h"
#include "device/wire.h"
#include "support/testing.h"
#include "usb/launcher.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double STEP = 25e-6, SILENCE = 0.2e-3, FIRST_PICTURE = 2e-3, STREAM_UNDER_WAY = 25e-3;

/* In bits: the most that HDMI lets a source jitter, and the most skew that a sink has to take. */
static const double JITTER = 0.3, DISTORTION = 0.05, SKEW = 4;
enum { SKEW_STEPS = 1000, SLICE_STEPS = 20 };

struct station {
    struct model model;
    struct bench *bench;
    struct nexys *nexys;
    uint64_t seed;
    uint32_t restarts, clock_stops;
    bool hot_plug, eye_will_shut;
    double eye_shuts_at;
};

static void transmit(void *source, uint32_t *words, size_t count) {
    sim_source_read(source, words, count);
}

/* Each format is held for long enough to be locked to, however soon the next is asked for. */
static void restart_lanes(struct station *self) {
    struct serial_link *cable = &self->nexys->cells.cable;
    self->restarts = self->bench->restarts;
    nexys_set_rate(self->nexys, 0);
    nexys_run(self->nexys, SILENCE);
    if (!self->bench->transmitting)
        return;
    double rate_hz = sim_source_link(self->bench->source).character_rate_hz, bit = 0.1 / rate_hz;
    cable->jitter = JITTER * bit;
    cable->distortion = DISTORTION * bit;
    for (size_t lane = 0; lane < CHANNEL_COUNT; lane++)
        cable->skew[lane] = SKEW * bit * random_below(&self->seed, SKEW_STEPS) / SKEW_STEPS;
    nexys_set_rate(self->nexys, rate_hz);
    nexys_run(self->nexys, FIRST_PICTURE);
}

static void act_as_source(struct station *self) {
    bool was_high = self->hot_plug;
    self->hot_plug = self->nexys->pins.hot_plug;
    struct edid edid;
    struct error error = {"the EDID could not be read"};
    if (was_high && !self->hot_plug)
        bench_hot_plug_low(self->bench);
    if (!was_high && self->hot_plug &&
        !(ddc_read_edid(&self->nexys->ddc, &edid) && bench_read_edid(self->bench, &edid, &error)))
        fail_msg("source: %s", error.message);
    if (self->restarts != self->bench->restarts)
        restart_lanes(self);
}

static bool took_start(const struct exchange *exchange) {
    for (size_t i = 0; i + 1 < exchange->taken; i++)
        if (exchange->from_host[i] == WIRE_COMMAND_SYNC && exchange->from_host[i + 1] == WIRE_START)
            return true;
    return false;
}

static void shut_eye_when_due(struct station *self) {
    struct nexys *nexys = self->nexys;
    if (self->eye_will_shut && took_start(&nexys->exchange))
        self->eye_shuts_at = nexys->cells.now + STREAM_UNDER_WAY;
    if (nexys->cells.now < self->eye_shuts_at)
        return;
    self->eye_will_shut = false;
    self->eye_shuts_at = INFINITY;
    nexys->cells.cable.jitter *= 4;
    nexys_run(nexys, SILENCE);
    nexys->cells.cable.jitter /= 4;
}

static bool advance(struct model *model, struct exchange *exchange) {
    struct station *self = (struct station *)model;
    struct nexys *nexys = self->nexys;

    /* The host is kept waiting meanwhile, or a question after the hook could be answered for the old link. */
    nexys->exchange = (struct exchange){0};
    if (self->clock_stops != exchange->clock_stops) {
        self->clock_stops = exchange->clock_stops;
        nexys_set_clkout(nexys, false);
        nexys_run(nexys, SILENCE);
        nexys_set_clkout(nexys, true);
    }
    act_as_source(self);

    nexys->exchange = *exchange;
    for (size_t step = 0; step < SLICE_STEPS; step++) {
        nexys_run(nexys, STEP);
        if (nexys->exchange.sent == exchange->room)
            break;
    }
    shut_eye_when_due(self);
    *exchange = nexys->exchange;
    return true;
}

static bool inject(struct model *model, const char *fault) {
    bool known = strcmp(fault, "eye-shuts") == 0;
    ((struct station *)model)->eye_will_shut |= known;
    return known;
}

static void close_station(struct model *model) {
    nexys_free(((struct station *)model)->nexys);
    free(model);
}

static struct model *station_new(struct bench *bench) {
    struct station *self = malloc(sizeof *self);
    if (!self)
        abort();
    *self = (struct station){.model = {.advance = advance, .inject = inject, .close = close_station},
                             .bench = bench,
                             .nexys = nexys_new(1),
                             .clock_stops = UINT32_MAX,
                             .eye_shuts_at = INFINITY};
    self->nexys->cells.cable = (struct serial_link){.transmit = transmit, .context = bench->source};
    self->nexys->cells.negative_pin_lag = 30e-12;
    nexys_run(self->nexys, 2e-3);
    return &self->model;
}

int main(int argc, char **argv) {
    return launcher_main(argc, argv, station_new);
}
