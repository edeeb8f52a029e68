#include "gateware/board.h"

#include "hdmi/codes.h"
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>

enum { FIFO_HZ = 60000000 };

/* Nothing in the core keeps time by the FIFO clock, so it is slowed while the bus is idle, to save CPU. */
enum { IDLE_AFTER_CLOCKS = 32, IDLE_SLOWDOWN = 64 };

static uint64_t period_of(double hz) {
    return (uint64_t)(1e15 / hz + 0.5);
}

void board_open(struct board *board, uint32_t seed) {
    *board = (struct board){
        .core = core_new((int)seed + 1),
        .seed = seed,
        .receive.next = UINT64_MAX,
        .reference.period = period_of(REFERENCE_HZ),
        .fifo.period = period_of(FIFO_HZ),
        .sink = {.five_volts = true, .scl = true},
        .pins = {.oe_n = true, .rd_n = true, .wr_n = true},
    };
}

void board_close(struct board *board) {
    core_free(board->core);
}

void board_set_character_rate(struct board *board, double rate_hz) {
    board->receive.period = rate_hz > 0 ? period_of(rate_hz / 4) : 0;
    board->receive.next = rate_hz > 0 ? board->now + board->receive.period : UINT64_MAX;
}

void board_skew_lanes(struct board *board) {
    uint32_t common = random_below(&board->seed, 40);
    for (uint32_t lane = 0; lane < CHANNEL_COUNT; lane++)
        board->lane_delay[lane] = common + random_below(&board->seed, SKEW_MAX_BITS + 1);
}

static bool chance(struct board *board, uint32_t percent) {
    return percent && random_below(&board->seed, 100) < percent;
}

static uint64_t delayed_bits(struct board *board, uint32_t lane, const uint32_t words[4]) {
    uint64_t *history = board->lane_history[lane];
    uint64_t bits = 0;
    for (uint32_t i = 0; i < 4; i++)
        bits |= (uint64_t)word_code(words[i], lane) << (10 * i);
    history[board->words_sent % LANE_HISTORY] = bits;
    uint32_t newer = board->words_sent - board->lane_delay[lane] / 40;
    uint32_t shift = board->lane_delay[lane] % 40;
    bits = history[newer % LANE_HISTORY] << shift | history[(newer - 1) % LANE_HISTORY] >> (40 - shift);
    return bits & ((1ULL << 40) - 1);
}

static void receive_cycle(struct board *board) {
    uint32_t words[4];
    struct receive_pins pins = {0};
    pins.valid = !chance(board, board->gap_percent) && board->transmit(board->context, words);
    if (pins.valid) {
        for (uint32_t lane = 0; lane < CHANNEL_COUNT; lane++)
            pins.lane[lane] = delayed_bits(board, lane, words);
        board->words_sent++;
    }
    core_receive_cycle(board->core, &pins);
    board->receive.next += board->receive.period;
}

static void reference_cycle(struct board *board) {
    board->sink.sda = !board->source_pulls_sda && !board->sink.sda_low;
    core_reference_cycle(board->core, &board->sink);
    board->reference.next += board->reference.period;
}

static const char *broken_bus_rule(const struct board *board) {
    const struct fifo_pins *pins = &board->pins;
    if (pins->data_drive && (!pins->oe_n || board->was_enabled))
        return "it drives the data pins while the chip may";
    if (!pins->oe_n && board->was_driven)
        return "OE# fell with no clock for the data pins to float";
    if (!pins->rd_n && (pins->oe_n || !board->was_enabled))
        return "RD# is low without OE# low a clock ahead of it";
    if (!pins->wr_n && !pins->data_drive)
        return "WR# is low while the data pins float";
    return NULL;
}

static void fifo_cycle(struct board *board) {
    struct fifo_pins *pins = &board->pins;
    struct exchange *exchange = &board->exchange;
    const char *broken = broken_bus_rule(board);
    if (broken) {
        (void)fprintf(stderr, "The core broke a rule of the FIFO bus: %s\n", broken);
        abort();
    }
    board->was_enabled = !pins->oe_n;
    board->was_driven = pins->data_drive;

    pins->rxf_n = exchange->taken == exchange->waiting || chance(board, board->hiccup_percent);
    pins->txe_n = exchange->sent == exchange->room || chance(board, board->hiccup_percent);
    pins->data_in = pins->oe_n || pins->rxf_n ? 0xC5 : exchange->from_host[exchange->taken];
    bool writes = !pins->wr_n && !pins->txe_n;
    if (writes)
        exchange->to_host[exchange->sent++] = pins->data_out;
    if (!pins->rd_n && !pins->rxf_n)
        exchange->taken++;
    core_fifo_cycle(board->core, pins);

    board->idle_clocks = writes || !pins->rxf_n ? 0 : board->idle_clocks + 1;
    board->fifo.next += board->fifo.period * (board->idle_clocks > IDLE_AFTER_CLOCKS ? IDLE_SLOWDOWN : 1);
}

void board_run(struct board *board, uint64_t duration) {
    board->now += duration;
    for (;;) {
        uint64_t slow = board->fifo.next < board->reference.next ? board->fifo.next : board->reference.next;
        if (slow >= board->now && board->receive.next >= board->now)
            return;
        if (board->receive.next <= slow)
            receive_cycle(board);
        else if (board->fifo.next == slow)
            fifo_cycle(board);
        else
            reference_cycle(board);
    }
}
