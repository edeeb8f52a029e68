/* hdmicts plan */
#include "plan_options.h"

#include "report/report.h"

static enum exit_code show_plan(const struct arguments *arguments) {
    struct selection selection = arguments_selection(arguments);
    struct text cdf_bytes = {0}, out = {0};
    struct cdf cdf;
    struct run_result plan = {0};
    struct error error;
    bool planned =
        arguments_cdf(arguments, &cdf_bytes, &cdf, &error) && plan_build(&cdf, &selection, &plan, &error);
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
        "to for each, and the verdict of any test that the CDF alone decides. It needs no device.",
    .options = (const struct cli_option[]){CLI_OPTIONS_PLAN, CLI_OPTION_FORMAT, {0}},
    .examples = (const char *const[]){"hdmicts plan --cdf dut.json",
                                      "hdmicts plan --cdf dut.json --test HF1-34 --all --format json", NULL},
    .run = show_plan,
};
