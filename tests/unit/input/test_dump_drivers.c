/* What drivers and their tools print. The figures are made up; the layouts are theirs. */
#include "dump_checks.h"

#define BANK_ZEROS "0000000000000000\n"
/* ST 2084; primaries (35400, 14600), (8500, 39850), (6550, 2300); D65; 4000 and 0.005 cd/m2; 1200, 300 */
#define HDR_FIGURES "488a08393421aa9b9619fc08133d4240a00f3200b0042c01"
#define BLOB "000000000200" HDR_FIGURES "0000"
#define FROM_BLOB "87------0200" HDR_FIGURES
#define ROCKCHIP_LINK "PHY: enabled\t\t\tMode: HDMI\nPixel Clk: 594000000Hz\t\t"

static void assert_shown(size_t index, size_t byte, uint8_t mask) {
    assert_int_equal(snapshot.entries[index].shown.body[byte], mask);
}

TEST(amlogic_banks_are_read_if_they_are_on) {
    assert_reads("[0x000006e0] 0x82\ndump hdmi infoframe[0]\n82020d2710280010\n" BANK_ZEROS BANK_ZEROS
                 "00000000000000e0\n"
                 "dump hdmi infoframe[1]\n" BANK_ZEROS BANK_ZEROS BANK_ZEROS BANK_ZEROS
                 "[ 9.1] dump hdmi infoframe[6]\n[ 9.1] 87011a5c02000000\n[ 9.1] " BANK_ZEROS
                 "[ 9.1] " BANK_ZEROS "[ 9.1] " BANK_ZEROS
                 "--\ndump hdmi infoframe[7]\n0300001005000000\n" BANK_ZEROS BANK_ZEROS "00000000000000e0\n"
                 "dump hdmi infoframe[8]\n" BANK_ZEROS BANK_ZEROS BANK_ZEROS BANK_ZEROS,
                 AVI_HEX ZEROS_7 ZEROS_7 " 03000010050000000000" ZEROS_7 ZEROS_7 ZEROS_7);
    assert_true(snapshot.not_sent[PACKET_DRM] && !snapshot.not_sent[PACKET_VSIF]);
    assert_partly_read("dump hdmi infoframe[0]\n82020d2710280010\n" BANK_ZEROS VSIF_ROW, VSIF_HEX, "line 1",
                       "2 of its 4 rows");
}

TEST(amlogic_config_shows_no_header_and_no_reserved_bits) {
    assert_reads("cur_VIC: 353\nVIC: 353 3840x2160p60hz\nColour depth: 10-bit\nColourspace: YUV420\nColour "
                 "range: limited\n"
                 "EOTF: HLG\nYCC colour range: full\nColourimetry: BT.2020c\nPLL clock: 0xdb0104f7, Vid "
                 "clock div 0x000a339c\n"
                 "audio type: L-PCM\n3D config: off\n",
                 "82------60c0546140 87------03 03------05");
    assert_memory_equal(snapshot.entries[0].shown.body, "\x00\x60\xc0\x7c\x7f\xc0\x00", 7);
    assert_reads(
        "VIC: 16 1920x1080p60hz | Colour depth: 12-bit | Colourspace: YUV422 | EOTF: SDR | Colourimetry: "
        "BT.709\n"
        "Preferred VIC: 4\nVIC: 95 3840x2160p30hz\nColour depth: 8-bit\nColourspace: RGB\nEOTF: DV-Std\n",
        "82------2080--10 82------00----5f");
    assert_shown(1, 4, 0x20); /* the packet may have VIC 0 for that mode */
    assert_int_equal(parse_bytes("VIC: 16\nEOTF: HLG\n", 18), DUMP_NOT_A_DUMP);
}

