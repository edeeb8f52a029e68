#include "audio.h"

#include "packets.h"

enum { SAMPLE_RATE_HZ = 48000, ACR_N = 6144, SAMPLES_PER_ACR = ACR_N / 128, SAMPLES_PER_CYCLE = 48 };
enum { STATUS_BLOCK_FRAMES = 192 };

/* IEC 60958-3: consumer L-PCM, copying permitted, 48 kHz, 16 bits. */
static uint32_t channel_status_bit(uint64_t sample) {
    static const uint8_t status[STATUS_BLOCK_FRAMES / 8] = {0x04, 0x00, 0x00, 0x02, 0x02};
    uint32_t frame = (uint32_t)(sample % STATUS_BLOCK_FRAMES);
    return (uint32_t)status[frame / 8] >> frame % 8 & 1U;
}

/* A triangle wave, as the top 16 of 24 bits. */
static uint32_t tone(uint64_t sample) {
    int32_t step = (int32_t)(sample % SAMPLES_PER_CYCLE);
    int32_t level = (step < SAMPLES_PER_CYCLE / 2 ? step : SAMPLES_PER_CYCLE - step) - SAMPLES_PER_CYCLE / 4;
    return bits_of((uint32_t)(level * 270 * 256), 23, 0);
}

/* HDMI 1.4 5.3.4: SB6 holds each channel's P, C, U and V, and P makes the parity even. */
static void add_sample(struct packet *packet, size_t subpacket, uint64_t sample) {
    uint8_t *bytes = packet->body + subpacket * SUBPACKET_SIZE;
    uint32_t level = tone(sample), status = channel_status_bit(sample);
    uint32_t flags = ((uint32_t)__builtin_parity(level) ^ status) << 3 | status << 2;
    store_le(bytes, level, 3);
    store_le(bytes + 3, level, 3);
    bytes[6] = (uint8_t)(flags << 4 | flags);
    packet->header[1] |= (uint8_t)(1U << subpacket);
    if (sample % STATUS_BLOCK_FRAMES == 0)
        packet->header[2] |= (uint8_t)(0x10U << subpacket);
}

/* A source measures CTS, so it wavers by one when the clocks do not divide. */
static uint32_t measure_cts(const struct audio *audio) {
    uint64_t per_second = SAMPLE_RATE_HZ / SAMPLES_PER_ACR, number = audio->acrs_sent % per_second;
    return (uint32_t)((number + 1) * audio->character_rate_hz / per_second -
                      number * audio->character_rate_hz / per_second);
}

bool audio_next_packet(struct audio *audio, uint64_t characters, struct packet *packet) {
    uint64_t due = (uint64_t)((double)characters * SAMPLE_RATE_HZ / (double)audio->character_rate_hz);
    if (audio->acrs_sent * SAMPLES_PER_ACR <= due) {
        *packet = packet_acr(ACR_N, measure_cts(audio));
        audio->acrs_sent++;
        return true;
    }
    if (audio->samples_sent >= due)
        return false;
    *packet = (struct packet){.header = {PACKET_AUDIO_SAMPLE}};
    for (size_t k = 0; k < SUBPACKET_COUNT && audio->samples_sent < due; k++)
        add_sample(packet, k, audio->samples_sent++);
    return true;
}
