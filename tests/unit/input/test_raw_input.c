/* Raw captures, plain and compressed, and every way in which one can be wrong. */
#include "support/input_checks.h"

#include "base/bits.h"
#include "hdmi/codes.h"
#include "sim/faults.h"
#include "sim/source.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { COUNT = 6000, LONG_COUNT = 150000, DEAD_COUNT = 2500000 };
enum link { HDMI, SCRAMBLED, DVI, LINK_COUNT };

static uint32_t *link_words(enum link link, size_t count) {
    struct transmitter_config config = small_raster();
    config.scrambled = link == SCRAMBLED;
    config.dvi = link == DVI;
    return words_make(&config, count);
}

static struct text raw_of(const uint32_t *words, size_t count) {
    struct text file = {0};
    words_to_raw(words, count, &file);
    return file;
}

static uint32_t reversed(uint32_t value, uint32_t bits) {
    uint32_t result = 0;
    for (uint32_t i = 0; i < bits; i++)
        result = result << 1 | (value >> i & 1);
    return result;
}

static void assert_words_refused(uint32_t *words, size_t count, const char *part) {
    struct text file = raw_of(words, count);
    free(words);
    assert_refused(&file, NULL, part);
}

static void assert_words_read(uint32_t *words, size_t count) {
    struct text file = raw_of(words, count);
    assert_reads_as(&file, NULL, words, count);
    free(words);
}

TEST(every_kind_of_link_is_read_whole) {
    static const size_t counts[] = {200, 32767, 32768, 32769, LONG_COUNT};
    for (enum link link = HDMI; link < LINK_COUNT; link++)
        for (size_t i = 0; i < COUNT_OF(counts); i++)
            assert_words_read(link_words(link, counts[i]), counts[i]);
}

TEST(the_rate_comes_from_the_option_and_the_order_from_the_stream) {
    uint32_t *words = link_words(SCRAMBLED, COUNT);
    struct text file = raw_of(words, COUNT);
    struct stream_info info = assert_reads_as(&file, &(struct input_options){.rate_hz = 594e6}, words, COUNT);
    assert_true(info.character_rate_hz == 594e6 && info.has_control_order && !info.simulated);
    free(words);
}

TEST(zstd_frames_are_joined_and_skippable_ones_skipped) {
    uint32_t *words = link_words(HDMI, LONG_COUNT);
    struct text file = {0};
    for (size_t at = 0; at < sizeof *words * LONG_COUNT; at += 75000 + 1) {
        struct text frame = {0};
        size_t left = sizeof *words * LONG_COUNT - at;
        text_append(&frame, (const char *)words + at, left < 75001 ? left : 75001);
        text_compress(&frame);
        text_append(&file, "\x50\x2A\x4D\x18\x04\0\0\0size", 12);
        text_append(&file, frame.data, frame.size);
        text_free(&frame);
    }
    assert_reads_as(&file, NULL, words, LONG_COUNT);
    free(words);
}

TEST(damaged_zstd_is_named) {
    uint32_t *words = link_words(HDMI, LONG_COUNT);
    for (int damage = 0; damage < 4; damage++) {
        struct text file = raw_of(words, LONG_COUNT);
        text_compress(&file);
        if (damage < 2)
            file.size = damage ? file.size - 1 : 20;
        else if (damage == 2)
            file.data[file.size - 1] ^= 1;
        else
            text_puts(&file, "trailing junk");
        assert_refused(&file, NULL, damage < 2 ? "truncated: the zstd data" : "the zstd data is corrupt");
    }
    free(words);
}

static uint32_t *after_dead_link(uint32_t *words, size_t count) {
    uint32_t *all = calloc(DEAD_COUNT + count, sizeof *all);
    assert_non_null(all);
    memcpy(all + DEAD_COUNT, words, count * sizeof *words);
    free(words);
    return all;
}

TEST(a_dead_link_is_a_capture) {
    assert_words_read(after_dead_link(link_words(HDMI, COUNT), COUNT), DEAD_COUNT + COUNT);
    assert_words_read(calloc(1000, sizeof(uint32_t)), 1000);
}

TEST(noise_while_a_receiver_locks_is_kept) {
    uint64_t seed = 1;
    uint32_t *words = link_words(HDMI, LONG_COUNT);
    for (size_t i = 0; i < 70000; i++)
        words[i] = random_next(&seed) >> 2;
    assert_words_read(words, LONG_COUNT);
}

TEST(noise_is_refused) {
    static const size_t counts[] = {64, COUNT, DEAD_COUNT};
    uint64_t seed = 2;
    for (size_t i = 0; i < 2 * COUNT_OF(counts); i++) {
        uint32_t *words = malloc(counts[i / 2] * sizeof *words);
        assert_non_null(words);
        for (size_t k = 0; k < counts[i / 2]; k++)
            words[k] = random_next(&seed) >> (i % 2 * 2);
        assert_words_refused(words, counts[i / 2], "noise");
    }
}

