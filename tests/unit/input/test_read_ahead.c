/* Reducing ahead of one's turn, on a second thread, must give what reducing in order gives. */
#include "base/file.h"
#include "evidence/capture.h"
#include "support/link.h"
#include "support/testing.h"
#include "tmds/tmds.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WORDS = 7000003, RUN_UP = 4096, STEP = 20011 };

static uint32_t words[WORDS];
static uint16_t in_order[WORDS];
static uint16_t scratch[STEP];

static void transmit(bool scrambled, uint32_t faults, uint64_t seed) {
    static const struct packet filler = {{PACKET_AUDIO_SAMPLE, 1}, {1, 2, 3}};
    struct transmitter_config config =
        transmitter_config_for(&(struct video_mode){.vic = 4, .bits_per_pixel = 24});
    struct error error;
    config.scrambled = scrambled;
    config.filler = &filler;
    config.packets_per_line = 3;
    struct transmitter *transmitter = transmitter_new(&config, &error);
    assert_non_null(transmitter);
    transmitter_read(transmitter, words, WORDS);
    transmitter_free(transmitter);
    for (; faults > 0; faults--) {
        uint32_t at = 200000 + random_below(&seed, WORDS - 300000);
        if (faults % 50 == 0)
            memset(words + at, 0, 50000 * sizeof *words);
        else if (faults % 10 == 0)
            words[at] = words[random_below(&seed, WORDS)];
        else
            words[at] ^= 1U << random_below(&seed, 30);
    }
}

/* Stores one symbol for each character, or checks them against what was stored. */
static void expand(struct token_span span, size_t *done, bool store) {
    for (size_t i = 0; i < span.count; i++) {
        uint16_t symbol = token_kind(span.tokens[i]) == TOKEN_REPEAT ? in_order[*done - 1] : span.tokens[i];
        for (uint32_t n = token_characters(span.tokens[i]); n > 0; n--, (*done)++) {
            if (*done == WORDS || (!store && in_order[*done] != symbol))
                fail_msg("character %zu differs", *done);
            in_order[*done] = symbol;
        }
    }
}

/* Returns how many stretches were taken from a guess. */
static size_t reduce(bool guessing) {
    struct tmds *tmds = tmds_new();
    struct token_span span;
    struct error error;
    size_t done = 0;
    size_t guessed = 0;
    assert_non_null(tmds);
    struct reducer earlier = *tmds_state(tmds);
    for (size_t at = 0; at < WORDS; at += STEP) {
        size_t count = WORDS - at < STEP ? WORDS - at : STEP;
        struct reducer before = earlier;
        earlier = *tmds_state(tmds);
        if (guessing && at > 0) {
            tmds_guess(&before, STEP, words + at - RUN_UP, RUN_UP, scratch);
            struct reducer after = before;
            struct reducer_result result = reducer_run(&after, words + at, count, scratch);
            if (result.stop == REDUCER_DONE && tmds_skip(tmds, &before, &after, count)) {
                expand((struct token_span){scratch, result.tokens}, &done, false);
                guessed++;
                continue;
            }
        }
        assert_true(tmds_feed(tmds, words + at, count, &span, &error));
        expand(span, &done, !guessing);
    }
    assert_true(tmds_flush(tmds, &span, &error));
    expand(span, &done, !guessing);
    assert_int_equal(done, WORDS);
    tmds_free(tmds);
    return guessed;
}

static enum stream_status read_as_file(size_t *done, struct error *error) {
    char path[] = "/tmp/hdmicts-test-XXXXXX";
    int descriptor = mkstemp(path);
    struct input input;
    struct token_span span;
    enum stream_status status;
    assert_true(file_write_all(descriptor, words, sizeof words));
    close(descriptor);
    assert_true(capture_open(path, &(struct input_options){0}, &input, error));
    unlink(path);
    while ((status = input.stream->read(input.stream, &span, error)) == STREAM_DATA)
        expand(span, done, false);
    input_close(&input);
    return status;
}

TEST(guesses_are_mostly_right_and_never_change_the_stream) {
    for (uint32_t trial = 0; trial < 4; trial++) {
        struct error error;
        size_t done = 0;
        transmit(trial & 1, trial & 2 ? 400 : 0, trial);
        reduce(false);
        assert_in_range(reduce(true), WORDS / STEP * 8 / 10, WORDS / STEP);
        assert_int_equal(read_as_file(&done, &error), STREAM_END);
        assert_int_equal(done, WORDS);
    }
}

TEST(a_word_that_is_no_character_is_named_wherever_it_lies) {
    struct error error;
    size_t done = 0;
    transmit(true, 0, 0);
    reduce(false);
    words[5000000] |= 1U << 31;
    assert_int_equal(read_as_file(&done, &error), STREAM_ERROR);
    assert_contains(error.message, "byte 20000000");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(guesses_are_mostly_right_and_never_change_the_stream),
        cmocka_unit_test(a_word_that_is_no_character_is_named_wherever_it_lies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
