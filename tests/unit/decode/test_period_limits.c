/* One line of a small raster is changed by a character or two: on each side of each limit, what is found. */
#include "rules/check.h"
#include "support/link.h"
#include "support/packet_streams.h"
#include "support/sketch.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

/* Lines are 300 characters, or 900 where a case says so. Line 3 is blank, and line 8 has video at 216. */
#define SYNC "H c16 h "
#define VIDEO(lead_in) 8, SYNC lead_in " x64 =300"
#define ISLAND(body) 3, SYNC "c4 q8 " body " =300"
#define WITH_AVI .packets = "<" AVI("00") ">"

static struct check_result result;

static void check_sketch(struct sketch *sketch, double rate_hz) {
    struct check *check = check_new(rate_hz, NULL, NULL);
    assert_non_null(check);
    check_feed(check, link_span(&sketch->tokens));
    check_finish(check, &result);
    check_free(check);
    text_free(&sketch->tokens);
}

static struct sketch small_sketch(void) {
    struct timing timing = link_small(0).config.timing;
    return sketch_begin_raster(&timing);
}

static void check_around(struct sketch *sketch, uint32_t count, struct sketched_field changed) {
    sketch_fields(sketch, 3, (struct sketched_field){WITH_AVI});
    sketch_fields(sketch, count, changed);
    sketch_fields(sketch, 3, (struct sketched_field){WITH_AVI});
    sketch_end(sketch);
    check_sketch(sketch, 0);
}

/* `words` is a part of the first finding's "expected / observed". */
static const struct {
    uint32_t line;
    const char *script, *ids, *words;
} lines[] = {
    {VIDEO("=206 p8 g2"), "", ""},
    {VIDEO("=205 p9 g2"), "", ""},
    {VIDEO("=207 p7 g2"), "preamble.length", "8 characters / 7 characters"},
    {VIDEO("=214 g2"), "preamble.missing", "an island / CTL0-3 = 0000"},
    {VIDEO("=206 o8 c8 g2"), "preamble.missing", "/ CTL0-3 = 0100"},
    {VIDEO("=206 o48 c8 g2"), "preamble.missing", "/ CTL0-3 = 0011"},
    {VIDEO("=206 q8 g2"), "preamble.type", "an island / CTL0-3 = 1010 before the other"},
    {VIDEO("=206 p7 C g2"), "legal-code.control", "a control code on each channel / 0x155 on channel 0"},
    {VIDEO("=206 C p7 g2"), "legal-code.control", ""},
    {VIDEO("=206 p8 g x"), "guard-band.video", "0x2CC (before scrambling) / 1 of them"},
    {8, SYNC "c9 C5 =206 p8 g2 x64 =310", "legal-code.control", ""},
    {VIDEO("=206 p8 x2"), "guard-band.video", "/ 0 of them"},
    {VIDEO("=158 q8 G2 P G2 c4 p8 g2"), "", ""},
    {VIDEO("=159 q8 G2 P G2 c3 p8 g2"), "control-period.short",
     "at least 12 characters, the preamble included / 11 c"},
    {8, SYNC "=206 p8 g2 x30 o0xA00 X x33 =300", "legal-code.video",
     "460 video characters / 0x355 on channel 2"},
    {8, SYNC "=206 p8 g2 x30 o1 x34 =300", "disparity.video",
     "disparity demands / the other inversion, on channel 0."},
    {8, SYNC "=206 p8 g2 x30 o2 x34 =300", "disparity.video", "channel 1."},
    {8, SYNC "=206 p8 g2 x30 o3 x34 =300", "disparity.video", "channel 0 and 1."},
    {8, SYNC "=206 p8 g2 x30 o4 x34 =300", "disparity.video", "channel 2."},
    {8, SYNC "=206 p8 g2 x30 o1 x o4 x33 =300", "disparity.video", "channel 0 and 2."},
    {8, SYNC "=206 p8 g2 x30 o6 x34 =300", "disparity.video", "channel 1 and 2."},
    {8, SYNC "=206 p8 g2 x30 o7 x34 =300", "disparity.video", "channel 0, 1 and 2."},
    {3, SYNC "=206 p8 g2 =300", "guard-band.without-video", "pixels after the guard band"},
    {3, SYNC "c4 q8 =300", "preamble.stray", "8 characters before an island / 8 such"},
    {3, SYNC "c4 q4 C q3 =300", "legal-code.control", ""},
    {3, SYNC "c4 q9 G2 P G2 =300", "preamble.length", "/ 9 characters"},
    {3, SYNC "c4 p8 G2 P G2 =300", "preamble.type", "/ CTL0-3 = 1000 before the other"},
    {3, SYNC "=100 H c2 h c198", "sync.hsync-glitch", "HSYNC steady between its two edges / a pulse"},
    {3, SYNC "=100 V c2 v =300", "sync.vsync-glitch", "VSYNC steady between its two edges / a pulse"},
    {ISLAND("G2 P G2"), "", ""},
    {ISLAND("G2 o0x1000 P G2"), "", ""}, /* scrambling lets these characters read as a guard band too */
    {ISLAND("G3 P G2"), "guard-band.island-leading", "0x133 (before scrambling) / 3 of them"},
    {ISLAND("G2 P G3"), "guard-band.island-trailing", "0x133 (before scrambling) / 3 of them"},
    {ISLAND("G P G2"), "guard-band.island-leading", "TERC4 0x0, 0x0, 0x0 on the three channels"},
    {ISLAND("G o0x600 I P G2"), "legal-code.island guard-band.island-leading",
     "TERC4 characters, or a guard band / 0x355 on channel 1"},
    {ISLAND("G2 P G"), "guard-band.island-trailing", "TERC4 0x8, 0x0, 0x0 on the three channels"},
    {3, SYNC "c12 o8 x36 =300", "preamble.missing guard-band.island-leading", "with no island preamble"},
    {ISLAND("G2"), "island.length", "32 characters for each packet, and at least one packet / 0 characters"},
    {ISLAND("G2 o8 P G2"), "island.first-character", "0 on the first character after the guard band / 1"},
    {ISLAND("G2 o0x10 P G2"), "ecc.subpacket", "parity 0x55, where"},
    {ISLAND("G2 o0x800 P G2"), "ecc.subpacket", "in subpacket 3"},
};

