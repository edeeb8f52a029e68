/* What the virtual source makes of different sinks, as the general rules and the summary see it. */
#include "edid/sink.h"
#include "rules/check.h"
#include "sim/source.h"
#include "support/testing.h"
#include "tmds/tmds.h"

#include <string.h>

enum { CHUNK = 32768, FIELDS = 3 };
enum { CTA_AUDIO = 0x40, CTA_444 = 0x20, CTA_422 = 0x10, DEEP_ALL = 0x78 };

/* A sink that takes 720x480p, 1280x720p, and `vic`. */
struct display {
    bool dvi;
    uint8_t cta_flags, deep_flags, colorimetry, eotfs, vic;
};

static const struct display capable = {false, CTA_AUDIO | CTA_444 | CTA_422, DEEP_ALL, 0xE0, 0x07, 16};
static struct check_result seen;

static struct edid edid_of(struct display display) {
    const uint8_t video[] = {0x43, 2, 4, display.vic};
    const uint8_t hdmi[] = {0x67, 0x03, 0x0C, 0x00, 0x10, 0x00, display.deep_flags, 68};
    const uint8_t others[] = {
        0x67, 0xD8, 0x5D, 0xC4,          1, 120, 0x80, 0, 0xE3, 0x05, display.colorimetry,
        0,    0xE3, 0x06, display.eotfs, 1};
    struct edid edid = {
        {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, [126] = 1, 5, 2, 3, 0, display.cta_flags}, 256};
    uint8_t *extension = edid.bytes + EDID_BLOCK_SIZE;
    memcpy(extension + 4, video, sizeof video);
    memcpy(extension + 4 + sizeof video, hdmi, sizeof hdmi);
    memcpy(extension + 4 + sizeof video + sizeof hdmi, others, sizeof others);
    extension[2] = 4 + sizeof video + (display.dvi ? 0 : sizeof hdmi + sizeof others);
    for (size_t i = 0; i < 127; i++)
        extension[127] = (uint8_t)(extension[127] - extension[i]);
    return edid;
}

static struct sim_source *plug_in(struct display display) {
    struct error error;
    struct edid edid = edid_of(display);
    struct sim_source *source = sim_source_new(NULL, &error);
    if (!source || !sim_source_read_edid(source, &edid, &error))
        fail_msg("%s", error.message);
    return source;
}

/* Leaves what it saw in `seen`, and frees the source. */
static void observe(struct sim_source *source) {
    static uint32_t words[CHUNK];
    struct error error;
    struct tmds *tmds = tmds_new();
    struct check *check = check_new(sim_source_link(source).character_rate_hz, NULL, NULL);
    assert_true(tmds && check);
    while (check_summary(check)->whole_fields < FIELDS) {
        struct token_span span;
        sim_source_read(source, words, CHUNK);
        assert_true(tmds_feed(tmds, words, CHUNK, &span, &error));
        check_feed(check, span);
        assert_true(check_characters(check) < 100000000);
    }
    check_finish(check, &seen);
    check_free(check);
    tmds_free(tmds);
    sim_source_free(source);
}

static void play(struct display display, struct dut_request request) {
    struct error error;
    struct sim_source *source = plug_in(display);
    if (!sim_source_output(source, &request, &error))
        fail_msg("%s", error.message);
    observe(source);
    if (seen.findings.count > 0 && !display.dvi)
        fail_msg("VIC %u at %u bpp: %s: %s", request.mode.vic, request.mode.bits_per_pixel,
                 seen.findings.list[0].rule->id, seen.findings.list[0].observed);
}

static const struct packet *sent(uint8_t type) {
    for (size_t i = 0; i < seen.summary.packet_count; i++)
        if (seen.summary.packets[i].packet.header[0] == type)
            return &seen.summary.packets[i].packet;
    fail_msg("no packet of type 0x%02x", type);
    return NULL;
}

static void assert_colour(enum encoding encoding, uint32_t bits_per_pixel, uint32_t extended_colorimetry) {
    assert_int_equal(packet_get(sent(PACKET_AVI), AVI_Y), encoding);
    assert_int_equal(seen.summary.bits_per_pixel, bits_per_pixel);
    assert_int_equal(packet_get(sent(PACKET_AVI), AVI_C) == AVI_C_EXTENDED, extended_colorimetry != 0);
    assert_int_equal(packet_get(sent(PACKET_AVI), AVI_EC), extended_colorimetry);
}

TEST(every_format_up_to_1080p_conforms) {
    static const uint8_t depths[] = {24, 30, 36, 48};
    for (uint8_t vic = 1; vic <= 62; vic++) {
        struct display display = capable;
        display.vic = vic;
        play(display, (struct dut_request){.mode = {vic, depths[vic % 4], ENCODING_RGB, STRUCTURE_2D}});
        assert_int_equal(packet_get(sent(PACKET_AVI), AVI_VIC), vic);
        assert_int_equal(seen.summary.bits_per_pixel, depths[vic % 4]);
    }
}

