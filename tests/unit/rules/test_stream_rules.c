/* The rules on packets in a stream, on both sides of each limit. */
#include "support/made_fields.h"
#include "support/testing.h"

#include <string.h>

#define VSIF(tail) "81 01 06 cs 03 0c 00 " tail

TEST(the_avmute_window_is_384_pixels) {
    static const uint32_t cases[][3] = {{24, true, 384}, {36, true, 576}, {24, false, 768}};
    for (size_t i = 0; i < 4 * COUNT_OF(cases); i++) {
        const uint32_t *limits = cases[i / 4];
        made_begin(MODE(RGB(17, (uint8_t)limits[0])), 1);
        made_field.match.is_cta = limits[1];
        made_add(packet_from_hex(i & 2 ? "03 00 00 01 x4" : "03 00 00 10 x4"), limits[2] + i % 2);
        made_send(1, NULL, NULL);
        assert_int_equal(made_finish("gcp.avmute-window") != NULL, i % 2);
    }
}

TEST(vic_0_is_wrong_only_on_an_exact_timing) {
    uint32_t *const figures[] = {&made_field.timing.h_active, &made_field.timing.h_front,
                                 &made_field.timing.h_sync,   &made_field.timing.h_total,
                                 &made_field.timing.v_active, &made_field.timing.v_front,
                                 &made_field.timing.v_sync,   &made_field.timing.v_total};
    bool *const flags[] = {&made_field.timing.h_positive, &made_field.timing.v_positive,
                           &made_field.timing.interlaced};
    for (size_t i = 0; i < COUNT_OF(figures) + COUNT_OF(flags); i++) {
        made_begin(MODE(RGB(1, 24)), 1);
        if (i < COUNT_OF(figures))
            ++*figures[i];
        else
            *flags[i - COUNT_OF(figures)] = true;
        made_send(1, AVI("00"), NULL);
        assert_null(made_finish("avi.vic-zero"));
    }
    static const double rates[] = {0, 1, 1.1};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        made_begin(MODE(RGB(1, 24)), rates[i]);
        made_send(1, AVI("00"), NULL);
        assert_int_equal(made_finish("avi.vic-zero") != NULL, i < 2);
    }
}

TEST(a_finding_says_what_would_be_right) {
    made_begin(MODE(RGB(17, 24)), 1);
    made_send(1, AVI("04"), NULL);
    assert_string_equal(made_needed("avi.vic")->expected,
                        "a code for 720x576p, 864x625 in all, 50.00 Hz, such as VIC 17");
    made_begin(MODE(RGB(17, 24)), 0);
    made_send(1, AVI("04"), NULL);
    assert_string_equal(made_needed("avi.vic")->expected,
                        "a code for 720x576p, 864x625 in all, or 0 if it has none");
    made_begin(MODE(RGB(35, 24)), 1);
    made_send(1, AVI("23 02"), NULL);
    assert_string_equal(made_needed("avi.pixel-repetition")->expected, "PR = 0 or 1 or 3");
    made_begin(MODE(RGB(17, 36)), 1);
    made_add(packet_from_hex("03 00 00 00 16 x4"), 0)->video_before = 1080;
    made_send(1, NULL, NULL);
    assert_string_equal(made_needed("gcp.phase")->expected, "PP = 2");
    static const struct video_mode deep[] = {YCBCR_420(97, 48), YCBCR_420(97, 36), RGB(17, 48)};
    for (size_t i = 0; i < COUNT_OF(deep); i++) {
        made_begin(&deep[i], 1);
        made_send(1, NULL, NULL);
        assert_int_equal(strstr(made_needed("gcp.missing")->observed, "Y is wrong") != NULL, i == 0);
    }
    static const char *const coordinates[] = {
        "x0 =", "y0 =", "x1 =", "y1 =", "x2 =", "y2 =", "white x", "white y"};
    for (size_t i = 0; i < COUNT_OF(coordinates); i++) {
        made_begin(MODE(RGB(17, 24)), 1);
        made_add(packet_from_hex("87 01 1a"), 0)->packet.body[4 + 2 * i] = 0xFF;
        made_send(1, NULL, NULL);
        assert_contains(made_needed("drm.coordinate")->observed, coordinates[i]);
    }
}

enum change { NO_CHANGE, NEW_RASTER, NEW_DEPTH, ODD_FIELD, CUT_SHORT, LOST_LOCK, NO_SIGNAL, CHANGE_COUNT };

