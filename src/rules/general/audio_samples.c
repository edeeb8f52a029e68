/* A field can hold ten thousand of these packets, so each takes a few operations on all four subpackets at
 * once, and words are made at most once a field. */
#include "audio_samples.h"

#include "families.h"
#include "hdmi/codes.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { PARITY, BLOCK_START, INVALID, STATUS_RATE, STATUS_INFOFRAME };

enum {
    HEAD_FRAMES = 40, /* bytes 0 to 4 of the channel status */
    BLOCKS_FOR_RATE = 4,
    PAUSE_LINES = 32, /* so long without a sample, the audio has stopped, and may start a new block */
    CT_PCM = 1,
};

static const double rate_tolerance = 0.02;

static const struct rule rules[] = {
    [PARITY] = {"audio.parity", "An audio sample's parity bit is wrong.", "HDMI 1.4 5.3.4, IEC 60958-1"},
    [BLOCK_START] = {"audio.block-start", "The channel status blocks do not start every 192 audio frames.",
                     "HDMI 1.4 5.3.4, IEC 60958-1"},
    [INVALID] = {"audio.invalid", "Every L-PCM sample is marked invalid, so a sink may mute it.",
                 "HDMI 1.4 5.3.4, IEC 60958-1"},
    [STATUS_RATE] = {"audio.status-rate",
                     "The channel status gives another sample rate than the one that is sent.",
                     "HDMI 1.4 7.3, IEC 60958-3"},
    [STATUS_INFOFRAME] = {"audio.status-infoframe", "The channel status contradicts the Audio InfoFrame.",
                          "HDMI 1.4 8.2.2, IEC 60958-3"},
};

const struct family audio_samples_family = {rules, COUNT_OF(rules)};

/* A packet's eight samples have a nibble each, in the order of the flags. */
struct nibbles {
    uint32_t flags;
    uint32_t odd; /* AUDIO_V's place, for a sample whose parity is odd */
};

static struct nibbles nibbles_of(const struct packet *packet) {
    const uint8_t *body = packet->body;
    uint32_t flags = 0, left = 0, right = 0;
#pragma GCC unroll 4
    for (uint32_t k = 0; k < SUBPACKET_COUNT; k++, body += SUBPACKET_SIZE) {
        flags |= (uint32_t)body[AUDIO_FLAGS_BYTE] << 8 * k;
        left |= (uint32_t)(body[0] ^ body[1] ^ body[2]) << 8 * k;
        right |= (uint32_t)(body[3] ^ body[4] ^ body[5]) << 8 * k;
    }
    uint32_t sums = flags ^ ((left ^ left >> 4) & 0x0F0F0F0F) ^ ((right ^ right << 4) & 0xF0F0F0F0);
    sums ^= sums >> 2;
    return (struct nibbles){flags, sums ^ sums >> 1};
}

/* AUDIO_V's place, for both samples of each of these subpackets. */
static uint32_t samples_of(uint32_t subpackets) {
    return (subpackets * 0x00204081U & 0x01010101U) * 0x11;
}

static struct channel_status status_of(uint64_t head) {
    struct channel_status status = {{0}};
    store_le(status.bytes, head, HEAD_FRAMES / 8);
    return status;
}

static struct place flag_place(const struct seen_packet *seen, uint32_t samples, uint32_t flag) {
    uint32_t first = (uint32_t)__builtin_ctz(samples), byte = first / 8 * SUBPACKET_SIZE + AUDIO_FLAGS_BYTE;
    uint32_t mask = (samples >> first / 8 * 8 & 0x11) * flag;
    return place_wanting(seen->place,
                         remedy_bits(REMEDY_BODY, byte, mask, ~(uint32_t)seen->packet.body[byte] & mask));
}

static void judge_rate(const struct status_block *block, const struct seen_packet *seen,
                       const struct scene *scene) {
    struct channel_status status = status_of(block->steady_head);
    double characters = (double)(seen->place.character - block->steady_start.character);
    double rate_hz = measured_credible_rate_hz(scene->video), stated_hz = status_rate_hz(&status);
    double counted_hz = BLOCKS_FOR_RATE * STATUS_FRAMES * rate_hz / characters;
    double uncertainty = 2 * (double)block->longest_gap / characters; /* samples wait for an island */
    if (rate_hz <= 0 || stated_hz == 0 || fabs(counted_hz / stated_hz - 1) <= rate_tolerance + uncertainty)
        return;
    char expected[DETAIL_SIZE];
    (void)snprintf(expected, sizeof expected, "bits 24 to 27 give the rate of the samples, about %.1f kHz",
                   counted_hz / 1000);
    findings_note(scene->findings, &rules[STATUS_RATE], block->steady_start, 1, expected,
                  "they say %g kHz in the block that starts here", stated_hz / 1000);
}

