#include "gateware/ddc_master.h"

static void drive(struct board *board, bool scl, bool sda) {
    board->sink.scl = scl;
    board->source_pulls_sda = !sda;
    board_run(board, MICROSECONDS(5));
}

/* SDA moves at the same instant as SCL falls, which I2C allows and a target must not take for a START. */
static bool clock_bit(struct board *board, bool bit) {
    drive(board, false, bit);
    bool seen = board->sink.sda;
    drive(board, true, bit);
    return seen;
}

static bool send_byte(struct board *board, uint32_t byte) {
    for (uint32_t mask = 0x80; mask; mask >>= 1)
        clock_bit(board, byte & mask);
    return !clock_bit(board, true);
}

static uint8_t receive_byte(struct board *board, bool last) {
    uint32_t byte = 0;
    for (int bit = 0; bit < 8; bit++)
        byte = byte << 1 | clock_bit(board, true);
    clock_bit(board, last);
    return (uint8_t)byte;
}

static bool start(struct board *board, uint32_t address, bool reading) {
    clock_bit(board, true);
    drive(board, true, false);
    return send_byte(board, address << 1 | reading);
}

static void stop(struct board *board) {
    clock_bit(board, false);
    drive(board, true, true);
}

bool ddc_read(struct board *board, uint8_t segment, uint8_t address, uint8_t offset, uint8_t *bytes,
              size_t size) {
    bool heard = segment == 0 || (start(board, DDC_SEGMENT, false) && send_byte(board, segment));
    heard = heard && start(board, address, false) && send_byte(board, offset) && start(board, address, true);
    for (size_t i = 0; heard && i < size; i++)
        bytes[i] = receive_byte(board, i + 1 == size);
    stop(board);
    return heard;
}

bool ddc_write(struct board *board, uint8_t address, uint8_t offset, uint8_t byte) {
    bool heard = start(board, address, false) && send_byte(board, offset) && send_byte(board, byte);
    stop(board);
    return heard;
}

bool ddc_read_edid(struct board *board, struct edid *edid) {
    edid->size = 0;
    do {
        if (edid->size == EDID_MAX_SIZE ||
            !ddc_read(board, (uint8_t)(edid->size >> 8), DDC_EDID, (uint8_t)edid->size,
                      edid->bytes + edid->size, EDID_BLOCK_SIZE))
            return false;
        edid->size += EDID_BLOCK_SIZE;
    } while (edid->size / EDID_BLOCK_SIZE <= edid->bytes[EDID_EXTENSION_COUNT]);
    return true;
}
