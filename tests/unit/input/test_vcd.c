/* Finding the clock and the lanes among a VCD's signals, and sampling them. */
#include "support/input_checks.h"

#include "base/bits.h"
#include "hdmi/codes.h"

#include <stdlib.h>
#include <string.h>

enum { COUNT = 1500, LONG_COUNT = 70000, PERIOD = 40 };

static uint32_t *words;

enum role {
    CLOCK,
    FAST_CLOCK,
    HALF_CLOCK,
    OTHER_CLOCK,
    ENABLE,
    LANE_BIT,
    SERIAL,
    SERIAL_N,
    LATE_SERIAL,
    LANE,
    LATE_LANE,
    OTHER_LANE,
    CONTROL_LANE,
    STALLED_LANE,
    SHIFTER,
    COUNTER,
    PIXELS,
    PINS,
    BUS
};

/* `scope` is inside tb, unless NULL. `index` is a channel, or for LANE_BIT a bit of the word. */
struct signal {
    const char *scope, *name;
    enum role role;
    uint32_t index;
};

static uint32_t width_of(enum role role) {
    return role == BUS ? 30 : role == PINS ? 4 : role < LANE ? 1 : 10;
}

static uint32_t serial_bit(uint32_t channel, uint32_t bit) {
    return word_code(words[bit / 10], channel) >> bit % 10 & 1;
}

/* The character that a design holds after `ticks` of the fast clock, if it takes 20 for every 97 of them. */
static uint32_t stalled(uint32_t ticks) {
    return ticks * 20 / 97;
}

/* In ticks of 1 ns. Registers change at the rising edge, which is at the start of each period. */
static uint32_t value_at(const struct signal *signal, uint32_t time) {
    uint32_t n = time / PERIOD;
    switch (signal->role) {
    case CLOCK: return time % PERIOD < PERIOD / 2;
    case FAST_CLOCK: return time % (PERIOD / 5) < PERIOD / 10;
    case HALF_CLOCK: return n % 2;
    case OTHER_CLOCK: return time % (PERIOD - 4) < PERIOD / 2;
    case ENABLE: return stalled(time / 8 + 1) != stalled(time / 8);
    case STALLED_LANE: return word_code(words[stalled(time / 8)], signal->index);
    case SERIAL: return serial_bit(signal->index, time / 4);
    case SERIAL_N: return !serial_bit(signal->index, time / 4);
    case LATE_SERIAL: return time < 92 ? 0 : serial_bit(signal->index, time / 4 - 23);
    case PINS:
        return serial_bit(0, time / 4) << 1 | serial_bit(1, time / 4) << 2 | serial_bit(2, time / 4) << 3 |
               (time % PERIOD < 20);
    case SHIFTER: return word_code(words[n], signal->index) >> time % PERIOD / 8 * 2;
    case CONTROL_LANE: return control_codes[signal->index ? 0 : n % 164 < 24];
    case LANE: return word_code(words[n], signal->index);
    case LATE_LANE: return word_code(words[n ? n - 1 : 0], signal->index);
    case OTHER_LANE: return word_code(words[n + 777], signal->index);
    case BUS: return words[n];
    case LANE_BIT: return words[n] >> signal->index & 1;
    case COUNTER: return (n + 165 + signal->index) % 1024;
    default: return n * 2654435761U >> (22 - signal->index) & 0x3FF;
    }
}

