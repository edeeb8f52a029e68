#include "self_test.h"

#include "base/interrupt.h"

#include <stdarg.h>
#include <stdio.h>

void check_set(struct analyzer_check *check, enum analyzer_result result, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    check->result = result;
    vsnprintf(check->words.message, sizeof check->words.message, format, arguments);
    va_end(arguments);
}

static void test_open_session(struct session *session, bool answered, struct analyzer_test *test) {
    struct analyzer_check *checks = test->checks;
    struct error error;
    check_set(&checks[CHECK_CHIP], ANALYZER_OK, "at high speed, with 245 FIFO mode in its EEPROM");
    if (answered && !(session->status.flags & WIRE_HAS_FIFO_TEST)) {
        check_set(&checks[CHECK_TO_HOST], ANALYZER_SKIPPED, "this gateware has no FIFO test");
        checks[CHECK_FROM_HOST] = checks[CHECK_SPEED] = checks[CHECK_TO_HOST];
    } else {
        fifo_test_run(session, test);
    }
    if (checks[CHECK_TO_HOST].result == ANALYZER_FAULT || checks[CHECK_FROM_HOST].result == ANALYZER_FAULT ||
        interrupt_requested())
        return;
    if (!session_identify(session, &error)) {
        check_set(&checks[CHECK_COMMANDS], ANALYZER_FAULT, "%s", error.message);
        return;
    }
    check_set(&checks[CHECK_COMMANDS], ANALYZER_OK, "answered by gateware revision %u",
              session->status.revision);
    link_test_run(session, test);
}

void analyzer_test_run(const struct analyzer_port *port, struct analyzer_test *test) {
    *test = (struct analyzer_test){.seconds = test->seconds, .link_timeout = test->link_timeout};
    struct session session;
    struct error error;
    bool answered = session_open(&session, port, ftdi_transport_open, &error);
    bool other_version = !session.silent && session.status.version != WIRE_VERSION;
    if (!session.transport || other_version)
        check_set(&test->checks[other_version ? CHECK_COMMANDS : CHECK_CHIP], ANALYZER_FAULT, "%s",
                  error.message);
    else
        test_open_session(&session, answered, test);
    session_close(&session);
}
