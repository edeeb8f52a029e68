#include "packet_streams.h"

#include "base/text.h"
#include "decode/decoder.h"
#include "sim/tone.h"
#include "sim/transmitter.h"
#include "testing.h"
#include "tmds/tmds.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK = 8192 };

static void copy_first_subpacket(struct packet *packet) {
    for (size_t i = SUBPACKET_SIZE; i < PACKET_BODY_SIZE; i++)
        packet->body[i] = packet->body[i % SUBPACKET_SIZE];
}

struct packet packet_from_hex(const char *hex) {
    struct packet packet = {0};
    size_t count = (strlen(hex) + 1) / 3;
    assert_true(count <= PACKET_HEADER_SIZE + PACKET_BODY_SIZE);
    for (size_t i = 0; i < count; i++) {
        uint8_t *byte = i < PACKET_HEADER_SIZE ? &packet.header[i] : &packet.body[i - PACKET_HEADER_SIZE];
        *byte = (uint8_t)strtoul(hex + 3 * i, NULL, 16);
    }
    if (strstr(hex, "cs"))
        infoframe_set_checksum(&packet);
    if (strstr(hex, "x4"))
        copy_first_subpacket(&packet);
    return packet;
}

static struct snapshot dump;

static void dump_add(struct packet packet) {
    dump.entries[dump.count].packet = packet;
    memset(&dump.entries[dump.count++].shown, 0xFF, sizeof packet);
}

struct snapshot *dump_of_hex(const char *const *hex, size_t count) {
    memset(&dump, 0, sizeof dump);
    for (size_t i = 0; i < count; i++)
        dump_add(packet_from_hex(hex[i]));
    return &dump;
}

struct snapshot *dump_of_packet(const struct packet *packet) {
    memset(&dump, 0, sizeof dump);
    dump_add(*packet);
    return &dump;
}

struct sender {
    const struct packet_stream *stream;
    double rate_hz;
    uint64_t samples, acr_periods;
    bool done;
};

static void send_acr(struct sender *sender, struct transmitter *transmitter) {
    const struct audio_sending *audio = &sender->stream->audio;
    uint32_t n = audio->n, sample_hz = audio->acr_hz ? audio->acr_hz : audio->sample_hz;
    uint32_t cts = (uint32_t)lround(sender->rate_hz * n / 128 / sample_hz);
    struct packet packet = {{PACKET_ACR},
                            {0, (uint8_t)(cts >> 16), (uint8_t)(cts >> 8), (uint8_t)cts, (uint8_t)(n >> 16),
                             (uint8_t)(n >> 8), (uint8_t)n}};
    copy_first_subpacket(&packet);
    if (sender->acr_periods++ % (audio->acr_every ? audio->acr_every : 1) == 0)
        assert_true(transmitter_queue(transmitter, &packet, 0));
}

static void send_audio(struct sender *sender, struct transmitter *transmitter, uint64_t now) {
    const struct audio_sending *audio = &sender->stream->audio;
    struct tone tone =
        tone_make(audio->eight_channels ? 8 : 2, audio->status_hz ? audio->status_hz : audio->sample_hz);
    uint32_t per_packet = audio->eight_channels ? 1 : 4;
    while ((double)(sender->samples + per_packet) < (double)now / sender->rate_hz * audio->sample_hz) {
        tone.frames_sent = sender->samples;
        struct packet packet = tone_packet(&tone, per_packet);
        if (audio->spoil)
            audio->spoil(&packet, sender->samples);
        assert_true(transmitter_queue(transmitter, &packet, 0));
        sender->samples += per_packet;
        if (audio->n && sender->samples * 128 / audio->n > sender->acr_periods)
            send_acr(sender, transmitter);
    }
}

