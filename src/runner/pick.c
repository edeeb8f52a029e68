/* Which iteration a capture is of, when the user has not said. */
#include "runner/runner.h"

#include "base/interrupt.h"
#include "evidence/capture.h"
#include "hdmi/packet_fields.h"

#include <stdio.h>
#include <stdlib.h>

enum { FIELDS_TO_READ = 3 };

/* What the InfoFrames add to the timing. They only choose between formats that it cannot tell apart. */
struct claims {
    uint8_t vic;
    enum structure_3d structure;
};

static struct claims claims_of(const struct summary *summary) {
    struct claims claims = {0};
    for (size_t i = 0; i < summary->packet_count; i++) {
        const struct packet *packet = &summary->packets[i].packet;
        if (packet->header[0] == PACKET_VSIF && !claims.vic)
            claims.vic = hdmi_vic_to_cta(vsif_hdmi_vic(packet));
        if (packet->header[0] == PACKET_VSIF && vsif_structure(packet) > STRUCTURE_FRAME_PACKING)
            claims.structure = vsif_structure(packet);
        if (packet->header[0] == PACKET_AVI && packet_get(packet, AVI_VIC))
            claims.vic = (uint8_t)packet_get(packet, AVI_VIC);
    }
    return claims;
}

static bool fits(const struct video_mode *asked, const struct summary *summary, struct claims claims) {
    const struct video_mode *seen = &summary->match.mode;
    bool has_timing = false;
    for (size_t i = 0; i < summary->vic_count; i++)
        has_timing |= summary->vics[i] == asked->vic;
    enum structure_3d structure = seen->structure == STRUCTURE_2D ? claims.structure : seen->structure;
    return has_timing && summary->match.same_size && asked->bits_per_pixel == seen->bits_per_pixel &&
           (asked->encoding == ENCODING_YCBCR_420) == (seen->encoding == ENCODING_YCBCR_420) &&
           asked->structure == structure;
}

static size_t count_fitting(const struct run_result *run, const struct summary *summary, bool by_code,
                            struct pick *pick) {
    struct claims claims = claims_of(summary);
    size_t count = 0;
    for (size_t t = 0; t < run->test_count; t++) {
        for (size_t i = 0; i < run->tests[t].iteration_count; i++) {
            const struct iteration_plan *plan = &run->tests[t].iterations[i].plan;
            if (!fits(&plan->request.mode, summary, claims) ||
                (by_code && plan->request.mode.vic != claims.vic))
                continue;
            pick->test = run->tests[t].test;
            snprintf(pick->iteration_id, sizeof pick->iteration_id, "%s", plan->id);
            count++;
        }
    }
    return count;
}

/* Damage in the file is for the judging to report. */
static bool summarise(struct stream *stream, struct check_result *result) {
    struct check *check = check_new(stream->info.character_rate_hz, NULL, NULL);
    if (!check)
        return false;
    struct token_span span;
    struct error unused;
    while (check_summary(check)->whole_fields < FIELDS_TO_READ && !interrupt_requested() &&
           stream->read(stream, &span, &unused) == STREAM_DATA)
        check_feed(check, span);
    check_finish(check, result);
    check_free(check);
    return true;
}

bool runner_pick(const char *path, const struct input_options *options, const struct run_result *run,
                 struct pick *pick, struct error *error) {
    struct input input;
    *pick = (struct pick){0};
    if (!capture_open(path, options, &input, error))
        return false;
    struct check_result *seen = input.stream ? calloc(1, sizeof *seen) : NULL;
    bool read = !input.stream || (seen && summarise(input.stream, seen)) || error_set(error, "out of memory");
    if (read && seen) {
        char name[FORMAT_NAME_SIZE];
        snprintf(pick->signal, sizeof pick->signal, "%s", summary_signal_name(&seen->summary, name));
        if (count_fitting(run, &seen->summary, false, pick) != 1 &&
            count_fitting(run, &seen->summary, true, pick) != 1)
            pick->test = NULL;
    }
    free(seen);
    input_close(&input);
    return read;
}
