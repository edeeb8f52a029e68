/* hdmicts run */
#include "plan_options.h"
#include "run_job.h"
#include "run_output.h"

#include "base/interrupt.h"

#include <stdio.h>
#include <string.h>

static enum exit_code exit_code_of(const struct run_result *run, bool complete) {
    if (run->verdict == VERDICT_FAIL)
        return EXIT_FAIL;
    bool accepted = run->accept_unobservable && run_result_only_unobservable(run);
    return complete && (run->verdict == VERDICT_PASS || run->verdict == VERDICT_SKIP || accepted)
               ? EXIT_PASS
               : EXIT_UNJUDGED;
}

/* Before any iteration, so that even the first report says where its evidence is from. */
static void label_run(struct run_result *run, const struct manifest *origin) {
    snprintf(run->started, sizeof run->started, "%s", origin->started);
    snprintf(run->device, sizeof run->device, "%s", origin->device[0] ? origin->device : "none");
    run->other_cdf = origin->other_cdf;
    snprintf(run->custom_edid, sizeof run->custom_edid, "%s", origin->custom_edid);
    for (size_t t = 0; t < run->test_count; t++)
        for (size_t i = 0; i < run->tests[t].iteration_count; i++)
            run->tests[t].iterations[i].simulated |= origin->simulated;
    run_result_combine(run);
}

static enum exit_code restore(struct run_job *job, struct error *error) {
    struct text notes = {0};
    enum exit_code code = EXIT_PASS;
    if (!runner_restore(&job->setup, &job->origin, &job->run, &notes, error))
        code = EXIT_UNJUDGED;
    else if (runner_pending(&job->run) && !folder_accepts(job->folder, &job->origin, error))
        code = EXIT_USAGE;
    if (code == EXIT_PASS) {
        cli_note_lines(&notes);
        cli_note("resuming %s, with %zu left to run", job->folder->path, runner_pending(&job->run));
    }
    text_free(&notes);
    return code;
}

/* A run with nothing pending opens no device. */
static enum exit_code open_device(struct run_job *job, struct error *error) {
    struct bench *bench = &job->setup.attempt.bench;
    if (!runner_pending(&job->run))
        return EXIT_PASS;
    enum exit_code code =
        bench->device ? EXIT_PASS : bench_open(job->arguments, &job->spec, true, bench, error);
    if (bench->device)
        snprintf(job->origin.device, sizeof job->origin.device, "%s", bench->device->name);
    else if (code == EXIT_UNJUDGED && !strstr(error->message, "--device"))
        error_format(error, "%s (--device chooses what to test with)", error->message);
    return code;
}

static enum exit_code give_up(struct run_job *job, const struct run_output *output,
                              const struct error *error) {
    label_run(&job->run, job->folder && job->folder->resumed ? &job->folder->manifest : &job->origin);
    runner_abandon(&job->run, error->message);
    run_output_unstarted(output);
    cli_note("%s", error->message);
    return exit_code_of(&job->run, false);
}

static void sign_off(const struct run_job *job, bool kept, const struct error *error) {
    const char *folder = job->setup.folder;
    if (!kept)
        cli_note("stopped: %s. What had finished is kept; once that is put right, go on with --resume",
                 error->message);
    else if (interrupt_requested())
        cli_note("interrupted%s", folder ? ". What had finished is kept; go on with --resume" : "");
    else if (folder)
        cli_note("the reports and the evidence are in %s", folder);
}

static enum exit_code carry_out(struct run_job *job, struct run_output *output) {
    struct error error, later;
    enum exit_code code = job->folder && job->folder->resumed ? restore(job, &error) : EXIT_PASS;
    if (code != EXIT_PASS)
        return cli_fail(code, &error);
    code = open_device(job, &error);
    if (code == EXIT_USAGE)
        return cli_fail(code, &error);
    if (code != EXIT_PASS || (job->folder && !folder_begin(job->folder, &job->origin, &error)))
        return give_up(job, output, &error);
    label_run(&job->run, job->folder ? &job->folder->manifest : &job->origin);
    output->folder = job->setup.folder;
    if (!run_output_save(output, &error))
        return give_up(job, output, &error);

