/* hdmicts help, and --help and --version everywhere. */
#include "frame.h"

#include <string.h>

enum { PAGE_WIDTH = 80, HELP_COLUMN = 28, SUMMARY_COLUMN = 14 };

static size_t current_column(const struct text *out) {
    const char *line_end = strrchr(text_string(out), '\n');
    return line_end ? strlen(line_end + 1) : out->size;
}

/* Ends the current line with `words`, starting at column `indent` and wrapping to it. */
static void append_wrapped(struct text *out, const char *words, size_t indent) {
    if (current_column(out) + (indent ? 1 : 0) > indent)
        text_puts(out, "\n");
    while (*words) {
        size_t spaces = strspn(words, " "), size = spaces + strcspn(words + spaces, " \n");
        size_t column = current_column(out);
        if (column > indent && column + size > PAGE_WIDTH) {
            text_puts(out, "\n");
            words += spaces;
            continue;
        }
        if (column < indent)
            text_printf(out, "%*s", (int)(indent - column), "");
        size += words[size] == '\n';
        text_append(out, words, size);
        words += size;
    }
    if (current_column(out))
        text_puts(out, "\n");
}

static void append_option(struct text *out, const struct cli_option *option) {
    if (option->letter)
        text_printf(out, "  -%c, --%s", option->letter, option->name);
    else
        text_printf(out, "      --%s", option->name);
    if (option->value)
        text_printf(out, " %s%s", option->value, option->repeats ? "..." : "");
    append_wrapped(out, option->help, HELP_COLUMN);
}

static void append_command(struct text *out, const struct command *command) {
    text_printf(out, "Usage: hdmicts %s", command->name);
    append_wrapped(out, command->synopsis, current_column(out) + 1);
    text_puts(out, "\n");
    append_wrapped(out, command->description ? command->description : command->summary, 0);
    text_puts(out, "\nOptions:\n");
    for (const struct cli_option *option = command->options; option && option->name; option++)
        append_option(out, option);
    append_option(out, &(struct cli_option){.name = "help", .help = "show this", .letter = 'h'});
    append_option(out, &(struct cli_option){.name = "version", .help = "show the version"});
    text_puts(out, "\nExamples:\n");
    for (const char *const *example = command->examples; example && *example; example++)
        text_printf(out, "  %s\n", *example);
}

static void append_overview(struct text *out) {
    text_puts(out, "Usage: hdmicts COMMAND [OPTION]...\n\n"
                   "Pre-compliance checks of an HDMI 2.0 source. This is not certification.\n\nCommands:\n");
    for (size_t i = 0; command_at(i); i++) {
        text_printf(out, "  %s", command_at(i)->name);
        append_wrapped(out, command_at(i)->summary, SUMMARY_COLUMN);
    }
    text_puts(out, "\nExamples:\n"
                   "  hdmicts run --cdf dut.json --test HF1-18\n"
                   "  hdmicts run --cdf dut.json --device sim\n"
                   "  hdmicts check capture.tmds --rate 594M\n"
                   "\nExit status:\n"
                   "  0  everything PASS or SKIP, or nothing found\n"
                   "  1  a FAIL, or something found\n"
                   "  2  wrong usage, or an input that cannot be read\n"
                   "  3  an ERROR without a FAIL: the evidence fell short\n"
                   "\n'hdmicts COMMAND --help' gives a command's options. --version gives the version.\n");
}

void help_print(const struct command *command) {
    struct text out = {0};
    if (command)
        append_command(&out, command);
    else
        append_overview(&out);
    if (cli_wants_json())
        output_print_json_string("help", text_string(&out));
    else
        cli_print(&out);
    text_free(&out);
}

void help_print_version(void) {
    if (cli_wants_json()) {
        output_print_json_string("version", HDMICTS_VERSION);
        return;
    }
    struct text out = {0};
    text_puts(&out, "hdmicts " HDMICTS_VERSION "\n");
    cli_print(&out);
}

static enum exit_code run_help(const struct arguments *arguments) {
    struct error error;
    const char *name = arguments_operand(arguments, 0);
    const struct command *command = name ? command_find(name, &error) : NULL;
    if (name && !command)
        return cli_fail(EXIT_USAGE, &error);
    help_print(command);
    return EXIT_PASS;
}

const struct command command_help = {
    .name = "help",
    .synopsis = "[COMMAND]",
    .summary = "list the commands, or explain one",
    .description = "Lists the commands, or gives one command's options and examples.",
    .options = (const struct cli_option[]){{0}},
    .examples = (const char *const[]){"hdmicts help run", NULL},
    .max_operands = 1,
    .run = run_help,
};
