/* The man page and the bash completion, written at build time from the table of commands. */
#ifndef HDMICTS_CLI_MANUAL_H
#define HDMICTS_CLI_MANUAL_H

#include "../cli.h"

void manual_append_man_page(struct text *out);
void manual_append_completion(struct text *out);

#endif
