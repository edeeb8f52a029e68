/* Each rule on characters, periods, scrambling, sync and timing, tripped by real characters. */
#include "../../src/rules/general/link_rules.h"
#include "base/file.h"
#include "hdmi/codes.h"
#include "rules/check.h"
#include "support/link.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

/* Where things are in a line of the small raster, with one packet in it. */
enum {
    LINE = SMALL_FIRST_ACTIVE_LINE + 2,
    BLANK_LINE = 4,
    ISLAND_GUARD = 12,
    PACKET = ISLAND_GUARD + GUARD_LENGTH,
    ISLAND_END = PACKET + PACKET_CHARACTERS + GUARD_LENGTH,
    IDLE = 100,
    VIDEO = SMALL_VIDEO_START,
    VIDEO_GUARD = VIDEO - GUARD_LENGTH,
    VIDEO_PREAMBLE = VIDEO_GUARD - PREAMBLE_LENGTH,
};

#define WORD(a, b, c) ((a) | (b) << 10 | (c) << 20)
enum {
    IDLE_WORD = WORD(0x354, 0x354, 0x354),
    VIDEO_PREAMBLE_WORD = WORD(0x354, 0x0AB, 0x354),
    ISLAND_PREAMBLE_WORD = WORD(0x354, 0x0AB, 0x0AB),
    VIDEO_GUARD_WORD = WORD(0x2CC, 0x133, 0x2CC),
    ISLAND_GUARD_WORD = WORD(0x28E, 0x133, 0x133),
    NULL_FIRST_WORD = WORD(0x29C, 0x29C, 0x29C),
    NULL_WORD = WORD(0x2CC, 0x29C, 0x29C),
    ILLEGAL = 0x155,
};

static const struct packet null_packet;
static struct packet avi;
static struct check_result result;
static struct text tripped; /* " id " for each rule that a test has seen */

static struct link small_link(bool scrambled) {
    struct link link = link_small(12);
    avi = link_avi(0, ENCODING_RGB);
    link.config.field_packets = &avi;
    link.config.field_packet_count = 1;
    link.config.filler = &null_packet;
    link.config.packets_per_line = 1;
    link.config.scrambled = scrambled;
    link.config.reset_line = BLANK_LINE;
    link.config.reset_position = IDLE;
    return link;
}

static void check_tokens(struct text *tokens, double rate_hz) {
    struct check *check = check_new(rate_hz, NULL, NULL);
    assert_non_null(check);
    check_feed(check, link_span(tokens));
    check_finish(check, &result);
    check_free(check);
    text_free(tokens);
}

static void check_link(const struct link *link, double rate_hz) {
    struct text tokens = {0};
    link_send(link, &tokens);
    check_tokens(&tokens, rate_hz);
}

/* `ids` are all the findings, in any order, each followed by a space. */
static void assert_findings(const char *ids) {
    struct text seen = {0};
    bool all_expected = true;
    for (size_t i = 0; i < result.findings.count; i++) {
        size_t start = seen.size;
        text_printf(&seen, "%s ", result.findings.list[i].rule->id);
        all_expected = all_expected && strstr(ids, seen.data + start);
    }
    if (!all_expected || seen.size != strlen(ids))
        fail_msg("found \"%s\", expected \"%s\"", text_string(&seen), ids);
    text_printf(&tripped, " %s", ids);
    text_free(&seen);
}

