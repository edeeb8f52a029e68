#include "base/text.h"
#include "hdmi/describe.h"
#include "support/packet_streams.h"
#include "support/testing.h"

#include <string.h>

#define ZEROS_8 " 00 00 00 00 00 00 00 00"

/* `wanted` is lines of the title or of "name: value", in any order. */
static void assert_described(const char *hex, const struct packet *shown, const char *wanted) {
    struct packet packet = packet_from_hex(hex);
    struct packet_description description;
    struct text all = {0};
    packet_describe(&packet, shown, &description);
    text_printf(&all, "\n%s\n", description.title);
    for (size_t i = 0; i < description.row_count; i++)
        text_printf(&all, "%s: %s\n", description.rows[i].name, description.rows[i].value);
    for (const char *line = wanted; *line; line = strchr(line, '\n') + 1) {
        struct text whole = {0};
        text_printf(&whole, "\n%.*s\n", (int)strcspn(line, "\n"), line);
        assert_contains(all.data, whole.data);
        text_free(&whole);
    }
    text_free(&all);
}

TEST(an_avi_infoframe) {
    assert_described("82 02 0d cs 7a e8 e8 61 70 14 00 25 04", NULL,
                     "AVI InfoFrame, version 2, length 13\n"
                     "Video format (VIC): 97: 3840x2160p60, 16:9\n"
                     "Encoding (Y): YCbCr 4:2:0 (3)\n"
                     "Extended colorimetry (EC): BT.2020 RGB or YCbCr (6)\n"
                     "RGB range (Q): full (2)\n"
                     "YCbCr range (YQ): full (1)\n"
                     "Scan (S): underscan (2)\n"
                     "Content type (CN): game (3)\n"
                     "Top and bottom bars: one ends at line 20, the other starts at 1061\n");
    assert_described("82 04 0f cs 00 c0 70 00 00" ZEROS_8 " 23 45", NULL,
                     "Additional colorimetry (ACE): BT.2100 ICtCp (2)\n"
                     "Resolution (RID): code 5\n"
                     "Frame rate (FR): code 19\n");
    assert_described("82 02 0d 00 83 00 50 00 00" ZEROS_8 " 00 07", NULL,
                     "Encoding (Y): reserved (4)\n"
                     "Extended colorimetry (EC): unused, as C is not 3 (5)\n"
                     "Bytes past the length: 00 07\n"
                     "Checksum: 0x00, wrong: it should be 0x9c\n");
}

TEST(a_drm_infoframe) {
    assert_described("87 01 1a cs 02 00 34 21 aa 9b 51 c3 01 00 00 00 00 00 13 3d 42 40 e8 03 32 00 a0 0f",
                     NULL,
                     "Transfer function (EOTF): SMPTE ST 2084 (2)\n"
                     "Primary 0: x 0.17000, y 0.79700\n"
                     "Primary 1: x 1.00002, y 0.00002 (out of range)\n"
                     "White point: x 0.31270, y 0.32900\n"
                     "Mastering peak: 1000 cd/m2\n"
                     "Mastering minimum: 0.0050 cd/m2\n"
                     "Brightest pixel (MaxCLL): 4000 cd/m2\n"
                     "Brightest frame (MaxFALL): unknown (0)\n");
}

TEST(vendor_infoframes) {
    assert_described("81 01 05 cs 03 0c 00 20 04", NULL, "HDMI_VIC: 4: 4096x2160p24, 256:135\n");
    assert_described("81 01 04 cs 03 0c 00 20", NULL, "HDMI_VIC: missing: the length is too short for it\n");
    assert_described("81 01 09 cs 03 0c 00 40 88 40 02 aa bb", NULL,
                     "3D structure: side-by-side (half) (8)\n"
                     "3D subsampling: quincunx, odd left and odd right (4)\n"
                     "3D metadata bytes: aa bb\n");
    assert_described("81 01 09 cs d8 5d c4 01 33 6c 12 21 cc", NULL,
                     "Vendor (OUI): HDMI Forum (C4-5D-D8)\n"
                     "Low latency (ALLM): yes\n"
                     "Content bits per component: 10 (3)\n"
                     "3D structure: top-and-bottom (6)\n"
                     "3D dual view: yes\n"
                     "Preferred 2D view: left (2)\n"
                     "3D disparity bytes: cc\n");
    assert_described("81 01 05 cs 46 d0 00 03 04", NULL, "Vendor (OUI): Dolby (00-D0-46)\nPayload: 03 04\n");
}

