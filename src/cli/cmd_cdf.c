/* hdmicts cdf: starts a Capabilities Declaration Form, or checks one. */
#include "cli.h"
#include "save.h"

#include "report/cdf.h"
#include "rules/test.h"

#include <string.h>

static bool refuse_option(const struct arguments *arguments, const char *name, struct error *error) {
    return !arguments_has(arguments, name) ||
           error_set(error, "--%s does not go with 'cdf %s'", name, arguments_operand(arguments, 0));
}

static enum exit_code run_init(const struct arguments *arguments) {
    struct error error;
    const char *path = arguments_operand(arguments, 1), *output = arguments_value(arguments, "output");
    if (path && output) {
        error_format(&error, "name the file once: '%s' or '%s'", path, output);
        return cli_fail(EXIT_USAGE, &error);
    }
    path = path ? path : output;
    if (!refuse_option(arguments, "strict", &error) ||
        !save_output(path, cdf_starter(), strlen(cdf_starter()), arguments_has(arguments, "force"), &error))
        return cli_fail(EXIT_USAGE, &error);
    if (save_is_stdout(path))
        return EXIT_PASS;
    cli_note("wrote %s with every answer N. Fill it in, then try 'hdmicts cdf check' on it", path);
    if (cli_wants_json()) {
        struct text out = {0};
        report_file_json(path, &out);
        cli_print(&out);
    }
    return EXIT_PASS;
}

static void print_check(const struct run_result *plan, struct text *warnings) {
    struct text out = {0};
    if (cli_wants_json())
        report_cdf_json(plan, text_string(warnings), &out);
    else
        report_cdf_text(plan, &out);
    cli_print(&out);
    cli_note_lines(warnings);
}

static enum exit_code run_check(const struct arguments *arguments) {
    struct error error;
    const char *path = arguments_operand(arguments, 1);
    if (!path) {
        error_format(&error, "a file is needed. Usage: hdmicts cdf check FILE");
        return cli_fail(EXIT_USAGE, &error);
    }
    struct cdf cdf;
    struct text warnings = {0};
    struct run_result plan = {0};
    bool valid = refuse_option(arguments, "output", &error) && refuse_option(arguments, "force", &error) &&
                 cdf_load_verbose(path, &cdf, &warnings, &error) &&
                 plan_build(&cdf, &(struct selection){.all = true}, &plan, &error);
    bool faulted = warnings.size && arguments_has(arguments, "strict");
    if (valid)
        print_check(&plan, &warnings);
    run_result_free(&plan);
    text_free(&warnings);
    return !valid ? cli_fail(EXIT_USAGE, &error) : faulted ? EXIT_FAIL : EXIT_PASS;
}

static enum exit_code run_cdf(const struct arguments *arguments) {
    const char *action = arguments_operand(arguments, 0);
    if (strcmp(action, "init") == 0)
        return run_init(arguments);
    if (strcmp(action, "check") == 0)
        return run_check(arguments);
    struct error error;
    error_format(&error, "expected 'cdf init [FILE]' or 'cdf check FILE', but found 'cdf %s'", action);
    return cli_fail(EXIT_USAGE, &error);
}

const struct command command_cdf = {
    .name = "cdf",
    .synopsis = "init|check [FILE] [OPTION]...",
    .summary = "write a starter CDF, or check one",
    .description = "A Capabilities Declaration Form (CDF) says what a source can send, and so which "
                   "iterations it must pass.\n\n"
                   "'init' writes one to fill in, to FILE or else to standard output. 'check' shows how FILE "
                   "is understood, what it means for each test, and every warning.",
    .options =
        (const struct cli_option[]){
            {"output", "FILE", "init: the same as giving FILE", 'o', false},
            {"force", NULL, "init: replace the file if it exists", 0, false},
            {"strict", NULL, "check: exit with 1 if there is a warning", 0, false},
            CLI_OPTION_FORMAT,
            {0},
        },
    .examples = (const char *const[]){"hdmicts cdf init dut.json", "hdmicts cdf check dut.json", NULL},
    .min_operands = 1,
    .max_operands = 2,
    .run = run_cdf,
};
