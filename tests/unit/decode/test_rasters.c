/* Matching a raster to a format, and packing phases: every format, and both sides of each limit. */
#include "../../../src/decode/match.h"
#include "base/text.h"
#include "decode/phase.h"
#include "support/packet_streams.h"
#include "support/testing.h"

static const struct format_hints NO_HINTS;

static struct format_match match_of(const struct raster *raster, double rate_hz, struct format_hints hints) {
    return match_format(raster, rate_hz, &hints);
}

TEST(every_format_is_found_at_its_own_rate) {
    for (uint8_t vic = 1; vic <= (uint8_t)VIC_LAST; vic++) {
        struct video_mode mode = RGB(vic, 24);
        struct raster raster = raster_of_mode(&mode);
        struct format_match match = match_of(&raster, mode_character_rate_hz(&mode), NO_HINTS);
        if (!cta_same_timing(match.mode.vic, vic) || match.mode.vic > vic ||
            match.mode.bits_per_pixel != 24 || !match.same_size || !match.same_totals || !match.is_cta)
            fail_msg("VIC %u is taken for VIC %u at %u bpp", vic, match.mode.vic, match.mode.bits_per_pixel);
    }
}

TEST(hints_choose_among_modes_with_the_same_characters) {
    static const struct video_mode modes[] = {RGB(97, 24), YCBCR_420(97, 48), YCBCR_420(101, 30),
                                              RGB(2, 48),  RGB(14, 24),       RGB(16, 36),
                                              RGB(34, 24), FRAME_PACKED(4)};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        struct raster raster = raster_of_mode(&modes[i]);
        struct format_hints hints = {modes[i].vic, modes[i].bits_per_pixel,
                                     modes[i].encoding == ENCODING_YCBCR_420};
        struct video_mode found = match_of(&raster, 0, hints).mode;
        assert_int_equal(found.vic, modes[i].vic);
        assert_int_equal(found.bits_per_pixel, modes[i].bits_per_pixel);
        assert_int_equal(found.encoding, modes[i].encoding);
        assert_int_equal(found.structure, modes[i].structure);
    }
}

TEST(a_width_alone_does_not_make_deep_colour_or_420) {
    struct raster wide = {800, 1056, 40, 480, 525, false}, halved = {1920, 2400, 88, 2160, 2250, false};
    assert_int_equal(match_of(&wide, 0, NO_HINTS).mode.bits_per_pixel, 24);
    assert_int_equal(match_of(&wide, 0, (struct format_hints){.bits_per_pixel = 24}).mode.bits_per_pixel, 24);
    assert_int_equal(match_of(&wide, 0, (struct format_hints){.bits_per_pixel = 30}).mode.bits_per_pixel, 30);
    assert_int_equal(match_of(&halved, 0, NO_HINTS).mode.encoding, ENCODING_RGB);
    assert_int_equal(match_of(&halved, 0, (struct format_hints){.is_420 = true}).mode.encoding,
                     ENCODING_YCBCR_420);
    struct raster half_1080p = raster_of_mode(&(struct video_mode)YCBCR_420(16, 24));
    assert_int_equal(match_of(&half_1080p, 0, (struct format_hints){16, 24, true}).mode.encoding,
                     ENCODING_RGB);
}

TEST(the_scan_tells_480i_from_240p) {
    for (int interlaced = 0; interlaced <= 1; interlaced++) {
        struct raster between = {1440, 1716, 38, 240, interlaced ? 262.2 : 262.3, interlaced};
        assert_int_equal(match_of(&between, 0, NO_HINTS).mode.vic, interlaced ? 6 : 8);
    }
}

TEST(the_size_may_be_off_by_2_percent_and_a_fit_by_1) {
    static const double errors[] = {0.0099, 0.0101, 0.0199, 0.0201, -0.0099, -0.0101, -0.0199, -0.0201};
    const struct video_mode mode = RGB(17, 24);
    for (size_t i = 0; i < COUNT_OF(errors); i++) {
        for (size_t figure = 0; figure < 5; figure++) {
            struct raster raster = raster_of_mode(&mode);
            double rate_hz = 27e6;
            double *const figures[] = {&raster.active, &raster.active_lines, &raster.total,
                                       &raster.total_lines, &rate_hz};
            *figures[figure] *= 1 + errors[i];
            bool same_size = figure >= 2 || i % 4 < 3, fits = i % 4 == 0;
            assert_int_equal(raster_same_size(&raster, &mode), same_size);
            assert_int_equal(raster_fits(&raster, rate_hz, &mode), fits);
            struct format_match match = match_of(&raster, rate_hz, (struct format_hints){.vic = 17});
            assert_int_equal(match.same_size, same_size);
            assert_int_equal(match.is_cta, same_size);
            assert_int_equal(match.same_totals, figure < 2 ? same_size : fits);
        }
    }
}

TEST(with_no_code_named_a_cta_format_is_within_4_characters_and_2_lines) {
    for (size_t i = 0; i < 16; i++) {
        struct raster raster = raster_of_mode(&(struct video_mode)RGB(97, 24));
        double *const figures[] = {&raster.active, &raster.total, &raster.active_lines, &raster.total_lines};
        bool beyond = i & 4;
        *figures[i % 4] += (i & 8 ? -1 : 1) * ((i % 4 < 2 ? 4 : 2) + beyond);
        assert_int_equal(match_of(&raster, 0, NO_HINTS).is_cta, !beyond);
    }
    assert_true(match_of(&(struct raster){.active = 3840, .total = 4400, .front = 176}, 0, NO_HINTS).is_cta);
}

