/* What the Linux devices work out for themselves. tests/kernel has them on a kernel; nothing here opens one.
 */
#include "../../../src/device/linux/connector.h"
#include "../../../src/device/linux/kernel_files.h"
#include "../../../src/device/linux/kms_mode.h"
#include "../../../src/device/linux/undo.h"
#include "base/file.h"
#include "support/testing.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MODE(clock, width, h_sync, h_total, height, v_total, mode_flags) \
    { clock, width, h_sync, 0, h_total, .vdisplay = (height), .vtotal = (v_total), .flags = (mode_flags) }
#define WIDE DRM_MODE_FLAG_PIC_AR_16_9

static drmModeModeInfo modes[] = {
    MODE(594000, 3840, 4016, 4400, 2160, 2250, 0),
    MODE(593407, 3840, 4016, 4400, 2160, 2250, WIDE),
    MODE(594000, 3840, 4016, 4400, 2160, 2250, WIDE | DRM_MODE_FLAG_3D_TOP_AND_BOTTOM),
    MODE(594000, 3840, 4016, 4400, 2160, 2250, DRM_MODE_FLAG_PIC_AR_64_27),
    MODE(594000, 3840, 4016, 4400, 2160, 2250, WIDE),
    MODE(297000, 3840, 4016, 4400, 2160, 2250, WIDE | DRM_MODE_FLAG_3D_FRAME_PACKING),
    MODE(148352, 1920, 2008, 2200, 1080, 1125, WIDE),
    MODE(74250, 1920, 2008, 2200, 1080, 1125, WIDE | DRM_MODE_FLAG_INTERLACE),
    MODE(74250, 1280, 1390, 1650, 720, 750, WIDE),
    MODE(13500, 720, 739, 858, 480, 525,
         DRM_MODE_FLAG_PIC_AR_4_3 | DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLCLK),
};
static const drmModeConnector listed = {.count_modes = COUNT_OF(modes), .modes = modes};

static const drmModeModeInfo *find(uint8_t vic, enum structure_3d structure) {
    return kms_mode_find(&listed, &(struct video_mode){vic, 24, ENCODING_RGB, structure});
}

TEST(a_vic_is_its_timing_aspect_and_structure) {
    assert_ptr_equal(find(97, STRUCTURE_2D), &modes[4]);
    assert_ptr_equal(find(107, STRUCTURE_2D), &modes[3]);
    assert_ptr_equal(find(97, STRUCTURE_TOP_AND_BOTTOM), &modes[2]);
    assert_ptr_equal(find(16, STRUCTURE_2D), &modes[6]);
    assert_ptr_equal(find(5, STRUCTURE_2D), &modes[7]);
    assert_ptr_equal(find(6, STRUCTURE_2D), &modes[9]);
    assert_null(find(34, STRUCTURE_2D));
    assert_null(find(95, STRUCTURE_2D));
    assert_null(find(97, STRUCTURE_SIDE_BY_SIDE_HALF));

    struct reported_format packed = kms_mode_format(find(95, STRUCTURE_FRAME_PACKING));
    assert_int_equal(packed.height, 4410);
    assert_int_equal(packed.v_total, 4500);
    assert_int_equal(packed.pixel_khz, 594000);
}

static struct edid built_edid(void) {
    struct edid edid;
    struct error error;
    assert_true(edid_build(&(struct edid_request){0}, &edid, &error));
    return edid;
}

TEST(any_format_is_one_that_the_sink_takes_at_that_depth) {
    struct edid edid = built_edid();
    struct sink sink;
    struct error error;
    assert_true(sink_parse(&edid, &sink, &error));
    sink.max_character_rate_hz = 165e6;
    struct video_mode plain = {.bits_per_pixel = 24}, deep = {.bits_per_pixel = 36},
                      deepest = {.bits_per_pixel = 48};
    assert_ptr_equal(kms_mode_choose(&listed, &sink, &plain), &modes[6]);
    assert_ptr_equal(kms_mode_choose(&listed, &sink, &deep), &modes[8]);
    assert_int_equal(deep.vic, 4);
    assert_null(kms_mode_choose(&listed, &sink, &deepest));
}

