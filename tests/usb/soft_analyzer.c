/* A launcher with an analyzer in software behind the chip: its commands, its status and its sink. */
#include "usb/soft_analyzer.h"

#include "base/bits.h"
#include "base/clock.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { REVISION = 7, SLOW_BOARD_HZ = 93000000 };

static const char *const fault_names[] = {"sound",      "next-version",    "odd-order", "no-order",
                                          "noisy-lane", "late-scrambling", "flood",     "skip-frame",
                                          "miscount",   "rate-drift",      "lose-lock", "relock-slower",
                                          "stuck",      "marked-hole"};

void send_status(struct analyzer *self) {
    struct wire_status *status = &self->status;
    status->version = self->fault == FAULT_NEXT_VERSION ? WIRE_VERSION + 1 : WIRE_VERSION;
    status->flags =
        (uint16_t)(self->bench->powered * WIRE_FIVE_VOLTS | locked(self) * WIRE_LOCKED |
                   (self->link.scrambled && self->bench->scdc_written) * WIRE_SCRAMBLING_ENABLED |
                   self->link.quarter_clock * WIRE_QUARTER_CLOCK | self->hot_plug * WIRE_HOT_PLUG_HIGH |
                   (self->pulse_ends > 0) * WIRE_PULSING | self->streaming * WIRE_STREAMING);
    if (!self->basic)
        status->flags |= (uint16_t)(WIRE_TELLS_EDID_READS | WIRE_HAS_FIFO_TEST |
                                    self->blocks_read << WIRE_EDID_READS_SHIFT);
    bool whole_gate = clock_seconds() - self->locked_since >= gate_seconds;
    double rate_hz = whole_gate ? self->link.character_rate_hz * (1 + self->drift) : 0;
    status->gate_characters = (uint32_t)lround(rate_hz * gate_seconds);
    frames_add_status(&self->out, status);
    self->heartbeat_due = clock_seconds() + gate_seconds;
}

static void watch_link(struct analyzer *self) {
    const struct bench *bench = self->bench;
    struct sim_link link = bench->transmitting ? sim_source_link(bench->source) : (struct sim_link){0};
    uint32_t limit_hz = self->status.max_rate_hz;
    if ((limit_hz && link.character_rate_hz > limit_hz) || (link.quarter_clock && !bench->scdc_written))
        link = (struct sim_link){0};
    if (bench->restarts != self->restarts || link.character_rate_hz != self->link.character_rate_hz) {
        if (self->streaming && locked(self) && self->status.dropped == 0)
            send_mark(self, MARK_LOCK_LOST);
        self->locked_since = clock_seconds();
        self->drift = 0;
    }
    self->restarts = bench->restarts;
    self->link = link;
}

static void lower_hot_plug(struct analyzer *self) {
    self->hot_plug = false;
    self->blocks_read = 0;
    bench_hot_plug_low(self->bench);
    watch_link(self);
}

static void watch_pulse(struct analyzer *self) {
    if (self->pulse_ends == 0 || clock_seconds() < self->pulse_ends)
        return;
    self->pulse_ends = 0;
    self->hot_plug = true;
    bench_hot_plug_high(self->bench, self->pulse_seconds);
}

static void serve_edid(struct analyzer *self) {
    size_t blocks = bench_fetches(self->bench, self->edid.size / EDID_BLOCK_SIZE);
    struct error error;
    self->blocks_read |= (1U << blocks) - 1;
    if (blocks > 0 && blocks * EDID_BLOCK_SIZE == self->edid.size &&
        !bench_read_edid(self->bench, &self->edid, &error))
        fprintf(stderr, "source: %s\n", error.message);
}

