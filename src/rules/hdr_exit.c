#include "hdr_exit.h"

#include <stdio.h>

static const double WINDOW_SECONDS = 2;
static const uint64_t NOT_YET = UINT64_MAX;
static const char ZEROS_EXPECTED[] =
    "DRM InfoFrames with PB1 to PB26 all 0, once per two fields, for 2 s after the switch";

enum {
    NEAR_FIELDS = 2,    /* x.8: how near to the switch a loss of sync must be */
    SILENCE_FIELDS = 2, /* fewer without the InfoFrame are within its rate */
};

static double seconds_between(const struct hdr_window *window, uint64_t from, uint64_t to) {
    return to > from && window->rate_hz > 0 ? (double)(to - from) / window->rate_hz : 0;
}

static bool has_switched(const struct hdr_exit *exit) {
    return exit->stage == STAGE_SWITCHED ||
           (exit->stage == STAGE_SILENT && exit->window.silent_fields >= SILENCE_FIELDS);
}

static void place_switch(struct hdr_exit *exit, uint64_t latest) {
    exit->window.latest = exit->window.last_zeros_end = latest;
    exit->window.clock = exit->clock;
    exit->window.lost_at_switch |= exit->lost_sync && exit->clock - exit->loss_clock <= NEAR_FIELDS;
}

static void open_window(struct hdr_exit *exit, const struct trial *trial, enum exit_stage stage,
                        uint64_t earliest) {
    exit->stage = stage;
    exit->window = (struct hdr_window){.earliest = earliest, .rate_hz = trial->clock_hz};
    place_switch(exit, earliest);
}

/* What breaks x.9 at `at` fails it only if that is surely within the two seconds. */
static void weigh(struct hdr_exit *exit, uint64_t at, const struct step *violation) {
    struct hdr_window *window = &exit->window;
    bool timed = window->rate_hz > 0;
    bool surely = timed ? seconds_between(window, window->earliest, at) < WINDOW_SECONDS
                        : !window->unplaced && exit->clock <= window->clock + NEAR_FIELDS;
    if (window->blind || window->over)
        return;
    if (surely || violation->verdict != VERDICT_FAIL)
        step_merge(&window->step, violation);
    else if (timed && seconds_between(window, window->latest, at) < WINDOW_SECONDS)
        step_doubt(&window->step, exit->content_zeroed
                                      ? "the zeros lasted two seconds from the asking, but not from the "
                                        "confirmation; confirm promptly"
                                      : "the zeros lasted two seconds from the end of the content, but not "
                                        "from the first sound field after it");
}

static void commit_gap(struct hdr_exit *exit, struct trial *trial) {
    step_merge(trial_step(trial, "x.4"), &exit->pending_gap);
    exit->pending_gap = (struct step){0};
}

static bool ends_content(const struct hdr_exit *exit, const struct packet *drm) {
    return exit->has_content && ((drm_is_zeroed(drm) && !exit->content_zeroed) ||
                                 (packet_get(drm, DRM_EOTF) == 0 && exit->content_eotf != 0));
}

static void judge_after_switch(struct hdr_exit *exit, const struct seen_packet *drm) {
    uint32_t pb = 1;
    while (pb <= DRM_LENGTH && drm->packet.body[pb] == 0)
        pb++;
    exit->zeros_in_field |= pb > DRM_LENGTH;
    if (pb > DRM_LENGTH)
        return;
    struct step violation = {0};
    step_fail(&violation, drm->place, ZEROS_EXPECTED, "a DRM InfoFrame with EOTF %u and PB%u = 0x%02X",
              packet_get(&drm->packet, DRM_EOTF), pb, drm->packet.body[pb]);
    weigh(exit, (uint64_t)drm->place.character, &violation);
}

bool hdr_exit_packet(struct hdr_exit *exit, struct trial *trial, const struct seen_packet *drm) {
    if (exit->stage != STAGE_SWITCHED && ends_content(exit, &drm->packet)) {
        /* One field without the InfoFrame was still the content's. */
        if (exit->stage == STAGE_CONTENT || (!has_switched(exit) && !exit->window.unplaced))
            open_window(exit, trial, STAGE_SWITCHED, trial->field->start);
        else if (!has_switched(exit))
            place_switch(exit, trial->field->start);
        exit->stage = STAGE_SWITCHED;
    }
    if (exit->stage == STAGE_SWITCHED) {
        judge_after_switch(exit, drm);
        return false;
    }
    commit_gap(exit, trial);
    exit->stage = STAGE_CONTENT;
    exit->has_content = exit->content_in_field = true;
    exit->content_zeroed = drm_is_zeroed(&drm->packet);
    exit->content_eotf = packet_get(&drm->packet, DRM_EOTF);
    return true;
}

