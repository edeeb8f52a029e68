/* The numbered steps at the first and last byte, bit and value that each covers. */
#include "hdmi/period.h"
#include "support/judging.h"
#include "support/packet_streams.h"
#include "support/ranges.h"
#include "support/sketch.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

#define AVI_420 "<82 02 0d cs 60 08 00 66>"
#define AVI_2020 "<82 02 0d cs 00 c8 60 02>"

static struct run_result run;
static const struct iteration_result *judged;

static int plan_everything(void **state) {
    (void)state;
    struct cdf cdf;
    struct text warnings = {0};
    struct error error;
    bool planned = cdf_load(PROJECT_DIR "/cdf-examples/everything.json", &cdf, &warnings, &error) &&
                   plan_build(&cdf, &(struct selection){.all = true}, &run, &error);
    text_free(&warnings);
    return !planned;
}

static int free_plan(void **state) {
    (void)state;
    run_result_free(&run);
    return 0;
}

static const struct iteration_result *judge_dump(const char *iteration, const struct snapshot *snapshot) {
    for (size_t t = 0; t < TEST_COUNT; t++) {
        for (size_t i = 0; i < run.tests[t].iteration_count; i++) {
            struct iteration_result *result = &run.tests[t].iterations[i];
            if (strcmp(result->plan.id, iteration) != 0)
                continue;
            judge_snapshot(run.tests[t].test, snapshot, result);
            return result;
        }
    }
    fail_msg("there is no iteration %s", iteration);
    return NULL;
}

/* The ids of the steps that one dumped packet fails, each followed by a space. */
static const char *failed_by(const char *iteration, const struct packet *packet) {
    static char ids[128];
    struct snapshot *snapshot = dump_of_packet(packet);
    snapshot->format_checked = true;
    judged = judge_dump(iteration, snapshot);
    ids[0] = '\0';
    for (const struct step *step = judged->steps.list; step < judged->steps.list + judged->steps.count;
         step++)
        if (step->verdict == VERDICT_FAIL)
            snprintf(ids + strlen(ids), sizeof ids - strlen(ids), "%s ", step->id);
    return ids;
}

/* From a packet that passes, each bit is flipped in turn. HB1 and HB2 are bytes 101 and 102. */
static const struct {
    const char *iteration, *hex;
    struct {
        const char *bytes;
        uint8_t mask;
        const char *failed;
    } bits[16];
} packets[] = {
    {"vic97",
     AVI("61"),
     {{"101", 0xFF, "4.4 "},
      {"1", 0x80, "4.7 "},
      {"4", 0x7F, "4.6.1 "},
      {"4", 0x80, "4.8 "},
      {"14-27", 0xFF, "4.9 "}}},
    {"bt2020", "82 02 0d cs 00 c8 60", {{"2", 0xC0, "6.4.1 "}, {"3", 0x70, "6.4.2 "}}},
    {"bt2020-cycc", "82 02 0d cs 20 c8 50", {{"2", 0xC0, "5.4.1 "}, {"3", 0x70, "5.4.2 "}}},
    {"bt2020-off", "82 02 0d cs 00 48 60", {{"2", 0x80, "6.7 "}}},
    {"vic97-36bpp",
     "03 00 00 00 26 x4",
     {{"101-102", 0xFF, "8.2 "},
      {"0", 0xEE, "8.5 "},
      {"1", 0x0F, "8.8 "},
      {"3-6", 0xFF, "8.6 "},
      {"7-27", 0xFF, "8.4 "}}},
    {"st2084",
     "87 01 1a cs 02 00 50 c3 50 c3 50 c3 50 c3 50 c3 50 c3 50 c3 50 c3",
     {{"101", 0xFF, "5.5.1 "},
      {"102", 0xFF, "5.5.2 "},
      {"1", 0xF8, "5.5.3 "},
      {"1", 0x07, "5.5.4 "},
      {"2", 0xF8, "5.5.5 "},
      {"2", 0x07, "5.5.6 "},
      {"3-4", 0, "5.5.7 "},
      {"5-6", 0, "5.5.8 "},
      {"7-8", 0, "5.5.9 "},
      {"9-10", 0, "5.5.10 "},
      {"11-12", 0, "5.5.11 "},
      {"13-14", 0, "5.5.12 "},
      {"15-16", 0, "5.5.13 "},
      {"17-18", 0, "5.5.14 "}}},
    {"st2084-off", "87 01 1a cs 00", {{"1", 0x02, "7.3.1 "}}},
    {"hdr-off", "87 01 1a cs 00", {{"1", 0x01, "6.3.1 "}}},
};

