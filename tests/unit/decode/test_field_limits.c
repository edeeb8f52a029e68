/* What the decoder makes of a field and its lines, on both sides of each limit. */
#include "decode/decoder.h"
#include "decode/summary.h"
#include "hdmi/codes.h"
#include "support/link.h"
#include "support/packet_streams.h"
#include "support/sketch.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

#define SYNC "H c16 h "
#define SENDING(sent) ((struct sketched_field){.packets = (sent)})
#define PLAIN SENDING("P")
#define CHANGED(number, how) ((struct sketched_field){.packets = "P", .line = (number), .script = (how)})
#define ANY_FORMAT ((struct question){.packet = PACKET_AVI})

/* Stretch 0 comes before the first VSYNC edge. */
static struct {
    struct field field;
    struct line lines[32], last_line;
    struct seen_packet packet;
    char wrong_format[CAUSE_SIZE];
} seen[12];
static char classes[COUNT_OF(seen) + 1];
static struct summary summary;

static void keep(void *context, const struct field *field) {
    (void)context;
    size_t n = strlen(classes), lines = field->line_count < 32 ? field->line_count : 32;
    assert_true(n < COUNT_OF(seen));
    classes[n] = "SxVWUDMpE-"[field->kind]; /* x: damaged, V: DVI, U: start-up */
    seen[n].field = *field;
    if (lines) {
        memcpy(seen[n].lines, field->lines, lines * sizeof *field->lines);
        seen[n].last_line = field->lines[field->line_count - 1];
    }
    if (field->packet_count)
        seen[n].packet = field->packets[0];
    snprintf(seen[n].wrong_format, CAUSE_SIZE, "%s", field->wrong_format ? field->wrong_format : "");
    summary_add_field(&summary, field);
}

static const char *decode_as_it_is(struct sketch *sketch, struct question question, double rate_hz) {
    struct decoder *decoder = decoder_new(rate_hz, keep, NULL);
    assert_non_null(decoder);
    memset(classes, 0, sizeof classes);
    summary_init(&summary, rate_hz);
    decoder_ask(decoder, &question);
    decoder_feed(decoder, link_span(&sketch->tokens));
    decoder_finish(decoder);
    decoder_free(decoder);
    text_free(&sketch->tokens);
    return classes;
}

static const char *decode(struct sketch *sketch, struct question question, double rate_hz) {
    sketch_end(sketch);
    return decode_as_it_is(sketch, question, rate_hz);
}

/* Lines of 380 characters. Lines 6 to 25 have 64 of video, from position 216. */
static struct sketch small_sketch(uint32_t plain_fields) {
    struct sketch sketch =
        sketch_begin_raster(&(struct timing){64, 100, 16, 200, 380, 20, 4, 2, 4, 30, true, true, false});
    sketch_fields(&sketch, plain_fields, PLAIN);
    return sketch;
}

/* The changed fields start at stretch 3. */
static const char *decode_around(uint32_t count, struct sketched_field changed) {
    struct sketch sketch = small_sketch(2);
    sketch_fields(&sketch, count, changed);
    sketch_fields(&sketch, 2, PLAIN);
    return decode(&sketch, ANY_FORMAT, 0);
}

TEST(avmute_is_read_from_any_sound_subpacket_and_doubted_without_one) {
    assert_string_equal(decode_around(1, SENDING("<03 00 00 01 x4>")), "pSSMMMp");
    assert_string_equal(decode_around(1, SENDING("o0x70 <03 00 00 01 x4>")), "pSSMMMp");
    assert_string_equal(decode_around(1, SENDING("o0xF0 <03 00 00 01 x4>")), "pSSxxxp");
    assert_string_equal(decode_around(1, SENDING("<03 00 00 01 x4> <03 00 00 10 x4>")), "pSSSSSp");
}

TEST(a_change_of_any_figure_by_over_2_and_1_percent_starts_a_format) {
    for (size_t i = 0; i < 8; i++) {
        struct sketch sketch = small_sketch(2);
        uint32_t *const figures[] = {&sketch.timing.h_active, &sketch.timing.h_total, &sketch.timing.v_active,
                                     &sketch.timing.v_total};
        *figures[i / 2] += 2 + *figures[i / 2] / 100 + (i % 2 == 1);
        sketch_fields(&sketch, 3, PLAIN);
        assert_string_equal(decode(&sketch, ANY_FORMAT, 0), i % 2 ? "pSSUSSp" : "pSSSSSp");
    }
}

