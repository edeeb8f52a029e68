/* What the commands share: their table row, option parsing, exit codes and output. */
#ifndef HDMICTS_CLI_CLI_H
#define HDMICTS_CLI_CLI_H

#include "base/text.h"
#include "input/input.h"
#include "rules/finding.h"

#include <stdint.h>

enum exit_code { EXIT_PASS = 0, EXIT_FAIL = 1, EXIT_USAGE = 2, EXIT_UNJUDGED = 3 };

struct cli_option {
    const char *name;  /* without dashes */
    const char *value; /* what it takes, such as "FILE", or its choices, "text|json"; NULL for a switch */
    const char *help;
    char letter; /* the short form, or 0 */
    bool repeats;
};

/* Rows that several commands share. */
/* clang-format off */
#define CLI_OPTION_FORMAT {"format", "text|json", "with json, standard output is one JSON document", 0, false}
#define CLI_OPTION_IGNORE {"ignore", "ID", "accept a finding, or a whole family of them", 0, true}
#define CLI_OPTIONS_INPUT \
    {"rate", "HZ", "the character rate, where the file lacks it: 594M, 371.25MHz", 0, false}, \
    {"vcd-clock", "NAME", "the character clock of a VCD or CSV file, or CLOCK,ENABLE", 0, false}, \
    {"vcd-lanes", "CH0,CH1,CH2", "the three lanes of a VCD or CSV file", 0, false}
/* clang-format on */

struct arguments;

/* --help, the man page and the shell completion are all made from these. */
struct command {
    const char *name;
    const char *synopsis; /* what follows "hdmicts NAME" */
    const char *summary;  /* one line */
    const char *description;
    const struct cli_option *options; /* ends with a NULL name; --help and --version are implied */
    const char *const *examples;      /* whole command lines; ends with NULL */
    uint32_t min_operands, max_operands;
    enum exit_code (*run)(const struct arguments *arguments);
};

const struct command *command_at(size_t index); /* NULL past the last */

bool arguments_has(const struct arguments *arguments, const char *name);
const char *arguments_value(const struct arguments *arguments, const char *name); /* NULL if not given */
size_t arguments_values(const struct arguments *arguments, const char *name, const char *const **values);
const char *arguments_operand(const struct arguments *arguments, size_t index); /* NULL past the last */

/* Each leaves `*value` alone if the option was not given. */
bool arguments_number(const struct arguments *arguments, const char *name, double least, double most,
                      double *value, struct error *error);
bool arguments_count(const struct arguments *arguments, const char *name, uint32_t least, uint32_t most,
                     uint32_t *value, struct error *error);
bool arguments_rate(const struct arguments *arguments, const char *name, double *rate_hz,
                    struct error *error); /* 594M */

/* The value of an option that the command cannot do without; NULL, with `error` set, if not given. */
const char *arguments_required(const struct arguments *arguments, const char *name, struct error *error);

/* False if both options were given. */
bool arguments_apart(const struct arguments *arguments, const char *one, const char *other,
                     struct error *error);

/* Sets all of `options` from CLI_OPTIONS_INPUT. */
bool arguments_input(const struct arguments *arguments, struct input_options *options, struct error *error);

/* CLI_OPTION_IGNORE: refuse a pattern that matches no rule before the work, and mark findings after it. */
bool arguments_check_ignore(const struct arguments *arguments, struct error *error);
void arguments_apply_ignore(const struct arguments *arguments, struct findings *findings);

bool cli_wants_json(void); /* --format json */
bool cli_colour(void);     /* standard output is a terminal, and NO_COLOR is not set */

/* Writes to standard output and frees `text`. A failed write is reported, asks the work to stop as
 * Ctrl-C does, and makes the process end with EXIT_USAGE. */
void cli_print(struct text *text);

/* One message on standard error, made safe for a terminal. */
void cli_note(const char *format, ...) PRINTF_LIKE(1, 2);

void cli_note_lines(struct text *lines); /* one message for each line; frees `lines` */

/* A progress line on standard error, if that is a terminal. Each replaces the last, ten times a second at
 * most, and other output clears it. */
void cli_progress(const char *format, ...) PRINTF_LIKE(1, 2);
void cli_progress_clear(void);

/* Reports why the command cannot go on, also as the JSON document if one is wanted. Returns `code`. */
enum exit_code cli_fail(enum exit_code code, const struct error *error);

#endif
