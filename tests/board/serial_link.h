/* Three serial lanes as they reach the FPGA: the level of each at any instant. Times are in seconds. */
#ifndef HDMICTS_TESTS_BOARD_SERIAL_LINK_H
#define HDMICTS_TESTS_BOARD_SERIAL_LINK_H

#include "hdmi/codes.h"

#include <stddef.h>

enum { SERIAL_LINK_BLOCK = 256, SERIAL_LINK_HISTORY = 4 * SERIAL_LINK_BLOCK };

struct serial_link {
    /* Gives the next characters, as .tmds words. */
    void (*transmit)(void *context, uint32_t *words, size_t count);
    void *context;

    double skew[CHANNEL_COUNT]; /* behind the clock */
    double jitter;              /* every edge falls at random within a span this wide */
    double distortion;          /* rising edges come this much later than falling ones */

    double rate_hz, origin;
    uint32_t history[SERIAL_LINK_HISTORY];
    uint64_t characters;
};

/* A rate of 0 stops it. */
void serial_link_start(struct serial_link *cable, double rate_hz, double now);

/* How far through its bit a lane is at `time`, from 0 to 1, without jitter. */
double serial_link_phase(const struct serial_link *cable, uint32_t lane, double time);

/* Eight samples a bit apart, the one at `time` lowest. */
uint8_t serial_link_sample(struct serial_link *cable, uint32_t lane, double time);

#endif
