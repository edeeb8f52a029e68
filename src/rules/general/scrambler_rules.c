/* How the source's scrambler is built, as far as the raw characters show it. */
#include "link_rules.h"

enum { CONTROL_ORDER, SEEDS, DATA_KEY, SEQUENCE };

static const struct rule rules[] = {
    [CONTROL_ORDER] =
        {"scrambling.control-order",
         "Scrambled control characters have their bits in another order than a working transmitter's.",
         "HDMI 2.0 6.1.2.3"},
    [SEEDS] = {"scrambling.seeds", "The three LFSRs do not start from their own seeds.", "HDMI 2.0 6.1.2.2"},
    [DATA_KEY] = {"scrambling.data-key", "Data characters are not scrambled with the standard's key.",
                  "HDMI 2.0 6.1.2.3"},
    [SEQUENCE] = {"scrambling.sequence", "The scrambler does not follow the standard's LFSR sequence.",
                  "HDMI 2.0 6.1.2.2"},
};

static const char RIGHT_SEEDS[] = "0xFFFF, 0xFFFE and 0xFFFD on channels 0, 1 and 2";
static const char RIGHT_KEY[] = "data bit i XORed with LFSR bit 15 - i, guard bands included";

static const struct {
    uint32_t rule;
    const char *expected, *observed;
} faults[SCRAMBLER_FAULT_COUNT] = {
    [SCRAMBLER_ONE_SEED] = {SEEDS, RIGHT_SEEDS, "one seed for all three channels"},
    [SCRAMBLER_OTHER_SEEDS] = {SEEDS, RIGHT_SEEDS,
                               "the right sequence on each channel, but from other seeds"},
    [SCRAMBLER_KEY_UNREVERSED] = {DATA_KEY, RIGHT_KEY,
                                  "the key's bit order is reversed: data bit i meets LFSR bit 8 + i"},
    [SCRAMBLER_GUARD_PLAIN] = {DATA_KEY, RIGHT_KEY, "guard bands that are not scrambled at all"},
    [SCRAMBLER_OTHER_KEY] = {DATA_KEY, RIGHT_KEY,
                             "control characters that descramble, and guard bands that do not"},
    [SCRAMBLER_OTHER_SEQUENCE] = {SEQUENCE,
                                  "1 + x^11 + x^12 + x^13 + x^16, stepped 8 times for each character",
                                  "control characters that fit no stretch of that sequence"},
};

const struct rule *scrambler_rule_at(size_t index) {
    return index < COUNT_OF(rules) ? &rules[index] : NULL;
}

void scrambler_rules(const struct control_order *order, enum scrambler_fault fault,
                     struct findings *findings) {
    char expected[CONTROL_ORDER_NAME_SIZE], observed[CONTROL_ORDER_NAME_SIZE];
    if (order && control_order_pack(order) != control_order_pack(&control_order_assumed))
        findings_note(findings, &rules[CONTROL_ORDER], PLACE_NOWHERE, 1,
                      control_order_name(&control_order_assumed, expected), "%s",
                      control_order_name(order, observed));
    if (fault != SCRAMBLER_SOUND)
        findings_note(findings, &rules[faults[fault].rule], PLACE_NOWHERE, 1, faults[fault].expected, "%s",
                      faults[fault].observed);
}
