/* HF1-53's readings of the switch, on streams written as one letter for each field. */
#include "support/judging.h"
#include "support/testing.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { FIELDS_MAX = 400 };

/* H content, Z zeros, S EOTF 0 with the old metadata, D damaged, . none, X dead link, E encrypted, M muted
 * with no DRM and N with a wrong one; h, z and _ are H, Z and . without video. A count may follow. Before a
 * field, ? is the asking, ! the confirmation, # lost data and ^ the word that the source has settled. */
struct script {
    char fields[FIELDS_MAX];
    uint16_t marks[FIELDS_MAX];
    uint32_t count;
    uint8_t eotf;
};

static struct script parse(const char *text, uint8_t eotf) {
    struct script script = {.eotf = eotf};
    while (*text) {
        char letter = *text++;
        char *end = NULL;
        uint32_t repeats = isdigit((unsigned char)*text) ? (uint32_t)strtoul(text, &end, 10) : 1;
        text = end ? end : text;
        if (letter == '?' || letter == '!' || letter == '#' || letter == '^')
            script.marks[script.count] = token_make(TOKEN_MARK, letter == '?'   ? MARK_SWITCH_ASKED
                                                                : letter == '!' ? MARK_SWITCH_CONFIRMED
                                                                : letter == '^' ? MARK_OUTPUT_CONFIRMED
                                                                                : MARK_DATA_LOST);
        else
            while (letter != ' ' && repeats-- > 0)
                script.fields[script.count++] = letter;
    }
    return script;
}

static void send_drm(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    const struct script *script = context;
    int typed = line->field >= 0 ? script->fields[line->field] : '.',
        letter = typed == '_' ? '.' : toupper(typed);
    struct packet drm = {{PACKET_DRM, letter == 'N' ? 9 : 1, DRM_LENGTH},
                         {0, letter == 'H' ? script->eotf : 0, 0, letter == 'Z' ? 0 : 0x34}};
    struct packet gcp = {{PACKET_GCP}, {0}};
    infoframe_set_checksum(&drm);
    for (size_t k = 0; k < SUBPACKET_COUNT; k++)
        gcp.body[k * SUBPACKET_SIZE] = letter == 'M' || letter == 'N' ? 0x01 : 0x10;
    line->dead = letter == 'X' && line->number > 1;
    line->dead |= letter == 'X' && line->field > 0 && script->fields[line->field - 1] == 'X';
    line->active &= letter == typed;
    line->encrypted = letter == 'E';
    if (line->number == 0 && letter && letter != 'X')
        transmitter_queue(transmitter, &gcp, 0);
    if (line->number == 3 && letter && !strchr(".XM", letter))
        transmitter_queue(transmitter, &drm, letter == 'E' ? DAMAGE_ALL : letter == 'D');
}

static void place_mark(struct link_line *line, const void *context) {
    const struct script *script = context;
    if (line->field >= 0 && line->number == 1)
        line->mark = script->marks[line->field];
}

static const struct iteration_result *judge_script(const char *iteration, const char *text, double rate_hz) {
    struct script script = parse(text, iteration[1] == 't' ? 2 : iteration[0] == 'h');
    struct link link = link_small(script.count);
    link.config.on_line = send_drm;
    link.config.context = &script;
    link.edit = place_mark;
    link.context = &script;
    return judge_link(iteration, &link, rate_hz);
}

static void expect(const char *iteration, const char *script, enum verdict verdict, const char *failed,
                   const char *reason) {
    print_message("    %s: %s\n", iteration, script);
    assert_judged(judge_script(iteration, script, SMALL_RATE_HZ), verdict, failed, reason);
}

TEST(the_zeros_must_last_two_seconds) {
    expect("st2084", "H9 Z120 .9", VERDICT_PASS, "", "");
    expect("st2084", "H9 Z30 .9", VERDICT_FAIL, "5.9 ", "0.50 s after the switch");
    expect("st2084", "H9 Z119 .9", VERDICT_PASS, "", "");
    expect("st2084", "H9 Z118 .9", VERDICT_FAIL, "5.9 ", "1.97 s after the switch");
    expect("st2084", "H9 .2", VERDICT_FAIL, "5.9 ", "fields 9 and 10");
    expect("st2084", "H9 .9 Z130", VERDICT_FAIL, "5.9 ", "");
    expect("st2084", "H9 Z60 H Z70", VERDICT_FAIL, "5.9 ", "EOTF 2");
    expect("st2084", "H9 S130", VERDICT_FAIL, "5.9 ", "PB3 = 0x34");
    expect("st2084", "H9 Z121 H9", VERDICT_PASS, "", "");
    const struct iteration_result *result = judge_script("hdr", "H9 . Z130", SMALL_RATE_HZ);
    assert_int_equal(result->switch_window_end - result->switch_at, 2 * SMALL_RATE_HZ);
    assert_int_equal(result->switch_at / 6000, 10);
}

