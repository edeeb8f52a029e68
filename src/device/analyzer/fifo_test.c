/* The FIFO test of docs/hardware/wire-protocol.md. */
#include "pattern.h"
#include "self_test.h"

#include "base/clock.h"
#include "base/interrupt.h"

#include <inttypes.h>
#include <stdlib.h>

enum { BLOCK_SIZE = 64 << 10, READ_WAIT_MS = 50, READS_PER_WRITE = 4 };
enum { ZEROS = 8192 }; /* more than a chip holds, so that the write shows whether the FPGA takes them */
enum {
    FRAMES_AT_REST = 16
}; /* with the same count, before the analyzer is taken to have received everything */
enum { FRAMES_TO_COME_TO_REST = 1024 };

static const double busiest_stream_bytes_per_second = 21.3e6; /* from that page's budget */

struct fifo_test {
    struct session *session;
    struct pattern pattern;
    struct error error;

    uint32_t count; /* the analyzer's latest */
    uint8_t parity;
    uint64_t frames_at_rest;
    uint64_t sent, received; /* of `block`, over and over */
    uint32_t wrong_wires;
    uint8_t block[BLOCK_SIZE], parity_before[BLOCK_SIZE + 1], incoming[BLOCK_SIZE];
};

/* Bits 2-0 of every byte have even parity, and so have bits 5-3. Then the XOR of any bytes has two bits
 * clear, and no swapped, stuck or noisy wire makes a command of them. */
static void make_block(struct fifo_test *self) {
    uint32_t state = 1;
    for (size_t i = 0; i < BLOCK_SIZE; i++) {
        state = state * 1664525 + 1013904223;
        uint32_t free_bits = state >> 24 & 0xF6;
        self->block[i] = (uint8_t)(free_bits | ((free_bits >> 1 ^ free_bits >> 2) & 0x09));
        self->parity_before[i + 1] = self->parity_before[i] ^ self->block[i];
    }
}

static uint8_t parity_of_first(const struct fifo_test *self, uint64_t count) {
    return (uint8_t)(self->parity_before[count % BLOCK_SIZE] ^
                     (count / BLOCK_SIZE % 2 ? self->parity_before[BLOCK_SIZE] : 0));
}

static void on_tally(void *context, uint32_t count, uint8_t parity) {
    struct fifo_test *self = context;
    self->frames_at_rest = count == self->count ? self->frames_at_rest + 1 : 0;
    if (self->sent > 0) {
        uint8_t before = parity_of_first(self, self->received);
        self->received += (count - self->count) & WIRE_PATTERN_COUNT_MASK;
        self->wrong_wires |=
            (uint32_t)(parity ^ self->parity ^ before ^ parity_of_first(self, self->received));
    }
    self->count = count;
    self->parity = parity;
}

static bool take_bytes(struct fifo_test *self, uint32_t wait_ms, size_t *size) {
    if (interrupt_requested())
        return error_set(&self->error, "interrupted");
    if (!session_read_raw(self->session, self->incoming, BLOCK_SIZE, size, wait_ms, &self->error))
        return false;
    pattern_feed(&self->pattern, self->incoming, *size);
    return true;
}

static bool at_rest(const struct fifo_test *self) {
    return self->frames_at_rest >= FRAMES_AT_REST;
}

static bool has_fault(const struct fifo_test *self) {
    return pattern_settled(&self->pattern) || self->pattern.bad_frames > 0;
}

static bool explain_silence(struct fifo_test *self) {
    const char *doubt = self->session->transport->doubt;
    self->session->silent = true;
    return error_set(&self->error,
                     "the FPGA takes bytes, and %s. Check TXE# and WR#, and that it has this gateware%s",
                     self->pattern.bytes > 0 ? "stopped sending" : "sends none", doubt ? doubt : "");
}

static bool read_pattern(struct fifo_test *self, double seconds, double *bytes_per_second) {
    static const uint8_t zeros[ZEROS];
    if (!session_write_raw(self->session, zeros, sizeof zeros, &self->error))
        return false;
    double began = 0, spent = 0;
    uint64_t bytes_before = 0;
    struct patience patience = {0};
    while (!pattern_settled(&self->pattern) && (spent < seconds || !(at_rest(self) || has_fault(self)))) {
        size_t size;
        if (!take_bytes(self, READ_WAIT_MS, &size))
            return false;
        if (size > 0)
            patience = (struct patience){0};
        else if (!patience_left(&patience, self->session->timeout_seconds))
            return explain_silence(self);
        if (began == 0 && size > 0) {
            began = clock_seconds();
            bytes_before = self->pattern.bytes;
        }
        spent = began > 0 ? clock_seconds() - began : 0;
        if (spent >= seconds && self->pattern.frames > FRAMES_TO_COME_TO_REST && !at_rest(self) &&
            !has_fault(self))
            return error_set(&self->error, "the FPGA receives bytes that were never sent. Check RXF#");
    }
    *bytes_per_second = spent > 0 ? (double)(self->pattern.bytes - bytes_before) / spent : 0;
    return true;
}