static struct text waveform(const struct signal *signals, size_t count) {
    struct text file = {0};
    text_puts(&file, "$date\n\ttoday\n$end\n$timescale\n\t1 ns\n$end\n$scope module tb $end\n");
    for (size_t i = 0; i < count; i++) {
        if (signals[i].scope)
            text_printf(&file, "$scope module %s $end\n", signals[i].scope);
        text_printf(&file, "$var wire %u #%zu %s $end\n", width_of(signals[i].role), i, signals[i].name);
        text_puts(&file, signals[i].scope ? "$upscope $end\n" : "");
    }
    text_puts(&file, "$var real 64 r level $end\n$upscope $end\n$enddefinitions $end\n"
                     "$comment #5 b1 words $end\nr1.5 r\n");
    for (uint32_t time = 0; time <= COUNT * PERIOD; time += PERIOD / 10) {
        text_printf(&file, "#%u\n", time);
        for (size_t i = 0; i < count; i++) {
            uint32_t value = value_at(&signals[i], time), width = width_of(signals[i].role);
            if (time && value == value_at(&signals[i], time - PERIOD / 10))
                continue;
            text_puts(&file, width > 1 ? "b" : "");
            append_binary(&file, value, 32 - (uint32_t)__builtin_clz(value | 1));
            text_printf(&file, "%s#%zu\n", width > 1 ? " " : "", i);
        }
    }
    return file;
}

#define WAVEFORM(...)                              \
    waveform((const struct signal[]){__VA_ARGS__}, \
             sizeof(const struct signal[]){__VA_ARGS__} / sizeof(struct signal))
#define THREE(scope, role, name0, name1, name2)         \
    {scope, name0, role, 0}, {scope, name1, role, 1}, { \
        scope, name2, role, 2                           \
    }
#define CLK \
    { NULL, "clk", CLOCK, 0 }
#define LANES THREE(NULL, LANE, "ch0 [9:0]", "ch1 [9:0]", "ch2 [9:0]")

static void assert_chooses(struct text file, const char *clock, const char *lanes, const char *signals) {
    struct stream_info info = assert_reads_as(&file, &(struct input_options){0, clock, lanes}, words, COUNT);
    assert_string_equal(info.signals, signals);
    assert_float_equal(info.character_rate_hz, 25e6, 2);
}

static struct error assert_undecided(struct text file, const char *clock, const char *lanes,
                                     const char *part) {
    struct error error = assert_refused(&file, &(struct input_options){0, clock, lanes}, part);
    assert_contains(error.message, "--vcd-clock");
    assert_contains(error.message, "--vcd-lanes");
    return error;
}

TEST(names_give_the_order_of_the_channels) {
    assert_chooses(WAVEFORM(CLK, {NULL, "tmds_Red[9:0]", LANE, 2}, {NULL, "tmds_Green[9:0]", LANE, 1},
                            {NULL, "tmds_Blue[9:0]", LANE, 0}),
                   NULL, NULL, "clock tb.clk, lanes tb.tmds_Blue,tb.tmds_Green,tb.tmds_Red");
    assert_chooses(
        WAVEFORM(CLK, {"enc_r", "q0", LANE, 2}, {"enc_g", "q0", LANE, 1}, {"enc_b", "q0", LANE, 0}), NULL,
        NULL, "clock tb.clk, lanes tb.enc_b.q0,tb.enc_g.q0,tb.enc_r.q0");
    assert_chooses(WAVEFORM(CLK, THREE(NULL, LANE, "\\tmds[0] [9:0]", "\\tmds[1] [9:0]", "\\tmds[2] [9:0]")),
                   NULL, NULL, "clock tb.clk, lanes tb.tmds[0],tb.tmds[1],tb.tmds[2]");
    assert_chooses(WAVEFORM(CLK, THREE(NULL, LANE, "u", "v", "w")), NULL, NULL,
                   "clock tb.clk, lanes tb.u,tb.v,tb.w");
    assert_chooses(WAVEFORM(CLK, {NULL, "u", LANE, 2}, {NULL, "v", LANE, 1}, {NULL, "w", LANE, 0}), NULL,
                   NULL, "clock tb.clk, lanes tb.w,tb.v,tb.u");
    assert_chooses(
        WAVEFORM(CLK, {"enc2", "red", LANE, 2}, {"enc1", "green", LANE, 1}, {"enc0", "blue", LANE, 0}), NULL,
        NULL, "clock tb.clk, lanes tb.enc0.blue,tb.enc1.green,tb.enc2.red");
    assert_undecided(WAVEFORM(CLK, {NULL, "r", LANE, 0}, {NULL, "g", LANE, 1}, {NULL, "b", LANE, 2}), NULL,
                     NULL, "places 2, 1, 0");
}

