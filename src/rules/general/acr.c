/* Audio Clock Regeneration: 128 * fs = character rate * N / CTS. So CTS characters hold N / 128 samples,
 * which can be checked without knowing the rate. */
#include "families.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { SUBPACKETS, RESERVED_BITS, N_RANGE, MISSING, RATIO, RATE };

enum {
    SPAN_FIELDS = 32,
    SLACK_SAMPLES = 8,  /* two full packets */
    FEWEST_PERIODS = 8, /* of CTS characters, for a span to say anything */
    SLOWEST_HZ = 300,   /* of 128 * fs / N */
    FASTEST_HZ = 1500,
};

/* Well above the 0.1% by which an audio clock may be off, and well below the step between two rates. */
static const double ratio_tolerance = 0.005;
static const double clock_tolerance = 0.02;

static const struct rule rules[] = {
    [SUBPACKETS] = {"acr.subpackets", "The ACR packet's four subpackets differ.", "HDMI 1.4 5.3.3"},
    [RESERVED_BITS] = {"acr.reserved-bits", "The ACR packet has reserved bits set.", "HDMI 1.4 5.3.3"},
    [N_RANGE] = {"acr.n", "The ACR packet's N is outside the range for the sample rate.", "HDMI 1.4 7.2.1"},
    [MISSING] = {"acr.missing", "Audio is sent without ACR packets.", "HDMI 1.4 7.2"},
    [RATIO] = {"acr.sample-rate", "N and CTS give another sample rate than the one that is sent.",
               "HDMI 1.4 7.2"},
    [RATE] = {"acr.rate", "ACR packets are sent far less often than once for each CTS period.", "HDMI 1.4"},
};

const struct family acr_family = {rules, COUNT_OF(rules)};

void acr_check(const struct seen_packet *seen, struct findings *findings) {
    require_equal_subpackets(findings, &rules[SUBPACKETS], seen);
    require_zero_bits(findings, &rules[RESERVED_BITS], seen, 0, ZERO_BITS(0xFF, 0xF0, 0, 0, 0xF0));
}

static void check_n(const struct acr_watch *watch, double sample_hz, struct findings *findings) {
    double least = 128 * sample_hz / FASTEST_HZ, most = 128 * sample_hz / SLOWEST_HZ;
    if (watch->n >= least * (1 - clock_tolerance) && watch->n <= most * (1 + clock_tolerance))
        return;
    char expected[DETAIL_SIZE];
    (void)snprintf(expected, sizeof expected, "N from %.0f to %.0f at %.1f kHz", least, most,
                   sample_hz / 1000);
    findings_note(findings, &rules[N_RANGE], watch->place, 1, expected, "N = %u", watch->n);
}

static void note_wrong_ratio(const struct acr_watch *watch, double promised, double sent, double seconds,
                             struct findings *findings) {
    char expected[DETAIL_SIZE];
    if (seconds > 0) {
        (void)snprintf(expected, sizeof expected, "%.1f kHz, as N = %u and CTS = %u say",
                       promised / seconds / 1000, watch->n, watch->cts);
        findings_note(findings, &rules[RATIO], watch->place, 1, expected, "%.1f kHz, from %.0f samples",
                      sent / seconds / 1000, sent);
    } else {
        (void)snprintf(expected, sizeof expected, "%.0f samples, as N = %u and CTS = %u say", promised,
                       watch->n, watch->cts);
        findings_note(findings, &rules[RATIO], watch->place, 1, expected, "%.0f samples in that time", sent);
    }
}

static void check_rate(const struct acr_watch *watch, double periods, struct findings *findings) {
    if (periods < FEWEST_PERIODS || 2.0 * (double)(watch->cts_count + 1) >= periods)
        return;
    char expected[DETAIL_SIZE];
    (void)snprintf(expected, sizeof expected,
                   "about %.0f packets, one for every %u characters (128 fs / N a second)", periods,
                   watch->cts);
    findings_note(findings, &rules[RATE], watch->place, 1, expected, "%" PRIu64 " in that time",
                  watch->cts_count);
}

