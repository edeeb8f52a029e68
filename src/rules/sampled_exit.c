#include "sampled_exit.h"

#include "procedure.h"
#include "rules/samples.h"

#include <stdio.h>
#include <string.h>

enum {
    WINDOW_MS = 2000,
    TWO_FIELDS_MS = 100, /* at the slowest rate */
    LASTING_MS = 500,    /* a receiver drops damaged packets, so only an absence this long counts */
    LASTING_SAMPLES = 3,
    NEAR_MS = 500, /* a loss of signal this close to the switch may be x.8's */
};

static const char ZEROS_EXPECTED[] = "DRM InfoFrames with PB1 to PB26 all 0, for 2 s after the switch";

static bool is_steady(const struct stretch *stretch) {
    return stretch->sample.signal == SIGNAL_STEADY;
}

static const struct packet *drm_of(const struct stretch *stretch) {
    const struct sampled_packet *drm = &stretch->sample.slots[SLOT_DRM];
    return drm->size && !drm->stale ? &drm->packet : NULL;
}

size_t sampled_signal_end(const struct sampling *sampling) {
    size_t end = 0;
    while (end < sampling->count && is_steady(&sampling->stretches[end]) &&
           reported_formats_agree(&sampling->stretches[0].sample.format,
                                  &sampling->stretches[end].sample.format))
        end++;
    return end;
}

struct exit_scan {
    const struct stretch *content; /* the last with the content's InfoFrame; NULL if there is none */
    size_t first_after;
};

static struct exit_scan scan(const struct sampling *sampling) {
    struct exit_scan found = {NULL, sampling->count};
    for (size_t i = 0; i < sampling->count; i++) {
        const struct stretch *stretch = &sampling->stretches[i];
        const struct packet *drm = drm_of(stretch), *content = found.content ? drm_of(found.content) : NULL;
        bool changed = drm && content &&
                       ((drm_is_zeroed(drm) && !drm_is_zeroed(content)) ||
                        (packet_get(drm, DRM_EOTF) == 0 && packet_get(content, DRM_EOTF) != 0));
        if (drm && !changed)
            found = (struct exit_scan){stretch, sampling->count};
        else if (content && is_steady(stretch) && found.first_after == sampling->count)
            found.first_after = i;
        if (changed)
            break;
    }
    return found;
}

size_t sampled_switch(const struct sampling *sampling) {
    return scan(sampling).first_after;
}

/* Part 3 lets a source send zeros from the start; then only the operator says when the switch came. */
static bool hides_switch(const struct exit_scan *found) {
    return drm_is_zeroed(drm_of(found->content));
}

/* The time by which the switch had surely come, or SAMPLING_NEVER. */
static uint32_t switched_by(const struct sampling *sampling, const struct exit_scan *found) {
    if (found->first_after < sampling->count)
        return sampling->stretches[found->first_after].first_ms;
    return hides_switch(found) ? sampling->confirmed_ms : SAMPLING_NEVER;
}

enum judge_wish samples_wish(const struct iteration_plan *plan, const struct sampling *sampling) {
    struct exit_scan found = scan(sampling);
    if (!plan->has_switch || !found.content)
        return JUDGE_HAS_ENOUGH;
    if (sampling->asked_ms == SAMPLING_NEVER)
        return JUDGE_WANTS_SWITCH;
    uint32_t switched_ms = switched_by(sampling, &found);
    if (switched_ms == SAMPLING_NEVER)
        return JUDGE_AWAITS_SWITCH;
    uint32_t since_ms = switched_ms > sampling->asked_ms ? switched_ms : sampling->asked_ms;
    return sampling->stretches[sampling->count - 1].last_ms < since_ms + WINDOW_MS + LASTING_MS
               ? JUDGE_WANTS_MORE
               : JUDGE_HAS_ENOUGH;
}