TEST(a_format_that_the_edid_lacks_is_refused_and_the_output_stays) {
    struct error error;
    struct sim_source *source = plug_in(capable);
    assert_false(
        sim_source_output(source, &(struct dut_request){.mode = {.vic = 97, .bits_per_pixel = 24}}, &error));
    assert_contains(error.message, "does not offer VIC 97");
    assert_false(
        sim_source_output(source, &(struct dut_request){.mode = {.vic = 200, .bits_per_pixel = 24}}, &error));
    observe(source);
    assert_int_equal(packet_get(sent(PACKET_AVI), AVI_VIC), 2);
}

TEST(there_is_no_signal_without_a_usable_edid) {
    struct error error;
    uint32_t word = 1;
    struct sim_source *source = plug_in(capable);
    assert_false(sim_source_read_edid(source, &(struct edid){.size = 256}, &error));
    assert_false(sim_source_output(source, &(struct dut_request){0}, &error));
    sim_source_read(source, &word, 1);
    assert_true(word == 0 && sim_source_link(source).character_rate_hz == 0);
    sim_source_free(source);
}

TEST(scrambling_starts_above_340_mcsc) {
    struct display display = capable;
    display.vic = 95;
    for (uint8_t depth = 24; depth <= 30; depth += 6) {
        struct error error;
        struct sim_source *source = plug_in(display);
        assert_true(sim_source_output(
            source, &(struct dut_request){.mode = {.vic = 95, .bits_per_pixel = depth}}, &error));
        struct sim_link link = sim_source_link(source);
        observe(source);
        assert_true(link.character_rate_hz == 297e6 * depth / 24);
        assert_int_equal(link.scrambled + link.quarter_clock + seen.summary.scrambled, depth == 30 ? 3 : 0);
    }
}

TEST(a_dvi_sink_gets_dvi) {
    play((struct display){.dvi = true, .cta_flags = CTA_AUDIO},
         (struct dut_request){.content = CONTENT_HDR_ST2084});
    assert_false(seen.summary.hdmi);
    assert_int_equal(seen.summary.timing.h_active, 720);
}

TEST(bt2020_takes_an_encoding_that_the_sink_can_show) {
    struct dut_request request = {.content = CONTENT_BT2020};
    struct display display = capable;
    play(display, request);
    assert_colour(ENCODING_RGB, 30, AVI_EC_BT2020);
    display.colorimetry = SINK_BT2020_YCC;
    play(display, request);
    assert_colour(ENCODING_YCBCR_444, 30, AVI_EC_BT2020);
    play(display, (struct dut_request){.content = CONTENT_BT2020_CYCC});
    assert_colour(ENCODING_RGB, 24, 0);
    display.deep_flags = 0;
    play(display, request);
    assert_colour(ENCODING_YCBCR_422, 24, AVI_EC_BT2020);
    display.cta_flags = 0;
    play(display, request);
    assert_colour(ENCODING_RGB, 24, 0);
}

TEST(hdr_goes_only_to_a_sink_that_declares_its_eotf) {
    struct display display = capable;
    play(display, (struct dut_request){.content = CONTENT_HDR_ST2084});
    assert_int_equal(packet_get(sent(PACKET_DRM), DRM_EOTF), 2);
    assert_colour(ENCODING_RGB, 30, AVI_EC_BT2020);
    display.eotfs = 0x03;
    play(display, (struct dut_request){.content = CONTENT_HDR_ST2084});
    assert_int_equal(seen.summary.packet_counts[PACKET_DRM], 0);
    assert_colour(ENCODING_RGB, 24, 0);
}

TEST(audio_keeps_time_and_goes_only_to_a_sink_with_audio) {
    struct display display = capable;
    struct dut_request request = {
        .mode = {.vic = 16,
                 .bits_per_pixel = 24}}; /* its lines are short enough for one sample to a packet */
    play(display, request);
    uint64_t milliseconds = seen.summary.characters / 148500;
    assert_in_range(seen.summary.packet_counts[PACKET_ACR], milliseconds, milliseconds + 1);
    assert_in_range(seen.summary.packet_counts[PACKET_AUDIO_SAMPLE], 47 * milliseconds, 49 * milliseconds);
    assert_memory_equal(sent(PACKET_ACR)->body, "\x00\x02\x44\x14\x00\x18\x00", SUBPACKET_SIZE);
    display.cta_flags = 0;
    play(display, request);
    assert_int_equal(seen.summary.packet_counts[PACKET_AUDIO_SAMPLE] +
                         seen.summary.packet_counts[PACKET_ACR] +
                         seen.summary.packet_counts[PACKET_AUDIO_INFOFRAME],
                     0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_up_to_1080p_conforms),
        cmocka_unit_test(a_format_that_the_edid_lacks_is_refused_and_the_output_stays),
        cmocka_unit_test(there_is_no_signal_without_a_usable_edid),
        cmocka_unit_test(scrambling_starts_above_340_mcsc),
        cmocka_unit_test(a_dvi_sink_gets_dvi),
        cmocka_unit_test(bt2020_takes_an_encoding_that_the_sink_can_show),
        cmocka_unit_test(hdr_goes_only_to_a_sink_that_declares_its_eotf),
        cmocka_unit_test(audio_keeps_time_and_goes_only_to_a_sink_with_audio),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
