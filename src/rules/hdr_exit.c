#include "hdr_exit.h"

#include <stdio.h>

static const double WINDOW_SECONDS = 2;
static const char ZEROS_EXPECTED[] =
    "DRM InfoFrames with PB1 to PB26 all 0, once per two fields, for 2 s after the switch";

enum {
    NEAR_FIELDS = 2,         /* x.8: how near to the switch a loss of sync must be */
    SILENCE_FIELDS = 2,      /* fewer without the InfoFrame are within its rate */
    FIELDS_BEFORE_ASKING = 8 /* enough to show a rate that is too low in any pattern up to one in six */
};

static uint64_t window_end(const struct hdr_exit *exit, const struct trial *trial) {
    return trial->rate_hz > 0 ? exit->switch_at + (uint64_t)(WINDOW_SECONDS * trial->rate_hz) : UINT64_MAX;
}

static double seconds_after_switch(const struct hdr_exit *exit, const struct trial *trial, uint64_t at) {
    return at > exit->switch_at ? (double)(at - exit->switch_at) / trial->rate_hz : 0;
}

static void open_window(struct hdr_exit *exit, enum exit_stage stage, uint64_t at) {
    exit->stage = stage;
    exit->switch_at = exit->last_zeros_end = at;
    exit->switch_clock = exit->clock;
    exit->silent_fields = 0;
    exit->zero_cadence = (struct cadence){0};
    exit->window = (struct step){0};
    exit->window_over = false;
    exit->lost_at_switch = exit->lost_sync && exit->clock - exit->last_loss_clock <= NEAR_FIELDS;
}

static bool has_switched(const struct hdr_exit *exit) {
    return exit->stage == STAGE_SWITCHED ||
           (exit->stage == STAGE_SILENT && exit->silent_fields >= SILENCE_FIELDS);
}

static void commit_gap(struct hdr_exit *exit, struct trial *trial) {
    step_merge(trial_step(trial, "x.4"), &exit->pending_gap);
    exit->pending_gap = (struct step){0};
}

static bool ends_content(const struct hdr_exit *exit, const struct packet *drm) {
    return exit->has_content && ((drm_is_zeroed(drm) && !exit->content_zeroed) ||
                                 (packet_get(drm, DRM_EOTF) == 0 && exit->content_eotf != 0));
}

static void judge_after_switch(struct hdr_exit *exit, const struct trial *trial,
                               const struct seen_packet *drm) {
    uint64_t at = (uint64_t)drm->place.character;
    bool in_window =
        trial->rate_hz > 0 ? at < window_end(exit, trial) : exit->clock <= exit->switch_clock + NEAR_FIELDS;
    exit->zeros_in_field |= drm_is_zeroed(&drm->packet);
    for (uint32_t pb = 1; pb <= DRM_LENGTH && in_window && !exit->blind; pb++) {
        if (drm->packet.body[pb] != 0) {
            step_fail(&exit->window, drm->place, ZEROS_EXPECTED,
                      "a DRM InfoFrame with EOTF %u and PB%u = 0x%02X", packet_get(&drm->packet, DRM_EOTF),
                      pb, drm->packet.body[pb]);
            return;
        }
    }
}

bool hdr_exit_packet(struct hdr_exit *exit, struct trial *trial, const struct seen_packet *drm) {
    if (exit->stage != STAGE_SWITCHED && ends_content(exit, &drm->packet)) {
        if (!has_switched(exit))
            open_window(exit, STAGE_SWITCHED, trial->field->start);
        exit->stage = STAGE_SWITCHED;
    }
    if (exit->stage == STAGE_SWITCHED) {
        judge_after_switch(exit, trial, drm);
        return false;
    }
    commit_gap(exit, trial);
    exit->stage = STAGE_CONTENT;
    exit->has_content = exit->content_in_field = true;
    exit->content_zeroed = drm_is_zeroed(&drm->packet);
    exit->content_eotf = packet_get(&drm->packet, DRM_EOTF);
    return true;
}

static void note_loss(struct hdr_exit *exit) {
    if (exit->clock == 0 || (exit->stage == STAGE_SWITCHED && exit->window_over))
        return;
    if (!exit->lost_sync)
        exit->first_loss_clock = exit->clock;
    exit->lost_sync = true;
    exit->last_loss_clock = exit->clock;
    if (exit->stage == STAGE_CONTENT)
        return;
    exit->lost_at_switch |= exit->clock - exit->switch_clock <= NEAR_FIELDS;
    exit->blind |= !exit->lost_at_switch;
}

static void watch_window(struct hdr_exit *exit, const struct trial *trial, const struct field *field) {
    uint64_t end = window_end(exit, trial);
    /* Without a rate, only the first fields are sure to lie within two seconds. */
    bool timed = trial->rate_hz > 0 || exit->clock < exit->switch_clock + SILENCE_FIELDS;
    if (exit->window_over || exit->blind || !timed)
        return;
    bool had_failed = exit->window.verdict == VERDICT_FAIL;
    bool undecided_miss = !field->whole && !exit->zeros_in_field && exit->zero_cadence.misses > 0;
    cadence_judge(&exit->zero_cadence, &exit->window, field, PACKET_DRM, exit->zeros_in_field,
                  ZEROS_EXPECTED);
    if (exit->zeros_in_field)
        exit->last_zeros_end = field->end;
    if (!had_failed && exit->window.verdict == VERDICT_FAIL && exit->last_zeros_end > exit->switch_at &&
        trial->rate_hz > 0)
        snprintf(exit->window.observed, sizeof exit->window.observed,
                 "none in fields %d and %d, %.2f s after the switch", exit->window.first.field, field->number,
                 seconds_after_switch(exit, trial, exit->last_zeros_end));
    exit->window_over = field->end >= end && !undecided_miss;
}

