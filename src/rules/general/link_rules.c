#include "link_rules.h"

#include "decode/account.h"
#include "hdmi/codes.h"
#include "hdmi/period.h"

#include <stdio.h>

static const double EXTENDED_CONTROL_SECONDS = 0.050;

/* The rules that the decoder's faults stand for come first, under the faults' own numbers. */
enum {
    RULE_EXTENDED_CONTROL = FAULT_ISLAND_UNMARKED, /* which breaks two of those before it */
    RULE_NO_ISLAND,
    RULE_ECC_HEADER,
    RULE_ECC_SUBPACKET,
    RULE_NOT_SCRAMBLED,
    RULE_RESET_COUNT,
    RULE_SYNC_LOST,
    RULE_FORMAT_CHANGED,
    RULE_LANE_SKEW,
    RULE_COUNT
};

static const struct rule rules[RULE_COUNT] = {
    [FAULT_CONTROL_CODE] = {"legal-code.control",
                            "A control period holds a character that is not a control code.",
                            "HDMI 1.4 5.4.2"},
    [FAULT_VIDEO_CODE] = {"legal-code.video",
                          "A video period holds a character that the encoder never makes.", "HDMI 1.4 5.4.4"},
    [FAULT_ISLAND_CODE] = {"legal-code.island", "A data island holds a character that is not TERC4.",
                           "HDMI 1.4 5.4.3"},
    [FAULT_UNPLACED_CODE] = {"legal-code.any", "A character is legal in no kind of period.", "HDMI 1.4 5.4"},
    [FAULT_DISPARITY] = {"disparity.video",
                         "The video encoder picks the wrong inversion, so the link loses DC balance.",
                         "HDMI 1.4 5.4.4.1"},
    [FAULT_CONTROL_SHORT] = {"control-period.short", "A control period is too short.", "HDMI 1.4 5.2.3.2"},
    [RULE_EXTENDED_CONTROL] = {"control-period.extended", "Extended control periods are too rare.",
                               "HDMI 1.4 5.2.1.2"},
    [FAULT_PREAMBLE_MISSING] = {"preamble.missing", "A data period has no preamble.", "HDMI 1.4 5.2.1.1"},
    [FAULT_PREAMBLE_LENGTH] = {"preamble.length", "A preamble has the wrong length.", "HDMI 1.4 5.2.1.1"},
    [FAULT_PREAMBLE_TYPE] = {"preamble.type", "A preamble announces the other kind of data period.",
                             "HDMI 1.4 5.2.1.1"},
    [FAULT_PREAMBLE_STRAY] = {"preamble.stray", "The data island preamble is sent with no island after it.",
                              "HDMI 1.4 5.2.1.1"},
    [FAULT_VIDEO_GUARD] = {"guard-band.video", "A video period does not begin with its guard band.",
                           "HDMI 1.4 5.2.2.1"},
    [FAULT_GUARD_WITHOUT_VIDEO] = {"guard-band.without-video", "A video guard band has no video after it.",
                                   "HDMI 1.4 5.2.2"},
    [FAULT_ISLAND_LEADING_GUARD] = {"guard-band.island-leading",
                                    "A data island does not begin with its guard band.", "HDMI 1.4 5.2.3.3"},
    [FAULT_ISLAND_TRAILING_GUARD] = {"guard-band.island-trailing",
                                     "A data island does not end with its guard band.", "HDMI 1.4 5.2.3.3"},
    [FAULT_ISLAND_LENGTH] = {"island.length", "A data island does not hold a whole number of packets.",
                             "HDMI 1.4 5.2.3.2"},
    [FAULT_ISLAND_TOO_LONG] = {"island.too-long", "A data island holds too many packets.",
                               "HDMI 1.4 5.2.3.2"},
    [FAULT_ISLAND_FIRST_BIT] = {"island.first-character",
                                "Channel 0 bit 3 does not mark the start of a data island.",
                                "HDMI 1.4 figure 5-3"},
    [FAULT_ISLAND_LATER_BIT] = {"island.later-character",
                                "Channel 0 bit 3 is 0 after the start of a data island.",
                                "HDMI 1.4 figure 5-3"},
    [RULE_NO_ISLAND] = {"island.missing", "HDMI video runs without data islands.", "HDMI 1.4 5.2.3.2"},
    [RULE_ECC_HEADER] = {"ecc.header", "A packet header has bad BCH parity, so the packet is not trusted.",
                         "HDMI 1.4 5.2.3.5"},
    [RULE_ECC_SUBPACKET] = {"ecc.subpacket", "A subpacket has bad BCH parity, so the packet is not trusted.",
                            "HDMI 1.4 5.2.3.5"},
    [RULE_NOT_SCRAMBLED] = {"scrambling.missing", "The link runs above 340 Mcsc without scrambling.",
                            "HDMI 2.0 6.1.2"},
    [RULE_RESET_COUNT] = {"scrambling.reset-count", "The scrambler is not reset once in each field.",
                          "HDMI 2.0 6.1.2.4"},
    [FAULT_RESET_LENGTH] = {"scrambling.reset-length",
                            "The unscrambled run that resets the scrambler has the wrong length.",
                            "HDMI 2.0 6.1.2.4"},
    [FAULT_KEY_LOST] = {"scrambling.out-of-step",
                        "The scrambler leaves its sequence, or characters were lost.", "HDMI 2.0 6.1.2.2"},
    [RULE_SYNC_LOST] = {"sync.lost", "The signal was lost, at the source or on the cable.", "HDMI 1.4 6.1"},
    [RULE_FORMAT_CHANGED] = {"sync.format-changed", "The video format changes, so a sink loses sync.",
                             "HDMI 1.4 6.1"},
    [FAULT_VSYNC_GLITCH] = {"sync.vsync-glitch",
                            "VSYNC flips for a character or two, as an error on the cable can make it do.",
                            "HDMI 1.4 6.3"},
    [FAULT_HSYNC_GLITCH] = {"sync.hsync-glitch",
                            "HSYNC flips for a character or two, as an error on the cable can make it do.",
                            "HDMI 1.4 6.3"},
    [RULE_LANE_SKEW] =
        {"sync.lane-skew",
         "One channel is whole characters out of step with the others, at the source or in the capture.",
         "HDMI 1.4 4.2.4"},
};

