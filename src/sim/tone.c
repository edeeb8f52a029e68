#include "sim/tone.h"

enum { FRAMES_PER_CYCLE = 48 };

/* IEC 60958-3: byte 3 has the rate, and byte 4 the word length. */
struct tone tone_make(uint32_t channels, uint32_t rate_hz) {
    static const struct {
        uint32_t hz;
        uint8_t code;
    } rates[] = {{32000, 3}, {44100, 0}, {48000, 2}, {88200, 8}, {96000, 10}, {176400, 12}, {192000, 14}};
    struct tone tone = {.channels = channels, .status = {{0x04, 0x00, 0x00, 0x01, 0x02}}};
    for (size_t i = 0; i < COUNT_OF(rates); i++)
        if (rates[i].hz == rate_hz)
            tone.status.bytes[3] = rates[i].code;
    return tone;
}

uint32_t tone_sample(uint64_t frame, uint32_t channel) {
    int32_t step = (int32_t)(frame * (channel + 1) % FRAMES_PER_CYCLE);
    int32_t level = (step < FRAMES_PER_CYCLE / 2 ? step : FRAMES_PER_CYCLE - step) - FRAMES_PER_CYCLE / 4;
    return bits_of((uint32_t)(level * 270 * 256), 23, 0);
}

/* HDMI 1.4 5.3.4: SB6 holds each channel's P, C, U and V, and P makes the parity even. */
static void add_pair(const struct tone *tone, struct packet *packet, size_t subpacket,
                     uint32_t first_channel) {
    uint8_t *bytes = packet->body + subpacket * SUBPACKET_SIZE;
    uint32_t frame = (uint32_t)(tone->frames_sent % STATUS_FRAMES);
    uint32_t status = (uint32_t)tone->status.bytes[frame / 8] >> frame % 8 & 1U;
    for (uint32_t side = 0; side < 2; side++) {
        uint32_t level = tone_sample(tone->frames_sent, first_channel + side);
        store_le(bytes + 3 * side, level, 3);
        bytes[6] |= (uint8_t)((((uint32_t)__builtin_parity(level) ^ status) << 3 | status << 2) << 4 * side);
    }
    packet->header[1] |= (uint8_t)(1U << subpacket);
    if (frame == 0)
        packet->header[2] |= (uint8_t)(0x10U << subpacket);
}

struct packet tone_packet(struct tone *tone, uint64_t frames) {
    struct packet packet = {.header = {PACKET_AUDIO_SAMPLE}};
    if (tone->channels > 2) {
        packet.header[1] = 0x10;
        for (uint32_t k = 0; k < tone->channels / 2; k++)
            add_pair(tone, &packet, k, 2 * k);
        tone->frames_sent++;
        return packet;
    }
    for (size_t k = 0; k < SUBPACKET_COUNT && k < frames; k++, tone->frames_sent++)
        add_pair(tone, &packet, k, 0);
    return packet;
}
