/* HF1-18: the AVI InfoFrame and GCP at 2160p above 340 Mcsc, and with BT.2020. docs/hf1-18.md has the
 * readings. */
#include "procedure.h"

#include "decode/raster.h"

#include <stdio.h>

enum { PART_2160P = 4, PART_CYCC = 5, PART_BT2020 = 6 };
enum { COLORIMETRY_CYCC = 0x20, COLORIMETRY_RGB_AND_YCC = 0xC0 };

struct state {
    struct cadence avi_cadence;
    struct sightings avis, gcps;

    /* x.4.3.1 concerns a GCP only under certain encodings, which an AVI may announce later. */
    bool has_encoding, depth_matters;
    uint32_t fields_where_depth_matters;
    struct step depth_before_any_avi;
};

static bool declares(const struct cdf_modes *list, uint8_t vic, uint8_t bits_per_pixel) {
    for (size_t i = 0; i < list->count; i++)
        if (list->modes[i].vic == vic && list->modes[i].bits_per_pixel == bits_per_pixel)
            return true;
    return false;
}

static void plan_bt2020(struct test_plan *plan, uint8_t part, const char *id, enum content content,
                        uint8_t colorimetry) {
    for (uint32_t off = 0; off <= 1; off++) {
        struct iteration_plan *iteration = plan_add(plan, part, "%s%s", id, off ? "-off" : "");
        iteration->request.content = content;
        iteration->edid.has_colorimetry = true;
        iteration->edid.colorimetry = off ? 0 : colorimetry;
    }
}

static void plan_iterations(const struct cdf *cdf, struct test_plan *plan) {
    static const char *const structures[] = {"", "fp", "sbs", "tab"};
    if (!plan_require(plan, cdf, "1", "The source must declare character rates above 340 Mcsc",
                      (const enum cdf_flag[]){CDF_ABOVE_340}, 1, VERDICT_SKIP))
        return;
    const struct cdf_modes *list = &cdf->lists[CDF_FORMATS_2160P];
    for (const struct video_mode *mode = list->modes; mode < list->modes + list->count; mode++)
        plan_add(plan, PART_2160P, "vic%u", mode->vic)->request.mode = *mode;
    list = &cdf->lists[CDF_FORMATS_DEEP];
    for (const struct video_mode *mode = list->modes; mode < list->modes + list->count; mode++) {
        if (mode->bits_per_pixel != 30 && mode->bits_per_pixel != 36)
            continue;
        struct iteration_plan *iteration =
            plan_add(plan, PART_2160P, "vic%u-%ubpp", mode->vic, mode->bits_per_pixel);
        iteration->request.mode = *mode;
        iteration->optional = mode->bits_per_pixel == 30 && declares(list, mode->vic, 36);
    }
    list = &cdf->lists[CDF_FORMATS_3D];
    for (const struct video_mode *mode = list->modes; mode < list->modes + list->count; mode++) {
        struct iteration_plan *iteration =
            plan_add(plan, PART_2160P, "vic%u-3d-%s", mode->vic, structures[mode->structure]);
        iteration->request.mode = iteration->edid.mode_3d = *mode;
    }
    if (cdf->flags[CDF_BT2020_101] == CDF_YES)
        plan_bt2020(plan, PART_CYCC, "bt2020-cycc", CONTENT_BT2020_CYCC, COLORIMETRY_CYCC);
    if (cdf->flags[CDF_BT2020_110] == CDF_YES)
        plan_bt2020(plan, PART_BT2020, "bt2020", CONTENT_BT2020, COLORIMETRY_RGB_AND_YCC);
    if (plan->count == 0)
        plan_nothing_declared(
            plan, "Source_Above_340 is Y, but the CDF lists no 2160p format and no BT.2020 colorimetry");
}

static bool sink_lacks_bt2020(const struct iteration_plan *plan) {
    return plan->part != PART_2160P && plan->edid.colorimetry == 0;
}

static bool uses_hdmi_vic(const struct video_mode *mode) {
    return mode->structure == STRUCTURE_2D && cta_to_hdmi_vic(mode->vic);
}

static void list_steps(const struct iteration_plan *plan, struct steps *steps) {
    uint8_t part = plan->part;
    if (sink_lacks_bt2020(plan)) {
        steps_add(steps, part, "x.7", "No AVI may have extended colorimetry if the sink offers none");
        return;
    }
    steps_add(steps, part, "x.3", "The AVI InfoFrame must come once per two fields");
    if (part != PART_2160P) {
        steps_add(steps, part, "x.4.1", "The AVI's C must say extended colorimetry");
        steps_add(steps, part, "x.4.2", "The AVI's EC must say this kind of BT.2020");
        steps_add(steps, part, "x.4.3.1", "The GCP's CD must say deep colour, for RGB and 4:4:4");
        return;
    }
    steps_add(steps, part, "4.4", "The AVI InfoFrame must be version 2");
    if (uses_hdmi_vic(&plan->request.mode))
        steps_add(steps, part, "4.5.1", "The AVI's VIC must be 0, as the format has an HDMI_VIC");
    else
        steps_add(steps, part, "4.6.1", "The AVI's VIC must be a code of the timing sent");
    steps_add(steps, part, "4.7", "PB1 bit 7 must be 0");
    steps_add(steps, part, "4.8", "PB4 bit 7 must be 0");
    steps_add(steps, part, "4.9", "PB14 to PB27 must be 0");
}