static void send_line(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    struct sender *sender = context;
    const struct packet_stream *stream = sender->stream;
    sender->done = line->field >= (int32_t)(stream->fields ? stream->fields : 4) && line->number >= 3;
    for (size_t i = 0; i < COUNT_OF(stream->packets) && stream->packets[i].hex && line->field >= 0; i++) {
        const struct sending *sending = &stream->packets[i];
        const char *fields = sending->fields ? sending->fields : "x";
        size_t last = strlen(fields) - 1;
        char how = fields[(size_t)line->field < last ? (size_t)line->field : last];
        if (line->number != sending->line || how == '-')
            continue;
        struct packet packet = packet_from_hex(sending->hex);
        if (sending->true_phase) {
            packet_put(&packet, GCP_PP, line->last_phase);
            copy_first_subpacket(&packet);
        }
        assert_true(transmitter_queue(transmitter, &packet, how == 'd' ? 1 : 0));
    }
    send_audio(sender, transmitter, line->start);
}

struct receiver {
    struct tmds *tmds;
    struct decoder *decoder;
    struct packet_rules *rules;
    struct findings *findings;
    uint32_t whole_fields;
};

static void take_field(void *context, const struct field *field) {
    struct receiver *receiver = context;
    receiver->whole_fields += field->whole;
    packet_rules_field(receiver->rules, field, receiver->findings);
}

static void transmit(const struct packet_stream *stream, struct receiver *receiver) {
    static const struct packet null_packet;
    static uint32_t words[CHUNK];
    struct sender sender = {.stream = stream, .rate_hz = mode_character_rate_hz(&stream->mode)};
    struct transmitter_config config = transmitter_config_for(&stream->mode);
    config.phase = stream->phase;
    config.dvi = stream->dvi;
    config.timing.h_front += stream->longer_front_porch;
    config.timing.h_back -= stream->longer_front_porch;
    config.filler = &null_packet;
    config.packets_per_line = 1;
    config.on_line = send_line;
    config.context = &sender;
    struct error error;
    struct transmitter *transmitter = transmitter_new(&config, &error);
    assert_non_null(transmitter);
    while (!sender.done) {
        struct token_span span;
        transmitter_read(transmitter, words, CHUNK);
        assert_true(tmds_feed(receiver->tmds, words, CHUNK, &span, &error));
        decoder_feed(receiver->decoder, span);
    }
    transmitter_free(transmitter);
}

void packet_stream_check(const struct packet_stream *stream, struct findings *findings) {
    double rate_hz = stream->rate_unknown ? 0 : mode_character_rate_hz(&stream->mode);
    struct receiver receiver = {.tmds = tmds_new(), .rules = packet_rules_new(rate_hz), .findings = findings};
    receiver.decoder = decoder_new(rate_hz, take_field, &receiver);
    assert_true(receiver.tmds && receiver.rules && receiver.decoder);
    findings->count = 0;
    for (const struct packet_stream *part = stream; part; part = part->then)
        transmit(part, &receiver);
    struct token_span span;
    struct error error;
    assert_true(tmds_flush(receiver.tmds, &span, &error));
    decoder_feed(receiver.decoder, span);
    decoder_finish(receiver.decoder);
    packet_rules_finish(receiver.rules, findings);
    assert_true(receiver.whole_fields >= (stream->fields ? stream->fields : 4));
    packet_rules_free(receiver.rules);
    decoder_free(receiver.decoder);
    tmds_free(receiver.tmds);
}

void assert_findings(const struct findings *findings, const char *ids) {
    struct text found = {0};
    for (size_t i = 0; i < findings->count; i++)
        text_printf(&found, "%s%s", i ? " " : "", findings->list[i].rule->id);
    bool same = strcmp(text_string(&found), ids) == 0;
    text_free(&found);
    for (size_t i = 0; i < findings->count && !same; i++)
        print_error("%s: expected %s; observed %s\n", findings->list[i].rule->id, findings->list[i].expected,
                    findings->list[i].observed);
    if (!same)
        fail_msg("%zu findings, where \"%s\" was wanted", findings->count, ids);
}
