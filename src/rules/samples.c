/* Samples are judged as a snapshot of the packets that count: fresh ones, from before any switch or loss of
 * signal, in the format asked for. */
#include "rules/samples.h"

#include "procedure.h"
#include "sampled_exit.h"

#include "decode/raster.h"
#include "hdmi/packet_fields.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char INTENT_NOTE[] =
    "These are the InfoFrames that the driver intends to send, not what is on the wire.";
static const char POLICY_NOTE[] =
    "The kernel leaves it to programs to obey the EDID and to send zeros on leaving "
    "HDR. The '-off' iterations and step x.9 test hdmicts's own policy, not the driver.";
static const char RECEIVER_NOTE[] =
    "These are samples of a receiver's registers. It shows neither every packet, nor "
    "AVMUTE, nor whether the source has read the EDID.";
static const char DEPTH_NOTE[] = "The receiver does not report the colour depth, so that is unconfirmed.";

struct workspace {
    struct snapshot snapshot;
    struct steps reach;
    struct iteration_result aside;
};

static void add_packet(struct snapshot *snapshot, const struct sampled_packet *slot) {
    struct snapshot_entry entry = {.packet = slot->packet};
    memset(&entry.shown, 0xFF, slot->size);
    for (size_t i = 0; i < snapshot->count; i++)
        if (memcmp(&snapshot->entries[i].packet, &entry.packet, sizeof entry.packet) == 0)
            return;
    if (snapshot->count < SNAPSHOT_MAX_PACKETS)
        snapshot->entries[snapshot->count++] = entry;
}

/* Type by type, so that there is room for all of the two that steps judge. */
static const struct snapshot *gather(const struct sampling *sampling, size_t first, size_t end, bool stale,
                                     struct snapshot *snapshot) {
    snapshot->count = 0;
    snapshot->format_checked = true;
    for (enum sample_slot slot = 0; slot < SLOT_COUNT; slot++) {
        bool received = false;
        for (size_t i = first; i < end; i++) {
            const struct sampled_packet *packet = &sampling->stretches[i].sample.slots[slot];
            received |= packet->size > 0;
            if (packet->size && packet->stale == stale)
                add_packet(snapshot, packet);
        }
        snapshot->not_sent[slot_type(slot)] =
            !received && (sampling->shows >> slot & 1) && !sampling->trouble.message[0];
    }
    return snapshot;
}

static bool has_timing_of(const struct reported_format *format, struct video_mode mode) {
    double fields = format->interlaced ? 2 : 1;
    struct raster raster = {.active = format->width,
                            .total = format->h_total,
                            .active_lines = format->height / fields,
                            .total_lines = format->v_total / fields,
                            .interlaced = format->interlaced};
    bool has_depth = !format->bits_per_pixel || format->bits_per_pixel == mode.bits_per_pixel;
    mode.bits_per_pixel = 24; /* devices report pixels */
    mode.encoding = ENCODING_RGB;
    return has_depth && format->v_total && format->pixel_khz &&
           raster_fits(&raster, format->pixel_khz * 1e3, &mode);
}

/* What is sent in place of the format asked for; NULL if that is the one. */
static const char *other_format(const struct sampling *sampling, size_t end, const struct video_mode *asked,
                                char words[SIGNAL_WORDS_SIZE]) {
    bool same_raster_in_2d = asked->structure != STRUCTURE_2D && asked->structure != STRUCTURE_FRAME_PACKING;
    bool needs_vsif = same_raster_in_2d && (sampling->shows & SHOWS_VSIF);
    if (!asked->vic || end == 0)
        return NULL;
    if (!has_timing_of(&sampling->stretches[0].sample.format, *asked))
        return sample_signal_name(&sampling->stretches[0].sample, words);
    for (size_t i = 0; i < end; i++) {
        const struct sampled_packet *slots = sampling->stretches[i].sample.slots;
        bool says_420 = packet_get(&slots[SLOT_AVI].packet, AVI_Y) == ENCODING_YCBCR_420;
        if (slots[SLOT_AVI].size && !slots[SLOT_AVI].stale && cta_allows_420(asked->vic) &&
            says_420 != (asked->encoding == ENCODING_YCBCR_420))
            return says_420 ? "an AVI InfoFrame that says YCbCr 4:2:0"
                            : "an AVI InfoFrame without YCbCr 4:2:0";
        needs_vsif &= vsif_structure(&slots[SLOT_VSIF].packet) != asked->structure;
    }
    return needs_vsif ? "no vendor InfoFrame that announces that 3D structure" : NULL;
}