/* Whether `vic` has the characters of `asked` at another rate that HDMI 2.0 can carry. */
static bool differs_only_in_rate(const struct video_mode *asked, uint32_t vic) {
    struct video_mode other = *asked;
    struct raster raster = raster_of_mode(asked);
    other.vic = (uint8_t)vic;
    return cta_format(vic) && !cta_same_timing(vic, asked->vic) && raster_fits(&raster, 0, &other) &&
           mode_character_rate_hz(&other) <= FASTEST_CHARACTER_RATE_HZ;
}

static bool timing_needs_rate(const struct video_mode *asked) {
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++)
        if (differs_only_in_rate(asked, vic))
            return true;
    return false;
}

static void expected_vic(const struct video_mode *asked, char expected[DETAIL_SIZE]) {
    char name[FORMAT_NAME_SIZE];
    uint32_t twin = 1;
    while (twin <= VIC_LAST && (twin == asked->vic || !cta_same_timing(twin, asked->vic)))
        twin++;
    if (uses_hdmi_vic(asked))
        snprintf(expected, DETAIL_SIZE, "VIC 0, as %s has HDMI_VIC %u", cta_name(asked->vic, name),
                 cta_to_hdmi_vic(asked->vic));
    else if (twin <= VIC_LAST)
        snprintf(expected, DETAIL_SIZE, "VIC %u or %u (%s)", asked->vic, twin, cta_name(asked->vic, name));
    else
        snprintf(expected, DETAIL_SIZE, "VIC %u (%s)", asked->vic, cta_name(asked->vic, name));
}

/* 4.5.1 and 4.6.1. A wrong VIC is the source's fault only if we know what timing went with it. */
static void judge_vic(struct trial *trial, const struct seen_packet *avi) {
    const struct video_mode *asked = &trial->plan->request.mode;
    struct step *step = trial_step(trial, uses_hdmi_vic(asked) ? "4.5.1" : "4.6.1");
    const struct packet_field version_2_vic = {4, 6, 0}; /* bit 7 is step 4.8 */
    uint32_t vic = packet_get(&avi->packet, version_2_vic);
    bool names_asked = cta_same_timing(vic, asked->vic);
    bool right = uses_hdmi_vic(asked) ? vic == 0 : names_asked;
    char text[DETAIL_SIZE];
    char name[FORMAT_NAME_SIZE];
    if (trial->is_snapshot && !packet_shows(avi, version_2_vic)) {
        step_doubt(step, NOT_IN_DUMP);
    } else if (trial->is_snapshot && !trial->format_checked && !right && !names_asked) {
        snprintf(text, sizeof text,
                 "VIC %u is wrong for %s, but a snapshot cannot show that this was the format sent", vic,
                 cta_name(asked->vic, name));
        step_doubt(step, text);
    } else if (!trial->is_snapshot && !trial->format_checked) {
        return;
    } else if (!trial->is_snapshot && trial->rate_hz <= 0 && timing_needs_rate(asked) &&
               (right || vic == 0 || differs_only_in_rate(asked, vic))) {
        step_doubt(step, trial->rate_doubt);
    } else if (right) {
        step_pass(step);
    } else {
        expected_vic(asked, text);
        step_fail(step, avi->place, text, "VIC %u (%s)", vic, cta_name(vic, name));
    }
}

static void judge_2160p_avi(struct trial *trial, const struct seen_packet *avi) {
    step_expect_header(trial_step(trial, "4.4"), avi, 1, 2);
    judge_vic(trial, avi);
    step_expect(trial_step(trial, "4.7"), avi, "PB1 bit 7", (struct packet_field){1, 7, 7}, 0);
    step_expect(trial_step(trial, "4.8"), avi, "PB4 bit 7", (struct packet_field){4, 7, 7}, 0);
    step_expect_zeros(trial_step(trial, "4.9"), avi, "PB", 14, 27);
}

