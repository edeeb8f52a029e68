/* The core on a simulated board: three clocks, transceivers that neither align nor deskew, and the FIFO pins
 * of an FTDI chip. */
#ifndef HDMICTS_TESTS_GATEWARE_BOARD_H
#define HDMICTS_TESTS_GATEWARE_BOARD_H

#include "device/wire.h"
#include "gateware/ddc_master.h"
#include "gateware/fifo_chip.h"

/* Time is in femtoseconds. */
#define MICROSECONDS(count) ((uint64_t)(count)*1000000000U)
#define MILLISECONDS(count) MICROSECONDS((uint64_t)(count)*1000U)

enum { LANE_HISTORY = 8, SKEW_MAX_BITS = 120 };

struct board_clock {
    uint64_t period, next;
};

/* What the PLL on CLKOUT gives. Only a good clock has its lock signal high. */
enum fifo_clock { FIFO_CLOCK_GOOD, FIFO_CLOCK_STRAY, FIFO_CLOCK_STOPPED };

struct board {
    struct core *core;
    uint64_t now;
    uint64_t seed;
    struct board_clock receive, reference, fifo;
    struct board_clock word; /* the source's */
    double receive_clock_hz; /* 0 spends no clocks between words, which saves CPU */

    /* Gives the next four characters, or false to leave the valid strobe low. */
    bool (*transmit)(void *context, uint32_t words[4]);
    void *context;
    uint32_t lane_delay[3]; /* in bits; changing it makes the lane slip */
    uint32_t gap_percent;   /* of the source's words that are put off */
    uint64_t lane_history[3][LANE_HISTORY];
    uint32_t words_sent;

    struct sink_pins sink;
    struct ddc_bus ddc; /* at 100 kHz */
    bool source_pulls_sda;

    struct exchange exchange;
    struct fifo_chip chip;
    struct fifo_pins pins;
    enum fifo_clock fifo_clock;
    uint8_t stray_command[WIRE_COMMAND_SIZE]; /* on the data pins while the clock strays */
    uint32_t idle_clocks, stray_edges;
};

void board_open(struct board *board, uint32_t seed);
void board_close(struct board *board);

/* At a rate of 0 the source is silent, and the receive clock goes on. */
void board_set_character_rate(struct board *board, double rate_hz);

/* Until a rate is set again. */
void board_stop_receive_clock(struct board *board);

void board_set_fifo_clock(struct board *board, enum fifo_clock state);

/* Gives each lane a delay of its own, anywhere in the range that the core promises to deskew. */
void board_skew_lanes(struct board *board);

/* Aborts if the core breaks a rule of the FIFO bus. */
void board_run(struct board *board, uint64_t duration);

#endif
