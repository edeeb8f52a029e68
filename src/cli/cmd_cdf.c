/* hdmicts cdf: starts a Capabilities Declaration Form, or checks one. */
#include "cli.h"
#include "save.h"

#include "device/linux.h"
#include "report/cdf.h"
#include "rules/test.h"

#include <string.h>

static bool refuse_option(const struct arguments *arguments, const char *name, struct error *error) {
    return !arguments_has(arguments, name) ||
           error_set(error, "--%s does not go with 'cdf %s'", name, arguments_operand(arguments, 0));
}

static enum exit_code make_draft(const struct arguments *arguments, struct text *draft, struct text *notes,
                                 struct error *error) {
    struct source_survey survey;
    if (!arguments_has(arguments, "from-drm")) {
        text_puts(draft, cdf_starter());
        return !arguments_has(arguments, "connector") ||
                       error_set(error, "--connector only goes with --from-drm")
                   ? EXIT_PASS
                   : EXIT_USAGE;
    }
    if (!drm_survey_source(arguments_value(arguments, "connector"), &survey, error))
        return EXIT_UNJUDGED;
    if (survey.hindrance.message[0])
        text_printf(notes, "going by the attached display's EDID, as no other can be offered: %s\n",
                    survey.hindrance.message);
    cdf_draft(&survey, draft, notes);
    return EXIT_PASS;
}

static enum exit_code save_draft(const struct arguments *arguments, const char *path, struct error *error) {
    struct text draft = {0}, notes = {0};
    enum exit_code code = make_draft(arguments, &draft, &notes, error);
    if (code == EXIT_PASS &&
        !(draft.failed ? error_set(error, "out of memory")
                       : save_output(path, draft.data, draft.size, arguments_has(arguments, "force"), error)))
        code = EXIT_USAGE;
    if (code == EXIT_PASS)
        cli_note_lines(&notes);
    text_free(&notes);
    text_free(&draft);
    return code;
}

static enum exit_code run_init(const struct arguments *arguments) {
    struct error error;
    const char *path = arguments_operand(arguments, 1), *output = arguments_value(arguments, "output");
    if (path && output) {
        error_format(&error, "name the file once: '%s' or '%s'", path, output);
        return cli_fail(EXIT_USAGE, &error);
    }
    path = path ? path : output;
    enum exit_code code =
        refuse_option(arguments, "strict", &error) ? save_draft(arguments, path, &error) : EXIT_USAGE;
    if (code != EXIT_PASS)
        return cli_fail(code, &error);
    if (save_is_stdout(path))
        return EXIT_PASS;
    cli_note("wrote %s%s, then try 'hdmicts cdf check' on it", path,
             arguments_has(arguments, "from-drm") ? ". Check its guesses"
                                                  : " with every answer N. Fill it in");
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
                 refuse_option(arguments, "from-drm", &error) &&
                 refuse_option(arguments, "connector", &error) &&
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
    .description =
        "A Capabilities Declaration Form (CDF) says what a source can send, and so which "
        "iterations it must pass.\n\n"
        "'init' writes one to fill in, to FILE or else to standard output. 'check' shows how FILE "
        "is understood, what it means for each test, and every warning.\n\n"
        "With --from-drm, 'init' drafts the answers from a Linux HDMI output, and marks its guesses. "
        "As root and with no compositor it asks the driver under EDIDs of its own, and then puts "
        "the EDID back; otherwise it learns only what the attached display offers.",
    .options =
        (const struct cli_option[]){
            {"output", "FILE", "init: the same as giving FILE", 'o', false},
            {"force", NULL, "init: replace the file if it exists", 0, false},
            {"from-drm", NULL, "init: draft it from this machine's HDMI output", 0, false},
            {"connector", "NAME", "init: which output, such as HDMI-A-1 (the only one in use)", 0, false},
            {"strict", NULL, "check: exit with 1 if there is a warning", 0, false},
            CLI_OPTION_FORMAT,
            {0},
        },
    .examples = (const char *const[]){"hdmicts cdf init dut.json", "hdmicts cdf init --from-drm dut.json",
                                      "hdmicts cdf check dut.json", NULL},
    .min_operands = 1,
    .max_operands = 2,
    .run = run_cdf,
};