TEST(a_bus_is_three_lanes) {
    assert_chooses(WAVEFORM(CLK, {NULL, "word [29:0]", BUS, 0}, THREE("dut", LANE, "q0", "q1", "q2")), NULL,
                   NULL, "clock tb.clk, lanes tb.word");
    assert_chooses(WAVEFORM(CLK, LANES, {NULL, "word", BUS, 0}), NULL, "word", "clock tb.clk, lanes tb.word");
}

TEST(vectors_listed_bit_by_bit_are_joined) {
    struct signal signals[31] = {CLK};
    struct text names[30] = {0};
    for (uint32_t i = 0; i < 30; i++) {
        text_printf(&names[i], "d%u [%u]", i / 10, 9 - i % 10);
        signals[i + 1] = (struct signal){NULL, names[i].data, LANE_BIT, i / 10 * 10 + 9 - i % 10};
    }
    assert_chooses(waveform(signals, COUNT_OF(signals)), NULL, NULL, "clock tb.clk, lanes tb.d0,tb.d1,tb.d2");
    for (uint32_t i = 0; i < 30; i++)
        text_free(&names[i]);
}

TEST(counters_pixels_copies_and_other_clocks_are_passed_over) {
    assert_chooses(WAVEFORM({NULL, "clk_x5", FAST_CLOCK, 0}, {NULL, "clk_half", HALF_CLOCK, 0},
                            THREE(NULL, COUNTER, "count0", "count1", "count2"),
                            THREE(NULL, PIXELS, "b", "g", "r"), {"dut", "pixel", CLOCK, 0},
                            THREE("dut", LANE, "q0", "q1", "q2"), THREE("timing", COUNTER, "x", "y", "z")),
                   NULL, NULL, "clock tb.dut.pixel, lanes tb.dut.q0,tb.dut.q1,tb.dut.q2");
    assert_chooses(WAVEFORM(CLK, THREE("serializer", LATE_LANE, "in0", "in1", "in2"), LANES), NULL, NULL,
                   "clock tb.clk, lanes tb.ch0,tb.ch1,tb.ch2");
}

TEST(two_links_need_naming) {
#define TWO_LINKS WAVEFORM(CLK, THREE("a", OTHER_LANE, "q0", "q1", "q2"), THREE("b", LANE, "q0", "q1", "q2"))
    assert_contains(assert_undecided(TWO_LINKS, NULL, NULL, "several sets").message, "tb.a.q2, tb.b.q0");
    assert_undecided(TWO_LINKS, NULL, "q0,q1,q2", "\"q0\" could be tb.a.q0 or tb.b.q0");
    assert_undecided(TWO_LINKS, NULL, "b.q0,b.q1", "has 2 names");
    assert_undecided(TWO_LINKS, NULL, "b.q0,b.q1,b.q3", "is called \"b.q3\"");
    assert_chooses(TWO_LINKS, "clk", "tb.b.q0 [9:0], /tb/b/q1, b.q2",
                   "clock tb.clk, lanes tb.b.q0,tb.b.q1,tb.b.q2");
}

