#include "usb/chip.h"

#include "base/bits.h"
#include "usb/launcher.h"

#include <string.h>

enum { STANDARD_IN = 0x80, VENDOR_OUT = 0x40, VENDOR_IN = 0xC0 };
enum { GET_STATUS = 0, GET_DESCRIPTOR = 6, STRING_DESCRIPTOR = 3 };
enum {
    SIO_RESET = 0,
    SIO_FLOW = 2,
    SIO_BAUD = 3,
    SIO_MODEM_STATUS = 5,
    SIO_LATENCY = 9,
    SIO_BIT_MODE = 0x0B,
    SIO_READ_EEPROM = 0x90,
    SIO_WRITE_EEPROM = 0x91
};
enum { FLUSH_OUT = 1, FLUSH_IN = 2, MODE_SYNC_FIFO = 0x40, FLOW_RTS_CTS = 1 };
enum { PACKET_DATA = WIRE_USB_PACKET_SIZE - WIRE_USB_STATUS_SIZE, FAULT_AFTER_BYTES = 4096, BYTES_LOST = 6 };
enum { LOSS_AFTER_BAD_PURGE = 500 };

bool chip_in_fifo_mode(const struct chip *chip) {
    return chip->bit_mode == MODE_SYNC_FIFO;
}

static size_t put(uint8_t *bytes, size_t at, const uint8_t *part) {
    memcpy(bytes + at, part, part[0]);
    return at + part[0];
}

size_t chip_descriptors(const struct chip *chip, uint8_t bytes[CHIP_DESCRIPTORS_MAX]) {
    uint8_t channels = chip->settings.two_channels ? 2 : 1;
    uint8_t product = channels == 2 ? 0x10 : 0x14, release = channels == 2 ? 7 : 9;
    size_t size = put(bytes, 0,
                      (uint8_t[]){18, 1, 0, 2, 0, 0, 0, 64, 0x03, 0x04, product, 0x60, 0, release, 1, 2,
                                  chip->settings.serial[0] ? 3 : 0, 1});
    size = put(bytes, size, (uint8_t[]){9, 2, (uint8_t)(9 + 23 * channels), 0, channels, 1, 0, 0x80, 50});
    uint8_t low = chip->settings.full_speed ? 64 : 0, high = chip->settings.full_speed ? 0 : 2;
    for (uint8_t channel = 0; channel < channels; channel++) {
        size = put(bytes, size, (uint8_t[]){9, 4, channel, 0, 2, 0xFF, 0xFF, 0xFF, 2});
        size = put(bytes, size, (uint8_t[]){7, 5, (uint8_t)(0x81 + 2 * channel), 2, low, high, 0});
        size = put(bytes, size, (uint8_t[]){7, 5, (uint8_t)(0x02 + 2 * channel), 2, low, high, 0});
    }
    return size;
}

static int string_descriptor(const struct chip *chip, uint8_t index, uint8_t *data, size_t room) {
    const char *strings[] = {"", "FTDI", chip->settings.product, chip->settings.serial};
    if (index >= COUNT_OF(strings))
        return CHIP_STALL;
    uint8_t descriptor[2 + 2 * sizeof chip->settings.product] = {4, STRING_DESCRIPTOR, 0x09, 0x04};
    for (size_t i = 0; strings[index][i]; i++) {
        store_le(descriptor + 2 + 2 * i, (uint8_t)strings[index][i], 2);
        descriptor[0] = (uint8_t)(4 + 2 * i);
    }
    size_t size = descriptor[0] < room ? descriptor[0] : room;
    memcpy(data, descriptor, size);
    return (int)size;
}

/* One user of an FT232H reports that writing through a purge made it lose a byte in 500 from then on. */
static void purge(struct chip *chip, uint16_t which) {
    if (which != FLUSH_IN)
        chip->from_host.size = 0;
    if (which == FLUSH_OUT)
        return;
    bool writing = chip_in_fifo_mode(chip) && (chip->pressed || chip->streaming);
    chip->after_bad_purge =
        (struct wires){.fault = writing ? LOSES : WIRES_SOUND, .first = LOSS_AFTER_BAD_PURGE};
    chip->to_host.size = 0;
}

