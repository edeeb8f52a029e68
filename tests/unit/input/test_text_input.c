/* Characters as lines of text, and the files that are neither captures nor dumps. */
#include "support/input_checks.h"

#include "base/bits.h"
#include "hdmi/codes.h"

#include <stdlib.h>
#include <string.h>

enum { COUNT = 3000, LONG_COUNT = 70000 };

static uint32_t *words;

static struct text text_of(const char *string) {
    struct text file = {0};
    text_puts(&file, string);
    return file;
}

static struct text hex_after(const char *preface, size_t count) {
    struct text file = text_of(preface);
    words_to_hex(words, count, &file);
    return file;
}

static void append_line(struct text *file, int style, uint32_t word) {
    uint32_t c0 = word_code(word, 0), c1 = word_code(word, 1), c2 = word_code(word, 2);
    switch (style) {
    case 0: text_printf(file, "%X\r\n", word); break;
    case 1: text_printf(file, "  0x%08x,\r", word); break;
    case 2: text_printf(file, "%03x %03x %03x // a comment\n", c0, c1, c2); break;
    case 3: text_printf(file, "0x%x,\t0x%x,\t0x%03X\n\n", c0, c1, c2); break;
    case 4: text_printf(file, "/* %u\n */ @1f %04x_%04x\n", c0, word >> 16, word & 0xFFFF); break;
    case 5:
        append_binary(file, word, 30);
        text_puts(file, "\n");
        break;
    default:
        for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
            append_binary(file, word_code(word, channel), 10);
            text_puts(file, channel == 2 ? "\n" : " ");
        }
    }
}

TEST(each_style_of_line_is_read) {
    for (int style = 0; style <= 6; style++) {
        struct text file = {0};
        for (size_t i = 0; i < LONG_COUNT; i++)
            append_line(&file, style, words[i]);
        assert_reads_as(&file, NULL, words, LONG_COUNT);
    }
}

TEST(each_encoding_is_read) {
    static const struct {
        const char *mark;
        size_t mark_size, unit, low;
    } encodings[] = {
        {"\xEF\xBB\xBF", 3, 1, 0}, {"\xFF\xFE", 2, 2, 0}, {"\xFE\xFF", 2, 2, 1}, {"", 0, 2, 0}, {"", 0, 2, 1},
        {"\xFF\xFE\0\0", 4, 4, 0}};
    for (size_t i = 0; i < 2 * COUNT_OF(encodings); i++) {
        struct text plain = {0}, file = {0};
        (i % 2 ? words_to_vcd : words_to_hex)(words, 10000, &plain);
        text_append(&file, encodings[i / 2].mark, encodings[i / 2].mark_size);
        for (size_t k = 0; k < plain.size; k++) {
            char unit[4] = {0};
            unit[encodings[i / 2].low] = plain.data[k];
            text_append(&file, unit, encodings[i / 2].unit);
        }
        text_free(&plain);
        if (i % 3 == 0)
            text_compress(&file);
        assert_reads_as(&file, NULL, words, 10000);
    }
}

TEST(start_up_and_the_simulators_own_lines_are_left_out) {
    struct text file = hex_after("VCD info: dumpfile tb.vcd opened for output.\nword\n// caf\xE9\nxxxxxxxx\n"
                                 "354d5354\n354d5354\n0x4d5XzZ\n00000000\n",
                                 COUNT);
    text_puts(&file, "xxxxxxxx\nxxxxxxxx\n- tb.v:40: Verilog $finish\n");
    assert_contains(assert_reads_as(&file, NULL, words, COUNT).notes,
                    "the first 5 characters, with X or Z at line 7");

    file = hex_after("", COUNT);
    file.size--; /* no final line end */
    assert_string_equal(assert_reads_as(&file, NULL, words, COUNT).notes, "");
}

TEST(a_long_undefined_start_is_left_out) {
    struct text file = {0};
    for (size_t i = 0; i < LONG_COUNT; i++)
        text_puts(&file, "xxxxxxxx\n");
    words_to_hex(words, COUNT, &file);
    assert_reads_as(&file, NULL, words, COUNT);
}