TEST(equal_sets_are_one_and_parts_of_the_stream_are_passed_over) {
    assert_chooses(
        WAVEFORM(CLK, THREE("model", LANE, "q0", "q1", "q2"), THREE("dut", LANE, "q0", "q1", "q2")), NULL,
        NULL, "clock tb.clk, lanes tb.dut.q0,tb.dut.q1,tb.dut.q2");
    assert_chooses(WAVEFORM({NULL, "clk_x5", FAST_CLOCK, 0}, {NULL, "clk_sys", OTHER_CLOCK, 0}, CLK,
                            THREE(NULL, CONTROL_LANE, "ctl0", "ctl1", "ctl2"),
                            THREE(NULL, SHIFTER, "shift0", "shift1", "shift2"),
                            THREE("inner", OTHER_LANE, "q0", "q1", "q2"), LANES),
                   NULL, NULL, "clock tb.clk, lanes tb.ch0,tb.ch1,tb.ch2");
    struct text file =
        WAVEFORM(CLK, THREE(NULL, LANE, "s0_b", "s0_g", "s0_r"), THREE(NULL, LANE, "s1_b", "s1_g", "s1_r"),
                 THREE(NULL, LATE_LANE, "s2_b", "s2_g", "s2_r"));
    struct reading reading = reading_of(&file, NULL);
    assert_true(reading.good);
    assert_string_equal(reading.info.signals, "clock tb.clk, lanes tb.s2_b,tb.s2_g,tb.s2_r");
    text_free(&reading.symbols);
    text_free(&file);
}

TEST(an_outer_set_without_the_picture_is_mentioned) {
    struct text file = WAVEFORM(CLK, THREE(NULL, CONTROL_LANE, "out0", "out1", "out2"),
                                THREE("dut", LANE, "q0", "q1", "q2"));
    assert_contains(assert_reads_as(&file, NULL, words, COUNT).notes,
                    "Not judged: tb.out0,tb.out1,tb.out2, further out");
}

TEST(a_clock_enable_is_followed) {
#define FAST \
    { NULL, "clk", FAST_CLOCK, 0 }
#define STALLED THREE(NULL, STALLED_LANE, "ch0", "ch1", "ch2")
    for (int named = 0; named < 2; named++) {
        struct text file = WAVEFORM(FAST, {NULL, "other", HALF_CLOCK, 0}, {NULL, "go", ENABLE, 0}, STALLED);
        struct input_options options = {.vcd_clock = named ? "clk,go" : NULL};
        struct stream_info info = assert_reads_as(&file, &options, words, stalled(COUNT * 5));
        assert_string_equal(info.signals, "clock tb.clk, enable tb.go, lanes tb.ch0,tb.ch1,tb.ch2");
    }
    assert_undecided(WAVEFORM(FAST, STALLED), NULL, NULL, "tb.clk is faster than the lanes");
    assert_undecided(WAVEFORM(FAST, STALLED), "clk", NULL, "tb.clk is faster than the lanes");
}

TEST(lanes_at_an_exact_pace_need_no_clock) {
    assert_chooses(WAVEFORM(LANES), NULL, NULL, "at their own pace, lanes tb.ch0,tb.ch1,tb.ch2");
    assert_chooses(WAVEFORM(FAST, LANES), NULL, NULL, "at their own pace, lanes tb.ch0,tb.ch1,tb.ch2");
}

static struct stream_info assert_serial(struct text file, const char *signals) {
    struct stream_info info = assert_reads_most_of(&file, NULL, words, COUNT, 100);
    assert_string_equal(info.signals, signals);
    assert_float_equal(info.character_rate_hz, 25e6, 2);
    return info;
}

TEST(serial_lanes_are_read) {
    uint32_t *plain = words;
    for (int kind = 0; kind < 3; kind++) {
        struct transmitter_config config = small_raster();
        config.dvi = kind == 1;
        config.scrambled = kind == 2;
        words = words_make(&config, COUNT + 1);
        assert_serial(WAVEFORM(THREE(NULL, SERIAL_N, "d0_n", "d1_n", "d2_n"),
                               THREE(NULL, SERIAL, "d0_p", "d1_p", "d2_p"), CLK,
                               THREE("dut", LANE, "q0", "q1", "q2")),
                      "serial lanes tb.d0_p,tb.d1_p,tb.d2_p");
        assert_serial(WAVEFORM({NULL, "pins [3:0]", PINS, 0}),
                      "serial lanes tb.pins[1],tb.pins[2],tb.pins[3]");
        free(words);
    }
    words = plain;
    assert_undecided(WAVEFORM(THREE(NULL, SERIAL_N, "d0", "d1", "d2")), NULL, NULL, "P and N");
}