static const struct overwrite {
    const char *ids;
    uint32_t line;
    struct {
        uint32_t at, count, word;
    } runs[4];
} overwrites[] = {
    {"", LINE, {{0}}},
    {"legal-code.control ", LINE, {{IDLE, 1, WORD(0x354, ILLEGAL, 0x354)}}},
    {"legal-code.control ", LINE, {{VIDEO_PREAMBLE + 3, 1, WORD(ILLEGAL, ILLEGAL, ILLEGAL)}}},
    {"legal-code.video ", LINE, {{VIDEO + 9, 1, WORD(0x100, 0x100, ILLEGAL)}}},
    {"legal-code.island ecc.subpacket ", LINE, {{PACKET + 1, 1, WORD(0x2CC, ILLEGAL, 0x29C)}}},
    {"disparity.video ", LINE, {{VIDEO, 2, WORD(0x100, 0x100, 0x100)}}},
    {"control-period.short ",
     BLANK_LINE,
     {{ISLAND_END + 2, 8, ISLAND_PREAMBLE_WORD},
      {ISLAND_END + 10, 36, ISLAND_GUARD_WORD},
      {ISLAND_END + 12, 32, NULL_WORD},
      {ISLAND_END + 12, 1, NULL_FIRST_WORD}}},
    {"preamble.missing ", LINE, {{VIDEO_PREAMBLE, 8, IDLE_WORD}}},
    {"preamble.missing ", LINE, {{ISLAND_GUARD - 8, 8, IDLE_WORD}}},
    {"preamble.length ", LINE, {{VIDEO_PREAMBLE, 1, IDLE_WORD}}},
    {"preamble.length ", LINE, {{ISLAND_GUARD - 9, 1, ISLAND_PREAMBLE_WORD}}},
    {"", LINE, {{VIDEO_PREAMBLE - 5, 5, VIDEO_PREAMBLE_WORD}}},
    {"preamble.type ", LINE, {{VIDEO_PREAMBLE, 8, ISLAND_PREAMBLE_WORD}}},
    {"preamble.stray ", LINE, {{IDLE, 8, ISLAND_PREAMBLE_WORD}}},
    {"guard-band.video ", LINE, {{VIDEO_GUARD + 1, 1, WORD(0x133, 0x133, 0x133)}}},
    {"guard-band.without-video ",
     BLANK_LINE,
     {{VIDEO_PREAMBLE, 8, VIDEO_PREAMBLE_WORD}, {VIDEO_GUARD, 2, VIDEO_GUARD_WORD}}},
    {"guard-band.island-leading ", LINE, {{ISLAND_GUARD, 1, WORD(0x29C, 0x133, 0x133)}}},
    {"guard-band.island-trailing ", LINE, {{ISLAND_END - 2, 2, IDLE_WORD}}},
    {"island.length ", LINE, {{ISLAND_END - 2, 5, NULL_WORD}, {ISLAND_END + 3, 2, ISLAND_GUARD_WORD}}},
    {"island.first-character ", LINE, {{PACKET, 1, NULL_WORD}}},
    {"island.later-character ", LINE, {{PACKET + 1, 1, NULL_FIRST_WORD}}},
    {"ecc.header ", LINE, {{PACKET + 1, 1, WORD(0x28E, 0x29C, 0x29C)}}},
    {"ecc.subpacket ", LINE, {{PACKET + 1, 1, WORD(0x2CC, 0x2E4, 0x29C)}}},
    {"sync.vsync-glitch ", LINE, {{IDLE, 1, WORD(0x154, 0x354, 0x354)}}},
};

static void apply_overwrite(struct link_line *line, const void *context) {
    const struct overwrite *overwrite = context;
    for (size_t run = 0;
         run < COUNT_OF(overwrite->runs) && line->field == 2 && line->number == overwrite->line; run++)
        for (uint32_t i = 0; i < overwrite->runs[run].count; i++)
            line->words[overwrite->runs[run].at + i] = overwrite->runs[run].word;
}

TEST(each_wrong_character_gives_its_finding_once_and_in_its_place) {
    struct link link = small_link(false);
    link.edit = apply_overwrite;
    for (size_t i = 0; i < COUNT_OF(overwrites); i++) {
        link.context = &overwrites[i];
        check_link(&link, SMALL_RATE_HZ);
        assert_findings(overwrites[i].ids);
        assert_int_equal(result.summary.whole_fields, 12);
        for (size_t k = 0; k < result.findings.count; k++) {
            const struct finding *finding = &result.findings.list[k];
            assert_int_equal(finding->count, 1);
            assert_int_equal(finding->first.field, 2);
            assert_in_range(finding->first.line, overwrites[i].line - 1, overwrites[i].line);
        }
    }
}

struct spot {
    uint32_t line, at, channel; /* lines count from the first one sent */
};

static void spoil_spot(struct link_line *line, const void *context) {
    const struct spot *spot = context;
    if ((uint32_t)(line->field + 1) * 20 + line->number - 16 == spot->line)
        line->words[spot->at] = (line->words[spot->at] & ~(0x3FFU << 10 * spot->channel)) |
                                (uint32_t)ILLEGAL << 10 * spot->channel;
}

TEST(one_illegal_character_is_found_anywhere_and_is_never_blamed_on_timing) {
    uint64_t seed = 1;
    for (uint32_t trial = 0; trial < 600; trial++) {
        struct spot spot = {trial < 20 ? 0 : random_below(&seed, 87), trial / 2, random_below(&seed, 3)};
        struct link link = small_link(trial % 2);
        link.fields = 4;
        link.edit = spoil_spot;
        link.context = &spot;
        check_link(&link, SMALL_RATE_HZ);
        uint64_t illegal = 0;
        for (size_t k = 0; k < result.findings.count; k++) {
            const struct rule *rule = result.findings.list[k].rule;
            illegal += rule_matches(rule, "legal-code") ? result.findings.list[k].count : 0;
            if (!rule_matches(rule, "legal-code") && !rule_matches(rule, "ecc") &&
                !rule_matches(rule, "guard-band"))
                fail_msg("%s, from line %u character %u of trial %u", rule->id, spot.line, spot.at, trial);
        }
        assert_int_equal(illegal, 1);
    }
}

