/* The analyzer's side of the wire protocol: frames, built for tests and benchmarks. */
#ifndef HDMICTS_TESTS_FRAMES_H
#define HDMICTS_TESTS_FRAMES_H

#include "base/text.h"
#include "device/wire.h"

/* Starts as {0}. */
struct frame_writer {
    struct text bytes;
    uint32_t sequence;
};

void frames_add(struct frame_writer *writer, uint32_t type, const uint8_t *payload, size_t size);
void frames_add_status(struct frame_writer *writer, const struct wire_status *status);
void frames_add_stream(struct frame_writer *writer, uint32_t characters, struct token_span span);
void frames_add_snapshot(struct frame_writer *writer, const uint32_t *words, size_t count);
void frames_add_pattern(struct frame_writer *writer, uint32_t count, uint8_t parity);

/* Appends `bytes` as the chip would send them: two status bytes, then up to 510 of data, and so on. */
void frames_to_usb_packets(const struct text *bytes, struct text *packets);

#endif
