/* HF1-34: video timing and the GCP with YCbCr 4:2:0 deep colour. docs/hf1-34.md has the readings. */
#include "procedure.h"

#include "decode/phase.h"
#include "hdmi/packing.h"

#include <stdio.h>

enum { PART = 8 };

static const struct depth {
    uint8_t bits_per_pixel;
    enum cdf_flag flag;
    const char *step, *title;
} depths[] = {
    {30, CDF_YCBCR_420_DC10, "8.7", "CD must be 5 at 10 bits"},
    {36, CDF_YCBCR_420_DC12, "8.8", "CD must be 6 at 12 bits"},
    {48, CDF_YCBCR_420_DC16, "8.9", "CD must be 7 at 16 bits"},
};

static const char *const default_phase_steps[] = {"8.10.3.1", "8.10.3.2", "8.10.3.3", "8.10.3.4"};

struct state {
    struct sightings gcps;
    bool any_gcp, any_depth_gcp, any_default_phase;
    bool default_phase; /* in the latest GCP with a depth */
    bool default_phase_in_field;
};

static void plan_iterations(const struct cdf *cdf, struct test_plan *plan) {
    const enum cdf_flag depth_flags[] = {depths[0].flag, depths[1].flag, depths[2].flag};
    if (!plan_require(plan, cdf, "1", "The source must declare 4:2:0 deep colour", depth_flags,
                      COUNT_OF(depth_flags), VERDICT_SKIP))
        return;
    bool has_420 = plan_require(plan, cdf, "2", "It must declare 4:2:0",
                                (const enum cdf_flag[]){CDF_YCBCR_420}, 1, VERDICT_FAIL);
    bool has_rate = plan_require(plan, cdf, "3", "It must declare character rates above 340 Mcsc",
                                 (const enum cdf_flag[]){CDF_ABOVE_340}, 1, VERDICT_FAIL);
    if (!has_420 || !has_rate)
        return;
    const struct cdf_modes *list = &cdf->lists[CDF_FORMATS_420];
    for (size_t i = 0; i < list->count; i++) {
        for (const struct depth *depth = depths; depth < depths + COUNT_OF(depths); depth++) {
            if (cdf->flags[depth->flag] != CDF_YES)
                continue;
            uint8_t vic = list->modes[i].vic;
            struct iteration_plan *iteration =
                plan_add(plan, PART, "vic%u-%ubpp", vic, depth->bits_per_pixel);
            iteration->optional = i > 0;
            iteration->request.mode =
                (struct video_mode){vic, depth->bits_per_pixel, ENCODING_YCBCR_420, STRUCTURE_2D};
            iteration->edid =
                (struct edid_request){.sink = EDID_SINK_UHD_420, .deep_420_bits = depth->bits_per_pixel};
        }
    }
    if (plan->count == 0)
        plan_nothing_declared(
            plan, "4:2:0 deep colour is declared, but Source_HDMI_YCBCR_420_Video_Formats lists no format");
}

static const struct depth *depth_of(const struct iteration_plan *plan) {
    const struct depth *depth = depths;
    while (depth + 1 < depths + COUNT_OF(depths) &&
           depth->bits_per_pixel != plan->request.mode.bits_per_pixel)
        depth++;
    return depth;
}

static void list_steps(const struct iteration_plan *plan, struct steps *steps) {
    steps_add(steps, PART, "8", "A General Control Packet must be sent");
    steps_add(steps, PART, "8.2", "The GCP's HB1 and HB2 must be 0");
    steps_add(steps, PART, "8.4", "The GCP's four subpackets must be equal");
    steps_add(steps, PART, "8.5", "SB0 must be 0x00, 0x01 or 0x10");
    steps_add(steps, PART, "8.6", "SB3 to SB6 must be 0");
    steps_add(steps, PART, depth_of(plan)->step, depth_of(plan)->title);
    steps_add(steps, PART, "8.10.1", "PP must be the last phase of the latest video period");
    steps_add(steps, PART, "8.10.2", "The character rate must suit the depth");
    steps_add(steps, PART, "8.10.3.1", "Default_Phase: video must start at phase 0");
    steps_add(steps, PART, "8.10.3.2", "Default_Phase: blanking must start at phase 0");
    steps_add(steps, PART, "8.10.3.3", "Default_Phase: PP must be the last phase");
    steps_add(steps, PART, "8.10.3.4", "Default_Phase: sync edges must fall at phase 0");
    steps_add(steps, PART, "8.10.4", "Default_Phase may be set only if it is kept");
    steps_add(steps, PART, "8.11", "Every line must have the format's timing");
}

