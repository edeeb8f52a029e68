/* Each rule on characters, periods, scrambling and sync, tripped by real characters. */
#include "../../../src/rules/general/link_rules.h"
#include "support/link_checks.h"
#include "support/testing.h"

#include <string.h>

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
    {"sync.hsync-glitch ", LINE, {{IDLE, 2, WORD(0x0AB, 0x354, 0x354)}}},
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
        assert_link_findings(overwrites[i].ids);
        assert_int_equal(checked.summary.whole_fields, 12);
        for (size_t k = 0; k < checked.findings.count; k++) {
            const struct finding *finding = &checked.findings.list[k];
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
        for (size_t k = 0; k < checked.findings.count; k++) {
            const struct rule *rule = checked.findings.list[k].rule;
            illegal += rule_matches(rule, "legal-code") ? checked.findings.list[k].count : 0;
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
    assert_link_findings("legal-code.any ");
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
    assert_link_findings("island.too-long ");

    link = link_small(4);
    check_link(&link, 0);
    assert_link_findings("island.missing avi.missing ");
    link.config.dvi = true;
    link.config.picture = PICTURE_DECOY;
    check_link(&link, 0);
    assert_link_findings("");
    assert_int_equal(checked.summary.timing.h_active, 64);
}

TEST(extended_control_periods_are_due_every_50_ms) {
    struct link link = small_link(false);
    check_link(&link, 1000); /* so slow that one line's video outlasts them */
    assert_link_findings("control-period.extended ");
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
    assert_link_findings("");
    link.edit = lengthen_reset;
    check_link(&link, 594e6);
    assert_link_findings("scrambling.reset-length ");
    link.edit = drop_a_character;
    check_link(&link, 594e6);
    assert_link_findings("scrambling.out-of-step sync.lost ");
    assert_int_equal(checked.summary.whole_fields, 11);
    link.edit = NULL;
    link.config.on_line = reset_twice;
    check_link(&link, 594e6);
    assert_link_findings("scrambling.reset-count ");
    link = small_link(false);
    check_link(&link, 340e6);
    assert_link_findings("");
    check_link(&link, 341e6);
    assert_link_findings("scrambling.missing ");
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
        assert_link_findings("sync.lost ");
        assert_in_range(checked.summary.whole_fields, 11, 12);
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
    assert_link_findings("legal-code.island sync.lost ");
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
    assert_link_findings("sync.format-changed ");
}

static void delay_channel_2(struct link_line *line, const void *context) {
    static uint32_t previous = IDLE_WORD;
    (void)context;
    for (size_t i = 0; i < line->count; i++) {
        uint32_t word = line->words[i];
        line->words[i] = word_of(word_code(word, 0), word_code(word, 1), word_code(previous, 2));
        previous = word;
    }
}

TEST(lane_skew_is_named_and_not_put_down_to_the_cable) {
    struct link link = small_link(false);
    link.edit = delay_channel_2;
    check_link(&link, SMALL_RATE_HZ);
    assert_link_findings("sync.lane-skew legal-code.control legal-code.video legal-code.island "
                         "preamble.length guard-band.video "
                         "guard-band.island-leading guard-band.island-trailing ecc.subpacket ");
    assert_contains(checked.doubt, "lane skew: channel 2");
}

/* In a design that otherwise sends DVI. `context` says whether the packet is one flat code, as a picture may
 * be. */
static void add_unmarked_island(struct link_line *line, const void *context) {
    for (uint32_t i = 0; i < PACKET_CHARACTERS + 2 * GUARD_LENGTH && line->number == BLANK_LINE; i++)
        line->words[IDLE + i] = i < GUARD_LENGTH || i >= GUARD_LENGTH + PACKET_CHARACTERS
                                    ? WORD(0x2CC, 0x2CC, 0x2CC)
                                : i == GUARD_LENGTH && !*(const bool *)context ? NULL_WORD
                                                                               : NULL_FIRST_WORD;
}

TEST(terc4_without_a_preamble_is_a_broken_island) {
    struct link link = link_small(4);
    link.config.dvi = true;
    link.edit = add_unmarked_island;
    link.context = &(bool){false};
    check_link(&link, SMALL_RATE_HZ);
    assert_link_findings("preamble.missing guard-band.island-leading ");
    assert_true(checked.summary.hdmi);
    assert_int_equal(checked.summary.timing.v_active, 10);
    link.context = &(bool){true};
    check_link(&link, SMALL_RATE_HZ);
    assert_false(checked.summary.hdmi);
}

static void reset_late(struct link_line *line, const void *context) {
    (void)context;
    if (line->field == 5 && line->number == BLANK_LINE)
        line->words[IDLE + SCRAMBLER_RESET_LENGTH] = IDLE_WORD;
}

TEST(a_reset_that_leaves_other_keys_is_named) {
    struct link link = small_link(true);
    link.edit = reset_late;
    check_link(&link, 594e6);
    assert_contains(checked.findings.list[0].observed, "9 characters");
    assert_contains(checked.findings.list[1].observed, "straight after the unscrambled run");
}

TEST(too_little_evidence_is_never_a_clean_bill) {
    struct text tokens = {0};
    struct link link = small_link(false);
    link.fields = 1;
    check_link(&link, SMALL_RATE_HZ);
    assert_contains(checked.doubt, "1 whole field");
    check_tokens(&tokens, SMALL_RATE_HZ);
    assert_contains(checked.doubt, "no signal");
    link.fields = 4;
    link_send(&link, &tokens);
    text_append(&tokens, &(uint16_t){token_make(TOKEN_MARK, MARK_DATA_LOST)}, sizeof(uint16_t));
    link_send(&link, &tokens);
    check_tokens(&tokens, SMALL_RATE_HZ);
    assert_link_findings("");
    assert_contains(checked.doubt, "data was lost");
}

TEST(every_rule_was_tripped_above) {
    assert_each_rule_was_tripped(link_rule_at);
    assert_null(rule_at(FINDINGS_MAX));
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
        cmocka_unit_test(lane_skew_is_named_and_not_put_down_to_the_cable),
        cmocka_unit_test(terc4_without_a_preamble_is_a_broken_island),
        cmocka_unit_test(a_reset_that_leaves_other_keys_is_named),
        cmocka_unit_test(too_little_evidence_is_never_a_clean_bill),
        cmocka_unit_test(every_rule_was_tripped_above),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
