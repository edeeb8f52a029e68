/* The whole Nexys Video: its FPGA, oscillator and FTDI chip, with a cable in HDMI IN. There is one at a time.
 * Times are in seconds. */
#ifndef HDMICTS_TESTS_BOARD_NEXYS_H
#define HDMICTS_TESTS_BOARD_NEXYS_H

#include "board/cells.h"
#include "gateware/ddc_master.h"
#include "gateware/fifo_chip.h"

enum led {
    LED_FIFO_CLOCK = 0x01,
    LED_HOT_PLUG = 0x02,
    LED_TMDS_CLOCK = 0x04,
    LED_EYES = 0x38,
    LED_LOCKED = 0x40,
    LED_TOO_FAST = 0x80,
};

enum { TICKERS_MAX = 4 };

/* A clock that reaches the FPGA's logic. */
struct ticker {
    const struct cell *cell;
    uint64_t bit;
    size_t pin;
    struct clock clock;
    double edges, next;
};

struct nexys {
    struct cells cells;
    struct fpga_pins pins;
    struct ticker tickers[TICKERS_MAX];
    size_t ticker_count;

    struct ddc_bus ddc;
    struct fifo_chip chip;
    struct exchange exchange;
    uint32_t idle_clocks;

    /* If set, it is shown every word that the core is given. */
    void (*observe)(void *context, const uint64_t lanes[CHANNEL_COUNT]);
    void *context;
};

/* Powers it up, with no source and no CLKOUT. Set the cable's `transmit` before its rate. */
struct nexys *nexys_new(int seed);
void nexys_free(struct nexys *nexys);

/* Restarts the lanes and the TMDS clock. A rate of 0 stops them. */
void nexys_set_rate(struct nexys *nexys, double rate_hz);
void nexys_set_clkout(struct nexys *nexys, bool running);

/* Aborts if the design misuses a primitive or the FIFO bus. */
void nexys_run(struct nexys *nexys, double seconds);

#endif
