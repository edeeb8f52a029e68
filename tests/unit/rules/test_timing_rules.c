/* Each rule on video timing, tripped by real characters. */
#include "../../../src/rules/general/link_rules.h"
#include "support/link_checks.h"
#include "support/testing.h"

#include <string.h>

static struct packet avi;

static struct link cta_link(uint8_t vic, uint8_t bits_per_pixel) {
    struct link link = {
        .config = transmitter_config_for(&(struct video_mode){.vic = vic, .bits_per_pixel = bits_per_pixel}),
        .fields = 2};
    avi = link_avi(vic, ENCODING_RGB);
    link.config.field_packets = &avi;
    link.config.field_packet_count = 1;
    return link;
}

TEST(each_figure_of_the_timing_has_its_finding) {
    static const struct {
        const char *ids;
        struct timing timing;
    } cases[] = {
        {"", {720, 16, 62, 60, 858, 480, 9, 6, 30, 525, false, false, false}},
        {"timing.h-active timing.h-front ", {722, 14, 62, 60, 858, 480, 9, 6, 30, 525, false, false, false}},
        {"timing.h-sync timing.h-back ", {720, 16, 61, 61, 858, 480, 9, 6, 30, 525, false, false, false}},
        {"timing.h-back timing.h-total ", {720, 16, 62, 100, 898, 480, 9, 6, 30, 525, false, false, false}},
        {"timing.v-active timing.v-front ", {720, 16, 62, 60, 858, 481, 8, 6, 30, 525, false, false, false}},
        {"timing.v-sync timing.v-back ", {720, 16, 62, 60, 858, 480, 9, 5, 31, 525, false, false, false}},
        {"timing.h-polarity timing.v-polarity ",
         {720, 16, 62, 60, 858, 480, 9, 6, 30, 525, true, true, false}},
    };
    struct link link = cta_link(2, 24);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        link.config.timing = cases[i].timing;
        check_link(&link, 27e6);
        assert_link_findings(cases[i].ids);
    }
    link = cta_link(2, 24);
    check_link(&link, 27.027e6 * 1.004);
    assert_link_findings("");
    check_link(&link, 27e6 * 0.994);
    assert_link_findings("timing.rate ");

    link = cta_link(6, 24);
    link.config.timing = (struct timing){1440, 38, 124, 114, 1716, 240, 4, 3, 15, 262, false, false, false};
    link.config.dvi = true;
    check_link(&link, 27e6); /* which is VIC 8 */
    assert_link_findings("");
    link = cta_link(20, 24);
    link.config.timing = (struct timing){1920, 528, 44, 148, 2640, 540, 2, 5, 15, 562, true, true, false};
    check_link(&link, 74.25e6);
    assert_link_findings("timing.interlace avi.vic ");
}

/* VIC 2 has negative syncs, and 16 pixels of front porch. */
static void bend_480p(struct link_line *line, const void *context) {
    const uint32_t *which = context;
    if (line->field == 1 && line->number == 6 && *which == 0)
        line->words[15] = line->words[14] = WORD(0x2AB, 0x354, 0x354);
    for (uint32_t i = 0; line->field == 1 && line->number == 100 && *which == 1 && i < 14; i++)
        line->words[400 + i] = i < 4 ? line->words[0] : i < 12 ? line->words[130] : VIDEO_GUARD_WORD;
}

TEST(vsync_must_meet_hsync_and_video_must_be_in_one_piece) {
    struct link link = cta_link(2, 24);
    link.config.picture = PICTURE_DECOY; /* balanced characters, so that the video can be cut anywhere */
    link.edit = bend_480p;
    link.context = &(uint32_t){0};
    check_link(&link, 27e6);
    assert_link_findings("timing.v-alignment ");
    assert_string_equal(checked.findings.list[0].observed, "2 characters before it");
    link.context = &(uint32_t){1};
    check_link(&link, 27e6);
    assert_link_findings("timing.split-video ");
}

