/* HF1-53: the Dynamic Range and Mastering InfoFrame. docs/hf1-53.md has the readings. */
#include "hdr_exit.h"

#include <stdio.h>

enum { COORDINATES = 8, FIRST_COORDINATE_PB = 3 };

static const struct part {
    uint8_t number;
    const char *id;
    enum cdf_flag flag;
    uint8_t sink_eotfs; /* the EDID's ET bits */
    enum content content;
    uint8_t eotf;
    bool sink_supports_it;
} parts[] = {
    {3, "sdr", CDF_HDR_TRADITIONAL_SDR, 0x1, CONTENT_HDR_SDR_GAMMA, 0, true},
    {4, "hdr", CDF_HDR_TRADITIONAL_HDR, 0x3, CONTENT_HDR_GAMMA, 1, true},
    {5, "st2084", CDF_HDR_ST2084, 0x5, CONTENT_HDR_ST2084, 2, true},
    {6, "hdr-off", CDF_HDR_TRADITIONAL_HDR, 0x5, CONTENT_HDR_GAMMA, 1, false},
    {7, "st2084-off", CDF_HDR_ST2084, 0x3, CONTENT_HDR_ST2084, 2, false},
};

static const struct {
    const char *step, *title;
} coordinates[COORDINATES] = {
    {"x.5.7", "Primary 0's x must be at most 0xC350"},
    {"x.5.8", "Primary 0's y must be at most 0xC350"},
    {"x.5.9", "Primary 1's x must be at most 0xC350"},
    {"x.5.10", "Primary 1's y must be at most 0xC350"},
    {"x.5.11", "Primary 2's x must be at most 0xC350"},
    {"x.5.12", "Primary 2's y must be at most 0xC350"},
    {"x.5.13", "The white point's x must be at most 0xC350"},
    {"x.5.14", "The white point's y must be at most 0xC350"},
};

struct state {
    struct sightings drms;
    struct hdr_exit exit;
};

static const struct part *part_of(const struct iteration_plan *plan) {
    return &parts[plan->part - parts[0].number];
}

static void plan_iterations(const struct cdf *cdf, struct test_plan *plan) {
    const enum cdf_flag flags[] = {CDF_HDR_TRADITIONAL_SDR, CDF_HDR_TRADITIONAL_HDR, CDF_HDR_ST2084};
    if (!plan_require(plan, cdf, "1", "The source must declare HDR static metadata", flags, COUNT_OF(flags),
                      VERDICT_SKIP))
        return;
    for (const struct part *part = parts; part < parts + COUNT_OF(parts); part++) {
        if (cdf->flags[part->flag] != CDF_YES)
            continue;
        struct iteration_plan *iteration = plan_add(plan, part->number, "%s", part->id);
        iteration->request.content = part->content;
        iteration->edid.hdr_eotfs = part->sink_eotfs;
        iteration->edid.withheld_eotfs = (uint8_t)(1U << part->eotf & ~part->sink_eotfs);
        iteration->has_switch = part->sink_supports_it;
    }
}

static void list_steps(const struct iteration_plan *plan, struct steps *steps) {
    uint8_t part = plan->part;
    if (!plan->has_switch) {
        steps_add(steps, part, "x.3.1", "No DRM InfoFrame may have the EOTF that the sink lacks");
        return;
    }
    steps_add(steps, part, "x.4", "The DRM InfoFrame must come once per two fields");
    steps_add(steps, part, "x.5.1", "The DRM InfoFrame must be version 1");
    steps_add(steps, part, "x.5.2", "Its length must be 26");
    steps_add(steps, part, "x.5.3", "PB1 bits 7-3 must be 0");
    steps_add(steps, part, "x.5.4", "The EOTF must be the content's");
    steps_add(steps, part, "x.5.5", "PB2 bits 7-3 must be 0");
    steps_add(steps, part, "x.5.6", "The descriptor ID must be 0");
    for (size_t i = 0; i < COORDINATES; i++)
        steps_add(steps, part, coordinates[i].step, coordinates[i].title);
    steps_add(steps, part, "x.9", "Two seconds of zeroed DRM must follow the switch to SDR");
}