TEST(amlogic_packets_are_read_in_each_generation_s_words) {
    assert_reads(
        "GCP.clear_avmute: 1\nGCP.set_avmute: 0\nGCP.color_depth: 30bit\n\nAVI.type: 0x82\nAVI.version: "
        "2\nAVI.length: 13\n"
        "AVI.colorspace: 420\nAVI.colorimetry: Extended\nAVI.extended_colorimetry: BT.2020\nAVI.nups: horiz "
        "and vert\n"
        "AVI.video_code: 96\nDRM.version: 1\nDRM.length: 25\nDRM.eotf: ST 2084\nDRM.metadata_id: static "
        "metadata\n"
        "display_primaries:\nx:35400, y:14600\nx:8500, y:39850\nx:6550, y:2300\nwhite_point: x:15635, "
        "y:16450\n"
        "DRM.max_lum : 4000\nDRM.min_lum : 50\nDRM.max_cll : 1200\nDRM.max_fall : 300\nVSIF.version: 9\n",
        "82020d--60c06360 870119--0200" HDR_FIGURES " 03----1005");
    assert_shown(0, 3, 0x73);
    assert_reads(
        "--------parsing AVIInfo--------\nAVIInfo.enable: enable\n[0x10001019]: 0x2\ncolorspace: 444\n"
        "extended_colorimetry: BT.2020\nvic: 97\n--------parsing AudioInfo--------\nAudioInfo.enable: "
        "disable\n"
        "coding_type: L-PCM\n--------parsing GCP--------\nGCP.enable: enable\ncolor_depth: "
        "36bit\npacking_phase: 2\n"
        "YCC 422 enable: 0\n--------parsing DRM/HDR--------\nDRM.enable: enable\neotf: ST 2084\nmetadata_id: "
        "static metadata\n"
        "primaries:\n35400, 14600, \n8500, 39850, \n6550, 2300, \nwhite_point: 15635, 16450, \nluminance: "
        "4000, 50, \n"
        "max_content: 1200\nmax_frame_average: 300\n--------parsing VSIF--------\nVSIF.enable: "
        "disable\nsize: 5\n",
        "82------40--6061 " FROM_BLOB " 03------26");
    assert_shown(0, 3, 0x40); /* EC is 5 or 6 */
    assert_true(snapshot.not_sent[PACKET_AUDIO_INFOFRAME]);
    assert_reads("[ 3.0] hdmitx: DRM.eotf: HLG\n[ 3.0] hdmitx: DRM.enable : disable\n[ 3.0] hdmitx: "
                 "AVI.colorspace: RGB\n",
                 "82------00");
    assert_true(snapshot.not_sent[PACKET_DRM]);
    assert_reads("--------parsing GCP--------\nGCP.enable: enable\ncolor_depth: 30bit\n"
                 "--------parsing GCP--------\nGCP.enable: enable\ncolor_depth: 48bit\n",
                 "03------05 03------07");
    assert_reads("AVI.video_code: 4\nDRM PKT not enable\n", "82------------04");
    assert_true(snapshot.not_sent[PACKET_DRM]);
}

TEST(rockchip_status_gives_the_rate_too) {
    assert_reads(
        ROCKCHIP_LINK
        "TMDS Clk: 111375000Hz\nColor Format: YUV420\t\tColor Depth: 12 bit\n"
        "Colorimetry: ITU.BT2020\t\tEOTF: ST2084\nx0: 35400\t\t\t\ty0: 14600\nx1: 8500\t\t\t\ty1: 39850\n"
        "x2: 6550\t\t\t\ty2: 2300\nwhite x: 15635\t\t\twhite y: 16450\nmax lum: 4000\t\t\tmin lum: 50\n"
        "max cll: 1200\t\t\tmax fall: 300\n",
        "82------60c060 87------02--" HDR_FIGURES " 03------06");
    assert_int_equal(snapshot.character_rate_hz, 445500000);
    assert_reads(
        ROCKCHIP_LINK
        "TMDS Clk: 297000000Hz\nColor Format: YUV420 Color Depth: 8 bit\nColorimetry: ITU.BT709 EOTF: Off\n",
        "82------6080");
    assert_int_equal(snapshot.character_rate_hz, 297000000);
    assert_true(snapshot.not_sent[PACKET_DRM]);
    assert_refused("PHY: enabled Mode: DVI\nPixel Clk: 65000000Hz TMDS Clk: 65000000Hz\nColor Format: RGB\n",
                   "dump.txt", "not being sent");
}

