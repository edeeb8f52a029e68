#include "base/bits.h"
#include "support/frames.h"
#include "support/testing.h"

#include <string.h>

struct outcome {
    enum wire_result result; /* the last */
    size_t frames;
    struct wire_status status;
    struct text tokens;
    bool has_marks, has_scrambled_control;
    struct error error;
};

static void drain(struct wire_parser *parser, struct outcome *outcome) {
    struct wire_frame frame;
    while ((outcome->result = wire_parser_next(parser, &frame, &outcome->error)) == WIRE_FRAME) {
        outcome->frames++;
        outcome->has_marks |= frame.has_marks;
        outcome->has_scrambled_control |= frame.has_scrambled_control;
        if (frame.type == WIRE_STATUS)
            outcome->status = frame.status;
        else if (frame.type == WIRE_STREAM)
            text_append(&outcome->tokens, frame.tokens.tokens, frame.tokens.count * sizeof(uint16_t));
    }
}

static void feed(struct wire_parser *parser, const void *bytes, size_t size, struct outcome *outcome) {
    size_t room;
    uint8_t *space = wire_parser_space(parser, &room);
    assert_true(room >= size);
    memcpy(space, bytes, size);
    wire_parser_commit(parser, size);
    drain(parser, outcome);
}

/* A nonce of 0 stands for no hunt. The caller frees `tokens`. */
static struct outcome parse(const struct text *bytes, uint32_t nonce) {
    struct outcome outcome = {0};
    struct wire_parser *parser = wire_parser_new();
    if (nonce)
        wire_parser_hunt(parser, nonce);
    feed(parser, bytes->data, bytes->size, &outcome);
    wire_parser_free(parser);
    return outcome;
}

static void assert_damaged(struct frame_writer *writer, size_t good_frames, const char *words) {
    struct outcome outcome = parse(&writer->bytes, 0);
    assert_int_equal(outcome.result, WIRE_DAMAGED);
    assert_int_equal(outcome.frames, good_frames);
    assert_contains(outcome.error.message, words);
    text_free(&outcome.tokens);
    text_free(&writer->bytes);
}

#define SPAN(...) ((struct token_span){(uint16_t[]){__VA_ARGS__}, COUNT_OF(((uint16_t[]){__VA_ARGS__}))})

TEST(a_command_is_the_documented_example) {
    uint8_t bytes[WIRE_COMMAND_SIZE];
    wire_command(bytes, WIRE_IDENTIFY, 0, 0x12345678);
    assert_memory_equal(bytes, "\xC5\x01\x00\x78\x56\x34\x12\x33", sizeof bytes);
}

/* Written out from the document, so that the parser and the tests' writer cannot drift together. */
TEST(a_status_frame_has_the_documented_layout) {
    char frame[] = "\xB7\x48\x43\x7E\x01\x00\x18\x00\x05\x00\x00\x00"
                   "\x78\x56\x34\x12\x01\x00\x09\x00\x1F\x00\x03\x01"
                   "\x20\xA3\x5A\x00\x64\x00\x00\x00\x02\x00\x00\x00"
                   "\x5F\xD7\x6B\x42";
    struct outcome outcome = parse(&(struct text){.data = frame, .size = sizeof frame - 1}, 0);
    assert_int_equal(outcome.frames, 1);
    struct wire_status expected = {0x12345678, 1, 9, 0x1F, 0x103, 5940000, 100, 2, 0};
    assert_memory_equal(&outcome.status, &expected, sizeof expected);
}

TEST(a_longer_status_gives_the_highest_rate_and_may_go_on) {
    static const uint8_t payload[32] = {[4] = 1, [24] = 0x40, 0x11, 0x8B, 0x05, 0xFF};
    struct frame_writer writer = {0};
    frames_add(&writer, WIRE_STATUS, payload, sizeof payload);
    assert_int_equal(parse(&writer.bytes, 0).status.max_rate_hz, 93000000);
    text_free(&writer.bytes);
}

static void add_random_stream(uint64_t *seed, struct frame_writer *writer, struct text *expected) {
    uint32_t characters = 0;
    for (size_t frame = 0; frame < 80; frame++) {
        uint16_t tokens[WIRE_TOKENS_MAX - 2] = {token_make(TOKEN_VIDEO, 0)};
        size_t count = frame == 7 ? COUNT_OF(tokens) : 1 + random_below(seed, COUNT_OF(tokens));
        for (size_t i = 1; i < count; i++) {
            uint16_t token = (uint16_t)random_next(seed);
            tokens[i] = token_kind(token) == TOKEN_MARK ? token_make(TOKEN_ISLAND, 0) : token;
            if (random_below(seed, 100) == 0)
                tokens[i] = WIRE_PADDING;
        }
        for (size_t i = 0; i < count; i++) {
            characters += token_characters(tokens[i]);
            if (tokens[i] != WIRE_PADDING)
                text_append(expected, &tokens[i], sizeof tokens[i]);
        }
        frames_add_stream(writer, characters, (struct token_span){tokens, count});
    }
}

