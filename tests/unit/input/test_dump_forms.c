#include "base/file.h"
#include "dump_checks.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const uint8_t vsif[] = {0x81, 0x01, 0x05, 0x48, 0x03, 0x0C, 0x00, 0x20, 0x02};

TEST(binary_files_hold_one_packet_or_several) {
    uint8_t bytes[2 * sizeof vsif + 32] = {0};
    memcpy(bytes, vsif, sizeof vsif);
    memcpy(bytes + 32, vsif, sizeof vsif);
    assert_int_equal(parse_bytes(bytes, sizeof vsif), DUMP_READ);
    assert_packets(VSIF_HEX);
    assert_int_equal(parse_bytes(bytes, 32 + sizeof vsif), DUMP_READ);
    assert_packets(VSIF_HEX ZEROS_7 ZEROS_7 ZEROS_7 "00 " VSIF_HEX);
    assert_int_equal(parse_bytes(bytes, sizeof vsif - 2), DUMP_BROKEN);
    assert_contains(error.message, "7 of its 9 bytes");
}

TEST(the_cta_form_shows_no_checksum) {
    assert_int_equal(parse_bytes("\x01\x01\x05\x03\x0c\x00\x20\x02", 8), DUMP_READ);
    assert_packets("810105--030c002002");
    assert_reads("02 02 0d 10 28 00 10 00 00 00 00 00 00 00 00 00", "82020d--10280010000000000000000000");
}

TEST(colon_hex_is_read_behind_labels_and_prefixes) {
    assert_reads("[   12.3456] vc4_hdmi: AVI IF: " AVI_COLONS
                 "\n[   12.3457] HVS IF: 81:01:05:48:03:0c:00:20:02\n"
                 "[   12.4] eth0: address 82:02:0d:11:22:33 is up\n",
                 AVI_HEX " " VSIF_HEX);
    assert_reads("AVI=" AVI_COLONS, AVI_HEX);
    assert_reads("12:30:45.120 " VSIF_ROW, VSIF_HEX);
    assert_reads("{\"avi\": \"" AVI_COLONS "\", \"vsif\": \"" VSIF_HEX "\"}", AVI_HEX " " VSIF_HEX);
    assert_reads("Could " VSIF_ROW " be right?", VSIF_HEX);
    assert_reads("// 81:01:05:48:0\n3:0c :00:20:02", VSIF_HEX);
    assert_reads("\x1b[32m[ 1.0] \x1b[0m81\xC2\xA0"
                 "01 05 48 03 0c 00 20 02",
                 VSIF_HEX);
}

TEST(source_code_is_read_without_its_comments) {
    assert_reads("/* was 0x82, 0x02 */\nstatic const uint8_t vsif[9] = {\n  0x81, 1, 5, // type, 0x01\n"
                 "  0x48, /* checksum:\n 0x00, */\n  0x03, 0x0C, 0,\n  ' ', 0x2u\n};\nint size = 9;\n",
                 VSIF_HEX);
    assert_reads("0x81,\n0x01,\n0x05,\n0x48,\n0x03,\n0x0c,\n0x00,\n0x20,\n0x02", VSIF_HEX);
    assert_reads("b'\\x81\\x01\\x05\\x48\\x03\\x0c\\x00\\x20\\x02'", VSIF_HEX);
    assert_reads("vsif = [129, 1, 5, 72, 3, 12, 0, 32, 2]", VSIF_HEX);
    assert_reads("{8'h81, 8'h01, 8'h05, 8'h48, 8'h03, 8'h0c, 8'h00, 8'h20, 8'h02};", VSIF_HEX);
    assert_refused("{0x81, 0x01, 0x05, 0x48, 0x03, 0x0c,\n0x00,\n0x20 | FLAG,\n0x02};", "line 1",
                   "of its 9 bytes");
    assert_refused("{0x81, 0x01, 0x05, 0x48, 0x03, 0x0c, 0x00,\n[8] = 0x02,\n[7] = 0x20};", "line 1",
                   "of its 9 bytes");
}

