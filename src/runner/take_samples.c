/* A polled device has no clock of its own, so every time here is the wall's. */
#include "take_samples.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "rules/samples.h"

#include <math.h>
#include <stdlib.h>

enum { POLL_MS = 20, LEAST_SAMPLES = 5 };
static const double SECONDS_AFTER_SWITCH = 4;

struct poller {
    const struct attempt_setup *setup;
    const struct iteration_plan *plan;
    struct dut_task task;
    struct sampling *sampling;
    uint32_t taken;
    double began, waiting_since;
    enum answer answer; /* to the switch */
};

void samples_describe_arriving(struct device *device, struct text *out) {
    struct sample sample;
    struct error error;
    char name[SIGNAL_WORDS_SIZE];
    if (device->sample(device, &sample, &error))
        text_puts(out, sample_signal_name(&sample, name));
    else
        text_printf(out, "unknown (%s)", error.message);
}

static bool await_signal(const struct bench *bench, struct error *error) {
    double began = clock_seconds(), steady_since = began;
    struct sample last = {.signal = SIGNAL_NONE}, sample;
    char name[SIGNAL_WORDS_SIZE];
    for (bool ever_steady = false; !interrupt_requested(); last = sample, clock_sleep_ms(POLL_MS)) {
        if (!bench->device->sample(bench->device, &sample, error))
            return false;
        bool steady = sample.signal == SIGNAL_STEADY,
             held = steady && last.signal == SIGNAL_STEADY &&
                    reported_formats_agree(&last.format, &sample.format);
        steady_since = held ? steady_since : clock_seconds();
        if (held && clock_seconds() - steady_since >= bench->settle)
            return true;
        if (steady_since - began >= bench->link_timeout && (!steady || ever_steady))
            return error_set(error, "no steady timings within %g s (--link-timeout): %s%s",
                             bench->link_timeout,
                             ever_steady ? "the signal keeps dropping or changing, and is now " : "",
                             sample_signal_name(&sample, name));
        ever_steady |= steady;
    }
    return error_set(error, "not run: interrupted");
}

static uint32_t now_ms(const struct poller *poller) {
    return (uint32_t)fmin((clock_seconds() - poller->began) * 1000, SAMPLING_NEVER - 1);
}

static bool take_one(struct poller *poller, struct error *error) {
    struct device *device = poller->setup->bench.device;
    struct sample sample;
    uint32_t from_ms = now_ms(poller);
    poller->taken++;
    if (interrupt_requested())
        return error_set(error, "interrupted");
    return device->sample(device, &sample, error) &&
           (sampling_add(poller->sampling, &sample, from_ms, now_ms(poller) + 1) ||
            error_set(error, "the signal or its InfoFrames changed more than %d times",
                      SAMPLING_MAX_STRETCHES));
}

static bool take_answer(struct poller *poller, enum answer answer) {
    poller->answer = answer;
    poller->waiting_since = clock_seconds();
    if (answer == ANSWER_DONE)
        poller->sampling->confirmed_ms = now_ms(poller);
    return answer == ANSWER_DONE || answer == ANSWER_PENDING;
}

/* A source that nobody tends may switch by itself, but nobody can confirm that it has. */
static bool ask_for_switch(struct poller *poller, struct error *error) {
    struct dut_operator *dut = poller->setup->bench.dut;
    poller->task.action = ACTION_SWITCH_TO_SDR;
    poller->sampling->asked_ms = now_ms(poller);
    poller->waiting_since = clock_seconds();
    return !dut || take_answer(poller, dut->ask(dut, &poller->task, error));
}

static bool within_time(const struct poller *poller, enum judge_wish wish, struct error *error) {
    double waited = clock_seconds() - poller->waiting_since, timeout = poller->setup->switch_timeout;
    if (wish == JUDGE_AWAITS_SWITCH)
        return waited <= timeout ||
               error_set(error, "no switch to SDR was seen within %g s (--switch-timeout)%s", timeout,
                         poller->setup->bench.dut ? "" : "; with --no-prompt nobody is asked for it");
    return waited <= timeout + SECONDS_AFTER_SWITCH ||
           error_set(error, "the DRM InfoFrame keeps coming and going after the switch to SDR");
}

/* For as long as the fields asked for could take, and then as the judge wishes. */
static enum judge_wish wish_of(const struct poller *poller) {
    bool young = clock_seconds() - poller->began < live_seconds_for_fields(poller->setup->fields);
    return young || poller->taken < LEAST_SAMPLES ? JUDGE_WANTS_MORE
                                                  : samples_wish(poller->plan, poller->sampling);
}

static bool poll_device(struct poller *poller, struct error *error) {
    struct dut_operator *dut = poller->setup->bench.dut;
    for (; take_one(poller, error); clock_sleep_ms(POLL_MS)) {
        enum judge_wish wish = wish_of(poller);
        bool asked = poller->sampling->asked_ms != SAMPLING_NEVER;
        if (wish == JUDGE_HAS_ENOUGH)
            return poller->answer != ANSWER_PENDING || take_answer(poller, live_await(dut, error));
        if (wish == JUDGE_WANTS_SWITCH && !ask_for_switch(poller, error))
            return false;
        if (poller->answer == ANSWER_PENDING && !take_answer(poller, live_poll(dut, 0, error)))
            return false;
        if (asked && !within_time(poller, wish, error))
            return false;
    }
    return false;
}

bool take_samples(const struct attempt_setup *setup, struct attempt *attempt, const struct dut_task *task,
                  struct input *input, struct error *reason) {
    if (!await_signal(&setup->bench, reason))
        return false;
    *input = (struct input){.snapshot = calloc(1, sizeof *input->snapshot)};
    if (!input->snapshot)
        return error_set(reason, "out of memory");
    struct sampling *sampling = &input->snapshot->sampling;
    sampling->shows = setup->bench.device->can.shows;
    sampling->asked_ms = sampling->confirmed_ms = SAMPLING_NEVER;
    struct poller poller = {setup,    &attempt->iteration->plan, *task,
                            sampling, .began = clock_seconds(),  .answer = ANSWER_DONE};
    if (!poll_device(&poller, reason))
        sampling->trouble = *reason;
    if (poller.answer == ANSWER_PENDING)
        setup->bench.dut->withdraw(setup->bench.dut);
    attempt->ending = poller.answer == ANSWER_PENDING ? ANSWER_FAILED : poller.answer;
    return true;
}
