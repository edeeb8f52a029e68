/* A packet or a stream that breaks each rule and no other. */
#include "support/packet_streams.h"
#include "support/testing.h"

#include <string.h>

#define ZEROS_8 " 00 00 00 00 00 00 00 00"

static const struct {
    const char *id, *hex, *observed;
} packets[] = {
    {"checksum.vsif", "81 01 04 00 03 0c 00", "sum to 0x95"},
    {"checksum.avi", "82 02 0d 6e", "sum to 0xff"},
    {"checksum.spd", "83 01 19 00", "PB0 = 0x00"},
    {"checksum.audio", "84 01 0a 00", "PB0 = 0x00"},
    {"checksum.drm", "87 01 1a 5f", "sum to 0x01"},
    {"checksum.other", "85 01 0a 00", "PB0 = 0x00"},
    {"packet.reserved-type", "10 00 00", "HB0 = 0x10"},
    {"packet.reserved-type", "88 01 05 00", "HB0 = 0x88"},
    {"packet.reserved-bits", "02 2f 00", "HB1 = 0x2f"},
    {"packet.length", "85 01 1c cs", "length 28"},
    {"packet.padding", "81 01 04 cs 03 0c 00 00 00 07", "PB6 = 0x07"},
    {"avi.version", "82 01 0d cs", "version 1"},
    {"avi.version", "82 05 0d cs", "version 5"},
    {"avi.length", "82 02 0e cs", "length 14"},
    {"avi.length", "82 04 0d cs", "length 13"},
    {"avi.reserved-bits", "82 02 0d cs 80", "PB1 = 0x80"},
    {"avi.reserved-bits", AVI("90"), "PB4 = 0x90"},
    {"avi.reserved-bits", "82 02 0d cs 00 00 00 00 00" ZEROS_8 " 01", "PB14 = 0x01"},
    {"avi.reserved-bits", "82 04 0e cs 00 00 00 00 00" ZEROS_8 " 01", "PB14 = 0x01"},
    {"avi.reserved-value", "82 03 0d cs 80", "Y = 4"},
    {"avi.reserved-value", "82 03 0d cs 00 00 00 80", "VIC = 128"},
    {"avi.reserved-value", "82 02 0d cs 03", "S = 3"},
    {"avi.reserved-value", "82 02 0d cs 00 30", "M = 3"},
    {"avi.reserved-value", "82 02 0d cs 00 00 0c", "Q = 3"},
    {"avi.reserved-value", "82 02 0d cs 00 c0 70", "EC = 7"},
    {"avi.reserved-value", AVI("00 80"), "YQ = 2"},
    {"avi.reserved-value", AVI("00 0a"), "PR = 10"},
    {"avi.reserved-value", "82 04 0e cs 00 c0 70 00 00" ZEROS_8 " 50", "ACE = 5"},
    {"avi.aspect", "82 02 0d cs 00 18 00 10", "M = 1 (4:3) with VIC 16"},
    {"avi.aspect", "82 02 0d cs 00 28 00 6b", "with VIC 107"},
    {"avi.pixel-repetition", AVI("06"), "PR = 0 with VIC 6"},
    {"avi.pixel-repetition", AVI("23 02"), "PR = 2 with VIC 35"},
    {"avi.420-format", "82 02 0d cs 60 08 00 5f", "VIC 95"},
    {"drm.version", "87 02 1a cs", "version 2"},
    {"drm.length", "87 01 1b cs", "length 27"},
    {"drm.reserved-bits", "87 01 1a cs 02 48", "PB2 = 0x48"},
    {"drm.reserved-value", "87 01 1a cs 04", "EOTF = 4"},
    {"drm.reserved-value", "87 01 1a cs 02 01", "ID = 1"},
    {"drm.coordinate", HDR ZEROS_8 " 00 00 00 00 51 c3", "white y = 0xc351"},
    {"gcp.header", "03 00 01", "HB2 = 0x01"},
    {"gcp.subpackets", "03 00 00 10", "0x10 in subpacket 0 but 0x00 in subpacket 1"},
    {"gcp.reserved-bits", "03 00 00 00 00 02 x4", "SB2 = 0x02"},
    {"gcp.reserved-value", "03 00 00 00 03 x4", "CD = 3"},
    {"gcp.avmute-both", "03 00 00 11 x4", "SB0 = 0x11"},
    {"gcp.phase", "03 00 00 00 10 x4", "PP = 1"},
    {"gcp.phase", "03 00 00 00 06 x4", "PP = 0 at 36"},
    {"gcp.default-phase", "03 00 00 00 15 01 x4", "PP = 1 at 30"},
    {"vsif.version", "81 02 04 cs 03 0c 00", "version 2"},
    {"vsif.length", "81 01 02 cs", "length 2"},
    {"vsif.length", "81 01 04 cs 03 0c 00 20", "length 4"},
    {"vsif.length", "81 01 05 cs 03 0c 00 40 80", "length 5"},
    {"vsif.length", "81 01 05 cs d8 5d c4 01 01", "length 5"},
    {"vsif.reserved-bits", "81 01 04 cs 03 0c 00 01", "PB4 = 0x01"},
    {"vsif.reserved-bits", "81 01 05 cs d8 5d c4 01 04", "PB5 = 0x04"},
    {"vsif.reserved-value", "81 01 05 cs 03 0c 00 20 05", "HDMI_VIC = 5"},
    {"vsif.reserved-value", "81 01 05 cs 03 0c 00 40 70", "3D_Structure = 7"},
    {"vsif.reserved-value", "81 01 05 cs d8 5d c4 02", "(PB4) = 2"},
    {"spd.version", "83 02 19 cs", "version 2"},
    {"spd.length", "83 01 18 cs", "length 24"},
    {"spd.text", "83 01 19 cs 53 f6", "PB2 = 0xf6"},
    {"spd.reserved-value", "83 01 19 cs" ZEROS_8 ZEROS_8 ZEROS_8 " 0e", "= 14"},
    {"audio.version", "84 02 0a cs", "version 2"},
    {"audio.length", "84 01 05 cs", "length 5"},
    {"audio.reserved-bits", "84 01 0a cs 08", "PB1 = 0x08"},
    {"audio.reserved-bits", AUDIO " 00 00 00 00 01", "PB6 = 0x01"},
    {"audio.reserved-value", AUDIO " 00 00 32", "CA = 50"},
    {"audio.coding-type", "84 01 0a cs 11", "CT = 1"},
    {"audio.sample-size", AUDIO " 01", "SS = 1"},
    {"acr.subpackets", "01 00 00 00 01 22 0a 00 18 00", "subpacket 1"},
    {"acr.reserved-bits", "01 00 00 00 11 22 0a 00 18 00 x4", "SB1 = 0x11"},
};