struct step *sampled_exit_step(struct steps *steps) {
    for (size_t i = 0; i < steps->count; i++)
        if (strcmp(steps->list[i].id + 1, ".9") == 0)
            return &steps->list[i];
    return NULL;
}

static void doubt(struct step *step, const char *why) {
    step->unobservable = false;
    snprintf(step->observed, sizeof step->observed, "%s", why);
}

/* From stretch `first` on, in a signal that holds until `end`. A change of AVI does not end an absence. */
static bool absence_lasts(const struct sampling *sampling, size_t first, size_t end) {
    uint32_t samples = 0, last_ms = 0;
    for (size_t i = first; i < end && !sampling->stretches[i].sample.slots[SLOT_DRM].size; i++) {
        samples += sampling->stretches[i].count;
        last_ms = sampling->stretches[i].last_ms;
    }
    return samples >= LASTING_SAMPLES && last_ms >= sampling->stretches[first].first_ms + LASTING_MS;
}

/* The two seconds began no sooner than `began_ms`, so what is seen within two seconds of that is inside. */
static void watch_window(const struct sampling *sampling, size_t first, size_t end, uint32_t began_ms,
                         struct step *step) {
    for (size_t i = first; i < end && step->verdict != VERDICT_FAIL; i++) {
        const struct stretch *stretch = &sampling->stretches[i];
        const struct packet *drm = drm_of(stretch);
        double seconds = (stretch->first_ms - began_ms) / 1000.0;
        if (stretch->first_ms + TWO_FIELDS_MS > began_ms + WINDOW_MS)
            return;
        if (drm && !drm_is_zeroed(drm))
            step_fail(step, PLACE_NOWHERE, ZEROS_EXPECTED,
                      "a DRM InfoFrame with EOTF %u that is not all 0, within %.2f s of the switch",
                      packet_get(drm, DRM_EOTF), seconds);
        else if (absence_lasts(sampling, i, end))
            step_fail(step, PLACE_NOWHERE, ZEROS_EXPECTED,
                      "no DRM InfoFrame, from within %.2f s of the switch", seconds);
        step->unobservable &= step->verdict != VERDICT_FAIL;
    }
}

/* Receivers tell of a change late, and of one that fell between two samples. */
static bool was_disturbed(const struct sampling *sampling) {
    for (size_t i = 0; i < sampling->count; i++)
        if (sampling->stretches[i].sample.disturbed && sampling->stretches[i].first_ms >= sampling->asked_ms)
            return true;
    return false;
}

void sampled_exit_judge(const struct sampling *sampling, struct step *step) {
    struct exit_scan found = scan(sampling);
    if (!found.content)
        return;
    size_t end = sampled_signal_end(sampling);
    uint32_t switched_ms = switched_by(sampling, &found);
    uint32_t began_ms = hides_switch(&found) ? sampling->asked_ms : found.content->last_ms;
    uint32_t lost_ms = end < sampling->count ? sampling->stretches[end].first_ms : SAMPLING_NEVER;
    if (switched_ms == SAMPLING_NEVER) {
        doubt(step, "no switch to SDR was seen");
    } else if (switched_ms < sampling->asked_ms && !drm_of(&sampling->stretches[found.first_after])) {
        doubt(step, "the DRM InfoFrame stopped before the switch was asked for");
    } else if (lost_ms + NEAR_MS < began_ms) {
        doubt(step, "the signal was lost before the switch; check the cable");
    } else if (lost_ms <= switched_ms + NEAR_MS || (lost_ms == SAMPLING_NEVER && was_disturbed(sampling))) {
        snprintf(
            step->observed, sizeof step->observed,
            "the signal changed near the switch, and samples cannot show whether step %c.8 skips this one",
            step->id[0]);
    } else {
        watch_window(sampling, found.first_after, end, began_ms, step);
        if (step->verdict != VERDICT_FAIL && lost_ms < switched_ms + WINDOW_MS)
            doubt(step, "the signal was lost inside the two seconds, away from the switch; check the cable");
    }
}
