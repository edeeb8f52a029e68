/* Each rule of the family `sink`, tripped by a sink that lacks just one thing. */
#include "base/text.h"
#include "hdmi/packet_fields.h"
#include "input/dump.h"
#include "rules/sink_rules.h"
#include "support/testing.h"

#include <string.h>

/* CTA data blocks. */
#define VIDEO 0x44, 16, 4, 32, 95
#define VIDEO_97 0x41, 97
#define ONLY_420_97 0xE2, 0x0E, 97
#define HDMI(depths, rate_mcsc) 0x67, 0x03, 0x0C, 0x00, 0x10, 0x00, depths, (rate_mcsc) / 5
#define HDMI_3D 0x6A, 0x03, 0x0C, 0x00, 0x10, 0x00, 0, 60, 0x20, 0x80, 0x00
#define FORUM(flags, depths_420) 0x67, 0xD8, 0x5D, 0xC4, 1, 120, flags, depths_420
#define COLORIMETRY(bits) 0xE3, 0x05, bits, 0
#define HDR(eotfs) 0xE3, 0x06, eotfs, 1
#define AUDIO(code, channels, rates) 0x23, (code) << 3 | ((channels)-1), rates, 1
#define PLAIN VIDEO, HDMI(0, 300)
enum { YCBCR_422 = 0x10, YCBCR_444 = 0x20, BASIC_AUDIO = 0x40, SCDC = 0x80, LTE_340 = 0x08 };

