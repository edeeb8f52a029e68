#include "board/cells.h"

#include "support/testing.h"

#include <math.h>
#include <string.h>

enum { SERDES_DATA, SERDES_CLK, SERDES_CLKB, SERDES_CLKDIV, SERDES_BITS = 8, LONGEST_CHAIN = 5 };
static const double NO_TAP_SECONDS = 600e-12, CALIBRATION_SECONDS = 4e-6;

static struct cells *fpga;

int cell_new(const char *primitive_name, int setting) {
    static const char *const names[] = {[CELL_BUFG] = "BUFG",
                                        [CELL_BUFIO] = "BUFIO",
                                        [CELL_BUFGCTRL] = "BUFGCTRL",
                                        [CELL_BUFR] = "BUFR",
                                        [CELL_IDELAYCTRL] = "IDELAYCTRL",
                                        [CELL_IDELAY] = "IDELAYE2",
                                        [CELL_ISERDES] = "ISERDESE2",
                                        [CELL_MMCM] = "MMCME2"};
    require_of_design(fpga->count + MMCM_OUTPUTS < CELLS_MAX, "it has too many");
    enum cell_kind kind = CELL_BUFG;
    while (kind < CELL_MMCM && strcmp(names[kind], primitive_name) != 0)
        kind++;
    size_t id = fpga->count++;
    fpga->all[id] = (struct cell){.kind = kind, .setting = (uint32_t)setting, .due = INFINITY};
    for (uint32_t i = 0; kind == CELL_MMCM && i < MMCM_OUTPUTS; i++)
        fpga->all[fpga->count++] = (struct cell){
            .kind = CELL_MMCM_OUTPUT, .setting = i, .driver = {&fpga->all[id]}, .due = INFINITY};
    return (int)id;
}

void cell_report(int id, int inputs, uint8_t control) {
    fpga->all[id].inputs = (uint32_t)inputs;
    fpga->all[id].enabled = control;
    fpga->stale = true;
}

void cell_set_taps(int id, int taps) {
    fpga->all[id].setting = (uint32_t)taps;
}

void cell_set_dividers(int id, int feedback, int out0, int out1) {
    mmcm_configure(&fpga->all[id].mmcm, (uint32_t[]){(uint32_t)feedback, (uint32_t)out0, (uint32_t)out1});
}

int cell_access(int id, uint8_t write, int address, int data) {
    return mmcm_access(&fpga->all[id].mmcm, write, (uint8_t)address, (uint16_t)data);
}

int cell_deserialise(int id, uint8_t reset) {
    struct cell *serdes = &fpga->all[id];
    if (reset) {
        serdes->sound = true;
        return 0;
    }
    struct clock clock = serdes->input_clock;
    bool in_step = clock.origin == fpga->cable.origin && fabs(clock.hz - 5 * fpga->cable.rate_hz) < 1;
    if (!serdes->sound || !serdes->enabled || !in_step || clock.wild || fpga->tap_seconds == 0)
        return (uint8_t)random_next(&fpga->noise);

    const struct cell *delay = serdes->driver[SERDES_DATA];
    uint32_t lane = (uint32_t)(delay->driver[0] - fpga->all) - PIN_LANE_0;
    bool negative = (delay->inverted ^ serdes->inverted) & 1;
    double time =
        fpga->now - SERDES_BITS / (2 * clock.hz) - NO_TAP_SECONDS - delay->setting * fpga->tap_seconds;
    if (negative)
        return (uint8_t)~serial_link_sample(&fpga->cable, lane, time - fpga->negative_pin_lag);
    fpga->sampled_at[lane] = time;
    return serial_link_sample(&fpga->cable, lane, time);
}

size_t cells_pin_behind(const struct cells *cells, const struct cell *cell) {
    while (cell->kind != CELL_PIN)
        cell = cell->driver[0];
    return (size_t)(cell - cells->all);
}

static void probe(struct fpga_pins *pins, uint64_t outputs) {
    pins->cell_outputs = outputs;
    fpga_evaluate(pins);
    pins->probe = !pins->probe;
    fpga_evaluate(pins);
}

static bool driven_by(const struct cell *cell, size_t input, enum cell_kind kind) {
    return cell->driver[input] && cell->driver[input]->kind == kind;
}

