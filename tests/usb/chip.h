/* An FT232H or FT2232H as its USB endpoints show it, with a model on its FIFO pins. */
#ifndef HDMICTS_TESTS_USB_CHIP_H
#define HDMICTS_TESTS_USB_CHIP_H

#include "usb/model.h"

enum { CHIP_FIFO_MAX = 4096, CHIP_DESCRIPTORS_MAX = 80, CHIP_SETUP_SIZE = 8, CHIP_STALL = -1 };

struct chip_settings {
    char serial[64], product[64];
    bool two_channels; /* an FT2232H */
    bool full_speed;
    bool uart_a, uart_b; /* channels that the EEPROM does not set to FIFO */
};

struct fifo {
    uint8_t bytes[CHIP_FIFO_MAX];
    size_t size;
};

enum pipe_fault { PIPE_SOUND, PIPE_UNPLUG, PIPE_MUTE, PIPE_FLIP_BIT, PIPE_LOSE_BYTES, PIPE_STALL, PIPE_DEAF };

struct chip {
    struct chip_settings settings;
    struct model *model;
    struct fifo from_host, to_host;
    uint8_t bit_mode;
    bool flow_control;

    enum pipe_fault armed;
    bool muted, unplugged;
    uint32_t stall_left;

    bool streaming;      /* by the commands that went past */
    size_t stream_bytes; /* since the latest START */
    uint32_t starts;
};

size_t chip_descriptors(const struct chip *chip, uint8_t bytes[CHIP_DESCRIPTORS_MAX]);

/* Returns the length of the data stage, or CHIP_STALL. */
int chip_control(struct chip *chip, const uint8_t setup[CHIP_SETUP_SIZE], uint8_t *data);

size_t chip_bulk_out(struct chip *chip, const uint8_t *bytes, size_t size); /* returns how many fitted */

/* One packet, status bytes first. Unless `latency_over`, it returns 0 in place of a short one. */
size_t chip_bulk_in(struct chip *chip, uint8_t *packet, bool latency_over);

bool chip_advance(struct chip *chip); /* one slice of the model; true if it has more to do at once */
bool chip_inject(struct chip *chip, const char *fault);

#endif
