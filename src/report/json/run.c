/* The JSON of a run, and of a plan. docs/schema/ defines both. */
#include "../outcome.h"
#include "evidence.h"
#include "report/report.h"

static void add_dut(struct json parent, const struct cdf *cdf) {
    struct json dut = json_object(parent, "dut");
    json_string(dut, "manufacturer", cdf->manufacturer);
    json_string(dut, "model", cdf->model);
    json_string(dut, "port", cdf->port);
}

static void add_steps(struct json parent, const struct steps *steps) {
    struct json array = json_array(parent, "steps");
    for (size_t i = 0; i < steps->count; i++) {
        const struct step *step = &steps->list[i];
        struct json object = json_object(array, NULL);
        json_string(object, "step", step->id);
        json_string(object, "verdict", outcome_name(step->verdict));
        json_string_if_any(object, "title", step->title);
        if (step->verdict == VERDICT_FAIL) {
            json_string(object, "expected", step->expected);
            json_string(object, "observed", step->observed);
            json_count(object, "count", step->count);
            json_place(object, step->first);
        } else if (step->verdict != VERDICT_PASS) {
            json_string(object, "observed", outcome_reason(step->verdict, step->observed));
        }
        if (step->verdict == VERDICT_ERROR && step->unobservable)
            json_bool(object, "unobservable", true);
    }
}

static void add_verdict(struct json parent, enum verdict verdict, const char *reason,
                        const struct steps *steps) {
    json_string(parent, "verdict", outcome_name(verdict));
    json_string(parent, "reason", outcome_reason(verdict, reason));
    add_steps(parent, steps);
}

static void add_request(struct json parent, const struct iteration_plan *plan) {
    const struct video_mode *mode = &plan->request.mode;
    json_bool(parent, "optional", plan->optional);
    struct json request = json_object(parent, "request");
    json_string(request, "description", request_words(&plan->request).text);
    json_string(request, "content", content_id(plan->request.content));
    if (!mode->vic)
        return;
    json_count(request, "vic", mode->vic);
    json_count(request, "bits_per_pixel", mode->bits_per_pixel);
    json_string(request, "structure", structure_id(mode->structure));
    json_bool(request, "ycbcr420", mode->encoding == ENCODING_YCBCR_420);
}

static void add_evidence(struct json parent, const struct iteration_result *iteration) {
    const struct summary *summary = &iteration->seen.summary;
    struct json capture = json_object(parent, "capture");
    json_signal(capture, summary);
    json_packets(capture, summary);
    if (!iteration->plan.has_switch || summary->is_snapshot)
        return;
    struct json moments = json_object(parent, "switch");
    json_count_if_known(moments, "asked", summary->switch_asked);
    json_count_if_known(moments, "confirmed", summary->switch_confirmed);
    json_count_if_known(moments, "at", iteration->switch_at);
    json_count_if_known(moments, "window_end", iteration->switch_window_end);
}

static void add_iteration(struct json object, const struct iteration_result *iteration) {
    json_string(object, "id", iteration->plan.id);
    add_verdict(object, iteration->verdict, iteration->reason, &iteration->steps);
    json_findings(object, outcome_findings(iteration));
    add_request(object, &iteration->plan);
    json_bool(object, "wrong_format", iteration->wrong_format);
    json_bool(object, "unobservable", iteration->unobservable);
    json_bool(object, "simulated", iteration->simulated);
    json_bool(object, "custom_edid", iteration->custom_edid);
    if (iteration->edid.size)
        json_hex(object, "edid", iteration->edid.bytes, iteration->edid.size);
    if (iteration->has_evidence)
        add_evidence(object, iteration);
}

static struct json add_test(struct json tests, const struct test_result *test) {
    struct json object = json_object(tests, NULL);
    json_string(object, "id", test->test->id);
    json_string(object, "title", test->test->title);
    json_count(object, "required_left_out", test->required_left_out);
    return object;
}

static void add_notices(struct json parent, const struct run_result *run) {
    struct notices notices = notices_of(run);
    struct json array = json_array(parent, "notices");
    for (size_t i = 0; i < notices.count; i++) {
        struct json object = json_object(array, NULL);
        json_string(object, "id", notices.list[i].id);
        json_string(object, "message", notices.list[i].message);
    }
}

static void add_totals(struct json parent, const struct run_result *run) {
    struct totals totals = totals_of(run);
    struct json object = json_object(parent, "totals");
    json_count(object, "iterations", totals.iterations);
    json_count(object, "pass", totals.with_verdict[VERDICT_PASS]);
    json_count(object, "fail", totals.with_verdict[VERDICT_FAIL]);
    json_count(object, "error", totals.with_verdict[VERDICT_ERROR]);
    json_count(object, "unobservable", totals.unobservable);
    json_count(object, "skip", totals.with_verdict[VERDICT_SKIP]);
    json_count(object, "findings", totals.findings);
}

void report_json(const struct run_result *run, struct text *out) {
    struct json document = json_document(out);
    json_string(document, "verdict", outcome_name(run->verdict));
    json_bool(document, "simulated", run->simulated);
    json_bool(document, "strict", run->strict);
    json_string_if_any(document, "custom_edid", run->custom_edid);
    add_notices(document, run);
    json_tool(document);
    add_dut(document, &run->cdf);
    json_string(document, "device", run->device);
    json_string(document, "started", run->started);
    add_totals(document, run);
    struct json tests = json_array(document, "tests");
    for (size_t t = 0; t < run->test_count; t++) {
        const struct test_result *test = &run->tests[t];
        struct json object = add_test(tests, test);
        add_verdict(object, test->verdict, test->reason, &test->steps);
        struct json iterations = json_array(object, "iterations");
        for (size_t i = 0; i < test->iteration_count; i++)
            add_iteration(json_object(iterations, NULL), &test->iterations[i]);
    }
    json_finish(document);
}

static void add_unobservable(struct json parent, const struct steps *steps) {
    struct json list = json_array(parent, "unobservable_steps");
    for (const struct step *step = steps->list; step < steps->list + steps->count; step++) {
        if (!step->unobservable)
            continue;
        struct json object = json_object(list, NULL);
        json_string(object, "step", step->id);
        json_string(object, "reason", step->observed);
    }
}

void report_plan_json(const struct run_result *plan, struct text *out) {
    struct json document = json_document(out);
    add_notices(document, plan);
    json_tool(document);
    add_dut(document, &plan->cdf);
    struct json tests = json_array(document, "tests");
    for (size_t t = 0; t < plan->test_count; t++) {
        const struct test_result *test = &plan->tests[t];
        struct json object = add_test(tests, test);
        if (!test->iteration_count)
            add_verdict(object, test->verdict, test->reason, &test->steps);
        struct json iterations = json_array(object, "iterations");
        for (size_t i = 0; i < test->iteration_count; i++) {
            struct json iteration = json_object(iterations, NULL);
            json_string(iteration, "id", test->iterations[i].plan.id);
            add_request(iteration, &test->iterations[i].plan);
            add_unobservable(iteration, &test->iterations[i].steps);
        }
    }
    json_finish(document);
}
