/* A byte pipe to an analyzer. Everything above it would work as well over another USB bridge. */
#ifndef HDMICTS_DEVICE_ANALYZER_TRANSPORT_H
#define HDMICTS_DEVICE_ANALYZER_TRANSPORT_H

#include "device/analyzer.h"

/* An implementation embeds this as its first member. Once a call has failed, only `close` is of use. */
struct transport {
    bool (*write)(struct transport *transport, const uint8_t *bytes, size_t size, struct error *error);

    /* Returns as soon as there are any bytes, or with none after `wait_ms`. Fails only after the last byte.
     */
    bool (*read)(struct transport *transport, uint8_t *bytes, size_t room, uint32_t wait_ms, size_t *size,
                 struct error *error);
    void (*close)(struct transport *transport);

    const char *doubt; /* a setting that might explain a silence, as a sentence; NULL for none */
};

/* No other process can open the analyzer until `close`. */
typedef struct transport *transport_opener(const struct analyzer_port *port, double timeout_seconds,
                                           struct error *error);

transport_opener ftdi_transport_open;

#endif