TEST(control_and_audio_packets) {
    assert_described("03 00 00 10 26 01 x4", NULL,
                     "General Control packet\nClear_AVMUTE: yes\nColour depth (CD): 36 bits per pixel (6)\n"
                     "Packing phase (PP): 12P2 (2)\nDefault_Phase: yes\nSubpackets: all four are equal\n");
    assert_described("01 00 00 00 02 44 14 00 18 00", NULL,
                     "N: 6144\nCTS: 148500\nSubpackets: they differ; the first is described\n");
    assert_described(
        "84 01 0a cs 05 0f 00 0b 92", NULL,
        "Channels (CC): 6 channels (5)\nSample rate (SF): 48 kHz (3)\nSample size (SS): 24 bits (3)\n"
        "Speakers (CA): FL FR LFE FC RL RR (0x0b)\nLevel shift (LSV): 2 dB\n"
        "Down-mix forbidden (DM_INH): yes\nLFE level (LFEPBL): +10 dB (2)\n");
}

TEST(a_source_cannot_put_control_characters_in_its_name) {
    assert_described("83 01 19 cs 41 1b 5b ff 00 42 00 00 3c 62 3e 00 00 00 00 00" ZEROS_8 " 09", NULL,
                     "Vendor: \"A\\x1b[\\xff\\x00B\"\nProduct: \"<b>\"\nKind of source: PC (9)\n");
}

TEST(what_a_dump_does_not_show_is_not_described_as_zero) {
    struct packet shown = packet_from_hex("ff ff ff 00 60 00 00 7f");
    assert_described("82 02 0d 00 20 00 00 10", &shown,
                     "Video format (VIC): 16: 1920x1080p60, 16:9\nEncoding (Y): YCbCr 4:2:2 (1)\n"
                     "Colorimetry (C): not shown in the dump\nChecksum: not shown in the dump\n");
}

TEST(any_bytes_give_printable_rows_that_fit) {
    static const uint8_t types[] = {0x01, 0x02, 0x03, 0x40, 0x81, 0x82, 0x83, 0x84, 0x85, 0x87, 0xFF};
    uint64_t seed = 1;
    for (uint32_t round = 0; round < 5000; round++) {
        struct packet packet = {
            {types[round % COUNT_OF(types)], (uint8_t)(round % 5), (uint8_t)random_below(&seed, 40)}, {0}};
        for (size_t i = 0; i < PACKET_BODY_SIZE; i++)
            packet.body[i] = (uint8_t)random_next(&seed);
        if (round % 3)
            store_le(packet.body + 1, round % 3 == 1 ? 0x000C03 : 0xC45DD8, 3);
        struct packet_description description;
        packet_describe(&packet, NULL, &description);
        assert_in_range(description.row_count, 1, DESCRIPTION_MAX_ROWS - 1);
        for (size_t i = 0; i < description.row_count; i++) {
            assert_in_range(strlen(description.rows[i].value), 1, sizeof description.rows[i].value - 2);
            for (const char *at = description.rows[i].value; *at; at++)
                assert_in_range(*at, ' ', '~');
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_avi_infoframe),
        cmocka_unit_test(a_drm_infoframe),
        cmocka_unit_test(vendor_infoframes),
        cmocka_unit_test(control_and_audio_packets),
        cmocka_unit_test(a_source_cannot_put_control_characters_in_its_name),
        cmocka_unit_test(what_a_dump_does_not_show_is_not_described_as_zero),
        cmocka_unit_test(any_bytes_give_printable_rows_that_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
