/* Every row of each table, and both sides of each limit. */
#include "hdmi/audio.h"
#include "hdmi/codes.h"
#include "hdmi/packet_fields.h"
#include "hdmi/request.h"
#include "hdmi/scrambler.h"
#include "support/ranges.h"
#include "support/testing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* "VIC   6:  1440x480i   59.940060 Hz   4:3 ..." */
struct listed_format {
    char size[16], aspect[16], rest[96];
    double hz;
};

/* Row n of one of edid-decode's lists is formats[n], up to `last`. Returns how many were taken. */
static uint32_t read_list(const char *command, struct listed_format *formats, uint32_t last) {
    FILE *pipe = popen(command, "r");
    assert_non_null(pipe);
    uint32_t count = 0;
    for (char line[160], hz[16]; fgets(line, sizeof line, pipe);) {
        if (count == last)
            continue;
        struct listed_format *format = &formats[++count];
        assert_int_equal(strtoul(strstr(line, "VIC") + 3, NULL, 10), count);
        assert_int_equal(sscanf(line, "%*[^:]: %15s %15s Hz %15s %95[^\n]", format->size, hz, format->aspect,
                                format->rest),
                         4);
        format->hz = strtod(hz, NULL);
    }
    assert_int_equal(pclose(pipe), 0);
    return count;
}

static struct listed_format vics[VIC_LAST + 1];

static int read_vics(void **state) {
    (void)state;
    return read_list("edid-decode --list-vics", vics, VIC_LAST) != VIC_LAST;
}

static bool same_timing(const struct listed_format *one, const struct listed_format *other) {
    return strcmp(one->size, other->size) == 0 && one->hz == other->hz && strcmp(one->rest, other->rest) == 0;
}

TEST(aspects_rates_and_names_agree_with_edid_decode) {
    static const char *const aspects[] = {
        [ASPECT_4_3] = "4:3", [ASPECT_16_9] = "16:9", [ASPECT_64_27] = "64:27", [ASPECT_256_135] = "256:135"};
    char name[FORMAT_NAME_SIZE], wanted[FORMAT_NAME_SIZE];
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++) {
        const struct cta_format *format = cta_format(vic);
        assert_int_equal(format->vic, vic);
        assert_string_equal(aspects[format->aspect], vics[vic].aspect);
        assert_true(fabs(cta_field_rate_hz(format) - vics[vic].hz) < 1e-5);
        snprintf(wanted, sizeof wanted, "%.15s%s%ld", vics[vic].size, strchr(vics[vic].size, 'i') ? "" : "p",
                 lround(vics[vic].hz));
        assert_string_equal(cta_name(vic, name), wanted);
    }
    assert_null(cta_format(0));
    assert_null(cta_format(VIC_LAST + 1));
}

TEST(twin_vics_are_those_that_edid_decode_lists_alike) {
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++) {
        for (uint32_t other = 1; other <= VIC_LAST; other++)
            if (cta_same_timing(vic, other) != same_timing(&vics[vic], &vics[other]))
                fail_msg("VIC %u and VIC %u", vic, other);
        assert_false(cta_same_timing(vic, 0) || cta_same_timing(0, vic));
    }
}

TEST(hdmi_vics_agree_with_edid_decode) {
    struct listed_format codes[8];
    uint32_t count = read_list("edid-decode --list-hdmi-vics", codes, COUNT_OF(codes) - 1);
    assert_int_equal(count, 4);
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++) {
        uint32_t wanted = 0;
        for (uint32_t code = 1; code <= count; code++)
            if (same_timing(&codes[code], &vics[vic]) && strcmp(codes[code].aspect, vics[vic].aspect) == 0)
                wanted = code;
        assert_int_equal(cta_to_hdmi_vic(vic), wanted);
        assert_int_equal(hdmi_vic_to_cta(wanted), wanted ? vic : 0);
    }
    for (uint32_t code = count + 1; code < 256; code++)
        assert_int_equal(hdmi_vic_to_cta(code), 0);
}

