#include "manual.h"

#include "rules/test.h"

#include <string.h>

/* The sections that no table holds, from the files beside this one, by cmake/embed.cmake. */
extern const unsigned char manual_text_opening[], manual_text_closing[];

/* Hyphens and quotes keep their ASCII form, so that what is copied from the page can be typed. */
static void append_escaped(struct text *out, const char *words) {
    for (const char *at = words; *at; at++) {
        if (*at == '.' && (at == words || at[-1] == '\n'))
            text_puts(out, "\\&");
        switch (*at) {
        case '\\': text_puts(out, "\\e"); break;
        case '-': text_puts(out, "\\-"); break;
        case '\'': text_puts(out, "\\(aq"); break;
        case '"': text_puts(out, "\\(dq"); break;
        case '\n': text_puts(out, at > words && at[-1] == '\n' ? ".PP\n" : "\n"); break;
        default: text_append(out, at, 1);
        }
    }
}

static void append_line(struct text *out, const char *words) {
    append_escaped(out, words);
    if (*words && words[strlen(words) - 1] != '\n')
        text_puts(out, "\n");
}

static void append_option(struct text *out, const struct cli_option *option) {
    text_puts(out, ".TP\n\\fB");
    if (option->letter)
        text_printf(out, "\\-%c\\fR, \\fB", option->letter);
    text_puts(out, "\\-\\-");
    append_escaped(out, option->name);
    if (option->value) {
        text_puts(out, " \\fI");
        append_escaped(out, option->value);
    }
    text_puts(out, option->repeats ? "\\fR...\n" : "\\fR\n");
    append_line(out, option->help);
}

static void append_command(struct text *out, const struct command *command) {
    text_printf(out, ".SS %s\n.B hdmicts %s\n", command->name, command->name);
    append_line(out, command->synopsis);
    text_puts(out, ".PP\n");
    append_line(out, command->description ? command->description : command->summary);
    for (const struct cli_option *option = command->options; option && option->name; option++)
        append_option(out, option);
    text_puts(out, ".PP\nExamples:\n.RS 4\n");
    for (const char *const *example = command->examples; example && *example; example++) {
        text_puts(out, example == command->examples ? "" : ".br\n");
        append_line(out, *example);
    }
    text_puts(out, ".RE\n");
}

static void append_item(struct text *out, const char *name, const char *words) {
    text_puts(out, ".TP 10\n.B ");
    append_line(out, name);
    append_line(out, words);
}

void manual_append_man_page(struct text *out) {
    text_puts(out, ".TH HDMICTS 1 \"\" \"hdmicts " HDMICTS_VERSION "\" \"User Commands\"\n");
    text_puts(out, (const char *)manual_text_opening);
    text_puts(out, ".sp\n.PD 0\n");
    for (size_t i = 0; command_at(i); i++)
        append_item(out, command_at(i)->name, command_at(i)->summary);
    text_puts(out, ".PD\n.SH TESTS\n.PD 0\n");
    for (size_t i = 0; test_at(i); i++)
        append_item(out, test_at(i)->id, test_at(i)->title);
    text_puts(out, ".PD\n.SH COMMANDS\n");
    for (size_t i = 0; command_at(i); i++)
        append_command(out, command_at(i));
    text_puts(out, (const char *)manual_text_closing);
}