static uint8_t *eeprom_word(struct chip *chip, uint16_t index) {
    return chip->eeprom + 2U * index % EEPROM_SIZE;
}

static int vendor_request(struct chip *chip, uint8_t request, uint16_t value, uint16_t index) {
    switch (request) {
    case SIO_RESET: purge(chip, value); return 0;
    case SIO_FLOW: chip->flow_control = index >> 8 == FLOW_RTS_CTS; return 0;
    case SIO_BIT_MODE:
        chip->clock_stops += chip_in_fifo_mode(chip) && value >> 8 != MODE_SYNC_FIFO;
        chip->bit_mode = (uint8_t)(value >> 8);
        return 0;
    case SIO_WRITE_EEPROM:
        store_le(eeprom_word(chip, index), value, 2);
        chip->eeprom_written = true;
        return 0;
    case SIO_BAUD:
    case SIO_LATENCY: return 0;
    default: return CHIP_STALL;
    }
}

int chip_control(struct chip *chip, const uint8_t setup[CHIP_SETUP_SIZE], uint8_t *data) {
    uint16_t value = load_le16(setup + 2), index = load_le16(setup + 4), length = load_le16(setup + 6);
    if (setup[0] == VENDOR_OUT)
        return vendor_request(chip, setup[1], value, index);
    if (setup[0] == STANDARD_IN && setup[1] == GET_DESCRIPTOR && value >> 8 == STRING_DESCRIPTOR)
        return string_descriptor(chip, (uint8_t)value, data, length);
    bool eeprom = setup[0] == VENDOR_IN && setup[1] == SIO_READ_EEPROM;
    bool status = setup[0] == VENDOR_IN ? setup[1] == SIO_MODEM_STATUS
                                        : setup[0] == STANDARD_IN && setup[1] == GET_STATUS;
    if (length != 2 || !(eeprom || status))
        return CHIP_STALL;
    store_le(data, eeprom ? load_le16(eeprom_word(chip, index)) : 0, 2);
    return 2;
}

static size_t fifo_room(const struct chip *chip, const struct fifo *fifo) {
    return (chip->settings.two_channels ? CHIP_FIFO_MAX : 1024) - fifo->size;
}

static void fifo_remove(struct fifo *fifo, size_t count) {
    fifo->size -= count;
    memmove(fifo->bytes, fifo->bytes + count, fifo->size);
}

/* Follows the commands without the model's help. */
static void overhear(struct chip *chip, uint8_t byte) {
    uint8_t *window = memmove(chip->window, chip->window + 1, WIRE_COMMAND_SIZE - 1),
            command[WIRE_COMMAND_SIZE];
    window[WIRE_COMMAND_SIZE - 1] = byte;
    if (window[0] != WIRE_COMMAND_SYNC || (window[1] != WIRE_START && window[1] != WIRE_STOP))
        return;
    wire_command(command, window[1], 0, 0);
    if (memcmp(window, command, sizeof command) != 0)
        return;
    chip->streaming = window[1] == WIRE_START;
    chip->starts += chip->streaming;
    chip->stream_bytes = 0;
}

size_t chip_bulk_out(struct chip *chip, const uint8_t *bytes, size_t size) {
    size_t room = fifo_room(chip, &chip->from_host) / WIRE_COMMAND_SIZE * WIRE_COMMAND_SIZE;
    size = size < room ? size : room;
    uint8_t *stored = memcpy(chip->from_host.bytes + chip->from_host.size, bytes, size);
    if (chip->armed == PIPE_DEAF && size > 0 && stored[0] == WIRE_COMMAND_SYNC &&
        stored[1] == WIRE_EDID_WRITE) {
        stored[3] ^= 1;
        chip->armed = PIPE_SOUND;
    }
    chip->from_host.size += wires_carry(&chip->inward, stored, size);
    return size;
}

