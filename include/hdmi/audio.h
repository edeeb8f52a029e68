/* Audio Sample packets (HDMI 1.4 5.3.4), and the IEC 60958 channel status that their samples spell out. */
#ifndef HDMICTS_HDMI_AUDIO_H
#define HDMICTS_HDMI_AUDIO_H

#include "hdmi/describe.h"

enum { AUDIO_MAX_CHANNELS = 8, AUDIO_SAMPLE_SIZE = 3, STATUS_FRAMES = 192, STATUS_SIZE = STATUS_FRAMES / 8 };

/* A subpacket is two samples, low byte first, and then a nibble of flags for each. */
enum { AUDIO_FLAGS_BYTE = 6, AUDIO_V = 0x1, AUDIO_C = 0x4, AUDIO_P = 0x8 };

/* In layout 0 each subpacket is a frame of two channels; in layout 1 together they are one of up to eight. */
enum { AUDIO_LAYOUT_1 = 0x10 };
static inline bool audio_is_layout_1(const struct packet *packet) {
    return packet->header[1] & AUDIO_LAYOUT_1;
}

/* These have a bit for each subpacket. A flat one takes its time, but holds nothing. */
static inline uint32_t audio_present(const struct packet *packet) {
    return bits_of(packet->header[1], 3, 0);
}

static inline uint32_t audio_flat(const struct packet *packet) {
    return bits_of(packet->header[2], 3, 0);
}

static inline uint32_t audio_block_starts(const struct packet *packet) {
    return bits_of(packet->header[2], 7, 4);
}

/* The subpackets that begin a frame. */
static inline uint32_t audio_frames(const struct packet *packet) {
    uint32_t present = audio_present(packet);
    return audio_is_layout_1(packet) ? present & -present : present;
}

static inline uint32_t audio_frame_count(const struct packet *packet) {
    return (uint32_t)(0x4332322132212110U >> 4 * audio_frames(packet) & 0xF);
}

/* One bit in each frame, from a block start on. Bit 0 of byte 0 comes first. */
struct channel_status {
    uint8_t bytes[STATUS_SIZE];
};

bool status_is_pcm(const struct channel_status *status);
uint32_t status_rate_hz(const struct channel_status *status);   /* 0 if it does not say */
uint32_t status_word_bits(const struct channel_status *status); /* 0 if it does not say */
void status_describe(const struct channel_status *status, struct packet_description *out);

/* What an Audio InfoFrame states, or 0 where it leaves that to the stream. */
uint32_t audio_stated_rate_hz(const struct packet *infoframe);
uint32_t audio_stated_word_bits(const struct packet *infoframe);

/* The sample rate that a channel status can name within `tolerance`, a fraction, of `hz`; or 0. */
uint32_t audio_usual_rate_hz(double hz, double tolerance);

#endif
