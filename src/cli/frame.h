/* What main needs from the parser, the help and the output. Commands need only cli.h. */
#ifndef HDMICTS_CLI_FRAME_H
#define HDMICTS_CLI_FRAME_H

#include "cli.h"

const struct command *command_find(const char *name, struct error *error);

/* `argv` starts at the command's name. NULL for wrong usage, unless --help or --version is there too. */
struct arguments *arguments_parse(const struct command *command, int argc, char **argv, struct error *error);
void arguments_free(struct arguments *arguments);

/* NULL `command`: the overview. */
void help_print(const struct command *command);
void help_print_version(void);

void output_set_json(bool json);
void output_print_json_string(const char *key, const char *value); /* {"schema": 1, key: value} */
enum exit_code output_finish(enum exit_code code);                 /* the process's exit code */

#endif