TEST(a_cut_word_is_named_at_either_end) {
    for (enum link link = HDMI; link < LINK_COUNT; link++) {
        uint32_t *words = link_words(link, LONG_COUNT);
        for (size_t cut = 1; cut < 4; cut++) {
            char advice[32];
            struct text file = {0};
            text_append(&file, (const char *)words + cut, sizeof *words * LONG_COUNT - cut);
            snprintf(advice, sizeof advice, "(tail -c +%zu)", 5 - cut);
            assert_refused(&file, NULL, advice);

            text_append(&file, words, sizeof *words * LONG_COUNT - cut);
            if (cut == 2)
                text_compress(&file); /* so that the size is not known beforehand */
            assert_refused(&file, NULL, "cut mid-word at its end, at byte 59999");
        }
        free(words);
    }
}

TEST(a_lost_byte_is_placed) {
    uint32_t *words = link_words(HDMI, LONG_COUNT);
    struct text file = {0};
    text_append(&file, words, 400000);
    text_append(&file, (const char *)words + 400001, 100000);
    assert_refused(&file, NULL, "byte 4000");
    free(words);
}

TEST(words_stored_another_way_are_named) {
    static const char *const causes[] = {"big-endian", "halves are swapped", "each 32-bit word is reversed",
                                         "bits 31-2", "bits 31 and 30 hold something"};
    for (size_t i = 0; i < LINK_COUNT * COUNT_OF(causes); i++) {
        uint32_t *words = link_words((enum link)(i % LINK_COUNT), COUNT);
        for (uint32_t *word = words; word < words + COUNT; word++)
            *word = (const uint32_t[]){__builtin_bswap32(*word), *word << 16 | *word >> 16,
                                       reversed(*word, 32), *word << 2, *word | 1U << 31}[i / LINK_COUNT];
        assert_words_refused(words, COUNT, causes[i / LINK_COUNT]);
    }
}

TEST(a_reversed_bit_order_is_named) {
    for (size_t i = 0; i < 2 * LINK_COUNT; i++) {
        uint32_t *words = link_words((enum link)(i / 2), COUNT);
        for (uint32_t *word = words; word < words + COUNT; word++)
            *word = i % 2 ? reversed(*word, 30)
                          : word_of(reversed(word_code(*word, 0), 10), reversed(word_code(*word, 1), 10),
                                    reversed(word_code(*word, 2), 10));
        assert_words_refused(words, COUNT, "bit order is reversed");
    }
}

static uint32_t *permute(uint32_t *words, size_t count, const uint32_t places[CHANNEL_COUNT]) {
    for (uint32_t *word = words; word < words + count; word++)
        *word = word_code(*word, 0) << 10 * places[0] | word_code(*word, 1) << 10 * places[1] |
                word_code(*word, 2) << 10 * places[2];
    return words;
}

