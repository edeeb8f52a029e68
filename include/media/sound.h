/* The sound in a stream's Audio Sample packets: what it is, and the samples as a WAV file. */
#ifndef HDMICTS_MEDIA_SOUND_H
#define HDMICTS_MEDIA_SOUND_H

#include "decode/field.h"
#include "hdmi/audio.h"
#include "media/spool.h"

#include <stdio.h>

/* Starts as {0}, with a spool if the samples are wanted. */
struct sound {
    struct spool *spool;

    uint64_t frames, damaged_frames;
    uint32_t pairs; /* of channels, up to the last that was ever present */
    bool layout_1;
    uint32_t audible; /* of a spooled sound: a bit for each channel that was ever not 0 */
    bool has_infoframe, has_status;
    bool status_changes;          /* of a spooled sound: in its rate, or in being L-PCM */
    struct packet infoframe;      /* the first */
    struct channel_status status; /* of the first channel's first whole block */

    /* Of the time in which audio flowed. */
    uint64_t timed_frames, timed_characters;
    int64_t latest_packet;

    bool in_block;
    uint32_t block_frames;
    struct channel_status block;
};

void sound_field(struct sound *sound, const struct field *field);

enum rate_source { RATE_COUNTED, RATE_FROM_STATUS, RATE_FROM_INFOFRAME, RATE_ASSUMED };

struct sound_format {
    uint32_t rate_hz;
    enum rate_source rate_source;
    uint32_t channels;
    uint8_t slots[AUDIO_MAX_CHANNELS];     /* the link's channel, from 0, for each of the file's */
    const char *names[AUDIO_MAX_CHANNELS]; /* their speakers, as CTA-861 has them; NULL if unknown */
    uint32_t speaker_mask;                 /* as WAV has them; 0 if unknown */
};

/* `character_rate_hz` is 0 unless it is known and credible. */
struct sound_format sound_format_of(const struct sound *sound, double character_rate_hz);

/* False, with the reason, if the samples make no WAV file. */
bool sound_makes_wav(const struct sound *sound, const struct sound_format *format, struct error *error);

/* From the rewound spool, with 24 bits to a sample, as on the link. False leaves the cause in errno. */
bool sound_write_wav(const struct sound *sound, const struct sound_format *format, FILE *file);

#endif
