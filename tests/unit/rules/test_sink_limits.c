/* The family `sink`: every row of its tables, and both sides of each limit. */
#include "../../../src/rules/general/sink.h"
#include "support/packet_streams.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

#define VSIF(tail) "81 01 06 cs 03 0c 00 " tail
#define GCP(cd) "03 00 00 00 " cd " x4"
#define AVI_420(vic) "82 02 0d cs 60 08 00 " vic

static struct sink sink;
static struct check_result result;
static struct summary *const summary = &result.summary;

static void dump(const char *const *packets, size_t count) {
    summary_of_snapshot(summary, dump_of_hex(packets, count));
}
#define DUMP(...) dump((const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__})))

/* The latest dump becomes a stream of that mode, whose rate is unknown. */
static void stream(struct video_mode mode) {
    summary->is_snapshot = false;
    summary->has_field_timing = true;
    summary->timing = mode_timing(&mode);
    summary->bits_per_pixel = mode.bits_per_pixel;
    summary->match =
        (struct format_match){.mode = mode, .same_size = true, .same_totals = true, .is_cta = true};
    summary->vics[0] = mode.vic;
    summary->vic_count = 1;
}

static void sink_of_1080p(double rate_hz) {
    sink = (struct sink){.hdmi = true, .audio = true, .max_character_rate_hz = rate_hz, .rate_stated = true};
    sink.formats[16].offered = true;
    sink.codings[SINK_AUDIO_PCM] = (struct sink_audio){2, 0x07};
}

/* `words` is a part of the first finding's "expected / observed.". */
static void assert_said(const char *ids, const char *words) {
    char said[2 * DETAIL_SIZE + 8];
    assert_findings(&result.findings, ids);
    snprintf(said, sizeof said, "%s / %s.", result.findings.list[0].expected,
             result.findings.list[0].observed);
    assert_contains(said, words);
}

static void expect(const char *ids, const char *words) {
    struct comparison comparison = {summary, &sink, &result.findings};
    result.findings.count = 0;
    sink_check_video(&comparison);
    sink_check_audio(&comparison);
    assert_said(ids, words);
}

TEST(each_audio_coding_and_rate_is_named_and_allowed_by_its_own_descriptor) {
    static const char *const codings[] = {"",     "PCM.", "AC-3.", "MPEG-1.", "MP3.",  "MPEG-2.",
                                          "AAC.", "DTS.", "ATR",   "One B",   "Enhan", "DTS-HD.",
                                          "MAT.", "DST.", "WMA",   "an ext"};
    static const uint32_t rates[] = {32000, 44100, 48000, 88200, 96000, 176400, 192000};
    char hex[64], words[32];
    for (uint32_t code = 2; code < SINK_AUDIO_CODES; code++) {
        sink_of_1080p(165e6);
        snprintf(hex, sizeof hex, "84 01 0a cs %x1", code);
        snprintf(words, sizeof words, "PCM / %s", codings[code]);
        DUMP(hex);
        expect("sink.audio", words);
        sink.codings[code].channels = 2;
        expect("", "");
    }
    for (uint32_t i = 0; i < 2 * COUNT_OF(rates); i++) {
        uint32_t index = i / 2, n = rates[index] / 10; /* with CTS = 2^18 */
        sink_of_1080p(340e6);
        if (i % 2)
            snprintf(hex, sizeof hex, "01 00 00 00 04 00 00 00 %02x %02x x4", n >> 8, n & 0xFF);
        else
            snprintf(hex, sizeof hex, AUDIO " %02x", (index + 1) << 2);
        DUMP(hex, "02 0f");
        summary->character_rate_hz = 1280.0 * (1 << 18);
        sink.codings[SINK_AUDIO_PCM].rates = (uint8_t)(1U << index);
        expect("", "");
        sink.codings[SINK_AUDIO_PCM].rates ^= 0x7F;
        snprintf(words, sizeof words, "/ %g kHz.", rates[index] / 1000.0);
        expect("sink.audio", words);
    }
}