/* Samples wait for an island, so the count is uncertain by what the longest wait holds, at either end. */
static void judge_span(const struct acr_watch *watch, double rate_hz, struct findings *findings) {
    const struct audio_flow *audio = &watch->audio;
    double characters = (double)(audio->last - audio->first);
    double uncertainty = 2 * (double)audio->longest_gap / characters;
    double sent = (double)(audio->samples - audio->first_samples);
    if (uncertainty > 0.25 || sent < 8 * SLACK_SAMPLES)
        return;
    uncertainty += SLACK_SAMPLES / sent;
    double periods = characters * (double)watch->cts_count / (double)watch->cts_sum;
    double promised = periods * watch->n / 128, seconds = rate_hz > 0 ? characters / rate_hz : 0;
    if (seconds > 0)
        audio_check_stated_rate(watch->stated_rate_hz, sent / seconds, clock_tolerance + uncertainty,
                                watch->place, findings);
    if (fabs(promised / sent - 1) > ratio_tolerance + uncertainty) {
        note_wrong_ratio(watch, promised, sent, seconds, findings);
        return;
    }
    check_rate(watch, periods, findings);
    if (seconds > 0)
        check_n(watch, promised / seconds, findings);
}

static void drop_span(struct acr_watch *watch) {
    watch->audio = (struct audio_flow){0};
    watch->cts_sum = watch->cts_count = 0;
    watch->fields = 0;
}

void acr_watch_close(struct acr_watch *watch, double rate_hz, struct findings *findings) {
    if (watch->cts_count && !watch->audio.uncountable && watch->audio.last > watch->audio.first)
        judge_span(watch, rate_hz, findings);
    drop_span(watch);
}

/* Adds the field's values to the span. False if the audio's rate changes in it. CTS = 0 is no new value. */
static bool take_values(struct acr_watch *watch, const struct scene *scene) {
    const struct seen_packet *infoframe = scene_latest(scene, PACKET_AUDIO_INFOFRAME);
    uint32_t stated_hz = infoframe ? audio_stated_rate_hz(&infoframe->packet) : watch->stated_rate_hz;
    bool steady = watch->fields == 0 || stated_hz == watch->stated_rate_hz || watch->stated_rate_hz == 0;
    watch->stated_rate_hz = stated_hz;
    for (const struct seen_packet *seen = NULL; (seen = scene_next(scene, PACKET_ACR, seen));) {
        const struct packet *packet = &seen->packet;
        if (acr_cts(packet) == 0)
            continue;
        uint32_t n = acr_n(packet), cts = acr_cts(packet);
        steady = steady &&
                 (!watch->cts || (n == watch->n && fabs((double)cts / watch->cts - 1) < clock_tolerance));
        if (watch->cts_count++ == 0)
            watch->place = seen->place;
        watch->cts_sum += cts;
        watch->n = n;
        watch->cts = cts;
    }
    return steady;
}

void acr_watch_field(struct acr_watch *watch, const struct scene *scene) {
    const struct field *field = scene->field;
    bool silent = scene->audio.packets == 0;
    bool gaps = silent || field->unkeyed || field_may_hide(field, PACKET_AUDIO_SAMPLE) ||
                field_may_hide(field, PACKET_ACR);
    if (gaps || watch->fields == SPAN_FIELDS)
        acr_watch_close(watch, measured_credible_rate_hz(scene->video), scene->findings);
    uint64_t values_before = watch->cts_count;
    bool steady = take_values(watch, scene);
    if (count_absence(&watch->absent, field, PACKET_ACR, silent || watch->cts_count > values_before) >= 2)
        findings_note(scene->findings, &rules[MISSING], scene_place(scene), 1,
                      "ACR packets with a CTS value while audio is sent",
                      "none in this field or the one before it");
    if (gaps || !steady) {
        drop_span(watch);
        return;
    }
    audio_flow_join(&watch->audio, &scene->audio);
    watch->fields++;
}
