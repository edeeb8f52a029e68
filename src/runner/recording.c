#include "runner/recording.h"

#include "base/interrupt.h"
#include "evidence/capture.h"
#include "offer.h"

#include <stdio.h>

struct tape {
    const struct attempt_setup *setup;
    struct recording *recording;
    struct live_reader reader;
    struct decoder *decoder;
    struct recorder *recorder; /* NULL if nothing is kept */
    bool broke_off;            /* the stream did, so the file must say that */
};

static void ignore_field(void *context, const struct field *field) {
    (void)context, (void)field;
}

static bool has_enough(const struct tape *tape) {
    const struct recording *recording = tape->recording;
    return recording->wanted_seconds > 0 ? recording->seconds >= recording->wanted_seconds
                                         : recording->whole_fields >= tape->setup->fields;
}

static void show_progress(const struct tape *tape) {
    char words[64];
    snprintf(words, sizeof words, "recording: %u fields, %.1f s", tape->recording->whole_fields,
             tape->recording->seconds);
    if (tape->setup->progress)
        tape->setup->progress(tape->setup->context, words);
}

static bool run_tape(struct tape *tape, struct error *error) {
    struct recording *recording = tape->recording;
    double patience = live_seconds_for_fields(tape->setup->fields);
    const uint16_t confirmed = token_make(TOKEN_MARK, MARK_OUTPUT_CONFIRMED);
    if (tape->recorder && tape->setup->bench.dut &&
        !recorder_write(tape->recorder, (struct token_span){&confirmed, 1}, error))
        return false;
    while (!has_enough(tape)) {
        if (recording->wanted_seconds == 0 && recording->seconds > patience)
            return error_set(error, "the signal gave too few whole fields in %.1f s", patience);
        struct token_span span;
        if (!live_read(&tape->reader, &span, error)) {
            tape->broke_off = !interrupt_requested();
            return false;
        }
        if (tape->recorder && !recorder_write(tape->recorder, span, error))
            return false;
        decoder_feed(tape->decoder, span);
        recording->whole_fields = decoder_whole_fields(tape->decoder);
        recording->seconds = live_seconds(&tape->reader);
        show_progress(tape);
    }
    return true;
}

/* Closes the input before the file, so that an analyzer does not overflow while the disk is synced. */
static enum recording_end record_input(struct tape *tape, struct input *input, struct error *error) {
    const char *path = tape->recording->path;
    tape->recorder = path ? recorder_open(path, &input->stream->info, error) : NULL;
    if (path && !tape->recorder)
        return RECORDING_NOT_WRITTEN;
    bool complete = run_tape(tape, error);
    struct stream_info info = input->stream->info;
    input_close(input);
    tape->recording->rate_hz = info.character_rate_hz;
    if (path && !recorder_finish(tape->recorder, &info, tape->broke_off ? error->message : NULL, error))
        return RECORDING_NOT_WRITTEN;
    return complete ? RECORDING_COMPLETE : RECORDING_CUT_SHORT;
}

static enum recording_end record_steady(const struct attempt_setup *setup, struct recording *recording,
                                        struct error *error) {
    const struct iteration_result *iteration = recording->iteration;
    struct dut_task task = {ACTION_OUTPUT,      recording->test ? recording->test->id : "",
                            iteration->plan.id, iteration->plan.request,
                            &iteration->edid,   1};
    struct device *device = setup->bench.device;
    struct input input = {0};
    if (live_prepare(&setup->bench, &task, error) != ANSWER_DONE ||
        !device->start(device, task.test_id, task.iteration_id, &input, error))
        return RECORDING_CUT_SHORT;
    struct tape tape = {.setup = setup,
                        .recording = recording,
                        .reader = live_reader_make(&setup->bench, input.stream),
                        .decoder = decoder_new(input.stream->info.character_rate_hz, ignore_field, NULL)};
    enum recording_end end = RECORDING_NOT_WRITTEN;
    if (tape.decoder)
        end = record_input(&tape, &input, error);
    else
        error_format(error, "out of memory");
    decoder_free(tape.decoder);
    input_close(&input);
    return end;
}

/* Only the judge knows when to ask for the switch, and when its two seconds are over. */
static enum recording_end record_with_switch(const struct attempt_setup *setup, struct recording *recording,
                                             struct error *error) {
    struct iteration_result *iteration = recording->iteration;
    struct attempt attempt = {
        .test = recording->test, .iteration = iteration, .number = 1, .capture_path = recording->path};
    if (!attempt_run(setup, &attempt, error))
        return RECORDING_NOT_WRITTEN;
    const struct summary *summary = &iteration->seen.summary;
    if (iteration->has_evidence && summary->character_rate_hz > 0) {
        recording->whole_fields = summary->whole_fields;
        recording->rate_hz = summary->character_rate_hz;
        recording->seconds = (double)summary->characters / summary->character_rate_hz;
    }
    if (iteration->verdict != VERDICT_ERROR && attempt.ending == ANSWER_DONE)
        return RECORDING_COMPLETE;
    error_format(error, "%s cannot be judged on this: %s", iteration->plan.id, iteration->reason);
    return RECORDING_CUT_SHORT;
}

enum recording_end recording_run(const struct attempt_setup *setup, struct recording *recording,
                                 struct error *error) {
    struct iteration_result *iteration = recording->iteration;
    if (!offer_choose(setup->bench.device, iteration->custom_edid ? &iteration->edid : NULL, iteration,
                      error))
        return RECORDING_CUT_SHORT;
    return (iteration->plan.has_switch ? record_with_switch : record_steady)(setup, recording, error);
}
