/* Three serial lanes as they reach the FPGA: the level of each at any instant. Times are in seconds. */
#ifndef HDMICTS_TESTS_BOARD_CABLE_H
#define HDMICTS_TESTS_BOARD_CABLE_H

#include "hdmi/codes.h"

#include <stddef.h>

enum { CABLE_BLOCK = 256, CABLE_HISTORY = 4 * CABLE_BLOCK };

struct cable {
    /* Gives the next characters, as .tmds words. */
    void (*transmit)(void *context, uint32_t *words, size_t count);
    void *context;

    double skew[CHANNEL_COUNT]; /* behind the clock */
    double jitter;              /* every edge falls at random within a span this wide */
    double distortion;          /* rising edges come this much later than falling ones */

    double rate_hz, origin;
    uint32_t history[CABLE_HISTORY];
    uint64_t characters;
};

/* A rate of 0 stops it. */
void cable_start(struct cable *cable, double rate_hz, double now);

/* How far through its bit a lane is at `time`, from 0 to 1, without jitter. */
double cable_phase(const struct cable *cable, uint32_t lane, double time);

/* Eight samples a bit apart, the one at `time` lowest. */
uint8_t cable_sample(struct cable *cable, uint32_t lane, double time);

#endif
