#include "bench.h"

#include <math.h>
#include <unistd.h>

static const double HOOK_TIMEOUT = 60, LINK_TIMEOUT = 15, LONGEST_WAIT = 86400;
static const double EDID_TIMEOUT = 15; /* Linux polls a connector that has no interrupt every 10 s */
static const double SHORTEST_PULSE = 0.1, LONGEST_PULSE = 60; /* HDMI 1.4 8.5 asks for 100 ms */

/* A source that nobody has vouched for may take a moment to notice the new EDID. */
static const double SETTLE = 0.2, SETTLE_UNTENDED = 2;

static bool hook_timeout(const struct arguments *arguments, double *seconds, struct error *error) {
    *seconds = HOOK_TIMEOUT;
    return arguments_number(arguments, "dut-timeout", 0.001, LONGEST_WAIT, seconds, error);
}

bool bench_limit_rate(const struct arguments *arguments, double *highest_hz, struct error *error) {
    double slowest_hz = cta_format(1)->pixel_khz * 1e3, rate_hz = 0;
    if (!arguments_rate(arguments, "max-rate", &rate_hz, error))
        return false;
    if (rate_hz > 0 && rate_hz < slowest_hz)
        return error_set(error, "--max-rate %s is below the %g Mcsc of 640x480p60, which every sink takes",
                         arguments_value(arguments, "max-rate"), slowest_hz / 1e6);
    if (rate_hz > 0 && (*highest_hz == 0 || rate_hz < *highest_hz))
        *highest_hz = rate_hz;
    return true;
}

static bool pulse_length(const struct arguments *arguments, double *seconds, struct error *error) {
    *seconds = 0;
    return arguments_number(arguments, "hot-plug", SHORTEST_PULSE, LONGEST_PULSE, seconds, error);
}

bool bench_configure(const struct arguments *arguments, struct bench *bench, struct error *error) {
    bool untended = arguments_has(arguments, "no-prompt") && !arguments_has(arguments, "dut-cmd");
    double unused = 0;
    *bench = (struct bench){.edid_timeout = EDID_TIMEOUT,
                            .link_timeout = LINK_TIMEOUT,
                            .settle = untended ? SETTLE_UNTENDED : SETTLE};
    return arguments_apart(arguments, "interactive", "dut-cmd", error) &&
           arguments_apart(arguments, "interactive", "no-prompt", error) &&
           hook_timeout(arguments, &unused, error) && bench_limit_rate(arguments, &unused, error) &&
           pulse_length(arguments, &unused, error) &&
           arguments_number(arguments, "edid-timeout", 0, LONGEST_WAIT, &bench->edid_timeout, error) &&
           arguments_number(arguments, "link-timeout", 0.001, LONGEST_WAIT, &bench->link_timeout, error) &&
           arguments_number(arguments, "settle", 0, LONGEST_WAIT, &bench->settle, error);
}

static bool choose_operator(const struct arguments *arguments, bool has_task, struct bench *bench,
                            struct error *error) {
    const char *command = arguments_value(arguments, "dut-cmd");
    double timeout;
    if (command) {
        if (!hook_timeout(arguments, &timeout, error))
            return false;
        bench->dut = hook_operator_new(command, timeout);
        return bench->dut || error_set(error, "out of memory");
    }
    bool needs_person = has_task && !bench->device->dut && !arguments_has(arguments, "no-prompt");
    if (arguments_has(arguments, "interactive") || (needs_person && isatty(STDIN_FILENO)))
        bench->dut = terminal_operator();
    else if (needs_person)
        return error_set(
            error, "nobody can be asked to set the DUT, because standard input is not a terminal. "
                   "Run this at a terminal, give --dut-cmd COMMAND to set the DUT from a script, or give "
                   "--no-prompt if the DUT follows the EDID by itself");
    return true;
}

static bool add_own_operator(struct bench *bench, struct error *error) {
    struct dut_operator *dut = bench->device->dut ? operator_relay_new(bench->dut, bench->device->dut) : NULL;
    bench->dut = dut ? dut : bench->dut;
    return dut || !bench->device->dut || error_set(error, "out of memory");
}

static bool adjust_device(const struct arguments *arguments, struct device *device, struct error *error) {
    double pulse_seconds;
    if (!bench_limit_rate(arguments, &device->can.max_rate_hz, error) ||
        !pulse_length(arguments, &pulse_seconds, error))
        return false;
    device->pulse_ms = (uint32_t)lround(pulse_seconds * 1000);
    return true;
}

static void note_if_reads_unseen(struct bench *bench) {
    struct device *device = bench->device;
    struct link_status status;
    struct error met_again_later;
    bench->edid_reads_unseen = device->link_status &&
                               device->link_status(device, &status, &met_again_later) &&
                               status.edid == EDID_READING_UNKNOWN;
    if (bench->edid_reads_unseen)
        cli_note("warning: whether the source has read each EDID is unknown, because %s cannot tell. "
                 "A source that is slow to read may be judged on the EDID before",
                 device->name);
}

enum exit_code bench_open(const struct arguments *arguments, const struct device_spec *spec, bool has_task,
                          struct bench *bench, struct error *error) {
    bench->device = spec->driver->open(spec->argument, error);
    if (!bench->device) /* hardware may be missing through no fault of the command line */
        return spec->driver->can.real_time ? EXIT_UNJUDGED : EXIT_USAGE;
    if (!bench->device->can.live)
        return EXIT_PASS;
    if (adjust_device(arguments, bench->device, error) &&
        choose_operator(arguments, has_task, bench, error) && add_own_operator(bench, error)) {
        note_if_reads_unseen(bench);
        return EXIT_PASS;
    }
    bench_close(bench);
    return EXIT_USAGE;
}

void bench_close(struct bench *bench) {
    if (bench->dut)
        bench->dut->close(bench->dut);
    if (bench->device)
        bench->device->close(bench->device);
    bench->dut = NULL;
    bench->device = NULL;
}
