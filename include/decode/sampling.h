/* What a device that is polled shows of a source: the latest InfoFrame of some types, and the format that it
 * reports. Nothing is known of the time between two samples. */
#ifndef HDMICTS_DECODE_SAMPLING_H
#define HDMICTS_DECODE_SAMPLING_H

#include "base/error.h"
#include "hdmi/packet.h"

enum sample_slot { SLOT_AVI, SLOT_DRM, SLOT_VSIF, SLOT_SPD, SLOT_AUDIO, SLOT_COUNT };

/* What such a device can show. */
enum sight {
    SHOWS_AVI = 1 << SLOT_AVI,
    SHOWS_DRM = 1 << SLOT_DRM,
    SHOWS_VSIF = 1 << SLOT_VSIF,
    SHOWS_INFOFRAMES = (1 << SLOT_COUNT) - 1,
    SHOWS_DEPTH = 1 << SLOT_COUNT,
    SHOWS_INTENT = 2 << SLOT_COUNT, /* all of it is what the source's driver means to send, not the wire */
};

uint8_t slot_type(enum sample_slot slot);
const char *slot_id(enum sample_slot slot); /* the kernel's name for its file: "avi", "hdr_drm" */

enum sampled_signal { SIGNAL_STEADY, SIGNAL_NO_POWER, SIGNAL_NONE, SIGNAL_UNSTABLE, SIGNAL_OUT_OF_RANGE };

/* Pixels, and lines of a frame. Neither deep colour nor 4:2:0 changes them; frame packing does. */
struct reported_format {
    uint32_t width, height, h_total, v_total;
    uint32_t pixel_khz;
    uint32_t bits_per_pixel; /* 0 if unknown */
    bool interlaced;
};

struct sampled_packet {
    uint8_t size; /* of the header and as much of the body as was shown; 0 if none was received */
    bool stale;   /* the register has held just this since before the hot-plug */
    struct packet packet;
};

struct sample {
    enum sampled_signal signal;
    struct reported_format format; /* this and the packets only with SIGNAL_STEADY */
    struct sampled_packet slots[SLOT_COUNT];
    bool disturbed; /* the receiver says that the signal changed, some time before this sample */
};

/* Consecutive samples with the same signal, AVI and DRM InfoFrame. Times are milliseconds from the start, and
 * err on the safe side of a slow read: it had begun by `first_ms`, and still held at `last_ms`. */
struct stretch {
    struct sample sample;
    uint32_t first_ms, last_ms;
    uint32_t count;
};

enum { SAMPLING_MAX_STRETCHES = 128, SAMPLING_NEVER = INT32_MAX };

struct sampling {
    uint32_t shows; /* enum sight; 0 if this is no sampling at all */
    struct stretch stretches[SAMPLING_MAX_STRETCHES];
    size_t count;
    uint32_t asked_ms, confirmed_ms; /* the switch to SDR, or SAMPLING_NEVER */
    struct error trouble;            /* why it broke off; empty if it did not */
};

/* The same picture, with the clock within what a receiver's measurement wanders by. */
bool reported_formats_agree(const struct reported_format *one, const struct reported_format *other);

/* Adds a sample that was read between the two times. False if there is no room for it. */
bool sampling_add(struct sampling *sampling, const struct sample *sample, uint32_t from_ms, uint32_t to_ms);

/* "1920x1080p60 in a total of 2200x1125, 36 bpp", or "no signal". Returns `buffer`. */
enum { SIGNAL_WORDS_SIZE = 112 };
const char *sample_signal_name(const struct sample *sample, char buffer[SIGNAL_WORDS_SIZE]);

#endif