static void judge_coordinate(struct trial *trial, const struct seen_packet *drm, size_t index) {
    struct step *step = trial_step(trial, coordinates[index].step);
    uint8_t low = (uint8_t)(FIRST_COORDINATE_PB + 2 * index);
    uint16_t value = load_le16(drm->packet.body + low);
    if (value > DRM_COORDINATE_LIMIT)
        step_fail(step, drm->place, "at most 0xC350 (1.0)", "0x%04X (%.5f) in PB%u and PB%u", value,
                  (double)value / DRM_COORDINATE_LIMIT, low, low + 1U);
    else if (!packet_shows(drm, (struct packet_field){low, 7, 0}) ||
             !packet_shows(drm, (struct packet_field){(uint8_t)(low + 1), 7, 0}))
        step_doubt(step, NOT_IN_DUMP);
    else
        step_pass(step);
}

static void judge_content(struct trial *trial, const struct seen_packet *drm) {
    step_expect_header(trial_step(trial, "x.5.1"), drm, 1, 1);
    step_expect_header(trial_step(trial, "x.5.2"), drm, 2, DRM_LENGTH);
    step_expect(trial_step(trial, "x.5.3"), drm, "PB1 bits 7-3", (struct packet_field){1, 7, 3}, 0);
    step_expect(trial_step(trial, "x.5.4"), drm, "EOTF", DRM_EOTF, part_of(trial->plan)->eotf);
    step_expect(trial_step(trial, "x.5.5"), drm, "PB2 bits 7-3", (struct packet_field){2, 7, 3}, 0);
    step_expect(trial_step(trial, "x.5.6"), drm, "descriptor ID", DRM_DESCRIPTOR, 0);
    for (size_t i = 0; i < COORDINATES; i++)
        judge_coordinate(trial, drm, i);
}

static void take_packet(struct trial *trial, const struct seen_packet *seen) {
    struct state *state = trial->state;
    uint32_t eotf = packet_get(&seen->packet, DRM_EOTF);
    if (seen->packet.header[0] != PACKET_DRM)
        return;
    if (!trial->plan->has_switch) {
        if (eotf == part_of(trial->plan)->eotf)
            step_fail(trial_step(trial, "x.3.1"), seen->place, "only an EOTF that the EDID offers",
                      "EOTF = %u", eotf);
    } else if (trial->is_snapshot || hdr_exit_packet(&state->exit, trial, seen)) {
        judge_content(trial, seen);
    }
}

static void take_field(struct trial *trial, const struct field *field) {
    struct state *state = trial->state;
    sightings_add(&state->drms, trial, PACKET_DRM);
    if (trial->plan->has_switch)
        hdr_exit_field(&state->exit, trial, field);
}

static void conclude(struct trial *trial) {
    struct state *state = trial->state;
    if (!trial->plan->has_switch) {
        sightings_conclude(&state->drms, trial, trial_step(trial, "x.3.1"));
        return;
    }
    if (trial->is_snapshot) {
        step_doubt(trial_step(trial, "x.4"), NEEDS_STREAM);
        step_doubt(trial_step(trial, "x.9"), NEEDS_STREAM);
    } else {
        hdr_exit_conclude(&state->exit, trial);
    }
    steps_default(&trial->steps, VERDICT_ERROR,
                  state->drms.hidden ? ONLY_DAMAGED : "no DRM InfoFrame to judge");
}

static enum judge_wish wish(const struct trial *trial, double *fraction) {
    const struct state *state = trial->state;
    return hdr_exit_wish(&state->exit, trial, fraction);
}

const struct procedure procedure_hf1_53 = {.plan = plan_iterations,
                                           .list_steps = list_steps,
                                           .state_size = sizeof(struct state),
                                           .packet_in_question = PACKET_DRM,
                                           .packet = take_packet,
                                           .field = take_field,
                                           .conclude = conclude,
                                           .wish = wish};