static void spoil_unplaced(struct link_line *line, const void *context) {
    (void)context;
    if (line->field < 0 && line->number == 16)
        line->words[0] = WORD(ILLEGAL, 0x100, 0x100);
}

TEST(an_illegal_character_before_the_first_control_period_counts) {
    struct link link = small_link(false);
    link.edit = spoil_unplaced;
    check_link(&link, SMALL_RATE_HZ);
    assert_findings("legal-code.any ");
}

static void lengthen_island(struct link_line *line, const void *context) {
    (void)context;
    for (uint32_t i = 0;
         line->field == 2 && line->number == BLANK_LINE && i < 18 * PACKET_CHARACTERS + GUARD_LENGTH; i++)
        line->words[ISLAND_END - GUARD_LENGTH + i] =
            i < 18 * PACKET_CHARACTERS ? NULL_WORD : ISLAND_GUARD_WORD;
}

TEST(islands_may_be_neither_too_long_nor_absent) {
    struct link link = small_link(false);
    link.config.timing.h_front += 700;
    link.config.timing.h_total += 700;
    link.edit = lengthen_island;
    check_link(&link, 0);
    assert_findings("island.too-long ");

    link = link_small(4);
    check_link(&link, 0);
    assert_findings("island.missing avi.missing ");
    link.config.dvi = true;
    link.config.picture = PICTURE_DECOY;
    check_link(&link, 0);
    assert_findings("");
    assert_int_equal(result.summary.timing.h_active, 64);
}

TEST(extended_control_periods_are_due_every_50_ms) {
    struct link link = small_link(false);
    check_link(&link, 1000); /* so slow that one line's video outlasts them */
    assert_findings("control-period.extended ");
}

static void reset_twice(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    (void)context, (void)transmitter;
    line->resets_scrambler |= line->field == 5 && line->number == LINE;
}

static void lengthen_reset(struct link_line *line, const void *context) {
    (void)context;
    if (line->field == 5 && line->number == BLANK_LINE)
        line->words[IDLE - 1] = IDLE_WORD;
}

static void drop_a_character(struct link_line *line, const void *context) {
    (void)context;
    line->count -= line->field == 8 && line->number == LINE;
}

TEST(scrambling_is_checked_and_regained) {
    struct link link = small_link(true);
    check_link(&link, 594e6);
    assert_findings("");
    link.edit = lengthen_reset;
    check_link(&link, 594e6);
    assert_findings("scrambling.reset-length ");
    link.edit = drop_a_character;
    check_link(&link, 594e6);
    assert_findings("scrambling.out-of-step sync.lost ");
    assert_int_equal(result.summary.whole_fields, 11);
    link.edit = NULL;
    link.config.on_line = reset_twice;
    check_link(&link, 594e6);
    assert_findings("scrambling.reset-count ");
    link = small_link(false);
    check_link(&link, 340e6);
    assert_findings("");
    check_link(&link, 341e6);
    assert_findings("scrambling.missing ");
}

static void go_dead(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    (void)context, (void)transmitter;
    line->dead = line->field >= 7 && line->field < 14;
}

TEST(a_dead_link_is_one_finding_and_the_signal_is_found_again) {
    for (uint32_t scrambled = 0; scrambled <= 1; scrambled++) {
        struct link link = small_link(scrambled);
        link.fields = 20;
        link.config.on_line = go_dead;
        check_link(&link, SMALL_RATE_HZ);
        assert_findings("sync.lost ");
        assert_in_range(result.summary.whole_fields, 11, 12);
    }
}

static void die_inside_an_island(struct link_line *line, const void *context) {
    (void)context;
    size_t from = line->field == 4 && line->number == LINE ? PACKET + 5 : 0;
    if (line->field > 4 || (line->field == 4 && line->number >= LINE))
        memset(line->words + from, 0, (line->count - from) * sizeof *line->words);
}

TEST(a_link_that_dies_inside_an_island_leaves_no_false_packets) {
    struct link link = small_link(false);
    link.edit = die_inside_an_island;
    check_link(&link, 0);
    assert_findings("legal-code.island sync.lost ");
}

