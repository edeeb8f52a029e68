/* Reads the FILE operand through the general rules, for `decode` and `check`. */
#ifndef HDMICTS_CLI_EXAMINE_H
#define HDMICTS_CLI_EXAMINE_H

#include "cli.h"
#include "gathering.h"
#include "report/capture.h"

/* Prints each packet as it goes, unless `listing` is NULL. Returns a result for capture_result_free, or NULL
 * with `error` set if nothing could be read. An input that breaks off later gives a result with `trouble`. */
struct capture_result *examine_operand(const struct arguments *arguments, struct packet_listing *listing,
                                       const struct media_wish *wish, struct error *error);
void capture_result_free(struct capture_result *capture);

#endif
