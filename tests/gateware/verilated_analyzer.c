/* A launcher with the Verilated core behind the chip, and the virtual source on its pins. */
#include "gateware/board.h"
#include "usb/launcher.h"

#include <stdio.h>
#include <stdlib.h>

enum { BLOCK_CHARACTERS = 1024, STEP_CLOCKS = 64, SLICE_STEPS = 64, IDLE_STEP_MICROSECONDS = 50 };

struct analyzer {
    struct model model;
    struct bench *bench;
    struct board board;

    bool hot_plug;
    uint32_t restarts, clock_stops;
    struct sim_link link; /* no rate: the source is silent */
    uint32_t words[BLOCK_CHARACTERS];
    size_t next_word;
};

static bool transmit(void *context, uint32_t words[4]) {
    struct analyzer *self = context;
    if (self->next_word == 0)
        sim_source_read(self->bench->source, self->words, BLOCK_CHARACTERS);
    for (size_t i = 0; i < 4; i++)
        words[i] = self->words[self->next_word + i];
    self->next_word = (self->next_word + 4) % BLOCK_CHARACTERS;
    return true;
}

static void source_gives_up(const char *why) {
    (void)fprintf(stderr, "source: %s\n", why);
    abort();
}

/* As HDMI 2.0 has it: the link rests while SCDC changes. Then the lanes come up with a new skew. */
static void restart_link(struct analyzer *self, struct sim_link link) {
    struct board *board = &self->board;
    board_set_character_rate(board, 0);
    board_run(board, MILLISECONDS(1));
    uint8_t config = (uint8_t)(link.quarter_clock << 1 | link.scrambled);
    if (board->sink.hot_plug && (config || self->link.scrambled || self->link.quarter_clock) &&
        !ddc_write(&board->ddc, DDC_SCDC, SCDC_TMDS_CONFIG, config))
        source_gives_up("SCDC did not answer");
    board_skew_lanes(board);

    /* A board's clock is a little faster than its fastest link. Slower links are spared the idle clocks. */
    board->receive_clock_hz = link.quarter_clock ? link.character_rate_hz / 4 * 1.01 : 0;

    /* A transceiver that has the wrong clock ratio receives nothing. */
    if (board->sink.quarter_clock == link.quarter_clock)
        board_set_character_rate(board, link.character_rate_hz);
    self->next_word = 0;
    self->link = link;
}

static void watch_link(struct analyzer *self) {
    const struct bench *bench = self->bench;
    struct sim_link link = bench->transmitting ? sim_source_link(bench->source) : (struct sim_link){0};
    if (bench->restarts != self->restarts || link.character_rate_hz != self->link.character_rate_hz)
        restart_link(self, link);
    self->restarts = bench->restarts;
}

static void watch_hot_plug(struct analyzer *self) {
    if (self->board.sink.hot_plug == self->hot_plug)
        return;
    self->hot_plug = self->board.sink.hot_plug;
    if (self->hot_plug)
        bench_hot_plug_high(self->bench, WIRE_LEAST_PULSE_MS / 1000.0);
    else
        bench_hot_plug_low(self->bench);
}

static void fetch_edid_when_due(struct analyzer *self) {
    struct edid edid;
    struct error error;
    if (!self->hot_plug || bench_fetches(self->bench, WIRE_EDID_BLOCKS) == 0)
        return;
    if (!ddc_read_edid(&self->board.ddc, &edid))
        source_gives_up("the EDID could not be read");
    if (!bench_read_edid(self->bench, &edid, &error))
        source_gives_up(error.message);
}

/* The PLL strays while the chip gives no CLKOUT. */
static void watch_fifo_clock(struct analyzer *self, uint32_t clock_stops) {
    enum { STRAY_MICROSECONDS = 200 };
    if (clock_stops == self->clock_stops)
        return;
    self->clock_stops = clock_stops;
    board_set_fifo_clock(&self->board, FIFO_CLOCK_STRAY);
    board_run(&self->board, MICROSECONDS(STRAY_MICROSECONDS));
    board_set_fifo_clock(&self->board, FIFO_CLOCK_GOOD);
}

static bool advance(struct model *model, struct exchange *exchange) {
    struct analyzer *self = (struct analyzer *)model;
    struct board *board = &self->board;
    board->exchange = *exchange;
    watch_fifo_clock(self, exchange->clock_stops);
    for (size_t step = 0; step < SLICE_STEPS; step++) {
        watch_hot_plug(self);
        fetch_edid_when_due(self);
        watch_link(self);
        uint64_t period = board->word.period;
        board_run(board, period ? STEP_CLOCKS * period : MICROSECONDS(IDLE_STEP_MICROSECONDS));
        if (board->exchange.sent == exchange->room && !exchange->stalled)
            break;
    }
    *exchange = board->exchange;
    return self->bench->transmitting || !self->hot_plug;
}

static void close_analyzer(struct model *model) {
    board_close(&((struct analyzer *)model)->board);
    free(model);
}

static struct model *analyzer_new(struct bench *bench) {
    struct analyzer *self = calloc(1, sizeof *self);
    if (!self)
        abort();
    self->model = (struct model){.advance = advance, .close = close_analyzer};
    self->bench = bench;
    board_open(&self->board, 1);
    self->board.transmit = transmit;
    self->board.context = self;

    /* Long enough after power-up to have seen +5 V. */
    board_run(&self->board, MILLISECONDS(2));
    return &self->model;
}

int main(int argc, char **argv) {
    return launcher_main(argc, argv, analyzer_new);
}