TEST(skew_is_taken_out_of_serial_lanes_and_named_in_parallel_ones) {
    struct text file =
        WAVEFORM({NULL, "d0", SERIAL, 0}, {NULL, "d1", LATE_SERIAL, 1}, {NULL, "d2", SERIAL, 2});
    assert_contains(assert_serial(file, "serial lanes tb.d0,tb.d1,tb.d2").notes, "are +23 and +0 bits later");
    assert_undecided(WAVEFORM(CLK, {NULL, "d0", LANE, 0}, {NULL, "d1", LANE, 1}, {NULL, "d2", LATE_LANE, 2}),
                     NULL, NULL, "channel 2 is 1 character behind");
}

TEST(a_serial_lane_that_leaves_its_bit_clock_is_refused) {
    struct text file = WAVEFORM(THREE(NULL, SERIAL, "d0", "d1", "d2"));
    text_puts(&file, "#60008\n0#0\n#60012\n1#0\n#60018\n0#0\n#60022\n");
    assert_refused(&file, NULL, "at #60018, tb.d0 leaves its bit clock");
}

TEST(what_is_missing_is_named) {
    assert_undecided(WAVEFORM(CLK), NULL, NULL, "Candidates: none");
    assert_undecided(WAVEFORM(STALLED), NULL, NULL, "dump the character clock too");
    assert_undecided(WAVEFORM(CLK, LANES), "clock", NULL, "Candidates: tb.clk");
    assert_undecided(WAVEFORM(CLK, THREE(NULL, PIXELS, "b", "g", "r")), NULL, NULL, "noise");
    assert_undecided(WAVEFORM(CLK, THREE(NULL, COUNTER, "x", "y", "z")), NULL, NULL,
                     "no three signals stand out");
}

TEST(the_wrong_clock_is_refused_even_when_named) {
    assert_undecided(WAVEFORM(CLK, {NULL, "half", HALF_CLOCK, 0}, LANES), "half", NULL,
                     "tb.half is not the lanes' clock");
    assert_undecided(WAVEFORM(CLK, {NULL, "near", OTHER_CLOCK, 0}, LANES), "near", NULL,
                     "tb.near is not the lanes' clock");
}

/* The plain waveform, with `text` just before the time step that `mark` begins. */
static struct text plain_with(size_t count, const char *mark, const char *text) {
    struct text plain = {0}, file = {0};
    words_to_vcd(words, count, &plain);
    const char *at = mark ? strstr(plain.data, mark) : plain.data + plain.size;
    assert_non_null(at);
    text_append(&file, plain.data, (size_t)(at - plain.data));
    text_puts(&file, text);
    text_puts(&file, at);
    text_free(&plain);
    return file;
}

TEST(a_long_file_is_read_across_buffers) {
    struct text wide = {0};
    text_puts(&wide, "b");
    while (wide.size < 600000)
        text_puts(&wide, "0101xxzz");
    text_puts(&wide, " memory\n");
    struct text file = plain_with(LONG_COUNT, "#2000000000\n", wide.data);
    text_free(&wide);
    assert_reads_as(&file, NULL, words, LONG_COUNT);
}

TEST(a_clock_that_suits_no_format_gives_no_rate) {
    static const char *const scales[] = {"$timescale 1s $end\n", "$timescale 100fs $end\n"};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        struct text file = plain_with(COUNT, "$scope", scales[i]);
        struct stream_info info = assert_reads_as(&file, NULL, words, COUNT);
        assert_true(info.character_rate_hz == 0);
        assert_contains(info.notes, "suits no CTA-861 format. Give the real rate with --rate");
    }
    struct text file = plain_with(COUNT, "$scope", scales[0]);
    assert_string_equal(assert_reads_as(&file, &(struct input_options){.rate_hz = 27e6}, words, COUNT).notes,
                        "");
}