static void judge_bt2020_avi(struct trial *trial, const struct seen_packet *avi) {
    struct state *state = trial->state;
    bool cycc = trial->plan->part == PART_CYCC;
    uint32_t y = packet_get(&avi->packet, AVI_Y);
    step_expect(trial_step(trial, "x.4.1"), avi, "C", AVI_C, AVI_C_EXTENDED);
    step_expect(trial_step(trial, "x.4.2"), avi, "EC", AVI_EC, cycc ? AVI_EC_BT2020_CYCC : AVI_EC_BT2020);
    if (!packet_shows(avi, (struct packet_field){1, 6, 5}))
        return;
    state->depth_matters = y == ENCODING_YCBCR_444 || (!cycc && y == ENCODING_RGB);
    if (!state->has_encoding && state->depth_matters)
        step_merge(trial_step(trial, "x.4.3.1"), &state->depth_before_any_avi);
    state->has_encoding = true;
}

static void judge_bt2020_gcp(struct trial *trial, const struct seen_packet *gcp) {
    struct state *state = trial->state;
    struct step *step = state->has_encoding ? trial_step(trial, "x.4.3.1") : &state->depth_before_any_avi;
    uint32_t cd = packet_get(&gcp->packet, GCP_CD);
    if ((state->has_encoding && !state->depth_matters) || !packet_shows(gcp, GCP_CD))
        return;
    if (gcp_cd_to_bits_per_pixel(cd) > 24)
        step_pass(step);
    else
        step_fail(step, gcp->place, "CD = 5, 6 or 7 (30, 36 or 48 bpp)", "CD = %u%s", cd,
                  cd ? "" : EXTRA_GCP_NOTE);
}

static void take_packet(struct trial *trial, const struct seen_packet *seen) {
    uint8_t type = seen->packet.header[0];
    if (sink_lacks_bt2020(trial->plan)) {
        if (type == PACKET_AVI && packet_get(&seen->packet, AVI_C) == AVI_C_EXTENDED)
            step_fail(trial_step(trial, "x.7"), seen->place,
                      "C = 0, 1 or 2, as the EDID offers no extended colorimetry", "C = 3, with EC = %u",
                      packet_get(&seen->packet, AVI_EC));
    } else if (trial->plan->part == PART_2160P) {
        if (type == PACKET_AVI)
            judge_2160p_avi(trial, seen);
    } else if (type == PACKET_AVI) {
        judge_bt2020_avi(trial, seen);
    } else if (type == PACKET_GCP) {
        judge_bt2020_gcp(trial, seen);
    }
}

static void take_field(struct trial *trial, const struct field *field) {
    struct state *state = trial->state;
    sightings_add(&state->avis, trial, PACKET_AVI);
    sightings_add(&state->gcps, trial, PACKET_GCP);
    state->fields_where_depth_matters += state->depth_matters && trial_sees_absence(trial, PACKET_GCP);
    if (!sink_lacks_bt2020(trial->plan))
        cadence_judge(&state->avi_cadence, trial_step(trial, "x.3"), trial, PACKET_AVI,
                      field_find(field, PACKET_AVI), "an AVI InfoFrame in every two fields");
}

static void conclude_depth(struct trial *trial) {
    const struct state *state = trial->state;
    struct step *step = trial_step(trial, "x.4.3.1");
    if (step->verdict != VERDICT_NONE || !state->has_encoding)
        return;
    if (!state->depth_matters && state->fields_where_depth_matters == 0)
        step_default(step, VERDICT_SKIP, "the step does not apply to this pixel encoding");
    else if (state->gcps.hidden)
        step_doubt(step, ONLY_DAMAGED);
    else if (state->fields_where_depth_matters >= FIELDS_FOR_PASS - 1)
        step_fail(step, PLACE_NOWHERE, "a GCP with CD = 5, 6 or 7 (30, 36 or 48 bpp)", "no GCP in %u fields",
                  state->fields_where_depth_matters);
    else
        step_doubt(step, trial->is_snapshot ? NEEDS_STREAM : "too few fields to tell whether a GCP is sent");
}

static void conclude(struct trial *trial) {
    const struct state *state = trial->state;
    if (sink_lacks_bt2020(trial->plan)) {
        sightings_conclude(&state->avis, trial, trial_step(trial, "x.7"));
        return;
    }
    if (trial->plan->part != PART_2160P)
        conclude_depth(trial);
    if (trial->is_snapshot)
        step_doubt(trial_step(trial, "x.3"), NEEDS_STREAM);
    steps_default(&trial->steps, VERDICT_ERROR,
                  state->avis.hidden ? ONLY_DAMAGED : "no AVI InfoFrame to judge");
}

const struct procedure procedure_hf1_18 = {.plan = plan_iterations,
                                           .list_steps = list_steps,
                                           .state_size = sizeof(struct state),
                                           .packet_in_question = PACKET_AVI,
                                           .packet = take_packet,
                                           .field = take_field,
                                           .conclude = conclude};