const struct rule *link_rule_at(size_t index) {
    return index < RULE_COUNT ? &rules[index] : NULL;
}

enum detail_form { AS_NOTHING, AS_CODE, AS_CHANNELS, AS_CTL, AS_NUMBER, AS_ISLAND_GUARD, AS_KEY_LOSS };

static const struct {
    const char *expected;
    enum detail_form form;
    const char *observed; /* follows the detail */
} fault_words[LINK_FAULT_COUNT] = {
    [FAULT_CONTROL_CODE] = {"a control code on each channel", AS_CODE, ""},
    [FAULT_VIDEO_CODE] = {"one of the 460 video characters", AS_CODE, ""},
    [FAULT_ISLAND_CODE] = {"one of the 16 TERC4 characters, or a guard band", AS_CODE, ""},
    [FAULT_UNPLACED_CODE] = {"video, TERC4 or control characters, alike on all channels", AS_CODE, ""},
    [FAULT_DISPARITY] = {"each character inverted as the running disparity demands", AS_CHANNELS, ""},
    [FAULT_CONTROL_SHORT] = {"at least 12 characters, the preamble included", AS_NUMBER, " characters"},
    [FAULT_PREAMBLE_MISSING] = {"CTL0-3 = 1000 before video, 1010 before an island", AS_CTL, ""},
    [FAULT_PREAMBLE_LENGTH] = {"8 characters", AS_NUMBER, " characters"},
    [FAULT_PREAMBLE_TYPE] = {"CTL0-3 = 1000 before video, 1010 before an island", AS_CTL,
                             " before the other"},
    [FAULT_PREAMBLE_STRAY] = {"CTL0-3 = 1010 only in the 8 characters before an island", AS_NUMBER,
                              " such characters, then more control"},
    [FAULT_VIDEO_GUARD] = {"2 characters of 0x2CC, 0x133, 0x2CC (before scrambling)", AS_NUMBER, " of them"},
    [FAULT_GUARD_WITHOUT_VIDEO] = {"pixels after the guard band; none of it on blank lines", AS_NOTHING,
                                   "control characters"},
    [FAULT_ISLAND_LEADING_GUARD] = {"2 characters of TERC4 0xC to 0xF, 0x133, 0x133 (before scrambling)",
                                    AS_ISLAND_GUARD, ""},
    [FAULT_ISLAND_TRAILING_GUARD] = {"2 characters of TERC4 0xC to 0xF, 0x133, 0x133 (before scrambling)",
                                     AS_ISLAND_GUARD, ""},
    [FAULT_ISLAND_LENGTH] = {"32 characters for each packet, and at least one packet", AS_NUMBER,
                             " characters"},
    [FAULT_ISLAND_TOO_LONG] = {"at most 18 packets", AS_NUMBER, " packets"},
    [FAULT_ISLAND_FIRST_BIT] = {"0 on the first character after the guard band", AS_NOTHING, "1"},
    [FAULT_ISLAND_LATER_BIT] = {"1 on every packet character but the island's first", AS_NUMBER,
                                " characters into the packets it is 0"},
    [FAULT_RESET_LENGTH] = {"exactly 8 unscrambled control characters", AS_NUMBER, " characters"},
    [FAULT_KEY_LOST] = {"8 LFSR steps for each character since the latest reset", AS_KEY_LOSS, ""},
    [FAULT_VSYNC_GLITCH] = {"VSYNC steady between its two edges", AS_NOTHING,
                            "a pulse of one or two characters"},
    [FAULT_HSYNC_GLITCH] = {"HSYNC steady between its two edges", AS_NOTHING,
                            "a pulse of one or two characters"},
};