TEST(reset_values_are_set_aside) {
    struct transmitter_config config = small_raster();
    config.timing.h_positive = config.timing.v_positive = false;
    uint32_t *negative = words_make(&config, COUNT);
    static const char *const resets[] = {"354 354 354\n354 354 354\n", "155 155 155\n000 354 354\n"};
    for (size_t i = 0; i < COUNT_OF(resets); i++) {
        size_t idle = 0;
        while (word_code(negative[idle], 0) != control_codes[3])
            idle++;
        struct text file = text_of(resets[i]);
        for (size_t k = idle; k < COUNT; k++)
            append_line(&file, 2, negative[k]);
        assert_contains(assert_reads_as(&file, NULL, negative + idle, COUNT - idle).notes,
                        "the first 2 characters, a reset value");
    }
    free(negative);
}

TEST(a_few_undefined_characters_are_holes) {
    static const size_t places[] = {1000, 32767, 32768, 40000};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        struct text file = hex_after("", places[i]), note = {0};
        text_puts(&file, "354dx354\n0x4d5354\n");
        words_to_hex(words + places[i] + 2, LONG_COUNT - places[i] - 2, &file);
        text_printf(&note, "2 in all, the first at line %zu", places[i] + 1);
        assert_contains(assert_reads_with_hole(&file, words, LONG_COUNT, places[i], 2).notes, note.data);
        text_free(&note);
    }
}

TEST(many_undefined_characters_are_refused) {
    struct text file = hex_after("", COUNT);
    for (size_t i = 0; i < 33; i++)
        text_puts(&file, "354dx354\n354d5354\n");
    assert_refused(&file, NULL, "more than 32 places, from line 3001 to line 3065");
}

TEST(a_few_lines_with_a_control_period_are_no_dump) {
    struct text file = {0};
    for (size_t i = 0; i < 100; i++)
        append_line(&file, 2, words[i]);
    assert_reads_as(&file, NULL, words, 100);
}

TEST(skewed_lanes_are_named) {
    for (int scrambled = 0; scrambled < 2; scrambled++) {
        struct transmitter_config config = small_raster();
        config.scrambled = scrambled;
        uint32_t *link = words_make(&config, COUNT);
        struct text file = {0};
        for (size_t i = 1; i + 3 < COUNT; i++)
            append_line(&file, 2,
                        word_of(word_code(link[i], 0), word_code(link[i - 1], 1), word_code(link[i + 3], 2)));
        assert_refused(&file, NULL,
                       "channel 1 is 1 character behind channel 0 and channel 2 is 3 characters ahead");
        free(link);
    }
}

TEST(characters_taken_on_a_faster_clock_are_refused) {
    static const size_t rows_per_100[] = {135, 200, 500};
    for (size_t i = 0; i < 3 * COUNT_OF(rows_per_100); i++) {
        struct transmitter_config config = small_raster();
        config.dvi = i % 3 == 1;
        config.scrambled = i % 3 == 2;
        uint32_t *link = words_make(&config, COUNT);
        struct text file = {0};
        for (size_t row = 0; row * 100 / rows_per_100[i / 3] < COUNT; row++)
            append_line(&file, 2, link[row * 100 / rows_per_100[i / 3]]);
        assert_refused(&file, NULL, "characters are repeated");
        free(link);
    }
}

TEST(a_source_that_sends_each_pixels_code_twice_is_not_refused) {
    static uint32_t doubled[2 * COUNT];
    const uint32_t guard = word_of(GUARD_CODE_AB, GUARD_CODE_55, GUARD_CODE_AB);
    size_t count = 0;
    for (size_t i = 0, pixels = 0; i < COUNT; i++) {
        doubled[count++] = words[i];
        if (pixels)
            doubled[count++] = words[i];
        pixels = i && words[i] == guard && words[i - 1] == guard ? 64 : pixels - (pixels > 0);
    }
    struct text file = {0};
    words_to_hex(doubled, count, &file);
    assert_reads_as(&file, NULL, doubled, count);
}

