#include "board/fpga.h"

#include "Vharness.h"

#include <memory>

static std::unique_ptr<VerilatedContext> context;
static std::unique_ptr<Vharness> top;

void fpga_configure(int seed) {
    enum { RANDOM_BITS = 2 };
    context = std::make_unique<VerilatedContext>();
    context->randReset(RANDOM_BITS);
    context->randSeed(seed);
    context->threads(1);
    top = std::make_unique<Vharness>(context.get());
}

void fpga_release(void) {
    top.reset();
    context.reset();
}

void fpga_evaluate(struct fpga_pins *pins) {
    Vharness &harness = *top;
    harness.outputs = pins->cell_outputs;
    harness.probe = pins->probe;
    harness.scl = pins->scl;
    harness.source_pulls_sda = pins->source_pulls_sda;
    harness.rxf_n = pins->fifo.rxf_n;
    harness.txe_n = pins->fifo.txe_n;
    harness.data_in = pins->fifo.data_in;
    harness.eval();
    pins->sda = harness.sda;
    pins->hot_plug = harness.hot_plug;
    pins->leds = harness.led;
    pins->fifo.oe_n = harness.oe_n;
    pins->fifo.rd_n = harness.rd_n;
    pins->fifo.wr_n = harness.wr_n;
    pins->fifo.data_drive = harness.data_drive;
    pins->fifo.data_out = harness.data_out;
    pins->core = {harness.lanes_valid != 0, {harness.lane0, harness.lane1, harness.lane2}};
}
