/* The Verilated harness, seen from C. There is one at a time. */
#ifndef HDMICTS_TESTS_BOARD_FPGA_H
#define HDMICTS_TESTS_BOARD_FPGA_H

#include "gateware/core_pins.h"

#ifdef __cplusplus
extern "C" {
#endif

struct fpga_pins {
    uint64_t cell_outputs; /* in */
    bool probe, scl, source_pulls_sda;
    bool sda, hot_plug; /* out */
    uint8_t leds;
    struct fifo_pins fifo;
    struct receive_pins core; /* not pins: what the core is being given */
};

/* Registers without an initial value start with junk made from `seed`, which must be above 0. */
void fpga_configure(int seed);
void fpga_release(void);
void fpga_evaluate(struct fpga_pins *pins);

#ifdef __cplusplus
}
#endif

#endif