static void describe_island_guard(uint32_t detail, char words[DETAIL_SIZE]) {
    uint16_t symbol = (uint16_t)detail;
    uint32_t value = token_value(symbol);
    if (detail >> 16)
        snprintf(words, DETAIL_SIZE, "%u of them", detail >> 16);
    else if (token_kind(symbol) == TOKEN_ISLAND_GUARD)
        snprintf(words, DETAIL_SIZE, "TERC4 0x%X on channel 0", value & 15);
    else if (token_kind(symbol) == TOKEN_BAD_ISLAND)
        snprintf(words, DETAIL_SIZE, "0x%03X on channel %u", bits_of(value, 9, 0), value >> 10);
    else
        snprintf(words, DETAIL_SIZE, "TERC4 0x%X, 0x%X, 0x%X on the three channels", value & 15,
                 value >> 4 & 15, value >> 8);
}

static void note_unmarked_island(const struct fault_tally *tally, struct findings *findings) {
    findings_note(findings, &rules[FAULT_PREAMBLE_MISSING], tally->place, tally->count,
                  "CTL0-3 = 1010 before an island",
                  "a packet's worth of TERC4 characters with no island preamble before them");
    findings_note(findings, &rules[FAULT_ISLAND_LEADING_GUARD], tally->place, tally->count,
                  fault_words[FAULT_ISLAND_LEADING_GUARD].expected,
                  "an island that begins with other characters");
}

static void note_fault(enum link_fault fault, const struct fault_tally *tally, struct findings *findings) {
    static const char *const channel_lists[8] = {"none", "0",       "1",       "0 and 1",
                                                 "2",    "0 and 2", "1 and 2", "0, 1 and 2"};
    char detail[DETAIL_SIZE] = "";
    uint32_t value = tally->detail;
    switch (fault_words[fault].form) {
    case AS_CODE:
        snprintf(detail, sizeof detail, "0x%03X on channel %u", bits_of(value, 9, 0), value >> 10);
        break;
    case AS_CHANNELS:
        snprintf(detail, sizeof detail, "the other inversion, on channel %s", channel_lists[value & 7]);
        break;
    case AS_CTL:
        snprintf(detail, sizeof detail, "CTL0-3 = %u%u%u%u", value & 1, value >> 1 & 1, value >> 2 & 1,
                 value >> 3 & 1);
        break;
    case AS_NUMBER: snprintf(detail, sizeof detail, "%u", value); break;
    case AS_ISLAND_GUARD: describe_island_guard(value, detail); break;
    case AS_KEY_LOSS:
        snprintf(detail, sizeof detail, "control characters that do not descramble%s",
                 value ? ", straight after the unscrambled run: the reset does not leave the seeds for the "
                         "next character"
                       : "");
        break;
    case AS_NOTHING: break;
    }
    findings_note(findings, &rules[fault], tally->place, tally->count, fault_words[fault].expected, "%s%s",
                  detail, fault_words[fault].observed);
}

