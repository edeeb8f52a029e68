/* Channel status as IEC 60958-3 has it, and as much of the professional form as HDMI's sinks could use. */
#include "hdmi/audio.h"

#include "describe_rows.h"

#include <math.h>
#include <stdio.h>

enum { PROFESSIONAL = 0x01, NOT_PCM = 0x02, COPY_PERMITTED = 0x04, LONG_WORDS = 0x01, RATE_NOT_GIVEN = 1 };

static const uint32_t consumer_rates_hz[16] = {
    [0] = 44100, [2] = 48000,  [3] = 32000,  [4] = 22050,   [6] = 24000,
    [8] = 88200, [9] = 768000, [10] = 96000, [12] = 176400, [14] = 192000};

bool status_is_pcm(const struct channel_status *status) {
    return !(status->bytes[0] & NOT_PCM);
}

uint32_t status_rate_hz(const struct channel_status *status) {
    static const uint32_t professional_rates_hz[] = {0, 44100, 48000, 32000};
    if (status->bytes[0] & PROFESSIONAL)
        return professional_rates_hz[bits_of(status->bytes[0], 7, 6)];
    /* Bits 30 and 31 extend the table past what an Audio Sample packet carries. */
    return bits_of(status->bytes[3], 7, 6) ? 0 : consumer_rates_hz[bits_of(status->bytes[3], 3, 0)];
}

uint32_t status_word_bits(const struct channel_status *status) {
    static const uint8_t short_words[8] = {[1] = 16, [2] = 18, [4] = 19, [5] = 20, [6] = 17};
    uint32_t bits = status->bytes[0] & PROFESSIONAL ? 0 : short_words[bits_of(status->bytes[4], 3, 1)];
    return bits && (status->bytes[4] & LONG_WORDS) ? bits + 4 : bits;
}

uint32_t audio_stated_rate_hz(const struct packet *infoframe) {
    static const uint32_t rates[] = {0, 32000, 44100, 48000, 88200, 96000, 176400, 192000};
    return rates[packet_get(infoframe, AUDIO_SF)];
}

uint32_t audio_stated_word_bits(const struct packet *infoframe) {
    uint32_t code = packet_get(infoframe, AUDIO_SS);
    return code ? 12 + 4 * code : 0;
}

uint32_t audio_usual_rate_hz(double hz, double tolerance) {
    for (size_t i = 0; i < COUNT_OF(consumer_rates_hz); i++)
        if (consumer_rates_hz[i] && fabs(hz / consumer_rates_hz[i] - 1) <= tolerance)
            return consumer_rates_hz[i];
    return 0;
}

static void describe_number(struct describer *describer, const char *name, uint32_t number) {
    if (number)
        describe_row(describer, name, "%u", number);
    else
        describe_row(describer, name, "not given");
}

static void describe_consumer(struct describer *describer, const struct channel_status *status) {
    static const char *const accuracies[] = {"level II, 1000 ppm", "level I, 50 ppm",
                                             "level III, variable pitch",
                                             "the frame rate is not the sample rate"};
    const uint8_t *bytes = status->bytes;
    uint32_t emphasis = bits_of(bytes[0], 5, 3), category = bits_of(bytes[1], 6, 0);
    if (status_word_bits(status))
        describe_row(describer, "Word length", "%u bits", status_word_bits(status));
    else
        describe_row(describer, "Word length", "not given; at most %d bits", bytes[4] & LONG_WORDS ? 24 : 20);
    describe_row(describer, "Copyright", "%s", bytes[0] & COPY_PERMITTED ? "not asserted" : "asserted");
    if (status_is_pcm(status))
        describe_row(describer, "Pre-emphasis", "%s",
                     emphasis == 0   ? "none"
                     : emphasis == 1 ? "50/15 us"
                                     : "reserved");
    describe_row(describer, "Category", "%s0x%02x", category ? "" : "general, ", bytes[1]);
    describe_number(describer, "Source number", bits_of(bytes[2], 3, 0));
    describe_number(describer, "Channel number", bits_of(bytes[2], 7, 4));
    describe_row(describer, "Clock accuracy", "%s", accuracies[bits_of(bytes[3], 5, 4)]);
}

void status_describe(const struct channel_status *status, struct packet_description *out) {
    struct describer describer = {.out = out};
    bool professional = status->bytes[0] & PROFESSIONAL;
    out->row_count = 0;
    (void)snprintf(out->title, sizeof out->title, "Channel status");
    describe_row(&describer, "Use", "%s", professional ? "professional" : "consumer");
    describe_row(&describer, "Content", "%s",
                 status_is_pcm(status) ? "L-PCM" : "not L-PCM: compressed, or data");
    if (status_rate_hz(status))
        describe_row(&describer, "Sample rate", "%g kHz", status_rate_hz(status) / 1000.0);
    else if (professional || bits_of(status->bytes[3], 3, 0) == RATE_NOT_GIVEN)
        describe_row(&describer, "Sample rate", "not given");
    else
        describe_row(&describer, "Sample rate", "another code (byte 3 is 0x%02x)", status->bytes[3]);
    if (!professional)
        describe_consumer(&describer, status);
}
