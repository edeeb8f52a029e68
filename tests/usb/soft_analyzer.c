/* A launcher with an analyzer in software behind the chip. Its stream never runs ahead of wall time, and
 * falls behind as far as the host or the machine needs. */
#include "base/bits.h"
#include "base/clock.h"
#include "support/frames.h"
#include "tmds/reducer.h"
#include "usb/launcher.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { REVISION = 7, GATES_PER_SECOND = 100, SNAPSHOT_CHARACTERS = 2048, BUFFER_BYTES = 16384 };
enum { CHUNK_CHARACTERS = 4096, SLICE_CHUNKS = 64, FRAME_TOKENS = 1024, FAULT_AFTER_FRAMES = 2 };

static const double gate_seconds = 1.0 / GATES_PER_SECOND;

enum fault {
    FAULT_NONE,
    FAULT_NEXT_VERSION,
    FAULT_ODD_ORDER,       /* the source has another control bit order than the assumed one */
    FAULT_NO_ORDER,        /* or one that is no order at all */
    FAULT_LATE_SCRAMBLING, /* the snapshots are from before it began */
    FAULT_FLOOD,           /* a token for every character, as fast as the host takes them */
    FAULT_SKIP_FRAME,      /* this and the rest strike once, early in a stream */
    FAULT_MISCOUNT,
    FAULT_RATE_DRIFT,
    FAULT_LOSE_LOCK,
    FAULT_RELOCK_SLOWER,
    FAULT_STUCK,       /* heartbeats go on, without tokens */
    FAULT_MARKED_HOLE, /* the other way to report an overflow */
};

static const char *const fault_names[] = {
    "sound",    "next-version", "odd-order", "no-order",      "late-scrambling", "flood",      "skip-frame",
    "miscount", "rate-drift",   "lose-lock", "relock-slower", "stuck",           "marked-hole"};

struct analyzer {
    struct model model;
    struct bench *bench;
    enum fault fault;

    uint8_t window[WIRE_COMMAND_SIZE];
    struct wire_status status; /* its flags are worked out when it is sent */
    struct edid edid;
    bool hot_plug;
    double pulse_ends; /* 0 outside a pulse */
    struct control_order order;

    uint32_t restarts;
    struct sim_link link; /* no rate: no lock */
    double locked_since, drift;

    bool streaming, stuck;
    struct reducer reducer;
    uint32_t characters, frames;
    double stream_time, heartbeat_due;

    struct frame_writer out;
    size_t out_sent;
    uint32_t words[CHUNK_CHARACTERS];
    uint16_t tokens[FRAME_TOKENS + CHUNK_CHARACTERS + 1];
};

static bool locked(const struct analyzer *self) {
    return self->link.character_rate_hz > 0;
}

static void send_status(struct analyzer *self) {
    struct wire_status *status = &self->status;
    status->version = self->fault == FAULT_NEXT_VERSION ? WIRE_VERSION + 1 : WIRE_VERSION;
    status->flags =
        (uint16_t)(WIRE_FIVE_VOLTS | locked(self) * WIRE_LOCKED |
                   self->link.scrambled * WIRE_SCRAMBLING_ENABLED |
                   self->link.quarter_clock * WIRE_QUARTER_CLOCK | self->hot_plug * WIRE_HOT_PLUG_HIGH |
                   (self->pulse_ends > 0) * WIRE_PULSING | self->streaming * WIRE_STREAMING);
    bool whole_gate = clock_seconds() - self->locked_since >= gate_seconds;
    double rate_hz = whole_gate ? self->link.character_rate_hz * (1 + self->drift) : 0;
    status->gate_characters = (uint32_t)lround(rate_hz * gate_seconds);
    frames_add_status(&self->out, status);
    self->heartbeat_due = clock_seconds() + gate_seconds;
}

static void send_mark(struct analyzer *self, enum token_mark mark) {
    uint16_t token = token_make(TOKEN_MARK, mark);
    frames_add_stream(&self->out, self->characters, (struct token_span){&token, 1});
    reducer_init(&self->reducer);
    reducer_set_order(&self->reducer, &self->order);
}

/* Swapping two bits of every vector gives another of the 576 orders; adding to it gives none. */
static uint32_t recode_control(uint32_t code, enum fault fault) {
    const struct code_info *info = &code_table()[code];
    if (info->code_class != CODE_SCRAMBLED_CONTROL)
        return code;
    uint32_t vector = info->value;
    return scrambled_control_codes[fault == FAULT_NO_ORDER ? (vector + 3) % 16
                                                           : (vector & 6) | (vector & 1) << 3 | vector >> 3];
}

static void receive_characters(struct analyzer *self, size_t count) {
    sim_source_read(self->bench->source, self->words, count);
    if (self->fault != FAULT_ODD_ORDER && self->fault != FAULT_NO_ORDER)
        return;
    for (uint32_t *word = self->words; word < self->words + count; word++)
        *word = word_of(recode_control(word_code(*word, 0), self->fault),
                        recode_control(word_code(*word, 1), self->fault),
                        recode_control(word_code(*word, 2), self->fault));
}

