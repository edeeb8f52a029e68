/* The analyzer in software. Beside the faults below, "fault basic" takes away the protocol's optional parts,
 * and "fault slow-board" makes it a 93 MHz receiver. */
#ifndef HDMICTS_TESTS_USB_SOFT_ANALYZER_H
#define HDMICTS_TESTS_USB_SOFT_ANALYZER_H

#include "support/frames.h"
#include "tmds/reducer.h"
#include "usb/launcher.h"

enum { GATES_PER_SECOND = 100, CHUNK_CHARACTERS = 4096, FRAME_TOKENS = 1024 };

static const double gate_seconds = 1.0 / GATES_PER_SECOND;

enum fault {
    FAULT_NONE,
    FAULT_NEXT_VERSION,
    FAULT_ODD_ORDER,       /* the source has another control bit order than the assumed one */
    FAULT_NO_ORDER,        /* or one that is no order at all */
    FAULT_NOISY_LANE,      /* channel 1 has a wrong bit in every chunk */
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

struct analyzer {
    struct model model;
    struct bench *bench;
    enum fault fault;
    bool basic;

    uint8_t window[WIRE_COMMAND_SIZE];
    uint32_t received; /* since the latest command */
    uint8_t parity;
    struct wire_status status; /* its flags are worked out when it is sent */
    struct edid edid;
    bool hot_plug;
    uint32_t blocks_read;
    double pulse_seconds, pulse_ends; /* 0 outside a pulse */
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

static inline bool locked(const struct analyzer *self) {
    return self->link.character_rate_hz > 0;
}

void send_status(struct analyzer *self);

void send_mark(struct analyzer *self, enum token_mark mark);
void send_snapshot(struct analyzer *self);
void start_stream(struct analyzer *self);
bool run_stream(struct analyzer *self, bool stalled); /* true if it made anything */

#endif
