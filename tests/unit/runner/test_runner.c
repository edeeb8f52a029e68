/* The live iteration, on an analyzer that follows a script. */
#include "support/scripted_bench.h"
#include "support/testing.h"

static struct scripted_bench *plain(const char *fault) {
    return scripted_bench_new(fault, "HF1-53", "hdr-off");
}

static struct scripted_bench *with_switch(const char *fault) {
    return scripted_bench_new(fault, "HF1-53", "st2084");
}

/* Runs and frees the bench. A NULL `calls` is not checked. */
static void expect(struct scripted_bench *bench, enum verdict verdict, const char *reason,
                   const char *calls) {
    const struct iteration_result *result = scripted_bench_run(bench);
    assert_contains(result->reason, reason);
    assert_string_equal(verdict_name(result->verdict), verdict_name(verdict));
    assert_int_equal(bench->run.verdict, verdict);
    if (calls)
        assert_string_equal(bench->calls, calls);
    scripted_bench_free(bench);
}

TEST(edid_then_operator_then_link_then_capture) {
    struct scripted_bench *bench = plain(NULL);
    bench->statuses_before_lock = 3;
    expect(bench, VERDICT_PASS, "", "EOLSC");
}

TEST(no_link_is_an_error_that_quotes_the_status) {
    struct scripted_bench *bench = plain(NULL);
    bench->setup.attempt.bench.link_timeout = 0.05;
    bench->no_power = true;
    expect(bench, VERDICT_ERROR, "no +5 V", "EOL");

    bench = plain(NULL);
    bench->setup.attempt.bench.link_timeout = 0.05;
    bench->unlocked = true;
    expect(bench, VERDICT_ERROR, "+5 V, but no signal", "EOL");
}

TEST(a_wandering_rate_is_no_stable_link) {
    struct scripted_bench *bench = plain(NULL);
    bench->setup.attempt.bench.link_timeout = 0.1;
    bench->setup.attempt.bench.settle = 0.01;
    bench->rate_wanders = true;
    expect(bench, VERDICT_ERROR, "changing its rate", "EOL");
}

TEST(settling_may_take_longer_than_the_link_timeout) {
    struct scripted_bench *bench = plain(NULL);
    bench->setup.attempt.bench.link_timeout = 0.01;
    bench->setup.attempt.bench.settle = 0.1;
    expect(bench, VERDICT_PASS, "", "EOLSC");
}

TEST(a_stream_that_stops_advancing_times_out) {
    struct scripted_bench *bench = plain(NULL);
    bench->setup.attempt.bench.link_timeout = 0.05;
    bench->mishap = MISHAP_STALLS;
    bench->mishap_at = 20;
    expect(bench, VERDICT_ERROR, "the signal stopped", "EOLSC");
}

TEST(a_slow_stream_outlasts_the_wall_clock_timeout) {
    struct scripted_bench *bench = plain(NULL);
    bench->setup.attempt.bench.link_timeout = 0.5;
    bench->mishap = MISHAP_CRAWLS;
    assert_int_equal(scripted_bench_run(bench)->verdict, VERDICT_PASS);
    assert_true(bench->reads * 0.015 / 2 > 0.5);
    scripted_bench_free(bench);
}

TEST(a_signal_without_fields_ends_by_stream_time) {
    expect(plain("no-signal"), VERDICT_ERROR, "no signal", "EOLSC");
}

TEST(a_broken_stream_cannot_pass_but_a_seen_violation_stands) {
    struct scripted_bench *bench = plain(NULL);
    bench->mishap = MISHAP_BREAKS;
    bench->mishap_at = 20;
    expect(bench, VERDICT_ERROR, "unplugged", "EOLSC");

    bench = plain("drm-ignores-edid");
    bench->mishap = MISHAP_BREAKS;
    bench->mishap_at = 20;
    bench->setup.retries = 2;
    expect(bench, VERDICT_FAIL, "", "EOLSC");
}

TEST(errors_are_retried_from_the_hot_plug) {
    for (uint32_t retries = 1; retries <= 2; retries++) {
        struct scripted_bench *bench = plain(NULL);
        bench->mishap = MISHAP_BREAKS;
        bench->mishap_streams = 2;
        bench->setup.retries = retries;
        expect(bench, retries == 2 ? VERDICT_PASS : VERDICT_ERROR, "",
               retries == 2 ? "EOLSCEOLSCEOLSC" : "EOLSCEOLSC");
    }
}