TEST(each_line_gives_its_findings) {
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        struct sketch sketch = small_sketch();
        check_around(&sketch, 1,
                     (struct sketched_field){WITH_AVI, .line = lines[i].line, .script = lines[i].script});
        struct text said = {0};
        for (size_t k = 0; k < result.findings.count; k++)
            text_printf(&said, "%s ", result.findings.list[k].rule->id);
        const struct finding *first = result.findings.list;
        size_t length = strlen(lines[i].ids);
        text_printf(&said, ": %s / %s.", said.size ? first->expected : "", said.size ? first->observed : "");
        if (strncmp(said.data, lines[i].ids, length) != 0 || said.data[length + (length > 0)] != ':' ||
            !strstr(said.data, lines[i].words))
            fail_msg("\"%s\" gives %s", lines[i].script, said.data);
        text_free(&said);
    }
}

TEST(an_island_holds_up_to_18_packets) {
    for (uint32_t packets = 18; packets <= 19; packets++) {
        char script[64];
        snprintf(script, sizeof script, SYNC "c4 q8 G2 P%u G2 =900", packets);
        struct timing timing = {664, 20, 16, 200, 900, 10, 4, 2, 4, 20, true, true, false};
        struct sketch sketch = sketch_begin_raster(&timing);
        check_around(&sketch, 1, (struct sketched_field){WITH_AVI, .line = 3, .script = script});
        assert_findings(&result.findings, packets == 18 ? "" : "island.too-long");
        assert_int_equal(result.summary.packet_counts[PACKET_NULL], packets);
    }
}

TEST(islands_may_be_missing_from_one_field_but_not_from_two) {
    for (uint32_t fields = 1; fields <= 2; fields++) {
        struct sketch sketch = small_sketch();
        check_around(&sketch, fields, (struct sketched_field){0});
        assert_findings(&result.findings, fields == 1 ? "" : "island.missing avi.missing");
    }
}

