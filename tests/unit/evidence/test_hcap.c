/* The capture container: what is written is read back, and damage anywhere is named and never handed on. */
#include "support/input_checks.h"

#include "base/bits.h"
#include "base/file.h"

#include "evidence/capture.h"
#include "tmds/tmds.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { FEW = 40, MANY = 1200000, PREAMBLE = 16, HEADER = 20, START_RECORD = HEADER + 12 };

static uint16_t tokens[MANY];
static const struct stream_info first_info = {.character_rate_hz = 594e6 / 1.001, .simulated = true};

static int make_tokens(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (size_t i = 0; i < MANY; i++)
        tokens[i] = (uint16_t)random_below(&seed, TOKEN_REPEAT << 12); /* marks too */
    return 0;
}

static struct text finish(struct recorder *recorder, struct memory_file memory,
                          const struct stream_info *info, const char *trouble) {
    struct error error;
    struct text file = {0};
    assert_true(recorder_finish(recorder, info, trouble, &error) &&
                file_read(memory.path, 1 << 30, &file, &error));
    close(memory.descriptor);
    return file;
}

static struct text record(size_t count, const char *trouble) {
    struct memory_file memory = memory_file_make("", 0);
    struct error error;
    struct recorder *recorder = recorder_open(memory.path, &first_info, &error);
    assert_non_null(recorder);
    assert_true(recorder_write(recorder, (struct token_span){tokens, count / 3}, &error));
    assert_true(recorder_write(recorder, (struct token_span){tokens + count / 3, count - count / 3}, &error));
    struct stream_info last_info = first_info;
    last_info.has_control_order = true;
    last_info.control_order = control_order_at(100);
    return finish(recorder, memory, &last_info, trouble);
}

/* Returns how many tokens came before the error. They are all right. */
static size_t assert_ends_with(const struct text *file, const char *part) {
    struct reading reading = reading_of(file, NULL);
    size_t size = reading.symbols.size;
    assert_false(reading.good);
    assert_contains(reading.error.message, part);
    assert_memory_equal(text_string(&reading.symbols), tokens, size);
    text_free(&reading.symbols);
    return size / sizeof *tokens;
}

TEST(tokens_rate_origin_and_order_come_back) {
    static const size_t counts[] = {0, FEW, 1 << 19, MANY};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        struct text file = record(counts[i], NULL);
        if (i == 1)
            text_compress(&file);
        struct reading reading = reading_of(&file, NULL);
        struct control_order order = control_order_at(100);
        assert_true(reading.good && reading.info.simulated && reading.info.has_control_order);
        assert_true(reading.info.character_rate_hz == first_info.character_rate_hz);
        assert_memory_equal(&reading.info.control_order, &order, sizeof order);
        assert_int_equal(reading.symbols.size, counts[i] * sizeof *tokens);
        assert_memory_equal(text_string(&reading.symbols), tokens, reading.symbols.size);
        text_free(&reading.symbols);
        text_free(&file);
    }
}

static struct text record_video_run(const uint32_t *repeats, size_t count) {
    struct memory_file memory = memory_file_make("", 0);
    struct error error;
    struct recorder *recorder = recorder_open(memory.path, &first_info, &error);
    for (size_t i = 0; i <= count; i++) {
        uint16_t token = i ? token_make(TOKEN_REPEAT, repeats[i - 1]) : token_make(TOKEN_VIDEO, 0);
        assert_true(recorder && recorder_write(recorder, (struct token_span){&token, 1}, &error));
    }
    return finish(recorder, memory, &first_info, NULL);
}

TEST(a_split_run_is_stored_whole_as_far_as_a_token_holds_it) {
    struct text whole = record_video_run((const uint32_t[]){TOKEN_REPEAT_MAX, 1}, 2);
    struct text split = record_video_run((const uint32_t[]){100, 7, TOKEN_REPEAT_MAX - 107, 1}, 4);
    struct reading reading = reading_of(&split, NULL);
    assert_int_equal(reading.symbols.size, (TOKEN_REPEAT_MAX + 2) * sizeof *tokens);
    assert_int_equal(split.size, whole.size);
    assert_memory_equal(split.data, whole.data, whole.size);
    text_free(&reading.symbols);
    text_free(&whole);
    text_free(&split);
}

TEST(trouble_comes_back_after_the_tokens) {
    struct text file = record(FEW, "the analyzer was unplugged");
    assert_int_equal(assert_ends_with(&file, "the analyzer was unplugged"), FEW);
    text_free(&file);
    file = record(FEW, "");
    assert_ends_with(&file, "the stream broke off");
    text_free(&file);
}