/* x.8. Muted fields do not move the clock, so a loss anywhere in an AVMUTE is as near as its start. */
static void note_loss(struct hdr_exit *exit) {
    struct hdr_window *window = &exit->window;
    if (exit->clock == 0)
        return;
    exit->lost_sync = true;
    exit->loss_clock = exit->clock;
    if (exit->stage != STAGE_CONTENT && !window->over) {
        window->lost_at_switch |= window->latest == NOT_YET || exit->clock - window->clock <= NEAR_FIELDS;
        window->blind = true;
    }
}

/* Until the switch has shown, each field that shows nothing may still come before it. */
static void follow_silence(struct hdr_exit *exit, const struct trial *trial, const struct field *field) {
    if (trial_sees_absence(trial, PACKET_DRM)) {
        exit->window.silent_fields++;
    } else if (!has_switched(exit) && field->ended_by != END_STREAM) {
        exit->window.unplaced = true;
        exit->window.latest = exit->window.last_zeros_end = field->end;
    }
}

static void watch_window(struct hdr_exit *exit, const struct trial *trial, const struct field *field) {
    struct hdr_window *window = &exit->window;
    struct step found = {0};
    bool undecided_miss = !field->whole && !exit->zeros_in_field && window->cadence.misses > 0;
    cadence_judge(&window->cadence, &found, trial, PACKET_DRM, exit->zeros_in_field, ZEROS_EXPECTED);
    if (exit->zeros_in_field && field->end > window->last_zeros_end)
        window->last_zeros_end = field->end;
    if (found.verdict == VERDICT_FAIL && seconds_between(window, window->latest, window->last_zeros_end) > 0)
        snprintf(found.observed, sizeof found.observed, "none in fields %d and %d, %.2f s after the switch",
                 found.first.field, field->number,
                 seconds_between(window, window->latest, window->last_zeros_end));
    if (field->end > window->latest && field->kind == FIELD_MUTED)
        step_doubt(&found, "the source set AVMUTE inside the two seconds, so they show no content");
    else if (field->end > window->latest && field->ended_by == END_VSYNC && (field->odd || !field->whole))
        step_doubt(&found, "the fields were not steady inside the two seconds");
    weigh(exit, field->start, &found);
    window->blind |= field->ended_by != END_VSYNC && field->ended_by != END_STREAM;
    window->over |= has_switched(exit) && !undecided_miss &&
                    seconds_between(window, window->latest, field->end) >= WINDOW_SECONDS;
}

/* Part 3 lets a source send zeros from the start; then only the marks say when the switch came. */
static void take_marks(struct hdr_exit *exit, struct trial *trial, const struct field *field) {
    if (field->switch_asked != NOWHERE) {
        /* What had stopped before anyone asked was no switch. */
        if (exit->stage == STAGE_SILENT && has_switched(exit)) {
            commit_gap(exit, trial);
            exit->stage = STAGE_CONTENT;
        }
        if (exit->content_zeroed && exit->stage != STAGE_SWITCHED) {
            open_window(exit, trial, STAGE_SWITCHED, (uint64_t)field->switch_asked);
            exit->window.latest = NOT_YET;
            exit->window.cadence = exit->content_cadence;
        }
    }
    if (field->switch_confirmed != NOWHERE && exit->stage == STAGE_SWITCHED &&
        exit->window.latest == NOT_YET) {
        exit->confirmed = true;
        place_switch(exit, (uint64_t)field->switch_confirmed);
    }
}