TEST(a_change_of_format_is_a_loss_of_sync) {
    struct text tokens = {0};
    struct link link = small_link(false);
    link.config.lead_lines = 17; /* the line after the one that the first stream ends with */
    link_send(&link, &tokens);
    link.config.timing.h_active += 64;
    link.config.timing.h_total += 64;
    link_send(&link, &tokens);
    check_tokens(&tokens, SMALL_RATE_HZ);
    assert_findings("sync.format-changed ");
}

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
        assert_findings(cases[i].ids);
    }
    link = cta_link(2, 24);
    check_link(&link, 27.027e6 * 1.004);
    assert_findings("");
    check_link(&link, 27e6 * 0.994);
    assert_findings("timing.rate ");

    link = cta_link(6, 24);
    link.config.timing = (struct timing){1440, 38, 124, 114, 1716, 240, 4, 3, 15, 262, false, false, false};
    link.config.dvi = true;
    check_link(&link, 27e6); /* which is VIC 8 */
    assert_findings("");
    link = cta_link(20, 24);
    link.config.timing = (struct timing){1920, 528, 44, 148, 2640, 540, 2, 5, 15, 562, true, true, false};
    check_link(&link, 74.25e6);
    assert_findings("timing.interlace avi.vic ");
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
    assert_findings("timing.v-alignment ");
    assert_string_equal(result.findings.list[0].observed, "2 characters before it");
    link.context = &(uint32_t){1};
    check_link(&link, 27e6);
    assert_findings("timing.split-video ");
}

static void widen_one_line(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    (void)context, (void)transmitter;
    line->h_back += line->field == 3 && line->number == LINE;
}

TEST(a_format_that_is_not_cta_need_only_keep_steady) {
    struct link link = small_link(false);
    link.config.on_line = widen_one_line;
    check_link(&link, SMALL_RATE_HZ);
    assert_findings("timing.unsteady ");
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
    assert_findings("");
    assert_int_equal(result.summary.bits_per_pixel, 48); /* and not VIC 14, which has the same characters */
    link.edit = add_half_a_pixel;
    check_link(&link, 54e6);
    assert_findings("timing.h-total ");
    link.config.picture = PICTURE_DECOY;
    link.edit = end_video_late;
    check_link(&link, 54e6);
    assert_findings("timing.packing ");
}

TEST(too_little_evidence_is_never_a_clean_bill) {
    struct text tokens = {0};
    struct link link = small_link(false);
    link.fields = 1;
    check_link(&link, SMALL_RATE_HZ);
    assert_contains(result.doubt, "1 whole field");
    check_tokens(&tokens, SMALL_RATE_HZ);
    assert_contains(result.doubt, "no signal");
    link.fields = 4;
    link_send(&link, &tokens);
    text_append(&tokens, &(uint16_t){token_make(TOKEN_MARK, MARK_DATA_LOST)}, sizeof(uint16_t));
    link_send(&link, &tokens);
    check_tokens(&tokens, SMALL_RATE_HZ);
    assert_findings("");
    assert_contains(result.doubt, "data was lost");
}

TEST(every_rule_was_tripped_above_and_is_documented) {
    struct text page = {0};
    struct error error;
    char id[64];
    assert_true(file_read(PROJECT_DIR "/docs/link-rules.md", 1 << 20, &page, &error));
    const struct rule *(*const tables[])(size_t) = {link_rule_at, timing_rule_at};
    for (size_t table = 0; table < COUNT_OF(tables); table++) {
        for (size_t i = 0; tables[table](i); i++) {
            snprintf(id, sizeof id, " %s ", tables[table](i)->id);
            assert_contains(text_string(&tripped), id);
            snprintf(id, sizeof id, "`%s`", tables[table](i)->id);
            assert_contains(page.data, id);
        }
    }
    assert_null(rule_at(FINDINGS_MAX));
    text_free(&page);
    text_free(&tripped);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_wrong_character_gives_its_finding_once_and_in_its_place),
        cmocka_unit_test(one_illegal_character_is_found_anywhere_and_is_never_blamed_on_timing),
        cmocka_unit_test(an_illegal_character_before_the_first_control_period_counts),
        cmocka_unit_test(islands_may_be_neither_too_long_nor_absent),
        cmocka_unit_test(extended_control_periods_are_due_every_50_ms),
        cmocka_unit_test(scrambling_is_checked_and_regained),
        cmocka_unit_test(a_dead_link_is_one_finding_and_the_signal_is_found_again),
        cmocka_unit_test(a_link_that_dies_inside_an_island_leaves_no_false_packets),
        cmocka_unit_test(a_change_of_format_is_a_loss_of_sync),
        cmocka_unit_test(each_figure_of_the_timing_has_its_finding),
        cmocka_unit_test(vsync_must_meet_hsync_and_video_must_be_in_one_piece),
        cmocka_unit_test(a_format_that_is_not_cta_need_only_keep_steady),
        cmocka_unit_test(characters_that_no_packing_explains_are_a_finding),
        cmocka_unit_test(too_little_evidence_is_never_a_clean_bill),
        cmocka_unit_test(every_rule_was_tripped_above_and_is_documented),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