TEST(a_format_is_forgotten_when_the_link_goes_down) {
    struct sketch sketch = small_sketch(2);
    sketch_end(&sketch);
    sketch_write(&sketch, "m1 v 9(" SYNC "=206 p8 g2 x99 =380) m1");
    decode(&sketch, ANY_FORMAT, 0);
    assert_true(seen[4].field.has_line_timing);
    assert_false(seen[4].field.odd);
}

TEST(a_line_is_doubted_as_far_as_damage_can_have_changed_it) {
    static const struct {
        const char *script;
        enum line_doubt doubt;
        uint32_t broken_islands;
    } cases[] = {{SYNC "c9 C4 =206 p8 g2 x64 =380", LINE_SURE, 0},
                 {SYNC "c9 C5 =206 p8 g2 x64 =380", LINE_DAMAGED, 0},
                 {SYNC "=206 p8 g2 x30 X9 x25 =380", LINE_SURE, 0},
                 {SYNC "=206 p8 g2 x63 X =380", LINE_DAMAGED, 0},
                 {"H c16 C2 h =206 p8 g2 x64 =380", LINE_BLURRED, 0},
                 {"H c18 h =206 p8 g2 x64 =380", LINE_SLIGHT, 0},
                 {"H c19 h =206 p8 g2 x64 =380", LINE_SURE, 0},
                 {SYNC "=206 p8 g2 x96 =380", LINE_SLIGHT, 0},
                 {SYNC "=206 p8 g2 x97 =380", LINE_SLIGHT, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        decode_around(1, CHANGED(15, cases[i].script));
        if (seen[3].lines[15].doubt != cases[i].doubt ||
            seen[3].field.broken_islands != cases[i].broken_islands)
            fail_msg("\"%s\" has doubt %d", cases[i].script, seen[3].lines[15].doubt);
        assert_int_equal(seen[0].lines[0].doubt, LINE_SURE); /* it has no twin to differ from */
        assert_int_equal(seen[3].field.line_count, 30);
    }
}

TEST(only_the_last_lines_before_a_loss_of_sync_are_doubted) {
    struct sketch sketch = sketch_begin(&(struct video_mode)RGB(2, 24));
    sketch_fields(&sketch, 1, CHANGED(400, "m1"));
    decode(&sketch, ANY_FORMAT, 0);
    assert_int_equal(seen[1].lines[31].doubt, LINE_SURE);
    assert_int_equal(seen[1].last_line.doubt, LINE_DAMAGED);
}

TEST(a_stretch_is_measured_by_its_own_lines_alone) {
    struct sketch sketch = small_sketch(2);
    sketch_write(&sketch, "V 2(" SYNC "=380) v 6(" SYNC "=380) " SYNC "m0");
    decode(&sketch, ANY_FORMAT, 0);
    assert_false(seen[3].field.has_line_timing);

    sketch = small_sketch(2);
    sketch_write(&sketch, "V 2(" SYNC "=380) v 13(" SYNC "=206 p8 g2 x120 =380) H c25 h =206 p8 g2 x120 =380 "
                          "3(" SYNC "=206 p8 g2 x120 =380) " SYNC "m0");
    decode(&sketch, ANY_FORMAT, 0);
    assert_int_equal(seen[3].field.line_count, 19);
    assert_int_equal(seen[3].field.broken_islands, 0);
}

TEST(where_no_shape_of_line_has_a_majority_the_commonest_counts) {
    struct sketch sketch = small_sketch(0);
    sketch_write(&sketch, "V 2(" SYNC "=380) v 2(" SYNC "=206 p8 g2 x64 =380) 3(" SYNC
                          "=206 p8 g2 x64 =400) 2(" SYNC "=206 p8 g2 x64 =420) 2(" SYNC "=380)");
    decode(&sketch, ANY_FORMAT, 0);
    assert_true(seen[1].field.raster.total == 400);
}

TEST(the_stretch_before_the_first_field_is_odd_only_if_it_differs) {
    for (int differs = 0; differs <= 1; differs++) {
        struct sketch sketch = small_sketch(0);
        sketch_write(&sketch, differs ? "9(" SYNC "=206 p8 g2 x99 =380)" : "9(" SYNC "=206 p8 g2 x64 =380)");
        sketch_fields(&sketch, 2, PLAIN);
        decode(&sketch, ANY_FORMAT, 0);
        assert_int_equal(seen[0].field.odd, differs);
    }
}

TEST(a_glitch_is_the_sources_in_its_third_field) {
    decode_around(3, CHANGED(3, SYNC "=100 H c h c279"));
    for (size_t n = 3; n <= 5; n++)
        assert_int_equal(seen[n].lines[3].glitch_recurs, n == 5);
}

TEST(an_illegal_character_spoils_only_its_own_bits_of_a_packet) {
    static const char hex[] =
        "82 02 0d ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff";
    for (uint32_t t = 0; t < PACKET_CHARACTERS; t++) {
        struct packet wanted = packet_from_hex(hex);
        struct sketch sketch = small_sketch(0);
        sketch_write(&sketch, "V " SYNC "c4 q8 G2");
        size_t at = sketch.tokens.size + t * sizeof(uint16_t);
        char script[128];
        snprintf(script, sizeof script, "<%s> G2 =380 v 9(" SYNC "=206 p8 g2 x64 =380)", hex);
        sketch_write(&sketch, script);
        store_le((uint8_t *)sketch.tokens.data + at, token_make(TOKEN_BAD_ISLAND, 0x155), 2);
        decode(&sketch, ANY_FORMAT, 0);
        for (uint32_t k = 0; k < SUBPACKET_COUNT && t < 28; k++)
            wanted.body[k * SUBPACKET_SIZE + t / 4] &= (uint8_t) ~(3U << t % 4 * 2);
        assert_memory_equal(seen[1].packet.packet.body, wanted.body, PACKET_BODY_SIZE);
        assert_int_equal(seen[1].packet.damaged, (0xE40D0282U >> t & 1 ? DAMAGED_HEADER : 0) | 0xF);
    }
}

TEST(sound_packets_choose_anew_among_formats_with_the_same_characters) {
    static const struct {
        struct video_mode mode;
        const char *first, *then;
        uint32_t bits_per_pixel;
    } cases[] = {{RGB(97, 24), "<" AVI("61") ">", "<82 02 0d cs 60 08 00 61>", 48},
                 {RGB(97, 24), "<" AVI("61") ">", "o0x800 <82 02 0d cs 60 08 00 61>", 24},
                 {RGB(2, 48), "P", "<03 00 00 00 17 x4>", 48}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct sketch sketch = sketch_begin(&cases[i].mode);
        sketch_fields(&sketch, 1, SENDING(cases[i].first));
        sketch_fields(&sketch, 1, SENDING(cases[i].then));
        decode(&sketch, ANY_FORMAT, 0);
        assert_int_equal(seen[1].field.bits_per_pixel, 24);
        assert_int_equal(seen[2].field.bits_per_pixel, cases[i].bits_per_pixel);
    }
}

TEST(a_3d_structure_counts_as_announced_for_two_fields_that_can_show_it) {
    const struct question question = {{4, 24, ENCODING_RGB, STRUCTURE_TOP_AND_BOTTOM}, .packet = PACKET_AVI};
    struct sketch sketch = sketch_begin(&question.mode);
    sketch_fields(&sketch, 1, SENDING("<81 01 05 cs 03 0c 00 40 60>"));
    sketch_fields(&sketch, 2, SENDING("o0x10 <81 01 05 cs 03 0c 00 40 60>"));
    sketch_fields(&sketch, 2, PLAIN);
    assert_string_equal(decode(&sketch, question, 0), "pSSSSWp");
}

TEST(the_wrong_format_is_named_and_its_claims_end_with_it) {
    const struct question question = {RGB(97, 24), .packet = PACKET_AVI};
    for (int known = 0; known <= 1; known++) {
        struct sketch sketch = sketch_begin(&(struct video_mode)YCBCR_420(97, 24));
        sketch_fields(&sketch, 2, SENDING("<82 02 0d cs 60 08 00 61>"));
        sketch.timing = mode_timing(&question.mode);
        sketch_fields(&sketch, 3, PLAIN);
        assert_string_equal(decode(&sketch, question, known ? 594e6 : 0), "pWWUSSp");
        assert_int_equal(strstr(seen[1].wrong_format, " Mcsc") != NULL, known);
    }
}

TEST(on_other_rasters_a_rate_is_believed_from_23_to_500_fields_a_second) {
    static const double rates[] = {22.9, 23, 500, 500.1};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        struct sketch sketch = small_sketch(2);
        decode(&sketch, ANY_FORMAT, rates[i] * 380 * 30);
        assert_int_equal(seen[1].field.rate_believable, i == 1 || i == 2);
    }
}