TEST(what_each_format_allows) {
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++) {
        const char *factors = in_ranges(vic, "6-9 21-24 44-45 50-51 54-55 58-59") ? "2"
                              : in_ranges(vic, "10-13 25-28")                     ? "1-10"
                              : in_ranges(vic, "14-15 29-30")                     ? "1-2"
                              : in_ranges(vic, "35-38")                           ? "1-2 4"
                                                                                  : "1";
        for (uint32_t factor = 0; factor < 16; factor++)
            assert_int_equal(cta_format(vic)->repeat_factors >> factor & 1, in_ranges(factor, factors));
        assert_int_equal(cta_least_repeat(cta_format(vic)), factors[0] - '0');
        assert_int_equal(cta_format(vic)->extra_front_lines,
                         in_ranges(vic, "8-9 12-13") + 2 * in_ranges(vic, "23-24 27-28"));
        assert_int_equal(cta_allows_420(vic), in_ranges(vic, "96-97 101-102 106-107"));
    }
}

TEST(a_rate_may_be_half_a_percent_from_either_twin) {
    static const struct {
        uint8_t vic;
        double slowest, fastest;
    } twins[] = {{97, 594e6 / 1.001, 594e6}, {93, 297e6 / 1.001, 297e6}, {96, 594e6, 594e6},
                 {2, 27e6, 27.027e6},        {8, 27e6, 27.027e6},        {17, 27e6, 27e6}};
    for (size_t i = 0; i < COUNT_OF(twins); i++) {
        struct video_mode mode = {twins[i].vic, 24, ENCODING_RGB, STRUCTURE_2D};
        assert_true(mode_rate_in_tolerance(&mode, twins[i].slowest * 0.995));
        assert_true(mode_rate_in_tolerance(&mode, twins[i].fastest * 1.005));
        assert_false(mode_rate_in_tolerance(&mode, twins[i].slowest * 0.99499));
        assert_false(mode_rate_in_tolerance(&mode, twins[i].fastest * 1.00501));
    }
}

TEST(each_mode_and_content_has_its_id_and_its_words) {
    static const struct {
        struct video_mode mode;
        const char *encoding_id, *encoding, *structure_id, *name;
    } modes[] = {
        {{0, 24, ENCODING_RGB, STRUCTURE_2D}, "rgb", "RGB", "2d", "any video format"},
        {{97, 30, ENCODING_YCBCR_420, STRUCTURE_2D},
         "ycbcr420",
         "4:2:0",
         "2d",
         "(VIC 97), YCbCr 4:2:0, 30 bpp"},
        {{95, 24, ENCODING_YCBCR_422, STRUCTURE_FRAME_PACKING},
         "ycbcr422",
         "4:2:2",
         "frame-packing",
         "packing"},
        {{96, 24, ENCODING_YCBCR_444, STRUCTURE_TOP_AND_BOTTOM},
         "ycbcr444",
         "4:4:4",
         "top-and-bottom",
         "top"},
        {{96, 24, ENCODING_RGB, STRUCTURE_SIDE_BY_SIDE_HALF}, "rgb", "RGB", "side-by-side-half", "side"}};
    static const char *const contents[CONTENT_COUNT][2] = {
        [CONTENT_SDR] = {"sdr", "ordinary"},           [CONTENT_BT2020_CYCC] = {"bt2020-cycc", "constant"},
        [CONTENT_BT2020] = {"bt2020", "RGB or YCbCr"}, [CONTENT_HDR_SDR_GAMMA] = {"hdr-sdr-gamma", "EOTF 0"},
        [CONTENT_HDR_GAMMA] = {"hdr-gamma", "EOTF 1"}, [CONTENT_HDR_ST2084] = {"hdr-st2084", "EOTF 2"}};
    char name[FORMAT_NAME_SIZE];
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        assert_string_equal(encoding_id(modes[i].mode.encoding), modes[i].encoding_id);
        assert_contains(encoding_name(modes[i].mode.encoding), modes[i].encoding);
        assert_string_equal(structure_id(modes[i].mode.structure), modes[i].structure_id);
        assert_contains(mode_name(&modes[i].mode, name), modes[i].name);
    }
    assert_contains(encoding_name((enum encoding)4), "reserved");
    for (enum content content = 0; content < CONTENT_COUNT; content++) {
        assert_string_equal(content_id(content), contents[content][0]);
        assert_contains(content_name(content), contents[content][1]);
    }
}