TEST(a_long_reset_is_passed_over) {
    struct text plain = {0}, file = {0};
    words_to_vcd(words, COUNT, &plain);
    char *body = strstr(plain.data, "#0\n");
    text_append(&file, plain.data, (size_t)(body - plain.data));
    for (size_t i = 0; i < 1100000; i++) /* more than a survey holds, up to #1000000000000 */
        text_printf(&file, "#%zu\n0!\n#%zu\n1!\n", 956000000000 + 40000 * i, 956000020000 + 40000 * i);
    for (char *line = strtok(body, "\n"); line; line = strtok(NULL, "\n"))
        if (*line == '#')
            text_printf(&file, "#1%012lu\n", strtoul(line + 1, NULL, 10));
        else
            text_printf(&file, "%s\n", line);
    text_free(&plain);
    assert_contains(assert_reads_as(&file, NULL, words, COUNT).notes, "no lanes move before that");
}

TEST(start_up_is_left_out) {
    static const char *const starts[] = {"bx A\nbz B\n", "b0 A\nb0 B\nb0 C\n", "b11010x0100 A\nb1 B\nb1 C\n"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        struct text early = {0};
        text_printf(&early, "0!\n#1\n$dumpvars\n%s$end\n#2\n1!\n#3\n0!\n#4\n1!\n#5\n", starts[i]);
        struct text file = plain_with(COUNT, "#0\n", early.data);
        strstr(file.data, "#0\n")[1] = '6';
        text_free(&early);
        assert_reads_as(&file, NULL, words, COUNT);
    }
}

TEST(x_and_pauses_later_on_are_holes) {
    struct text file = plain_with(LONG_COUNT, "#2400020000\n", "bz C\n");
    size_t lost = 1;
    while (word_code(words[60000 + lost], 2) == word_code(words[60000], 2))
        lost++;
    assert_contains(assert_reads_with_hole(&file, words, LONG_COUNT, 60000, lost).notes,
                    "#2400020000 (tb.ch2)");
    file = plain_with(COUNT, "#40040000\n", "#40030000\n$dumpoff\nx!\n$end\n");
    assert_contains(assert_reads_with_hole(&file, words, COUNT, 1001, 0).notes,
                    "tb.clk goes on after a pause");
}

TEST(tokens_may_be_laid_out_in_any_way) {
    static const char *const gaps[] = {" ", "\r\n", "\t\n\n"};
    for (size_t i = 0; i < COUNT_OF(gaps); i++) {
        struct text plain = plain_with(COUNT, "#40020000\n", "$comment b1 A #3 b $end r0.5 ? b A\n"),
                    file = {0};
        for (const char *token = strtok(plain.data, " \n"); token; token = strtok(NULL, " \n"))
            text_printf(&file, "%s%s", token, gaps[i]);
        text_free(&plain);
        assert_reads_as(&file, NULL, words, COUNT);
    }
}