static void judge_subpackets(struct trial *trial, const struct seen_packet *gcp) {
    struct step *step = trial_step(trial, "8.4");
    const uint8_t *body = gcp->packet.body;
    for (uint32_t i = SUBPACKET_SIZE; i < PACKET_BODY_SIZE; i++) {
        uint32_t sb = i % SUBPACKET_SIZE;
        if (!packet_shows(gcp, (struct packet_field){(uint8_t)i, 7, 0})) {
            step_doubt(step, NOT_IN_DUMP);
        } else if (body[i] != body[sb]) {
            step_fail(step, gcp->place, "four equal subpackets",
                      "SB%u is 0x%02X in subpacket 0 and 0x%02X in subpacket %u", sb, body[sb], body[i],
                      i / SUBPACKET_SIZE);
            return;
        }
    }
    step_pass(step);
}

static void judge_layout(struct trial *trial, const struct seen_packet *gcp) {
    uint8_t sb0 = gcp->packet.body[0];
    step_pass(trial_step(trial, "8"));
    step_expect_header(trial_step(trial, "8.2"), gcp, gcp->packet.header[1] ? 1 : 2, 0);
    judge_subpackets(trial, gcp);
    if (sb0 != 0x00 && sb0 != 0x01 && sb0 != 0x10)
        step_fail(trial_step(trial, "8.5"), gcp->place, "SB0 = 0x00, 0x01 or 0x10", "SB0 = 0x%02X", sb0);
    else if (packet_shows(gcp, (struct packet_field){0, 7, 0}))
        step_pass(trial_step(trial, "8.5"));
    else
        step_doubt(trial_step(trial, "8.5"), NOT_IN_DUMP);
    step_expect_zeros(trial_step(trial, "8.6"), gcp, "SB", 3, 6);
}

/* 8.7 to 8.9. The format gate has measured the depth: it is the iteration's. */
static void judge_depth(struct trial *trial, const struct seen_packet *gcp) {
    const struct depth *depth = depth_of(trial->plan);
    uint32_t cd = packet_get(&gcp->packet, GCP_CD);
    char expected[DETAIL_SIZE];
    if (gcp_cd_to_bits_per_pixel(cd) == depth->bits_per_pixel) {
        step_pass(trial_step(trial, depth->step));
        return;
    }
    snprintf(expected, sizeof expected, "CD = %u, as the lines measure %u bpp",
             gcp_bits_per_pixel_to_cd(depth->bits_per_pixel), depth->bits_per_pixel);
    step_fail(trial_step(trial, depth->step), gcp->place, expected, "CD = %u%s", cd,
              cd ? "" : EXTRA_GCP_NOTE);
}

static void judge_pp(struct trial *trial, const struct seen_packet *gcp) {
    static const char *const choices[16] = {
        "none", "0",      "1",      "0 or 1",    "2",      "0 or 2",    "1 or 2",    "0, 1 or 2",
        "3",    "0 or 3", "1 or 3", "0, 1 or 3", "2 or 3", "0, 2 or 3", "1, 2 or 3", "0 to 3"};
    const struct video_mode *mode = &trial->plan->request.mode;
    uint32_t pp = packet_get(&gcp->packet, GCP_PP);
    char expected[DETAIL_SIZE];
    if (gcp->video_before == 0)
        return;
    uint32_t allowed = allowed_pp(gcp->video_before, mode_timing(mode).h_active, mode->bits_per_pixel);
    if (allowed >> pp & 1) {
        step_pass(trial_step(trial, "8.10.1"));
        return;
    }
    snprintf(expected, sizeof expected, "PP = %s, after a video period of %u characters",
             choices[allowed & 15], gcp->video_before);
    step_fail(trial_step(trial, "8.10.1"), gcp->place, expected, "PP = %u", pp);
}

static void take_packet(struct trial *trial, const struct seen_packet *seen) {
    struct state *state = trial->state;
    if (seen->packet.header[0] != PACKET_GCP)
        return;
    state->any_gcp = true;
    judge_layout(trial, seen);
    if (!trial->format_checked)
        return;
    judge_depth(trial, seen);
    if (packet_get(&seen->packet, GCP_CD) == 0)
        return;
    state->any_depth_gcp = true;
    judge_pp(trial, seen);
    state->default_phase = packet_get(&seen->packet, GCP_DEFAULT_PHASE);
    state->default_phase_in_field |= state->default_phase;
    state->any_default_phase |= state->default_phase;
    if (state->default_phase)
        step_expect(trial_step(trial, "8.10.3.3"), seen, "PP", GCP_PP,
                    packing_last_phase(0, trial->plan->request.mode.bits_per_pixel));
}