/* The simulator and the decoder share these tables, so no round trip can show a mistake in them. */
TEST(the_codes_are_the_published_ones) {
    static const char *const control[4] = {"1101010100", "0010101011", "0101010100", "1010101011"};
    static const char *const terc4[16] = {"1010011100", "1001100011", "1011100100", "1011100010",
                                          "0101110001", "0100011110", "0110001110", "0100111100",
                                          "1011001100", "0100111001", "0110011100", "1011000110",
                                          "1010001110", "1001110001", "0101100011", "1011000011"};
    static const char *const scrambled[16] = {"0000010111", "0000011011", "0000011101", "0000011110",
                                              "0000100111", "0000110011", "0000111001", "0000111100",
                                              "0001000111", "0001100011", "0001110001", "0001111000",
                                              "0010000111", "0011000011", "0011100001", "0011110000"};
    for (uint32_t i = 0; i < 16; i++) {
        assert_int_equal(control_codes[i % 4], strtoul(control[i % 4], NULL, 2));
        assert_int_equal(terc4_codes[i], strtoul(terc4[i], NULL, 2));
        assert_int_equal(scrambled_control_codes[i], strtoul(scrambled[i], NULL, 2));
        assert_int_equal(code_table()[terc4_codes[i]].terc4, i);
    }
}

TEST(a_key_is_the_top_of_the_lfsr_reversed) {
    for (uint32_t bit = 0; bit < 16; bit++)
        assert_int_equal(scrambler_key((uint16_t)(1U << bit)), bit < 8 ? 0 : 1U << (15 - bit));
}

TEST(a_control_order_is_named_bit_by_bit) {
    char name[CONTROL_ORDER_NAME_SIZE];
    assert_string_equal(control_order_name(&(struct control_order){{2, 3, 0, 1}, {1, 0, 3, 2}}, name),
                        "vector bits 3-0 are D1 D0 ch1 ch0, XORed with LFSR bits 13 14 11 12");
}

TEST(each_packet_type_has_its_name) {
    static const char *const starts[256] = {"Null",          "Audio Clock",
                                            "Audio Sample",  "General",
                                            "Audio Content", "ISRC1",
                                            "ISRC2",         "One Bit Audio",
                                            "DST",           "High Bitrate",
                                            "Gamut",         "3D Audio",
                                            "One Bit 3D",    "Audio Metadata",
                                            "Multi-Stream",  "One Bit Mult",
                                            [0x7F] = "Exte", [0x81] = "Vendor",
                                            "AVI",           "SPD",
                                            "Audio Info",    "MPEG",
                                            "NTSC",          "DRM"};
    for (uint32_t type = 0; type < 256; type++) {
        const char *name = packet_type_name((uint8_t)type);
        if (starts[type] ? !name || strncmp(name, starts[type], strlen(starts[type])) != 0 : name != NULL)
            fail_msg("type 0x%02x", type);
    }
}

TEST(each_colour_depth_code) {
    static const uint32_t depths[16] = {[4] = 24, 30, 36, 48};
    for (uint32_t cd = 0; cd < 16; cd++) {
        assert_int_equal(gcp_cd_to_bits_per_pixel(cd), depths[cd]);
        assert_int_equal(gcp_bits_per_pixel_to_cd(depths[cd]), depths[cd] ? cd : 0);
    }
}

