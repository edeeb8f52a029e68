#include "gateware/ddc_master.h"

/* SDA moves at the same instant as SCL falls, which I2C allows and a target must not take for a START. */
static bool clock_bit(struct ddc_bus *bus, bool bit) {
    bool seen = bus->drive(bus, false, bit);
    bus->drive(bus, true, bit);
    return seen;
}

static bool send_byte(struct ddc_bus *bus, uint32_t byte) {
    for (uint32_t mask = 0x80; mask; mask >>= 1)
        clock_bit(bus, byte & mask);
    return !clock_bit(bus, true);
}

static uint8_t receive_byte(struct ddc_bus *bus, bool last) {
    uint32_t byte = 0;
    for (int bit = 0; bit < 8; bit++)
        byte = byte << 1 | clock_bit(bus, true);
    clock_bit(bus, last);
    return (uint8_t)byte;
}

static bool start(struct ddc_bus *bus, uint32_t address, bool reading) {
    clock_bit(bus, true);
    bus->drive(bus, true, false);
    return send_byte(bus, address << 1 | reading);
}

static void stop(struct ddc_bus *bus) {
    clock_bit(bus, false);
    bus->drive(bus, true, true);
}

static bool receive(struct ddc_bus *bus, uint8_t address, uint8_t *bytes, size_t size) {
    bool heard = start(bus, address, true);
    for (size_t i = 0; heard && i < size; i++)
        bytes[i] = receive_byte(bus, i + 1 == size);
    return heard;
}

bool ddc_read(struct ddc_bus *bus, uint8_t segment, uint8_t address, uint8_t offset, uint8_t *bytes,
              size_t size) {
    bool heard = segment == 0 || (start(bus, DDC_SEGMENT, false) && send_byte(bus, segment));
    heard =
        heard && start(bus, address, false) && send_byte(bus, offset) && receive(bus, address, bytes, size);
    stop(bus);
    return heard;
}

bool ddc_seek(struct ddc_bus *bus, uint8_t address, uint8_t offset) {
    bool heard = start(bus, address, false) && send_byte(bus, offset);
    stop(bus);
    return heard;
}

bool ddc_read_on(struct ddc_bus *bus, uint8_t address, uint8_t *bytes, size_t size) {
    bool heard = receive(bus, address, bytes, size);
    stop(bus);
    return heard;
}

bool ddc_write(struct ddc_bus *bus, uint8_t address, uint8_t offset, uint8_t byte) {
    bool heard = start(bus, address, false) && send_byte(bus, offset) && send_byte(bus, byte);
    stop(bus);
    return heard;
}

bool ddc_read_edid(struct ddc_bus *bus, struct edid *edid) {
    edid->size = 0;
    do {
        if (edid->size == EDID_MAX_SIZE ||
            !ddc_read(bus, (uint8_t)(edid->size >> 8), DDC_EDID, (uint8_t)edid->size,
                      edid->bytes + edid->size, EDID_BLOCK_SIZE))
            return false;
        edid->size += EDID_BLOCK_SIZE;
    } while (edid->size / EDID_BLOCK_SIZE <= edid->bytes[EDID_EXTENSION_COUNT]);
    return true;
}