TEST(a_gap_before_the_same_content_is_no_switch) {
    expect("st2084", "H5 .2 H5 Z130", VERDICT_FAIL, "5.4 ", "fields 5 and 6");
    expect("st2084", "H5 .150 H5 Z130", VERDICT_FAIL, "5.4 ", "");
    expect("st2084", "H5 . H . H Z130", VERDICT_PASS, "", "");
    expect("st2084", "H3 .6 ?. !Z130", VERDICT_FAIL, "5.4 ", "");
}

TEST(too_little_on_either_side_is_error) {
    expect("st2084", "H30", VERDICT_ERROR, "", "no switch");
    expect("st2084", "H30 .", VERDICT_ERROR, "", "no switch");
    expect("st2084", "H9 Z119", VERDICT_ERROR, "", "inside the two seconds");
    expect("st2084", "H2 Z130", VERDICT_ERROR, "", "2 sound fields before the switch");
    assert_judged(judge_script("st2084", "H9 Z130", 0), VERDICT_ERROR, "", "--rate");
    assert_judged(judge_script("st2084", "H9 Z20 .9", 0), VERDICT_ERROR, "", "--rate");
    assert_judged(judge_script("st2084", "H9 .9", 0), VERDICT_FAIL, "5.9 ", "");
}

TEST(lost_sync_skips_the_step_only_at_the_switch) {
    const char *const skipped[] = {"H9 X9 .9", "H9 Z X9 .9", "H9 X9 H2 .9", "H9 .2 X9 Z9"};
    for (size_t i = 0; i < COUNT_OF(skipped); i++) {
        const struct iteration_result *result = judge_script("st2084", skipped[i], SMALL_RATE_HZ);
        assert_judged(result, VERDICT_PASS, "", "");
        assert_int_equal(step_named(result, "5.9")->verdict, VERDICT_SKIP);
    }
    expect("st2084", "H9 X30", VERDICT_ERROR, "", "no switch");
    expect("st2084", "H9 X9 H9 Z130", VERDICT_ERROR, "", "sync was lost");
    expect("st2084", "H9 Z30 X9 .130", VERDICT_ERROR, "", "away from the switch");
    expect("st2084", "H9 .5 X9 Z130", VERDICT_FAIL, "5.9 ", "");
    expect("st2084", "H9 Z125 X9 .9", VERDICT_PASS, "", "");
}

TEST(our_own_faults_and_the_cable_s_never_fail_the_source) {
    expect("st2084", "H9 #.130", VERDICT_ERROR, "", "data was lost");
    expect("st2084", "H9 Z30 #.130", VERDICT_ERROR, "", "data was lost");
    expect("st2084", "H9 Z30 D2 Z100", VERDICT_ERROR, "", "damaged");
    expect("st2084", "H4 D . H4 Z130", VERDICT_ERROR, "", "damaged");
    expect("st2084", "H4 D H4 Z60 D Z70", VERDICT_PASS, "", "");
    expect("hdr-off", ".3 D .3", VERDICT_ERROR, "", "damaged");
}

TEST(zeros_from_the_start_are_timed_from_the_confirmation) {
    expect("sdr", "Z200", VERDICT_ERROR, "", "does not record");
    expect("sdr", "Z20 .20", VERDICT_ERROR, "", "does not record");
    expect("sdr", "Z9 ?Z5 !Z121 .9", VERDICT_PASS, "", "");
    expect("sdr", "Z9 ?Z5 !Z60 ?Z61 .9", VERDICT_PASS, "", "");
    expect("sdr", "Z ?Z5 !Z121 .9", VERDICT_ERROR, "", "before the switch");
    expect("sdr", "Z9 ?Z5 !Z100 .30", VERDICT_FAIL, "3.9 ", "");
    expect("sdr", "Z9 ?Z5 .9 !.130", VERDICT_FAIL, "3.9 ", "");
    expect("sdr", "Z9 ?Z130 .9 !.130", VERDICT_ERROR, "", "not from the confirmation");
    expect("st2084", "Z200", VERDICT_FAIL, "5.5.4 ", "");
}

TEST(muted_fields_fail_nothing_and_pass_nothing) {
    expect("st2084", "M6 H9 Z130", VERDICT_PASS, "", "");
    expect("st2084", "N6 H4 N3 H4 Z130", VERDICT_PASS, "", "");
    expect("st2084", "H2 M9 Z130", VERDICT_ERROR, "", "AVMUTE");
    expect("st2084", "H9 Z30 M Z100", VERDICT_ERROR, "", "AVMUTE inside the two seconds");
    expect("st2084", "H9 M130", VERDICT_ERROR, "", "no switch");
    expect("hdr-off", "M9", VERDICT_ERROR, "", "11 fields: 9 muted, 2 partial");
    expect("hdr-off", ".2 M9 .", VERDICT_PASS, "", "");
}