static void judge_alignment(void *trial, enum phase_point point, bool aligned, uint64_t at,
                            const char *what) {
    static const char *const ids[] = {
        [POINT_VIDEO_START] = "8.10.3.1", [POINT_VIDEO_END] = "8.10.3.2", [POINT_SYNC_EDGE] = "8.10.3.4"};
    struct step *step = trial_step(trial, ids[point]);
    if (aligned)
        step_pass(step);
    else
        step_fail(step, field_place(((struct trial *)trial)->field, at), "phase 0, as Default_Phase is 1",
                  "%s inside a packing group", what);
}

static void take_field(struct trial *trial, const struct field *field) {
    struct state *state = trial->state;
    const struct video_mode *mode = &trial->plan->request.mode;
    sightings_add(&state->gcps, trial, PACKET_GCP);
    if (trial->format_checked && (state->default_phase || state->default_phase_in_field))
        phase_visit_points(field, mode_timing(mode).h_active, mode->bits_per_pixel, judge_alignment, trial);
    state->default_phase_in_field = false;
    step_expect_timing(trial_step(trial, "8.11"), trial);
}

static void judge_rate(struct trial *trial) {
    const struct video_mode *mode = &trial->plan->request.mode;
    struct step *step = trial_step(trial, "8.10.2");
    char expected[DETAIL_SIZE];
    double nominal = mode_character_rate_hz(mode);
    snprintf(expected, sizeof expected, "%.6g Mcsc within 0.5%%", nominal / 1e6);
    if (trial->rate_hz <= 0)
        step_doubt(step, trial->rate_doubt);
    else if (mode_rate_in_tolerance(mode, trial->rate_hz))
        step_pass(step);
    else
        step_fail(step, PLACE_NOWHERE, expected, "%.6g Mcsc (%+.2f%%)", trial->rate_hz / 1e6,
                  100 * (trial->rate_hz / nominal - 1));
}

/* 8.10.4 follows from the four steps before it. */
static void conclude_default_phase(struct trial *trial) {
    const struct state *state = trial->state;
    struct step *overall = trial_step(trial, "8.10.4");
    for (size_t i = 0; i < COUNT_OF(default_phase_steps); i++) {
        struct step *step = trial_step(trial, default_phase_steps[i]);
        if (!state->any_default_phase)
            step_default(step, VERDICT_SKIP, "Default_Phase is 0");
        if (step->verdict == VERDICT_FAIL)
            step_fail(overall, step->first, "Default_Phase = 0, or everything at phase 0",
                      "Default_Phase is incorrectly set: step %s failed", step->id);
        else if (step->verdict == VERDICT_PASS)
            step_pass(overall);
        else if (step->verdict != VERDICT_SKIP)
            step_doubt(overall, "the steps before it could not be judged");
    }
    step_default(overall, VERDICT_SKIP, "Default_Phase is 0");
}

static void conclude(struct trial *trial) {
    const struct state *state = trial->state;
    if (trial->is_snapshot)
        return;
    if (state->any_depth_gcp) {
        judge_rate(trial);
        conclude_default_phase(trial);
        steps_default(&trial->steps, VERDICT_ERROR, "no undamaged video period came before a GCP");
    } else if (state->any_gcp) {
        steps_default(&trial->steps, VERDICT_SKIP, "no GCP has a CD other than 0");
    } else {
        if (!state->gcps.hidden && state->gcps.fields_without >= FIELDS_FOR_PASS - 1)
            step_fail(trial_step(trial, "8"), PLACE_NOWHERE, "a General Control Packet in every field",
                      "none in %u fields", state->gcps.fields_without);
        steps_default(&trial->steps, VERDICT_ERROR, state->gcps.hidden ? ONLY_DAMAGED : "no GCP to judge");
    }
}

const struct procedure procedure_hf1_34 = {.plan = plan_iterations,
                                           .list_steps = list_steps,
                                           .state_size = sizeof(struct state),
                                           .packet_in_question = PACKET_GCP,
                                           .tests_timing = true,
                                           .judges_muted_gcps = true,
                                           .packet = take_packet,
                                           .field = take_field,
                                           .conclude = conclude};