TEST(an_edid_and_decoded_text_are_passed_over) {
    assert_reads("edid-decode (hex):\n\n00 ff ff ff ff ff ff 00 04 21 00 00 00 00 00 00\n" ZERO_ROW ZERO_ROW
                 "\n02 03 0d 00 00 00 00 00 00 00 00 00 00 00 00 00\n\n----------------\n\n"
                 "  Made in: 2020\n    01 02 03 04 05 06 07 08 09 0a\n"
                 "edid-decode InfoFrame (hex):\n\n" AVI_ROW "\n00\n\n----------------\n\n"
                 "InfoFrame Checksum: 0x27\n  Version: 2\n  Length: 13\n"
                 "InfoFrame of '/sys/kernel/debug/dri/0/HDMI-A-1/infoframes/hdr_drm' was empty.\n",
                 AVI_HEX);
    assert_true(snapshot.not_sent[PACKET_DRM]);
    assert_int_equal(snapshot.entries[0].text_line, 15);
}

TEST(subpacket_rows_have_their_parity_checked) {
    const char *rows = "HB:  81 01 05 f4\nSP0: 7d d8 5d c4 01 02 00 12\n";
    assert_reads(rows, "8101057dd85dc4010200");
    assert_int_equal(snapshot.entries[0].damaged, 0);
    assert_partly_read("HB: 81 01 05 f5 SP0: 7d d8 5d c4 01 02 00 12 SP1: 00 00 00 00 00 00 00 01",
                       "8101057dd85dc4010200" ZEROS_7, "line 1", "parity");
    assert_int_equal(snapshot.entries[0].damaged, DAMAGED_HEADER | 2);
    assert_reads("81 01 05 f4 7d d8 5d c4 01 02 00 12 00 00 00 00 00 00 00 00\n" ZERO_ROW,
                 "8101057dd85dc4010200" ZEROS_7 ZEROS_7 ZEROS_7);
    assert_partly_read("81 01 05 f4 7d d8 5d c4 01 02 00 13 00 00 00 00 00 00 00 00\n" ZERO_ROW,
                       "8101057dd85dc4010200" ZEROS_7 ZEROS_7 ZEROS_7, "line 1", "parity");
    assert_int_equal(snapshot.entries[0].damaged, 1);
    assert_reads("81 01 05 00 7d d8 5d c4 01 02 00 00 00 00 00 00 00 00 00 00\n" ZERO_ROW,
                 "8101057dd85dc4010200" ZEROS_7 ZEROS_7 ZEROS_7);
    assert_refused("HB: 82 02 0d e4\nSP0: 27 10 28 00 10 00 00 00\n", "line 1", "SP1 is missing");
    assert_refused("HB: 81 01 05 f4\nSP0: 7d d8 5d c4 01 02 00\n", "line 2", "SP0 has 7 bytes");
    assert_refused("SP0: 7d d8 5d c4 01 02 00 12\n", "line 1", "HB row");
}

TEST(the_kernel_log_shows_only_the_bits_that_it_prints) {
    assert_reads(
        "[ 1.0] rx 1-000f: HDMI infoframe: Auxiliary Video Information (AVI),\nversion 2, length 13\n"
        "[ 1.1] rx 1-000f:     colorspace: YCbCr 4:2:0\n[ 1.1] rx 1-000f:     colorimetry: Extended\n"
        "[ 1.1] usb 1-1: new device\n[ 1.1] rx 1-000f:     active aspect: 16:9\nTop\n"
        "[ 1.1] rx 1-000f:     extended\ncolorimetry: BT.2020\n[ 1.2] rx 1-000f:     video code: 97\n"
        "[ 1.2] rx 1-000f:     ycc quantization range: Full\n"
        "[ 1.2] rx 1-000f:     bar top 0, bottom 258, left 0, right 0\n",
        "82020d--60c260614000000201");
    assert_memory_equal(snapshot.entries[0].shown.body, "\x00\x60\xcf\x70\x7f\xc0\xff\xff\xff\xff\x00", 11);
    assert_reads("HDMI infoframe: Dynamic Range and Mastering, version 1, length 26\nlength: 26\n"
                 "metadata type: 0\neotf: 2\nx[0]: 34000\ny[0]: 16000\n"
                 "HDMI infoframe: Vendor, version 1, length 5\n    HDMI VIC: 3\n"
                 "HDMI infoframe: Vendor, version 1, length 6\n    3D structure: Side-by-side (Half)\n"
                 "HDMI infoframe: Source Product Description (SPD), version 1, length 25\n vendor: Acme\n "
                 "product: TV\n"
                 "HDMI infoframe: Audio, version 1, length 10\n channels: 1\n coding type: PCM\n"
                 " sample frequency: 48 kHz\n channel allocation: 0x13\n level shift value: 2 dB\n",
                 "87011a--0200d084803e 810105--030c002003 810106--030c004080 830119--41636d65--------5456 "
                 "84010a--100c--1310");
    assert_refused("\nHDMI infoframe: Audio, version 1, length 10\n", "line 2", "cut");
}