TEST(tokens_survive_any_split_into_usb_transfers) {
    for (uint64_t round = 1; round <= 8; round++) {
        uint64_t seed = round;
        struct frame_writer writer = {.sequence = UINT32_MAX - 9};
        struct text expected = {0};
        add_random_stream(&seed, &writer, &expected);
        struct wire_parser *parser = wire_parser_new();
        struct outcome outcome = {0};
        for (size_t at = 0, size; at < writer.bytes.size; at += size) {
            size = 1 + random_below(&seed, random_below(&seed, 2) ? 40 : 60000);
            size = size < writer.bytes.size - at ? size : writer.bytes.size - at;
            struct text transfer = {0};
            frames_to_usb_packets(&(struct text){.data = writer.bytes.data + at, .size = size}, &transfer);
            uint8_t *bytes = (uint8_t *)transfer.data;
            feed(parser, bytes, wire_strip_usb_status(bytes, transfer.size, bytes), &outcome);
            assert_int_equal(outcome.result, WIRE_NEEDS_MORE);
            text_free(&transfer);
        }
        assert_int_equal(outcome.tokens.size, expected.size);
        assert_memory_equal(outcome.tokens.data, expected.data, expected.size);
        wire_parser_free(parser);
        text_free(&outcome.tokens);
        text_free(&expected);
        text_free(&writer.bytes);
    }
}

TEST(marks_and_scrambling_are_noticed_at_every_place) {
    uint16_t tokens[100];
    for (size_t place = 0; place < 2 * COUNT_OF(tokens); place++) {
        bool mark = place % 2;
        for (size_t i = 0; i < COUNT_OF(tokens); i++)
            tokens[i] = token_make(TOKEN_ISLAND, 0xFFF);
        tokens[place / 2] =
            mark ? token_make(TOKEN_MARK, MARK_LOCK_LOST) : token_make(TOKEN_CONTROL, TOKEN_SCRAMBLED);
        struct frame_writer writer = {0};
        frames_add_stream(&writer, (uint32_t)COUNT_OF(tokens) - mark,
                          (struct token_span){tokens, COUNT_OF(tokens)});
        struct outcome outcome = parse(&writer.bytes, 0);
        assert_int_equal(outcome.frames, 1);
        assert_int_equal(outcome.has_marks, mark);
        assert_int_equal(outcome.has_scrambled_control, !mark);
        text_free(&outcome.tokens);
        text_free(&writer.bytes);
    }
}

TEST(a_packet_of_status_alone_holds_no_data) {
    uint8_t transfer[WIRE_USB_PACKET_SIZE + WIRE_USB_STATUS_SIZE] = {0}, data[sizeof transfer];
    assert_int_equal(wire_strip_usb_status(transfer, 0, data), 0);
    assert_int_equal(wire_strip_usb_status(transfer, 1, data), 0);
    assert_int_equal(wire_strip_usb_status(transfer, 2, data), 0);
    assert_int_equal(wire_strip_usb_status(transfer, sizeof transfer, data), 510);
}

TEST(no_flipped_bit_gets_through) {
    struct frame_writer writer = {0};
    frames_add_stream(&writer, 6, SPAN(0x0001, 0xC004, 0x4123));
    for (size_t bit = 0; bit < 8 * writer.bytes.size; bit++) {
        uint8_t *byte = (uint8_t *)writer.bytes.data + bit / 8;
        *byte ^= (uint8_t)(1U << bit % 8);
        assert_int_equal(parse(&writer.bytes, 0).frames, 0);
        *byte ^= (uint8_t)(1U << bit % 8);
    }
    writer.bytes.data[WIRE_HEADER_SIZE] ^= 1;
    assert_damaged(&writer, 0, "bad CRC");
}

TEST(a_missing_frame_is_a_sequence_gap) {
    struct frame_writer writer = {0};
    frames_add_stream(&writer, 1, SPAN(0x0000));
    writer.sequence++;
    frames_add_stream(&writer, 2, SPAN(0x0000));
    assert_damaged(&writer, 1, "frame 2 where 1 was due");
}

TEST(tokens_must_add_up_to_the_count) {
    struct frame_writer writer = {0};
    frames_add_stream(&writer, 11, SPAN(0x1000, 0xC00A, 0xB001));
    frames_add_stream(&writer, 13, SPAN(0x1000));
    assert_damaged(&writer, 1, "add up to 12 characters where it counted 13");
}

TEST(an_analyzer_cannot_confirm_for_the_operator) {
    struct frame_writer writer = {0};
    frames_add_stream(&writer, 1, SPAN(0x0000, token_make(TOKEN_MARK, MARK_SWITCH_CONFIRMED)));
    assert_damaged(&writer, 0, "B004");
}