TEST(the_summary_keeps_the_steady_timing_and_a_span_for_each_class) {
    struct sketch sketch = small_sketch(2);
    for (uint32_t n = 0; n < 4; n++) {
        sketch.timing.v_total += 5;
        sketch_fields(&sketch, 1, PLAIN);
    }
    assert_string_equal(decode(&sketch, ANY_FORMAT, 0), "pSSxxxxp");
    assert_int_equal(summary.timing.v_total, 30);
    assert_int_equal(summary.span_count, 4);
    for (int has_lines = 0; has_lines <= 1; has_lines++) {
        summary_init(&summary, 0);
        summary_add_field(
            &summary,
            &(struct field){.unkeyed = true, .has_line_timing = has_lines, .match.mode = RGB(1, 24)});
        assert_int_equal(summary.unkeyed, !has_lines);
    }
}

TEST(the_account_lists_each_class_and_names_the_commonest_obstacle) {
    struct account account = {0};
    char words[CAUSE_SIZE];
    account_add(&account,
                &(struct field){.kind = FIELD_PARTIAL, .wrong_format = "another"}); /* of no length */
    assert_string_equal(account_words(&account, words), "0 fields");
    assert_int_equal(account_obstacle(&account), FIELD_WRONG_FORMAT);
    account.fields[FIELD_DARK] = 1;
    assert_int_equal(account_obstacle(&account), FIELD_DARK);
    for (uint32_t kind = 0; kind < FIELD_CLASS_COUNT; kind++)
        account.fields[kind] = kind + 1;
    assert_string_equal(account_words(&account, words),
                        "45 fields: 1 sound, 3 DVI, 7 muted, 6 dark, 9 encrypted, 4 wrong format, 2 damaged, "
                        "5 start-up, 8 partial");
    assert_int_equal(account_obstacle(&account), FIELD_ENCRYPTED);
}

