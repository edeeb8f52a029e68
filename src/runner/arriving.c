#include "arriving.h"

#include "base/clock.h"
#include "rules/check.h"
#include "take_samples.h"

enum { SAMPLE_FIELDS = 2 };
static const double SAMPLE_SECONDS = 0.25;     /* of the stream */
static const double SAMPLE_WALL_SECONDS = 1.5; /* an answer that is typed meanwhile waits */

void link_status_describe(const struct link_status *status, struct text *out) {
    if (!status->five_volts && !status->locked)
        text_puts(out, "no +5 V and no signal: check the cable, and that the DUT is on");
    else if (!status->locked)
        text_puts(out, "+5 V, but no signal to lock on to");
    else if (status->character_rate_hz > 0)
        text_printf(out, "locked at %.1f Mcsc", status->character_rate_hz / 1e6);
    else
        text_puts(out, "locked, but with no character rate yet");
}

static void describe_avi(const struct summary *summary, struct text *out) {
    for (size_t i = summary->packet_count; i-- > 0;) {
        const struct packet *packet = &summary->packets[i].packet;
        if (packet->header[0] != PACKET_AVI || packet_get(packet, AVI_Y) > ENCODING_YCBCR_420)
            continue;
        uint32_t extended = packet_get(packet, AVI_C) == AVI_C_EXTENDED ? packet_get(packet, AVI_EC) : 0;
        text_printf(out, "; AVI says %s%s", encoding_name((enum encoding)packet_get(packet, AVI_Y)),
                    extended == AVI_EC_BT2020        ? ", BT.2020"
                    : extended == AVI_EC_BT2020_CYCC ? ", BT.2020 cYCC"
                                                     : "");
        return;
    }
}

/* A packet may come in every second field only, so the latest stretch alone does not show that it is gone. */
static void describe_drm(const struct summary *summary, struct text *out) {
    uint32_t fields_without = 0;
    for (size_t i = summary->span_count; i-- > 0 && fields_without < 2;) {
        const struct timeline_span *span = &summary->timeline[i];
        if (span->drm == PRESENCE_SENT)
            text_printf(out, "; HDR metadata with EOTF %u", span->eotf);
        else if (span->drm == PRESENCE_ZEROED)
            text_puts(out, "; HDR metadata all zeros");
        if (span->drm == PRESENCE_SENT || span->drm == PRESENCE_ZEROED)
            return;
        fields_without += span->fields;
    }
    text_puts(out, "; no HDR metadata");
}

void arriving_describe(const struct summary *summary, struct text *out) {
    char name[FORMAT_NAME_SIZE];
    text_puts(out, summary_signal_name(summary, name));
    if (!summary->whole_fields)
        return;
    describe_avi(summary, out);
    if (!summary->timeline_cut)
        describe_drm(summary, out);
}

static bool sample_stream(const struct bench *bench, struct stream *stream, struct text *out,
                          struct error *error) {
    struct check *check = check_new(stream->info.character_rate_hz, NULL, NULL);
    if (!check)
        return error_set(error, "out of memory");
    struct live_reader reader = live_reader_make(bench, stream);
    double deadline = clock_seconds() + SAMPLE_WALL_SECONDS;
    bool sound = true;
    while (sound && check_summary(check)->whole_fields < SAMPLE_FIELDS &&
           live_seconds(&reader) < SAMPLE_SECONDS && clock_seconds() < deadline) {
        struct token_span span;
        sound = live_read(&reader, &span, error);
        if (sound)
            check_feed(check, span);
    }
    if (sound && !check_summary(check)->whole_fields && live_seconds(&reader) < SAMPLE_SECONDS)
        text_puts(out, "a signal, but no whole field of it yet");
    else if (sound)
        arriving_describe(check_summary(check), out);
    check_free(check);
    return sound;
}

void arriving_sample(const struct bench *bench, const struct dut_task *task, struct text *out) {
    struct device *device = bench->device;
    if (device->sample) {
        samples_describe_arriving(device, out);
        return;
    }
    struct link_status status;
    struct input input = {0};
    struct error error;
    bool sound = device->link_status(device, &status, &error);
    if (sound && !(status.locked && status.character_rate_hz > 0))
        link_status_describe(&status, out);
    else if (!sound || !device->start(device, task->test_id, task->iteration_id, &input, &error) ||
             !sample_stream(bench, input.stream, out, &error))
        text_printf(out, "unknown (%s)", error.message);
    input_close(&input);
}