TEST(the_kms_blob_is_read_from_modetest_and_as_raw_bytes) {
    static const char other_blobs[] =
        "\t30 IN_FORMATS:\n\t\tflags: immutable blob\n\t\tblobs:\n\n\t\tvalue:\n"
        "\t\t\t01000000000000000100000018000000\n\t\t\t00000000000000000000000000000000\n";
    struct text text = {0};
    text_printf(
        &text,
        "%s\t8 HDR_OUTPUT_METADATA:\n\t\tflags: blob\n\t\tblobs:\n\n\t\tvalue:\n\t\t\t%.32s\n\t\t\t%s\n%s",
        other_blobs, BLOB, &BLOB[32], other_blobs);
    assert_reads(text.data, FROM_BLOB);
    text_free(&text);
    assert_reads(BLOB, FROM_BLOB);
    assert_reads("blob: 00 00 00 00 02 00 48 8a 08 39 34 21 aa 9b 96 19\nblob: fc 08 13 3d 42 40 a0 0f 32 00 "
                 "b0 04 2c 01",
                 FROM_BLOB);
    assert_reads("00000000: 0000 0000 0200 488a 0839 3421 aa9b 9619  ......H..94!....\n"
                 "00000010: fc08 133d 4240 a00f 3200 b004 2c01 0000  ...=B@..2...,...\n",
                 FROM_BLOB);
    assert_reads("HDR_OUTPUT_METADATA: 000000000a01" HDR_FIGURES "ffff", "87------0a01" HDR_FIGURES);
    assert_int_equal(parse_bytes((const uint8_t[32]){[4] = 3}, 32), DUMP_READ);
    assert_int_equal(parse_bytes((const uint8_t[32]){[9] = 3}, 32), DUMP_NOT_A_DUMP);
    assert_refused("8 HDR_OUTPUT_METADATA:\nflags: blob\nblobs:\nvalue:\n9 max bpc:\n", "dump.txt",
                   "not being sent");
    assert_refused("8 HDR_OUTPUT_METADATA:\nflags: blob\nblobs:\nvalue:\n000000000200488a08393421aa9b9619\n",
                   "line 1", "this has 16");
}

TEST(drm_info_is_read_as_a_tree_and_as_json) {
    assert_reads(
        "│   ├───\"HDR_OUTPUT_METADATA\": blob = 0\n│   ├───Encoders: {1, 0, 0}\n"
        "│   ├───\"HDR_OUTPUT_METADATA\": blob = 77\n│   │   ├───Type: Static Metadata Type 1\n"
        "│   │   ├───EOTF: SMPTE ST 2084 (PQ)\n│   │   ├───Display primaries:\n│   │   │   ├───Red: (0.7080, "
        "0.2920)\n"
        "│   │   │   ├───Green: (0.1700, 0.7970)\n│   │   │   └───Blue: (0.1310, 0.0460)\n"
        "│   │   ├───White point: (0.3127, 0.3290)\n│   │   ├───Max display mastering luminance: 4000 cd/m²\n"
        "│   │   ├───Min display mastering luminance: 0.0050 cd/m²\n│   │   ├───Max content light level: "
        "1200 cd/m²\n"
        "│   │   └───Max frame average light level: 300 cd/m²\n",
        "87------02--" HDR_FIGURES);
    assert_shown(0, 3, 0xF0); /* 35398 to 35402 all print as 0.7080 */
    assert_shown(0, 21, 0xFF);
    assert_false(snapshot.not_sent[PACKET_DRM]);
    assert_reads(
        "\"HDR_OUTPUT_METADATA\": {\n\"id\": 8, \"raw_value\": 77,\n\"data\": {\"type\": 0, \"eotf\": "
        "2,\n\"display_primaries\": {"
        "\"r\": {\"x\": 0.70799999999999996, \"y\": 0.292},\n\"g\": {\"x\": 0.17, \"y\": 0.797}, \"b\": "
        "{\"x\": 0.131, \"y\": 0.046}},\n"
        "\"white_point\": {\"x\": 0.3127, \"y\": 0.329}, \"max_display_mastering_luminance\": 4000,\n"
        "\"min_display_mastering_luminance\": 0.005, \"max_cll\": 1200, \"max_fall\": 300}\n},\n\"formats\": "
        "[\n1211384385,\n1211384408\n",
        "87------02--" HDR_FIGURES);
    assert_shown(0, 3, 0xFF);
    assert_refused("\"HDR_OUTPUT_METADATA\": {\"raw_value\": 0, \"data\": null}", "dump.txt",
                   "not being sent");
    assert_refused("\n\"HDR_OUTPUT_METADATA\": {\"raw_value\": 77, \"data\": {", "line 2", "cut short");
}

