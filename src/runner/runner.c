#include "runner/runner.h"

#include "base/interrupt.h"
#include "offer.h"
#include "rules/sink_rules.h"
#include "runner/reach.h"

#include <string.h>
#include <unistd.h>

struct runner {
    const struct run_setup *setup;
    struct run_result *run;
    struct run_observer *observer;
    bool stopped;
    bool failed; /* to keep evidence or results */
    struct error *error;
};

static void reset(struct iteration_result *iteration) {
    struct iteration_plan plan = iteration->plan;
    *iteration = (struct iteration_result){.plan = plan, .switch_at = NOWHERE, .switch_window_end = NOWHERE};
}

static void apply_policy(const struct run_setup *setup, const struct run_result *run,
                         struct iteration_result *iteration) {
    for (size_t i = 0; i < setup->ignore_count; i++)
        findings_ignore(&iteration->seen.findings, setup->ignore[i]);
    if (run->strict)
        iteration_apply_strict(iteration);
}

static const struct edid *custom_edid_for(const struct run_setup *setup, const char *iteration_id) {
    const struct edid *found = NULL;
    for (const struct custom_edid *custom = setup->custom_edids;
         custom < setup->custom_edids + setup->custom_edid_count; custom++)
        if (custom->iteration_id[0] ? strcmp(custom->iteration_id, iteration_id) == 0 : !found)
            found = &custom->edid;
    return found;
}

static bool attempt_once(const struct run_setup *setup, struct attempt *attempt, struct error *error) {
    struct error reason;
    const struct device *device = setup->attempt.bench.device;
    if (!reach_mark(&device->can, attempt->test, attempt->iteration))
        return true;
    if (offer_choose(device, custom_edid_for(setup, attempt->iteration->plan.id), attempt->iteration,
                     &reason)) {
        bool kept = attempt_run(&setup->attempt, attempt, error);
        sink_rules_check(&attempt->iteration->edid, &attempt->iteration->seen);
        return kept;
    }
    iteration_set_error(attempt->test, attempt->iteration, reason.message);
    attempt->ending = ANSWER_SKIP;
    return true;
}

static bool commit(struct evidence_place place, const struct attempt *attempt, struct error *error) {
    const struct iteration_result *iteration = attempt->iteration;
    struct evidence evidence = {.kind = attempt->kind,
                                .edid = iteration->edid,
                                .custom_edid = iteration->custom_edid,
                                .edid_read_unseen = iteration->edid_read_unseen,
                                .unobservable = iteration->unobservable,
                                .simulated = iteration->simulated};
    error_format(&evidence.reason, "%s", iteration->reason);
    return evidence_commit(place, &evidence, error);
}

static bool attempt_and_keep(const struct run_setup *setup, struct attempt *attempt, struct error *error) {
    struct evidence_place place = {setup->folder, attempt->test->id, attempt->iteration->plan.id};
    struct path capture = evidence_path(place, EVIDENCE_CAPTURE);
    struct path snapshot = evidence_path(place, EVIDENCE_SNAPSHOT);
    attempt->capture_path = capture.text;
    attempt->snapshot_path = snapshot.text;
    bool kept =
        evidence_clear(place, error) && attempt_once(setup, attempt, error) && commit(place, attempt, error);
    attempt->capture_path = attempt->snapshot_path = NULL;
    if (kept)
        return true;
    unlink(capture.text); /* it is no evidence without its record, and the reports may need the room */
    if (attempt->iteration->verdict != VERDICT_FAIL) {
        struct error reason;
        error_format(&reason, "the evidence could not be kept: %s", error->message);
        iteration_set_error(attempt->test, attempt->iteration, reason.message);
    }
    return false;
}

/* Only an ERROR is tried again: a FAIL stands, however the next attempt might go. */
static enum answer what_next(const struct runner *runner, const struct attempt *attempt) {
    const struct bench *bench = &runner->setup->attempt.bench;
    if (attempt->iteration->verdict != VERDICT_ERROR || attempt->iteration->unobservable ||
        !bench->device->can.live)
        return attempt->ending == ANSWER_QUIT ? ANSWER_QUIT : ANSWER_DONE;
    if (attempt->ending != ANSWER_DONE)
        return attempt->ending;
    if (attempt->number <= runner->setup->retries) {
        runner->observer->will_retry(runner->observer, attempt);
        return ANSWER_RETRY;
    }
    if (bench->dut && bench->dut->offer_retry)
        return bench->dut->offer_retry(bench->dut, attempt->iteration->reason);
    return ANSWER_DONE;
}

