/* Finding analyzers, and asking them how they are. ftdi_driver, in device.h, captures from one. */
#ifndef HDMICTS_DEVICE_ANALYZER_H
#define HDMICTS_DEVICE_ANALYZER_H

#include "device/device.h"

#define ANALYZER_PRODUCT "hdmicts analyzer" /* the USB product string: nothing else is ever opened */

/* An analyzer as the kernel describes it, which takes no permission and does not touch it. */
struct analyzer_port {
    char serial[128]; /* printable ASCII; empty if the EEPROM has none */
    const char *chip; /* "FT232H" */
    uint8_t bus, address;
};

enum { ANALYZER_LIST_MAX = 64 };

struct analyzer_list {
    struct analyzer_port ports[ANALYZER_LIST_MAX]; /* by serial */
    size_t count;
    size_t other_adapters; /* the same chips, with another product string */
};

void analyzer_list(struct analyzer_list *list);

/* NULL serial: the only one. Otherwise NULL, and `error` says what is attached and what to do. */
const struct analyzer_port *analyzer_select(const struct analyzer_list *list, const char *serial,
                                            struct error *error);

struct analyzer_state {
    uint16_t protocol_version;
    uint16_t gateware_revision;
    bool hot_plug;
    struct link_status link;
};

/* Opens it briefly, and leaves its EDID and hot-plug as they are. */
bool analyzer_query(const struct analyzer_port *port, struct analyzer_state *state, struct error *error);

#endif
