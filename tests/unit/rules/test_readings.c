/* The readings that all tests share: no PASS without evidence, and no FAIL for our fault or the cable's. */
#include "hdmi/codes.h"
#include "support/judging.h"
#include "support/testing.h"

#include <string.h>

static struct packet packets[2];

static struct link mode_link(struct video_mode mode, uint8_t avi_vic, uint32_t fields) {
    struct link link = {.config = transmitter_config_for(&mode), .fields = fields};
    packets[0] = link_avi(avi_vic, mode.encoding);
    packets[1] = (struct packet){{PACKET_GCP}, {0}};
    for (size_t k = 0; k < SUBPACKET_COUNT; k++)
        packets[1].body[k * SUBPACKET_SIZE + 1] = (uint8_t)gcp_bits_per_pixel_to_cd(mode.bits_per_pixel);
    link.config.field_packets = packets;
    link.config.field_packet_count = mode.bits_per_pixel > 24 ? 2 : 1;
    return link;
}

static struct link small_link_with_avi(uint32_t fields, uint32_t colorimetry) {
    struct link link = link_small(fields);
    packets[0] = link_avi(0, ENCODING_RGB);
    packet_put(&packets[0], AVI_C, colorimetry);
    link.config.field_packets = packets;
    link.config.field_packet_count = 1;
    return link;
}

static const struct video_mode uhd_60 = {97, 24, ENCODING_RGB, STRUCTURE_2D};
static const struct video_mode uhd_420_30 = {97, 30, ENCODING_YCBCR_420, STRUCTURE_2D};

TEST(a_pass_needs_three_whole_fields_but_a_fail_needs_none) {
    struct link link = small_link_with_avi(3, 0);
    assert_judged(judge_link("bt2020-off", &link, 0), VERDICT_PASS, "", "");
    link.fields = 2;
    const struct iteration_result *result = judge_link("bt2020-off", &link, 0);
    assert_judged(result, VERDICT_ERROR, "", "2 sound fields");
    assert_int_equal(step_named(result, "6.7")->verdict, VERDICT_ERROR);
    link = small_link_with_avi(0, AVI_C_EXTENDED);
    assert_judged(judge_link("bt2020-off", &link, 0), VERDICT_FAIL, "6.7 ", "C = 3");
}

static void blank_every_line(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    (void)context, (void)transmitter;
    line->active = false;
}

TEST(syncs_without_video_are_no_evidence) {
    struct link link = small_link_with_avi(9, 0);
    link.config.on_line = blank_every_line;
    assert_judged(judge_link("bt2020-off", &link, 0), VERDICT_ERROR, "", "no video");
}

static void mark_field_5(struct link_line *line, const void *context) {
    if (line->field == 5 && line->number == 9)
        line->mark = token_make(TOKEN_MARK, *(const enum token_mark *)context);
}

TEST(a_break_in_the_capture_withholds_a_pass_but_not_a_fail) {
    struct text tokens = {0};
    struct link link = small_link_with_avi(12, 0);
    link_send(&link, &tokens);
    assert_judged(judge_tokens("bt2020-off", &tokens, 0, "unplugged"), VERDICT_ERROR, "", "unplugged");
    link.edit = mark_field_5;
    link.context = &(enum token_mark){MARK_LOCK_LOST};
    assert_judged(judge_link("bt2020-off", &link, 0), VERDICT_ERROR, "", "sync was lost");
    link.context = &(enum token_mark){MARK_DATA_LOST};
    assert_judged(judge_link("bt2020-off", &link, 0), VERDICT_ERROR, "", "data was lost");
    packet_put(&packets[0], AVI_C, AVI_C_EXTENDED);
    assert_judged(judge_link("bt2020-off", &link, 0), VERDICT_FAIL, "6.7 ", "");
}

TEST(without_a_rate_2160p30_and_2160p60_cannot_be_told_apart) {
    struct link link = mode_link(uhd_60, 97, 3);
    assert_judged(judge_link("vic97", &link, 0), VERDICT_ERROR, "", "--rate");
    link = mode_link(uhd_60, 95, 1);
    assert_judged(judge_link("vic97", &link, 0), VERDICT_ERROR, "", "");
    assert_judged(judge_link("vic97", &link, 594e6), VERDICT_FAIL, "4.6.1 ", "VIC 97 or 107");
    const struct iteration_result *result = judge_link("vic97", &link, 297e6);
    assert_judged(result, VERDICT_ERROR, "", "it sends 3840x2160p30");
    assert_true(result->wrong_format);
    link = mode_link(uhd_60, 96, 1);
    assert_judged(judge_link("vic97", &link, 0), VERDICT_FAIL, "4.6.1 ", "");
}