static void widen_one_line(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    (void)context, (void)transmitter;
    line->h_back += line->field == 3 && line->number == LINE;
}

TEST(a_format_that_is_not_cta_need_only_keep_steady) {
    struct link link = small_link(false);
    link.config.on_line = widen_one_line;
    check_link(&link, SMALL_RATE_HZ);
    assert_link_findings("timing.unsteady ");
}

static void add_half_a_pixel(struct link_line *line, const void *context) {
    (void)context;
    if (line->field == 1 && line->number == 10)
        line->words[line->count++] = line->words[0];
}

/* At 48 bpp a video period is an even number of characters. */
static void end_video_late(struct link_line *line, const void *context) {
    (void)context;
    if (line->field == 1 && line->number == 100)
        line->words[0] = VIDEO_GUARD_WORD;
}

TEST(characters_that_no_packing_explains_are_a_finding) {
    struct link link = cta_link(2, 48);
    struct packet packets[] = {avi, {{PACKET_GCP}, {0}}};
    for (size_t k = 0; k < SUBPACKET_COUNT; k++)
        packets[1].body[k * SUBPACKET_SIZE + 1] = 7;
    link.config.field_packets = packets;
    link.config.field_packet_count = 2;
    check_link(&link, 54e6);
    assert_link_findings("");
    assert_int_equal(checked.summary.bits_per_pixel, 48); /* and not VIC 14, which has the same characters */
    link.edit = add_half_a_pixel;
    check_link(&link, 54e6);
    assert_link_findings("timing.h-total ");
    link.config.picture = PICTURE_DECOY;
    link.edit = end_video_late;
    check_link(&link, 54e6);
    assert_link_findings("timing.packing ");
}

TEST(a_rate_is_wrong_unless_the_source_says_that_it_sends_no_cta_format) {
    struct link link = cta_link(2, 24);
    avi = link_avi(0, ENCODING_RGB);
    check_link(&link, 30e6);
    assert_link_findings("");
    link.config.dvi = true;
    check_link(&link, 30e6);
    assert_link_findings("timing.rate ");
}

TEST(each_figure_is_named_in_its_finding) {
    static const char *const names[][2] = {{"timing.h-active", "a video period"},
                                           {"timing.h-front", "horizontal front"},
                                           {"timing.h-sync", "HSYNC"},
                                           {"timing.h-back", "horizontal back"},
                                           {"timing.h-total", "a line"},
                                           {"timing.v-active", "active picture"},
                                           {"timing.v-front", "vertical front"},
                                           {"timing.v-sync", "VSYNC"},
                                           {"timing.v-back", "vertical back"}};
    struct link link = cta_link(2, 24);
    size_t named = 0;
    link.config.timing = (struct timing){722, 17, 63, 61, 863, 481, 10, 5, 29, 525, false, false, false};
    check_link(&link, 27e6);
    for (size_t k = 0; k < checked.findings.count; k++)
        for (size_t i = 0; i < COUNT_OF(names); i++)
            named += strcmp(checked.findings.list[k].rule->id, names[i][0]) == 0 &&
                     strstr(checked.findings.list[k].expected, names[i][1]);
    assert_int_equal(named, COUNT_OF(names));
}

TEST(every_rule_was_tripped_above) {
    assert_each_rule_was_tripped(timing_rule_at);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_figure_of_the_timing_has_its_finding),
        cmocka_unit_test(vsync_must_meet_hsync_and_video_must_be_in_one_piece),
        cmocka_unit_test(a_format_that_is_not_cta_need_only_keep_steady),
        cmocka_unit_test(characters_that_no_packing_explains_are_a_finding),
        cmocka_unit_test(a_rate_is_wrong_unless_the_source_says_that_it_sends_no_cta_format),
        cmocka_unit_test(each_figure_is_named_in_its_finding),
        cmocka_unit_test(every_rule_was_tripped_above),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
