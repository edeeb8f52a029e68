/* Finding analyzers, and asking them how they are. ftdi_driver, in device.h, captures from one. */
#ifndef HDMICTS_DEVICE_ANALYZER_H
#define HDMICTS_DEVICE_ANALYZER_H

#include "device/device.h"
#include "hdmi/codes.h"

#define ANALYZER_PRODUCT \
    "hdmicts analyzer" /* the USB product string: any other is opened only by its serial */

/* An analyzer as the kernel describes it, which takes no permission and does not touch it. */
struct analyzer_port {
    char serial[128]; /* printable ASCII; empty if the EEPROM has none */
    char product[128];
    const char *chip; /* "FT232H" */
    uint8_t bus, address;
};

enum { ANALYZER_LIST_MAX = 64 };

struct analyzer_list {
    struct analyzer_port ports[ANALYZER_LIST_MAX]; /* by serial */
    size_t count;
    struct analyzer_port others[ANALYZER_LIST_MAX]; /* the same chips, with another product string */
    size_t other_adapters;
};

void analyzer_list(struct analyzer_list *list);

/* The analyzer or other adapter with that serial, or for NULL the only analyzer. Otherwise NULL, and `error`
 * says what is attached and what to do. */
const struct analyzer_port *analyzer_select(const struct analyzer_list *list, const char *serial,
                                            struct error *error);

struct analyzer_state {
    uint16_t protocol_version;
    uint16_t gateware_revision;
    bool hot_plug;
    double max_rate_hz; /* 0 if it states none */
    struct link_status link;
};

/* Opens it briefly, and leaves its EDID and hot-plug as they are. */
bool analyzer_query(const struct analyzer_port *port, struct analyzer_state *state, struct error *error);

/* In the order made. A check is skipped when an earlier one leaves it nothing to go on. */
enum analyzer_check_id {
    CHECK_CHIP,
    CHECK_TO_HOST,
    CHECK_FROM_HOST,
    CHECK_SPEED,
    CHECK_COMMANDS,
    CHECK_EDID,
    CHECK_LINK,
    CHECK_COUNT
};
enum analyzer_result { ANALYZER_SKIPPED, ANALYZER_OK, ANALYZER_WARNING, ANALYZER_FAULT };

struct analyzer_check {
    enum analyzer_result result;
    struct error words; /* what was seen, and what to suspect */
};

struct analyzer_test {
    double seconds;      /* of the link to watch. Each direction of the FIFO gets a third as long */
    double link_timeout; /* for the source to read an EDID and send */

    /* Set by analyzer_test_run. What was not measured is 0. */
    struct analyzer_check checks[CHECK_COUNT];
    double to_host_bytes_per_second, from_host_bytes_per_second;
    uint64_t characters, illegal_characters[CHANNEL_COUNT];
};

/* Offers an EDID only if hot-plug is low, so a source that has been set stays as it is. */
void analyzer_test_run(const struct analyzer_port *port, struct analyzer_test *test);

#endif
