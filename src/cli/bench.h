/* The options of the commands that drive a device, and the terminal's side of doing so. */
#ifndef HDMICTS_CLI_BENCH_H
#define HDMICTS_CLI_BENCH_H

#include "cli.h"

#include "runner/live.h"

/* clang-format off */
#define CLI_OPTIONS_BENCH \
    {"dut-cmd", "COMMAND", "run this with sh -c in place of each prompt", 0, false}, \
    {"dut-timeout", "SECONDS", "end the command if it takes longer (60)", 0, false}, \
    {"no-prompt", NULL, "ask nobody: the source follows the EDID by itself", 0, false}, \
    {"interactive", NULL, "prompt even with the simulator, or without a terminal", 0, false}, \
    {"max-rate", "HZ", "offer and ask for nothing faster than this character rate: 93M", 0, false}, \
    {"hot-plug", "SECONDS", "how long hot-plug goes low for each new EDID (0.12)", 0, false}, \
    {"edid-timeout", "SECONDS", "how long to wait for the source to read it (15); 0 sets the source first", 0, false}, \
    {"link-timeout", "SECONDS", "how long to wait for a signal (15)", 0, false}, \
    {"settle", "SECONDS", "how long the link must hold steady first (0.2; 2 with --no-prompt)", 0, false}
/* clang-format on */

/* Checks CLI_OPTIONS_BENCH and fills in `bench`, but opens nothing. */
bool bench_configure(const struct arguments *arguments, struct bench *bench, struct error *error);

/* Lowers a device's highest rate, which is 0 if it has none, to --max-rate. */
bool bench_limit_rate(const struct arguments *arguments, double *highest_hz, struct error *error);

/* Opens the device and, for a live one, the operator; without a task to put, nobody need be there.
 * Returns EXIT_PASS, or the code to end with. */
enum exit_code bench_open(const struct arguments *arguments, const struct device_spec *spec, bool has_task,
                          struct bench *bench, struct error *error);
void bench_close(struct bench *bench);

/* Prompts on standard error and reads answers from standard input. */
struct dut_operator *terminal_operator(void);

#endif
