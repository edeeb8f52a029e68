#include "pattern.h"

#include "base/bits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { FIXED_HEADER_SIZE = 8, TALLY_SIZE = 4, CRC_AT = PATTERN_FRAME_SIZE - WIRE_CRC_SIZE, ALL_WIRES = 0xFF };

/* A header that is wrong on this many wires is not where it should be. */
enum { WIRES_OF_A_SLIP = 5 };

/* The sequence number, the tally and the CRC differ from frame to frame. */
static bool is_fixed(size_t at) {
    return at < FIXED_HEADER_SIZE || (at >= WIRE_HEADER_SIZE + TALLY_SIZE && at < CRC_AT);
}

static void make_expected(uint8_t *frame) {
    store_le(frame, WIRE_FRAME_SYNC, 4);
    store_le(frame + 4, WIRE_PATTERN, 2);
    store_le(frame + 6, WIRE_PATTERN_SIZE, 2);
    for (size_t at = TALLY_SIZE; at < WIRE_PATTERN_SIZE; at++)
        frame[WIRE_HEADER_SIZE + at] = wire_pattern_byte(at);
}

void wires_name(uint32_t mask, struct text *out) {
    for (bool first = true; mask; mask &= mask - 1, first = false)
        text_printf(out, "%sD%d", first ? "" : mask & (mask - 1) ? ", " : " and ", __builtin_ctz(mask));
}

static void describe_stuck(const uint8_t *bytes, size_t size, struct text *out) {
    uint32_t ever_high = 0, ever_low = 0;
    for (size_t i = 0; i < size; i++) {
        ever_high |= bytes[i];
        ever_low |= (uint8_t)~bytes[i];
    }
    if (!(ever_high & ever_low)) {
        text_printf(out, "every byte is %02X. Check that the FPGA drives D0 to D7, and their I/O voltage",
                    bytes[0]);
        return;
    }
    const struct {
        uint32_t mask;
        const char *level;
    } stuck[] = {{ALL_WIRES & ~ever_high, "low"}, {ALL_WIRES & ~ever_low, "high"}};
    for (size_t i = 0; i < COUNT_OF(stuck); i++) {
        if (!stuck[i].mask)
            continue;
        wires_name(stuck[i].mask, out);
        text_printf(out, " %s stuck %s. ", stuck[i].mask & (stuck[i].mask - 1) ? "are" : "is",
                    stuck[i].level);
    }
    if (out->size)
        text_puts(out, "Look for a break, a short to a supply, or a wrong pin in the constraints");
}

static void describe_shorts(const uint8_t *bytes, size_t size, struct text *out) {
    for (uint32_t wire = 0; wire < DATA_WIRES && !out->size; wire++) {
        uint32_t alike = ALL_WIRES;
        for (size_t i = 0; i < size; i++)
            alike &= bytes[i] >> wire & 1 ? bytes[i] : (uint8_t)~bytes[i];
        if (alike == 1U << wire)
            continue;
        wires_name(alike, out);
        text_puts(out, " always agree. Look for a short between them");
    }
}

/* Compares how many bits each byte has set, which no swap of wires changes. */
static size_t find_frame(const struct pattern *pattern) {
    uint8_t seen[sizeof pattern->buffer], wanted[PATTERN_FRAME_SIZE];
    for (size_t i = 0; i < sizeof seen; i++)
        seen[i] = (uint8_t)__builtin_popcount(pattern->buffer[i]);
    for (size_t i = 0; i < sizeof wanted; i++)
        wanted[i] = (uint8_t)(is_fixed(i) ? __builtin_popcount(pattern->expected[i]) : DATA_WIRES / 2);
    size_t best = 0;
    int least = INT32_MAX;
    for (size_t start = 0; start < PATTERN_FRAME_SIZE; start++) {
        int distance = 0;
        for (size_t i = 0; i < sizeof wanted; i++)
            distance += abs(seen[start + i] - wanted[i]);
        if (distance < least) {
            least = distance;
            best = start;
        }
    }
    return best;
}

/* The bit that the wire carries all through the frame, or else its own. */
static uint32_t bit_carried(const uint8_t *frame, const uint8_t *expected, uint32_t wire) {
    uint32_t candidates = ALL_WIRES;
    for (size_t i = 0; i < PATTERN_FRAME_SIZE; i++)
        if (is_fixed(i))
            candidates &= frame[i] >> wire & 1 ? expected[i] : (uint8_t)~expected[i];
    return candidates ? (uint32_t)__builtin_ctz(candidates) : wire;
}

static void describe_swaps(const uint8_t *frame, const uint8_t *expected, struct text *out) {
    for (uint32_t wire = 0; wire < DATA_WIRES; wire++) {
        uint32_t bit = bit_carried(frame, expected, wire);
        if (bit != wire)
            text_printf(out, "%sD%u carries bit %u", out->size ? ", " : "wires are swapped: ", wire, bit);
    }
    if (out->size)
        text_puts(out, ". Check their order, and the pins in the constraints");
}

