/* A host wired straight to the board's FIFO pins, and a source that plays prepared characters. The driver's
 * own parser checks every frame's sync word, sequence number, CRC and character count. */
#ifndef HDMICTS_TESTS_GATEWARE_HOST_H
#define HDMICTS_TESTS_GATEWARE_HOST_H

#include "device/wire.h"
#include "gateware/board.h"
#include "gateware/traffic.h"

/* The FIFO pins keep up with a token for every character at this rate. */
enum { SLOW_RATE_HZ = 25000000 };

struct host {
    struct board board;
    struct wire_parser *parser;
    bool paused; /* the chip is full */

    const struct traffic *traffic;
    size_t played;
    bool looping;

    uint16_t commands;
    struct wire_status status; /* the latest */
    size_t frames[WIRE_SNAPSHOT + 1];
    uint16_t *tokens; /* since host_start */
    size_t token_count;
    uint32_t snapshot[WIRE_SNAPSHOT_MAX];
    size_t snapshot_size;
};

struct host *host_new(uint32_t seed);
void host_free(struct host *host);

void host_run(struct host *host, uint64_t duration);
void host_write(struct host *host, const uint8_t *bytes, size_t size);
void host_send(struct host *host, enum wire_opcode opcode, uint8_t index, uint32_t value);

/* These wait for the answer. */
struct wire_status host_identify(struct host *host);
void host_start(struct host *host, const struct control_order *order);
void host_stop(struct host *host);
void host_snapshot(struct host *host);

/* Runs until the next frame of that type has come. */
void host_await(struct host *host, enum wire_frame_type type);

/* Plays `traffic` over and over, from now on. */
void host_loop(struct host *host, const struct traffic *traffic, double rate_hz);

/* Plays it once, then falls silent, and runs until the stream has delivered everything. */
void host_play(struct host *host, const struct traffic *traffic, double rate_hz);

#endif
