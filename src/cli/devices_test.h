/* How `devices --test` shows one analyzer's checks. */
#ifndef HDMICTS_CLI_DEVICES_TEST_H
#define HDMICTS_CLI_DEVICES_TEST_H

#include "device/analyzer.h"

#include <cJSON.h>

void devices_test_describe(const struct analyzer_test *test, struct text *text);
void devices_test_add(const struct analyzer_test *test, cJSON *device);

#endif