/* A mask of 0 stands for the bits that raise the value. */
static void try_bit(size_t row, uint32_t byte, uint8_t bit) {
    struct packet packet = packet_from_hex(packets[row].hex);
    uint8_t *flipped = byte > 100 ? &packet.header[byte - 100] : &packet.body[byte];
    const char *wanted = "";
    for (size_t i = 0; packets[row].bits[i].bytes; i++)
        if (in_ranges(byte, packets[row].bits[i].bytes) &&
            (bit & (packets[row].bits[i].mask ? packets[row].bits[i].mask : ~*flipped)))
            wanted = packets[row].bits[i].failed;
    *flipped ^= bit;
    for (size_t at = byte + SUBPACKET_SIZE;
         strstr(packets[row].hex, "x4") && byte < SUBPACKET_SIZE && at < PACKET_BODY_SIZE;
         at += SUBPACKET_SIZE)
        packet.body[at] ^= bit;
    const char *failed = failed_by(packets[row].iteration, &packet);
    if (strcmp(failed, wanted) != 0)
        fail_msg("%s, byte %u ^ 0x%02x: fails \"%s\", not \"%s\"", packets[row].iteration, byte, bit, failed,
                 wanted);
}

TEST(each_bit_of_a_packet_fails_its_own_step_or_none) {
    for (size_t row = 0; row < COUNT_OF(packets); row++)
        for (uint32_t byte = 0; byte <= 102; byte++)
            for (uint32_t bit = 0; bit < 8 && in_ranges(byte, "0-27 101-102"); bit++)
                try_bit(row, byte, (uint8_t)(1U << bit));
}

TEST(a_dump_can_pass_the_step_on_the_vic) {
    struct packet avi = packet_from_hex(AVI("61"));
    assert_string_equal(failed_by("vic97", &avi), "");
    assert_int_equal(step_named(judged, "4.6.1")->verdict, VERDICT_PASS);
}

static const struct iteration_result *judge_sketch(const char *iteration, struct sketch *sketch,
                                                   double rate_hz) {
    sketch_end(sketch);
    return judge_tokens(iteration, &sketch->tokens, rate_hz, NULL);
}

static const struct iteration_result *judge_steady(const char *iteration, struct video_mode mode,
                                                   const char *sent) {
    struct sketch sketch = sketch_begin(&mode);
    sketch_fields(&sketch, 3, (struct sketched_field){.packets = sent});
    return judge_sketch(iteration, &sketch, mode_character_rate_hz(&mode));
}

TEST(each_colour_depth_code_with_bt2020) {
    for (uint32_t cd = 0; cd < 16; cd++) {
        char sent[96];
        snprintf(sent, sizeof sent, AVI_2020 "<03 00 00 00 0%x x4>", cd);
        bool deep = in_ranges(cd, "5-7");
        assert_judged(judge_steady("bt2020", (struct video_mode)RGB(2, 36), sent),
                      deep ? VERDICT_PASS : VERDICT_FAIL, deep ? "" : "6.4.3.1 ", "");
    }
}

TEST(each_byte_of_a_zeroed_drm_infoframe_must_be_zero) {
    const struct timing small = link_small(0).config.timing;
    for (uint32_t byte = 1; byte < PACKET_BODY_SIZE; byte++) {
        char spoilt[128] = "<87 01 1a cs";
        for (uint32_t at = 1; at <= byte; at++)
            snprintf(spoilt + strlen(spoilt), sizeof spoilt - strlen(spoilt), at < byte ? " 00" : " 01>");
        struct sketch sketch = sketch_begin_raster(&small);
        sketch_fields(&sketch, 4, (struct sketched_field){.packets = "<" HDR ">"});
        sketch_fields(&sketch, 60, (struct sketched_field){.packets = "<87 01 1a cs>"});
        sketch_fields(&sketch, 1, (struct sketched_field){.packets = spoilt});
        sketch_fields(&sketch, 62, (struct sketched_field){.packets = "<87 01 1a cs>"});
        assert_judged(judge_sketch("st2084", &sketch, SMALL_RATE_HZ),
                      byte <= 26 ? VERDICT_FAIL : VERDICT_PASS, byte <= 26 ? "5.9 " : "", "");
    }
}

