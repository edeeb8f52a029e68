/* The scrambler and the three character codes. Every call takes the next characters of the link. */
#ifndef HDMICTS_SIM_CODER_H
#define HDMICTS_SIM_CODER_H

#include "hdmi/codes.h"
#include "sim/transmitter.h"

enum { SYNC_STATES = 4, DISPARITY_STATES = 9, LINE_MAX_CHARACTERS = 2 * TRANSMITTER_MAX_LINE + 2 };

struct coder {
    bool scrambled;
    uint32_t key_index;
    const uint32_t *keys;
    uint64_t random;

    uint16_t control[16][16]; /* scrambled control codes, by key bits 4-1 and plain vector */
    struct video_step {
        uint16_t code, next;
    } video[DISPARITY_STATES * 256]; /* `next` is where the following byte's row starts */

    uint32_t noise_length;
    uint32_t noise[LINE_MAX_CHARACTERS];
    bool idle_ready[SYNC_STATES];
    uint32_t idle[SYNC_STATES][SCRAMBLER_PERIOD]; /* scrambled control with CTL 0, by key index */
};

/* `coder` starts zeroed. `syncs` is HSYNC in bit 0 and VSYNC in bit 1 throughout. */
void coder_init(struct coder *coder, const struct transmitter_config *config);

void coder_control(struct coder *coder, uint32_t *words, uint32_t count, uint32_t syncs, uint32_t ctl);

/* Unscrambled control characters, after which the LFSRs hold their seeds. */
void coder_reset(struct coder *coder, uint32_t *words, uint32_t count, uint32_t syncs, uint32_t ctl);

void coder_video_guard(struct coder *coder, uint32_t words[GUARD_LENGTH]);

/* With PICTURE_CHART, `words` already holds the bytes to send. */
void coder_video(struct coder *coder, uint32_t *words, uint32_t count, enum picture picture);
uint32_t coder_island_guard(struct coder *coder, uint32_t syncs);
uint32_t coder_island(struct coder *coder, uint32_t nibble0, uint32_t nibble1, uint32_t nibble2);

#endif
