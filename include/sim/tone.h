/* A known sound as L-PCM: a triangle wave of 16 bits in each channel, with a cycle of 48 frames in the first
 * (1 kHz at 48 kHz), twice the pitch in the second, and so on. */
#ifndef HDMICTS_SIM_TONE_H
#define HDMICTS_SIM_TONE_H

#include "hdmi/audio.h"

struct tone {
    uint32_t channels; /* 2 for layout 0; 4, 6 or 8 for layout 1 */
    struct channel_status status;
    uint64_t frames_sent;
};

/* With the channel status of consumer L-PCM at that rate, copying permitted. */
struct tone tone_make(uint32_t channels, uint32_t rate_hz);

uint32_t tone_sample(uint64_t frame, uint32_t channel); /* 24 bits */

/* The next Audio Sample packet, which has at least one frame and at most `frames`. */
struct packet tone_packet(struct tone *tone, uint64_t frames);

#endif
