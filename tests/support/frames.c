#include "support/frames.h"

#include "base/bits.h"

#include <zlib.h>

void frames_add(struct frame_writer *writer, uint32_t type, const uint8_t *payload, size_t size) {
    uint8_t header[WIRE_HEADER_SIZE], trailer[WIRE_CRC_SIZE];
    store_le(header, WIRE_FRAME_SYNC, 4);
    store_le(header + 4, type, 2);
    store_le(header + 6, size, 2);
    store_le(header + 8, writer->sequence++, 4);
    store_le(trailer, crc32(crc32(0, header, sizeof header), payload, (uInt)size), sizeof trailer);
    text_append(&writer->bytes, header, sizeof header);
    text_append(&writer->bytes, payload, size);
    text_append(&writer->bytes, trailer, sizeof trailer);
}

void frames_add_status(struct frame_writer *writer, const struct wire_status *status) {
    uint8_t payload[WIRE_STATUS_WITH_RATE_SIZE];
    store_le(payload, status->nonce, 4);
    store_le(payload + 4, status->version, 2);
    store_le(payload + 6, status->revision, 2);
    store_le(payload + 8, status->flags, 2);
    store_le(payload + 10, status->commands, 2);
    store_le(payload + 12, status->gate_characters, 4);
    store_le(payload + 16, status->gates_per_second, 4);
    store_le(payload + 20, status->dropped, 4);
    store_le(payload + 24, status->max_rate_hz, 4);
    frames_add(writer, WIRE_STATUS, payload, status->max_rate_hz ? sizeof payload : WIRE_STATUS_SIZE);
}

void frames_add_stream(struct frame_writer *writer, uint32_t characters, struct token_span span) {
    uint8_t payload[WIRE_PAYLOAD_MAX];
    store_le(payload, characters, 4);
    for (size_t i = 0; i < span.count; i++)
        store_le(payload + 4 + 2 * i, span.tokens[i], 2);
    frames_add(writer, WIRE_STREAM, payload, 4 + 2 * span.count);
}

void frames_add_snapshot(struct frame_writer *writer, const uint32_t *words, size_t count) {
    uint8_t payload[WIRE_PAYLOAD_MAX] = {0};
    for (size_t i = 0; i < count; i++)
        store_le(payload + 4 * i, words[i], 4);
    frames_add(writer, WIRE_SNAPSHOT, payload, 4 * count);
}

void frames_add_pattern(struct frame_writer *writer, uint32_t count, uint8_t parity) {
    uint8_t payload[WIRE_PATTERN_SIZE] = {(uint8_t)count, (uint8_t)(count >> 8), (uint8_t)(count >> 16),
                                          parity};
    for (uint32_t i = 1; i < WIRE_PATTERN_SIZE / 4; i++)
        store_le(payload + 4 * i, 0xFF000000 | (~i & 0xFF) << 8 | (i & 0xFF), 4);
    frames_add(writer, WIRE_PATTERN, payload, sizeof payload);
}

void frames_to_usb_packets(const struct text *bytes, struct text *packets) {
    enum { PACKET_DATA = WIRE_USB_PACKET_SIZE - WIRE_USB_STATUS_SIZE };
    for (size_t at = 0; at < bytes->size; at += PACKET_DATA) {
        text_append(packets, "\x32\x60", WIRE_USB_STATUS_SIZE);
        text_append(packets, bytes->data + at,
                    bytes->size - at < PACKET_DATA ? bytes->size - at : PACKET_DATA);
    }
}