static void end_whole_block(struct audio_watch *watch, const struct seen_packet *seen,
                            const struct scene *scene) {
    struct status_block *block = &watch->block;
    struct channel_status status = status_of(block->head);
    watch->any_pcm |= status_is_pcm(&status);
    if (block->head != block->steady_head)
        block->steady_blocks = 0;
    if (block->steady_blocks++ % BLOCKS_FOR_RATE == 0)
        block->steady_start = block->start;
    block->steady_head = block->head;
    if (block->steady_blocks % BLOCKS_FOR_RATE == 0) {
        judge_rate(block, seen, scene);
        block->longest_gap = 0;
    }
}

/* What one field has of a fault. */
struct tally {
    uint64_t count;
    struct place first;
    uint32_t detail;
};

/* At a frame whose B bit is set, or should be. */
static void end_block(struct audio_watch *watch, const struct seen_packet *seen, uint32_t subpacket,
                      const struct scene *scene, struct tally *misplaced) {
    struct status_block *block = &watch->block;
    bool marked = audio_block_starts(&seen->packet) >> subpacket & 1;
    bool wrong = !marked || (block->aligned && block->frames != STATUS_FRAMES);
    if (wrong && misplaced->count++ == 0) {
        uint32_t mask = 0x10U << subpacket;
        struct remedy remedy = remedy_bits(REMEDY_HEADER, 2, mask, marked ? 0 : mask);
        *misplaced = (struct tally){1, place_wanting(seen->place, remedy), marked ? block->frames : 0};
    }
    if (!wrong && block->aligned && !block->spoiled)
        end_whole_block(watch, seen, scene);
    else
        block->steady_blocks = 0;
    watch->any_pcm |=
        !marked && !block->aligned && !block->head; /* no status at all, so none says otherwise */
    block->aligned = marked;
    block->frames = 0;
    block->head = 0;
    block->spoiled = false;
    block->start = seen->place;
}

static void follow_frames(struct audio_watch *watch, const struct seen_packet *seen, uint32_t flags,
                          const struct scene *scene, struct tally *misplaced) {
    struct status_block *block = &watch->block;
    const struct packet *packet = &seen->packet;
    for (uint32_t frames = audio_frames(packet); frames; frames &= frames - 1) {
        uint32_t k = (uint32_t)__builtin_ctz(frames);
        if ((audio_block_starts(packet) >> k & 1) || block->frames == STATUS_FRAMES)
            end_block(watch, seen, k, scene, misplaced);
        if (block->frames < HEAD_FRAMES) {
            block->head |= (uint64_t)((flags >> 8 * k & AUDIO_C) != 0) << block->frames;
            block->spoiled |= audio_flat(packet) >> k & 1;
        }
        block->frames++;
    }
}

static void follow_packet(struct audio_watch *watch, const struct seen_packet *seen,
                          const struct scene *scene, struct tally *odd, struct tally *misplaced) {
    struct status_block *block = &watch->block;
    const struct packet *packet = &seen->packet;
    struct nibbles nibbles = nibbles_of(packet);
    uint32_t samples = samples_of(audio_present(packet) & ~audio_flat(packet)),
             count = audio_frame_count(packet);
    if ((nibbles.odd & samples) && odd->count++ == 0)
        *odd = (struct tally){1, flag_place(seen, nibbles.odd & samples, AUDIO_P),
                              (uint32_t)__builtin_ctz(nibbles.odd & samples) / 4};
    if (!watch->any_valid && samples) {
        watch->any_valid = (~nibbles.flags & samples) != 0;
        if (!watch->invalid_frames)
            watch->first_invalid = flag_place(seen, samples, AUDIO_V);
        watch->invalid_frames += count;
    }
    if (!audio_block_starts(packet) && block->frames >= HEAD_FRAMES && block->frames + count <= STATUS_FRAMES)
        block->frames += count;
    else
        follow_frames(watch, seen, nibbles.flags, scene, misplaced);
}

