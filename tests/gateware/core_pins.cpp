#include "gateware/core_pins.h"

#include "Vhdmicts_analyzer.h"

#include <memory>

const uint32_t core_reference_hz = REFERENCE_HZ;

struct core {
    VerilatedContext context;
    std::unique_ptr<Vhdmicts_analyzer> top;
};

static void cycle(Vhdmicts_analyzer &top, CData &clock) {
    clock = 1;
    top.eval();
    clock = 0;
    top.eval();
}

struct core *core_new(int seed) {
    enum { RANDOM_BITS = 2 };
    auto *made = new core;
    made->context.randReset(RANDOM_BITS);
    made->context.randSeed(seed);
    made->context.threads(1);
    made->top = std::make_unique<Vhdmicts_analyzer>(&made->context);
    made->top->rx_clk = made->top->ref_clk = made->top->ft_clk = 0;
    made->top->eval();
    return made;
}

void core_free(struct core *core) {
    core->top->final();
    delete core;
}

void core_receive_cycle(struct core *core, const struct receive_pins *pins) {
    Vhdmicts_analyzer &top = *core->top;
    top.rx_valid = pins->valid;
    top.rx_lane0 = pins->lane[0];
    top.rx_lane1 = pins->lane[1];
    top.rx_lane2 = pins->lane[2];
    cycle(top, top.rx_clk);
}

void core_reference_cycle(struct core *core, struct sink_pins *pins) {
    Vhdmicts_analyzer &top = *core->top;
    top.five_volts = pins->five_volts;
    top.ddc_scl = pins->scl;
    top.ddc_sda = pins->sda;
    cycle(top, top.ref_clk);
    pins->sda_low = top.ddc_sda_low;
    pins->hot_plug = top.hot_plug;
    pins->quarter_clock = top.quarter_clock;
    pins->locked = top.locked;
}

static void read_fifo_pins(const Vhdmicts_analyzer &top, struct fifo_pins *pins) {
    pins->oe_n = top.ft_oe_n;
    pins->rd_n = top.ft_rd_n;
    pins->wr_n = top.ft_wr_n;
    pins->data_drive = top.ft_data_float != 0xFF;
    pins->data_out = top.ft_data_out | top.ft_data_float;
}

void core_fifo_cycle(struct core *core, struct fifo_pins *pins) {
    Vhdmicts_analyzer &top = *core->top;
    top.ft_rxf_n = pins->rxf_n;
    top.ft_txe_n = pins->txe_n;
    top.ft_data_in = pins->data_in;
    cycle(top, top.ft_clk);
    read_fifo_pins(top, pins);
}

void core_set_fifo_clock_good(struct core *core, bool good, struct fifo_pins *pins) {
    core->top->ft_clk_good = good;
    core->top->eval();
    read_fifo_pins(*core->top, pins);
}