TEST(forms_may_share_a_file_in_any_encoding) {
    const char *text =
        "$ xxd hdmi\r\n00000000: 8101 0548 030c 0020 02  ...H... .\r\n" AVI_COLONS "\r\n" VSIF_ROW "\r\n";
    assert_reads(text, VSIF_HEX " " AVI_HEX " " VSIF_HEX);
    struct text wide = {0};
    text_puts(&wide, "\xFF\xFE");
    for (const char *at = text; *at; at++)
        text_append(&wide, (char[]){*at, 0}, 2);
    assert_int_equal(parse_bytes(wide.data, wide.size), DUMP_READ);
    assert_packets(VSIF_HEX " " AVI_HEX " " VSIF_HEX);
    text_free(&wide);
    assert_reads("\xEF\xBB\xBF" VSIF_ROW, VSIF_HEX);
    static const char serial_log[] = "boot\0\n" VSIF_ROW;
    assert_int_equal(parse_bytes(serial_log, sizeof serial_log - 1), DUMP_READ);
    assert_packets(VSIF_HEX);
}

TEST(a_text_column_is_never_read_as_bytes) {
    assert_refused("00000000: 8301 1923 6162 6364 6566 3031 3233 3435  ...#abcdef012345\n"
                   "00000010: 3030 3030 3030 3030 3030                 0000000000\n",
                   "line 1", "26 of its 29");
}

TEST(cut_and_ambiguous_dumps_are_refused_with_the_cause) {
    assert_refused("prompt $\n" AVI_ROW, "dump.txt: line 2", "last byte is missing");
    assert_refused("82 02 0d 10 28 00 10 00 00 00 00 00 00 00 00 00", "line 1", "checksum was left out");
    assert_refused("82 02 0d 27 10 28 00 10 ...", "line 1", "\"...\" after 8 of its 17");
    assert_refused("82 02 0d 27 10 28 \xE2\x80\xA6 00 00", "line 1", "\"...\" after 6");
    assert_refused("[1.0] tx: " AVI_ROW "\n[1.1] tx: retries: 00", "line 1", "16 of its 17");
    assert_refused("00000000: 8202 0d27 1028 0010  ...'.(..\n00000010: 00  .\n", "line 2", "row is missing");
    assert_refused("0000000 82 02 0d 27\n0000004 00 00 00 00\n*\n", "line 3", "\"*\"");
    assert_refused("81 01 05 49 03 0c 00 20 02\n\n12 34", "line 1", "ambiguous");
    assert_refused("AVI IF: 27:10:28:00:10", "line 1", "must start with");
    assert_refused("InfoFrame of 'avi' was empty.", "dump.txt", "not being sent");
}

TEST(a_cut_packet_is_named_beside_the_whole_ones) {
    assert_partly_read(AVI_ROW "\n" VSIF_ROW, VSIF_HEX, "line 1", "16 of its 17");
    assert_partly_read("82 02 0d 27 10 28 " VSIF_ROW, VSIF_HEX, "line 1", "6 of its 17");
    assert_partly_read(VSIF_ROW "\n\n12 34", VSIF_HEX, "line 3", "ambiguous");
    assert_partly_read(VSIF_ROW "\nand\n27 10 28 00 10 00 00 00 00", VSIF_HEX, "line 3", "start is missing");
    assert_partly_read("HB: 82 02 0d e4\nSP0: 27 10\n" VSIF_ROW, VSIF_HEX, "line 2", "SP0 has 2 bytes");
    assert_partly_read("82 02 0d 27 ...\n" VSIF_ROW "\n87 01 1a ...\n84 01 0a 70 ...", VSIF_HEX,
                       "line 1: the AVI", "judged: line 3, line 4");
    assert_reads("0x10 0x80 0x81 0x01 0x05 0x48 0x03 0x0c 0x00 0x20 0x02", VSIF_HEX);
    struct text many = {0};
    for (size_t i = 0; i < 100; i++)
        text_puts(&many, VSIF_ROW "\n" AVI_ROW "\n");
    assert_int_equal(parse_bytes(many.data, many.size), DUMP_READ);
    assert_string_equal(strstr(snapshot.unread, " and more"), " and more");
    text_free(&many);
}

