/* Audio against the sink's Short Audio Descriptors. Compressed audio travels as if it were PCM, at up to four
 * times its own rate, so a packet that could be either is a finding only if neither is offered. */
#include "sink.h"

#include <math.h>
#include <stdio.h>

enum { CODING_ONE_BIT = 9, CODING_E_AC3 = 10, CODING_DTS_HD = 11, CODING_MAT = 12, CODING_DST = 13 };

static const uint32_t rates_hz[] = {32000, 44100, 48000, 88200, 96000, 176400, 192000};
static const char *const rate_names[] = {"32 kHz", "44.1 kHz",  "48 kHz", "88.2 kHz",
                                         "96 kHz", "176.4 kHz", "192 kHz"};

/* The codings as bits, by audio format code. */
static uint32_t codings_of(const struct sink *sink) {
    uint32_t codings = 0;
    for (uint32_t code = 1; code < SINK_AUDIO_CODES; code++)
        codings |= (uint32_t)(sink->codings[code].channels != 0) << code;
    return codings;
}

static const char *coding_words(uint32_t codings, const char *lead, char words[DETAIL_SIZE]) {
    static const char *const names[SINK_AUDIO_CODES] = {
        "",      "PCM",           "AC-3",          "MPEG-1",
        "MP3",   "MPEG-2",        "AAC",           "DTS",
        "ATRAC", "One Bit Audio", "Enhanced AC-3", "DTS-HD",
        "MAT",   "DST",           "WMA Pro",       "an extended coding"};
    return sink_offer_words(words, lead, codings, names, COUNT_OF(names), "no audio");
}

static void require_coding(const struct comparison *comparison, uint32_t any_of,
                           const struct distinct_packet *packet) {
    char offered[DETAIL_SIZE], sent[DETAIL_SIZE];
    uint32_t codings = codings_of(comparison->sink);
    if (!(codings & any_of))
        sink_note(comparison, SINK_AUDIO, packet, coding_words(codings, "what it offers: ", offered), "%s",
                  coding_words(any_of, any_of & (any_of - 1) ? "one of " : "", sent));
}

static void check_rate(const struct comparison *comparison, size_t index,
                       const struct distinct_packet *packet) {
    enum { FOUR_TIMES_44_AND_48 = 0x60 };
    const struct sink *sink = comparison->sink;
    uint32_t rates = 0, codings = codings_of(sink);
    for (size_t code = 1; code < SINK_AUDIO_CODES; code++)
        rates |= sink->codings[code].rates;
    char offered[DETAIL_SIZE];
    if (!((rates | (codings >> CODING_E_AC3 ? FOUR_TIMES_44_AND_48 : 0)) >> index & 1))
        sink_note(comparison, SINK_AUDIO, packet,
                  sink_offer_words(offered, "what it offers: ", rates, rate_names, COUNT_OF(rate_names),
                                   "no audio"),
                  "%s", rate_names[index]);
}

/* Only PCM has a channel allocation, though drivers fill it in for high-bit-rate audio too. */
static void check_channels(const struct comparison *comparison, const struct distinct_packet *infoframe) {
    const struct summary *summary = comparison->summary;
    const struct sink *sink = comparison->sink;
    uint32_t channels = packet_get(&infoframe->packet, AUDIO_CC) + 1, most = 0;
    bool takes_high_rate = sink->codings[CODING_DTS_HD].channels || sink->codings[CODING_MAT].channels;
    if (summary->is_snapshot ? channels == 8 && takes_high_rate
                             : summary->packet_counts[PACKET_HBR_AUDIO] > 0)
        return;
    bool pcm = packet_get(&infoframe->packet, AUDIO_CA) != 0 && !summary->packet_counts[PACKET_ONE_BIT_AUDIO];
    for (size_t code = 1; code < (pcm ? SINK_AUDIO_PCM + 1U : SINK_AUDIO_CODES); code++)
        most = sink->codings[code].channels > most ? sink->codings[code].channels : most;
    char offered[DETAIL_SIZE];
    (void)snprintf(offered, sizeof offered, "at most %u channels%s", most, pcm ? " of PCM" : "");
    if (channels > 2 && channels > most)
        sink_note(comparison, SINK_AUDIO, infoframe, offered, "%u channels", channels);
}

static void check_infoframe(const struct comparison *comparison, const struct distinct_packet *infoframe) {
    uint32_t coding = packet_get(&infoframe->packet, AUDIO_CT),
             rate = packet_get(&infoframe->packet, AUDIO_SF);
    if (coding)
        require_coding(comparison, 1U << coding, infoframe);
    if (rate)
        check_rate(comparison, rate - 1, infoframe);
    check_channels(comparison, infoframe);
}

/* HDMI 1.4 7.2: 128 times the sample rate is the character rate times N / CTS. */
static void check_clock(const struct comparison *comparison, const struct distinct_packet *acr) {
    uint32_t cts = acr_cts(&acr->packet);
    double rate_hz = cts ? comparison->summary->character_rate_hz * acr_n(&acr->packet) / cts / 128 : 0;
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++)
        if (fabs(rate_hz / rates_hz[i] - 1) < 0.01)
            check_rate(comparison, i, acr);
}

/* In a stream, an Audio InfoFrame without audio asks nothing of the sink. */
void sink_check_audio(const struct comparison *comparison) {
    const uint64_t *counts = comparison->summary->packet_counts;
    const struct distinct_packet *infoframe = sink_next_packet(comparison, PACKET_AUDIO_INFOFRAME, NULL);
    if (!counts[PACKET_AUDIO_SAMPLE] && !counts[PACKET_HBR_AUDIO] && !counts[PACKET_ONE_BIT_AUDIO] &&
        !counts[PACKET_DST_AUDIO] && !(comparison->summary->is_snapshot && infoframe))
        return;
    if (!comparison->sink->audio) {
        sink_note(comparison, SINK_AUDIO, infoframe, "no audio, as it offers none", "audio");
        return;
    }
    if (counts[PACKET_HBR_AUDIO])
        require_coding(comparison, 1U << CODING_DTS_HD | 1U << CODING_MAT, NULL);
    if (counts[PACKET_ONE_BIT_AUDIO])
        require_coding(comparison, 1U << CODING_ONE_BIT, NULL);
    if (counts[PACKET_DST_AUDIO])
        require_coding(comparison, 1U << CODING_DST, NULL);
    for (; infoframe; infoframe = sink_next_packet(comparison, PACKET_AUDIO_INFOFRAME, infoframe))
        check_infoframe(comparison, infoframe);
    for (const struct distinct_packet *acr = NULL;
         counts[PACKET_AUDIO_SAMPLE] && (acr = sink_next_packet(comparison, PACKET_ACR, acr));)
        check_clock(comparison, acr);
}