static void drop(struct pattern *pattern, size_t size) {
    pattern->held -= size;
    memmove(pattern->buffer, pattern->buffer + size, pattern->held);
}

static void align(struct pattern *pattern) {
    struct text words = {0};
    make_expected(pattern->expected);
    size_t start = find_frame(pattern);
    describe_stuck(pattern->buffer, pattern->held, &words);
    if (!words.size)
        describe_shorts(pattern->buffer, pattern->held, &words);
    if (!words.size)
        describe_swaps(pattern->buffer + start, pattern->expected, &words);
    pattern->miswired = words.size > 0;
    error_format(&pattern->wiring, "%s", text_string(&words));
    text_free(&words);
    drop(pattern, start);
    pattern->aligned = true;
}

static bool header_in_place(const struct pattern *pattern, const uint8_t *header) {
    uint32_t wrong = 0;
    for (size_t i = 0; i < FIXED_HEADER_SIZE; i++)
        wrong |= header[i] ^ pattern->expected[i];
    return __builtin_popcount(wrong) < WIRES_OF_A_SLIP;
}

/* A lost byte would put the rest of a frame wrong on every wire, so the next header is looked at first. */
static void take_frame(struct pattern *pattern) {
    enum { BODY_AT = WIRE_HEADER_SIZE + TALLY_SIZE };
    const uint8_t *frame = pattern->buffer, *expected = pattern->expected;
    pattern->slipped =
        !header_in_place(pattern, frame) || !header_in_place(pattern, frame + PATTERN_FRAME_SIZE);
    if (pattern->slipped)
        return;
    pattern->frames++;
    if (crc32(0, frame, CRC_AT) == load_le32(frame + CRC_AT) &&
        memcmp(frame + BODY_AT, expected + BODY_AT, CRC_AT - BODY_AT) == 0) {
        uint32_t tally = load_le32(frame + WIRE_HEADER_SIZE);
        if (pattern->on_tally)
            pattern->on_tally(pattern->context, tally & WIRE_PATTERN_COUNT_MASK, (uint8_t)(tally >> 24));
    } else {
        pattern->bad_frames++;
        for (size_t i = 0; i < PATTERN_FRAME_SIZE; i++)
            for (uint32_t wrong = is_fixed(i) ? frame[i] ^ expected[i] : 0; wrong; wrong &= wrong - 1)
                pattern->wrong_bits[__builtin_ctz(wrong)]++;
    }
    drop(pattern, PATTERN_FRAME_SIZE);
}

bool pattern_settled(const struct pattern *pattern) {
    return pattern->miswired || pattern->slipped;
}

void pattern_feed(struct pattern *pattern, const uint8_t *bytes, size_t size) {
    while (size > 0 && !pattern_settled(pattern)) {
        bool leading_in = pattern->bytes < PATTERN_LEAD_IN;
        size_t room =
            leading_in ? PATTERN_LEAD_IN - (size_t)pattern->bytes : sizeof pattern->buffer - pattern->held;
        size_t taken = size < room ? size : room;
        if (!leading_in) {
            memcpy(pattern->buffer + pattern->held, bytes, taken);
            pattern->held += taken;
        }
        pattern->bytes += taken;
        bytes += taken;
        size -= taken;
        if (pattern->held == sizeof pattern->buffer)
            (pattern->aligned ? take_frame : align)(pattern);
    }
}

bool pattern_sound(const struct pattern *pattern, struct error *error) {
    if (pattern->miswired)
        return error_set(error, "%s", pattern->wiring.message);
    if (pattern->slipped)
        return error_set(error,
                         "bytes are lost or doubled, within the first %" PRIu64
                         ". Check CLKOUT, TXE# and WR#, and their timing",
                         pattern->bytes);
    if (pattern->bad_frames == 0)
        return true;
    uint32_t mask = 0;
    uint64_t wrong = 0;
    for (uint32_t wire = 0; wire < DATA_WIRES; wire++) {
        mask |= (uint32_t)(pattern->wrong_bits[wire] > 0) << wire;
        wrong += pattern->wrong_bits[wire];
    }
    struct text wires = {0};
    wires_name(mask, &wires);
    if (mask)
        error_format(error, "wrong bits on %s: %" PRIu64 " in %" PRIu64 " bytes. Check %s",
                     text_string(&wires), wrong, pattern->frames * PATTERN_FRAME_SIZE,
                     mask & (mask - 1) ? "the ground wires, and the data's timing against CLKOUT"
                                       : "that wire's contact, length and timing");
    else
        error_format(error,
                     "%" PRIu64 " of %" PRIu64
                     " frames have a bad CRC. Check the ground wires, and the data's timing against CLKOUT",
                     pattern->bad_frames, pattern->frames);
    text_free(&wires);
    return false;
}