TEST(no_line_like_a_packet_is_passed_over) {
    static const char *const lines[] = {
        "AVI is 82 02 0d 27 1O 28 00 10 00 00 00 00 00 00 00 00 00",
        "82 O2 0d 27 10 28 00 10 00 00 00 00 00 00 00 00 00",
        "82h 02h 0Dh 27h 10h 28h 00h 10h 00h",
        "x\"82\", x\"02\", x\"0d\", x\"27\", x\"10\", x\"28\", x\"00\", x\"10\"",
        "HB0=0x82 HB1=0x02 HB2=0x0d PB0=0x27 PB1=0x10 PB2=0x28 PB3=0x00 PB4=0x10",
        "it sent 82020d27102800100000 and stopped",
        "avi: 27 10 28 00 10 00 00 00 00 00 00 00 00 00",
        "tx: 82 22 0d 27 10 28 00 10 00 00 00 00 00 00 00 00 00",
        "[ 2.0] rx 1-000f:     hdmi content type: Graphics",
        "[ 2.0] rx 1-000f: unpack of AVI infoframe failed",
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        struct text text = {0};
        text_printf(&text, "VSIF: " VSIF_ROW "\nthen\n%s\n", lines[i]);
        assert_partly_read(text.data, VSIF_HEX, "line 3", "");
        text_free(&text);
    }
    assert_reads("HDMI infoframe: Vendor, version 1, length 5\nAVI IF: " AVI_COLONS "\n HDMI VIC: 3\n",
                 "810105--030c002003 " AVI_HEX);
}

TEST(hex_may_lack_its_leading_zeros) {
    assert_reads("82 2 D 27 10 28 0 10 0 0 0 0 0 0 0 0 0\n" VSIF_ROW, AVI_HEX " " VSIF_HEX);
    assert_reads("AVI: 82 2 d 27 10 28 0 10 0\n0 0 0 0 0 0 0 0", AVI_HEX);
    assert_reads("82 2 d 27 10 28 0\n10 0 0 0 0 0 0 0 0 0\n81 1 5 48 3 c 0 20\n2", AVI_HEX " " VSIF_HEX);
    assert_reads("it was 81:1:5:48:3:c:0:20:2 a while ago", VSIF_HEX);
    assert_reads("81,1,5,48,3,C,0,20,2,", VSIF_HEX);
    assert_reads("81 01 05 48 3 0c 0 20 2", VSIF_HEX);
    assert_refused("82 2 D 27 10 28 0 10 0 0", "line 1", "10 of its 17");
    assert_int_equal(parse_bytes("load: 84 1 10\n", 14), DUMP_NOT_A_DUMP);
}

TEST(empty_registers_mean_not_received) {
    assert_int_equal(parse_bytes("\x82\0\0\0", 4), DUMP_BROKEN);
    assert_contains(error.message, "not received");
    assert_reads("87 00 00 00\n" VSIF_ROW "\n00000000: 8200 0000 0000  ......\n", VSIF_HEX);
    assert_true(snapshot.not_sent[PACKET_DRM] && snapshot.not_sent[PACKET_AVI]);
    assert_reads("82 00 00 7e", "8200007e");
}

