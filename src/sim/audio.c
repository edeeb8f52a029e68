#include "audio.h"

#include "packets.h"

enum { SAMPLE_RATE_HZ = 48000, ACR_N = 6144, SAMPLES_PER_ACR = ACR_N / 128 };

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
    if (!audio->tone.channels)
        audio->tone = tone_make(2, SAMPLE_RATE_HZ);
    if (audio->tone.frames_sent >= due)
        return false;
    *packet = tone_packet(&audio->tone, due - audio->tone.frames_sent);
    return true;
}
