#include "board/nexys.h"

#include <math.h>
#include <stdlib.h>

static const double OSCILLATOR_HZ = 100e6, CLKOUT_HZ = 60e6, DDC_HALF_PERIOD = 5e-6;

/* Nothing keeps time by the FIFO clock, so most of its edges are left out while the bus is idle. */
enum { IDLE_AFTER_CLOCKS = 32, IDLE_STRIDE = 64 };

static bool drive_ddc(struct ddc_bus *bus, bool scl, bool sda) {
    struct nexys *nexys = bus->context;
    nexys->pins.scl = scl;
    nexys->pins.source_pulls_sda = !sda;
    nexys_run(nexys, DDC_HALF_PERIOD);
    return nexys->pins.sda;
}

static void set_pin(struct nexys *nexys, size_t pin, double hz) {
    nexys->cells.all[pin].clock = (struct clock){.hz = hz, .origin = nexys->cells.now};
    nexys->cells.stale = true;
}

struct nexys *nexys_new(int seed) {
    struct nexys *nexys = calloc(1, sizeof *nexys);
    if (!nexys)
        abort();
    nexys->ddc = (struct ddc_bus){drive_ddc, nexys};
    nexys->pins = (struct fpga_pins){.scl = true, .fifo = {.rxf_n = true, .txe_n = true}};
    struct cells *cells = &nexys->cells;
    cells_open(cells, &nexys->pins, seed);
    for (size_t i = 0; i < cells->count; i++) {
        const struct cell *cell = &cells->all[i];
        if (cell->kind != CELL_BUFGCTRL && cell->kind != CELL_BUFR)
            continue;
        require_of_design(nexys->ticker_count < TICKERS_MAX, "it has too many clocks");
        nexys->tickers[nexys->ticker_count++] = (struct ticker){
            .cell = cell, .bit = 1ULL << i, .pin = cells_pin_behind(cells, cell), .next = INFINITY};
    }
    set_pin(nexys, PIN_OSCILLATOR, OSCILLATOR_HZ);
    return nexys;
}

void nexys_free(struct nexys *nexys) {
    fpga_release();
    free(nexys);
}

void nexys_set_rate(struct nexys *nexys, double rate_hz) {
    serial_link_start(&nexys->cells.cable, rate_hz, nexys->cells.now);
    set_pin(nexys, PIN_TMDS_CLOCK, rate_hz);
}

void nexys_set_clkout(struct nexys *nexys, bool running) {
    set_pin(nexys, PIN_CLKOUT, running ? CLKOUT_HZ : 0);
}

static void schedule(struct ticker *ticker, double edges) {
    ticker->edges = edges;
    ticker->next = ticker->clock.hz > 0 ? ticker->clock.origin + edges / ticker->clock.hz : INFINITY;
}

static void settle(struct nexys *nexys) {
    struct cells *cells = &nexys->cells;
    do {
        cells_update(cells);
        nexys->pins.cell_outputs = cells->levels;
        fpga_evaluate(&nexys->pins);
    } while (cells->stale);

    for (struct ticker *ticker = nexys->tickers; ticker < nexys->tickers + nexys->ticker_count; ticker++) {
        struct clock clock = ticker->cell->clock;
        require_of_design(!clock.wild || ticker->cell->kind == CELL_BUFR,
                          "an MMCM without lock drives a global clock");
        if (same_clock(clock, ticker->clock))
            continue;
        ticker->clock = clock;
        schedule(ticker, ceil((cells->now - clock.origin) * clock.hz));
        if (ticker->pin == PIN_CLKOUT)
            fifo_chip_in_other_mode(&nexys->chip, &nexys->pins.fifo);
    }
}

/* Returns how many edges on the next one is. */
static uint32_t meet_chip(struct nexys *nexys, const struct ticker *ticker) {
    struct fifo_pins *pins = &nexys->pins.fifo;
    if (!same_clock(ticker->clock, nexys->cells.all[PIN_CLKOUT].clock)) {
        pins->rxf_n = pins->txe_n = true;
        return 1;
    }
    bool busy = fifo_chip_edge(&nexys->chip, pins, &nexys->exchange);
    nexys->idle_clocks = busy ? 0 : nexys->idle_clocks + 1;
    return nexys->idle_clocks > IDLE_AFTER_CLOCKS ? IDLE_STRIDE : 1;
}

/* Only rising edges matter, so a clock falls when the next one rises. */
static void tick(struct nexys *nexys, struct ticker *ticker) {
    struct fpga_pins *pins = &nexys->pins;
    schedule(ticker, ticker->edges + (ticker->pin == PIN_CLKOUT ? meet_chip(nexys, ticker) : 1));
    if (pins->cell_outputs & ticker->bit) {
        pins->cell_outputs = nexys->cells.levels;
        fpga_evaluate(pins);
    }
    pins->cell_outputs = nexys->cells.levels | ticker->bit;
    fpga_evaluate(pins);
    if (nexys->observe && ticker->pin == PIN_OSCILLATOR && pins->core.valid)
        nexys->observe(nexys->context, pins->core.lane);
}

void nexys_run(struct nexys *nexys, double seconds) {
    struct cells *cells = &nexys->cells;
    for (double end = cells->now + seconds; cells->now < end;) {
        if (cells->stale || cells->now >= cells->due)
            settle(nexys);
        struct ticker *first = nexys->tickers;
        for (size_t i = 1; i < nexys->ticker_count; i++)
            if (nexys->tickers[i].next < first->next)
                first = &nexys->tickers[i];
        double pause = cells->due < end ? cells->due : end;
        cells->now = first->next < pause ? first->next : pause;
        if (first->next < pause)
            tick(nexys, first);
    }
}