void hdr_exit_field(struct hdr_exit *exit, struct trial *trial, const struct field *field) {
    if (trial->gap.seen && !exit->has_gap) {
        exit->has_gap = true;
        exit->gap_clock = exit->clock;
    }
    if (field->format_changed)
        note_loss(exit);
    if (exit->stage != STAGE_SWITCHED) {
        bool in_tail = exit->has_content && !exit->content_in_field;
        if (in_tail && exit->stage == STAGE_CONTENT && field->ended_by != END_STREAM)
            open_window(exit, trial, STAGE_SILENT, field->start);
        cadence_judge(&exit->content_cadence, in_tail ? &exit->pending_gap : trial_step(trial, "x.4"), trial,
                      PACKET_DRM, exit->content_in_field, "a DRM InfoFrame in every two fields");
    }
    if (exit->stage == STAGE_SILENT)
        follow_silence(exit, trial, field);
    if (exit->stage != STAGE_CONTENT)
        watch_window(exit, trial, field);
    if (exit->content_in_field)
        exit->content_end = field->end;
    if (exit->stage != STAGE_SWITCHED && !has_switched(exit))
        exit->content_account = trial->account;
    take_marks(exit, trial, field);
    exit->clock += field->whole && field->kind != FIELD_MUTED;
    exit->position = field->end;
    exit->content_in_field = exit->zeros_in_field = false;
    if (field->link_down)
        note_loss(exit);
}

static bool is_unconfirmed(const struct hdr_exit *exit) {
    return exit->content_zeroed && !exit->confirmed;
}

static void conclude_window(const struct hdr_exit *exit, const struct trial *trial, struct step *step) {
    const struct hdr_window *window = &exit->window;
    char why[DETAIL_SIZE];
    bool gap_inside =
        trial->gap.seen && seconds_between(window, window->latest, trial->gap.at) < WINDOW_SECONDS;
    if (is_unconfirmed(exit)) {
        step_doubt(
            step,
            "the source sends zeros from the start, and this capture does not record when it was switched");
    } else if (!has_switched(exit)) {
        snprintf(why, sizeof why, "no switch to SDR was seen%s%s", trial->gap.seen ? ": " : "",
                 trial->gap.seen ? trial->gap.cause : "");
        step_doubt(step, why);
    } else if (window->lost_at_switch) {
        snprintf(why, sizeof why, "sync was lost at the switch, so step %u.8 skips this one",
                 trial->plan->part);
        step_default(step, VERDICT_SKIP, why);
    } else if (window->step.verdict == VERDICT_FAIL ||
               (window->step.verdict == VERDICT_ERROR && window->rate_hz > 0 && !gap_inside)) {
        step_merge(step, &window->step);
    } else if (window->rate_hz <= 0) {
        step_doubt(step, trial->rate_doubt);
    } else if (gap_inside) {
        snprintf(why, sizeof why, "inside the two seconds, away from the switch: %s", trial->gap.cause);
        step_doubt(step, why);
    } else if (!window->over) {
        snprintf(why, sizeof why, "the capture ends %.2f s after the switch, inside the two seconds",
                 seconds_between(window, window->latest, exit->position));
        step_doubt(step, why);
    } else {
        step_pass(step);
    }
}

void hdr_exit_conclude(struct hdr_exit *exit, struct trial *trial) {
    const struct hdr_window *window = &exit->window;
    if (!exit->has_content)
        return;
    conclude_window(exit, trial, trial_step(trial, "x.9"));
    bool switched = has_switched(exit);
    uint32_t fields_after = trial->account.fields[FIELD_SOUND] - exit->content_account.fields[FIELD_SOUND];
    if (trial->account.fields[FIELD_DAMAGED] - exit->content_account.fields[FIELD_DAMAGED] > fields_after)
        step_doubt(trial_step(trial, "x.9"), ONLY_DAMAGED);

    /* The other steps rest on what came before the switch. */
    trial->account = exit->content_account;
    trial->gap.seen &= trial->gap.at < exit->content_end && !(switched && window->lost_at_switch &&
                                                              exit->gap_clock + NEAR_FIELDS >= window->clock);
    if (switched && window->latest != NOT_YET) {
        trial->switch_at = (int64_t)window->latest;
        trial->switch_window_end =
            window->rate_hz > 0 ? trial->switch_at + (int64_t)(WINDOW_SECONDS * window->rate_hz) : NOWHERE;
    }
}

enum judge_wish hdr_exit_wish(const struct hdr_exit *exit, const struct trial *trial, double *fraction) {
    const struct hdr_window *window = &exit->window;
    if (!trial->switch_asked)
        return exit->has_content ? JUDGE_WANTS_SWITCH : JUDGE_HAS_ENOUGH;
    *fraction = 0;
    if (!has_switched(exit) || is_unconfirmed(exit))
        return JUDGE_AWAITS_SWITCH;
    *fraction = seconds_between(window, window->latest, exit->position) / WINDOW_SECONDS;
    return window->over || window->rate_hz <= 0 ? JUDGE_HAS_ENOUGH : JUDGE_WANTS_MORE;
}
