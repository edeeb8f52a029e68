/* Scramblers that depart from the standard's in one part, written here from its text. */
#include "../../../src/rules/general/link_rules.h"
#include "support/testing.h"
#include "tmds/tmds.h"

enum { LINES = 8, CONTROL = 60, LINE_WORDS = CONTROL + 40 };

struct scrambler {
    uint16_t seeds[CHANNEL_COUNT];
    uint16_t taps;
    enum { KEY_RIGHT, KEY_UNREVERSED, KEY_NONE, KEY_LOW_BYTE } key;
    const char *id, *observed;
};

static uint32_t data_key(const struct scrambler *scrambler, uint16_t lfsr) {
    uint32_t reversed = 0;
    for (uint32_t bit = 0; bit < 8; bit++)
        reversed |= ((uint32_t)lfsr >> (15 - bit) & 1U) << bit;
    const uint32_t keys[] = {reversed, (uint32_t)lfsr >> 8, 0, lfsr & 0xFFU};
    return keys[scrambler->key];
}

static void scramble(const struct scrambler *scrambler, uint32_t words[LINES * LINE_WORDS]) {
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        uint16_t lfsr = scrambler->seeds[channel];
        int32_t disparity = 0;
        for (uint32_t i = 0; i < LINES * LINE_WORDS; i++) {
            uint32_t at = i % LINE_WORDS, preamble = channel == 1 && at >= CONTROL - PREAMBLE_LENGTH;
            uint32_t byte = channel == 1 ? GUARD_BYTE_55 : GUARD_BYTE_AB;
            uint32_t code =
                at < CONTROL
                    ? scrambled_control_codes[(preamble << 2 | channel) ^
                                              (data_key(&(struct scrambler){.key = KEY_RIGHT}, lfsr) >> 1 &
                                               15)]
                    : video_encode((uint8_t)(byte ^ data_key(scrambler, lfsr)), &disparity);
            words[i] |= code << 10 * channel;
            for (uint32_t step = 0; step < 8; step++)
                lfsr = (uint16_t)(lfsr << 1 ^ (lfsr >> 15 ? scrambler->taps : 0));
        }
    }
}

TEST(the_part_that_departs_is_named) {
    static const struct scrambler scramblers[] = {
        {{0xFFFF, 0xFFFE, 0xFFFD}, 0x3801, KEY_RIGHT, NULL, NULL},
        {{0xFFFF, 0xFFFF, 0xFFFF}, 0x3801, KEY_RIGHT, "scrambling.seeds", "one seed"},
        {{0xFFFD, 0xFFFE, 0xFFFF}, 0x3801, KEY_RIGHT, "scrambling.seeds", "other seeds"},
        {{0xFFFF, 0xFFFE, 0xFFFC}, 0x3801, KEY_RIGHT, "scrambling.seeds", "other seeds"},
        {{0xFFFF, 0xFFFE, 0xFFFD}, 0x3801, KEY_UNREVERSED, "scrambling.data-key", "bit order"},
        {{0xFFFF, 0xFFFE, 0xFFFD}, 0x3801, KEY_NONE, "scrambling.data-key", "not scrambled"},
        {{0xFFFF, 0xFFFE, 0xFFFD}, 0x3801, KEY_LOW_BYTE, "scrambling.data-key", "guard bands that do not"},
        {{0xFFFF, 0xFFFE, 0xFFFD}, 0x0039, KEY_RIGHT, "scrambling.sequence", "no stretch"},
    };
    for (const struct scrambler *scrambler = scramblers; scrambler < scramblers + COUNT_OF(scramblers);
         scrambler++) {
        static struct findings findings;
        uint32_t words[LINES * LINE_WORDS] = {0};
        struct token_span span;
        struct error error;
        struct control_order order;
        struct tmds *tmds = tmds_new();
        scramble(scrambler, words);
        assert_true(tmds && tmds_feed(tmds, words, COUNT_OF(words), &span, &error) &&
                    tmds_flush(tmds, &span, &error));
        findings.count = 0;
        assert_int_equal(tmds_control_order(tmds, &order), !scrambler->id);
        scrambler_rules(scrambler->id ? NULL : &order, tmds_scrambler_fault(tmds), &findings);
        assert_int_equal(findings.count, scrambler->id != NULL);
        if (scrambler->id) {
            assert_string_equal(findings.list[0].rule->id, scrambler->id);
            assert_contains(findings.list[0].observed, scrambler->observed);
        }
        tmds_free(tmds);
    }
}

TEST(every_other_control_order_is_a_finding) {
    static struct findings findings;
    for (uint32_t i = 0; i < CONTROL_ORDER_COUNT; i++) {
        struct control_order order = control_order_at(i);
        scrambler_rules(&order, SCRAMBLER_SOUND, &findings);
    }
    assert_string_equal(findings.list[0].rule->id, "scrambling.control-order");
    assert_int_equal(findings.list[0].count, CONTROL_ORDER_COUNT - 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_part_that_departs_is_named),
        cmocka_unit_test(every_other_control_order_is_a_finding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
