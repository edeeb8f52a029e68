/* The parts of analyzer_test_run. */
#ifndef HDMICTS_DEVICE_ANALYZER_SELF_TEST_H
#define HDMICTS_DEVICE_ANALYZER_SELF_TEST_H

#include "session.h"

void check_set(struct analyzer_check *check, enum analyzer_result result, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* CHECK_TO_HOST, CHECK_FROM_HOST and CHECK_SPEED. It needs no command to get through. */
void fifo_test_run(struct session *session, struct analyzer_test *test);

/* CHECK_EDID and CHECK_LINK. */
void link_test_run(struct session *session, struct analyzer_test *test);

#endif