TEST(a_picture_within_2_percent_is_an_attempt_at_the_format) {
    static const struct {
        int32_t characters, lines;
        bool attempt;
    } cases[] = {{-61, 0, true}, {-62, 0, false}, {61, 0, true}, {62, 0, false},
                 {0, -43, true}, {0, -44, false}, {0, 43, true}, {0, 44, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct sketch sketch = sketch_begin(&(struct video_mode)YCBCR_420(102, 36));
        sketch.timing.h_active += (uint32_t)cases[i].characters;
        sketch.timing.v_active += (uint32_t)cases[i].lines;
        sketch.timing.v_back -= (uint32_t)cases[i].lines;
        sketch_fields(&sketch, 3, (struct sketched_field){.packets = AVI_420 "<03 00 00 00 26 x4>"});
        const struct iteration_result *result = judge_sketch("vic102-36bpp", &sketch, 445.5e6);
        assert_int_equal(step_named(result, "8.11")->verdict,
                         cases[i].attempt ? VERDICT_FAIL : VERDICT_ERROR);
        assert_int_equal(result->wrong_format, !cases[i].attempt);
    }
}

TEST(each_bt2020_iteration_offers_its_own_colorimetry) {
    static const struct {
        const char *id;
        uint8_t offered;
    } cases[] = {{"bt2020-cycc", 0x20}, {"bt2020", 0xC0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(judge_dump(cases[i].id, dump_of_hex(NULL, 0))->plan.edid.colorimetry,
                         cases[i].offered);
}

TEST(each_coordinate_s_step_names_it) {
    static const char *const names[] = {"0's x", "0's y", "1's x",     "1's y",
                                        "2's x", "2's y", "point's x", "point's y"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char id[16];
        struct packet drm = packet_from_hex(HDR);
        drm.body[4 + 2 * i] = 0xFF;
        snprintf(id, sizeof id, "5.5.%zu", 7 + i);
        assert_contains(failed_by("st2084", &drm), id);
        assert_contains(step_named(judged, id)->title, names[i]);
    }
}

TEST(a_coordinate_does_not_pass_on_its_low_byte_alone) {
    static struct snapshot cut = {.count = 1};
    cut.entries[0].packet = packet_from_hex(HDR);
    for (size_t shown = 4; shown <= 5; shown++) {
        memset(&cut.entries[0].shown, 0xFF, sizeof cut.entries[0].shown.header + shown);
        assert_int_equal(step_named(judge_dump("st2084", &cut), "5.5.7")->verdict,
                         shown == 4 ? VERDICT_ERROR : VERDICT_PASS);
    }
}

TEST(a_wrong_packing_phase_is_told_the_right_one) {
    for (uint32_t pp = 0; pp <= 3; pp++) {
        char sent[96];
        snprintf(sent, sizeof sent, AVI_420 "<03 00 00 00 %x6 x4>", pp);
        const struct step *step =
            step_named(judge_steady("vic102-36bpp", (struct video_mode)YCBCR_420(102, 36), sent), "8.10.1");
        assert_int_equal(step->verdict, pp == 2 ? VERDICT_PASS : VERDICT_FAIL);
        assert_contains(step->expected, pp == 2 ? "" : "PP = 2, after");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_bit_of_a_packet_fails_its_own_step_or_none),
        cmocka_unit_test(a_dump_can_pass_the_step_on_the_vic),
        cmocka_unit_test(each_colour_depth_code_with_bt2020),
        cmocka_unit_test(each_byte_of_a_zeroed_drm_infoframe_must_be_zero),
        cmocka_unit_test(a_picture_within_2_percent_is_an_attempt_at_the_format),
        cmocka_unit_test(each_bt2020_iteration_offers_its_own_colorimetry),
        cmocka_unit_test(each_coordinate_s_step_names_it),
        cmocka_unit_test(a_coordinate_does_not_pass_on_its_low_byte_alone),
        cmocka_unit_test(a_wrong_packing_phase_is_told_the_right_one),
    };
    return cmocka_run_group_tests(tests, plan_everything, free_plan);
}