#define SINK(flags, ...) \
    make_sink(flags, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static struct edid edid;
static struct check_result result;
static struct snapshot snapshot;
static bool tripped[FINDINGS_MAX];

/* Its base block lists 1024x768 at 60 Hz. */
static void make_sink(uint8_t flags, const uint8_t *blocks, size_t size) {
    edid = (struct edid){{0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, [36] = 0x08, [126] = 1, [128] = 2,
                          3, (uint8_t)(4 + size), flags},
                         256};
    memcpy(edid.bytes + 132, blocks, size);
    for (size_t i = 0; i < edid.size; i++)
        if (i % EDID_BLOCK_SIZE != 127)
            edid.bytes[i | 127] = (uint8_t)(edid.bytes[i | 127] - edid.bytes[i]);
}

static void add(struct packet packet) {
    struct snapshot_entry *entry = &snapshot.entries[snapshot.count++];
    *entry = (struct snapshot_entry){.packet = packet};
    memset(&entry->shown, 0xFF, sizeof entry->shown);
    summary_of_snapshot(&result.summary, &snapshot);
}

static void dump_avi(uint8_t vic, enum encoding encoding, uint8_t pb2, uint8_t pb3) {
    snapshot.count = 0;
    add((struct packet){{PACKET_AVI, 2, 13}, {0, (uint8_t)(encoding << 5), pb2, pb3, vic}});
}

static void dump_text(const char *text) {
    struct error error;
    memset(&snapshot, 0, sizeof snapshot);
    assert_int_equal(dump_parse("dump", text, strlen(text), &snapshot, &error), DUMP_READ);
    summary_of_snapshot(&result.summary, &snapshot);
}

/* The packets so far, as a stream in that mode carried them. */
static void as_stream(struct video_mode mode, double rate_hz, bool scrambled) {
    struct summary *summary = &result.summary;
    summary->is_snapshot = false;
    summary->has_line_timing = summary->has_field_timing = true;
    summary->timing = mode_timing(&mode);
    summary->bits_per_pixel = mode.bits_per_pixel;
    summary->match = (struct format_match){.mode = mode, .same_size = true, .same_totals = true};
    summary->vics[0] = mode.vic;
    summary->vic_count = 1;
    summary->character_rate_hz = rate_hz;
    summary->scrambled = scrambled;
}

static void expect(const char *ids, const char *observed) {
    struct text found = {0};
    result.findings.count = 0;
    sink_rules_check(&edid, &result);
    for (size_t i = 0; i < result.findings.count; i++) {
        text_printf(&found, "%s%s", i ? " " : "", result.findings.list[i].rule->id);
        tripped[result.findings.list[i].rule - sink_rule_at(0)] = true;
    }
    assert_string_equal(text_string(&found), ids);
    if (result.findings.count)
        assert_contains(result.findings.list[0].observed, observed);
    text_free(&found);
}

TEST(a_format_must_be_offered_in_its_encoding) {
    SINK(YCBCR_422, PLAIN, ONLY_420_97);
    dump_avi(16, ENCODING_YCBCR_422, 0, 0);
    expect("", "");
    dump_avi(31, ENCODING_RGB, 0, 0);
    expect("sink.format", "1920x1080p50 (VIC 31)");
    assert_contains(result.findings.list[0].expected, "VIC 1, 4, 16, 32, 95, 97");
    dump_avi(16, ENCODING_YCBCR_444, 0, 0);
    expect("sink.encoding", "4:4:4");
    dump_avi(97, ENCODING_YCBCR_420, 0, 0);
    expect("", "");
    dump_avi(97, ENCODING_RGB, 0, 0);
    expect("sink.ycbcr420 sink.rate", "in RGB");
    SINK(0, PLAIN, VIDEO_97);
    dump_avi(97, ENCODING_YCBCR_420, 0, 0);
    expect("sink.ycbcr420", "4:2:0");
    dump_avi(0, ENCODING_RGB, 0, 0);
    add((struct packet){{PACKET_VSIF, 1, 5}, {0, 0x03, 0x0C, 0x00, 0x20, 3}});
    expect("sink.format", "VIC 93");
}

TEST(a_stream_without_a_vic_is_judged_by_its_timing) {
    SINK(0, VIDEO);
    dump_avi(16, ENCODING_RGB, 0, 0);
    expect("sink.hdmi", "HDMI");
    summary_init(&result.summary, 0);
    as_stream((struct video_mode){4, 24, ENCODING_RGB, STRUCTURE_2D}, 74.25e6, false);
    expect("", "");
    as_stream((struct video_mode){19, 24, ENCODING_RGB, STRUCTURE_2D}, 74.25e6, false);
    expect("sink.format", "VIC 19");
    result.summary.match.same_size = result.summary.match.same_totals = false;
    result.summary.timing =
        (struct timing){.h_active = 1024, .h_total = 1344, .v_active = 768, .v_total = 806};
    expect("sink.format", "1024x768");
    result.summary.character_rate_hz = 65e6;
    expect("", "");
    edid.bytes[24] = 1; /* any timing within 50 to 75 Hz, 30 to 80 kHz and 170 MHz */
    memcpy(edid.bytes + 54, "\0\0\0\xFD\0\x32\x4B\x1E\x50\x11", 10);
    edid.bytes[127] = (uint8_t)(edid.bytes[127] - 1 - 0xFD - 0x32 - 0x4B - 0x1E - 0x50 - 0x11);
    result.summary.character_rate_hz = 74.25e6;
    expect("", "");
    result.summary.character_rate_hz = 90e6;
    expect("sink.format", "1024x768");
}

TEST(depth_has_a_flag_for_each_encoding_and_raises_the_rate) {
    static const struct packet gcp_36 = {{PACKET_GCP}, {0, 6}};
    SINK(YCBCR_444 | YCBCR_422, VIDEO, HDMI(0x20, 300), ONLY_420_97, FORUM(SCDC, 1));
    dump_avi(16, ENCODING_RGB, 0, 0);
    add(gcp_36);
    expect("", "");
    dump_avi(16, ENCODING_YCBCR_422, 0, 0);
    add(gcp_36);
    expect("", "");
    dump_avi(16, ENCODING_YCBCR_444, 0, 0);
    add(gcp_36);
    expect("sink.depth", "36 bits per pixel in YCbCr 4:4:4");
    dump_avi(97, ENCODING_YCBCR_420, 0, 0);
    as_stream((struct video_mode){97, 36, ENCODING_YCBCR_420, STRUCTURE_2D}, 445.5e6, true);
    expect("sink.depth", "4:2:0");
    SINK(0, VIDEO, HDMI(0x20, 300));
    dump_avi(95, ENCODING_RGB, 0, 0);
    expect("", "");
    add(gcp_36);
    expect("sink.rate", "445.5 Mcsc");
}

TEST(scrambling_needs_scdc_and_below_340_mcsc_a_flag) {
    const struct video_mode mode = {16, 24, ENCODING_RGB, STRUCTURE_2D};
    dump_avi(16, ENCODING_RGB, 0, 0);
    as_stream(mode, 148.5e6, true);
    SINK(0, PLAIN, FORUM(SCDC | LTE_340, 0));
    expect("", "");
    SINK(0, PLAIN, FORUM(SCDC, 0));
    expect("sink.scrambling", "148.5");
    as_stream(mode, 0, true);
    expect("sink.scrambling", "148.5");
    SINK(0, PLAIN, VIDEO_97, FORUM(0, 0));
    dump_avi(97, ENCODING_RGB, 0, 0);
    expect("sink.scrambling", "above 340");
}

TEST(colorimetry_and_eotf_must_be_offered) {
    SINK(YCBCR_444, PLAIN, COLORIMETRY(0x40), HDR(0x05));
    dump_avi(16, ENCODING_YCBCR_444, 0xC0, 0x60);
    add((struct packet){{PACKET_DRM, 1, 26}, {0, 2}});
    expect("", "");
    add((struct packet){{PACKET_DRM, 1, 26}, {0, 3}});
    expect("sink.eotf", "HLG");
    dump_avi(16, ENCODING_RGB, 0xC0, 0x60);
    expect("sink.colorimetry", "BT.2020 RGB");
    SINK(0, PLAIN);
    dump_avi(16, ENCODING_RGB, 0x80, 0x60);
    add((struct packet){{PACKET_DRM, 1, 26}, {0}});
    expect("", "");
}

TEST(what_a_dump_leaves_open_counts_for_the_source) {
    static const char status[] = "Color Format: YUV444 Color Depth: 8 bit\nColorimetry: ITU.BT2020\n";
    dump_text(status);
    SINK(YCBCR_444, PLAIN, COLORIMETRY(0x20));
    expect("", "");
    SINK(YCBCR_444, PLAIN, COLORIMETRY(0x93));
    expect("sink.colorimetry", "one of BT.2020 cYCC, BT.2020 YCbCr");
    dump_text("Color Format: YUV420\nColorimetry: ITU.BT709\n");
    expect("sink.ycbcr420", "4:2:0");
    dump_text("VIC: 93 3840x2160p24hz\nColourspace: RGB\n");
    expect("sink.format", "VIC 93");
    SINK(0, PLAIN, ONLY_420_97);
    dump_text("AVI.video_code: 97\n");
    expect("", "");
}

TEST(a_3d_structure_must_be_offered_for_the_format) {
    static const struct packet top_and_bottom = {{PACKET_VSIF, 1, 5}, {0, 0x03, 0x0C, 0x00, 0x40, 0x60}};
    SINK(0, VIDEO, HDMI_3D);
    dump_avi(32, ENCODING_RGB, 0, 0);
    add(top_and_bottom);
    expect("", "");
    dump_avi(16, ENCODING_RGB, 0, 0);
    add(top_and_bottom);
    expect("sink.3d", "top-and-bottom");
    dump_avi(16, ENCODING_RGB, 0, 0);
    as_stream((struct video_mode){16, 24, ENCODING_RGB, STRUCTURE_FRAME_PACKING}, 297e6, false);
    expect("sink.3d", "frame packing");
}

TEST(audio_must_be_offered_in_its_coding_channels_and_rate) {
    static const struct packet six_channels = {{PACKET_AUDIO_INFOFRAME, 1, 10}, {0, 0x05, 0, 0, 0x0B}};
    static const struct packet clock_96_khz = {{PACKET_ACR}, {0, 0x02, 0x44, 0x14, 0, 0x30, 0}};
    dump_avi(16, ENCODING_RGB, 0, 0);
    add(six_channels);
    SINK(0, PLAIN);
    expect("sink.audio", "audio");
    SINK(BASIC_AUDIO, PLAIN, AUDIO(2, 6, 0x07));
    expect("sink.audio", "6 channels");
    SINK(BASIC_AUDIO, PLAIN, AUDIO(1, 8, 0x07));
    expect("", "");
    add(clock_96_khz);
    as_stream((struct video_mode){16, 24, ENCODING_RGB, STRUCTURE_2D}, 148.5e6, false);
    expect("", "");
    result.summary.packet_counts[PACKET_AUDIO_SAMPLE] = 1;
    expect("sink.audio", "96 kHz");
    SINK(BASIC_AUDIO, PLAIN, AUDIO(1, 8, 0x17));
    expect("", "");
    result.summary.packet_counts[PACKET_HBR_AUDIO] = 1;
    expect("sink.audio", "DTS-HD, MAT");
}

TEST(every_rule_was_tripped) {
    for (size_t i = 0; sink_rule_at(i); i++)
        if (!tripped[i])
            fail_msg("nothing trips %s", sink_rule_at(i)->id);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_format_must_be_offered_in_its_encoding),
        cmocka_unit_test(a_stream_without_a_vic_is_judged_by_its_timing),
        cmocka_unit_test(depth_has_a_flag_for_each_encoding_and_raises_the_rate),
        cmocka_unit_test(scrambling_needs_scdc_and_below_340_mcsc_a_flag),
        cmocka_unit_test(colorimetry_and_eotf_must_be_offered),
        cmocka_unit_test(what_a_dump_leaves_open_counts_for_the_source),
        cmocka_unit_test(a_3d_structure_must_be_offered_for_the_format),
        cmocka_unit_test(audio_must_be_offered_in_its_coding_channels_and_rate),
        cmocka_unit_test(every_rule_was_tripped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