TEST(a_bad_line_is_placed_and_never_guessed_at) {
    static const char *const cases[][2] = {
        {"f54d5354\n", "line 3001, \"f54d5354\": a word has 30 bits"},
        {"oops\n354d5354\n", "line 3001, \"oops\": expected one 30-bit word"},
        {"354 354 354\n", "another number of values"},
        {"354d5", "line 3001, \"354d5\": truncated"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct text file = hex_after("", COUNT);
        text_puts(&file, cases[i][0]);
        assert_refused(&file, NULL, cases[i][1]);
    }
}

TEST(decimal_and_misordered_symbols_are_named) {
    struct text decimal = {0}, backwards = {0};
    for (size_t i = 0; i < COUNT; i++) {
        uint32_t c0 = word_code(words[i], 0), c1 = word_code(words[i], 1), c2 = word_code(words[i], 2);
        text_printf(&decimal, "%u %u %u\n", c0, c1, c2);
        text_printf(&backwards, "%03x %03x %03x\n", c2, c1, c0);
    }
    assert_refused(&decimal, NULL, "at most 3ff, in hex");
    assert_refused(&backwards, NULL, "places 2, 1, 0");
}

TEST(a_column_of_bytes_is_a_dump) {
    static const uint8_t avi[] = {0x82, 2, 13, 0xD6, 0x10, 0x28, 0, 0x61, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    for (size_t per_line = 1; per_line <= 3; per_line += 2) {
        struct text file = {0};
        for (size_t i = 0; i < sizeof avi; i++)
            text_printf(&file, "%02x%c", avi[i], (i + 1) % per_line ? ' ' : '\n');
        if (per_line == 3)
            text_compress(&file);
        assert_true(reading_of(&file, NULL).is_dump);
        text_free(&file);
    }
}

TEST(other_files_are_named) {
    static const char *const cases[][2] = {
        {"", "it is empty"},
        {"Nothing to see here.\n", "not a capture or a dump"},
        {"{\"Source_Above_340\": \"Y\"}", "it looks like a CDF"},
        {"\x1F\x8B\x08 and so on", "gzip -dc /proc/self/fd/"},
        {"BZh91AY&SY", "bzip2 -dc"},
        {"PK\x03\x04", "zip archive"},
        {"\x89PNG\r\n\x1a\n", "a picture"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct text file = text_of(cases[i][0]);
        assert_refused(&file, NULL, cases[i][1]);
    }
    struct text file = {0};
    while (file.size <= 4 << 20)
        text_puts(&file, "A very long log, without any packet in it.\n");
    assert_refused(&file, NULL, "over the limit of 4 MiB");
    file = hex_after("", COUNT);
    assert_refused(&file, &(struct input_options){.vcd_clock = "clk"}, "are for a VCD");
    assert_contains(reading_of_path("/no/such/file", NULL).error.message, "/no/such/file: cannot open");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_style_of_line_is_read),
        cmocka_unit_test(each_encoding_is_read),
        cmocka_unit_test(start_up_and_the_simulators_own_lines_are_left_out),
        cmocka_unit_test(a_long_undefined_start_is_left_out),
        cmocka_unit_test(reset_values_are_set_aside),
        cmocka_unit_test(a_few_undefined_characters_are_holes),
        cmocka_unit_test(many_undefined_characters_are_refused),
        cmocka_unit_test(a_few_lines_with_a_control_period_are_no_dump),
        cmocka_unit_test(skewed_lanes_are_named),
        cmocka_unit_test(characters_taken_on_a_faster_clock_are_refused),
        cmocka_unit_test(a_source_that_sends_each_pixels_code_twice_is_not_refused),
        cmocka_unit_test(a_bad_line_is_placed_and_never_guessed_at),
        cmocka_unit_test(decimal_and_misordered_symbols_are_named),
        cmocka_unit_test(a_column_of_bytes_is_a_dump),
        cmocka_unit_test(other_files_are_named),
    };
    struct transmitter_config config = small_raster();
    words = words_make(&config, LONG_COUNT);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    free(words);
    return failures;
}