TEST(a_cut_at_any_byte_is_truncation) {
    struct text file = record(FEW, NULL);
    while (--file.size)
        assert_ends_with(&file, "the capture is truncated at byte");
    text_free(&file);
}

TEST(any_wrong_bit_is_corruption) {
    struct text file = record(FEW, NULL);
    for (size_t bit = 0; bit < 8 * file.size; bit++) {
        ((uint8_t *)file.data)[bit / 8] ^= (uint8_t)(1 << bit % 8);
        assert_ends_with(&file, "the capture is corrupt");
        ((uint8_t *)file.data)[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    text_free(&file);
}

TEST(records_before_the_damage_are_handed_on) {
    struct text file = record(MANY, NULL);
    file.data[file.size / 2] ^= 1;
    assert_int_equal(assert_ends_with(&file, "fails its checksum"), 1 << 19);
    text_free(&file);
}

TEST(a_missing_record_is_corruption) {
    struct text file = record(MANY, NULL);
    char *first = file.data + PREAMBLE + START_RECORD;
    size_t size = HEADER + load_le32((const uint8_t *)first + 8);
    file.size -= size;
    memmove(first, first + size, file.size - PREAMBLE - START_RECORD);
    assert_int_equal(assert_ends_with(&file, "missing or out of order"), 0);
    text_free(&file);
}

TEST(trailing_bytes_and_a_newer_version_are_named) {
    struct text file = record(FEW, NULL);
    text_puts(&file, "\n");
    assert_ends_with(&file, "trailing bytes");
    uint8_t *preamble = (uint8_t *)file.data;
    store_le(preamble + 8, 2, 4);
    store_le(preamble + 12, crc32(0, preamble, 12), 4);
    assert_refused(&file, NULL, "format version 2");
}

TEST(a_failed_write_is_reported) {
    struct error error;
    assert_null(recorder_open("/dev/full", &first_info, &error));
    assert_string_equal(error.message, "/dev/full: cannot write: No space left on device");
    assert_null(recorder_open("/no/such/folder.hcap", &first_info, &error));
    assert_contains(error.message, "No such file or directory");
}

TEST(two_seconds_of_2160p60_are_under_a_megabyte) {
    struct transmitter_config config =
        transmitter_config_for(&(struct video_mode){.vic = 97, .bits_per_pixel = 24});
    static const struct packet infoframes[] = {{{0x82, 2, 13}, {0xD6, 0x10, 0x28, 0, 0x61}},
                                               {{0x87, 1, 26}, {0x5C, 2}}};
    config.field_packets = infoframes;
    config.field_packet_count = COUNT_OF(infoframes);
    struct error error;
    struct transmitter *transmitter = transmitter_new(&config, &error);
    struct tmds *tmds = tmds_new();
    struct memory_file memory = memory_file_make("", 0);
    struct recorder *recorder = recorder_open(memory.path, &first_info, &error);
    /* The scrambler starts anew in each field, so one field's tokens are every field's. */
    static uint32_t words[4400];
    struct text field = {0};
    for (size_t line = 0; line < 2 * 2250; line++) {
        struct token_span span;
        transmitter_read(transmitter, words, COUNT_OF(words));
        assert_true(tmds_feed(tmds, words, COUNT_OF(words), &span, &error));
        if (line >= 2250)
            text_append(&field, span.tokens, span.count * sizeof *span.tokens);
    }
    struct token_span span = {(const uint16_t *)(const void *)field.data, field.size / sizeof *span.tokens};
    for (size_t i = 0; i < 120; i++)
        assert_true(recorder_write(recorder, span, &error));
    text_free(&field);
    struct text file = finish(recorder, memory, &first_info, NULL);
    print_message("%zu bytes\n", file.size);
    assert_in_range(file.size, 1000, 1000000);
    text_free(&file);
    tmds_free(tmds);
    transmitter_free(transmitter);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tokens_rate_origin_and_order_come_back),
        cmocka_unit_test(a_split_run_is_stored_whole_as_far_as_a_token_holds_it),
        cmocka_unit_test(trouble_comes_back_after_the_tokens),
        cmocka_unit_test(a_cut_at_any_byte_is_truncation),
        cmocka_unit_test(any_wrong_bit_is_corruption),
        cmocka_unit_test(records_before_the_damage_are_handed_on),
        cmocka_unit_test(a_missing_record_is_corruption),
        cmocka_unit_test(trailing_bytes_and_a_newer_version_are_named),
        cmocka_unit_test(a_failed_write_is_reported),
        cmocka_unit_test(two_seconds_of_2160p60_are_under_a_megabyte),
    };
    return cmocka_run_group_tests(tests, make_tokens, NULL);
}
