/* --cdf, --test and --iter, for the commands that take exactly one iteration. */
#ifndef HDMICTS_CLI_ITERATION_OPTION_H
#define HDMICTS_CLI_ITERATION_OPTION_H

#include "cli.h"

#include "rules/test.h"

bool arguments_iteration(const struct arguments *arguments, const struct test **test,
                         struct iteration_plan *iteration, struct error *error);

#endif
