/* However broken a period stream is, the decoder and the rules keep going, and how it is split makes no
 * difference. */
#include "rules/check.h"
#include "support/link.h"
#include "support/testing.h"

#include <stdlib.h>
#include <string.h>

enum { TRIALS = 39 };

static struct check_result whole, in_pieces;

static void check_in_chunks(struct token_span span, uint32_t most, uint64_t seed,
                            struct check_result *result) {
    struct check *check = check_new(27e6, NULL, NULL);
    assert_non_null(check);
    for (size_t at = 0; at < span.count;) {
        size_t count = 1 + random_below(&seed, most);
        count = count < span.count - at ? count : span.count - at;
        check_feed(check, (struct token_span){span.tokens + at, count});
        at += count;
    }
    check_finish(check, result);
    check_free(check);
}

static void mangle(uint16_t *tokens, size_t count, uint32_t changes, uint64_t *seed) {
    for (; changes > 0; changes--) {
        size_t at = random_below(seed, (uint32_t)count);
        size_t from = random_below(seed, (uint32_t)count);
        size_t length = random_below(seed, 200);
        switch (random_below(seed, 4)) {
        case 0: tokens[at] = (uint16_t)random_next(seed); break;
        case 1: tokens[at] ^= (uint16_t)(1U << random_below(seed, 3)); break;
        case 2: tokens[at] = token_make(TOKEN_MARK, random_below(seed, 40)); break;
        default:
            if (at + length < count && from + length < count)
                memmove(tokens + at, tokens + from, length * sizeof *tokens);
        }
    }
}

static void assert_same_results(uint32_t trial) {
    uint32_t differences = whole.findings.count != in_pieces.findings.count ||
                           whole.summary.whole_fields != in_pieces.summary.whole_fields ||
                           memcmp(whole.summary.packet_counts, in_pieces.summary.packet_counts,
                                  sizeof whole.summary.packet_counts) != 0;
    for (size_t i = 0; i < whole.findings.count && !differences; i++)
        differences += whole.findings.list[i].rule != in_pieces.findings.list[i].rule ||
                       whole.findings.list[i].count != in_pieces.findings.list[i].count;
    if (differences)
        fail_msg("trial %u depends on how it is split", trial);
}

static void try_mangled(const struct link *link, uint32_t trials) {
    struct text clean = {0};
    link_send(link, &clean);
    struct token_span span = link_span(&clean);
    uint16_t *tokens = malloc(clean.size);
    assert_non_null(tokens);
    for (uint32_t trial = 0; trial < trials; trial++) {
        uint64_t seed = trial;
        uint64_t characters = 0;
        memcpy(tokens, span.tokens, clean.size);
        mangle(tokens, span.count, 1U << trial % 13, &seed);
        for (size_t i = 0; i < span.count; i++)
            characters += token_characters(tokens[i]);
        check_in_chunks((struct token_span){tokens, span.count}, UINT32_MAX, seed, &whole);
        check_in_chunks((struct token_span){tokens, span.count}, 7, seed, &in_pieces);
        assert_int_equal(whole.summary.characters, characters);
        assert_same_results(trial);
    }
    free(tokens);
    text_free(&clean);
}

TEST(mangled_streams_decode_alike_in_any_chunks) {
    struct packet packets[] = {
        link_avi(2, ENCODING_RGB), {{PACKET_GCP}, {0, 6, 1}}, {{PACKET_AUDIO_SAMPLE, 1}, {1}}};
    struct link links[] = {
        link_small(30),
        {.config = transmitter_config_for(&(struct video_mode){.vic = 2, .bits_per_pixel = 36}),
         .fields = 3}};
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        links[i].config.field_packets = packets;
        links[i].config.field_packet_count = COUNT_OF(packets);
        links[i].config.scrambled = i == 0;
        try_mangled(&links[i], TRIALS);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(mangled_streams_decode_alike_in_any_chunks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
