/* Follows the Audio Sample packets. The spool gets each frame as a count of channel pairs, then the samples.
 */
#include "media/sound.h"

#include "hdmi/packet_fields.h"

#include <string.h>

enum { PAIR_SIZE = 2 * AUDIO_SAMPLE_SIZE, PAUSE_CHARACTERS = 1 << 17, ASSUMED_RATE_HZ = 48000 };

static const double counting_tolerance = 0.02;

static void end_block(struct sound *sound) {
    sound->in_block = false;
    if (!sound->has_status)
        sound->status = sound->block;
    sound->has_status = true;
    sound->status_changes |= status_is_pcm(&sound->block) != status_is_pcm(&sound->status) ||
                             status_rate_hz(&sound->block) != status_rate_hz(&sound->status);
}

static void follow_status(struct sound *sound, const struct packet *packet, uint32_t subpacket,
                          bool readable) {
    if (audio_block_starts(packet) >> subpacket & 1) {
        sound->in_block = true;
        sound->block_frames = 0;
        sound->block = (struct channel_status){{0}};
    }
    sound->in_block &= readable;
    if (!sound->in_block)
        return;
    if (packet->body[subpacket * SUBPACKET_SIZE + AUDIO_FLAGS_BYTE] & AUDIO_C)
        sound->block.bytes[sound->block_frames / 8] |= (uint8_t)(1U << sound->block_frames % 8);
    if (++sound->block_frames == STATUS_FRAMES)
        end_block(sound);
}

/* A sample that is flat, damaged or absent is silence, so that the others keep their time. */
static void spool_frame(struct sound *sound, const struct packet *packet, uint32_t first, uint32_t pairs,
                        uint32_t readable) {
    uint8_t record[1 + SUBPACKET_COUNT * PAIR_SIZE] = {(uint8_t)pairs};
    for (uint32_t pair = 0; pair < pairs; pair++)
        if (readable >> (first + pair) & 1)
            memcpy(record + 1 + pair * PAIR_SIZE, packet->body + (first + pair) * SUBPACKET_SIZE, PAIR_SIZE);
    for (uint32_t i = 0; i < pairs * PAIR_SIZE; i++)
        sound->audible |= (uint32_t)(record[1 + i] != 0) << i / AUDIO_SAMPLE_SIZE;
    spool_write(sound->spool, record, 1 + pairs * PAIR_SIZE);
}

static void take_samples(struct sound *sound, const struct seen_packet *seen) {
    const struct packet *packet = &seen->packet;
    bool layout_1 = audio_is_layout_1(packet);
    uint32_t present = audio_present(packet),
             readable = present & ~audio_flat(packet) & ~(uint32_t)seen->damaged;
    uint32_t pairs = layout_1 ? 32 - (uint32_t)__builtin_clz(present) : 1;
    uint64_t gap = (uint64_t)(seen->place.character - sound->latest_packet);
    if (sound->frames && gap < PAUSE_CHARACTERS) {
        sound->timed_frames += audio_frame_count(packet);
        sound->timed_characters += gap;
    }
    sound->latest_packet = seen->place.character;
    sound->frames += audio_frame_count(packet);
    sound->layout_1 |= layout_1;
    sound->pairs = pairs > sound->pairs ? pairs : sound->pairs;
    if (sound->has_status && !sound->spool && !seen->damaged)
        return;
    for (uint32_t frames = audio_frames(packet); frames; frames &= frames - 1) {
        uint32_t k = (uint32_t)__builtin_ctz(frames);
        sound->damaged_frames += (seen->damaged & (layout_1 ? present : 1U << k)) != 0;
        follow_status(sound, packet, k, readable >> k & 1);
        if (sound->spool)
            spool_frame(sound, packet, layout_1 ? 0 : k, pairs, readable);
    }
}

void sound_field(struct sound *sound, const struct field *field) {
    for (size_t i = 0; i < field->packet_count; i++) {
        const struct seen_packet *seen = &field->packets[i];
        uint8_t type = seen->packet.header[0];
        if (seen->damaged & DAMAGED_HEADER) {
            sound->in_block = false;
        } else if (type == PACKET_AUDIO_SAMPLE && audio_present(&seen->packet)) {
            take_samples(sound, seen);
        } else if (type == PACKET_AUDIO_INFOFRAME && !seen->damaged && !sound->has_infoframe) {
            sound->infoframe = seen->packet;
            sound->has_infoframe = true;
        }
    }
    sound->in_block &= field->ended_by == END_VSYNC;
}