static void expect_choice(size_t count, const char *wanted, const char *outcome) {
    static const struct connector list[] = {{"card0-eDP-1", 0, false, true},
                                            {"card0-HDMI-A-1", 0, true, false},
                                            {"card1-HDMI-A-1", 1, true, false},
                                            {"card1-HDMI-A-2", 1, true, true},
                                            {"card1-HDMI-A-3", 1, true, true}};
    struct connector chosen;
    struct error error;
    if (connector_choose(list, count, wanted, &chosen, &error))
        assert_string_equal(chosen.name, outcome);
    else
        assert_true(strncmp(outcome, "card", 4) != 0 && strstr(error.message, outcome));
}

TEST(a_connector_is_never_guessed) {
    expect_choice(0, NULL, "No KMS driver");
    expect_choice(1, NULL, "no HDMI connector. Name one of card0-eDP-1");
    expect_choice(2, NULL, "card0-HDMI-A-1");
    expect_choice(3, NULL, "more than one HDMI connector");
    expect_choice(4, NULL, "card1-HDMI-A-2");
    expect_choice(5, NULL, "more than one HDMI connector");
    expect_choice(5, "hdmi-a-3", "card1-HDMI-A-3");
    expect_choice(5, "HDMI-A-1", "more than one connector HDMI-A-1");
    expect_choice(5, "card1-HDMI-A-1", "card1-HDMI-A-1");
}

TEST(the_depth_is_read_from_the_connectors_own_lines) {
    static const char dump[] = "connector[40]: HDMI-A-11\n\toutput_bpc=8\n\toutput_format=RGB\n"
                               "connector[41]: DP-1\n\tcrtc=(null)\n"
                               "connector[42]: HDMI-A-1\n\tmax_requested_bpc=12\n\toutput_bpc=10\n"
                               "\toutput_format=YUV 4:2:0\n";
    assert_int_equal(link_choice_parse(dump, "HDMI-A-1").bits_per_pixel, 30);
    assert_true(link_choice_parse(dump, "HDMI-A-1").ycbcr_420);
    assert_false(link_choice_parse(dump, "HDMI-A-11").ycbcr_420);
    assert_false(link_choice_parse(dump, "DP-1").by_helper);
    assert_false(link_choice_parse("", "DP-1").by_helper);
}

TEST(only_the_physical_address_and_the_checksums_may_read_back_changed) {
    struct edid edid = built_edid();
    const uint8_t *oui = memmem(edid.bytes, edid.size, "\x03\x0C\x00", 3);
    assert_non_null(oui);
    size_t address = (size_t)(oui - edid.bytes) + 3;
    for (size_t i = 0; i < edid.size; i++) {
        struct edid changed = edid;
        changed.bytes[i] ^= 0x10;
        assert_int_equal(edid_reads_back(&edid, changed.bytes, changed.size),
                         i == address || i == address + 1 || i % 128 == 127);
    }
    assert_false(edid_reads_back(&edid, edid.bytes, 128));
}

static uint8_t size_read(const char *bytes, size_t size) {
    char folder[] = "/tmp/hdmicts-infoframes-XXXXXX";
    struct sampled_packet slots[SLOT_COUNT];
    struct error error;
    assert_non_null(mkdtemp(folder));
    struct path path = path_of("%s/avi", folder);
    assert_true(file_write_atomic(path.text, bytes, size, &error));
    assert_int_equal(infoframes_shown(folder), SHOWS_AVI);
    assert_true(infoframes_read(folder, slots, &error));
    unlink(path.text);
    rmdir(folder);
    assert_int_equal(slots[SLOT_DRM].size, 0);
    return slots[SLOT_AVI].size;
}