TEST(trouble_later_on_is_placed) {
    static const char *const cases[][3] = {
        {"#40020000\n", "#5\n", "time goes back"},
        {"#40020000\n", "?!\n", "\"?!\" is neither a time nor a value change"},
        {"#40020000\n", "b12 A\n", "at #40000000, tb.ch0 has no value of its width"},
        {"#2400020000\n", "b11111111111 A\n", "at #2400000000, tb.ch0 has no value"},
        {NULL, "b1101", "truncated"},
        {NULL, "#28", "truncated"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct text file = plain_with(LONG_COUNT, cases[i][0], cases[i][1]);
        assert_refused(&file, NULL, cases[i][2]);
    }
    struct text file = plain_with(LONG_COUNT, "#2400020000\n", "?!\n"), line = {0};
    size_t number = 1;
    for (const char *at = file.data; *at != '?'; at++)
        number += *at == '\n';
    text_printf(&line, ": line %zu: ", number);
    assert_refused(&file, NULL, line.data);
    text_free(&line);
}

TEST(a_lane_that_is_never_driven_is_named) {
    struct text file = plain_with(COUNT, "$upscope", "$var wire 10 D spare $end\n");
    assert_refused(&file, &(struct input_options){.vcd_lanes = "ch0,ch1,spare"},
                   "(tb.spare) to the end; is the design ever out of reset?");
}

TEST(an_array_that_ghdl_left_out_is_explained) {
    struct text file = {0};
    text_puts(&file, "$scope module tb $end\n$var reg 1 ! clk $end\n$comment tmds is not handled "
                     "$end\n$enddefinitions $end\n");
    assert_refused(&file, NULL, "GHDL leaves every array and record out of a VCD, here tmds");
    file = plain_with(COUNT, "$upscope", "$comment tmds is not handled $end\n");
    assert_contains(assert_reads_as(&file, NULL, words, COUNT).notes,
                    "(tmds), so these lanes may not be the outermost");
}

TEST(limits_of_the_header) {
    struct text file = plain_with(COUNT, NULL, "");
    file.size = 60;
    assert_refused(&file, NULL, "ends before $enddefinitions");

    struct text many = {0};
    for (size_t i = 0; i < 300; i++)
        text_puts(&many, "$scope module a $end\n");
    file = plain_with(COUNT, "$var", many.data);
    assert_refused(&file, NULL, "nested beyond the limit");

    text_free(&many);
    for (size_t i = 0; i < 110000; i++)
        text_printf(&many, "$var wire 1 n%zu net%zu $end\n", i, i);
    file = plain_with(COUNT, "$var", many.data);
    assert_refused(&file, NULL, "too many signals");
    file = plain_with(COUNT, "$var", many.data);
    assert_reads_as(&file, &(struct input_options){0, "clk", "ch0,ch1,ch2"}, words, COUNT);
    text_free(&many);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_give_the_order_of_the_channels),
        cmocka_unit_test(a_bus_is_three_lanes),
        cmocka_unit_test(vectors_listed_bit_by_bit_are_joined),
        cmocka_unit_test(counters_pixels_copies_and_other_clocks_are_passed_over),
        cmocka_unit_test(two_links_need_naming),
        cmocka_unit_test(equal_sets_are_one_and_parts_of_the_stream_are_passed_over),
        cmocka_unit_test(an_outer_set_without_the_picture_is_mentioned),
        cmocka_unit_test(a_clock_enable_is_followed),
        cmocka_unit_test(lanes_at_an_exact_pace_need_no_clock),
        cmocka_unit_test(serial_lanes_are_read),
        cmocka_unit_test(skew_is_taken_out_of_serial_lanes_and_named_in_parallel_ones),
        cmocka_unit_test(a_serial_lane_that_leaves_its_bit_clock_is_refused),
        cmocka_unit_test(what_is_missing_is_named),
        cmocka_unit_test(the_wrong_clock_is_refused_even_when_named),
        cmocka_unit_test(a_long_file_is_read_across_buffers),
        cmocka_unit_test(a_clock_that_suits_no_format_gives_no_rate),
        cmocka_unit_test(a_long_reset_is_passed_over),
        cmocka_unit_test(start_up_is_left_out),
        cmocka_unit_test(x_and_pauses_later_on_are_holes),
        cmocka_unit_test(tokens_may_be_laid_out_in_any_way),
        cmocka_unit_test(trouble_later_on_is_placed),
        cmocka_unit_test(a_lane_that_is_never_driven_is_named),
        cmocka_unit_test(an_array_that_ghdl_left_out_is_explained),
        cmocka_unit_test(limits_of_the_header),
    };
    struct transmitter_config config = small_raster();
    words = words_make(&config, LONG_COUNT);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    free(words);
    return failures;
}
