/* What the packet rules must not fault: conforming sources, damage, changes of format, and what a dump hides.
 */
#include "input/dump.h"
#include "support/packet_streams.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

#define STREAM(...) (&(const struct packet_stream){__VA_ARGS__})

static struct findings findings;

static void assert_clean(const struct packet_stream *stream) {
    packet_stream_check(stream, &findings);
    assert_findings(&findings, "");
}

TEST(each_kind_of_raster_is_clean_with_its_own_vic) {
    static const uint8_t vics[] = {1, 3, 4, 5, 6, 8, 10, 12, 14, 16, 17, 20, 21, 23, 29, 35, 39, 48, 69};
    for (size_t i = 0; i < COUNT_OF(vics); i++) {
        uint8_t vic = vics[i];
        char avi[40];
        (void)snprintf(avi, sizeof avi, AVI("%02x %02x"), vic, cta_least_repeat(cta_format(vic)) - 1);
        assert_clean(
            STREAM(.mode = RGB(vic, 24), .packets = {{.hex = avi}}, .fields = 2, .rate_unknown = vic % 2));
    }
}

TEST(formats_that_share_a_raster_may_use_either_code) {
    assert_clean(STREAM(.mode = RGB(2, 24), .packets = {{.hex = AVI("03")}}));
    assert_clean(STREAM(.mode = RGB(16, 24), .packets = {{.hex = AVI("22")}}, .rate_unknown = true));
}

TEST(a_timing_that_is_not_exact_may_have_vic_0_or_its_nearest_code) {
    assert_clean(STREAM(.mode = RGB(17, 24), .longer_front_porch = 1, .packets = {{.hex = AVI("00")}}));
    assert_clean(STREAM(.mode = RGB(17, 24), .longer_front_porch = 1, .packets = {{.hex = AVI("11")}}));
}

TEST(deep_colour_is_clean_at_every_phase) {
    static const char *const gcps[] = {"03 00 00 00 05 x4", "03 00 00 00 06 x4", "03 00 00 00 07 x4"};
    static const uint8_t depths[] = {30, 36, 48}, phases[] = {4, 2, 1};
    for (size_t i = 0; i < COUNT_OF(depths); i++)
        for (uint8_t phase = 0; phase < phases[i]; phase++)
            assert_clean(STREAM(.mode = RGB(2, depths[i]), .phase = phase,
                                .packets = {{.hex = AVI("02")},
                                            {.hex = gcps[i], .true_phase = true},
                                            {.hex = gcps[i], .line = 101, .true_phase = true},
                                            {.hex = "03 00 00", .line = 5}}));
    assert_clean(
        STREAM(.mode = RGB(17, 30), .packets = {{.hex = "03 00 00 10 05 01 x4"}, {.hex = AVI("11")}}));
}

TEST(uhd_and_3d_are_clean) {
    assert_clean(STREAM(.mode = RGB(95, 24),
                        .packets = {{.hex = AVI("00")}, {.hex = "81 01 05 cs 03 0c 00 20 01"}}, .fields = 2));
    assert_clean(STREAM(.mode = YCBCR_420(97, 48), .fields = 2,
                        .packets = {{.hex = "82 02 0d cs 60 08 00 61"}, {.hex = "03 00 00 00 17 01 x4"}}));
    assert_clean(
        STREAM(.mode = FRAME_PACKED(4),
               .packets = {{.hex = AVI("04")}, {.hex = "81 01 05 cs 03 0c 00 40", .fields = "x-x-x"}}));
    assert_clean(STREAM(.mode = FRAME_PACKED(5), .fields = 2,
                        .packets = {{.hex = AVI("05")}, {.hex = "81 01 06 cs d8 5d c4 01 01 00"}}));
    assert_clean(
        STREAM(.mode = RGB(4, 24),
               .packets = {{.hex = AVI("04")}, {.hex = "81 01 06 cs 03 0c 00 40 80", .fields = "x-"}}));
}

