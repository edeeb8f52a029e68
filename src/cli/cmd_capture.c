/* hdmicts capture: records a live source to a file. */
#include "bench.h"
#include "capture_file.h"
#include "capture_request.h"
#include "save.h"

#include "runner/attempt.h"
#include "runner/recording.h"

enum { MOST_FIELDS = 1000000, MOST_SECONDS = 86400 };

struct job {
    struct device_spec spec;
    struct attempt_setup setup;
    double seconds; /* 0: until setup.fields */
    const struct test *test;
    struct iteration_result iteration;
    struct capture_file file;
};

static void show_progress(void *context, const char *words) {
    (void)context;
    cli_progress("%s", words);
}

static bool fits_together(const struct arguments *arguments, const struct job *job, struct error *error) {
    if (!job->spec.driver->can.live)
        return error_set(error, "a results folder holds its captures already; --device is ftdi or sim here");
    if (job->spec.driver->can.view < VIEW_PERIODS)
        return error_set(
            error, "--device %s shows only samples, so there is no stream to record; 'run --out' keeps those",
            job->spec.driver->name);
    if (job->seconds > 0 && job->iteration.plan.has_switch)
        return error_set(error, "%s runs until two seconds after its switch to SDR, so it takes no --seconds",
                         job->iteration.plan.id);
    if (job->file.raw && job->spec.driver->can.view != VIEW_CHARACTERS)
        return error_set(error,
                         "only --device sim gives a .tmds: USB is too slow for an analyzer's raw characters. "
                         "Write a .hcap, which every command reads");
    return !job->file.raw || !arguments_has(arguments, "interactive") ||
           error_set(error, "a .tmds cannot be written with --interactive");
}

static bool configure(const struct arguments *arguments, struct job *job, struct error *error) {
    job->setup = (struct attempt_setup){
        .fields = DEFAULT_FIELDS, .switch_timeout = DEFAULT_SWITCH_TIMEOUT, .progress = show_progress};
    return device_spec_parse(arguments_value(arguments, "device"), &job->spec, error) &&
           bench_configure(arguments, &job->setup.bench, error) &&
           arguments_apart(arguments, "fields", "seconds", error) &&
           arguments_count(arguments, "fields", 1, MOST_FIELDS, &job->setup.fields, error) &&
           arguments_number(arguments, "seconds", 0.001, MOST_SECONDS, &job->seconds, error) &&
           arguments_number(arguments, "switch-timeout", 0.1, MOST_SECONDS, &job->setup.switch_timeout,
                            error) &&
           capture_request(arguments, &job->test, &job->iteration, error) &&
           capture_file_claim(arguments, &job->file, error) && fits_together(arguments, job, error);
}

static void say_what_was_written(const struct job *job, const struct recording *recording) {
    struct device *device = job->setup.bench.device;
    const char *name = save_is_stdout(job->file.path) ? "standard output" : job->file.path;
    cli_progress_clear();
    cli_note("%s: %u whole field%s, %.3f s, from %s%s", name, recording->whole_fields,
             recording->whole_fields == 1 ? "" : "s", recording->seconds, device->name,
             device->can.simulated ? " (SIMULATED)" : "");
    if (job->file.raw)
        cli_note("a .tmds holds neither its rate nor that it was simulated; read it with --rate %.0f",
                 recording->rate_hz);
}

static enum exit_code record(struct job *job, struct error *error) {
    struct recording recording = {.test = job->test,
                                  .iteration = &job->iteration,
                                  .path = job->file.raw ? NULL : job->file.path,
                                  .wanted_seconds = job->seconds};
    job->setup.bench.device->tap = job->file.raw ? capture_file_write_words : NULL;
    job->setup.bench.device->tap_context = &job->file;
    enum recording_end end = recording_run(&job->setup, &recording, error);
    if (end == RECORDING_NOT_WRITTEN || job->file.failed)
        return EXIT_USAGE;
    if (recording.seconds > 0)
        say_what_was_written(job, &recording);
    return end == RECORDING_COMPLETE ? EXIT_PASS : EXIT_UNJUDGED;
}

static enum exit_code run_capture(const struct arguments *arguments) {
    static struct job job = {.file.descriptor = -1}; /* too large for the stack */
    struct error error;
    enum exit_code code = EXIT_USAGE;
    if (configure(arguments, &job, &error))
        code = bench_open(arguments, &job.spec, job.test || job.iteration.plan.request.mode.vic,
                          &job.setup.bench, &error);
    if (code == EXIT_PASS)
        code = record(&job, &error);
    bench_close(&job.setup.bench);
    if (!capture_file_finish(&job.file, &error))
        code = EXIT_USAGE;
    return code == EXIT_PASS ? code : cli_fail(code, &error);
}

const struct command command_capture = {
    .name = "capture",
    .synopsis = "-o FILE [--device DEVICE] [--cdf FILE --iter ID | --vic N] [OPTION]...",
    .summary = "record a source's output to a file",
    .description =
        "Offers the source an EDID, has it set to an iteration's format or to --vic, and records what it "
        "sends. "
        "With neither, it records whatever the source chooses. 'decode', 'check' and 'run --capture' read "
        "the "
        "file.\n\n"
        "A .hcap file holds the period stream, its rate and its origin. The simulator can also write raw "
        "characters, as a .tmds file. An HF1-53 iteration is recorded with its switch to SDR. Ctrl-C ends "
        "the "
        "recording and keeps the file.",
    .options =
        (const struct cli_option[]){
            {"output", "FILE", "write here; - is standard output", 'o', false},
            {"as", "hcap|tmds", "the file's format; hcap unless FILE ends in .tmds", 0, false},
            {"force", NULL, "replace FILE if it exists", 0, false},
            {"device", "DEVICE", "ftdi[:SERIAL], the default, or sim[:FAULT]", 0, false},
            {"cdf", "FILE", "the source's Capabilities Declaration Form, for --iter", 0, false},
            {"test", "ID", "the test that the iteration belongs to", 0, false},
            {"iter", "ID", "record this iteration, as 'hdmicts plan --all' lists it", 0, false},
            {"vic", "N", "or ask for this CTA-861 format", 0, false},
            {"bpp", "24|30|36|48", "at this depth (24)", 0, false},
            {"ycbcr420", NULL, "and in YCbCr 4:2:0", 0, false},
            {"edid", "FILE", "offer this EDID in place of the built-in one", 0, false},
            {"fields", "N", "record this many whole fields (15)", 0, false},
            {"seconds", "SECONDS", "or this long, by the stream's own clock", 0, false},
            {"switch-timeout", "SECONDS", "how long to wait for HF1-53's switch to SDR (15)", 0, false},
            CLI_OPTIONS_BENCH,
            {0},
        },
    .examples =
        (const char *const[]){"hdmicts capture --seconds 2 -o player.hcap",
                              "hdmicts capture --cdf dut.json --test HF1-53 --iter st2084 -o st2084.hcap",
                              "hdmicts capture --device sim --vic 16 --bpp 36 --fields 3 -o 1080p.tmds",
                              "hdmicts capture --device sim --vic 97 -o - | hdmicts decode -", NULL},
    .run = run_capture,
};
