/* What `capture` asks the source for, and the EDID that it offers. */
#ifndef HDMICTS_CLI_CAPTURE_REQUEST_H
#define HDMICTS_CLI_CAPTURE_REQUEST_H

#include "cli.h"

#include "rules/test.h"

/* Fills in the plan of `iteration`, and its EDID if --edid gives one. `*test` is NULL unless --iter chose it.
 */
bool capture_request(const struct arguments *arguments, const struct test **test,
                     struct iteration_result *iteration, struct error *error);

#endif
