/* The core on a simulated board: three clocks, transceivers that neither align nor deskew, and the FIFO pins
 * of an FTDI chip. */
#ifndef HDMICTS_TESTS_GATEWARE_BOARD_H
#define HDMICTS_TESTS_GATEWARE_BOARD_H

#include "gateware/core_pins.h"
#include "usb/model.h"

/* Time is in femtoseconds. */
#define MICROSECONDS(count) ((uint64_t)(count)*1000000000U)
#define MILLISECONDS(count) MICROSECONDS((uint64_t)(count)*1000U)

enum { LANE_HISTORY = 8, SKEW_MAX_BITS = 120 };

struct board_clock {
    uint64_t period, next;
};

struct board {
    struct core *core;
    uint64_t now;
    uint64_t seed;
    struct board_clock receive, reference, fifo;

    /* Gives the next four characters, or false to leave the valid strobe low. */
    bool (*transmit)(void *context, uint32_t words[4]);
    void *context;
    uint32_t lane_delay[3]; /* in bits; changing it makes the lane slip */
    uint32_t gap_percent;   /* of receive clocks that carry nothing */
    uint64_t lane_history[3][LANE_HISTORY];
    uint32_t words_sent;

    struct sink_pins sink;
    bool source_pulls_sda;

    struct exchange exchange;
    uint32_t hiccup_percent; /* of FIFO clocks in which the chip raises a flag for its own reasons */
    struct fifo_pins pins;
    bool was_enabled, was_driven;
    uint32_t idle_clocks;
};

void board_open(struct board *board, uint32_t seed);
void board_close(struct board *board);

/* A rate of 0 stops the receive clock. */
void board_set_character_rate(struct board *board, double rate_hz);

/* Gives each lane a delay of its own, anywhere in the range that the core promises to deskew. */
void board_skew_lanes(struct board *board);

/* Aborts if the core breaks a rule of the FIFO bus. */
void board_run(struct board *board, uint64_t duration);

#endif