static void run_iteration(struct runner *runner, const struct test *test,
                          struct iteration_result *iteration) {
    const struct run_setup *setup = runner->setup;
    enum answer next = ANSWER_RETRY;
    for (uint32_t number = 1; next == ANSWER_RETRY; number++) {
        struct attempt attempt = {
            .test = test, .iteration = iteration, .number = number, .ending = ANSWER_DONE};
        bool simulated = iteration->simulated;
        reset(iteration);
        iteration->simulated = simulated;
        runner->observer->attempt_begins(runner->observer, &attempt);
        runner->failed = !(setup->folder ? attempt_and_keep : attempt_once)(setup, &attempt, runner->error);
        apply_policy(setup, runner->run, iteration);
        next = runner->failed ? ANSWER_QUIT : what_next(runner, &attempt);
    }
    runner->stopped = next == ANSWER_QUIT;
}

static void take_turn(struct runner *runner, const struct test *test, struct iteration_result *iteration) {
    if (runner->stopped || interrupt_requested())
        runner_abandon(runner->run, REASON_NOT_RUN);
    bool attempted = iteration->verdict == VERDICT_NONE;
    if (attempted)
        run_iteration(runner, test, iteration);
    run_result_combine(runner->run);
    struct error later;
    if (!runner->observer->iteration_ends(runner->observer, iteration, attempted,
                                          runner->failed ? &later : runner->error))
        runner->failed = runner->stopped = true;
}

bool runner_run(const struct run_setup *setup, struct run_result *run, struct run_observer *observer,
                struct error *error) {
    struct runner runner = {.setup = setup, .run = run, .observer = observer, .error = error};
    run_result_combine(run);
    for (size_t t = 0; t < run->test_count; t++) {
        struct test_result *test = &run->tests[t];
        observer->test_begins(observer, test);
        for (size_t i = 0; i < test->iteration_count; i++)
            take_turn(&runner, test->test, &test->iterations[i]);
    }
    return !runner.failed;
}

size_t runner_pending(const struct run_result *run) {
    size_t count = 0;
    for (size_t t = 0; t < run->test_count; t++)
        for (size_t i = 0; i < run->tests[t].iteration_count; i++)
            count += run->tests[t].iterations[i].verdict == VERDICT_NONE;
    return count;
}

void runner_abandon(struct run_result *run, const char *reason) {
    for (size_t t = 0; t < run->test_count; t++)
        for (size_t i = 0; i < run->tests[t].iteration_count; i++)
            if (run->tests[t].iterations[i].verdict == VERDICT_NONE)
                iteration_set_error(run->tests[t].test, &run->tests[t].iterations[i], reason);
    run_result_combine(run);
}

bool runner_restore(const struct run_setup *setup, const struct manifest *wanted, struct run_result *run,
                    struct text *notes, struct error *error) {
    struct run_setup replay = {.attempt = setup->attempt};
    replay.attempt.bench = (struct bench){.device = replay_driver.open(setup->folder, error)};
    if (!replay.attempt.bench.device)
        return false;
    for (size_t t = 0; t < run->test_count; t++) {
        for (size_t i = 0; i < run->tests[t].iteration_count; i++) {
            struct iteration_result *iteration = &run->tests[t].iterations[i];
            struct attempt attempt = {.test = run->tests[t].test, .iteration = iteration, .number = 1};
            attempt_once(&replay, &attempt, error); /* nothing is written, so nothing can fail */
            apply_policy(setup, run, iteration);
            if (iteration->verdict != VERDICT_ERROR ||
                !manifest_selects(wanted, attempt.test->id, iteration->plan.id))
                continue;
            if (strcmp(iteration->reason, REASON_NOT_RUN) != 0)
                text_printf(notes, "%s %s will be run again: %s\n", attempt.test->id, iteration->plan.id,
                            iteration->reason);
            reset(iteration);
        }
    }
    replay.attempt.bench.device->close(replay.attempt.bench.device);
    return !interrupt_requested() ||
           error_set(error, "interrupted; nothing in %s has changed", setup->folder);
}
