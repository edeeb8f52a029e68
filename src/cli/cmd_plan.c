/* hdmicts plan */
#include "bench.h"
#include "plan_options.h"

#include "report/report.h"
#include "runner/reach.h"

/* A plan may well be made before the receiver is plugged in, unless one is named. */
static bool learn_abilities(const char *device, struct device_abilities *can, struct error *error) {
    struct device_spec spec;
    if (!device_spec_parse(device, &spec, error))
        return false;
    *can = spec.driver->can;
    if (!can->live)
        return error_set(error,
                         "a replay shows whatever its folder holds; --device takes a live device here");
    if (!spec.driver->survey || spec.driver->survey(spec.argument, can, error))
        return true;
    if (!spec.argument)
        cli_note("%s. This plan is for the most that such a device can show", error->message);
    return !spec.argument;
}

static bool mark_reach(const struct arguments *arguments, struct run_result *plan, struct error *error) {
    struct device_abilities can;
    if (!learn_abilities(arguments_value(arguments, "device"), &can, error) ||
        !bench_limit_rate(arguments, &can.max_rate_hz, error))
        return false;
    for (struct test_result *test = plan->tests; test < plan->tests + plan->test_count; test++)
        for (size_t i = 0; i < test->iteration_count; i++)
            reach_mark(&can, test->test, &test->iterations[i]);
    return true;
}

static enum exit_code show_plan(const struct arguments *arguments) {
    struct selection selection = arguments_selection(arguments);
    struct text cdf_bytes = {0}, out = {0};
    struct cdf cdf;
    struct run_result plan = {0};
    struct error error;
    bool planned = arguments_cdf(arguments, &cdf_bytes, &cdf, &error) &&
                   plan_build(&cdf, &selection, &plan, &error) && mark_reach(arguments, &plan, &error);
    if (planned && cli_wants_json())
        report_plan_json(&plan, &out);
    else if (planned)
        report_plan_text(&plan, (struct text_style){.colour = cli_colour()}, &out);
    cli_print(&out);
    run_result_free(&plan);
    text_free(&cdf_bytes);
    return planned ? EXIT_PASS : cli_fail(EXIT_USAGE, &error);
}

const struct command command_plan = {
    .name = "plan",
    .synopsis = "--cdf FILE [--test ID]... [--all] [OPTION]...",
    .summary = "list the iterations that a CDF calls for",
    .description =
        "Lists the iterations that 'hdmicts run' would go through, with what the source must be set "
        "to for each, and the verdict of any test that the CDF alone decides. It needs no device, and "
        "changes none.",
    .options =
        (const struct cli_option[]){
            CLI_OPTIONS_PLAN,
            {"device", "DEVICE", "list the steps that are beyond this device, such as drm or v4l2", 0, false},
            {"max-rate", "HZ", "and those that need a faster character rate than this: 93M", 0, false},
            CLI_OPTION_FORMAT,
            {0}},
    .examples =
        (const char *const[]){"hdmicts plan --cdf dut.json", "hdmicts plan --cdf dut.json --device v4l2",
                              "hdmicts plan --cdf dut.json --test HF1-34 --all --format json", NULL},
    .run = show_plan,
};