static void flip_a_bit(struct packet *packet, uint64_t frame) {
    packet->body[2 * SUBPACKET_SIZE + 4] ^= frame == 1000;
}

static void start_no_block(struct packet *packet, uint64_t frame) {
    (void)frame;
    packet->header[2] = 0;
}

static void start_a_block_early(struct packet *packet, uint64_t frame) {
    packet->header[2] |= frame == 968 ? 0x10 : 0;
}

static void mark_invalid(struct packet *packet, uint64_t frame) {
    (void)frame;
    for (size_t k = 0; k < SUBPACKET_COUNT; k++)
        packet->body[k * SUBPACKET_SIZE + 6] ^= 0x99; /* V, and P with it */
}

static const struct {
    const char *id, *observed;
    struct packet_stream stream;
} streams[] = {
    {"avi.missing", "none in", {.mode = RGB(2, 24)}},
    {"avi.missing", "none in", {.mode = RGB(2, 24), .packets = {{.hex = AVI("02"), .fields = "x--x"}}}},
    {"avi.vic", "VIC 17", {.mode = RGB(2, 24), .packets = {{.hex = AVI("11")}}}},
    {"avi.vic",
     "VIC 19",
     {.mode = RGB(4, 24), .packets = {{.hex = AVI("04")}, {.hex = AVI("13"), .fields = "--x-"}}}},
    {"avi.vic", "1920x1080p30", {.mode = RGB(16, 24), .packets = {{.hex = AVI("22")}}}},
    {"avi.vic", "VIC 6", {.mode = RGB(8, 24), .packets = {{.hex = AVI("06 01")}}}},
    {"avi.vic-zero", "VIC 0", {.mode = RGB(17, 24), .packets = {{.hex = AVI("00")}}, .rate_unknown = true}},
    {"avi.vic-zero",
     "VIC 0",
     {.mode = RGB(95, 24),
      .packets = {{.hex = AVI("00")}, {.hex = "81 01 05 cs 03 0c 00 40 60"}},
      .fields = 2}},
    {"avi.encoding",
     "1920 active",
     {.mode = YCBCR_420(97, 24), .packets = {{.hex = AVI("61")}}, .fields = 2}},
    {"avi.encoding",
     "4:2:2",
     {.mode = RGB(2, 36), .packets = {{.hex = "82 02 0d cs 20 08 00 02"}, {.hex = "03 00 00 00 26 x4"}}}},
    {"drm.rate",
     "none in 2 fields",
     {.mode = RGB(2, 24), .packets = {{.hex = AVI("02")}, {.hex = HDR, .fields = "x--x"}}}},
    {"gcp.avmute-window",
     "characters after",
     {.mode = RGB(2, 24), .packets = {{.hex = AVI("02")}, {.hex = "03 00 00 10 x4", .line = 1}}}},
    {"gcp.missing",
     "at 36 bits",
     {.mode = RGB(2, 36), .packets = {{.hex = AVI("02")}, {.hex = "03 00 00 00 26 x4", .fields = "xx-x"}}}},
    {"gcp.missing", "at 36 bits", {.mode = RGB(2, 36), .packets = {{.hex = AVI("02")}, {.hex = "03 00 00"}}}},
    {"gcp.depth",
     "CD = 4",
     {.mode = RGB(2, 36), .packets = {{.hex = AVI("02")}, {.hex = "03 00 00 00 04 x4"}}}},
    {"gcp.depth",
     "CD = 6",
     {.mode = RGB(2, 24), .packets = {{.hex = AVI("02")}, {.hex = "03 00 00 00 26 x4"}}}},
    {"gcp.phase",
     "1080 characters",
     {.mode = RGB(2, 36), .packets = {{.hex = AVI("02")}, {.hex = "03 00 00 00 16 x4", .line = 9}}}},
    {"gcp.default-phase",
     "inside a packing group",
     {.mode = RGB(17, 30),
      .longer_front_porch = 2,
      .phase = 2,
      .packets = {{.hex = AVI("11")}, {.hex = "03 00 00 00 05 01 x4"}}}},
    {"vsif.avi-vic",
     "VIC 95 beside HDMI_VIC 1",
     {.mode = RGB(95, 24),
      .packets = {{.hex = AVI("5f")}, {.hex = "81 01 05 cs 03 0c 00 20 01"}},
      .fields = 2}},
    {"vsif.hdmi-vic",
     "4400x2250",
     {.mode = RGB(95, 24),
      .packets = {{.hex = AVI("00")}, {.hex = "81 01 05 cs 03 0c 00 20 02"}},
      .fields = 2}},
    {"vsif.3d-structure",
     "3D_Structure 0",
     {.mode = RGB(4, 24), .packets = {{.hex = AVI("04")}, {.hex = "81 01 05 cs 03 0c 00 40"}}}},
    {"vsif.3d-structure",
     "3D_Structure 6",
     {.mode = FRAME_PACKED(4), .packets = {{.hex = AVI("04")}, {.hex = "81 01 05 cs 03 0c 00 40 60"}}}},
    {"vsif.missing",
     "none in",
     {.mode = RGB(95, 24), .packets = {{.hex = AVI("00")}, {.hex = "81 01 04 cs 03 0c 00"}}, .fields = 2}},
    {"vsif.missing", "none in", {.mode = FRAME_PACKED(4), .packets = {{.hex = AVI("04")}}}},
    {"vsif.rate",
     "none in 2",
     {.mode = RGB(4, 24),
      .packets = {{.hex = AVI("04")}, {.hex = "81 01 05 cs 03 0c 00 40 60", .fields = "x--x"}}}},
    {"audio.missing",
     "none in",
     {.mode = RGB(2, 24), .packets = {{.hex = AVI("02")}}, .audio = {.sample_hz = 48000, .n = 6144}}},
    {"audio.sample-rate",
     "44.1",
     {.mode = RGB(2, 24),
      .packets = {{.hex = AVI("02")}, {.hex = AUDIO " 08"}},
      .audio = {.sample_hz = 48000, .n = 6144, .status_hz = 1}}},
    {"audio.parity",
     "second sample of subpacket 2",
     {.mode = RGB(2, 24),
      .packets = {{.hex = AVI("02")}, {.hex = AUDIO}},
      .audio = {.sample_hz = 48000, .n = 6144, .spoil = flip_a_bit}}},
    {"audio.block-start",
     "B = 0 on 192",
     {.mode = RGB(2, 24),
      .packets = {{.hex = AVI("02")}, {.hex = AUDIO}},
      .audio = {.sample_hz = 48000, .n = 6144, .spoil = start_no_block}}},
    {"audio.block-start",
     "after 8 frames",
     {.mode = RGB(2, 24),
      .packets = {{.hex = AVI("02")}, {.hex = AUDIO}},
      .audio = {.sample_hz = 48000, .n = 6144, .spoil = start_a_block_early}}},
    {"audio.invalid",
     "V = 1",
     {.mode = RGB(2, 24),
      .packets = {{.hex = AVI("02")}, {.hex = AUDIO}},
      .audio = {.sample_hz = 48000, .n = 6144, .spoil = mark_invalid}}},
    {"audio.status-rate",
     "44.1 kHz",
     {.mode = RGB(2, 24),
      .packets = {{.hex = AVI("02")}, {.hex = AUDIO}},
      .audio = {.sample_hz = 48000, .n = 6144, .status_hz = 44100}}},
    {"audio.status-infoframe",
     "SF says 48 kHz, and the channel status 32",
     {.mode = RGB(2, 24),
      .packets = {{.hex = AVI("02")}, {.hex = AUDIO " 0c"}},
      .audio = {.sample_hz = 48000, .n = 6144, .status_hz = 32000},
      .rate_unknown = true}},
    {"acr.missing",
     "none in",
     {.mode = RGB(2, 24), .packets = {{.hex = AVI("02")}, {.hex = AUDIO}}, .audio = {.sample_hz = 48000}}},
    {"acr.n",
     "N = 3072",
     {.mode = RGB(2, 24),
      .packets = {{.hex = AVI("02")}, {.hex = AUDIO}},
      .audio = {.sample_hz = 48000, .n = 3072}}},
    {"acr.sample-rate",
     "48.0 kHz",
     {.mode = RGB(2, 24),
      .packets = {{.hex = AVI("02")}, {.hex = AUDIO}},
      .audio = {.sample_hz = 48000, .n = 6272, .acr_hz = 44100}}},
    {"acr.sample-rate",
     "samples in that time",
     {.mode = RGB(2, 24),
      .packets = {{.hex = AVI("02")}, {.hex = AUDIO}},
      .audio = {.sample_hz = 32000, .n = 6144, .acr_hz = 48000},
      .rate_unknown = true}},
    {"acr.rate",
     "in that time",
     {.mode = RGB(2, 24),
      .packets = {{.hex = AVI("02")}, {.hex = AUDIO}},
      .audio = {.sample_hz = 48000, .n = 6144, .acr_every = 16}}},
};

