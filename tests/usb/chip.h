/* An FT232H or FT2232H as its USB endpoints show it, with a model on its FIFO pins. */
#ifndef HDMICTS_TESTS_USB_CHIP_H
#define HDMICTS_TESTS_USB_CHIP_H

#include "device/wire.h"
#include "usb/eeprom.h"
#include "usb/model.h"
#include "usb/wires.h"

enum { CHIP_FIFO_MAX = 4096, CHIP_DESCRIPTORS_MAX = 80, CHIP_SETUP_SIZE = 8, CHIP_STALL = -1 };

struct fifo {
    uint8_t bytes[CHIP_FIFO_MAX];
    size_t size;
};

enum pipe_fault { PIPE_SOUND, PIPE_UNPLUG, PIPE_MUTE, PIPE_FLIP_BIT, PIPE_LOSE_BYTES, PIPE_STALL, PIPE_DEAF };

struct chip {
    struct chip_settings settings;
    uint8_t eeprom[EEPROM_SIZE];
    bool eeprom_written;
    struct model *model;
    struct fifo from_host, to_host;
    uint8_t bit_mode;
    bool flow_control;
    uint32_t clock_stops;
    bool pressed;                 /* it was full when the model last ran, so WR# may be low */
    struct wires outward, inward; /* to the host, and from it */
    struct wires after_bad_purge;

    enum pipe_fault armed;
    bool muted, unplugged, cannot_write, slow;
    uint32_t stall_left;

    uint8_t window[WIRE_COMMAND_SIZE];
    bool streaming;      /* by the commands that the model has taken */
    size_t stream_bytes; /* since the latest START */
    uint32_t starts;
};

bool chip_in_fifo_mode(const struct chip *chip); /* an FT2232H then has no channel B, which is often JTAG */

size_t chip_descriptors(const struct chip *chip, uint8_t bytes[CHIP_DESCRIPTORS_MAX]);

/* Returns the length of the data stage, or CHIP_STALL. */
int chip_control(struct chip *chip, const uint8_t setup[CHIP_SETUP_SIZE], uint8_t *data);

size_t chip_bulk_out(struct chip *chip, const uint8_t *bytes, size_t size); /* returns how many fitted */

/* One packet, status bytes first. Unless `latency_over`, it returns 0 in place of a short one. */
size_t chip_bulk_in(struct chip *chip, uint8_t *packet, bool latency_over);

bool chip_advance(struct chip *chip); /* one slice of the model; true if it has more to do at once */
bool chip_inject(struct chip *chip, const char *fault);

#endif
