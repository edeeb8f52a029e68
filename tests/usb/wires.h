/* Faults of the wires between the chip and the FPGA. Each is a word and one or two numbers:
 *
 *     stuck-low WIRE    stuck-high WIRE    open WIRE    swapped WIRE WIRE    shorted WIRE WIRE
 *     flips WIRE EVERY  loses EVERY        (one byte in EVERY is struck)
 *
 * The data bus runs both ways, and so does a fault, unless "to-host" or "from-host" follows. */
#ifndef HDMICTS_TESTS_USB_WIRES_H
#define HDMICTS_TESTS_USB_WIRES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum wires_fault { WIRES_SOUND, STUCK_LOW, STUCK_HIGH, OPEN, SWAPPED, SHORTED, FLIPS, LOSES };

/* One direction. Starts as {0}. */
struct wires {
    enum wires_fault fault;
    uint32_t first, second;
    uint32_t count;
};

bool wires_inject(struct wires *to_host, struct wires *from_host, const char *fault);

/* Changes the bytes in place, and returns how many there are now. */
size_t wires_carry(struct wires *wires, uint8_t *bytes, size_t size);

#endif