static enum answer accept_retry(struct dut_operator *dut, const char *reason) {
    (void)dut;
    assert_contains(reason, "1920x1080");
    return ANSWER_RETRY;
}

TEST(the_wrong_format_can_be_put_right) {
    struct scripted_bench *bench = scripted_bench_new(NULL, "HF1-18", "vic97");
    bench->first_vic = 16;
    bench->dut.offer_retry = accept_retry;
    expect(bench, VERDICT_PASS, "", "EOLSCEOLSC");
}

TEST(the_stream_is_read_while_the_switch_is_pending) {
    struct scripted_bench *bench = with_switch(NULL);
    bench->polls_to_answer = 100;
    const struct iteration_result *result = scripted_bench_run(bench);
    assert_int_equal(result->verdict, VERDICT_PASS);
    assert_string_equal(bench->calls, "EOLSXC");
    assert_int_equal(bench->polls_without_read, 0);
    assert_true(result->seen.summary.switch_confirmed > result->switch_at);
    assert_true(result->switch_at > result->seen.summary.switch_asked);
    assert_false(result->simulated);
    scripted_bench_free(bench);
}

TEST(a_refusal_after_the_capture_is_complete_still_counts) {
    struct scripted_bench *bench = with_switch(NULL);
    bench->polls_to_answer = 100000;
    bench->switch_answer = ANSWER_FAILED;
    expect(bench, VERDICT_ERROR, "the script said no", "EOLSXC");
}

TEST(a_broken_stream_withdraws_the_pending_switch) {
    struct scripted_bench *bench = with_switch(NULL);
    bench->polls_to_answer = 100000;
    bench->mishap = MISHAP_BREAKS;
    bench->mishap_at = 700;
    expect(bench, VERDICT_ERROR, "unplugged", "EOLSXCW");
}

TEST(the_switch_timeout_runs_from_the_answer_in_stream_time) {
    struct scripted_bench *bench = with_switch("hdr-never-exits");
    bench->polls_to_answer = 600;
    bench->setup.attempt.switch_timeout = 0.5;
    const struct iteration_result *result = scripted_bench_run(bench);
    const struct summary *seen = &result->seen.summary;
    assert_int_equal(result->verdict, VERDICT_ERROR);
    assert_contains(result->reason, "--switch-timeout");
    assert_true((double)(seen->switch_confirmed - seen->switch_asked) / seen->character_rate_hz > 0.5);
    double waited = (double)((int64_t)seen->characters - seen->switch_confirmed) / seen->character_rate_hz;
    assert_true(waited >= 0.5 && waited < 0.52);
    scripted_bench_free(bench);
}

TEST(an_untended_source_passes_only_on_a_switch_that_shows) {
    struct scripted_bench *bench = with_switch(NULL);
    bench->setup.attempt.bench.dut = NULL;
    bench->switch_at = 700;
    expect(bench, VERDICT_PASS, "", "ELSC");

    bench = scripted_bench_new("drm-zeroed-for-sdr", "HF1-53", "sdr");
    bench->setup.attempt.bench.dut = NULL;
    bench->setup.attempt.switch_timeout = 2.5;
    expect(bench, VERDICT_ERROR, "--no-prompt", "ELSC");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edid_then_operator_then_link_then_capture),
        cmocka_unit_test(no_link_is_an_error_that_quotes_the_status),
        cmocka_unit_test(a_wandering_rate_is_no_stable_link),
        cmocka_unit_test(settling_may_take_longer_than_the_link_timeout),
        cmocka_unit_test(a_stream_that_stops_advancing_times_out),
        cmocka_unit_test(a_slow_stream_outlasts_the_wall_clock_timeout),
        cmocka_unit_test(a_signal_without_fields_ends_by_stream_time),
        cmocka_unit_test(a_broken_stream_cannot_pass_but_a_seen_violation_stands),
        cmocka_unit_test(errors_are_retried_from_the_hot_plug),
        cmocka_unit_test(the_wrong_format_can_be_put_right),
        cmocka_unit_test(the_stream_is_read_while_the_switch_is_pending),
        cmocka_unit_test(a_refusal_after_the_capture_is_complete_still_counts),
        cmocka_unit_test(a_broken_stream_withdraws_the_pending_switch),
        cmocka_unit_test(the_switch_timeout_runs_from_the_answer_in_stream_time),
        cmocka_unit_test(an_untended_source_passes_only_on_a_switch_that_shows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