TEST(only_the_avi_tells_420_at_48_bpp_from_444_at_24) {
    struct link link = mode_link((struct video_mode){97, 48, ENCODING_YCBCR_420, STRUCTURE_2D}, 97, 3);
    assert_judged(judge_link("vic97", &link, 594e6), VERDICT_ERROR, "", "says YCbCr 4:2:0");
    link.config.field_packets++;
    link.config.field_packet_count--;
    assert_judged(judge_link("vic97-48bpp", &link, 594e6), VERDICT_ERROR, "", "no AVI InfoFrame");
}

TEST(a_3d_iteration_says_when_nothing_announces_3d) {
    struct link link = mode_link(uhd_60, 97, 3);
    const struct iteration_result *result = judge_link("vic97-3d-sbs", &link, 594e6);
    assert_judged(result, VERDICT_ERROR, "", "so it is 2D");
    assert_true(result->wrong_format);
    assert_int_equal(result->seen.findings.count, 1);
    assert_string_equal(result->seen.findings.list[0].rule->id, "vsif.3d-not-signalled");
}

/* Channel 0 of the first HSYNC character, so that the edge seems late. */
static void hit_a_sync_edge(struct link_line *line, const void *context) {
    if (line->field == 1 && line->number == *(const uint32_t *)context)
        line->words[110] ^= 1;
}

TEST(a_bit_error_on_a_sync_edge_is_not_the_source_s_timing) {
    struct link link = mode_link(uhd_420_30, 97, 3);
    packets[1].body[2] = packets[1].body[9] = packets[1].body[16] = packets[1].body[23] =
        1; /* Default_Phase */
    assert_judged(judge_link("vic97-30bpp", &link, 371.25e6), VERDICT_PASS, "", "");
    link.edit = hit_a_sync_edge;
    const uint32_t lines[] = {0, 10, 500}; /* the two VSYNC edges, and video */
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        link.context = &lines[i];
        assert_judged(judge_link("vic97-30bpp", &link, 371.25e6), VERDICT_PASS, "", "");
    }
}

struct late_pulse {
    int32_t first_field, last_field;
    uint32_t pixels;
};

static void delay_a_pulse(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    const struct late_pulse *late = context;
    (void)transmitter;
    if (line->number == 500 && line->field >= late->first_field && line->field <= late->last_field) {
        line->h_front += late->pixels;
        line->h_sync -= late->pixels;
    }
}

TEST(what_one_burst_can_do_fails_only_if_it_recurs) {
    struct link link = mode_link(uhd_420_30, 97, 3);
    link.config.on_line = delay_a_pulse;
    link.config.context = &(struct late_pulse){1, 1, 2}; /* two characters */
    assert_judged(judge_link("vic97-30bpp", &link, 371.25e6), VERDICT_ERROR, "", "errors on the link");
    link.config.context = &(struct late_pulse){1, 1, 3};
    assert_judged(judge_link("vic97-30bpp", &link, 371.25e6), VERDICT_FAIL, "8.11 ", "");
    link.config.context = &(struct late_pulse){1, 2, 1};
    assert_judged(judge_link("vic97-30bpp", &link, 371.25e6), VERDICT_ERROR, "", "errors on the link");
    link.config.context = &(struct late_pulse){0, 2, 1};
    assert_judged(judge_link("vic97-30bpp", &link, 371.25e6), VERDICT_FAIL, "8.11 ", "");
}

static void flip_vsync(struct link_line *line, const void *context) {
    if (line->number == 500 && line->field >= *(const int32_t *)context)
        line->words[250] ^= 0x200;
}

static void drop_out_in_video(struct link_line *line, const void *context) {
    if (line->field == 1 && line->number == *(const uint32_t *)context)
        memset(line->words, 0, 50 * sizeof *line->words);
}

TEST(a_glitch_is_the_cable_s_unless_it_is_in_every_field) {
    struct link link = mode_link(uhd_420_30, 97, 3);
    link.config.scrambled = false;
    link.edit = flip_vsync;
    link.context = &(int32_t){1};
    assert_judged(judge_link("vic97-30bpp", &link, 371.25e6), VERDICT_PASS, "", "");
    link.context = &(int32_t){0};
    assert_judged(judge_link("vic97-30bpp", &link, 371.25e6), VERDICT_FAIL, "8.11 ", "field after field");
    link.edit = drop_out_in_video;
    const uint32_t lines[] = {83, 501}; /* after the first line of video, and amid the picture */
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        link.context = &lines[i];
        assert_judged(judge_link("vic97-30bpp", &link, 371.25e6), VERDICT_ERROR, "", "check the cable");
    }
}

static void zero_the_drm_from_field_4(void *drm, struct transmitter *transmitter,
                                      struct transmitter_line *line) {
    (void)transmitter;
    ((struct packet *)drm)->body[1] = line->field < 4 ? 2 : 0;
}