static void check_wiring(const struct cell *cell) {
    require_of_design(cell->kind == CELL_PIN || cell->driver[0], "one has no input");
    if (cell->kind == CELL_MMCM) {
        const struct cell *feedback =
            driven_by(cell, 1, CELL_BUFG) ? cell->driver[1]->driver[0] : cell->driver[1];
        require_of_design(feedback == cell + 1 + MMCM_FEEDBACK, "an MMCM's feedback loop is open");
    } else if (cell->kind == CELL_IDELAY) {
        require_of_design(driven_by(cell, 0, CELL_PIN) && cells_pin_behind(fpga, cell) >= PIN_LANE_0,
                          "an IDELAYE2 is not on a lane");
    } else if (cell->kind == CELL_ISERDES) {
        const struct cell *fast = cell->driver[SERDES_CLK], *slow = cell->driver[SERDES_CLKDIV];
        require_of_design(driven_by(cell, SERDES_DATA, CELL_IDELAY), "an ISERDESE2 has no IDELAYE2");
        require_of_design(cell->driver[SERDES_CLKB] == fast && cell->inverted >> 1 == 1U << (SERDES_CLKB - 1),
                          "an ISERDESE2's CLKB is not its CLK inverted");
        require_of_design(driven_by(cell, SERDES_CLK, CELL_BUFIO) &&
                              driven_by(cell, SERDES_CLKDIV, CELL_BUFR) &&
                              fast->driver[0] == slow->driver[0] && slow->setting == SERDES_BITS / 2,
                          "an ISERDESE2's clocks are not a BUFIO and a BUFR that divides the same by four");
    }
}

void cells_open(struct cells *cells, struct fpga_pins *pins, int seed) {
    fpga = cells;
    for (cells->count = 0; cells->count < PIN_COUNT; cells->count++)
        cells->all[cells->count].due = INFINITY;
    fpga_configure(seed);
    probe(pins, 0);
    for (size_t i = 0; i < cells->count; i++)
        cells->all[i].inverted = cells->all[i].inputs;

    for (size_t raised = 0; raised < cells->count; raised++) {
        probe(pins, 1ULL << raised);
        for (struct cell *cell = cells->all; cell < cells->all + cells->count; cell++)
            for (size_t input = 0; input < CELL_INPUTS; input++)
                if ((cell->inputs ^ cell->inverted) >> input & 1)
                    cell->driver[input] = &cells->all[raised];
    }
    probe(pins, 0);
    for (size_t i = 0; i < cells->count; i++)
        check_wiring(&cells->all[i]);
}

/* A BUFR's output rises with the first edge that it gets. */
static struct clock divided(const struct cell *bufr, struct clock input, double now) {
    if (!bufr->enabled || input.hz == 0)
        return (struct clock){0};
    if (bufr->clock.hz > 0 && same_clock(input, bufr->input_clock))
        return bufr->clock;
    double first_edge = input.origin + ceil((now - input.origin) * input.hz) / input.hz;
    return (struct clock){input.hz / bufr->setting, first_edge, input.wild};
}

/* It calibrates once after each reset, if its clock is 200 MHz and has been throughout. */
static void update_delay_control(struct cells *cells, struct cell *control, struct clock input) {
    if (!control->enabled) {
        control->sound = true;
        control->due = INFINITY;
        cells->tap_seconds = 0;
    } else if (input.wild || fabs(input.hz - 200e6) > 10e6) {
        control->sound = false;
        control->due = INFINITY;
        cells->tap_seconds = 0;
    } else if (control->sound) {
        control->sound = false;
        control->due = cells->now + CALIBRATION_SECONDS;
    } else if (cells->now >= control->due) {
        control->due = INFINITY;
        cells->tap_seconds = 1 / (64 * input.hz);
    }
}

static const struct cell *clock_source(const struct cell *cell) {
    return cell->driver[cell->kind == CELL_ISERDES ? SERDES_CLK : 0];
}

/* Returns the level of an output that is not a clock. */
static bool update_cell(struct cells *cells, struct cell *cell) {
    struct clock input = clock_source(cell)->clock;
    switch (cell->kind) {
    case CELL_BUFR: cell->clock = divided(cell, input, cells->now); break;
    case CELL_IDELAYCTRL: update_delay_control(cells, cell, input); return cells->tap_seconds > 0;
    case CELL_ISERDES: cell->sound &= same_clock(input, cell->input_clock); break;
    case CELL_MMCM:
        mmcm_update(&cell->mmcm, input, !cell->enabled, cells->now);
        cell->due = cell->mmcm.due;
        return mmcm_says_locked(&cell->mmcm);
    case CELL_MMCM_OUTPUT: cell->clock = mmcm_output(&cell->driver[0]->mmcm, cell->setting); break;
    default: cell->clock = cell->enabled ? input : (struct clock){0};
    }
    cell->input_clock = input;
    return false;
}

static size_t depth_of(const struct cell *cell) {
    size_t depth = 0;
    for (; cell->kind != CELL_PIN; depth++)
        cell = clock_source(cell);
    return depth;
}

/* Each cell is taken after the one that drives it. */
void cells_update(struct cells *cells) {
    cells->stale = false;
    cells->due = INFINITY;
    cells->levels = 0;
    for (size_t depth = 1; depth <= LONGEST_CHAIN; depth++) {
        for (size_t i = PIN_COUNT; i < cells->count; i++) {
            struct cell *cell = &cells->all[i];
            if (depth_of(cell) != depth)
                continue;
            cells->levels |= (uint64_t)update_cell(cells, cell) << i;
            cells->due = fmin(cells->due, cell->due);
        }
    }
}