TEST(other_text_and_noise_are_not_dumps) {
    static const char *const texts[] = {"",
                                        "Nothing to see here.\n",
                                        "We met at 01:01:05 on 2024-03-04.\nA bad face, 82 of them.\n",
                                        "commit 82020d7c1f0e3a9b5c4d2e1f0a9b8c7d6e5f4a3b\n",
                                        "2ab55354\n2ab55354\n0ab2ab54\n",
                                        "00000000: 7f45 4c46 0201 0100  .ELF....\n",
                                        "Upgrade: libfoo (1.81.1-4, 1.81.1-5), libbar (2.10-12, 2.10-13)\n",
                                        "eth0: ether 82:02:0d:11:22:33 txqueuelen 1000\n"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        if (parse_bytes(texts[i], strlen(texts[i])) != DUMP_NOT_A_DUMP || error.message[0])
            fail_msg("%s\n%s", texts[i], error.message);
    uint64_t seed = 3;
    for (size_t round = 0; round < 200; round++) {
        uint8_t noise[400];
        for (size_t i = 0; i < sizeof noise; i++)
            noise[i] = (uint8_t)random_next(&seed);
        assert_int_equal(parse_bytes(noise, sizeof noise), DUMP_NOT_A_DUMP);
    }
}

TEST(limits_are_stated_and_repeats_do_not_count) {
    struct text log = {0};
    for (uint32_t i = 0; i < 2000; i++)
        text_puts(&log, "AVI IF: " AVI_COLONS "\n");
    for (uint32_t i = 0; i < SNAPSHOT_MAX_PACKETS - 1; i++)
        text_printf(&log, "81 01 04 00 aa bb cc %02x\n", i);
    assert_int_equal(parse_bytes(log.data, log.size), DUMP_READ);
    text_puts(&log, VSIF_ROW "\n");
    assert_refused(log.data, "line 2256", "at most 256");
    text_free(&log);
    text_printf(&log, VSIF_ROW "\nx%5000s\n", "y");
    assert_partly_read(log.data, VSIF_HEX, "line 2", "at most 4096");
    while (log.size <= DUMP_MAX_BYTES)
        text_puts(&log, ZERO_ROW);
    assert_refused(log.data, "dump.txt", "at most 4 MiB");
    text_free(&log);
}

static bool read_folder(const char *path) {
    memset(&snapshot, 0, sizeof snapshot);
    return dump_read_folder(path, &snapshot, &error);
}

TEST(a_folder_tells_what_is_not_sent) {
    char top[] = "/tmp/hdmicts-folder-XXXXXX", inner[64], hdmi[80], drm[80];
    assert_non_null(mkdtemp(top));
    (void)snprintf(inner, sizeof inner, "%s/infoframes", top);
    (void)snprintf(hdmi, sizeof hdmi, "%s/hdmi", inner);
    (void)snprintf(drm, sizeof drm, "%s/hdr_drm", inner);
    assert_false(read_folder(top));
    assert_contains(error.message, "no InfoFrame files");
    assert_true(mkdir(inner, 0700) == 0 && file_write_atomic(drm, "", 0, &error));
    assert_false(read_folder(top));
    assert_contains(error.message, "every file is empty");
    assert_true(file_write_atomic(hdmi, vsif, sizeof vsif - 1, &error));
    assert_false(read_folder(inner));
    assert_contains(error.message, hdmi);
    assert_true(file_write_atomic(hdmi, vsif, sizeof vsif, &error));
    assert_true(read_folder(top));
    assert_packets(VSIF_HEX);
    assert_true(snapshot.not_sent[PACKET_DRM] && !snapshot.not_sent[PACKET_AVI] &&
                !snapshot.not_sent[PACKET_VSIF]);
    /* Opening a link to nothing gives ENOENT, as reading a receiver's file may. */
    assert_true(unlink(drm) == 0 && symlink("nothing", drm) == 0 && read_folder(top));
    assert_true(snapshot.not_sent[PACKET_DRM] && !snapshot.unread[0]);
    assert_true(file_write_atomic(drm, "\x87\0\0\0", 4, &error) && read_folder(top));
    assert_true(snapshot.not_sent[PACKET_DRM] && !snapshot.unread[0]);
    assert_true(file_write_atomic(drm, "\x87\x01\x1a\x5c\x02", 5, &error) && read_folder(top));
    assert_packets(VSIF_HEX);
    assert_contains(snapshot.unread, "hdr_drm: the DRM InfoFrame is cut short");
    assert_true(unlink(hdmi) == 0 && unlink(drm) == 0 && rmdir(inner) == 0 && rmdir(top) == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(binary_files_hold_one_packet_or_several),
        cmocka_unit_test(the_cta_form_shows_no_checksum),
        cmocka_unit_test(colon_hex_is_read_behind_labels_and_prefixes),
        cmocka_unit_test(source_code_is_read_without_its_comments),
        cmocka_unit_test(an_edid_and_decoded_text_are_passed_over),
        cmocka_unit_test(subpacket_rows_have_their_parity_checked),
        cmocka_unit_test(the_kernel_log_shows_only_the_bits_that_it_prints),
        cmocka_unit_test(forms_may_share_a_file_in_any_encoding),
        cmocka_unit_test(a_text_column_is_never_read_as_bytes),
        cmocka_unit_test(cut_and_ambiguous_dumps_are_refused_with_the_cause),
        cmocka_unit_test(a_cut_packet_is_named_beside_the_whole_ones),
        cmocka_unit_test(no_line_like_a_packet_is_passed_over),
        cmocka_unit_test(hex_may_lack_its_leading_zeros),
        cmocka_unit_test(empty_registers_mean_not_received),
        cmocka_unit_test(other_text_and_noise_are_not_dumps),
        cmocka_unit_test(limits_are_stated_and_repeats_do_not_count),
        cmocka_unit_test(a_folder_tells_what_is_not_sent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
