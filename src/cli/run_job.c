#include "run_job.h"

#include "edid_option.h"
#include "plan_options.h"

#include "cdf/compare.h"
#include "rules/judge.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

enum { MOST_FIELDS = 1000000, MOST_RETRIES = 100, LONGEST_SWITCH_TIMEOUT = 3600 };

static bool needs(const struct arguments *arguments, const char *option, const char *other,
                  struct error *error) {
    return !arguments_has(arguments, option) || arguments_has(arguments, other) ||
           error_set(error, "--%s only goes with --%s", option, other);
}

static bool is_standard_input(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static bool check_combinations(const struct run_job *job, struct error *error) {
    const struct arguments *arguments = job->arguments;
    int readers = is_standard_input(arguments_value(arguments, "cdf")) + is_standard_input(job->capture) +
                  is_standard_input(arguments_value(arguments, "edid"));
    if (readers > 1)
        return error_set(error, "only one of --cdf, --capture and --edid can be '-', standard input");
    if (!job->spec.driver->can.live && arguments_has(arguments, "edid"))
        return error_set(error,
                         "--edid cannot change a replay: the folder keeps the EDIDs that were offered");
    return arguments_apart(arguments, "capture", "device", error) &&
           arguments_apart(arguments, "resume", "overwrite", error) &&
           needs(arguments, "resume", "out", error) && needs(arguments, "overwrite", "out", error) &&
           needs(arguments, "rate", "capture", error) && needs(arguments, "vcd-clock", "capture", error) &&
           needs(arguments, "vcd-lanes", "capture", error);
}

/* Not an error, so that a bench's command line replays with only its --device changed. */
static void note_idle_options(const struct run_job *job) {
    static const char *const live_only[] = {"dut-cmd",      "interactive", "max-rate", "hot-plug",
                                            "edid-timeout", "fields",      "retries",  "switch-timeout"};
    for (size_t i = 0; i < COUNT_OF(live_only); i++)
        if ((job->capture || !job->spec.driver->can.live) && arguments_has(job->arguments, live_only[i]))
            cli_note("--%s has no effect: a recording is judged whole, as it is", live_only[i]);
}

static bool read_options(struct run_job *job, struct error *error) {
    const struct arguments *arguments = job->arguments;
    struct run_setup *setup = &job->setup;
    job->capture = arguments_value(arguments, "capture");
    setup->folder = arguments_value(arguments, "out");
    setup->ignore_count = arguments_values(arguments, "ignore", &setup->ignore);
    setup->attempt.fields = DEFAULT_FIELDS;
    setup->attempt.switch_timeout = DEFAULT_SWITCH_TIMEOUT;
    return device_spec_parse(arguments_value(arguments, "device"), &job->spec, error) &&
           check_combinations(job, error) && arguments_input(arguments, &job->input, error) &&
           arguments_check_ignore(arguments, error) &&
           bench_configure(arguments, &setup->attempt.bench, error) &&
           arguments_count(arguments, "fields", FIELDS_FOR_PASS, MOST_FIELDS, &setup->attempt.fields,
                           error) &&
           arguments_count(arguments, "retries", 0, MOST_RETRIES, &setup->retries, error) &&
           arguments_number(arguments, "switch-timeout", 0.1, LONGEST_SWITCH_TIMEOUT,
                            &setup->attempt.switch_timeout, error);
}

static bool plan_as_asked(struct run_job *job, struct error *error) {
    struct selection selection = arguments_selection(job->arguments);
    return plan_build(&job->cdf, &selection, &job->run, error);
}

static bool same_folder(const char *one, const char *other) {
    struct stat first, second;
    return stat(one, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool is_other_cdf(const struct run_job *job, const struct manifest *kept) {
    struct text copy = {0};
    struct error error;
    bool has_copy = folder_read_cdf(job->spec.argument, kept, &copy, &error);
    bool same = has_copy ? cdf_files_agree(&copy, &job->cdf_bytes)
                         : evidence_crc(text_string(&job->cdf_bytes), job->cdf_bytes.size) == kept->cdf_crc;
    if (!has_copy)
        cli_note("warning: %s", error.message);
    if (!same)
        cli_note("warning: the evidence in %s was taken with a different CDF", job->spec.argument);
    text_free(&copy);
    return !same;
}

/* Without --cdf, a replay takes the folder's own CDF and, unless told otherwise, its selection. */
static bool plan_replay(struct run_job *job, struct error *error) {
    const char *folder = job->spec.argument;
    struct manifest kept;
    if (!manifest_read(folder, &kept, error))
        return false;
    if (job->setup.folder && same_folder(folder, job->setup.folder))
        return error_set(error, "--out %s is the folder being replayed: name another one", job->setup.folder);
    job->origin.simulated = kept.simulated;
    job->origin.other_cdf = kept.other_cdf;
    job->origin.custom_edid_crc = kept.custom_edid_crc;
    memcpy(job->origin.custom_edid, kept.custom_edid, sizeof kept.custom_edid);
    if (arguments_has(job->arguments, "cdf")) {
        if (!arguments_cdf(job->arguments, &job->cdf_bytes, &job->cdf, error))
            return false;
        job->origin.other_cdf |= is_other_cdf(job, &kept);
        return plan_as_asked(job, error);
    }
    struct path copy = evidence_folder_path(folder, CDF_COPY_FILE);
    if (!folder_read_cdf(folder, &kept, &job->cdf_bytes, error) ||
        !cli_parse_cdf(copy.text, &job->cdf_bytes, &job->cdf, error))
        return false;
    struct selection selection = arguments_selection(job->arguments);
    if (selection.test_count || selection.iteration_count || selection.all)
        return plan_as_asked(job, error);
    return selection_plan(&job->cdf, &kept, &job->run, error);
}

static bool refuse_choice(const struct run_job *job, const struct pick *pick, struct error *error) {
    struct text choices = {0};
    for (size_t t = 0; t < job->run.test_count; t++) {
        const struct test_result *test = &job->run.tests[t];
        if (test->iteration_count)
            text_printf(&choices, "%s%s:", choices.size ? "; " : "", test->test->id);
        for (size_t i = 0; i < test->iteration_count; i++)
            text_printf(&choices, " %s", test->iterations[i].plan.id);
    }
    error_format(error, "--capture judges one iteration%s%s%s. Name it with one --iter. %s",
                 pick->signal[0] ? ", and the file's signal, " : "", pick->signal,
                 pick->signal[0] ? ", does not single one out" : "", text_string(&choices));
    text_free(&choices);
    return false;
}

/* Only a regular file can be read twice. */
static bool pick_iteration(struct run_job *job, struct error *error) {
    struct pick pick = {0};
    struct stat status;
    bool once_only =
        is_standard_input(job->capture) || (stat(job->capture, &status) == 0 && !S_ISREG(status.st_mode));
    if (!once_only && !arguments_has(job->arguments, "iter") &&
        !runner_pick(job->capture, &job->input, &job->run, &pick, error))
        return false;
    if (!pick.test)
        return refuse_choice(job, &pick, error);
    cli_note("%s holds %s, so it is judged as %s %s; --iter chooses another", job->capture, pick.signal,
             pick.test->id, pick.iteration_id);
    run_result_free(&job->run);
    const char *iteration_id = pick.iteration_id;
    struct selection selection = {&pick.test->id, 1, &iteration_id, 1, false};
    return plan_build(&job->cdf, &selection, &job->run, error);
}

static bool open_capture(struct run_job *job, struct error *error) {
    size_t pending = runner_pending(&job->run);
    if (!pending) {
        cli_note("the CDF alone decides this run, so %s is not read", job->capture);
        return true;
    }
    if (pending > 1 && !pick_iteration(job, error))
        return false;
    struct device *device = file_device_open(job->capture, &job->input, error);
    job->setup.attempt.bench.device = device;
    job->origin.simulated = device && device->can.simulated;
    return device != NULL;
}

static const char *test_id_at(size_t index) {
    return test_at(index) ? test_at(index)->id : NULL;
}

/* A resumed folder's reports go on covering all that they covered. */
static bool open_folder(struct run_job *job, struct error *error) {
    enum folder_mode mode = arguments_has(job->arguments, "resume")      ? FOLDER_RESUME
                            : arguments_has(job->arguments, "overwrite") ? FOLDER_OVERWRITE
                                                                         : FOLDER_REFUSE;
    job->folder = folder_open(job->setup.folder, mode, &job->cdf_bytes, test_id_at, error);
    if (!job->folder || !job->folder->resumed)
        return job->folder != NULL;
    struct manifest both = job->folder->manifest;
    selection_add_plan(&both, &job->run);
    run_result_free(&job->run);
    return selection_plan(&job->cdf, &both, &job->run, error);
}

bool run_job_prepare(struct run_job *job, struct error *error) {
    if (!read_options(job, error))
        return false;
    note_idle_options(job);
    time_t now = time(NULL);
    struct tm utc;
    strftime(job->origin.started, sizeof job->origin.started, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &utc));
    job->origin.simulated = job->spec.driver->can.simulated;
    bool planned =
        !job->spec.driver->can.live
            ? plan_replay(job, error)
            : arguments_cdf(job->arguments, &job->cdf_bytes, &job->cdf, error) && plan_as_asked(job, error);
    if (!planned || !run_job_load_edids(job, error) || (job->capture && !open_capture(job, error)))
        return false;
    selection_add_plan(&job->origin, &job->run);
    if (job->setup.folder && !open_folder(job, error))
        return false;
    job->run.strict = arguments_has(job->arguments, "strict");
    job->run.accept_unobservable = arguments_has(job->arguments, "accept-unobservable");
    return true;
}

void run_job_free(struct run_job *job) {
    bench_close(&job->setup.attempt.bench);
    folder_close(job->folder);
    run_result_free(&job->run);
    text_free(&job->cdf_bytes);
    free(job->custom_edids);
}
