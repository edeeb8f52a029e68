#include "examine.h"
#include "media_files.h"
#include "save.h"

#include "rules/sink_rules.h"

#include <string.h>

static enum exit_code list_rules(void) {
    struct text report = {0};
    if (cli_wants_json())
        report_rules_json(&report);
    else
        report_rules_text((struct text_style){.colour = cli_colour()}, &report);
    cli_print(&report);
    return EXIT_PASS;
}

static enum exit_code conclude(const struct capture_result *capture) {
    if (capture->trouble.message[0])
        return cli_fail(EXIT_USAGE, &capture->trouble);
    enum verdict verdict = capture_verdict(capture);
    return verdict == VERDICT_PASS ? EXIT_PASS : verdict == VERDICT_FAIL ? EXIT_FAIL : EXIT_UNJUDGED;
}

static bool load_sink(const struct arguments *arguments, struct edid *sink, struct error *error) {
    const char *path = arguments_value(arguments, "edid");
    if (path && strcmp(path, "-") == 0 && strcmp(arguments_operand(arguments, 0), "-") == 0)
        return error_set(error, "FILE and --edid cannot both be standard input");
    if (save_would_replace(arguments_value(arguments, "html"), path))
        return error_set(error, "%s is an input; choose another name for --html", path);
    return !path || edid_load(path, sink, error);
}

static enum exit_code check_file(const struct arguments *arguments) {
    struct error error;
    bool page = arguments_has(arguments, "html");
    struct media_wish wish = {
        .picture = page, .exhibit = page, .sound = page, .picture_width = PAGE_PICTURE_WIDTH};
    if (!arguments_check_ignore(arguments, &error) ||
        !media_files_check(arguments, (const char *const[]){"html", NULL}, 1, &wish.field, &error))
        return cli_fail(EXIT_USAGE, &error);
    struct edid sink = {.size = 0};
    if (!load_sink(arguments, &sink, &error))
        return cli_fail(EXIT_USAGE, &error);
    struct capture_result *capture = examine_operand(arguments, NULL, &wish, &error);
    if (!capture)
        return cli_fail(EXIT_USAGE, &error);
    sink_rules_check(&sink, &capture->seen);
    arguments_apply_ignore(arguments, &capture->seen.findings);
    bool written = media_files_write(arguments, capture) == EXIT_PASS;
    struct text report = {0};
    if (cli_wants_json())
        report_check_json(capture, &report);
    else
        report_check_text(capture, (struct text_style){.colour = cli_colour()}, &report);
    cli_print(&report);
    enum exit_code code = conclude(capture);
    capture_result_free(capture);
    return written ? code : EXIT_USAGE;
}

static enum exit_code run(const struct arguments *arguments) {
    bool list = arguments_has(arguments, "list"), has_file = arguments_operand(arguments, 0) != NULL;
    struct error error;
    if (!arguments_apart(arguments, "list", "html", &error))
        return cli_fail(EXIT_USAGE, &error);
    if (list != has_file)
        return list ? list_rules() : check_file(arguments);
    /* --list beside a FILE would end in 0, as if the file had passed */
    error_format(&error, list ? "--list takes no FILE" : "check needs a FILE, or --list to see the rules");
    return cli_fail(EXIT_USAGE, &error);
}

const struct command command_check = {
    .name = "check",
    .synopsis = "FILE [OPTION]...",
    .summary = "find the general HDMI rules that a capture or a dump breaks",
    .description = "Needs no CDF. Each broken rule is one finding, with what was expected and observed, how "
                   "often, and where first. FILE is recognised by its content, and may be - for standard "
                   "input. The exit code is 0 with no findings, 1 with findings, 3 if there are none but the "
                   "capture is too poor to judge, and 2 if it cannot be read to its end.",
    .options =
        (const struct cli_option[]){
            {"edid", "SINK", "also find what is sent that this EDID, in any form, does not offer", 0, false},
            CLI_OPTION_IGNORE,
            {"html", "FILE", "also write a page with the findings, the picture and a map", 0, false},
            {"field", "N", "take the page's picture and map from this field, counted from 0", 0, false},
            {"list", NULL, "print every rule, in place of checking a file", 0, false},
            CLI_OPTIONS_INPUT,
            CLI_OPTION_FORMAT,
            {0},
        },
    .examples =
        (const char *const[]){
            "hdmicts check simulation.vcd",
            "hdmicts check capture.tmds --rate 148.5M --ignore spd",
            "hdmicts check capture.tmds --html capture.html",
            "hdmicts check /sys/kernel/debug/dri/0/HDMI-A-1/infoframes",
            "hdmicts check status.txt --edid tv.bin",
            "hdmicts check --list",
            NULL,
        },
    .min_operands = 0,
    .max_operands = 1,
    .run = run,
};
