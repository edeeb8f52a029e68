/* The transmitter's characters against worked examples, with no decoder in between. */
#include "hdmi/codes.h"
#include "sim/transmitter.h"
#include "support/testing.h"

#include <stdlib.h>

enum { WORDS = 40000, LINE = 200 };
static uint32_t words[WORDS];

/* Front porch 0-7, HSYNC 8-27, back porch 28-135, video 136-199. Lines 7 to 16 are active. */
static struct transmitter_config tiny(void) {
    return (struct transmitter_config){
        .timing = {64, 8, 20, 108, LINE, 10, 3, 2, 5, 20, true, true, false},
        .bits_per_pixel = 24,
    };
}

static struct transmitter *must_make(const struct transmitter_config *config) {
    struct error error;
    struct transmitter *transmitter = transmitter_new(config, &error);
    if (!transmitter)
        fail_msg("%s", error.message);
    return transmitter;
}

static void transmit(const struct transmitter_config *config) {
    struct transmitter *transmitter = must_make(config);
    transmitter_read(transmitter, words, WORDS);
    transmitter_free(transmitter);
}

static uint32_t decode_byte(uint32_t code) {
    uint32_t q = (code & 0x200 ? ~code : code) & 0xFF;
    return ((q ^ q << 1) ^ (code & 0x100 ? 0 : 0xFE)) & 0xFF;
}

static uint32_t decode_word(uint32_t word) {
    return word_of(decode_byte(word_code(word, 0)), decode_byte(word_code(word, 1)),
                   decode_byte(word_code(word, 2)));
}

static bool is_plain_control(uint32_t word) {
    return code_table()[word_code(word, 0)].code_class == CODE_CONTROL;
}

static void assert_run(size_t first, size_t count, uint32_t word) {
    for (size_t i = first; i < first + count; i++)
        assert_int_equal(words[i], word);
}

static void assert_only_reset_at(size_t first) {
    for (size_t i = 0; i < 20 * LINE; i++)
        assert_int_equal(is_plain_control(words[i]), i >= first && i < first + 8);
}

TEST(an_active_line_has_its_periods_in_place) {
    struct transmitter_config config = tiny();
    config.picture = PICTURE_FLAT;
    transmit(&config);
    size_t line = 7 * LINE;
    assert_run(line, 8, word_of(0x354, 0x354, 0x354));
    assert_run(line + 8, 20, word_of(0x0AB, 0x354, 0x354));
    assert_run(line + 28, 98, word_of(0x354, 0x354, 0x354));
    assert_run(line + 126, 8, word_of(0x354, 0x0AB, 0x354));
    assert_run(line + 134, 2, word_of(0x2CC, 0x133, 0x2CC));
    assert_run(line + 136, 1, word_of(0x100, 0x100, 0x100));
    assert_run(line + 137, 1, word_of(0x3FF, 0x3FF, 0x3FF));
    assert_run(line + LINE, 1, word_of(0x354, 0x354, 0x354));
}

static uint32_t terc4_of_digit(const char *digits, size_t index) {
    return terc4_codes[strtoul((char[]){digits[index], 0}, NULL, 16)];
}

static void start_island_late(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    if (line->number == 3) {
        line->island_start = 40;
        assert_true(transmitter_queue(transmitter, context, 0));
    }
}

TEST(a_gcp_is_laid_out_bit_for_bit) {
    struct packet gcp = {.header = {PACKET_GCP}};
    for (size_t k = 0; k < SUBPACKET_COUNT; k++)
        store_le(gcp.body + k * SUBPACKET_SIZE, 0x012610, 3);
    struct transmitter_config config = tiny();
    config.on_line = start_island_late;
    config.context = &gcp;
    transmit(&config);

    size_t island = 3 * LINE + 40;
    assert_run(island + 4, 8, word_of(0x354, 0x0AB, 0x0AB));
    assert_run(island + 12, 2, word_of(0x28E, 0x133, 0x133));
    for (size_t t = 0; t < PACKET_CHARACTERS; t++)
        assert_run(island + 14 + t, 1,
                   word_of(terc4_of_digit("4C88888888888888888888888CCCC8CC", t),
                           terc4_of_digit("00F00F00F0000000000000000000FF0F", t),
                           terc4_of_digit("0000F0F000000000000000000000F0F0", t)));
    assert_run(island + 46, 2, word_of(0x28E, 0x133, 0x133));
    assert_run(island + 48, 1, word_of(0x354, 0x354, 0x354));
}

TEST(scrambling_starts_from_the_seeds_after_the_reset) {
    struct transmitter_config config = tiny();
    config.picture = PICTURE_FLAT;
    config.scrambled = true;
    config.reset_line = 7;
    config.reset_position = 118;
    transmit(&config);
    assert_only_reset_at(7 * LINE + 118);
    assert_int_equal(decode_word(words[7 * LINE + 134]), word_of(0xFB, 0x04, 0xE7));
    assert_int_equal(decode_word(words[7 * LINE + 135]), word_of(0x98, 0x5F, 0x18));
    assert_int_equal(decode_word(words[7 * LINE + 136]), word_of(0xD5, 0xAC, 0x75));
}

TEST(a_reset_that_does_not_fit_waits_for_the_next_control_period) {
    struct transmitter_config config = tiny();
    config.scrambled = true;
    config.reset_line = 7;
    config.reset_position = 127;
    transmit(&config);
    assert_only_reset_at(8 * LINE);
}

