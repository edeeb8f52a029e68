/* Exports of on-chip logic analysers. */
#include "support/input_checks.h"

#include "base/bits.h"
#include "hdmi/codes.h"

#include <stdlib.h>
#include <string.h>

enum { COUNT = 1024, LONG_COUNT = 70000 };

static uint32_t *words;

static void append_value(struct text *file, const char *radix, uint32_t code) {
    if (strcmp(radix, "BINARY") == 0)
        append_binary(file, code, 10);
    else if (strcmp(radix, "SIGNED") == 0)
        text_printf(file, "%d", (int)code - (code & 0x200 ? 1024 : 0));
    else
        text_printf(file,
                    strcmp(radix, "HEX") == 0     ? "%03x"
                    : strcmp(radix, "OCTAL") == 0 ? "%o"
                                                  : "%u",
                    code);
}

/* Red comes first, among other probes. Each window skips 100 characters. */
static struct text vivado(const char *radix, bool radix_row, size_t count, size_t window) {
    struct text file = {0};
    text_puts(&file, "Sample in Buffer,Sample in "
                     "Window,TRIGGER,x[9:0],state[2:0],tx/q_r[9:0],tx/q_g[9:0],tx/q_b[9:0]\r\n");
    if (radix_row)
        text_printf(&file, "Radix - UNSIGNED,UNSIGNED,UNSIGNED,%s,ASCII,%s,%s,%s\r\n", radix, radix, radix,
                    radix);
    for (size_t i = 0; i < count; i++) {
        text_printf(&file, "%zu,%zu,%d,", i, i % window, i == 0);
        append_value(&file, radix, i % 1024);
        text_puts(&file, ",IDLE");
        for (uint32_t channel = CHANNEL_COUNT; channel--;) {
            text_puts(&file, ",");
            append_value(&file, radix, word_code(words[i + i / window * 100], channel));
        }
        text_puts(&file, "\r\n");
    }
    return file;
}

TEST(vivado_is_read_in_each_radix) {
    static const char *const radixes[] = {"HEX", "BINARY", "UNSIGNED", "SIGNED", "OCTAL"};
    for (size_t i = 0; i < 2 * COUNT_OF(radixes) - 1; i++) {
        struct text file = vivado(radixes[i / 2], i % 2 == 0, COUNT, COUNT);
        struct stream_info info = assert_reads_as(&file, NULL, words, COUNT);
        assert_string_equal(info.signals, "lanes tx.q_b,tx.q_g,tx.q_r");
        assert_true(info.character_rate_hz == 0);
    }
    struct text file = vivado("HEX", true, LONG_COUNT, LONG_COUNT);
    assert_reads_as(&file, &(struct input_options){.vcd_lanes = "tx/q_b[9:0],q_g,q_r"}, words, LONG_COUNT);
}

TEST(windows_are_not_joined) {
    struct text file = vivado("HEX", true, 2 * COUNT, COUNT);
    assert_contains(assert_reads_with_hole(&file, words, 2 * COUNT + 100, COUNT, 100).notes, "sample 1024");
}

static void append_bit_names(struct text *file, uint32_t channel) {
    for (uint32_t bit = 10; bit--;)
        text_printf(file, "hdmi:u|tmds[%u][%u], ", channel, bit);
}

/* `copies` rows for each character, and an enable in the last of them. */
static struct text signaltap(bool buses, bool bits, size_t copies) {
    struct text file = {0};
    text_puts(&file, "Groups:\n");
    for (uint32_t channel = 0; channel < CHANNEL_COUNT && buses; channel++) {
        text_printf(&file, "hdmi:u|tmds[%u][9..0] =, ", channel);
        append_bit_names(&file, channel);
        text_puts(&file, " unsigned\n");
    }
    text_puts(&file, "\nData:\ntime unit: ns, ");
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        if (buses)
            text_printf(&file, "hdmi:u|tmds[%u][9..0], ", channel);
        if (bits)
            append_bit_names(&file, channel);
    }
    text_puts(&file, "go, \n0, ");
    for (size_t i = 0; i <= CHANNEL_COUNT * (buses + 10U * bits); i++)
        text_puts(&file, "X, ");
    for (size_t row = 0; row < COUNT * copies; row++) {
        text_printf(&file, "\n%zu, ", 40 / copies * (row + 1));
        for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
            uint32_t code = word_code(words[row / copies], channel);
            if (buses)
                text_printf(&file, "%u, ", code);
            for (uint32_t bit = 10; bits && bit--;)
                text_printf(&file, "%u, ", code >> bit & 1);
        }
        text_printf(&file, "%d, ", row % copies == copies - 1);
    }
    text_puts(&file, "\n");
    return file;
}

