/* The Verilated core, seen from C: one call is one cycle of one clock. Inputs are set before the rising edge,
 * and outputs are read after it. */
#ifndef HDMICTS_TESTS_GATEWARE_CORE_PINS_H
#define HDMICTS_TESTS_GATEWARE_CORE_PINS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct receive_pins {
    bool valid;
    uint64_t lane[3];
};

struct sink_pins {
    bool five_volts, scl, sda;                     /* in */
    bool sda_low, hot_plug, quarter_clock, locked; /* out */
};

struct fifo_pins {
    bool rxf_n, txe_n; /* in */
    uint8_t data_in;
    bool oe_n, rd_n, wr_n, data_drive; /* out */
    uint8_t data_out;
};

/* What the linked core was built for. */
extern const uint32_t core_reference_hz;

/* Registers without an initial value start with junk made from `seed`, which must be above 0. */
struct core *core_new(int seed);
void core_free(struct core *core);

void core_receive_cycle(struct core *core, const struct receive_pins *pins);
void core_reference_cycle(struct core *core, struct sink_pins *pins);
void core_fifo_cycle(struct core *core, struct fifo_pins *pins);

/* With no clock edge. */
void core_set_fifo_clock_good(struct core *core, bool good, struct fifo_pins *pins);

#ifdef __cplusplus
}
#endif

#endif
