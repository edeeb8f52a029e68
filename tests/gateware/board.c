#include "gateware/board.h"

#include "hdmi/codes.h"
#include "support/testing.h"

enum { FIFO_HZ = 60000000 };

/* Nothing in the core keeps time by the FIFO clock, so it is slowed while the bus is idle, to save CPU. */
enum { IDLE_AFTER_CLOCKS = 32, IDLE_SLOWDOWN = 64 };

/* So is the receive clock, while the source is silent. */
enum { SILENT_RECEIVE_HZ = 250000 };

static uint64_t period_of(double hz) {
    return (uint64_t)(1e15 / hz + 0.5);
}

static bool drive_ddc(struct ddc_bus *bus, bool scl, bool sda) {
    struct board *board = bus->context;
    board->sink.scl = scl;
    board->source_pulls_sda = !sda;
    board_run(board, MICROSECONDS(5));
    return board->sink.sda;
}

void board_open(struct board *board, uint32_t seed) {
    *board = (struct board){
        .core = core_new((int)seed + 1),
        .seed = seed,
        .reference.period = period_of(core_reference_hz),
        .fifo.period = period_of(FIFO_HZ),
        .sink = {.five_volts = true, .scl = true},
        .ddc = {.drive = drive_ddc, .context = board},
        .chip.seed = seed,
    };
    wire_command(board->stray_command, WIRE_EDID_WRITE, 0, 0);
    board_set_fifo_clock(board, FIFO_CLOCK_GOOD);
    board_set_character_rate(board, 0);
}

void board_close(struct board *board) {
    core_free(board->core);
}

void board_set_character_rate(struct board *board, double rate_hz) {
    double clock_hz = board->receive_clock_hz > 0 ? board->receive_clock_hz : rate_hz / 4;
    board->receive.period = period_of(rate_hz > 0 ? clock_hz : SILENT_RECEIVE_HZ);
    board->receive.next = board->now + board->receive.period;
    board->word.period = rate_hz > 0 ? period_of(rate_hz / 4) : 0;
    board->word.next = rate_hz > 0 ? board->now + board->word.period : UINT64_MAX;
}

void board_stop_receive_clock(struct board *board) {
    board->receive.next = UINT64_MAX;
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
    if (board->word.next <= board->receive.next) {
        board->word.next += board->word.period;
        pins.valid = !chance(board, board->gap_percent) && board->transmit(board->context, words);
    }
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

/* Without its input a PLL runs on at no steady rate, and the chip's pins are not synchronous to anything. */
static void stray_fifo_cycle(struct board *board) {
    struct fifo_pins *pins = &board->pins;
    pins->rxf_n = pins->txe_n = false;
    pins->data_in = board->stray_command[board->stray_edges++ % sizeof board->stray_command];
    core_fifo_cycle(board->core, pins);
    fifo_chip_in_other_mode(&board->chip, pins);
    board->fifo.next += board->fifo.period * (1 + random_below(&board->seed, 4 * IDLE_SLOWDOWN));
}

static void fifo_cycle(struct board *board) {
    bool busy = fifo_chip_edge(&board->chip, &board->pins, &board->exchange);
    core_fifo_cycle(board->core, &board->pins);
    board->idle_clocks = busy ? 0 : board->idle_clocks + 1;
    board->fifo.next += board->fifo.period * (board->idle_clocks > IDLE_AFTER_CLOCKS ? IDLE_SLOWDOWN : 1);
}

void board_set_fifo_clock(struct board *board, enum fifo_clock state) {
    board->fifo_clock = state;
    board->fifo.next = state == FIFO_CLOCK_STOPPED ? UINT64_MAX : board->now;
    core_set_fifo_clock_good(board->core, state == FIFO_CLOCK_GOOD, &board->pins);
    if (state != FIFO_CLOCK_GOOD)
        fifo_chip_in_other_mode(&board->chip, &board->pins);
}

void board_run(struct board *board, uint64_t duration) {
    board->now += duration;
    for (;;) {
        uint64_t slow = board->fifo.next < board->reference.next ? board->fifo.next : board->reference.next;
        if (slow >= board->now && board->receive.next >= board->now)
            return;
        if (board->receive.next <= slow)
            receive_cycle(board);
        else if (board->fifo.next != slow)
            reference_cycle(board);
        else if (board->fifo_clock == FIFO_CLOCK_GOOD)
            fifo_cycle(board);
        else
            stray_fifo_cycle(board);
    }
}
