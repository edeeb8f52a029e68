#include "usb/eeprom.h"

#include "base/bits.h"

#include <stdio.h>
#include <string.h>

enum { TYPE_FIFO = 1, OPTIONS_AT = 0x0A, USE_SERIAL = 0x08, PRODUCT_AT = 0x10, SERIAL_AT = 0x12 };
enum { STRING_DESCRIPTOR = 3 };

/* Each channel's type stands beside its "load the serial driver" bit. */
void eeprom_fill(const struct chip_settings *settings, uint8_t eeprom[EEPROM_SIZE]) {
    memset(eeprom, 0, EEPROM_SIZE);
    eeprom[0] = (uint8_t)((settings->two_channels ? 0x08 : 0x10) | !settings->uart_a);
    eeprom[1] = (uint8_t)(settings->two_channels ? 0x08 | !settings->uart_b : 0);
}

static bool checksum_holds(const uint8_t *eeprom) {
    uint16_t sum = 0xAAAA;
    for (size_t at = 0; at < EEPROM_SIZE - 2; at += 2) {
        sum ^= load_le16(eeprom + at);
        sum = (uint16_t)(sum << 1 | sum >> 15);
    }
    return sum == load_le16(eeprom + EEPROM_SIZE - 2);
}

/* `pointer` is an offset and a length. The kernel shows no string for what is not a string descriptor. */
static void load_string(const uint8_t *eeprom, const uint8_t *pointer, char *string, size_t room) {
    size_t at = pointer[0], size = pointer[1], count = 0;
    bool valid = size >= 2 && at + size <= EEPROM_SIZE && eeprom[at + 1] == STRING_DESCRIPTOR;
    for (size_t i = 2; valid && i < size && count + 1 < room; i += 2)
        string[count++] = (char)eeprom[at + i];
    string[count] = '\0';
}

void eeprom_load(const uint8_t eeprom[EEPROM_SIZE], struct chip_settings *settings) {
    bool valid = checksum_holds(eeprom);
    settings->uart_a = !valid || bits_of(eeprom[0], settings->two_channels ? 2 : 3, 0) != TYPE_FIFO;
    settings->uart_b = !valid || bits_of(eeprom[1], 2, 0) != TYPE_FIFO;
    snprintf(settings->product, sizeof settings->product, "%s RS232-HS",
             settings->two_channels ? "Dual" : "Single");
    settings->serial[0] = '\0';
    if (valid)
        load_string(eeprom, eeprom + PRODUCT_AT, settings->product, sizeof settings->product);
    if (valid && eeprom[OPTIONS_AT] & USE_SERIAL)
        load_string(eeprom, eeprom + SERIAL_AT, settings->serial, sizeof settings->serial);
}