static const char *x9_at(uint8_t avi_vic, double rate_hz) {
    struct link link = mode_link((struct video_mode){.vic = 2, .bits_per_pixel = 24}, avi_vic, 8);
    struct packet *drm = &packets[link.config.field_packet_count++];
    *drm = (struct packet){{PACKET_DRM, 1, DRM_LENGTH}, {0, 2}};
    link.config.on_line = zero_the_drm_from_field_4;
    link.config.context = drm;
    return step_named(judge_link("st2084", &link, rate_hz), "5.9")->observed;
}

TEST(seconds_are_counted_only_at_the_rate_of_the_format_shown) {
    assert_contains(x9_at(2, 27e6), "the capture ends");
    assert_contains(x9_at(2, 54e6), "check --rate");
    assert_contains(x9_at(0, 54e6), "the capture ends"); /* VIC 48 has this raster at 120 Hz */
    assert_contains(x9_at(0, 13.5e6), "check --rate");
}

TEST(hf1_18_takes_no_other_totals_or_rate_for_its_format) {
    struct link link = mode_link(uhd_60, 97, 3);
    assert_judged(judge_link("vic97", &link, 594e6 * 1.009), VERDICT_PASS, "", "");
    assert_judged(judge_link("vic97", &link, 594e6 * 1.011), VERDICT_ERROR, "", "wrong format");
    link.config.timing.h_front -= 48;
    link.config.timing.h_total -= 48;
    assert_judged(judge_link("vic97", &link, 594e6), VERDICT_ERROR, "", "in a total of 4352x2250");
}

TEST(the_rate_is_judged_to_half_a_percent_and_only_if_known) {
    struct link link = mode_link(uhd_420_30, 97, 3);
    assert_judged(judge_link("vic97-30bpp", &link, 371.25e6 / 1.001 * 0.995), VERDICT_PASS, "", "");
    assert_judged(judge_link("vic97-30bpp", &link, 371.25e6 * 1.0051), VERDICT_FAIL, "8.10.2 ", "+0.51%");
    assert_judged(judge_link("vic97-30bpp", &link, 0), VERDICT_ERROR, "", "8.10.2");
}

static enum verdict verdict_of_cdf(const struct cdf *cdf, const char *test, const char *reason) {
    struct run_result run;
    struct error error;
    assert_true(plan_build(cdf, &(struct selection){.tests = &test, .test_count = 1}, &run, &error));
    run_result_combine(&run);
    assert_contains(run.tests[0].reason, reason);
    run_result_free(&run);
    return run.verdict;
}

TEST(a_cdf_that_gives_a_test_nothing_to_run_does_not_pass_it) {
    struct cdf cdf = {.model = ""};
    assert_int_equal(verdict_of_cdf(&cdf, "HF1-18", "Source_Above_340 is absent"), VERDICT_SKIP);
    cdf.flags[CDF_YCBCR_420_DC12] = CDF_YES;
    assert_int_equal(verdict_of_cdf(&cdf, "HF1-34", "step 2"), VERDICT_FAIL);
    cdf.flags[CDF_YCBCR_420] = CDF_YES;
    assert_int_equal(verdict_of_cdf(&cdf, "HF1-34", "step 3"), VERDICT_FAIL);
    cdf.flags[CDF_ABOVE_340] = CDF_YES;
    assert_int_equal(verdict_of_cdf(&cdf, "HF1-34", "nothing to run"), VERDICT_ERROR);
    assert_int_equal(verdict_of_cdf(&cdf, "hf1-18", "nothing to run"), VERDICT_ERROR);
    cdf.flags[CDF_HDR_ST2084] = CDF_YES;
    assert_int_equal(verdict_of_cdf(&cdf, "HF1-53", "2 of 2 iterations could not be judged"), VERDICT_ERROR);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pass_needs_three_whole_fields_but_a_fail_needs_none),
        cmocka_unit_test(syncs_without_video_are_no_evidence),
        cmocka_unit_test(a_break_in_the_capture_withholds_a_pass_but_not_a_fail),
        cmocka_unit_test(without_a_rate_2160p30_and_2160p60_cannot_be_told_apart),
        cmocka_unit_test(only_the_avi_tells_420_at_48_bpp_from_444_at_24),
        cmocka_unit_test(a_3d_iteration_says_when_nothing_announces_3d),
        cmocka_unit_test(a_bit_error_on_a_sync_edge_is_not_the_source_s_timing),
        cmocka_unit_test(what_one_burst_can_do_fails_only_if_it_recurs),
        cmocka_unit_test(a_glitch_is_the_cable_s_unless_it_is_in_every_field),
        cmocka_unit_test(seconds_are_counted_only_at_the_rate_of_the_format_shown),
        cmocka_unit_test(hf1_18_takes_no_other_totals_or_rate_for_its_format),
        cmocka_unit_test(the_rate_is_judged_to_half_a_percent_and_only_if_known),
        cmocka_unit_test(a_cdf_that_gives_a_test_nothing_to_run_does_not_pass_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