/* Bit by bit, and apart from hdmi/packing.h: the characters that pixels `first` to `first + count` touch. */
static uint32_t characters_of(uint32_t first, uint32_t count, uint32_t depth) {
    return ((first + count) * depth - 1) / 24 - first * depth / 24 + 1;
}

TEST(phases_agree_with_counting_bits) {
    static const uint32_t depths[][2] = {{30, 4}, {36, 2}, {48, 1}};
    static const uint8_t last_phases[][4] = {{0, 1, 2, 3}, {2, 1}, {1}}; /* by pixels in the last group */
    for (size_t d = 0; d < COUNT_OF(depths); d++) {
        uint32_t depth = depths[d][0], group = depths[d][1];
        for (uint32_t characters = 40; characters < 50; characters++) {
            uint32_t any_width = 0;
            for (uint32_t pixels = 15; pixels < 45; pixels++) {
                uint32_t phases = 0, pps = 0;
                for (uint32_t phase = 0; phase < group; phase++) {
                    bool fits = characters_of(phase, pixels, depth) == characters;
                    phases |= (uint32_t)fits << phase;
                    pps |= (uint32_t)fits << last_phases[d][(phase + pixels) % group];
                }
                assert_int_equal(phases_of_video(characters, pixels, depth), phases);
                assert_true(!pps || allowed_pp(characters, pixels, depth) == pps);
                any_width |= pps;
            }
            assert_int_equal(allowed_pp(characters, 100, depth), any_width);
        }
    }
}

TEST(a_line_unpacks_to_its_timing_and_fits_only_as_it_is) {
    const struct timing timing = {.h_active = 64, .h_front = 7, .h_sync = 10, .h_back = 21, .h_total = 102};
    for (uint32_t phase = 0; phase < 4; phase++) {
        struct line line = line_at_phase(&timing, 30, phase, true);
        struct timing unpacked = {0};
        line_unpack(&line, 30, phase, &unpacked);
        assert_int_equal(line_departure(&unpacked, &timing), 0);
        assert_int_equal(unpacked.h_total, timing.h_total);
        assert_true(phases_of_line(&line, &timing, 30) >> phase & 1);
        uint32_t *const figures[] = {&line.length, &line.sync, &line.video_start, &line.video_length};
        for (size_t i = 0; i < COUNT_OF(figures); i++) {
            *figures[i] += 2;
            assert_int_equal(phases_of_line(&line, &timing, 30), 0);
            *figures[i] -= 2;
        }
        line.video_periods++;
        assert_int_equal(phases_of_line(&line, &timing, 30), 0);
    }
}

static void note_misplaced(void *text, enum phase_point point, bool aligned, uint64_t at, const char *what) {
    (void)point;
    (void)what;
    if (!aligned)
        text_printf(text, "%u ", (unsigned)at);
}

/* At 30 bpp a group is 5 characters. The lines are 100 long, and the first is blank. */
TEST(each_point_that_default_phase_fixes_is_visited) {
    static const struct {
        uint32_t start, vsync, sync, video_start, video_length;
        const char *misplaced;
    } cases[] = {{0, 100, 10, 30, 50, ""},
                 {1, 99, 10, 30, 50, "1 "},
                 {0, 101, 10, 30, 50, "101 "},
                 {0, 100, 11, 30, 50, "111 "},
                 {0, 100, 10, 30, 52, "182 "},
                 {0, 100, 10, 31, 51, "131 182 "},
                 {0, 100, 10, 32, 51, "132 183 "},
                 {0, 100, 10, 33, 51, "133 184 "},
                 {0, 100, 10, 31, 50, "0 100 0 10 100 110 "}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct line lines[] = {{.length = 100, .sync = 10},
                               {.start = 100,
                                .length = 100,
                                .sync = cases[i].sync,
                                .video_start = cases[i].video_start,
                                .video_length = cases[i].video_length,
                                .video_periods = 1},
                               {.start = 201, .length = 100, .sync = 10}}; /* past the field's end */
        struct field field = {
            .start = cases[i].start, .vsync_length = cases[i].vsync, .lines = lines, .line_count = 2};
        struct text misplaced = {0};
        phase_visit_points(&field, 40, 30, note_misplaced, &misplaced);
        field.line_count = 1;
        phase_visit_points(&field, 40, 30, note_misplaced, &misplaced); /* with no video, nothing is known */
        assert_string_equal(text_string(&misplaced), cases[i].misplaced);
        text_free(&misplaced);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_is_found_at_its_own_rate),
        cmocka_unit_test(hints_choose_among_modes_with_the_same_characters),
        cmocka_unit_test(a_width_alone_does_not_make_deep_colour_or_420),
        cmocka_unit_test(the_scan_tells_480i_from_240p),
        cmocka_unit_test(the_size_may_be_off_by_2_percent_and_a_fit_by_1),
        cmocka_unit_test(with_no_code_named_a_cta_format_is_within_4_characters_and_2_lines),
        cmocka_unit_test(phases_agree_with_counting_bits),
        cmocka_unit_test(a_line_unpacks_to_its_timing_and_fits_only_as_it_is),
        cmocka_unit_test(each_point_that_default_phase_fixes_is_visited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