TEST(each_kind_of_audio_packet_needs_its_coding) {
    static const char *const packets[SINK_AUDIO_CODES] = {[9] = "07", [11] = "09", [12] = "09", [13] = "08"};
    for (uint32_t code = 2; code < SINK_AUDIO_CODES; code++) {
        sink_of_1080p(165e6);
        sink.codings[code].channels = 8;
        for (uint32_t type = 7; type <= 9; type++) {
            const char hex[] = {'0', (char)('0' + type), '\0'};
            DUMP(hex);
            expect(packets[code] && strcmp(packets[code], hex) == 0 ? "" : "sink.audio", "");
        }
        DUMP("84 01 0a cs 07 00 00 13"); /* as drivers describe high-bit-rate audio */
        expect(code == 11 || code == 12 ? "" : "sink.audio", "");
    }
}

TEST(two_channels_always_suit_and_more_up_to_the_sinks_limit) {
    for (uint8_t most = 1; most <= 8; most++) {
        for (uint32_t channels = 1; channels <= 8; channels++) {
            char hex[32];
            sink_of_1080p(165e6);
            sink.codings[SINK_AUDIO_PCM].channels = most;
            snprintf(hex, sizeof hex, "84 01 0a cs 0%u", channels - 1);
            DUMP(hex);
            expect(channels > 2 && channels > most ? "sink.audio" : "", "");
        }
    }
}

TEST(each_3d_structure_is_named_and_allowed_by_its_own_bit) {
    static const char *const names[] = {"frame",       "field", "line", "side-by-side (full)", "L + depth.",
                                        "L + depth +", "top",   "3D_S", "side-by-side (half)"};
    for (uint32_t code = 0; code < COUNT_OF(names); code++) {
        char hex[48], words[32];
        sink_of_1080p(340e6);
        snprintf(hex, sizeof hex, VSIF("40 %x0"), code);
        snprintf(words, sizeof words, "/ %s", names[code]);
        DUMP(AVI("10"), hex);
        sink.formats[16].codes_3d = (uint16_t)(1U << code);
        expect("", "");
        sink.formats[16].codes_3d ^= 0x1FF;
        expect("sink.3d", words);
    }
}

TEST(a_dumps_rate_is_the_least_that_its_packets_allow) {
    sink_of_1080p(200e6);
    sink.deep = 0x7;
    DUMP(AVI("10"), GCP("06"));
    expect("sink.rate", "222.75");
    DUMP(AVI("10"), "82 02 0d cs 10 08 00 10", GCP("06"));
    expect("sink.rate", "222.75");
    DUMP(AVI("10"), GCP("06"), GCP("05"));
    expect("", "");
    sink.formats[4].offered = true;
    DUMP(AVI("04"), AVI("10"), GCP("06"));
    expect("", "");
    DUMP(AVI("10"), "81 01 05 cs 46 d0 00 20 01", GCP("04"));
    expect("", "");
    sink.formats[97].offered_420 = true;
    sink.max_character_rate_hz = 600e6;
    sink.scdc = true;
    DUMP(AVI_420("61"), GCP("06"));
    expect("sink.depth", "24 bits per pixel / 36 bits per pixel in YCbCr 4:2:0");
    sink.timings[sink.timing_count++] = (struct sink_timing){.h_active = 1024, .v_active = 768};
    DUMP("82 03 0d cs 00 08 00 c1");
    expect("sink.format", "VIC 4, 16, 97 /");
}

TEST(a_streams_format_is_what_was_measured) {
    sink_of_1080p(200e6);
    DUMP(AVI("10"));
    stream((struct video_mode)RGB(31, 24));
    expect("sink.format", "VIC 31");
    summary->vics[1] = 16; /* left over from an earlier list */
    expect("sink.format", "VIC 31");
    DUMP("00");
    stream((struct video_mode)RGB(31, 24));
    summary->vics[1] = 16;
    expect("sink.format", "VIC 31");
    sink.formats[0].offered = true; /* a reserved descriptor of 0 stands for no format */
    expect("sink.format", "VIC 31");
    summary->has_field_timing = false;
    expect("", "");
    summary->has_field_timing = true;
    sink.timings[sink.timing_count++] = (struct sink_timing){1920, 1080, 2640, 1125, false, 50};
    expect("", "");
    stream((struct video_mode)FRAME_PACKED(4));
    sink.more_timings = true;
    summary->match.same_totals = false;
    expect("", "");
}