#define SPD_HEX "8301196a41636d6500000000426f782039000000000000000000000001"

TEST(register_words_are_read_where_one_layout_fits) {
    static const char *const avis[] = {
        "- checksum: 0x27\n- raw:\n  e40d0282 00281027 00000010 00000000 00000000 00000000 00000000 "
        "00000000\n  00000000 00000000\n",
        "616524 00000001\n616528 000d0282\n61652c 00281027\n616530 00000010\n616534 00000000\n616538 "
        "00000000\n",
        "write(0x00616528, 0x000d0282);\nwrite(0x0061652c, 0x00281027);\nwrite(0x00616530, 0x00000010);\n"
        "write(0x00616534, 0x00000000);\nwrite(0x00616538, 0x00000000);\n",
        "00: 000d0282\n04: 00281027\n08: 00000010\n0c: 00000000\n10: 00000000\n",
        "f8ce0200: 00000003 00000000 000d0282 00281027    ............'.(.\nf8ce0210: 00000010 00000000 "
        "00000000 00000000    ................\n",
        "[ 1.50] tx: HEAD = 0xd0282\n[ 1.51] tx: SUB0_LOW = 0x281027\n[ 1.52] tx: SUB0_HIGH = 0x10\n[ 1.53] "
        "tx: SUB1_LOW = 0x0\n[ 1.54] tx: SUB1_HIGH = 0x0\n",
        "{0x270d0282, 0x10002810, 0x00000000, 0x00000000, 0x00000000}",
    };
    for (size_t i = 0; i < COUNT_OF(avis); i++)
        assert_reads(avis[i], AVI_HEX);
    assert_reads("00190183 6d63416a 00000065 6f420000 00392078 00000000 00000000 00000000 00000001\n000d0282 "
                 "00281027 00000010 00000000 00000000\n",
                 SPD_HEX " " AVI_HEX);
    assert_reads("00190183 6d63416a 00000065 786f4200 00003920 00000000 00000000 00000100", SPD_HEX);
}

TEST(register_words_with_no_reading_or_two_are_named) {
    assert_refused("000d0282 00281028 00000010 00000000 00000000", "line 1", "right in no layout");
    assert_refused("100: 000d0282\n104: 00281027\n10c: 00000000\n110: 00000000\n114: 00000000\n", "line 1",
                   "cut short");
    assert_refused("000d0282 00281026 00000010 00000001 00000000", "line 1", "ambiguous");
    assert_partly_read("000d0282 00281027\n" VSIF_ROW, VSIF_HEX, "line 1", "register words");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(amlogic_banks_are_read_if_they_are_on),
        cmocka_unit_test(amlogic_config_shows_no_header_and_no_reserved_bits),
        cmocka_unit_test(amlogic_packets_are_read_in_each_generation_s_words),
        cmocka_unit_test(rockchip_status_gives_the_rate_too),
        cmocka_unit_test(the_kms_blob_is_read_from_modetest_and_as_raw_bytes),
        cmocka_unit_test(drm_info_is_read_as_a_tree_and_as_json),
        cmocka_unit_test(register_words_are_read_where_one_layout_fits),
        cmocka_unit_test(register_words_with_no_reading_or_two_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
