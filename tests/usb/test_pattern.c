/* Every fault of one or two data wires is named, wherever in a frame the bytes begin. */
#include "device/analyzer/pattern.h"
#include "support/frames.h"
#include "support/testing.h"
#include "usb/wires.h"

#include <stdio.h>
#include <stdlib.h>

enum { FRAMES = 12 };

/* The diagnosis; empty if it is sound. */
static struct error diagnose(const char *fault, size_t skipped) {
    struct frame_writer writer = {0};
    for (uint32_t i = 0; i < FRAMES; i++)
        frames_add_pattern(&writer, 8216, 0);
    struct wires wires = {0}, unused;
    assert_true(!fault[0] || wires_inject(&wires, &unused, fault));
    uint8_t *bytes = (uint8_t *)writer.bytes.data + skipped;
    size_t size = wires_carry(&wires, bytes, writer.bytes.size - skipped);

    struct pattern *pattern = calloc(1, sizeof *pattern);
    assert_non_null(pattern);
    for (size_t at = 0; at < size; at += 510)
        pattern_feed(pattern, bytes + at, size - at < 510 ? size - at : 510);
    assert_true(pattern->frames > 0 || pattern_settled(pattern));
    struct error error = {""};
    assert_int_equal(pattern_sound(pattern, &error), !fault[0]);
    free(pattern);
    text_free(&writer.bytes);
    return error;
}

static void expect(const char *fault, uint32_t one, uint32_t other, const char *words) {
    static uint64_t seed = 1;
    char line[64];
    snprintf(line, sizeof line, "%s %u %u", fault, one, other);
    struct error diagnosis = diagnose(line, random_below(&seed, PATTERN_FRAME_SIZE));
    assert_contains(diagnosis.message, words);
}

TEST(a_whole_pattern_is_sound) {
    for (size_t skipped = 0; skipped < PATTERN_FRAME_SIZE; skipped += 1027)
        diagnose("", skipped);
}

TEST(a_fault_of_one_wire_is_named) {
    for (uint32_t wire = 0; wire < DATA_WIRES; wire++) {
        char words[64];
        snprintf(words, sizeof words, "D%u is stuck low", wire);
        expect("stuck-low", wire, 0, words);
        snprintf(words, sizeof words, "D%u is stuck high", wire);
        expect("stuck-high", wire, 0, words);
        snprintf(words, sizeof words, "wrong bits on D%u:", wire);
        expect("open", wire, 0, words);
        expect("flips", wire, 3001, words);
    }
}

TEST(a_fault_of_two_wires_is_named) {
    for (uint32_t one = 0; one < DATA_WIRES; one++) {
        for (uint32_t other = one + 1; other < DATA_WIRES; other++) {
            char words[64];
            snprintf(words, sizeof words, ": D%u carries bit %u, D%u carries bit %u.", one, other, other,
                     one);
            expect("swapped", one, other, words);
            snprintf(words, sizeof words, "D%u and D%u always agree", one, other);
            expect("shorted", one, other, words);
        }
    }
}

TEST(lost_bytes_are_not_blamed_on_a_data_wire) {
    static const uint32_t every[] = {3, 5, 64, 257, 500, 511, 1028, 1029, 4112, 9001};
    for (size_t i = 0; i < sizeof every / sizeof every[0]; i++)
        expect("loses", every[i], 0, "lost or doubled");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_whole_pattern_is_sound),
        cmocka_unit_test(a_fault_of_one_wire_is_named),
        cmocka_unit_test(a_fault_of_two_wires_is_named),
        cmocka_unit_test(lost_bytes_are_not_blamed_on_a_data_wire),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