static void follow_field(struct audio_watch *watch, const struct scene *scene, struct tally *odd,
                         struct tally *misplaced) {
    const struct field *field = scene->field;
    struct status_block *block = &watch->block;
    int64_t pause =
        field->raster.total > 0 ? (int64_t)(PAUSE_LINES * field->raster.total) : DEAD_LINK_CHARACTERS;
    for (const struct seen_packet *seen = field->packets; seen < field->packets + field->packet_count;
         seen++) {
        bool is_audio = seen->packet.header[0] == PACKET_AUDIO_SAMPLE;
        if (seen->damaged && (is_audio || (seen->damaged & DAMAGED_HEADER)))
            *block = (struct status_block){0};
        if (seen->damaged || !is_audio || !audio_present(&seen->packet))
            continue;
        int64_t gap = seen->place.character - block->latest_packet;
        if (gap > pause)
            *block = (struct status_block){0};
        else if (gap > block->longest_gap)
            block->longest_gap = gap;
        block->latest_packet = seen->place.character;
        follow_packet(watch, seen, scene, odd, misplaced);
    }
}

/* Sets the words and returns the field of the InfoFrame that the status contradicts, or has a byte of 0. */
static struct packet_field find_contradiction(const struct packet *infoframe,
                                              const struct channel_status *status, char words[DETAIL_SIZE]) {
    uint32_t type = packet_get(infoframe, AUDIO_CT);
    uint32_t stated_hz = audio_stated_rate_hz(infoframe), status_hz = status_rate_hz(status);
    uint32_t stated_bits = audio_stated_word_bits(infoframe), status_bits = status_word_bits(status);
    bool pcm = status_is_pcm(status); /* compressed audio's status gives the link's rate, not the sound's */
    if (type && (type == CT_PCM) != pcm) {
        (void)snprintf(words, DETAIL_SIZE, "CT = %u, but the channel status says %sL-PCM", type,
                       pcm ? "" : "not ");
        return AUDIO_CT;
    }
    if (pcm && stated_hz && status_hz && stated_hz != status_hz) {
        (void)snprintf(words, DETAIL_SIZE, "SF says %g kHz, and the channel status %g kHz",
                       stated_hz / 1000.0, status_hz / 1000.0);
        return AUDIO_SF;
    }
    if (pcm && stated_bits && status_bits && stated_bits != (status_bits + 3) / 4 * 4) {
        (void)snprintf(words, DETAIL_SIZE, "SS says %u bits, and the channel status %u", stated_bits,
                       status_bits);
        return AUDIO_SS;
    }
    return (struct packet_field){0};
}

/* When the audio changes, the InfoFrame may follow a field late, so one contradiction is none. */
static void compare_infoframe(struct audio_watch *watch, const struct scene *scene) {
    const struct seen_packet *seen = scene_latest(scene, PACKET_AUDIO_INFOFRAME);
    if (!seen || !watch->block.steady_blocks)
        return;
    char words[DETAIL_SIZE];
    struct channel_status status = status_of(watch->block.steady_head);
    struct packet_field field = find_contradiction(&seen->packet, &status, words);
    watch->contradictions = field.byte ? watch->contradictions + 1 : 0;
    if (watch->contradictions >= 2)
        findings_note(scene->findings, &rules[STATUS_INFOFRAME],
                      place_wanting(seen->place, remedy_field(field, 0)), 1,
                      "CT, SF and SS are 0, or agree with the channel status", "%s", words);
}

void audio_samples_watch(struct audio_watch *watch, const struct scene *scene) {
    struct tally odd = {0}, misplaced = {0};
    if (scene->audio.packets)
        follow_field(watch, scene, &odd, &misplaced);
    if (odd.count)
        findings_note(scene->findings, &rules[PARITY], odd.first, odd.count,
                      "even parity over a sample's 24 bits and its V, U, C and P",
                      "odd parity in the %s sample of subpacket %u", odd.detail % 2 ? "second" : "first",
                      odd.detail / 2);
    /* Frames may have been lost without a trace, so that the count means nothing. */
    if (!scene->audio.packets || scene->field->broken_islands || scene->field->unkeyed) {
        watch->block = (struct status_block){0};
        return;
    }
    if (misplaced.count)
        findings_note(scene->findings, &rules[BLOCK_START], misplaced.first, misplaced.count,
                      "B = 1 on one frame in every 192",
                      misplaced.detail ? "B = 1 again after %u frames" : "B = 0 on %u frames in a row",
                      misplaced.detail ? misplaced.detail : STATUS_FRAMES);
    compare_infoframe(watch, scene);
}

/* Compressed audio sets V on purpose, and so may a source for a moment, around a mute. */
void audio_watch_close(const struct audio_watch *watch, struct findings *findings) {
    if (!watch->any_valid && watch->any_pcm &&
        watch->invalid_frames >= (uint64_t)BLOCKS_FOR_RATE * STATUS_FRAMES)
        findings_note(findings, &rules[INVALID], watch->first_invalid, watch->invalid_frames,
                      "the validity bit V = 0 on samples that are to be heard",
                      "V = 1 on every sample of all %" PRIu64 " frames", watch->invalid_frames);
}
