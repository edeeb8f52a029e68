/* The rules on Audio Sample packets: parity, block starts, validity and channel status. */
#ifndef HDMICTS_RULES_GENERAL_AUDIO_SAMPLES_H
#define HDMICTS_RULES_GENERAL_AUDIO_SAMPLES_H

#include "hdmi/audio.h"
#include "rules/finding.h"

/* The IEC 60958 block that the first channel is in. It is zeroed at each break in the audio. */
struct status_block {
    bool aligned;    /* a block start has been seen */
    uint32_t frames; /* since then, or since the break */
    bool spoiled;    /* by a flat sample */
    uint64_t head;   /* its first bits, which hold all that is judged */
    struct place start;

    /* The whole blocks in a row that have had the same status. */
    uint64_t steady_head;
    uint32_t steady_blocks;
    struct place steady_start;
    int64_t latest_packet, longest_gap; /* characters */
};

struct audio_watch {
    uint32_t absent; /* fields without an Audio InfoFrame */
    struct status_block block;
    uint32_t contradictions; /* Audio InfoFrames in a row, one to a field */

    bool any_valid, any_pcm;
    uint64_t invalid_frames;
    struct place first_invalid;
};

struct scene;

void audio_samples_watch(struct audio_watch *watch, const struct scene *scene);

/* Judges what holds only of a whole stretch. */
void audio_watch_close(const struct audio_watch *watch, struct findings *findings);

#endif
