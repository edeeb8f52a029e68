/* What the tests of dumps expect of a text. */
#ifndef HDMICTS_TESTS_DUMP_CHECKS_H
#define HDMICTS_TESTS_DUMP_CHECKS_H

#include "base/text.h"
#include "input/dump.h"
#include "support/testing.h"

#include <string.h>

#define AVI_ROW "82 02 0d 27 10 28 00 10 00 00 00 00 00 00 00 00"
#define AVI_HEX "82020d2710280010000000000000000000"
#define AVI_COLONS "82:02:0D:27:10:28:00:10:00:00:00:00:00:00:00:00:00"
#define VSIF_ROW "81 01 05 48 03 0c 00 20 02"
#define VSIF_HEX "81010548030c002002"
#define ZERO_ROW "00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00\n"
#define ZEROS_7 "00000000000000"

static struct snapshot snapshot;
static struct error error;

static inline enum dump_status parse_bytes(const void *bytes, size_t size) {
    memset(&snapshot, 0, sizeof snapshot);
    error.message[0] = '\0';
    return dump_parse("dump.txt", bytes, size, &snapshot, &error);
}

/* The packets in hex, with "--" for a byte of which nothing is shown, up to the last that is. */
static inline void assert_packets(const char *wanted) {
    struct text seen = {0};
    for (size_t i = 0; i < snapshot.count; i++) {
        const uint8_t *bytes = (const uint8_t *)&snapshot.entries[i].packet;
        const uint8_t *shown = (const uint8_t *)&snapshot.entries[i].shown;
        size_t size = sizeof(struct packet);
        while (size && !shown[size - 1])
            size--;
        text_puts(&seen, i ? " " : "");
        for (size_t k = 0; k < size; k++)
            text_printf(&seen, shown[k] ? "%02x" : "--", bytes[k]);
    }
    assert_string_equal(text_string(&seen), wanted);
    text_free(&seen);
}

static inline void assert_reads(const char *text, const char *packets) {
    if (parse_bytes(text, strlen(text)) != DUMP_READ)
        fail_msg("%s\n%s", error.message, text);
    assert_packets(packets);
    assert_string_equal(snapshot.unread, "");
}

static inline void assert_partly_read(const char *text, const char *packets, const char *place,
                                      const char *cause) {
    if (parse_bytes(text, strlen(text)) != DUMP_READ || !snapshot.unread[0])
        fail_msg("nothing is named: %s\n%s", error.message, text);
    assert_packets(packets);
    assert_contains(snapshot.unread, place);
    assert_contains(snapshot.unread, cause);
}

static inline void assert_refused(const char *text, const char *place, const char *cause) {
    if (parse_bytes(text, strlen(text)) != DUMP_BROKEN)
        fail_msg("not refused: %s", text);
    assert_contains(error.message, place);
    assert_contains(error.message, cause);
}

#endif
