#include "support/scripted_bench.h"

#include "base/clock.h"
#include "rules/judge.h"
#include "support/testing.h"

#include <stdlib.h>
#include <string.h>

#define BENCH_OF(pointer, member) CONTAINER_OF(pointer, struct scripted_bench, member)

/* A call that repeats is logged once. */
static void log_call(struct scripted_bench *bench, char call) {
    size_t size = strlen(bench->calls);
    if (size + 1 < sizeof bench->calls && (!size || bench->calls[size - 1] != call))
        bench->calls[size] = call;
}

bool virtual_source_output(struct device *device, const struct dut_request *request, struct error *error) {
    return device->dut->ask(device->dut, &(struct dut_task){.request = *request}, error) == ANSWER_DONE;
}

void virtual_source_switch(struct device *device) {
    struct error unused;
    device->dut->ask(device->dut, &(struct dut_task){.action = ACTION_SWITCH_TO_SDR}, &unused);
}

static bool offer_edid(struct device *device, const struct edid *edid, struct error *error) {
    struct scripted_bench *bench = BENCH_OF(device, device);
    struct dut_request request = bench->request;
    if (bench->first_vic && !bench->streams)
        request.mode.vic = bench->first_vic;
    log_call(bench, 'E');
    return bench->source->offer_edid(bench->source, edid, error) &&
           virtual_source_output(bench->source, &request, error);
}

static bool link_status(struct device *device, struct link_status *status, struct error *error) {
    struct scripted_bench *bench = BENCH_OF(device, device);
    static uint32_t readings;
    log_call(bench, 'L');
    assert_null(bench->input.stream);
    assert_true(bench->source->link_status(bench->source, status, error));
    status->five_volts = !bench->no_power;
    status->locked = !bench->no_power && !bench->unlocked && !bench->statuses_before_lock;
    bench->statuses_before_lock -= bench->statuses_before_lock > 0;
    if (bench->rate_wanders && readings++ % 2)
        status->character_rate_hz *= 1.1;
    return true;
}

static enum stream_status read_stream(struct stream *stream, struct token_span *span, struct error *error) {
    struct scripted_bench *bench = BENCH_OF(stream, stream);
    bool due = ++bench->reads > bench->mishap_at && bench->streams <= bench->mishap_streams;
    enum mishap mishap = due ? bench->mishap : MISHAP_NONE;
    if (bench->reads == bench->switch_at)
        virtual_source_switch(bench->source);
    if (mishap == MISHAP_BREAKS && bench->reads == bench->mishap_at + 1) {
        static const uint16_t hole = TOKEN_MARK << 12 | MARK_DATA_LOST;
        *span = (struct token_span){&hole, 1};
        return STREAM_DATA;
    }
    if (mishap == MISHAP_BREAKS) {
        error_format(error, "the analyzer was unplugged");
        return STREAM_ERROR;
    }
    if (mishap == MISHAP_STALLS || (mishap == MISHAP_CRAWLS && bench->reads % 2)) {
        clock_sleep_ms(15);
        *span = (struct token_span){0};
        return STREAM_DATA;
    }
    return bench->input.stream->read(bench->input.stream, span, error);
}

static void close_stream(struct stream *stream) {
    struct scripted_bench *bench = BENCH_OF(stream, stream);
    log_call(bench, 'C');
    input_close(&bench->input);
}

static bool start(struct device *device, const char *test_id, const char *iteration_id, struct input *input,
                  struct error *error) {
    struct scripted_bench *bench = BENCH_OF(device, device);
    log_call(bench, 'S');
    assert_null(bench->input.stream);
    assert_true(bench->source->start(bench->source, test_id, iteration_id, &bench->input, error));
    bench->streams++;
    bench->reads = 0;
    bench->stream = (struct stream){bench->input.stream->info, read_stream, close_stream};
    bench->stream.info.simulated = false;
    *input = (struct input){.stream = &bench->stream};
    return true;
}

static enum answer ask(struct dut_operator *dut, const struct dut_task *task, struct error *error) {
    struct scripted_bench *bench = BENCH_OF(dut, dut);
    (void)error;
    log_call(bench, task->action == ACTION_OUTPUT ? 'O' : 'X');
    bench->action = task->action;
    bench->polls = 0;
    return ANSWER_PENDING;
}

static enum answer poll_script(struct dut_operator *dut, uint32_t wait_ms, struct error *error) {
    struct scripted_bench *bench = BENCH_OF(dut, dut);
    if (bench->action == ACTION_OUTPUT)
        return ANSWER_DONE;
    if (bench->input.stream) {
        assert_int_equal(wait_ms, 0);
        bench->polls_without_read += bench->polls && bench->reads == bench->reads_at_poll;
    }
    bench->reads_at_poll = bench->reads;
    if (bench->polls++ == 0)
        virtual_source_switch(bench->source);
    error_format(error, "the script said no");
    return bench->polls < bench->polls_to_answer ? ANSWER_PENDING : bench->switch_answer;
}

static void withdraw(struct dut_operator *dut) {
    log_call(BENCH_OF(dut, dut), 'W');
}

struct scripted_bench *scripted_bench_new(const char *fault, const char *test_id, const char *iteration_id) {
    struct scripted_bench *bench = calloc(1, sizeof *bench);
    assert_non_null(bench);
    struct cdf cdf;
    struct text warnings = {0};
    struct error error;
    assert_true(cdf_load(PROJECT_DIR "/cdf-examples/everything.json", &cdf, &warnings, &error));
    text_free(&warnings);
    assert_true(
        plan_build(&cdf, &(struct selection){&test_id, 1, &iteration_id, 1, false}, &bench->run, &error));
    bench->request = bench->run.tests[0].iterations[0].plan.request;
    bench->source = sim_driver.open(fault, &error);
    assert_non_null(bench->source);
    bench->device = (struct device){
        .can = ftdi_driver.can, .offer_edid = offer_edid, .link_status = link_status, .start = start};
    bench->dut = (struct dut_operator){.ask = ask, .poll = poll_script, .withdraw = withdraw};
    bench->switch_answer = ANSWER_DONE;
    bench->mishap_streams = UINT32_MAX;
    bench->setup.attempt = (struct attempt_setup){.bench = {&bench->device, &bench->dut, .link_timeout = 60},
                                                  .fields = FIELDS_FOR_PASS,
                                                  .switch_timeout = DEFAULT_SWITCH_TIMEOUT};
    return bench;
}

static void ignore_test(struct run_observer *observer, const struct test_result *test) {
    (void)observer, (void)test;
}

static void ignore_attempt(struct run_observer *observer, const struct attempt *attempt) {
    (void)observer, (void)attempt;
}

static bool expect_verdict(struct run_observer *observer, const struct iteration_result *iteration,
                           bool attempted, struct error *error) {
    (void)observer, (void)error;
    assert_true(attempted && iteration->verdict != VERDICT_NONE);
    return true;
}

const struct iteration_result *scripted_bench_run(struct scripted_bench *bench) {
    struct run_observer observer = {ignore_test, ignore_attempt, ignore_attempt, expect_verdict};
    struct error error;
    assert_true(runner_run(&bench->setup, &bench->run, &observer, &error));
    return &bench->run.tests[0].iterations[0];
}

void scripted_bench_free(struct scripted_bench *bench) {
    bench->source->close(bench->source);
    run_result_free(&bench->run);
    free(bench);
}