static struct findings findings;

TEST(each_packet_breaks_its_rule) {
    for (size_t i = 0; i < COUNT_OF(packets); i++) {
        findings.count = 0;
        packet_rules_snapshot(dump_of_hex(&packets[i].hex, 1), &findings);
        assert_findings(&findings, packets[i].id);
        assert_contains(findings.list[0].observed, packets[i].observed);
    }
}

TEST(each_stream_breaks_its_rule) {
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        packet_stream_check(&streams[i].stream, &findings);
        assert_findings(&findings, streams[i].id);
        assert_contains(findings.list[0].observed, streams[i].observed);
    }
}

TEST(repeats_are_counted_from_the_first_place) {
    packet_stream_check(&(struct packet_stream){.mode = RGB(2, 24),
                                                .packets = {{.hex = AVI("02")},
                                                            {.hex = AVI("04"), .fields = "--x", .line = 1}},
                                                .fields = 8},
                        &findings);
    assert_findings(&findings, "avi.vic");
    assert_int_equal(findings.list[0].count, 7);
    assert_int_equal(findings.list[0].first.field, 2);
}

static bool is_tripped(const char *id) {
    for (size_t i = 0; i < COUNT_OF(packets); i++)
        if (strcmp(packets[i].id, id) == 0)
            return true;
    for (size_t i = 0; i < COUNT_OF(streams); i++)
        if (strcmp(streams[i].id, id) == 0)
            return true;
    return false;
}

TEST(no_rule_is_left_out) {
    assert_non_null(packet_rule_at(0));
    for (size_t i = 0; packet_rule_at(i); i++)
        if (!is_tripped(packet_rule_at(i)->id))
            fail_msg("nothing trips %s", packet_rule_at(i)->id);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_packet_breaks_its_rule),
        cmocka_unit_test(each_stream_breaks_its_rule),
        cmocka_unit_test(repeats_are_counted_from_the_first_place),
        cmocka_unit_test(no_rule_is_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