/* Returns how much of the packet's data is left. */
static size_t strike(struct chip *chip, uint8_t *data, size_t size) {
    enum pipe_fault fault = chip->armed;
    if (!chip->streaming || chip->stream_bytes < FAULT_AFTER_BYTES || size < PACKET_DATA ||
        fault == PIPE_DEAF)
        return size;
    chip->armed = PIPE_SOUND;
    switch (fault) {
    case PIPE_UNPLUG: chip->unplugged = true; break;
    case PIPE_MUTE: chip->muted = true; break;
    case PIPE_FLIP_BIT: data[size / 2] ^= 0x10; break;
    case PIPE_LOSE_BYTES: return size - BYTES_LOST;
    case PIPE_STALL: chip->stall_left = STALL_SLICES; break;
    default: break;
    }
    return size;
}

size_t chip_bulk_in(struct chip *chip, uint8_t *packet, bool latency_over) {
    size_t size = chip->to_host.size < PACKET_DATA ? chip->to_host.size : PACKET_DATA;
    if (chip->stall_left > 0 || chip->unplugged || ((size < PACKET_DATA || chip->slow) && !latency_over))
        return 0;
    packet[0] = 0x32;
    packet[1] = 0x60;
    memcpy(packet + WIRE_USB_STATUS_SIZE, chip->to_host.bytes, size);
    fifo_remove(&chip->to_host, size);
    chip->stream_bytes += size;
    return WIRE_USB_STATUS_SIZE + strike(chip, packet + WIRE_USB_STATUS_SIZE, size);
}

/* A driver that skips a step of the set-up gets nothing through. */
static bool pins_work(const struct chip *chip) {
    bool uart = chip->settings.uart_a || (chip->settings.two_channels && chip->settings.uart_b);
    return !uart && chip_in_fifo_mode(chip) && chip->flow_control && !chip->muted && !chip->unplugged;
}

bool chip_advance(struct chip *chip) {
    struct exchange exchange = {
        .from_host = chip->from_host.bytes,
        .waiting = chip->from_host.size,
        .to_host = chip->to_host.bytes + chip->to_host.size,
        .room = chip->cannot_write ? 0 : fifo_room(chip, &chip->to_host),
        .stalled = chip->stall_left > 0,
        .clock_stops = chip->clock_stops,
    };
    if (!pins_work(chip) || (exchange.room == 0 && exchange.waiting == 0 && !exchange.stalled))
        return false;
    bool busy = chip->model->advance(chip->model, &exchange);
    for (size_t i = 0; i < exchange.taken; i++)
        overhear(chip, exchange.from_host[i]);
    fifo_remove(&chip->from_host, exchange.taken);
    size_t arrived = wires_carry(&chip->outward, exchange.to_host, exchange.sent);
    chip->to_host.size += wires_carry(&chip->after_bad_purge, exchange.to_host, arrived);
    chip->pressed = exchange.sent == exchange.room;
    chip->stall_left -= exchange.stalled;
    return busy || exchange.stalled || exchange.taken > 0;
}

bool chip_inject(struct chip *chip, const char *fault) {
    static const char *const names[] = {
        [PIPE_SOUND] = "none",        [PIPE_UNPLUG] = "unplug",         [PIPE_MUTE] = "mute",
        [PIPE_FLIP_BIT] = "flip-bit", [PIPE_LOSE_BYTES] = "lose-bytes", [PIPE_STALL] = "stall",
        [PIPE_DEAF] = "deaf"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(fault, names[i]) == 0) {
            chip->armed = (enum pipe_fault)i;
            chip->muted = false;
            return true;
        }
    }
    if (strcmp(fault, "mute-now") == 0)
        return chip->muted = true;
    if (strcmp(fault, "unplug-now") == 0)
        return chip->unplugged = true;
    if (strcmp(fault, "no-writes") == 0)
        return chip->cannot_write = true;
    if (strcmp(fault, "slow-port") == 0)
        return chip->slow = true;
    return wires_inject(&chip->outward, &chip->inward, fault) ||
           (chip->model->inject && chip->model->inject(chip->model, fault));
}
