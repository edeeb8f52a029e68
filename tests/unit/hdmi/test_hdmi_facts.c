/* The tables, against published values and against edid-decode. */
#include "hdmi/codes.h"
#include "hdmi/format.h"
#include "hdmi/packet.h"
#include "hdmi/packing.h"
#include "hdmi/scrambler.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

TEST(the_video_encoder_matches_a_worked_example) {
    const uint8_t bytes[] = {0x00, 0x00, 0xFF, 0x10, 0x80};
    const uint16_t codes[] = {0x100, 0x3FF, 0x200, 0x1F0, 0x37F};
    const int32_t disparities[] = {-8, 2, -6, -6, 2};
    int32_t disparity = 0;
    for (size_t i = 0; i < sizeof bytes; i++) {
        assert_int_equal(video_encode(bytes[i], &disparity), codes[i]);
        assert_int_equal(disparity, disparities[i]);
    }
}

TEST(the_code_classes_do_not_overlap) {
    uint32_t counts[4] = {0};
    for (uint32_t code = 0; code < CODE_COUNT; code++)
        counts[code_table()[code].code_class]++;
    assert_int_equal(counts[CODE_DATA], 460);
    assert_int_equal(counts[CODE_CONTROL], 4);
    assert_int_equal(counts[CODE_SCRAMBLED_CONTROL], 32);
    assert_int_equal(code_table()[GUARD_CODE_AB].value, GUARD_BYTE_AB);
    assert_int_equal(code_table()[GUARD_CODE_55].value, GUARD_BYTE_55);
}

TEST(bch_parity_matches_captured_packets) {
    assert_int_equal(bch_parity((const uint8_t[]){0x82, 0x02, 0x0D}, 3), 0xE4);
    assert_int_equal(bch_parity((const uint8_t[]){0x87, 0x01, 0x1A}, 3), 0x27);
    assert_int_equal(bch_parity((const uint8_t[]){0x7D, 0xD8, 0x5D, 0xC4, 0x01, 0x02, 0x00}, 7), 0x12);
}

TEST(the_scrambler_matches_the_published_sequence) {
    const uint16_t after_31[CHANNEL_COUNT] = {0xA4D3, 0x98F9, 0xDC87};
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++) {
        uint16_t lfsr = scrambler_seed(c);
        for (uint32_t n = 0; n < 31; n++)
            lfsr = scrambler_advance(lfsr);
        assert_int_equal(lfsr, after_31[c]);
    }
    assert_int_equal(scrambler_keys()[8], word_of(0x50, 0x51, 0x4C));
    assert_int_equal(scrambler_keys()[SCRAMBLER_PERIOD + 15], word_of(0x33, 0x9F, 0xE5));
}

TEST(every_control_order_is_distinct_and_packs) {
    static bool seen[1 << 16];
    struct control_order unpacked;
    for (uint32_t i = 0; i < CONTROL_ORDER_COUNT; i++) {
        struct control_order order = control_order_at(i);
        uint16_t packed = control_order_pack(&order);
        assert_false(seen[packed]);
        seen[packed] = true;
        assert_true(control_order_unpack(packed, &unpacked));
        assert_memory_equal(&order, &unpacked, sizeof order);
    }
    assert_false(control_order_unpack(0, &unpacked));
}

TEST(packing_follows_the_720p_example) {
    assert_int_equal(packing_end(1280, 30), 1600);
    assert_int_equal(packing_last_phase(1280, 30), 0);
    assert_int_equal(packing_end(1650 + 1280, 30) - packing_start(1650, 30), 1601);
    assert_int_equal(packing_last_phase(1650 + 1280, 30), 2);
    assert_int_equal(packing_last_phase(0, 36), 2);
    assert_int_equal(packing_last_phase(0, 48), 1);
}

TEST(modes_change_the_raster_and_the_rate) {
    struct video_mode packed_1080i = {5, 24, ENCODING_RGB, STRUCTURE_FRAME_PACKING};
    struct video_mode deep_420 = {97, 30, ENCODING_YCBCR_420, STRUCTURE_2D};
    struct video_mode uhd_50 = {96, 24, ENCODING_RGB, STRUCTURE_2D};
    assert_int_equal(mode_timing(&packed_1080i).v_active, 2228);
    assert_int_equal(mode_timing(&deep_420).h_total, 2200);
    assert_true(mode_character_rate_hz(&deep_420) == 371.25e6);
    assert_true(mode_rate_error(&deep_420, 371.25e6 / 1.001) < 1e-9);
    assert_true(mode_rate_error(&uhd_50, 594e6 / 1.001) > 9e-4);
    assert_true(cta_same_timing(97, 107) && !cta_same_timing(97, 95) && !cta_same_timing(0, 0));
}

/* With runs of spaces made single. */
static void read_edid_decode(uint32_t vic, char *output, size_t size) {
    snprintf(output, size, "edid-decode --vic %u", vic);
    FILE *pipe = popen(output, "r");
    assert_non_null(pipe);
    size_t length = 0;
    for (int c; (c = fgetc(pipe)) != EOF && length + 1 < size;)
        if (c != ' ' || length == 0 || output[length - 1] != ' ')
            output[length++] = (char)c;
    output[length] = '\0';
    assert_int_equal(pclose(pipe), 0);
}

TEST(every_format_agrees_with_edid_decode) {
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++) {
        const struct timing *t = &cta_format(vic)->timing;
        char output[1024];
        char part[96];
        read_edid_decode(vic, output, sizeof output);
        snprintf(part, sizeof part, " %ux%u%s ", t->h_active, t->v_active, t->interlaced ? "i" : "");
        assert_contains(output, part);
        snprintf(part, sizeof part, " %.3f", cta_format(vic)->pixel_khz / 1000.0);
        assert_contains(output, part);
        snprintf(part, sizeof part, "Hfront %u Hsync %u Hback %u Hpol %c", t->h_front, t->h_sync, t->h_back,
                 t->h_positive ? 'P' : 'N');
        assert_contains(output, part);
        snprintf(part, sizeof part, "Vfront %u Vsync %u Vback %u Vpol %c", t->v_front, t->v_sync, t->v_back,
                 t->v_positive ? 'P' : 'N');
        assert_contains(output, part);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_video_encoder_matches_a_worked_example),
        cmocka_unit_test(the_code_classes_do_not_overlap),
        cmocka_unit_test(bch_parity_matches_captured_packets),
        cmocka_unit_test(the_scrambler_matches_the_published_sequence),
        cmocka_unit_test(every_control_order_is_distinct_and_packs),
        cmocka_unit_test(packing_follows_the_720p_example),
        cmocka_unit_test(modes_change_the_raster_and_the_rate),
        cmocka_unit_test(every_format_agrees_with_edid_decode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