TEST(a_damaged_packet_is_only_counted) {
    struct seen_packet twins[] = {{.packet = packet_from_hex(AVI("61"))},
                                  {.packet = packet_from_hex(AVI("61")), .damaged = 1}};
    for (int encrypted = 0; encrypted <= 1; encrypted++) {
        summary_init(&summary, 0);
        summary_add_field(&summary,
                          &(struct field){.packets = twins, .packet_count = 2, .encrypted = encrypted});
        assert_int_equal(summary.packet_count, 1);
        assert_int_equal(summary.damaged_packets, !encrypted);
    }
}

TEST(the_summary_lists_every_vic_that_the_raster_and_the_rate_allow) {
    for (int known = 0; known <= 1; known++) {
        struct sketch sketch = sketch_begin(&(struct video_mode)RGB(2, 24));
        sketch_fields(&sketch, 2, PLAIN);
        decode(&sketch, ANY_FORMAT, known ? 27e6 : 0);
        assert_int_equal(summary.vic_count, known ? 2 : 6);
        assert_memory_equal(summary.vics, ((const uint8_t[]){2, 3, 48, 49, 56, 57}), summary.vic_count);
    }
}

TEST(a_part_of_a_field_keeps_the_format_of_the_whole_one_before_it) {
    struct sketch sketch = sketch_begin(&(struct video_mode)RGB(16, 24));
    sketch_fields(&sketch, 2, PLAIN);
    sketch_fields(&sketch, 1, CHANGED(400, "m0"));
    decode(&sketch, ANY_FORMAT, 148.5e6);
    assert_false(seen[3].field.has_field_timing);
    assert_true(seen[3].field.match.same_totals);
    assert_int_equal(seen[3].field.match.mode.vic, 16);
}