static void take_marks(struct hdr_exit *exit, struct trial *trial, const struct field *field) {
    if (field->switch_asked != NOWHERE) {
        exit->asked = true;
        exit->asked_at = (uint64_t)field->switch_asked;
        /* What had stopped before anyone asked was no switch. */
        if (exit->stage == STAGE_SILENT && exit->silent_fields >= SILENCE_FIELDS) {
            commit_gap(exit, trial);
            exit->stage = STAGE_CONTENT;
        }
    }
    if (field->switch_confirmed == NOWHERE)
        return;
    exit->confirmed = true;
    if (exit->content_zeroed && exit->stage != STAGE_SWITCHED && !has_switched(exit))
        open_window(exit, STAGE_SWITCHED, (uint64_t)field->switch_confirmed);
}

void hdr_exit_field(struct hdr_exit *exit, struct trial *trial, const struct field *field) {
    if (field->format_changed)
        note_loss(exit);
    if (exit->stage != STAGE_SWITCHED) {
        struct step *step =
            exit->has_content && !exit->content_in_field ? &exit->pending_gap : trial_step(trial, "x.4");
        if (exit->stage == STAGE_CONTENT && exit->has_content && !exit->content_in_field && field->whole)
            open_window(exit, STAGE_SILENT, field->start);
        cadence_judge(&exit->content_cadence, step, field, PACKET_DRM, exit->content_in_field,
                      "a DRM InfoFrame in every two fields");
    }
    if (exit->stage != STAGE_CONTENT)
        watch_window(exit, trial, field);
    take_marks(exit, trial, field);
    exit->silent_fields += field->whole && exit->stage == STAGE_SILENT;
    exit->clock += field->whole;
    exit->position = field->end;
    exit->content_in_field = exit->zeros_in_field = false;
    if (field_lost_sync(field))
        note_loss(exit);
    if (field->ended_by == END_DATA_LOST)
        exit->blind = true;
}

/* Part 3 lets a source send zeros from the start; then only the marks say when the switch came. */
static bool zeros_stopped_too_soon(const struct hdr_exit *exit, const struct trial *trial) {
    return exit->asked && (double)exit->switch_at < (double)exit->asked_at + WINDOW_SECONDS * trial->rate_hz;
}

static void conclude_window(const struct hdr_exit *exit, const struct trial *trial, struct step *step) {
    char why[DETAIL_SIZE];
    bool switch_unseen = exit->content_zeroed && exit->stage != STAGE_SWITCHED;
    if (switch_unseen && !exit->confirmed) {
        step_doubt(
            step,
            "the source sends zeros from the start, and this capture does not record when it was switched");
    } else if (!has_switched(exit)) {
        step_doubt(step, exit->lost_sync ? "sync was lost, and no switch to SDR was seen"
                                         : "no switch to SDR was seen");
    } else if (exit->lost_at_switch) {
        snprintf(why, sizeof why, "sync was lost at the switch, so step %u.8 skips this one",
                 trial->plan->part);
        step_default(step, VERDICT_SKIP, why);
    } else if (switch_unseen && !zeros_stopped_too_soon(exit, trial)) {
        step_doubt(step,
                   "the zeros stopped before the switch was confirmed, so the two seconds cannot be timed");
    } else if (exit->window.verdict >= VERDICT_ERROR) {
        step_merge(step, &exit->window);
    } else if (trial->rate_hz <= 0) {
        step_doubt(step, NEEDS_RATE);
    } else if (exit->blind && !exit->window_over) {
        step_doubt(step, "sync was lost inside the two seconds, away from the switch; check the cable");
    } else if (!exit->window_over) {
        snprintf(why, sizeof why, "the capture ends %.2f s after the switch, inside the two seconds",
                 seconds_after_switch(exit, trial, exit->position));
        step_doubt(step, why);
    } else {
        step_pass(step);
    }
}

void hdr_exit_conclude(struct hdr_exit *exit, struct trial *trial) {
    if (!exit->has_content)
        return;
    conclude_window(exit, trial, trial_step(trial, "x.9"));
    uint32_t fields_before = has_switched(exit) ? exit->switch_clock : exit->clock;
    if (exit->lost_sync && exit->first_loss_clock + NEAR_FIELDS < fields_before)
        step_doubt(trial_step(trial, "x.4"), "sync was lost before the switch; check the cable");
    if (fields_before < FIELDS_FOR_PASS)
        step_doubt(trial_step(trial, "x.4"), "fewer than 3 whole fields came before the switch");
    if (has_switched(exit)) {
        trial->switch_at = (int64_t)exit->switch_at;
        trial->switch_window_end = trial->rate_hz > 0 ? (int64_t)window_end(exit, trial) : NOWHERE;
    }
}

enum judge_wish hdr_exit_wish(const struct hdr_exit *exit, const struct trial *trial, double *fraction) {
    if (!trial->switch_asked) {
        uint32_t wanted =
            trial->fields_wanted > FIELDS_BEFORE_ASKING ? trial->fields_wanted : FIELDS_BEFORE_ASKING;
        *fraction = (double)exit->clock / wanted;
        return exit->clock < wanted ? JUDGE_WANTS_MORE
               : exit->has_content  ? JUDGE_WANTS_SWITCH
                                    : JUDGE_HAS_ENOUGH;
    }
    *fraction = 0;
    if (exit->blind || trial->rate_hz <= 0)
        return JUDGE_HAS_ENOUGH;
    if (!has_switched(exit))
        return JUDGE_AWAITS_SWITCH;
    *fraction = seconds_after_switch(exit, trial, exit->position) / WINDOW_SECONDS;
    return exit->window_over ? JUDGE_HAS_ENOUGH : JUDGE_WANTS_MORE;
}