TEST(a_wrong_vic_is_forgiven_for_two_fields_on_each_side_of_a_change) {
    for (enum change change = NO_CHANGE; change < CHANGE_COUNT; change++) {
        for (int32_t wrong = -3; wrong <= 3; wrong++) {
            made_begin(MODE(RGB(17, 24)), 0);
            for (int32_t n = -5; n <= 5; n++) {
                made_set_mode(MODE(RGB(17, change == NEW_DEPTH && n >= 0 ? 36 : 24)));
                made_field.format_changed = change == NEW_RASTER && n == 0;
                made_field.odd = change == ODD_FIELD && n == 0;
                if (change >= CUT_SHORT && n == 0) {
                    made_field.ended_by = change == CUT_SHORT   ? END_VSYNC
                                          : change == LOST_LOCK ? END_LOCK_LOST
                                                                : END_NO_SIGNAL;
                    made_field.whole = made_field.has_field_timing = false;
                }
                made_send(1, n == wrong ? AVI("04") : AVI("11"), NULL);
            }
            bool forgiven = change != NO_CHANGE && wrong >= -2 && wrong <= (change >= CUT_SHORT ? 2 : 1);
            if ((made_finish("avi.vic") == NULL) != forgiven)
                fail_msg("change %d, with the wrong VIC in field %d", change, wrong);
        }
    }
}

TEST(a_part_of_a_field_changes_no_depth_and_a_hole_ends_a_count) {
    made_begin(MODE(RGB(17, 24)), 0);
    made_send(1, AVI("04"), NULL);
    made_field.whole = made_field.has_field_timing = false;
    made_field.ended_by = END_STREAM;
    made_field.bits_per_pixel = 36;
    made_send(1, NULL, NULL);
    made_needed("avi.vic");

    made_begin(MODE(RGB(17, 24)), 0);
    made_send(1, AVI("11"), NULL);
    made_field.ended_by = END_DATA_LOST;
    made_send(1, AVI("04"), NULL);
    made_field.ended_by = END_NO_SIGNAL;
    made_send(1, NULL, NULL);
    made_needed("avi.vic");
}

TEST(the_first_video_is_no_change_of_depth) {
    made_begin(MODE(RGB(17, 24)), 0);
    made_field.has_field_timing = made_field.has_line_timing = false;
    made_add(packet_from_hex("03 00 00 10 x4"), 9000);
    made_send(1, NULL, NULL);
    made_set_mode(MODE(RGB(17, 24)));
    made_send(1, NULL, NULL);
    made_needed("gcp.avmute-window");
}

TEST(a_mangled_raster_of_no_lines_is_given_no_rate) {
    made_begin(MODE(RGB(17, 24)), 1);
    made_field.timing.v_total = 0;
    made_send(1, AVI("04"), NULL);
    assert_contains(made_needed("avi.vic")->expected, "864x0 in all, such as");
}

TEST(the_list_of_packet_rules_keeps_each_family_together) {
    for (size_t first = 0; packet_rule_at(first); first++) {
        const char *id = packet_rule_at(first)->id;
        bool ended = false;
        for (size_t i = first; packet_rule_at(i); i++) {
            bool same = strncmp(packet_rule_at(i)->id, id, strcspn(id, ".") + 1) == 0;
            assert_false(same && ended);
            ended |= !same;
        }
    }
}