/* What the samples do comes before what the source says of them. */
static void choose_rate(const struct sound *sound, double character_rate_hz, struct sound_format *format) {
    double counted_hz =
        sound->timed_frames < STATUS_FRAMES
            ? 0
            : character_rate_hz * (double)sound->timed_frames / (double)sound->timed_characters;
    const uint32_t rates[] = {[RATE_COUNTED] = audio_usual_rate_hz(counted_hz, counting_tolerance),
                              [RATE_FROM_STATUS] = sound->has_status ? status_rate_hz(&sound->status) : 0,
                              [RATE_FROM_INFOFRAME] = audio_stated_rate_hz(&sound->infoframe),
                              [RATE_ASSUMED] = ASSUMED_RATE_HZ};
    while (!rates[format->rate_source])
        format->rate_source++;
    format->rate_hz = rates[format->rate_source];
}

struct speaker {
    const char *name;
    uint32_t wav_bit;
};

/* CTA-861 6.6.2, up to CA = 0x1f: bit 0 adds LFE, bit 1 adds FC, and bits 4-2 choose the last four channels.
 */
static void speakers_of(uint32_t allocation, struct speaker speakers[AUDIO_MAX_CHANNELS]) {
    enum {
        FL = 0x1,
        FR = 0x2,
        FC = 0x4,
        LFE = 0x8,
        BL = 0x10,
        BR = 0x20,
        FLC = 0x40,
        FRC = 0x80,
        BC = 0x100,
        SL = 0x200,
        SR = 0x400
    };
    static const struct speaker rest[8][4] = {[1] = {{"RC", BC}},
                                              [2] = {{"RL", BL}, {"RR", BR}},
                                              [3] = {{"RL", BL}, {"RR", BR}, {"RC", BC}},
                                              [4] = {{"RL", SL}, {"RR", SR}, {"RLC", BL}, {"RRC", BR}},
                                              [5] = {[2] = {"FLC", FLC}, {"FRC", FRC}},
                                              [6] = {{"RC", BC}, [2] = {"FLC", FLC}, {"FRC", FRC}},
                                              [7] = {{"RL", BL}, {"RR", BR}, {"FLC", FLC}, {"FRC", FRC}}};
    if (allocation >> 2 >= COUNT_OF(rest))
        return;
    speakers[0] = (struct speaker){"FL", FL};
    speakers[1] = (struct speaker){"FR", FR};
    if (allocation & 1)
        speakers[2] = (struct speaker){"LFE", LFE};
    if (allocation & 2)
        speakers[3] = (struct speaker){"FC", FC};
    memcpy(speakers + 4, rest[allocation >> 2], sizeof rest[0]);
}

/* In WAV's order of speakers. False if that would leave out a channel that has sound. */
static bool order_by_speaker(const struct sound *sound, struct sound_format *format) {
    struct speaker speakers[AUDIO_MAX_CHANNELS] = {{0}};
    uint32_t allocation = sound->layout_1 ? packet_get(&sound->infoframe, AUDIO_CA) : 0, placed = 0;
    if (sound->layout_1 && allocation == 0)
        return false;
    speakers_of(allocation, speakers);
    for (uint32_t bit = 1; bit; bit <<= 1)
        for (uint32_t slot = 0; slot < AUDIO_MAX_CHANNELS; slot++)
            if (speakers[slot].wav_bit == bit) {
                format->names[format->channels] = speakers[slot].name;
                format->slots[format->channels++] = (uint8_t)slot;
                format->speaker_mask |= bit;
                placed |= 1U << slot;
            }
    return placed && !(sound->audible & ~placed);
}

struct sound_format sound_format_of(const struct sound *sound, double character_rate_hz) {
    struct sound_format format = {0};
    if (!order_by_speaker(sound, &format))
        format = (struct sound_format){.channels = 2 * sound->pairs, .slots = {0, 1, 2, 3, 4, 5, 6, 7}};
    choose_rate(sound, character_rate_hz, &format);
    return format;
}