static void send_snapshot(struct analyzer *self) {
    if (locked(self)) {
        receive_characters(self, 1 + self->status.commands * 977U % CHUNK_CHARACTERS); /* time passes */
        receive_characters(self, SNAPSHOT_CHARACTERS);
    }
    for (size_t i = 0; self->fault == FAULT_LATE_SCRAMBLING && i < SNAPSHOT_CHARACTERS; i++)
        self->words[i] = word_of(control_codes[0], control_codes[0], control_codes[0]);
    frames_add_snapshot(&self->out, self->words, locked(self) ? SNAPSHOT_CHARACTERS : 0);
}

static void start_stream(struct analyzer *self) {
    self->streaming = true;
    self->stuck = false;
    self->characters = self->frames = self->status.dropped = 0;
    reducer_init(&self->reducer);
    reducer_set_order(&self->reducer, &self->order);
    if (!locked(self))
        send_mark(self, MARK_LOCK_LOST);
}

static void watch_link(struct analyzer *self) {
    const struct bench *bench = self->bench;
    struct sim_link link = bench->transmitting ? sim_source_link(bench->source) : (struct sim_link){0};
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
    bench_hot_plug_low(self->bench);
    watch_link(self);
}

static void watch_pulse(struct analyzer *self) {
    if (self->pulse_ends == 0 || clock_seconds() < self->pulse_ends)
        return;
    self->pulse_ends = 0;
    self->hot_plug = true;
    struct error error;
    if (!bench_read_edid(self->bench, &self->edid, &error))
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
        self->pulse_ends = clock_seconds() + value / 1000.0;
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
    uint8_t check = 0;
    for (size_t i = 0; i < WIRE_COMMAND_SIZE; i++)
        check ^= window[i];
    if (window[0] != WIRE_COMMAND_SYNC || check != 0xFF)
        return;
    self->status.commands++;
    carry_out(self, window[1], window[2], load_le32(window + 3));
    memset(window, 0, WIRE_COMMAND_SIZE);
}

static void strike(struct analyzer *self) {
    switch (self->fault) {
    case FAULT_SKIP_FRAME: self->out.sequence++; break;
    case FAULT_MISCOUNT: self->characters++; break;
    case FAULT_RELOCK_SLOWER: send_mark(self, MARK_LOCK_LOST); /* fall through */
    case FAULT_RATE_DRIFT:
        self->drift = -0.001;
        send_status(self);
        break;
    case FAULT_LOSE_LOCK: send_mark(self, MARK_LOCK_LOST); break;
    case FAULT_STUCK: self->stuck = true; break;
    case FAULT_MARKED_HOLE: send_mark(self, MARK_DATA_LOST); break;
    default: return;
    }
    self->fault = FAULT_NONE;
}

static void send_slice(struct analyzer *self) {
    size_t count = 0;
    for (size_t chunk = 0; chunk < SLICE_CHUNKS && count < FRAME_TOKENS; chunk++) {
        receive_characters(self, CHUNK_CHARACTERS);
        count += reducer_run(&self->reducer, self->words, CHUNK_CHARACTERS, self->tokens + count).tokens;
        self->characters += CHUNK_CHARACTERS;
        self->stream_time += CHUNK_CHARACTERS / self->link.character_rate_hz;
    }
    if (count % 2 != 0)
        self->tokens[count++] = WIRE_PADDING;
    frames_add_stream(&self->out, self->characters, (struct token_span){self->tokens, count});
    if (++self->frames == FAULT_AFTER_FRAMES)
        strike(self);
}

static void send_flood(struct analyzer *self) {
    for (uint32_t i = 0; i < CHUNK_CHARACTERS; i++)
        self->tokens[i] = token_make(TOKEN_BAD_VIDEO, self->characters++ % 1021);
    frames_add_stream(&self->out, self->characters, (struct token_span){self->tokens, CHUNK_CHARACTERS});
}

/* True if it made anything. */
static bool run_stream(struct analyzer *self, bool stalled) {
    size_t backlog = self->out.bytes.size - self->out_sent;
    double now = clock_seconds();
    if (!self->streaming || (backlog > 0 && !stalled))
        return false;
    if (now >= self->heartbeat_due && backlog == 0)
        send_status(self);
    self->stream_time = fmax(self->stream_time, now - gate_seconds);
    if (!locked(self) || self->stuck || (self->stream_time > now && !stalled))
        return false;
    if (self->status.dropped == 0 && backlog <= BUFFER_BYTES) {
        (self->fault == FAULT_FLOOD ? send_flood : send_slice)(self);
        return true;
    }
    self->status.dropped += CHUNK_CHARACTERS;
    return false;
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
    watch_link(self);
    while (exchange->taken < exchange->waiting)
        take_byte(self, exchange->from_host[exchange->taken++]);
    bool made = run_stream(self, exchange->stalled);
    hand_over(self, exchange);
    return made || exchange->sent > 0;
}

static bool inject(struct model *model, const char *fault) {
    for (size_t i = 0; i < COUNT_OF(fault_names); i++) {
        if (strcmp(fault, fault_names[i]) == 0) {
            ((struct analyzer *)model)->fault = (enum fault)i;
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