static size_t next_video(size_t at, size_t *length) {
    while (is_plain_control(words[at]))
        at++;
    for (*length = 0; !is_plain_control(words[at + *length]);)
        ++*length;
    return at;
}

static void note_phase(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    (void)transmitter;
    ((uint8_t *)context)[line->number] = line->last_phase;
}

TEST(video_periods_of_720p_at_30_bits_alternate) {
    uint8_t phases[750] = {0};
    struct transmitter_config config =
        transmitter_config_for(&(struct video_mode){4, 30, ENCODING_RGB, STRUCTURE_2D});
    config.dvi = true;
    config.lead_lines = 750 - 26;
    config.on_line = note_phase;
    config.context = phases;
    transmit(&config);
    size_t at = 0, length = 0;
    for (size_t line = 26; line < 36; line++) {
        at = next_video(at + length, &length);
        assert_int_equal(length, line % 2 ? 1601 : 1600);
        assert_int_equal(phases[line + 1], line % 2 ? 2 : 0);
    }
}

TEST(the_active_space_holds_one_value_under_scrambling) {
    struct transmitter_config config = tiny();
    config.scrambled = true;
    config.spaces[0] = (struct line_range){4, 2};
    transmit(&config);
    for (size_t line = 7; line < 17; line++) {
        uint32_t any_bits = 0;
        for (size_t i = line * LINE + 136; i < (line + 1) * LINE; i++)
            any_bits |= decode_word(words[i]) ^ scrambler_keys()[i - SCRAMBLER_RESET_LENGTH];
        assert_int_equal(any_bits == 0, line == 11 || line == 12);
    }
}

TEST(frame_packing_has_the_published_spaces) {
    static const struct line_range progressive[3] = {{1080, 45}},
                                   interlaced[3] = {{540, 23}, {1103, 22}, {1665, 23}};
    struct video_mode mode = {32, 24, ENCODING_RGB, STRUCTURE_FRAME_PACKING};
    struct transmitter_config config = transmitter_config_for(&mode);
    assert_memory_equal(config.spaces, progressive, sizeof progressive);
    mode.vic = 5;
    config = transmitter_config_for(&mode);
    assert_memory_equal(config.spaces, interlaced, sizeof interlaced);
}

TEST(only_the_random_picture_differs_between_lines) {
    struct transmitter_config config = tiny();
    config.scrambled = true;
    transmit(&config);
    assert_memory_equal(&words[7 * LINE + 136], &words[8 * LINE + 136], 64 * sizeof *words);
    config.picture = PICTURE_RANDOM;
    transmit(&config);
    for (size_t i = 7 * LINE + 136; i < 8 * LINE; i++)
        assert_int_not_equal(words[i], words[i + LINE]);
}

TEST(how_reads_are_split_makes_no_difference) {
    static const struct packet null_packet;
    static uint32_t pieces[WORDS];
    uint64_t seed = 1;
    struct transmitter_config config = tiny();
    config.bits_per_pixel = 30;
    config.phase = 3;
    config.scrambled = true;
    config.filler = &null_packet;
    config.packets_per_line = 2;
    transmit(&config);
    struct transmitter *transmitter = must_make(&config);
    for (size_t done = 0; done < WORDS;) {
        size_t count = random_below(&seed, 600) % (WORDS - done + 1);
        transmitter_read(transmitter, pieces + done, count);
        done += count;
    }
    transmitter_free(transmitter);
    assert_memory_equal(pieces, words, sizeof words);
}

static void assert_refused(struct transmitter_config config, const char *part) {
    struct error error;
    assert_null(transmitter_new(&config, &error));
    assert_contains(error.message, part);
}

TEST(impossible_configurations_are_refused) {
    struct transmitter_config config = tiny();
    config.bits_per_pixel = 32;
    assert_refused(config, "32 bits per pixel");
    config = tiny();
    config.phase = 1;
    assert_refused(config, "no packing phase 1");
    config = tiny();
    config.timing.h_total++;
    assert_refused(config, "lines of 201 pixels");
    config = tiny();
    config.timing.v_active++;
    assert_refused(config, "frames of 20 lines");
    config = tiny();
    config.lead_lines = 20;
    assert_refused(config, "20 lines before VSYNC");
}

TEST(a_full_queue_says_so) {
    struct transmitter_config config = tiny();
    struct transmitter *transmitter = must_make(&config);
    for (size_t i = 0; i <= TRANSMITTER_QUEUE_SIZE; i++)
        assert_int_equal(transmitter_queue(transmitter, &(struct packet){0}, 0), i < TRANSMITTER_QUEUE_SIZE);
    transmitter_free(transmitter);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_active_line_has_its_periods_in_place),
        cmocka_unit_test(a_gcp_is_laid_out_bit_for_bit),
        cmocka_unit_test(scrambling_starts_from_the_seeds_after_the_reset),
        cmocka_unit_test(a_reset_that_does_not_fit_waits_for_the_next_control_period),
        cmocka_unit_test(video_periods_of_720p_at_30_bits_alternate),
        cmocka_unit_test(the_active_space_holds_one_value_under_scrambling),
        cmocka_unit_test(frame_packing_has_the_published_spaces),
        cmocka_unit_test(only_the_random_picture_differs_between_lines),
        cmocka_unit_test(how_reads_are_split_makes_no_difference),
        cmocka_unit_test(impossible_configurations_are_refused),
        cmocka_unit_test(a_full_queue_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