static void carry_out(struct analyzer *self, uint8_t opcode, uint8_t index, uint32_t value) {
    switch (opcode) {
    case WIRE_IDENTIFY:
        self->status.nonce = value;
        send_status(self);
        break;
    case WIRE_STOP: self->streaming = false; break;
    case WIRE_START: start_stream(self); break;
    case WIRE_EDID_WRITE:
        store_le(self->edid.bytes + 4 * (index % 128), value, 4);
        lower_hot_plug(self);
        break;
    case WIRE_HOT_PLUG:
        if (value < WIRE_LEAST_PULSE_MS || index < 1 || index > WIRE_EDID_BLOCKS)
            abort(); /* hardware would put up with it, but the driver must not ask */
        self->edid.size = (size_t)index * EDID_BLOCK_SIZE;
        self->pulse_seconds = value / 1000.0;
        self->pulse_ends = clock_seconds() + self->pulse_seconds;
        lower_hot_plug(self);
        break;
    case WIRE_SET_ORDER: control_order_unpack((uint16_t)value, &self->order); break;
    case WIRE_TAKE_SNAPSHOT: send_snapshot(self); break;
    default: break;
    }
}

static void take_byte(struct analyzer *self, uint8_t byte) {
    uint8_t *window = memmove(self->window, self->window + 1, WIRE_COMMAND_SIZE - 1);
    window[WIRE_COMMAND_SIZE - 1] = byte;
    self->parity ^= byte;
    self->received++;
    if (window[0] != WIRE_COMMAND_SYNC)
        return;
    uint8_t check = 0;
    for (size_t i = 0; i < WIRE_COMMAND_SIZE; i++)
        check ^= window[i];
    if (check != 0xFF)
        return;
    self->status.commands++;
    self->received = self->parity = 0;
    carry_out(self, window[1], window[2], load_le32(window + 3));
    memset(window, 0, WIRE_COMMAND_SIZE);
}

static void hand_over(struct analyzer *self, struct exchange *exchange) {
    size_t backlog = self->out.bytes.size - self->out_sent;
    exchange->sent = backlog < exchange->room ? backlog : exchange->room;
    memcpy(exchange->to_host, text_string(&self->out.bytes) + self->out_sent, exchange->sent);
    self->out_sent += exchange->sent;
    if (self->out_sent == self->out.bytes.size)
        self->out_sent = self->out.bytes.size = 0;
}

static bool advance(struct model *model, struct exchange *exchange) {
    struct analyzer *self = (struct analyzer *)model;
    watch_pulse(self);
    serve_edid(self);
    watch_link(self);
    while (exchange->taken < exchange->waiting)
        take_byte(self, exchange->from_host[exchange->taken++]);
    if (!self->basic && self->received >= WIRE_TEST_TRIGGER && !self->streaming && self->out.bytes.size == 0)
        frames_add_pattern(&self->out, self->received, self->parity);
    bool made = run_stream(self, exchange->stalled);
    hand_over(self, exchange);
    return made || exchange->sent > 0;
}

static bool inject(struct model *model, const char *fault) {
    struct analyzer *self = (struct analyzer *)model;
    if (strcmp(fault, "basic") == 0)
        return self->basic = true;
    if (strcmp(fault, "slow-board") == 0) {
        self->status.max_rate_hz = SLOW_BOARD_HZ;
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(fault_names); i++) {
        if (strcmp(fault, fault_names[i]) == 0) {
            self->fault = (enum fault)i;
            return true;
        }
    }
    return false;
}

static void close_analyzer(struct model *model) {
    text_free(&((struct analyzer *)model)->out.bytes);
    free(model);
}

static struct model *analyzer_new(struct bench *bench) {
    struct analyzer *self = calloc(1, sizeof *self);
    if (!self)
        abort();
    self->model = (struct model){advance, inject, close_analyzer};
    self->bench = bench;
    self->status = (struct wire_status){.revision = REVISION, .gates_per_second = GATES_PER_SECOND};
    self->order = control_order_assumed;
    self->out.sequence = UINT32_MAX - 20; /* so that every test sees it wrap */
    return &self->model;
}

int main(int argc, char **argv) {
    return launcher_main(argc, argv, analyzer_new);
}