TEST(what_a_vendor_infoframe_claims_against_the_raster) {
    static const struct {
        struct video_mode mode;
        const char *avi, *vsif, *ids;
    } cases[] = {{RGB(95, 24), AVI("5f"), NULL, ""},
                 {RGB(95, 24), AVI("00"), NULL, "vsif.missing"},
                 {RGB(98, 24), AVI("00"), VSIF("20 04"), ""},
                 {RGB(98, 24), AVI("00"), VSIF("20 03"), "vsif.hdmi-vic"},
                 {RGB(4, 24), AVI("04"), "81 01 06 cs 46 d0 00 01 01 00", ""},
                 {RGB(4, 24), AVI("04"), "81 01 06 cs 46 d0 00 40 00", ""},
                 {RGB(4, 24), AVI("04"), "81 01 06 cs 46 d0 00 20 01", ""},
                 {RGB(4, 24), AVI("04"), "81 01 06 cs d8 5d c4 01 00 00", ""},
                 {RGB(4, 24), AVI("04"), "81 01 06 cs d8 5d c4 01 01 00", "vsif.3d-structure"},
                 {RGB(4, 24), AVI("11"), VSIF("40 50"), ""},
                 {RGB(4, 24), AVI("11"), VSIF("40 60"), "avi.vic"},
                 {FRAME_PACKED(4), AVI("04"), VSIF("40 80"), "vsif.3d-structure"},
                 {FRAME_PACKED(4), AVI("04"), VSIF("40 20"), ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        made_begin(&cases[i].mode, 1);
        made_send(2, cases[i].avi, cases[i].vsif);
        made_finish("");
        assert_findings(&made_findings, cases[i].ids);
    }
}

static void assert_dump(const char *const *hex, size_t count, bool says_no_avi, const char *ids) {
    struct snapshot *snapshot = dump_of_hex(hex, count);
    snapshot->not_sent[PACKET_AVI] = says_no_avi;
    made_findings.count = 0;
    packet_rules_snapshot(snapshot, &made_findings);
    assert_findings(&made_findings, ids);
}

TEST(a_dump_pairs_an_hdmi_vic_only_if_it_is_the_one_claim) {
    static const char *const cases[][2] = {{VSIF("20 01"), "vsif.avi-vic"},
                                           {VSIF("20 02"), ""},
                                           {VSIF("00"), ""},
                                           {"81 01 05 cs 46 d0 00", "vsif.avi-vic"},
                                           {"85 01 06 cs 03 0c 00 20 02", "vsif.avi-vic"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_dump((const char *const[]){AVI("5f"), VSIF("20 01"), cases[i][0]}, 3, false, cases[i][1]);
    assert_dump((const char *const[]){AVI("00"), VSIF("20 01"), AVI("5f")}, 3, false, "");
}

TEST(a_dump_lacks_an_avi_infoframe_only_beside_other_packets) {
    assert_dump((const char *const[]){AUDIO}, 1, true, "avi.missing");
    assert_dump(NULL, 0, true, "");
}

TEST(only_some_versions_of_the_avi_infoframe_name_the_format) {
    static const struct {
        const char *hex, *id;
        bool found;
    } cases[] = {{"82 02 0d cs 00 08 00 04", "avi.vic", true},
                 {"82 01 0d cs 00 08 00 04", "avi.vic", false},
                 {"82 04 0f cs 00 08", "avi.vic-zero", true},
                 {"82 04 0f cs 00 08 00 00 00 00 00 00 00 00 00 00 00 00 01", "avi.vic-zero", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        made_begin(MODE(RGB(17, 24)), 1);
        made_send(1, cases[i].hex, NULL);
        assert_int_equal(made_finish(cases[i].id) != NULL, cases[i].found);
    }
}

TEST(before_the_first_vsync_there_is_no_avmute_window) {
    made_begin(MODE(RGB(17, 24)), 1);
    made_field.number = NOWHERE;
    made_add(packet_from_hex("03 00 00 10 x4"), 9000);
    made_send(1, NULL, NULL);
    assert_null(made_finish("gcp.avmute-window"));
}

TEST(at_24_bits_there_is_no_packing_phase) {
    made_begin(MODE(RGB(17, 24)), 1);
    made_add(packet_from_hex("03 00 00 00 14 x4"), 0)->video_before = 720;
    made_send(1, NULL, NULL);
    assert_null(made_finish("gcp.phase"));
}

TEST(a_claim_in_every_other_field_still_conflicts) {
    made_begin(MODE(RGB(95, 24)), 1);
    for (uint32_t n = 0; n < 4; n++)
        made_send(1, AVI("5f"), n % 2 ? NULL : VSIF("20 01"));
    made_needed("vsif.avi-vic");
}

TEST(a_missing_vendor_infoframe_is_stated_no_more_surely_than_it_is_known) {
    for (uint32_t rate = 0; rate <= 1; rate++) {
        made_begin(MODE(RGB(95, 24)), rate);
        made_send(2, AVI("00"), NULL);
        assert_int_equal(strstr(made_needed("vsif.missing")->expected, "if the rate") != NULL, !rate);
    }
    made_begin(MODE(FRAME_PACKED(4)), 1);
    made_field.match.same_totals = false;
    made_send(2, AVI("04"), NULL);
    assert_null(made_finish("vsif.missing"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_avmute_window_is_384_pixels),
        cmocka_unit_test(vic_0_is_wrong_only_on_an_exact_timing),
        cmocka_unit_test(a_finding_says_what_would_be_right),
        cmocka_unit_test(a_wrong_vic_is_forgiven_for_two_fields_on_each_side_of_a_change),
        cmocka_unit_test(a_part_of_a_field_changes_no_depth_and_a_hole_ends_a_count),
        cmocka_unit_test(the_first_video_is_no_change_of_depth),
        cmocka_unit_test(a_mangled_raster_of_no_lines_is_given_no_rate),
        cmocka_unit_test(the_list_of_packet_rules_keeps_each_family_together),
        cmocka_unit_test(what_a_vendor_infoframe_claims_against_the_raster),
        cmocka_unit_test(a_dump_pairs_an_hdmi_vic_only_if_it_is_the_one_claim),
        cmocka_unit_test(a_dump_lacks_an_avi_infoframe_only_beside_other_packets),
        cmocka_unit_test(only_some_versions_of_the_avi_infoframe_name_the_format),
        cmocka_unit_test(before_the_first_vsync_there_is_no_avmute_window),
        cmocka_unit_test(at_24_bits_there_is_no_packing_phase),
        cmocka_unit_test(a_claim_in_every_other_field_still_conflicts),
        cmocka_unit_test(a_missing_vendor_infoframe_is_stated_no_more_surely_than_it_is_known),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