TEST(empty_registers_are_nothing_received) {
    assert_int_equal(size_read("", 0), 0);
    assert_int_equal(size_read("\x82\0\0\0", 4), 0);
    assert_int_equal(size_read("\x04\x02\x01\x7b\0", 5), 0);
    assert_int_equal(size_read("\x82\x02\x01\x7b\0", 5), 5);
    assert_int_equal(size_read("\x82\x02\x01\0\0", 5), 5); /* a checksum that stays wrong is the source's */
}

/* The draft, as `cdf check` would read it; it must give no warning. */
static struct cdf draft_of(const struct source_survey *survey, struct text *guesses) {
    struct text draft = {0}, warnings = {0};
    struct cdf cdf;
    struct error error;
    cdf_draft(survey, &draft, guesses);
    assert_true(cdf_parse("draft", draft.data, draft.size, &cdf, &warnings, &error));
    assert_string_equal(text_string(&warnings), "");
    assert_contains(draft.data, "\n\t\t\"GUESSED Source_LTE_340Mcsc_Scrambling: ");
    text_free(&draft);
    return cdf;
}

TEST(a_draft_declares_what_the_driver_lists) {
    struct source_survey survey;
    struct text guesses = {0};
    survey_init(&survey);
    strcpy(survey.model, "a \"model\", \"quoted\"");
    survey.most_bpc = 10;
    survey.hdr = survey.bt2020_cycc = true;
    for (struct surveyed_mode *mode = survey.modes; mode < survey.modes + survey.count; mode++) {
        mode->known = true;
        mode->listed = mode->mode.vic == 97 || mode->mode.vic == 95;
    }
    struct cdf cdf = draft_of(&survey, &guesses);
    assert_string_equal(cdf.model, survey.model);
    assert_int_equal(cdf.lists[CDF_FORMATS_2160P].count, 1);
    assert_int_equal(cdf.lists[CDF_FORMATS_DEEP].count, 1);
    assert_int_equal(cdf.lists[CDF_FORMATS_DEEP].modes[0].bits_per_pixel, 30);
    assert_int_equal(cdf.lists[CDF_FORMATS_3D].count, 3);
    assert_int_equal(cdf.flags[CDF_YCBCR_420_DC10], CDF_YES);
    assert_int_equal(cdf.flags[CDF_YCBCR_420_DC12], CDF_NO);
    assert_int_equal(cdf.flags[CDF_BT2020_101], CDF_NO);
    assert_int_equal(cdf.flags[CDF_HDR_ST2084], CDF_YES);
    assert_contains(guesses.data, "Source_HDR_SMPTE_ST_2084:");
    assert_contains(guesses.data, "Source_ITURBT_2020_101:");
    assert_null(strstr(guesses.data, "Source_Above_340:"));
    text_free(&guesses);
}

TEST(what_could_not_be_asked_is_a_guess) {
    struct source_survey survey;
    struct text guesses = {0};
    survey_init(&survey);
    assert_int_equal(draft_of(&survey, &guesses).flags[CDF_ABOVE_340], CDF_NO);
    assert_contains(guesses.data, "Source_Above_340: what the attached display does not offer");
    assert_contains(guesses.data, "Source_HDMI_YCBCR_420:");
    assert_null(strstr(guesses.data, "Source_HDR"));
    text_free(&guesses);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_vic_is_its_timing_aspect_and_structure),
        cmocka_unit_test(any_format_is_one_that_the_sink_takes_at_that_depth),
        cmocka_unit_test(a_connector_is_never_guessed),
        cmocka_unit_test(the_depth_is_read_from_the_connectors_own_lines),
        cmocka_unit_test(only_the_physical_address_and_the_checksums_may_read_back_changed),
        cmocka_unit_test(empty_registers_are_nothing_received),
        cmocka_unit_test(a_draft_declares_what_the_driver_lists),
        cmocka_unit_test(what_could_not_be_asked_is_a_guess),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
