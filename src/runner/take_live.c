/* The capture of a live source. Every limit here is in the stream's own time. */
#include "take.h"

#include "arriving.h"
#include "base/clock.h"

static const double SECONDS_AFTER_SWITCH = 4; /* HF1-53 x.9 takes two */
static const double SHOW_INTERVAL = 0.25;

struct watch {
    struct take *take;
    const struct bench *bench;
    struct dut_task task;
    struct live_reader reader;
    uint32_t gaps; /* that have been put down to the source's start-up */
    bool asked;
    enum answer answer; /* to the switch */
    double waiting_since;
    double show_at; /* wall time */
};

static void take_answer(struct watch *watch, enum answer answer, const struct error *error) {
    watch->answer = answer;
    watch->waiting_since = live_seconds(&watch->reader);
    watch->reader.advanced_at = clock_seconds(); /* the source may be dark while it is being switched */
    if (answer == ANSWER_DONE)
        take_mark(watch->take, MARK_SWITCH_CONFIRMED);
    else if (answer != ANSWER_PENDING)
        take_trouble(watch->take, error);
}

static void ask_for_switch(struct watch *watch) {
    struct dut_operator *dut = watch->bench->dut;
    struct error error;
    watch->asked = true;
    watch->waiting_since = live_seconds(&watch->reader);
    watch->task.action = ACTION_SWITCH_TO_SDR;
    take_mark(watch->take, MARK_SWITCH_ASKED);
    take_progress(watch->take, "%s", "");
    /* A real source that nobody tends may switch by itself, but nobody can confirm that it has. */
    if (dut)
        take_answer(watch, dut->ask(dut, &watch->task, &error), &error);
}

static void attend_operator(struct watch *watch, const struct summary *summary) {
    struct dut_operator *dut = watch->bench->dut;
    if (dut->show_arriving && clock_seconds() >= watch->show_at) {
        struct text signal = {0};
        arriving_describe(summary, &signal);
        dut->show_arriving(dut, text_string(&signal));
        text_free(&signal);
        watch->show_at = clock_seconds() + SHOW_INTERVAL;
    }
    struct error error;
    bool stream_waits = !watch->bench->device->can.real_time;
    take_answer(watch, stream_waits ? live_await(dut, &error) : live_poll(dut, 0, &error), &error);
}

static bool within_time(const struct watch *watch, struct judge_progress progress, struct error *error) {
    const struct attempt_setup *setup = watch->take->setup;
    double waited = live_seconds(&watch->reader) - watch->waiting_since;
    double for_fields = live_seconds_for_fields(setup->fields);
    if (!watch->asked) {
        if (waited <= watch->bench->link_timeout + for_fields)
            return true;
        char why[REASON_SIZE];
        judge_explain_wait(watch->take->judge, why);
        return error_set(error, "%s; gave up after %g s (--link-timeout)", why, watch->bench->link_timeout);
    }
    if (progress.wish != JUDGE_AWAITS_SWITCH)
        return waited <= setup->switch_timeout + SECONDS_AFTER_SWITCH ||
               error_set(error, "the signal did not hold for two seconds after the switch to SDR");
    return waited <= setup->switch_timeout ||
           error_set(error, "no switch to SDR was seen within %g s (--switch-timeout)%s",
                     setup->switch_timeout,
                     watch->bench->dut
                         ? ""
                         : "; with --no-prompt nobody is asked for it, so use a terminal or --dut-cmd");
}

static void show_progress(const struct watch *watch, struct judge_progress progress) {
    if (watch->answer == ANSWER_PENDING)
        return; /* the prompt or the hook has the terminal */
    if (progress.wish == JUDGE_AWAITS_SWITCH)
        take_progress(watch->take, "waiting for the switch, %.0f of %g s",
                      live_seconds(&watch->reader) - watch->waiting_since,
                      watch->take->setup->switch_timeout);
    else
        take_progress(watch->take, "%s, %.0f%%", watch->asked ? "watching after the switch" : "capturing",
                      100 * progress.fraction);
}

/* A device marks the hole first, and says what caused it at the next read. */
static void learn_cause_of_loss(struct watch *watch) {
    struct token_span unused;
    struct error error;
    if (!live_read(&watch->reader, &unused, &error))
        take_trouble(watch->take, &error);
}

enum answer take_live(struct take *take, const struct dut_task *task, struct stream *stream) {
    const struct bench *bench = &take->setup->bench;
    struct watch watch = {take, bench, *task, live_reader_make(bench, stream), .answer = ANSWER_DONE};
    if (bench->dut)
        take_mark(take, MARK_OUTPUT_CONFIRMED);
    while (!take->has_trouble) {
        struct judge_progress progress = judge_progress(take->judge);
        if (progress.wish == JUDGE_HAS_ENOUGH) {
            if (progress.summary->data_losses)
                learn_cause_of_loss(&watch);
            break;
        }
        if (progress.wish == JUDGE_WANTS_RESTART && watch.gaps != progress.gaps) {
            watch.gaps = progress.gaps;
            take_mark(take, MARK_OUTPUT_CONFIRMED);
        }
        if (progress.wish == JUDGE_WANTS_SWITCH && !watch.asked)
            ask_for_switch(&watch);
        show_progress(&watch, progress);
        if (watch.answer == ANSWER_PENDING)
            attend_operator(&watch, progress.summary);
        if (take->has_trouble)
            break;
        struct token_span span;
        struct error error;
        if (within_time(&watch, progress, &error) && live_read(&watch.reader, &span, &error))
            take_feed(take, span);
        else
            take_trouble(take, &error);
    }
    return watch.answer;
}