TEST(a_switch_that_is_hidden_counts_from_its_earliest_to_fail_and_its_latest_to_pass) {
    expect("st2084", "H9 M10 Z121 .9", VERDICT_PASS, "", "");
    expect("st2084", "H9 M10 Z115 .9", VERDICT_ERROR, "", "not from the first sound field");
    expect("st2084", "H9 M10 Z109 .9", VERDICT_ERROR, "", "not from the first sound field");
    expect("st2084", "H9 M10 Z108 .9", VERDICT_FAIL, "5.9 ", "");
    expect("st2084", "H9 M10 .9", VERDICT_FAIL, "5.9 ", "");
    expect("st2084", "H9 D Z121 .9", VERDICT_PASS, "", "");
    expect("st2084", "H9 D . Z130", VERDICT_ERROR, "", "damaged");
}

TEST(sync_may_be_lost_anywhere_in_a_mute_that_began_at_the_switch) {
    assert_int_equal(step_named(judge_script("st2084", "H9 M20 X9 .9", SMALL_RATE_HZ), "5.9")->verdict,
                     VERDICT_SKIP);
    assert_int_equal(step_named(judge_script("st2084", "H9 Z2 M20 X9 .9", SMALL_RATE_HZ), "5.9")->verdict,
                     VERDICT_SKIP);
    expect("st2084", "H9 Z3 M20 X9 .130", VERDICT_ERROR, "", "away from the switch");
    expect("st2084", "H9 X9 H3 .9", VERDICT_FAIL, "5.9 ", "");
    expect("sdr", "Z9 ?Z9 X9 .9 !.9", VERDICT_PASS, "", "");
}

TEST(no_step_passes_over_a_field_that_shows_nothing) {
    expect("st2084", "H9 Z h120 Z9", VERDICT_FAIL, "5.9 ", "EOTF 2");
    expect("st2084", "H9 Z _120 Z9", VERDICT_ERROR, "", "no video");
    expect("st2084", "H9 Z60 z Z70", VERDICT_ERROR, "", "no video");
    expect("st2084", "H9 Z121 _9", VERDICT_PASS, "", "");
    expect("st2084", "H4 h H4 Z130", VERDICT_ERROR, "", "no video");
    expect("st2084", "_9 H9 Z130", VERDICT_PASS, "", "");
    expect("st2084", "H9 Z60 E Z70", VERDICT_ERROR, "", "HDCP");
    expect("hdr-off", "E .9", VERDICT_ERROR, "", "HDCP");
    expect("hdr-off", ".4 h .4", VERDICT_FAIL, "6.3.1 ", "");
    expect("hdr-off", ".4 _ .4", VERDICT_ERROR, "", "no video");
}

TEST(a_source_that_had_not_settled_starts_again_but_keeps_its_failures) {
    expect("hdr-off", ".2 _2 ^.3", VERDICT_PASS, "", "");
    expect("hdr-off", ".4 _2 ^.2", VERDICT_ERROR, "", "2 sound fields");
    expect("hdr-off", ". H _2 ^.3", VERDICT_FAIL, "6.3.1 ", "");
    expect("hdr-off", ".2 ^.", VERDICT_PASS, "", "");
}

TEST(more_damage_than_sound_fields_is_error) {
    expect("st2084", "H D H D H D Z130", VERDICT_PASS, "", "");
    expect("st2084", "D H D H D H D Z130", VERDICT_ERROR, "", "not to the link");
}

TEST(a_rate_that_no_format_has_counts_no_seconds) {
    assert_judged(judge_script("st2084", "H9 Z45 .9", SMALL_RATE_HZ / 3.0), VERDICT_ERROR, "",
                  "check --rate");
    assert_judged(judge_script("st2084", "H9 Z130", SMALL_RATE_HZ * 9.0), VERDICT_ERROR, "", "check --rate");
    assert_judged(judge_script("st2084", "H9 Z50 .9", SMALL_RATE_HZ * 0.4), VERDICT_PASS, "", "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_zeros_must_last_two_seconds),
        cmocka_unit_test(a_gap_before_the_same_content_is_no_switch),
        cmocka_unit_test(too_little_on_either_side_is_error),
        cmocka_unit_test(lost_sync_skips_the_step_only_at_the_switch),
        cmocka_unit_test(our_own_faults_and_the_cable_s_never_fail_the_source),
        cmocka_unit_test(zeros_from_the_start_are_timed_from_the_confirmation),
        cmocka_unit_test(muted_fields_fail_nothing_and_pass_nothing),
        cmocka_unit_test(a_switch_that_is_hidden_counts_from_its_earliest_to_fail_and_its_latest_to_pass),
        cmocka_unit_test(sync_may_be_lost_anywhere_in_a_mute_that_began_at_the_switch),
        cmocka_unit_test(no_step_passes_over_a_field_that_shows_nothing),
        cmocka_unit_test(a_source_that_had_not_settled_starts_again_but_keeps_its_failures),
        cmocka_unit_test(more_damage_than_sound_fields_is_error),
        cmocka_unit_test(a_rate_that_no_format_has_counts_no_seconds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
