/* The tone in two channels at 48 kHz, with its clock regeneration, in step with the link. */
#ifndef HDMICTS_SIM_AUDIO_H
#define HDMICTS_SIM_AUDIO_H

#include "sim/tone.h"

struct audio {
    uint64_t character_rate_hz;
    uint64_t acrs_sent;
    struct tone tone; /* starts zeroed */
};

/* The next packet that is due once the link has sent `characters`, if there is one. */
bool audio_next_packet(struct audio *audio, uint64_t characters, struct packet *packet);

#endif