TEST(each_byte_counts_where_it_should) {
    for (uint8_t byte = 0; byte < (uint8_t)PACKET_BODY_SIZE; byte++) {
        struct packet packet = {0};
        packet_put(&packet, (struct packet_field){byte, 7, 0}, 0x81);
        assert_int_equal(drm_is_zeroed(&packet), byte == 0 || byte == 27);
        assert_false(packet_subpackets_equal(&packet));
        for (uint8_t length = 0; length < 32; length++) {
            packet.header[2] = length;
            assert_int_equal(infoframe_sum(&packet), length + (byte <= length ? 0x81 : 0));
        }
    }
}

TEST(what_an_infoframe_states) {
    static const uint32_t rates[] = {0, 32000, 44100, 48000, 88200, 96000, 176400, 192000},
                          bits[] = {0, 16, 20, 24};
    static const uint32_t ouis[] = {0x000C03, 0xC45DD8, 0x00D046};
    static const enum structure_3d structures[16] = {
        STRUCTURE_FRAME_PACKING, [6] = STRUCTURE_TOP_AND_BOTTOM, [8] = STRUCTURE_SIDE_BY_SIDE_HALF};
    for (uint8_t pb2 = 0; pb2 < 32; pb2++) {
        assert_int_equal(audio_stated_rate_hz(&(struct packet){.body[2] = pb2}), rates[pb2 / 4]);
        assert_int_equal(audio_stated_word_bits(&(struct packet){.body[2] = pb2}), bits[pb2 % 4]);
    }
    for (uint32_t i = 0; i < COUNT_OF(ouis) * 8 * 256; i++) {
        uint32_t vendor = i / 2048, format = i / 256 % 8, pb5 = i % 256;
        struct packet vsif = {.body = {[4] = (uint8_t)(format << 5), (uint8_t)pb5, (uint8_t)~pb5}};
        store_le(vsif.body + 1, ouis[vendor], 3);
        assert_int_equal(vsif_hdmi_vic(&vsif), vendor == 0 && format == 1 ? pb5 : 0);
        assert_int_equal(vsif_structure(&vsif), vendor == 0 && format == 2 ? structures[pb5 >> 4]
                                                : vendor == 1 && pb5 % 2   ? structures[15 - (pb5 >> 4)]
                                                                           : STRUCTURE_2D);
    }
}

TEST(only_bt2020_in_any_format_changes_the_suggested_mode) {
    for (enum content content = 0; content < CONTENT_COUNT; content++) {
        for (uint8_t vic = 0; vic <= 1; vic++) {
            struct video_mode mode =
                request_suggested_mode(&(struct dut_request){{.vic = vic, .bits_per_pixel = 24}, content});
            bool cycc = !vic && content == CONTENT_BT2020_CYCC;
            assert_int_equal(mode.bits_per_pixel, cycc || (!vic && content == CONTENT_BT2020) ? 36 : 24);
            assert_int_equal(mode.encoding, cycc ? ENCODING_YCBCR_444 : ENCODING_RGB);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(aspects_rates_and_names_agree_with_edid_decode),
        cmocka_unit_test(twin_vics_are_those_that_edid_decode_lists_alike),
        cmocka_unit_test(hdmi_vics_agree_with_edid_decode),
        cmocka_unit_test(what_each_format_allows),
        cmocka_unit_test(a_rate_may_be_half_a_percent_from_either_twin),
        cmocka_unit_test(each_mode_and_content_has_its_id_and_its_words),
        cmocka_unit_test(the_codes_are_the_published_ones),
        cmocka_unit_test(a_key_is_the_top_of_the_lfsr_reversed),
        cmocka_unit_test(a_control_order_is_named_bit_by_bit),
        cmocka_unit_test(each_packet_type_has_its_name),
        cmocka_unit_test(each_colour_depth_code),
        cmocka_unit_test(each_byte_counts_where_it_should),
        cmocka_unit_test(what_an_infoframe_states),
        cmocka_unit_test(only_bt2020_in_any_format_changes_the_suggested_mode),
    };
    return cmocka_run_group_tests(tests, read_vics, NULL);
}