/* The count rests between two blocks too, so only a rest within the last block is the end. */
static bool write_blocks(struct fifo_test *self, double seconds, double *bytes_per_second) {
    size_t size;
    double began = clock_seconds();
    do {
        self->sent += BLOCK_SIZE;
        if (!session_write_raw(self->session, self->block, BLOCK_SIZE, &self->error))
            return false;
        for (size_t i = 0; i < READS_PER_WRITE; i++)
            if (!take_bytes(self, 0, &size))
                return false;
    } while (clock_seconds() - began < seconds);
    *bytes_per_second = (double)self->sent / (clock_seconds() - began);
    struct patience patience = {0};
    while (!has_fault(self) && !(at_rest(self) && self->received > self->sent - BLOCK_SIZE) &&
           patience_left(&patience, self->session->timeout_seconds))
        if (!take_bytes(self, READ_WAIT_MS, &size))
            return false;
    return true;
}

static void judge_from_host(const struct fifo_test *self, struct analyzer_check *check) {
    struct text wires = {0};
    wires_name(self->wrong_wires, &wires);
    if (self->received != self->sent)
        check_set(check, ANALYZER_FAULT,
                  "%" PRIu64 " bytes were sent, and %" PRIu64
                  " arrived. Check CLKOUT, RXF#, RD# and OE#, and their timing",
                  self->sent, self->received);
    else if (self->wrong_wires)
        check_set(check, ANALYZER_FAULT,
                  "wrong bits on %s, in this direction only. Check the FPGA's input timing, OE#, and any "
                  "buffer on the way",
                  text_string(&wires));
    else
        check_set(check, ANALYZER_OK, "%.1f MB without an error", (double)self->sent / 1e6);
    text_free(&wires);
}

static void judge_speed(const struct analyzer_test *test, struct analyzer_check *check) {
    bool enough = test->to_host_bytes_per_second >= busiest_stream_bytes_per_second;
    check_set(check, enough ? ANALYZER_OK : ANALYZER_WARNING,
              "%.1f MB/s to the host, and %.1f MB/s from it while both run",
              test->to_host_bytes_per_second / 1e6, test->from_host_bytes_per_second / 1e6);
    if (!enough)
        error_format(&check->words,
                     "%s. The busiest stream needs %.1f MB/s to the host. Use a USB port of its own, with no "
                     "hub or virtual machine between",
                     check->words.message, busiest_stream_bytes_per_second / 1e6);
}

static void run(struct fifo_test *self, struct analyzer_test *test) {
    struct analyzer_check *checks = test->checks;
    double seconds = test->seconds / 3;
    bool ran = read_pattern(self, seconds, &test->to_host_bytes_per_second);
    bool talked = ran && (has_fault(self) || write_blocks(self, seconds, &test->from_host_bytes_per_second));
    if (interrupt_requested())
        return;
    if (!ran || !pattern_sound(&self->pattern, &self->error)) {
        check_set(&checks[CHECK_TO_HOST], ANALYZER_FAULT, "%s", self->error.message);
        return;
    }
    check_set(&checks[CHECK_TO_HOST], ANALYZER_OK, "%.1f MB without an error",
              (double)(self->pattern.frames * PATTERN_FRAME_SIZE) / 1e6);
    if (talked) {
        judge_from_host(self, &checks[CHECK_FROM_HOST]);
        judge_speed(test, &checks[CHECK_SPEED]);
    } else {
        check_set(&checks[CHECK_FROM_HOST], ANALYZER_FAULT, "%s", self->error.message);
    }
}

void fifo_test_run(struct session *session, struct analyzer_test *test) {
    struct fifo_test *self = calloc(1, sizeof *self);
    if (!self) {
        check_set(&test->checks[CHECK_TO_HOST], ANALYZER_FAULT, "out of memory");
        return;
    }
    self->session = session;
    self->pattern.on_tally = on_tally;
    self->pattern.context = self;
    make_block(self);
    run(self, test);
    free(self);
}