void link_rules_parity(const struct seen_packet *seen, struct findings *findings) {
    if (!seen->damaged)
        return;
    const uint8_t *header = seen->packet.header;
    bool in_header = seen->damaged & DAMAGED_HEADER;
    uint32_t subpacket = (uint32_t)__builtin_ctz(seen->damaged);
    uint8_t right = in_header ? bch_parity(header, PACKET_HEADER_SIZE)
                              : bch_parity(seen->packet.body + subpacket * SUBPACKET_SIZE, SUBPACKET_SIZE);
    char sent[DETAIL_SIZE] = "an illegal character";
    if (seen->has_parity)
        snprintf(sent, sizeof sent, "parity 0x%02x, where 0x%02x is right", seen->parity, right);
    if (in_header)
        findings_note(findings, &rules[RULE_ECC_HEADER], seen->place, 1, "the parity of HB0 to HB2",
                      "%s, in a header that reads %02x %02x %02x", sent, header[0], header[1], header[2]);
    else
        findings_note(findings, &rules[RULE_ECC_SUBPACKET], seen->place, 1, "the parity of SB0 to SB6",
                      "%s, in subpacket %u of a packet of type 0x%02x", sent, subpacket, header[0]);
}

static void check_scrambling(const struct link_rules *state, const struct field *field,
                             struct findings *findings) {
    struct place start = field_place(field, field->start);
    if (state->rate_hz > SCRAMBLING_ABOVE_HZ && field->has_line_timing && !field->scrambled &&
        !field->format_changed)
        findings_note(findings, &rules[RULE_NOT_SCRAMBLED], start, 1, "scrambling",
                      "unscrambled characters at %.6g Mcsc", state->rate_hz / 1e6);
    if (field->whole && field->scrambled && field->scrambler_resets != 1 && !field->format_changed &&
        !field->odd && !(field->scrambler_resets > 1 && field_link_errors(field)))
        findings_note(findings, &rules[RULE_RESET_COUNT], start, 1, "1 unscrambled run in a field", "%u",
                      field->scrambler_resets);
}

static void check_sync(const struct field *field, struct findings *findings) {
    static const char *const causes[] = {[END_NO_HSYNC] = "no HSYNC edge for 32,768 characters",
                                         [END_NO_VSYNC] = "no VSYNC edge for longer than any format allows",
                                         [END_LOCK_LOST] = "the analyzer lost lock",
                                         [END_KEY_LOST] = "the descrambler fell out of step"};
    if (field_lost_sync(field))
        findings_note(findings, &rules[RULE_SYNC_LOST], field_place(field, field->end), 1,
                      "an unbroken signal", "%s", causes[field->ended_by]);
    if (field->format_changed)
        findings_note(findings, &rules[RULE_FORMAT_CHANGED], field_place(field, field->start), 1,
                      "the same raster in every field", "a change, to lines of %.0f characters",
                      field->raster.total);
}

void link_rules_field(struct link_rules *state, const struct field *field, struct findings *findings) {
    if (field->kind == FIELD_START_UP && !field->format_changed)
        return;
    int32_t skewed = field_skewed_channel(field);
    if (skewed != NOWHERE)
        findings_note(findings, &rules[RULE_LANE_SKEW], field_place(field, field->start), 1,
                      "periods that begin together on all channels",
                      "control characters on channel %d while the others carry data, line after line",
                      skewed);
    if (field->faults[FAULT_ISLAND_UNMARKED].count)
        note_unmarked_island(&field->faults[FAULT_ISLAND_UNMARKED], findings);
    for (size_t fault = 0; fault < FAULT_ISLAND_UNMARKED; fault++)
        if (field->faults[fault].count)
            note_fault((enum link_fault)fault, &field->faults[fault], findings);
    for (size_t i = 0; i < field->packet_count; i++)
        if (field->packets[i].damaged)
            link_rules_parity(&field->packets[i], findings);
    check_scrambling(state, field, findings);
    check_sync(field, findings);

    double gap = state->rate_hz > 0 ? (double)field->longest_without_extended_control / state->rate_hz : 0;
    if (field->hdmi && gap > EXTENDED_CONTROL_SECONDS)
        findings_note(findings, &rules[RULE_EXTENDED_CONTROL], field_place(field, field->start), 1,
                      "a control period of 32 characters at least every 50 ms", "none for %.0f ms",
                      gap * 1e3);
    bool lacks_island = field->hdmi && field->islands == 0 && field_shows_absence(field, PACKET_NULL);
    state->fields_without_island = lacks_island ? state->fields_without_island + 1 : 0;
    if (state->fields_without_island >= 2)
        findings_note(findings, &rules[RULE_NO_ISLAND], field_place(field, field->start), 1,
                      "a data island in every two fields", "none in this field or the one before");
}
