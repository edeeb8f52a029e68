#include "take.h"

#include "base/interrupt.h"
#include "offer.h"
#include "rules/samples.h"
#include "take_samples.h"

#include <stdio.h>

/* The stream is closed by now, so the answer may take its time. It still counts: a hook that fails late has
 * failed, and a key pressed late must not answer the next prompt. */
static enum answer settle_switch(struct take *take) {
    struct dut_operator *dut = take->setup->bench.dut;
    if (take->has_trouble) {
        dut->withdraw(dut);
        return ANSWER_FAILED;
    }
    struct error error;
    enum answer answer = live_await(dut, &error);
    if (answer == ANSWER_DONE)
        take_mark(take, MARK_SWITCH_CONFIRMED);
    else
        take_trouble(take, &error);
    return answer;
}

/* Closes the input, and returns what the stream knew of itself at the end. */
static struct stream_info read_stream(struct take *take, struct attempt *attempt, const struct dut_task *task,
                                      struct input *input) {
    if (!take->setup->bench.device->can.live)
        take_recording(take, input->stream);
    else
        attempt->ending = take_live(take, task, input->stream);
    struct stream_info info = input->stream->info;
    input_close(input);
    if (attempt->ending == ANSWER_PENDING)
        attempt->ending = settle_switch(take);
    return info;
}

static bool judge_stream(const struct attempt_setup *setup, struct attempt *attempt,
                         const struct dut_task *task, struct input *input, struct error *error) {
    struct iteration_result *iteration = attempt->iteration;
    struct stream_info info = input->stream->info;
    struct take take = {.setup = setup};
    char dispute[DETAIL_SIZE];
    snprintf(dispute, sizeof dispute,
             "--rate says %.6g Mcsc and the file says %.6g, so neither can be relied on",
             info.character_rate_hz / 1e6, info.overruled_rate_hz / 1e6);
    if (info.overruled_rate_hz > 0)
        info.character_rate_hz = input->stream->info.character_rate_hz = 0;
    iteration->simulated |= info.simulated;
    take.judge = judge_new(attempt->test, &iteration->plan, info.character_rate_hz, setup->fields);
    bool ready = take.judge || error_set(error, "out of memory");
    if (ready && info.overruled_rate_hz > 0)
        judge_dispute_rate(take.judge, dispute);
    if (ready && attempt->capture_path) {
        take.recorder = recorder_open(attempt->capture_path, &info, error);
        ready = take.recorder != NULL;
    }
    if (ready) {
        info = read_stream(&take, attempt, task, input);
        const char *trouble = take.has_trouble ? take.trouble.message : NULL;
        ready = !take.recorder || recorder_finish(take.recorder, &info, trouble, error);
        if (trouble && info.discredited) {
            iteration_set_error(attempt->test, iteration, trouble);
        } else {
            judge_scrambler(take.judge, info.has_control_order ? &info.control_order : NULL,
                            info.scrambler_fault);
            judge_finish(take.judge, trouble, iteration);
            attempt->kind = KEPT_CAPTURE;
        }
    } else {
        iteration_set_error(attempt->test, iteration, error->message);
    }
    if (take.judge)
        judge_free(take.judge);
    return ready;
}

static bool start(const struct attempt_setup *setup, struct attempt *attempt, const struct dut_task *task,
                  struct input *input, struct error *reason) {
    const struct bench *bench = &setup->bench;
    struct device *device = bench->device;
    attempt->ending = device->can.live ? live_prepare(bench, task, reason) : ANSWER_DONE;
    bool started = attempt->ending == ANSWER_DONE &&
                   (device->sample ? take_samples(setup, attempt, task, input, reason)
                                   : device->start(device, task->test_id, task->iteration_id, input, reason));
    const struct evidence *kept = device->kept;
    attempt->iteration->edid_read_unseen = kept ? kept->edid_read_unseen : bench->edid_reads_unseen;
    if (kept) {
        attempt->iteration->edid = kept->edid;
        attempt->iteration->custom_edid = kept->custom_edid;
        attempt->iteration->simulated |= kept->simulated;
    }
    attempt->iteration->simulated |= device->can.simulated;
    return started && (!kept || offer_suits(attempt->iteration, reason));
}

bool attempt_run(const struct attempt_setup *setup, struct attempt *attempt, struct error *error) {
    struct iteration_result *iteration = attempt->iteration;
    struct dut_task task = {ACTION_OUTPUT,           attempt->test->id, iteration->plan.id,
                            iteration->plan.request, &iteration->edid,  attempt->number};
    struct input input = {0};
    struct error reason;
    bool kept = true;
    attempt->kind = KEPT_REASON;
    if (!start(setup, attempt, &task, &input, &reason)) {
        const struct evidence *record = setup->bench.device->kept;
        (record && record->unobservable && record->kind == KEPT_REASON
             ? iteration_set_unobservable
             : iteration_set_error)(attempt->test, iteration, reason.message);
    } else if (input.stream) {
        kept = judge_stream(setup, attempt, &task, &input, error);
    } else {
        if (input.snapshot->sampling.shows)
            judge_samples(attempt->test, &input.snapshot->sampling, iteration);
        else
            judge_snapshot(attempt->test, input.snapshot, iteration);
        attempt->kind = KEPT_SNAPSHOT;
        kept =
            !attempt->snapshot_path || evidence_write_snapshot(attempt->snapshot_path, input.snapshot, error);
    }
    input_close(&input);
    if (interrupt_requested())
        attempt->ending = ANSWER_QUIT;
    else if (attempt->ending == ANSWER_FAILED)
        attempt->ending = ANSWER_DONE;
    return kept;
}