TEST(audio_is_clean_at_its_rates_and_layouts) {
    static const struct audio_sending kinds[] = {
        {.sample_hz = 32000, .n = 4096},   {.sample_hz = 44100, .n = 6272},
        {.sample_hz = 48000, .n = 4096},   {.sample_hz = 48000, .n = 6144, .acr_hz = 48048},
        {.sample_hz = 192000, .n = 24576}, {.sample_hz = 96000, .n = 12288, .eight_channels = true}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        assert_clean(STREAM(.mode = RGB(4, 24),
                            .packets = {{.hex = AVI("04")}, {.hex = AUDIO, .fields = "x-x-x"}},
                            .audio = kinds[i]));
    assert_clean(STREAM(.mode = RGB(2, 24), .packets = {{.hex = AVI("02")}, {.hex = AUDIO " 0c"}},
                        .audio = {.sample_hz = 48000, .n = 6144}, .fields = 40));
}

TEST(absence_is_no_fault_in_dvi_in_one_field_or_behind_damage) {
    assert_clean(STREAM(.mode = RGB(2, 24), .dvi = true));
    assert_clean(STREAM(.mode = RGB(2, 24), .packets = {{.hex = AVI("02"), .fields = "-x-x-"}}));
    assert_clean(STREAM(.mode = RGB(2, 36), .packets = {{.hex = AVI("02"), .fields = "xddx"},
                                                        {.hex = "03 00 00 00 26 x4", .fields = "xdx"},
                                                        {.hex = HDR, .fields = "x-dx"}}));
}

TEST(a_damaged_packet_is_not_believed) {
    assert_clean(STREAM(.mode = RGB(2, 24),
                        .packets = {{.hex = AVI("02")}, {.hex = "82 01 0d 00 ff ff ff 10", .fields = "d"}}));
}

TEST(hdr_may_end_and_start_anew) {
    assert_clean(STREAM(.mode = RGB(2, 24), .packets = {{.hex = AVI("02")}, {.hex = HDR, .fields = "x-"}}));
    assert_clean(STREAM(.mode = RGB(2, 24), .fields = 7,
                        .packets = {{.hex = AVI("02")},
                                    {.hex = HDR, .fields = "x----x"},
                                    {.hex = "87 01 1a cs", .fields = "-x-"}}));
}

TEST(packets_may_lead_or_lag_a_change_of_format) {
    struct packet_stream after = {
        .mode = RGB(17, 24),
        .fields = 6,
        .packets = {{.hex = AVI("02"), .fields = "x-"}, {.hex = AVI("11"), .fields = "-x"}}};
    struct packet_stream before = {
        .mode = RGB(2, 24),
        .packets = {{.hex = AVI("02"), .fields = "xxx-"}, {.hex = AVI("11"), .fields = "---x"}},
        .then = &after};
    assert_clean(&before);
    after.packets[1].hex = AVI("04");
    packet_stream_check(&before, &findings);
    assert_findings(&findings, "avi.vic");
}

TEST(the_avi_and_vendor_infoframes_may_change_a_field_apart) {
    assert_clean(
        STREAM(.mode = RGB(95, 24), .packets = {{.hex = AVI("00"), .fields = "x-"},
                                                {.hex = AVI("5f"), .fields = "-x"},
                                                {.hex = "81 01 05 cs 03 0c 00 20 01", .fields = "x-"},
                                                {.hex = "81 01 05 cs 03 0c 00 40 60", .fields = "--x"}}));
}

static void check_dump(const char *text, const char *ids) {
    static struct snapshot snapshot;
    struct error error;
    memset(&snapshot, 0, sizeof snapshot);
    assert_int_equal(dump_parse("dump", text, strlen(text), &snapshot, &error), DUMP_READ);
    findings.count = 0;
    packet_rules_snapshot(&snapshot, &findings);
    assert_findings(&findings, ids);
}

TEST(a_snapshot_is_judged_only_on_what_it_shows) {
    check_dump("02 02 0d 00 08 00 10 00 00 00 00 00 00 00 00 00", "");
    check_dump("HDMI infoframe: Auxiliary Video Information (AVI), version 2, length 13\nvideo code: 6", "");
    check_dump("HDMI infoframe: Auxiliary Video Information (AVI), version 2, length 13\nvideo code: 6\n"
               "pixel repeat: 0",
               "avi.pixel-repetition");
    check_dump("HB: 81 01 04 00\nSP0: 00 03 0c 00 ff 00 00 00", "");
}

TEST(a_snapshot_pairs_infoframes_only_if_there_is_one_of_each) {
#define HDMI_VIC_1 "81 01 05 49 03 0c 00 20 01\n"
#define AVI_95 "82 02 0d 08 00 08 00 5f 00 00 00 00 00 00 00 00 00\n"
    check_dump(HDMI_VIC_1, "");
    check_dump(HDMI_VIC_1 AVI_95 AVI_95, "vsif.avi-vic");
    check_dump(HDMI_VIC_1 AVI_95 "82 02 0d 67 00 08 00 00 00 00 00 00 00 00 00 00 00", "");
    check_dump(HDMI_VIC_1 "InfoFrame of 'infoframes/avi' was empty.", "avi.missing");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_raster_is_clean_with_its_own_vic),
        cmocka_unit_test(formats_that_share_a_raster_may_use_either_code),
        cmocka_unit_test(a_timing_that_is_not_exact_may_have_vic_0_or_its_nearest_code),
        cmocka_unit_test(deep_colour_is_clean_at_every_phase),
        cmocka_unit_test(uhd_and_3d_are_clean),
        cmocka_unit_test(audio_is_clean_at_its_rates_and_layouts),
        cmocka_unit_test(absence_is_no_fault_in_dvi_in_one_field_or_behind_damage),
        cmocka_unit_test(a_damaged_packet_is_not_believed),
        cmocka_unit_test(hdr_may_end_and_start_anew),
        cmocka_unit_test(packets_may_lead_or_lag_a_change_of_format),
        cmocka_unit_test(the_avi_and_vendor_infoframes_may_change_a_field_apart),
        cmocka_unit_test(a_snapshot_is_judged_only_on_what_it_shows),
        cmocka_unit_test(a_snapshot_pairs_infoframes_only_if_there_is_one_of_each),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