TEST(a_scrambled_link_is_reset_once_a_field_by_8_characters) {
    static const char *const cases[][2] = {{"s c8 S", ""},
                                           {"s c7 S", "scrambling.reset-length"},
                                           {"s c9 S", "scrambling.reset-length"},
                                           {"", "scrambling.reset-count"},
                                           {"C", "legal-code.control scrambling.reset-count"},
                                           {"s c8 S c8 C c8 s c8 S", "legal-code.control"},
                                           {"s c8 S c8 s c8 S", "scrambling.reset-count"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char script[64];
        snprintf(script, sizeof script, SYNC "c20 %s =300", cases[i][0]);
        struct sketch sketch = small_sketch();
        sketch.scrambled = true;
        sketch_fields(&sketch, 3, (struct sketched_field){WITH_AVI, .line = 3, .script = script});
        sketch_end(&sketch);
        check_sketch(&sketch, 0);
        assert_findings(&result.findings, cases[i][1]);
    }
}

TEST(the_rate_is_judged_only_if_it_is_known) {
    static const struct {
        uint8_t vic;
        double rate_hz;
        const char *ids;
    } cases[] = {{2, 0, ""},
                 {2, 27e6, ""},
                 {2, 27.2e6, "timing.rate"},
                 {97, 0, ""},
                 {97, 594e6, "scrambling.missing"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char avi[48];
        snprintf(avi, sizeof avi, "<" AVI("%02x") ">", cases[i].vic);
        struct sketch sketch = sketch_begin(&(struct video_mode)RGB(cases[i].vic, 24));
        sketch_fields(&sketch, 2, (struct sketched_field){.packets = avi});
        sketch_end(&sketch);
        check_sketch(&sketch, cases[i].rate_hz);
        assert_findings(&result.findings, cases[i].ids);
    }
}

TEST(each_way_to_lose_sync_is_named) {
    static const char *const cases[][3] = {{"c32768", "sync.lost", "no HSYNC edge"},
                                           {"u100", "sync.lost", "no HSYNC edge"},
                                           {"m1", "sync.lost", "lost lock"},
                                           {"k100", "scrambling.out-of-step sync.lost", "out of step"},
                                           {"8200(" SYNC "=300)", "sync.lost", "no VSYNC edge"},
                                           {"m0", "", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct sketch sketch = small_sketch();
        check_around(&sketch, 1, (struct sketched_field){WITH_AVI, .line = 18, .script = cases[i][0]});
        assert_findings(&result.findings, cases[i][1]);
        assert_int_equal(result.summary.data_losses, result.findings.count == 0);
        if (result.findings.count)
            assert_contains(result.findings.list[result.findings.count - 1].observed, cases[i][2]);
    }
}

TEST(a_field_of_another_size_is_not_blamed_for_its_resets) {
    struct sketched_field reset = {WITH_AVI, .line = 3, .script = SYNC "c20 s c8 S =300"};
    struct sketch sketch = small_sketch();
    sketch.scrambled = true;
    sketch_fields(&sketch, 3, reset);
    sketch_fields(&sketch, 1, (struct sketched_field){WITH_AVI, .line = 3, .script = "9(" SYNC "=300)"});
    sketch_fields(&sketch, 3, reset);
    sketch_end(&sketch);
    check_sketch(&sketch, 0);
    assert_findings(&result.findings, "timing.unsteady");
}

TEST(the_avis_vic_is_the_reference_only_for_a_poor_copy_of_its_size) {
    static const struct {
        uint32_t longer;
        const char *avi, *ids;
    } cases[] = {{0, "<" AVI("1f") ">", "avi.vic"},
                 {60, "<" AVI("10") ">", "timing.h-front timing.h-total"},
                 {60, "<" AVI("04") ">", "avi.vic"},
                 {60, "<" AVI("00") ">", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct sketch sketch = sketch_begin(&(struct video_mode)RGB(16, 24));
        sketch.timing.h_total += cases[i].longer;
        sketch_fields(&sketch, 3, (struct sketched_field){.packets = cases[i].avi});
        sketch_end(&sketch);
        check_sketch(&sketch, 0);
        assert_findings(&result.findings, cases[i].ids);
    }
}

TEST(the_field_in_which_the_format_changes_may_hold_a_line_of_the_old_one) {
    struct sketch sketch = sketch_begin(&(struct video_mode)RGB(2, 24));
    sketch_fields(&sketch, 3, (struct sketched_field){.packets = "<" AVI("02") ">"});
    sketch.timing = cta_format(17)->timing;
    sketch_fields(&sketch, 1,
                  (struct sketched_field){"<" AVI("11") ">", .line = 1, .script = "H c62 h =858"});
    sketch_fields(&sketch, 3, (struct sketched_field){.packets = "<" AVI("11") ">"});
    sketch_end(&sketch);
    check_sketch(&sketch, 0);
    assert_findings(&result.findings, "sync.format-changed");
}

TEST(dvi_and_an_island_that_the_capture_cuts_break_no_rule) {
    struct sketch sketch = small_sketch();
    sketch_fields(&sketch, 3, (struct sketched_field){.dvi = true, .line = 3, .script = SYNC "c4 q8 =300"});
    sketch_write(&sketch, "V " SYNC "c4 q8 G2 P");
    check_sketch(&sketch, 0);
    assert_findings(&result.findings, "");
}

TEST(a_departure_is_named_by_its_own_parts_unless_the_cable_can_explain_it) {
    static const struct {
        uint8_t vic;
        const char *script, *ids; /* for an active line of VIC 2, or the last line of VIC 8 */
    } cases[] = {{2, "H c62 h =116 p8 g2 x720 =858", "timing.h-front timing.h-back"},
                 {2, "H c63 h =112 p8 g2 x720 =858", "timing.h-sync timing.h-back"},
                 {2, "H c63 h =112 p8 g2 x300 X x419 =858", "legal-code.video"},
                 {8, "2(H c124 h =1716)", ""},
                 {8, "3(H c124 h =1716)", "timing.v-front"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bool tall = cases[i].vic == 8;
        struct sketched_field field = {.packets = tall ? "<" AVI("08 01") ">" : "<" AVI("02") ">"};
        struct sketch sketch = sketch_begin(&(struct video_mode)RGB(cases[i].vic, 24));
        sketch_fields(&sketch, 2, field);
        sketch_fields(
            &sketch, 1,
            (struct sketched_field){field.packets, .line = tall ? 261 : 100, .script = cases[i].script});
        sketch_end(&sketch);
        check_sketch(&sketch, 0);
        assert_findings(&result.findings, cases[i].ids);
    }
}

TEST(an_unsteady_field_is_placed_at_its_first_odd_line) {
    struct sketch sketch = small_sketch();
    check_around(
        &sketch, 1,
        (struct sketched_field){WITH_AVI, .line = 8,
                                .script = "H c25 h =206 p8 g2 x64 =300 " SYNC "=206 p8 g2 x55 =300"});
    assert_findings(&result.findings, "timing.unsteady");
    assert_int_equal(result.findings.list[0].first.line, 8);
}

TEST(encryption_excuses_bad_parity_and_nothing_else) {
    struct sketch sketch = small_sketch();
    sketch_fields(&sketch, 1,
                  (struct sketched_field){WITH_AVI, .line = 3, .script = SYNC "c4 q9 G2 o0x10 P G2 =300"});
    check_around(&sketch, 1,
                 (struct sketched_field){WITH_AVI, .line = 3, .script = SYNC "c20 o0x24 c16 =300"});
    assert_int_equal(result.summary.account.fields[FIELD_ENCRYPTED], 1);
    assert_findings(&result.findings, "preamble.length");
}

TEST(each_fault_of_a_scrambler_has_its_finding) {
    static const char *const cases[SCRAMBLER_FAULT_COUNT][2] = {
        [SCRAMBLER_SOUND] = {"scrambling.control-order", "vector bits"},
        [SCRAMBLER_ONE_SEED] = {"scrambling.seeds", "one seed"},
        [SCRAMBLER_OTHER_SEEDS] = {"scrambling.seeds", "other seeds"},
        [SCRAMBLER_KEY_UNREVERSED] = {"scrambling.data-key", "reversed"},
        [SCRAMBLER_GUARD_PLAIN] = {"scrambling.data-key", "not scrambled"},
        [SCRAMBLER_OTHER_KEY] = {"scrambling.data-key", "that do not"},
        [SCRAMBLER_OTHER_SEQUENCE] = {"scrambling.sequence", "no stretch"}};
    const struct control_order other = {{0, 1, 2, 3}, {0, 1, 2, 3}};
    for (enum scrambler_fault fault = SCRAMBLER_SOUND; fault < SCRAMBLER_FAULT_COUNT; fault++) {
        struct check *check = check_new(0, NULL, NULL);
        assert_non_null(check);
        check_scrambler(check, fault == SCRAMBLER_SOUND ? &other : &control_order_assumed, fault);
        check_finish(check, &result);
        check_free(check);
        assert_findings(&result.findings, cases[fault][0]);
        assert_contains(result.findings.list[0].observed, cases[fault][1]);
    }
}

TEST(a_broken_island_may_be_the_one_that_seems_to_be_missing) {
    struct sketch sketch = small_sketch();
    check_around(&sketch, 2, (struct sketched_field){.line = 3, .script = SYNC "c4 C40 =300"});
    assert_findings(&result.findings, "legal-code.control");
}

TEST(dvi_is_held_to_dc_balance_too) {
    struct sketch sketch = small_sketch();
    sketch_fields(&sketch, 3,
                  (struct sketched_field){.dvi = true, .line = 8, .script = SYNC "=216 x30 o1 x34 =300"});
    sketch_end(&sketch);
    check_sketch(&sketch, 0);
    assert_findings(&result.findings, "disparity.video");
}

TEST(a_wrong_guard_band_takes_nothing_from_an_odd_width) {
    struct timing timing = {67, 20, 16, 200, 303, 10, 4, 2, 4, 20, true, true, false};
    struct sketch sketch = sketch_begin_raster(&timing);
    check_around(&sketch, 3, (struct sketched_field){WITH_AVI, .line = 8, .script = SYNC "=206 p8 x69 =303"});
    assert_findings(&result.findings, "guard-band.video");
}

TEST(an_odd_field_between_two_formats_is_part_of_the_change) {
    struct sketch sketch = small_sketch();
    for (uint32_t step = 0; step < 3; step++, sketch.timing.v_total += 5)
        sketch_fields(&sketch, step == 1 ? 1 : 3, (struct sketched_field){WITH_AVI});
    sketch_end(&sketch);
    check_sketch(&sketch, 0);
    assert_findings(&result.findings, "sync.format-changed");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_line_gives_its_findings),
        cmocka_unit_test(an_island_holds_up_to_18_packets),
        cmocka_unit_test(islands_may_be_missing_from_one_field_but_not_from_two),
        cmocka_unit_test(a_scrambled_link_is_reset_once_a_field_by_8_characters),
        cmocka_unit_test(the_rate_is_judged_only_if_it_is_known),
        cmocka_unit_test(each_way_to_lose_sync_is_named),
        cmocka_unit_test(a_field_of_another_size_is_not_blamed_for_its_resets),
        cmocka_unit_test(the_avis_vic_is_the_reference_only_for_a_poor_copy_of_its_size),
        cmocka_unit_test(the_field_in_which_the_format_changes_may_hold_a_line_of_the_old_one),
        cmocka_unit_test(dvi_and_an_island_that_the_capture_cuts_break_no_rule),
        cmocka_unit_test(a_departure_is_named_by_its_own_parts_unless_the_cable_can_explain_it),
        cmocka_unit_test(an_unsteady_field_is_placed_at_its_first_odd_line),
        cmocka_unit_test(encryption_excuses_bad_parity_and_nothing_else),
        cmocka_unit_test(each_fault_of_a_scrambler_has_its_finding),
        cmocka_unit_test(a_broken_island_may_be_the_one_that_seems_to_be_missing),
        cmocka_unit_test(dvi_is_held_to_dc_balance_too),
        cmocka_unit_test(a_wrong_guard_band_takes_nothing_from_an_odd_width),
        cmocka_unit_test(an_odd_field_between_two_formats_is_part_of_the_change),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
