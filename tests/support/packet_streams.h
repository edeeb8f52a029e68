/* Streams with chosen packets, taken through the transmitter, the decoder and the packet rules. */
#ifndef HDMICTS_TESTS_PACKET_STREAMS_H
#define HDMICTS_TESTS_PACKET_STREAMS_H

#include "rules/packet_rules.h"

/* "82 02 0d cs 10 28": HB0 onward, zeros after the last. "cs" is a checksum to be worked out, and a final
 * "x4" copies the first subpacket to the others. */
struct packet packet_from_hex(const char *hex);

/* Dumps that show every bit of their packets. Each lasts until the next call of either. */
struct snapshot *dump_of_packet(const struct packet *packet);
struct snapshot *dump_of_hex(const char *const *hex, size_t count);

#define AVI(vic) "82 02 0d cs 00 08 00 " vic
#define AUDIO "84 01 0a cs 01"
#define HDR "87 01 1a cs 02 00 50 c3"

#define RGB(vic, depth) \
    { vic, depth, ENCODING_RGB, STRUCTURE_2D }
#define YCBCR_420(vic, depth) \
    { vic, depth, ENCODING_YCBCR_420, STRUCTURE_2D }
#define FRAME_PACKED(vic) \
    { vic, 24, ENCODING_RGB, STRUCTURE_FRAME_PACKING }

struct sending {
    const char *hex;
    const char
        *fields; /* a character for each field, the last one repeating: 'x' sent, 'd' damaged, '-' not */
    uint32_t line;
    bool true_phase; /* a GCP gets the PP that it should have */
};

struct audio_sending {
    uint32_t sample_hz; /* 0 for no audio */
    uint32_t n;         /* 0 for no ACR packets */
    uint32_t acr_hz;    /* the sample rate that N and CTS are to give; 0 for the true one */
    uint32_t acr_every; /* only one in so many is sent */
    bool eight_channels;
    uint32_t status_hz;                                   /* what the channel status says; 0 for the truth */
    void (*spoil)(struct packet *packet, uint64_t frame); /* sees each sample packet, with its first frame */
};

struct packet_stream {
    struct video_mode mode;
    struct sending packets[4];
    struct audio_sending audio;
    uint32_t fields; /* whole ones; 0 for 4 */
    uint8_t phase;
    uint32_t longer_front_porch; /* at the cost of the back porch */
    bool dvi, rate_unknown;
    const struct packet_stream *then; /* follows without a pause */
};

void packet_stream_check(const struct packet_stream *stream, struct findings *findings);

/* Fails, listing what was found, unless that is exactly the space-separated `ids`. */
void assert_findings(const struct findings *findings, const char *ids);

#endif