TEST(a_mangled_raster_with_a_total_of_0_is_no_format) {
    uint32_t *const totals[] = {&summary->timing.h_total, &summary->timing.v_total};
    for (size_t i = 0; i < COUNT_OF(totals); i++) {
        sink_of_1080p(200e6);
        DUMP("00");
        stream((struct video_mode)RGB(31, 24));
        *totals[i] = 0;
        expect("", "");
    }
}

TEST(scrambling_needs_scdc_and_up_to_340_mcsc_its_own_bit) {
    static const struct {
        double rate_hz;
        bool scdc, below_340;
        uint32_t sync_losses;
        const char *words; /* NULL for no finding */
    } cases[] = {{340e6, true, false, 0, "at 340 Mcsc"}, {340e6, true, false, 1, "at 340 Mcsc"},
                 {340.1e6, true, false, 0, NULL},        {340e6, true, true, 0, NULL},
                 {0, true, false, 0, "at 148.5 Mcsc"},   {0, true, false, 1, NULL},
                 {594e6, false, false, 0, "no SCDC"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sink_of_1080p(600e6);
        sink.scdc = cases[i].scdc;
        sink.scrambling_below_340 = cases[i].below_340;
        DUMP(AVI("10"));
        stream((struct video_mode)RGB(16, 24));
        summary->scrambled = true;
        summary->character_rate_hz = cases[i].rate_hz;
        summary->sync_losses = cases[i].sync_losses;
        expect(cases[i].words ? "sink.scrambling" : "", cases[i].words ? cases[i].words : "");
    }
}

/* An HDMI sink with 4:2:2, that colorimetry and those EOTFs. */
static void check_edid(uint16_t colorimetry, uint8_t eotfs) {
    struct edid edid = {{0,
                         255,
                         255,
                         255,
                         255,
                         255,
                         255,
                         0,
                         [126] = 1,
                         [128] = 2,
                         3,
                         18,
                         0x10,
                         0x65,
                         3,
                         12,
                         0,
                         0x10,
                         0,
                         0xE3,
                         5,
                         (uint8_t)colorimetry,
                         (uint8_t)(colorimetry >> 8),
                         0xE3,
                         6,
                         eotfs,
                         1},
                        256};
    for (size_t i = 0; i < edid.size - 1; i += i == 126 ? 2 : 1)
        edid.bytes[i | 127] -= edid.bytes[i];
    result.findings.count = 0;
    sink_rules_check(&edid, &result);
}

TEST(each_colorimetry_and_eotf_is_named_and_allowed_by_its_own_bit) {
    static const struct {
        const char *hex, *words;
        uint16_t colorimetry;
        uint8_t eotfs;
    } cases[] = {{"82 02 0d cs 20 c0 00", "/ xvYCC601.", 0x01, 0},
                 {"82 02 0d cs 20 c0 10", "/ xvYCC709.", 0x02, 0},
                 {"82 02 0d cs 20 c0 20", "/ sYCC601.", 0x04, 0},
                 {"82 02 0d cs 20 c0 30", "/ opYCC601.", 0x08, 0},
                 {"82 02 0d cs 00 c0 40", "/ opRGB.", 0x10, 0},
                 {"82 02 0d cs 20 c0 50", "/ BT.2020 cYCC.", 0x20, 0},
                 {"82 02 0d cs 20 c0 60", "/ BT.2020 YCbCr.", 0x40, 0},
                 {"82 02 0d cs 00 c0 60", "/ BT.2020 RGB.", 0x80, 0},
                 {"82 04 0e cs 00 c0 70", "/ an additional", 0xF000, 0},
                 {"87 01 1a cs 00 00 01", "/ traditional SDR", 0, 1},
                 {"87 01 1a cs 01", "/ traditional HDR", 0, 2},
                 {"87 01 1a cs 02", "/ SMPTE", 0, 4},
                 {"87 01 1a cs 03", "/ HLG", 0, 8}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        DUMP(cases[i].hex);
        check_edid(cases[i].colorimetry, cases[i].eotfs);
        assert_said("", "");
        check_edid(cases[i].colorimetry ^ 0xF0FF, cases[i].eotfs ^ 0xF);
        assert_said(cases[i].eotfs ? "sink.eotf" : "sink.colorimetry", cases[i].words);
    }
    DUMP("82 02 0d cs 40");
    check_edid(0, 0);
    assert_said("sink.encoding", "RGB, YCbCr 4:2:2 / YCbCr 4:4:4.");
}

TEST(compressed_audio_may_run_at_four_times_the_rate_offered) {
    for (uint32_t index = 3; index < 7; index++) {
        char hex[32];
        sink_of_1080p(165e6);
        sink.codings[10] = (struct sink_audio){8, 0x06}; /* Enhanced AC-3 */
        snprintf(hex, sizeof hex, AUDIO " %02x", (index + 1) << 2);
        DUMP(hex);
        expect(index < 5 ? "sink.audio" : "", "");
    }
}

TEST(a_gcp_does_not_deepen_4_2_2_nor_a_stream_that_measures_24_bits) {
    sink_of_1080p(165e6);
    sink.ycbcr_422 = true;
    DUMP("82 02 0d cs 20 08 00 10", GCP("06"));
    expect("", "");
    DUMP(AVI("10"), GCP("06"));
    stream((struct video_mode)RGB(16, 24));
    expect("", "");
}

TEST(the_forum_s_infoframe_announces_3d_too) {
    sink_of_1080p(340e6);
    DUMP(AVI("10"), "81 01 06 cs d8 5d c4 01 01 60");
    expect("sink.3d", "top");
    DUMP(AVI("10"), "81 01 06 cs d8 5d c4 01 00 60");
    expect("", "");
}

TEST(without_an_encoding_only_a_format_that_allows_4_2_0_has_two_rates) {
    sink_of_1080p(600e6);
    sink.scdc = sink.formats[95].offered = true;
    DUMP("00");
    stream((struct video_mode)RGB(95, 24));
    summary->scrambled = true;
    summary->match.mode.bits_per_pixel = 48; /* which leaves the encoding open */
    expect("sink.scrambling", "at 297 Mcsc");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_audio_coding_and_rate_is_named_and_allowed_by_its_own_descriptor),
        cmocka_unit_test(each_kind_of_audio_packet_needs_its_coding),
        cmocka_unit_test(two_channels_always_suit_and_more_up_to_the_sinks_limit),
        cmocka_unit_test(each_3d_structure_is_named_and_allowed_by_its_own_bit),
        cmocka_unit_test(a_dumps_rate_is_the_least_that_its_packets_allow),
        cmocka_unit_test(a_streams_format_is_what_was_measured),
        cmocka_unit_test(a_mangled_raster_with_a_total_of_0_is_no_format),
        cmocka_unit_test(scrambling_needs_scdc_and_up_to_340_mcsc_its_own_bit),
        cmocka_unit_test(each_colorimetry_and_eotf_is_named_and_allowed_by_its_own_bit),
        cmocka_unit_test(compressed_audio_may_run_at_four_times_the_rate_offered),
        cmocka_unit_test(a_gcp_does_not_deepen_4_2_2_nor_a_stream_that_measures_24_bits),
        cmocka_unit_test(the_forum_s_infoframe_announces_3d_too),
        cmocka_unit_test(without_an_encoding_only_a_format_that_allows_4_2_0_has_two_rates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