    run_output_begin(output);
    bool kept = runner_run(&job->setup, &job->run, &output->observer, &error);
    bench_close(&job->setup.attempt.bench);
    if (output->done < output->total) /* the rest have become ERROR since the last save */
        kept = run_output_save(output, kept ? &error : &later) && kept;
    run_output_end(output);
    sign_off(job, kept, &error);
    return exit_code_of(&job->run, kept);
}

static enum exit_code run_tests(const struct arguments *arguments) {
    struct run_job job = {.arguments = arguments};
    struct run_output output;
    struct error error;
    run_output_init(&output, &job.run, arguments_has(arguments, "verbose"));
    job.setup.attempt.progress = run_output_progress;
    job.setup.attempt.context = &output;
    enum exit_code code =
        run_job_prepare(&job, &error) ? carry_out(&job, &output) : cli_fail(EXIT_USAGE, &error);
    run_job_free(&job);
    return code;
}

static const struct cli_option options[] = {
    CLI_OPTIONS_PLAN,
    {"device", "DEVICE",
     "ftdi[:SERIAL] (the default), drm[:CONNECTOR], v4l2[:NODE], sim[:FAULT] or replay:DIR", 0, false},
    {"capture", "FILE", "judge one iteration from a capture or a dump; - is standard input", 0, false},
    CLI_OPTIONS_INPUT,
    {"edid", "[ITER=]FILE", "offer this EDID in place of every iteration's own, or of one's", 0, true},
    CLI_OPTIONS_BENCH,
    {"switch-timeout", "SECONDS", "how long HF1-53 waits for the switch to SDR (15)", 0, false},
    {"fields", "N", "how many sound fields of a live source to judge (15)", 0, false},
    {"retries", "N", "try an iteration that ends in ERROR up to N more times (0)", 0, false},
    {"strict", NULL, "fail on findings too", 0, false},
    {"accept-unobservable", NULL, "exit 0 if the only ERRORs are steps that the device cannot show", 0,
     false},
    CLI_OPTION_IGNORE,
    {"out", "DIR", "keep the reports and the evidence there", 0, false},
    {"resume", NULL, "go on with what has no PASS or FAIL in that folder", 0, false},
    {"overwrite", NULL, "replace the results in that folder", 0, false},
    {"verbose", NULL, "show the steps that passed too", 'v', false},
    CLI_OPTION_FORMAT,
    {0},
};

const struct command command_run = {
    .name = "run",
    .synopsis = "--cdf FILE [--test ID]... [--device DEVICE | --capture FILE] [OPTION]...",
    .summary = "run the tests on an analyzer, the simulator or a capture",
    .description =
        "Runs the iterations that the CDF calls for, and gives each PASS, FAIL or ERROR. With an "
        "analyzer it offers an EDID, has the source set by you or by --dut-cmd, and captures. It "
        "never falls back to the simulator.\n\n"
        "The command of --dut-cmd gets its task in HDMICTS_ACTION (output or switch-to-sdr), "
        "HDMICTS_TEST, HDMICTS_ITER, HDMICTS_VIC (0 for any), HDMICTS_WIDTH, HDMICTS_HEIGHT, "
        "HDMICTS_REFRESH, HDMICTS_BPP, HDMICTS_ENCODING, HDMICTS_3D, HDMICTS_CONTENT, "
        "HDMICTS_DESCRIPTION, HDMICTS_EDID, HDMICTS_EDID_HEX, HDMICTS_PID and HDMICTS_ATTEMPT. A non-zero "
        "exit makes the iteration "
        "ERROR.\n\n"
        "Exit status: 0 all PASS or SKIP, 1 a FAIL, 2 wrong usage or an unreadable input, 3 no FAIL "
        "but an ERROR.",
    .options = options,
    .examples =
        (const char *const[]){"hdmicts run --cdf dut.json --test HF1-18",
                              "hdmicts run --cdf dut.json --device sim",
                              "hdmicts run --cdf dut.json --iter vic97 --capture out.tmds --rate 594M",
                              "hdmicts run --cdf dut.json --dut-cmd ./set-dut.sh --out results --resume",
                              "hdmicts run --device replay:results --format json", NULL},
    .run = run_tests,
};
