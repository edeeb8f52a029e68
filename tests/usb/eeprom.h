/* The chip's 93LC56, and what the chip makes of it at power-up. The layout is the one that libftdi documents.
 */
#ifndef HDMICTS_TESTS_USB_EEPROM_H
#define HDMICTS_TESTS_USB_EEPROM_H

#include <stdbool.h>
#include <stdint.h>

enum { EEPROM_SIZE = 256 };

struct chip_settings {
    char serial[64], product[64];
    bool two_channels; /* an FT2232H */
    bool full_speed;
    bool uart_a, uart_b; /* channels that the EEPROM does not set to FIFO */
};

/* Only the channel types: the strings stay in `settings` until something is written. */
void eeprom_fill(const struct chip_settings *settings, uint8_t eeprom[EEPROM_SIZE]);

/* With a wrong checksum the chip is a serial adapter with FTDI's name and no serial number. */
void eeprom_load(const uint8_t eeprom[EEPROM_SIZE], struct chip_settings *settings);

#endif
