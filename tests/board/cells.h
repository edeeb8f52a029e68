/* What the shells in stand_ins.sv do, after AMD's UG471 and UG472. A clock is a frequency and a phase that
 * passes from cell to cell, and a deserialiser takes its eight samples from the cable at once. So only the
 * clocks that reach the logic have to tick. Times are in seconds. */
#ifndef HDMICTS_TESTS_BOARD_CELLS_H
#define HDMICTS_TESTS_BOARD_CELLS_H

#include "board/fpga.h"
#include "board/mmcm.h"
#include "board/serial_link.h"

/* The first cells are the pins. */
enum { PIN_OSCILLATOR, PIN_CLKOUT, PIN_TMDS_CLOCK, PIN_LANE_0, PIN_COUNT = PIN_LANE_0 + CHANNEL_COUNT };
enum { CELLS_MAX = 64, CELL_INPUTS = 4 };

enum cell_kind {
    CELL_PIN,
    CELL_BUFG,
    CELL_BUFIO,
    CELL_BUFGCTRL,
    CELL_BUFR,
    CELL_IDELAYCTRL,
    CELL_IDELAY,
    CELL_ISERDES,
    CELL_MMCM, /* its own output is LOCKED, and the next three cells are its clocks */
    CELL_MMCM_OUTPUT,
};

struct cell {
    enum cell_kind kind;
    uint32_t setting;                 /* a BUFR's divider, or an IDELAYE2's taps */
    struct cell *driver[CELL_INPUTS]; /* of each input */
    uint32_t inputs, inverted;        /* a bit for each */
    bool enabled;                     /* not held in reset, cleared or deselected */
    bool sound;                       /* calibrated; reset since its clock started */
    struct clock clock, input_clock;
    double due;
    struct mmcm mmcm;
};

struct cells {
    struct cell all[CELLS_MAX];
    size_t count;
    struct serial_link cable;
    double negative_pin_lag; /* the two pins of a pair do not have quite the same delay */

    double now, due;
    bool stale;      /* by a change of control or of a pin's clock: call cells_update */
    uint64_t levels; /* of LOCKED and RDY, as bits of `cell_outputs` */
    double tap_seconds;
    double sampled_at[CHANNEL_COUNT]; /* by the positive pins, latest */
    uint64_t noise;
};

/* Configures the FPGA, and finds out how its cells are wired. `cells` starts as {0}, and must not move. */
void cells_open(struct cells *cells, struct fpga_pins *pins, int seed);

/* Call it when `stale`, and when `now` reaches `due`. */
void cells_update(struct cells *cells);

/* The pin from which a cell's clock or data comes. */
size_t cells_pin_behind(const struct cells *cells, const struct cell *cell);

/* For stand_ins.sv. */
int cell_new(const char *primitive_name, int setting);
void cell_report(int id, int inputs, uint8_t control);
void cell_set_taps(int id, int taps);
int cell_deserialise(int id, uint8_t reset);
void cell_set_dividers(int id, int feedback, int out0, int out1);
int cell_access(int id, uint8_t write, int address, int data);

#endif
