/* An FT232H's pins in 245 synchronous FIFO mode, after section 4.4 of its data sheet. */
#ifndef HDMICTS_TESTS_GATEWARE_FIFO_CHIP_H
#define HDMICTS_TESTS_GATEWARE_FIFO_CHIP_H

#include "gateware/core_pins.h"
#include "usb/model.h"

/* Starts as {0}. */
struct fifo_chip {
    uint32_t hiccup_percent; /* of clocks in which it raises a flag for its own reasons */
    uint64_t seed;

    uint32_t packet_bytes, rest_clocks;
    bool was_enabled, was_driven, was_full;
};

/* Call it before each rising edge of CLKOUT, with the FPGA's outputs in `pins`. It sets the FPGA's inputs for
 * that edge, and returns whether a byte moves or waits to be read. Aborts if a rule of the bus is broken. */
bool fifo_chip_edge(struct fifo_chip *chip, struct fifo_pins *pins, struct exchange *exchange);

/* Call it while the chip is in another mode, where its pins mean other things. Aborts unless the FPGA leaves
 * them alone. */
void fifo_chip_in_other_mode(struct fifo_chip *chip, const struct fifo_pins *pins);

#endif
