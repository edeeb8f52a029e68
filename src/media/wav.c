/* Spooled samples to a WAV file. */
#include "media/sound.h"

#include <errno.h>
#include <string.h>

enum {
    FORMAT_PCM = 1,
    FORMAT_EXTENSIBLE = 0xFFFE,
    PLAIN_SIZE = 16,
    EXTENSIBLE_SIZE = 40,
    LONGEST_HEADER = 68
};

static uint64_t data_size(const struct sound *sound, const struct sound_format *format) {
    return sound->frames * format->channels * AUDIO_SAMPLE_SIZE;
}

bool sound_makes_wav(const struct sound *sound, const struct sound_format *format, struct error *error) {
    if (!sound->frames)
        return error_set(error, "it holds no samples in Audio Sample packets, which are what carries L-PCM");
    if (sound->has_status && !status_is_pcm(&sound->status))
        return error_set(error, "its channel status says that the audio is not L-PCM");
    if (data_size(sound, format) >= UINT32_MAX - LONGEST_HEADER)
        return error_set(error, "its audio is more than the 4 GB that a WAV file holds");
    return true;
}

static void put_number(FILE *file, uint64_t value, size_t size) {
    uint8_t bytes[sizeof value];
    store_le(bytes, value, size);
    (void)fwrite(bytes, 1, size, file);
}

/* Only the extensible form names speakers, and more programs read the plain one. */
static void put_header(FILE *file, const struct sound_format *format, uint64_t size) {
    static const uint8_t pcm_guid[] = {1, 0, 0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71};
    bool extensible = format->channels > 2;
    uint32_t format_size = extensible ? EXTENSIBLE_SIZE : PLAIN_SIZE,
             frame_size = format->channels * AUDIO_SAMPLE_SIZE;
    (void)fputs("RIFF", file);
    put_number(file, strlen("WAVE") + 8 + format_size + 8 + size + size % 2, 4);
    (void)fputs("WAVEfmt ", file);
    put_number(file, format_size, 4);
    put_number(file, extensible ? FORMAT_EXTENSIBLE : FORMAT_PCM, 2);
    put_number(file, format->channels, 2);
    put_number(file, format->rate_hz, 4);
    put_number(file, (uint64_t)format->rate_hz * frame_size, 4);
    put_number(file, frame_size, 2);
    put_number(file, 8 * AUDIO_SAMPLE_SIZE, 2);
    if (extensible) {
        put_number(file, EXTENSIBLE_SIZE - PLAIN_SIZE - 2, 2);
        put_number(file, 8 * AUDIO_SAMPLE_SIZE, 2);
        put_number(file, format->speaker_mask, 4);
        (void)fwrite(pcm_guid, 1, sizeof pcm_guid, file);
    }
    (void)fputs("data", file);
    put_number(file, size, 4);
}

bool sound_write_wav(const struct sound *sound, const struct sound_format *format, FILE *file) {
    put_header(file, format, data_size(sound, format));
    for (uint64_t frame = 0; frame < sound->frames && !ferror(file); frame++) {
        uint8_t pairs = 0, sent[AUDIO_MAX_CHANNELS][AUDIO_SAMPLE_SIZE] = {{0}},
                ordered[AUDIO_MAX_CHANNELS][AUDIO_SAMPLE_SIZE];
        size_t size = spool_read(sound->spool, &pairs, 1) ? 2 * sizeof sent[0] * pairs : 0;
        if (!size || size > sizeof sent || spool_read(sound->spool, sent, size) != size) {
            errno = EIO;
            return false;
        }
        for (uint32_t channel = 0; channel < format->channels; channel++)
            memcpy(ordered[channel], sent[format->slots[channel]], sizeof ordered[0]);
        (void)fwrite(ordered, sizeof ordered[0], format->channels, file);
    }
    put_number(file, 0, data_size(sound, format) % 2); /* a chunk is padded to an even size */
    return !ferror(file);
}