TEST(a_repeat_needs_a_symbol_since_the_lock) {
    struct frame_writer writer = {0};
    frames_add_stream(&writer, 1, SPAN(WIRE_PADDING, 0x0000, 0xB001, 0xB001, WIRE_PADDING));
    frames_add_stream(&writer, 3, SPAN(0xC002));
    assert_damaged(&writer, 1, "no symbol before it");
}

TEST(nothing_after_a_marked_hole_is_delivered) {
    struct frame_writer writer = {0};
    frames_add_stream(&writer, 999, SPAN(0x0001, 0xB000, 0x0002));
    struct outcome outcome = parse(&writer.bytes, 0);
    assert_int_equal(outcome.tokens.size, 4);
    assert_memory_equal(outcome.tokens.data, SPAN(0x0001, 0xB000).tokens, 4);
    text_free(&outcome.tokens);
    text_free(&writer.bytes);
}

TEST(malformed_payloads_are_named) {
    static const struct {
        uint32_t type;
        size_t size;
        const char *words;
    } cases[] = {{WIRE_STATUS, 4, "status frame of only 4"}, {WIRE_STATUS, 22, "status frame of only 22"},
                 {WIRE_STREAM, 2, "stream frame of only 2"}, {WIRE_STREAM, 7, "impossible length 7"},
                 {WIRE_SNAPSHOT, 6, "no whole number"},      {9, 0, "unknown type 9"}};
    static const uint8_t payload[WIRE_STATUS_SIZE] = {[4] = WIRE_VERSION};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct frame_writer writer = {0};
        frames_add(&writer, cases[i].type, payload, cases[i].size);
        assert_damaged(&writer, 0, cases[i].words);
    }
}

TEST(another_version_needs_only_nonce_and_number) {
    struct frame_writer writer = {0};
    frames_add(&writer, WIRE_STATUS, (const uint8_t[]){7, 0, 0, 0, 2, 0}, 6);
    assert_int_equal(parse(&writer.bytes, 7).status.version, 2);
    text_free(&writer.bytes);
}

TEST(a_hunt_gets_past_left_overs_cut_anywhere) {
    static const uint32_t words[200];
    for (size_t cut = 0; cut < 100; cut++) {
        struct frame_writer writer = {0};
        frames_add_status(&writer, &(struct wire_status){.nonce = 0xA1B2C341, .version = WIRE_VERSION});
        frames_add_snapshot(&writer, words, COUNT_OF(words));
        writer.bytes.size = cut;
        writer.sequence = 500;
        frames_add_status(&writer, &(struct wire_status){.nonce = 0xA1B2C342, .version = WIRE_VERSION});
        struct outcome outcome = parse(&writer.bytes, 0xA1B2C342);
        assert_int_equal(outcome.frames, 1);
        assert_int_equal(outcome.status.nonce, 0xA1B2C342);
        text_free(&writer.bytes);
    }
}

TEST(damage_lasts_until_the_next_hunt) {
    struct frame_writer writer = {0};
    frames_add_status(&writer, &(struct wire_status){.nonce = 5, .version = WIRE_VERSION});
    struct wire_parser *parser = wire_parser_new();
    struct outcome outcome = {0};
    feed(parser, "not a frame at all", 18, &outcome);
    feed(parser, writer.bytes.data, writer.bytes.size, &outcome);
    assert_int_equal(outcome.result, WIRE_DAMAGED);
    assert_contains(outcome.error.message, "sync word");
    wire_parser_hunt(parser, 5);
    drain(parser, &outcome);
    assert_int_equal(outcome.frames, 1);
    wire_parser_free(parser);
    text_free(&writer.bytes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_command_is_the_documented_example),
        cmocka_unit_test(a_status_frame_has_the_documented_layout),
        cmocka_unit_test(a_longer_status_gives_the_highest_rate_and_may_go_on),
        cmocka_unit_test(tokens_survive_any_split_into_usb_transfers),
        cmocka_unit_test(marks_and_scrambling_are_noticed_at_every_place),
        cmocka_unit_test(a_packet_of_status_alone_holds_no_data),
        cmocka_unit_test(no_flipped_bit_gets_through),
        cmocka_unit_test(a_missing_frame_is_a_sequence_gap),
        cmocka_unit_test(tokens_must_add_up_to_the_count),
        cmocka_unit_test(an_analyzer_cannot_confirm_for_the_operator),
        cmocka_unit_test(a_repeat_needs_a_symbol_since_the_lock),
        cmocka_unit_test(nothing_after_a_marked_hole_is_delivered),
        cmocka_unit_test(malformed_payloads_are_named),
        cmocka_unit_test(another_version_needs_only_nonce_and_number),
        cmocka_unit_test(a_hunt_gets_past_left_overs_cut_anywhere),
        cmocka_unit_test(damage_lasts_until_the_next_hunt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