TEST(signaltap_and_gao_are_read_by_bus_and_by_bit) {
    for (uint32_t way = 1; way <= 3; way++) {
        struct text file = signaltap(way & 1, way & 2, 1);
        struct stream_info info = assert_reads_as(&file, NULL, words, COUNT);
        assert_string_equal(info.signals, "lanes hdmi:u.tmds[0],hdmi:u.tmds[1],hdmi:u.tmds[2]");
        assert_float_equal(info.character_rate_hz, 25e6, 2);
    }
}

TEST(a_faster_sample_clock_is_followed) {
    struct text file = signaltap(true, false, 4);
    assert_float_equal(assert_reads_as(&file, NULL, words, COUNT).character_rate_hz, 25e6, 2);
}

TEST(a_testbenchs_own_table_is_read) {
    struct text file = {0};
    text_puts(&file, "A run of the design\n\n\"time\";\"de\";\"ch0\";\"ch1\";\"ch2\"\n");
    for (size_t i = 0; i < COUNT; i++)
        text_printf(&file, "%zu,5;0;\"%03X\";0x%03x;%03x\n\n", 40 * i, word_code(words[i], 0),
                    word_code(words[i], 1), word_code(words[i], 2));
    assert_reads_as(&file, NULL, words, COUNT);
}

TEST(columns_may_be_moved_and_quoted) {
    struct text file = {0};
    text_puts(&file,
              "```\nword[29:0],\"Sample in Window\",Sample in Buffer\nUNSIGNED,UNSIGNED,Radix - UNSIGNED\n");
    for (size_t i = 0; i < COUNT; i++)
        text_printf(&file, "%u.0,%zu,%zu\n", words[i], i, i);
    text_puts(&file, "```\n");
    assert_reads_as(&file, NULL, words, COUNT);
}

TEST(trouble_is_placed) {
    static const char *const cases[][2] = {
        {"1024,1024,0,000,IDLE,354,354\r\n", "line 1027: this row has 7 cells, and the row of names has 8"},
        {"1024,1024,0,000,IDLE,354,354,354,354\r\n", "line 1027: this row has 9 cells"},
        {"1024,1024,0,000,IDLE,354,354,35", "line 1027: truncated"},
        {"1024,1024,0,000,IDLE,354,1.00E+02,354\r\n", "at sample 1024, tx.q_g has no value of its width"},
        {"1024,1024,0,000,IDLE,354,,354\r\n", "at sample 1024, tx.q_g has no value of its width"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct text file = vivado("HEX", true, COUNT, 2 * COUNT);
        text_puts(&file, cases[i][0]);
        assert_refused(&file, NULL, cases[i][1]);
    }
    struct text file = {0};
    text_puts(&file, "Sample in Buffer,count[7:0]\n0,00\n");
    assert_refused(&file, NULL, "no three signals stand out");
    file = vivado("HEX", true, 0, COUNT);
    assert_refused(&file, NULL, "no samples");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vivado_is_read_in_each_radix),
        cmocka_unit_test(windows_are_not_joined),
        cmocka_unit_test(signaltap_and_gao_are_read_by_bus_and_by_bit),
        cmocka_unit_test(a_faster_sample_clock_is_followed),
        cmocka_unit_test(a_testbenchs_own_table_is_read),
        cmocka_unit_test(columns_may_be_moved_and_quoted),
        cmocka_unit_test(trouble_is_placed),
    };
    struct transmitter_config config = small_raster();
    words = words_make(&config, LONG_COUNT);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    free(words);
    return failures;
}