/* A register that never changed may be right or stale. It passes nothing and fails nothing. */
static void weigh_stale(const struct steps *as_if_fresh, struct steps *steps) {
    for (size_t i = 0; i < steps->count; i++) {
        struct step *step = &steps->list[i];
        enum verdict verdict = as_if_fresh->list[i].verdict;
        if (step->verdict != VERDICT_ERROR || (verdict != VERDICT_PASS && verdict != VERDICT_FAIL))
            continue;
        step->unobservable = verdict == VERDICT_PASS;
        snprintf(step->observed, sizeof step->observed,
                 "the register has not changed since the hot-plug, so it %s",
                 verdict == VERDICT_PASS
                     ? "may be stale"
                     : "may be stale; if not, this fails. Run it after another iteration");
    }
}

/* After the switch is asked for, a loss that mends is x.8's affair. */
static void find_shortfall(const struct sampling *sampling, size_t end, char why[REASON_SIZE]) {
    char signal[SIGNAL_WORDS_SIZE];
    const struct stretch *lost = end < sampling->count ? &sampling->stretches[end] : NULL;
    why[0] = '\0';
    if (lost && (lost->first_ms <= sampling->asked_ms ||
                 sampling->stretches[sampling->count - 1].sample.signal != SIGNAL_STEADY))
        snprintf(
            why, REASON_SIZE,
            "the signal was lost after %.1f s, giving way to %s; check the cable, and let the source settle",
            lost->first_ms / 1000.0, sample_signal_name(&lost->sample, signal));
    else if (sampling->trouble.message[0] || sampling->count == 0)
        snprintf(why, REASON_SIZE, "%s",
                 sampling->trouble.message[0] ? sampling->trouble.message : "no sample was taken");
}

static void judge_steps(const struct test *test, const struct sampling *sampling, size_t end,
                        struct workspace *work, struct iteration_result *result) {
    struct steps *steps = &result->steps;
    size_t switched = result->plan.has_switch ? sampled_switch(sampling) : end;
    size_t judged = switched < end ? switched : end;
    judge_snapshot(test, gather(sampling, 0, judged, false, &work->snapshot), result);
    samples_reach(test, &result->plan, sampling->shows, &work->reach);
    for (size_t i = 0; i < steps->count; i++)
        if (steps->list[i].verdict == VERDICT_ERROR && work->reach.list[i].unobservable)
            steps->list[i] = work->reach.list[i];
    work->aside.plan = result->plan;
    judge_snapshot(test, gather(sampling, judged ? judged - 1 : 0, judged, true, &work->snapshot),
                   &work->aside);
    weigh_stale(&work->aside.steps, steps);
    if (result->plan.has_switch)
        sampled_exit_judge(sampling, sampled_exit_step(steps));
}

static void conclude(const char *shortfall, struct iteration_result *result) {
    for (size_t i = 0; shortfall[0] && i < result->steps.count; i++) {
        struct step *step = &result->steps.list[i];
        if (step->verdict == VERDICT_FAIL)
            continue;
        step->verdict = VERDICT_NONE;
        step->unobservable = false;
        step_doubt(step, shortfall);
    }
    iteration_conclude(result);
    if (shortfall[0] && result->verdict == VERDICT_ERROR)
        snprintf(result->reason, sizeof result->reason, "%s", shortfall);
    size_t passed = 0;
    for (size_t i = 0; i < result->steps.count; i++)
        passed += result->steps.list[i].verdict == VERDICT_PASS;
    if (result->unobservable && passed)
        snprintf(result->reason, sizeof result->reason,
                 "%zu of %zu steps pass in the samples, and none fails", passed, result->steps.count);
}

static void add_notes(uint32_t shows, struct iteration_result *result) {
    const struct dut_request *request = &result->plan.request;
    bool intent = shows & SHOWS_INTENT;
    result->notes[0] = intent ? INTENT_NOTE : RECEIVER_NOTE;
    if (intent && request->content != CONTENT_SDR)
        result->notes[1] = POLICY_NOTE;
    else if (!(shows & SHOWS_DEPTH) && request->mode.vic)
        result->notes[1] = DEPTH_NOTE;
}

void judge_samples(const struct test *test, const struct sampling *sampling,
                   struct iteration_result *result) {
    struct workspace *work = calloc(1, sizeof *work);
    if (!work) {
        iteration_set_error(test, result, "out of memory");
        return;
    }
    char why[REASON_SIZE], asked[FORMAT_NAME_SIZE], words[SIGNAL_WORDS_SIZE];
    size_t end = sampled_signal_end(sampling);
    const char *sent = other_format(sampling, end, &result->plan.request.mode, words);
    if (sent) {
        snprintf(why, sizeof why, "wrong format: set the source to %s; it sends %s",
                 mode_name(&result->plan.request.mode, asked), sent);
        iteration_set_error(test, result, why);
    } else {
        judge_steps(test, sampling, end, work, result);
        find_shortfall(sampling, end, why);
        conclude(why, result);
    }
    check_snapshot(gather(sampling, 0, end, false, &work->snapshot), &result->seen);
    result->has_evidence = true;
    result->wrong_format = sent != NULL;
    add_notes(sampling->shows, result);
    free(work);
}
