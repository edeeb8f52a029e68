#include "families.h"

#include <math.h>
#include <stdio.h>

enum { VERSION, LENGTH, RESERVED_BITS, RESERVED_VALUE, CODING_TYPE, SAMPLE_SIZE, SAMPLE_RATE, MISSING };

static const char source[] = "HDMI 1.4 8.2.2";

static const struct rule rules[] = {
    [VERSION] = {"audio.version", "The Audio InfoFrame's version is not 1.", source},
    [LENGTH] = {"audio.length", "The Audio InfoFrame's length is not 10.", source},
    [RESERVED_BITS] = {"audio.reserved-bits", "The Audio InfoFrame has reserved bits set.", source},
    [RESERVED_VALUE] = {"audio.reserved-value", "A field of the Audio InfoFrame has a reserved value.",
                        "CTA-861 6.6"},
    [CODING_TYPE] = {"audio.coding-type",
                     "The Audio InfoFrame gives a coding type, which on HDMI is left to the stream.", source},
    [SAMPLE_SIZE] = {"audio.sample-size",
                     "The Audio InfoFrame gives a sample size, which on HDMI is left to the stream.", source},
    [SAMPLE_RATE] = {"audio.sample-rate",
                     "The Audio InfoFrame gives another sample rate than the one that is sent.", source},
    [MISSING] = {"audio.missing", "Audio is sent without an Audio InfoFrame once in every two fields.",
                 source},
};

const struct family audio_family = {rules, COUNT_OF(rules)};

void audio_check(const struct seen_packet *seen, struct findings *findings) {
    require_version(findings, &rules[VERSION], seen, 1);
    require_length(findings, &rules[LENGTH], seen, AUDIO_INFOFRAME_LENGTH);
    require_zero_bits(findings, &rules[RESERVED_BITS], seen, 1, ZERO_BITS(0x08, 0xE0, 0xE0, 0, 0x04));
    if (packet_get(&seen->packet, AUDIO_CA) < AUDIO_CA_SPEAKER_MASK)
        require_zero_bytes(findings, &rules[RESERVED_BITS], seen, 6, AUDIO_INFOFRAME_LENGTH + 1);
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "CA", AUDIO_CA, AUDIO_CA_LAST + 1,
                  AUDIO_CA_SPEAKER_MASK - 1);
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "LFEPBL", AUDIO_LFE_LEVEL, 3, 3);
    forbid_values(findings, &rules[CODING_TYPE], seen, "CT", AUDIO_CT, 1, 15);
    if (packet_get(&seen->packet, AUDIO_CT) == 0)
        forbid_values(findings, &rules[CODING_TYPE], seen, "CXT", AUDIO_CXT, 1, 31);
    forbid_values(findings, &rules[SAMPLE_SIZE], seen, "SS", AUDIO_SS, 1, 3);
}

static bool carries_other_audio(uint8_t type) {
    enum { AUDIO_3D = 0x0B, ONE_BIT_3D = 0x0C, MULTI_STREAM = 0x0E, ONE_BIT_MULTI_STREAM = 0x0F };
    return type == PACKET_ONE_BIT_AUDIO || type == PACKET_DST_AUDIO || type == PACKET_HBR_AUDIO ||
           type == AUDIO_3D || type == ONE_BIT_3D || type == MULTI_STREAM || type == ONE_BIT_MULTI_STREAM;
}

void audio_flow_add(struct audio_flow *flow, const struct seen_packet *seen) {
    uint8_t type = seen->packet.header[0];
    uint32_t samples = type == PACKET_AUDIO_SAMPLE ? audio_frame_count(&seen->packet) : 0;
    if (!samples && !carries_other_audio(type))
        return;
    int64_t at = seen->place.character;
    if (flow->packets++ == 0) {
        flow->first = flow->last = at;
        flow->first_samples = samples;
    }
    if (at - flow->last > flow->longest_gap)
        flow->longest_gap = at - flow->last;
    flow->samples += samples;
    flow->last = at;
    if (!samples)
        flow->uncountable = true;
}

void audio_flow_join(struct audio_flow *flow, const struct audio_flow *later) {
    if (flow->packets == 0) {
        *flow = *later;
        return;
    }
    int64_t gap =
        later->first - flow->last > later->longest_gap ? later->first - flow->last : later->longest_gap;
    flow->longest_gap = gap > flow->longest_gap ? gap : flow->longest_gap;
    flow->packets += later->packets;
    flow->samples += later->samples;
    flow->last = later->last;
    flow->uncountable = flow->uncountable || later->uncountable;
}

void audio_check_stated_rate(uint32_t stated_hz, double measured_hz, double tolerance, struct place place,
                             struct findings *findings) {
    if (stated_hz == 0 || fabs(measured_hz / stated_hz - 1) <= tolerance)
        return;
    char expected[DETAIL_SIZE];
    (void)snprintf(expected, sizeof expected, "SF = 0, or the rate of the samples, about %.1f kHz",
                   measured_hz / 1000);
    findings_note(findings, &rules[SAMPLE_RATE], place, 1, expected, "SF says %.1f kHz", stated_hz / 1000.0);
}

void audio_watch_field(struct audio_watch *watch, const struct scene *scene) {
    bool excused = scene->audio.packets == 0 || scene_latest(scene, PACKET_AUDIO_INFOFRAME);
    if (count_absence(&watch->absent, scene->field, PACKET_AUDIO_INFOFRAME, excused) >= 2)
        findings_note(scene->findings, &rules[MISSING], scene_place(scene), 1,
                      "one in every two fields while audio is sent",
                      "none in this field or the one before it");
    audio_samples_watch(watch, scene);
}