TEST(each_swap_of_channels_is_named) {
    static const uint32_t swaps[][CHANNEL_COUNT] = {{0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    for (size_t i = 0; i < COUNT_OF(swaps); i++) {
        char cause[80];
        snprintf(cause, sizeof cause, "swapped: the true channels 0, 1, 2 are in places %u, %u, %u",
                 swaps[i][0], swaps[i][1], swaps[i][2]);
        assert_words_refused(permute(link_words(HDMI, COUNT), COUNT, swaps[i]), COUNT, cause);
        assert_words_refused(permute(link_words(SCRAMBLED, COUNT), COUNT, swaps[i]), COUNT, cause);
        if (swaps[i][0]) /* DVI's channels 1 and 2 differ only in their pixels */
            assert_words_refused(permute(link_words(DVI, COUNT), COUNT, swaps[i]), COUNT, "swapped");
    }
    assert_words_refused(after_dead_link(permute(link_words(HDMI, COUNT), COUNT, swaps[0]), COUNT),
                         DEAD_COUNT + COUNT, "swapped");
}

TEST(a_swap_is_found_beyond_a_long_vertical_blanking) {
    enum { UHD_COUNT = 500000 };
    struct transmitter_config config =
        transmitter_config_for(&(struct video_mode){.vic = 97, .bits_per_pixel = 24});
    config.lead_lines = 1;
    for (config.packets_per_line = 0; config.packets_per_line < 2; config.packets_per_line++) {
        config.filler = small_raster().filler;
        assert_words_read(words_make(&config, UHD_COUNT), UHD_COUNT);
        assert_words_refused(permute(words_make(&config, UHD_COUNT), UHD_COUNT, (const uint32_t[]){0, 2, 1}),
                             UHD_COUNT, "places 0, 2, 1");
    }
}

TEST(inverted_channels_are_named) {
    static const char *const causes[] = {"channel 0 are inverted",        "channel 1 are inverted",
                                         "channels 0 and 1 are inverted", "channel 2 are inverted",
                                         "channels 0 and 2 are inverted", "channels 1 and 2 are inverted",
                                         "every channel are inverted"};
    for (uint32_t i = 0; i < 2 * COUNT_OF(causes); i++) {
        uint32_t *words = link_words(i % 2 ? SCRAMBLED : HDMI, COUNT), mask = i / 2 + 1;
        for (size_t k = 0; k < COUNT; k++)
            words[k] ^= 0x3FF * word_of(mask & 1, mask >> 1 & 1, mask >> 2);
        assert_words_refused(words, COUNT, causes[i / 2]);
    }
}

TEST(a_slipped_channel_is_named) {
    for (uint32_t i = 0; i < 9 * LINK_COUNT; i++) {
        uint32_t *words = link_words((enum link)(i / 9), COUNT), slip = i % 9 + 1, channel = (i + i / 9) % 3;
        for (size_t k = COUNT - 1; k > 0; k--) {
            uint32_t code = word_code(words[k], channel);
            uint32_t late = word_code(code << slip | word_code(words[k - 1], channel) >> (10 - slip), 0);
            words[k] ^= (code ^ late) << 10 * channel;
        }
        char cause[80];
        snprintf(cause, sizeof cause, "channel %u is bit-slipped: its characters start at bit %u", channel,
                 slip);
        assert_words_refused(words, COUNT, cause);
    }
}

/* What a faulty transmitter might send in place of a word. */
static uint32_t misbehave(uint32_t word, int fault) {
    const uint32_t idle = control_codes[0], high = control_codes[1], code0 = word_code(word, 0);
    bool control = code_table()[code0].code_class == CODE_CONTROL;
    bool video_preamble = control && word == word_of(code0, high, idle);
    bool video_guard = word == word_of(GUARD_CODE_AB, GUARD_CODE_55, GUARD_CODE_AB);
    switch (fault) {
    case 0: return video_preamble ? word_of(code0, idle, high) : word;
    case 1: return video_guard ? word ^ 0x3FFFFFFF : word;
    case 2: return control && word == word_of(code0, idle, idle) ? word_of(code0, high, idle) : word;
    case 3: return control ? word_of(code0, code0, code0) : word;
    case 4: return control ? word : word ^ word_of(0x100, 0x100, 0x100);
    case 5: return control ? word : 0;
    default: return word_of(code0, word_code(word, 1), 0);
    }
}

TEST(a_source_that_breaks_rules_is_not_refused) {
    for (int fault = 0; fault < 14; fault++) {
        uint32_t *words = link_words(fault % 2 ? DVI : HDMI, COUNT);
        for (size_t i = 0; i < COUNT; i++)
            words[i] = misbehave(words[i], fault / 2);
        assert_words_read(words, COUNT);
    }
}

TEST(no_fault_of_the_virtual_source_is_refused) {
    enum { SIM_COUNT = 450000 };
    static uint32_t words[SIM_COUNT];
    struct edid edid;
    struct error error;
    assert_true(edid_build(&(struct edid_request){0}, &edid, &error));
    for (size_t i = 0; sim_fault_at(i / 2); i++) {
        struct sim_source *source = sim_source_new(sim_fault_at(i / 2)->name, &error);
        struct dut_request request = {.mode = {.vic = i % 2 ? 97 : 2, .bits_per_pixel = 24}};
        assert_true(sim_source_read_edid(source, &edid, &error) &&
                    sim_source_output(source, &request, &error));
        size_t count = i % 2 ? SIM_COUNT : SIM_COUNT / 6;
        sim_source_read(source, words, count);
        sim_source_free(source);
        struct memory_file file = memory_file_make(words, count * sizeof *words);
        struct input input;
        if (!capture_open(file.path, &(struct input_options){0}, &input, &error))
            fail_msg("%s: %s", sim_fault_at(i / 2)->name, error.message);
        input_close(&input);
        close(file.descriptor);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_link_is_read_whole),
        cmocka_unit_test(the_rate_comes_from_the_option_and_the_order_from_the_stream),
        cmocka_unit_test(zstd_frames_are_joined_and_skippable_ones_skipped),
        cmocka_unit_test(damaged_zstd_is_named),
        cmocka_unit_test(a_dead_link_is_a_capture),
        cmocka_unit_test(noise_while_a_receiver_locks_is_kept),
        cmocka_unit_test(noise_is_refused),
        cmocka_unit_test(a_cut_word_is_named_at_either_end),
        cmocka_unit_test(a_lost_byte_is_placed),
        cmocka_unit_test(words_stored_another_way_are_named),
        cmocka_unit_test(a_reversed_bit_order_is_named),
        cmocka_unit_test(each_swap_of_channels_is_named),
        cmocka_unit_test(a_swap_is_found_beyond_a_long_vertical_blanking),
        cmocka_unit_test(inverted_channels_are_named),
        cmocka_unit_test(a_slipped_channel_is_named),
        cmocka_unit_test(a_source_that_breaks_rules_is_not_refused),
        cmocka_unit_test(no_fault_of_the_virtual_source_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