TEST(a_field_is_noisy_from_more_errors_than_lines_and_two_bursts) {
    for (uint32_t errors = 34; errors <= 35; errors++) {
        char script[64];
        snprintf(script, sizeof script, SYNC "c9 C%u =206 p8 g2 x64 =380", errors);
        decode_around(1, CHANGED(15, script));
        assert_int_equal(seen[3].field.noisy, errors == 35);
    }
}

TEST(lane_skew_is_not_blamed_for_encryption_or_a_mute) {
    const struct account account = {.skewed_fields = 1};
    char words[CAUSE_SIZE];
    for (enum field_class kind = 0; kind < FIELD_CLASS_COUNT; kind++)
        assert_int_equal(strstr(account_cause(&account, kind, words), "lane skew") != NULL,
                         kind != FIELD_ENCRYPTED && kind != FIELD_MUTED);
}

TEST(a_gcp_whose_header_is_damaged_does_not_surely_mute) {
    struct sketch sketch = small_sketch(2);
    size_t at = sketch.tokens.size;
    sketch_fields(&sketch, 1, SENDING("<03 00 00 01 x4>"));
    while (token_kind(load_le16((const uint8_t *)sketch.tokens.data + at)) != TOKEN_ISLAND)
        at += sizeof(uint16_t);
    sketch.tokens.data[at + 30 * sizeof(uint16_t)] ^= 4; /* a bit of the header's parity */
    sketch_fields(&sketch, 2, PLAIN);
    assert_string_equal(decode(&sketch, ANY_FORMAT, 0), "pSSxxxp");
}

TEST(the_link_is_down_only_after_a_long_silence) {
    for (uint32_t length = DEAD_LINK_CHARACTERS - 1; length <= DEAD_LINK_CHARACTERS; length++) {
        char script[32];
        struct sketch sketch = {0};
        snprintf(script, sizeof script, "u%u", length);
        sketch_write(&sketch, script);
        decode_as_it_is(&sketch, ANY_FORMAT, 0);
        assert_int_equal(seen[0].field.link_down, length == DEAD_LINK_CHARACTERS);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(avmute_is_read_from_any_sound_subpacket_and_doubted_without_one),
        cmocka_unit_test(a_change_of_any_figure_by_over_2_and_1_percent_starts_a_format),
        cmocka_unit_test(a_format_is_forgotten_when_the_link_goes_down),
        cmocka_unit_test(a_line_is_doubted_as_far_as_damage_can_have_changed_it),
        cmocka_unit_test(only_the_last_lines_before_a_loss_of_sync_are_doubted),
        cmocka_unit_test(a_stretch_is_measured_by_its_own_lines_alone),
        cmocka_unit_test(where_no_shape_of_line_has_a_majority_the_commonest_counts),
        cmocka_unit_test(the_stretch_before_the_first_field_is_odd_only_if_it_differs),
        cmocka_unit_test(a_glitch_is_the_sources_in_its_third_field),
        cmocka_unit_test(an_illegal_character_spoils_only_its_own_bits_of_a_packet),
        cmocka_unit_test(sound_packets_choose_anew_among_formats_with_the_same_characters),
        cmocka_unit_test(a_3d_structure_counts_as_announced_for_two_fields_that_can_show_it),
        cmocka_unit_test(the_wrong_format_is_named_and_its_claims_end_with_it),
        cmocka_unit_test(on_other_rasters_a_rate_is_believed_from_23_to_500_fields_a_second),
        cmocka_unit_test(the_summary_keeps_the_steady_timing_and_a_span_for_each_class),
        cmocka_unit_test(the_account_lists_each_class_and_names_the_commonest_obstacle),
        cmocka_unit_test(a_damaged_packet_is_only_counted),
        cmocka_unit_test(the_summary_lists_every_vic_that_the_raster_and_the_rate_allow),
        cmocka_unit_test(a_part_of_a_field_keeps_the_format_of_the_whole_one_before_it),
        cmocka_unit_test(a_field_is_noisy_from_more_errors_than_lines_and_two_bursts),
        cmocka_unit_test(lane_skew_is_not_blamed_for_encryption_or_a_mute),
        cmocka_unit_test(a_gcp_whose_header_is_damaged_does_not_surely_mute),
        cmocka_unit_test(the_link_is_down_only_after_a_long_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
