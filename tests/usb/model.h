/* What sits behind the emulated FTDI chip's FIFO pins: the software analyzer, or the gateware. */
#ifndef HDMICTS_TESTS_USB_MODEL_H
#define HDMICTS_TESTS_USB_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The chip's two FIFOs during one call. The model counts up `taken` and `sent` from 0. */
struct exchange {
    const uint8_t *from_host; /* RXF# is low while taken < waiting */
    size_t waiting, taken;
    uint8_t *to_host; /* TXE# is low while sent < room */
    size_t room, sent;
    bool stalled; /* the host has stopped reading, and time goes on: run the whole slice without room */
    uint32_t clock_stops; /* how often CLKOUT has gone, because the chip left synchronous FIFO mode */
};

/* An implementation embeds this as its first member. Calls never overlap, but come from several threads. */
struct model {
    /* Runs for a slice of a few milliseconds of CPU at most, or until the room is used up. Without room it
     * is called only while bytes from the host wait, or in a stall, so a slow host causes no overflow. True
     * asks to be called again at once, false in a millisecond. */
    bool (*advance)(struct model *model, struct exchange *exchange);

    /* Arms a fault of the model's own. False if it has none of that name. May be NULL. */
    bool (*inject)(struct model *model, const char *fault);

    void (*close)(struct model *model);
};

#endif
