/* Compares every kernel level with scalar, on seeded streams, clean and damaged, at every alignment. It needs
 * only the C library, so that it can be cross-compiled and run under qemu-user. */
#include "sim/transmitter.h"
#include "tmds/kernels.h"
#include "tmds/reducer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORDS = 40000, ALIGNMENTS = 16, STREAMS = 48, RUN = 80 };

static uint32_t stream[WORDS];
static uint32_t placed[WORDS + ALIGNMENTS];
static uint16_t tokens[WORDS];
static uint16_t expected[WORDS];
static uint16_t observed[WORDS];
static uint64_t seed = 1;

static uint32_t below(uint32_t limit) {
    seed = seed * 6364136223846793005ULL + 1442695040888963407ULL;
    return (uint32_t)((seed >> 32) * limit >> 32);
}

static void queue_random_packets(void *context, struct transmitter *transmitter,
                                 struct transmitter_line *line) {
    (void)context;
    for (uint32_t count = below(line->room + 1); count > 0; count--) {
        struct packet packet = {{(uint8_t)below(256)}, {0}};
        for (size_t i = 0; i < PACKET_BODY_SIZE; i++)
            packet.body[i] = (uint8_t)below(256);
        transmitter_queue(transmitter, &packet, 0);
    }
}

static bool make_stream(uint32_t number, const struct control_order *order) {
    struct transmitter_config config = {
        .timing = {200 + number, 150, 20, 90, 460 + number, 12, 2, 2, 2, 18, number & 2, number & 4, false},
        .bits_per_pixel = 24,
        .picture = number % 3 ? PICTURE_RANDOM : PICTURE_DECOY,
        .seed = number,
        .scrambled = number & 1,
        .control_order = order,
        .on_line = queue_random_packets};
    struct error error;
    struct transmitter *transmitter = transmitter_new(&config, &error);
    if (!transmitter)
        return false;
    transmitter_read(transmitter, stream, WORDS);
    transmitter_free(transmitter);
    for (uint32_t faults = number / 8 * number; faults > 0; faults--) {
        uint32_t at = below(WORDS);
        uint32_t shift = 10 * below(CHANNEL_COUNT);
        const uint32_t damage[] = {1U << below(30), 0x2FFU << shift, below(CODE_COUNT) << shift,
                                   below(1U << 30), stream[at] ^ stream[below(WORDS)]};
        stream[at] ^= damage[below(COUNT_OF(damage))];
    }
    if (number % 5 == 4)
        stream[WORDS - 1 - below(3000)] |= 1U << (30 + below(2));
    return true;
}

/* Returns how many words were taken, and one symbol for each. */
static size_t reduce(const struct kernels *level, const struct control_order *order, const uint32_t *words,
                     uint32_t chunk, uint16_t *symbols) {
    struct reducer reducer;
    reducer_init(&reducer);
    reducer_set_order(&reducer, order);
    reducer.kernels = level;
    size_t done = 0;
    for (struct reducer_result result = {0}; done < WORDS && result.stop == REDUCER_DONE;) {
        result = reducer_run(&reducer, words + done, WORDS - done < chunk ? WORDS - done : chunk, tokens);
        for (size_t i = 0; i < result.tokens; i++)
            for (uint32_t n = token_characters(tokens[i]); n > 0; n--, done++)
                symbols[done] = token_kind(tokens[i]) == TOKEN_REPEAT ? symbols[done - 1] : tokens[i];
    }
    return done;
}

/* One word at a time, no kernel runs at all: that is the state machine as the gateware has it. */
static bool streams_agree(const struct kernels *level) {
    seed = 1;
    for (uint32_t number = 0; number < STREAMS; number++) {
        struct control_order order = control_order_at(below(CONTROL_ORDER_COUNT));
        if (!make_stream(number, &order))
            return false;
        size_t count = reduce(kernels_at(0), &order, stream, 1, expected);
        for (uint32_t alignment = 0; alignment < ALIGNMENTS; alignment++) {
            memcpy(placed + alignment, stream, sizeof stream);
            uint32_t chunk = alignment % 2 ? WORDS : 1 + below(700);
            if (reduce(level, &order, placed + alignment, chunk, observed) != count ||
                memcmp(expected, observed, count * sizeof *expected) != 0) {
                printf("%s: stream %u differs at alignment %u\n", level->name, number, alignment);
                return false;
            }
        }
    }
    return true;
}

static bool islands_agree(const struct kernels *level, const uint32_t *keys) {
    size_t taken = kernels_at(0)->island(placed, keys, RUN, expected);
    return level->island(placed, keys, RUN, observed) == taken &&
           memcmp(expected, observed, taken * sizeof *expected) == 0;
}

/* Each of the 1024 codes, on each channel, in each lane, after video and after TERC4. Now and then a later
 * word has bit 30 or 31 set. */
static bool codes_agree(const struct kernels *level) {
    const struct kernels *scalar = kernels_at(0);
    const uint32_t *keys = scrambler_keys();
    for (uint32_t trial = 0; trial < CODE_COUNT * CHANNEL_COUNT * ALIGNMENTS; trial++) {
        uint32_t shift = 10 * (trial / CODE_COUNT % CHANNEL_COUNT);
        uint32_t at = ALIGNMENTS * below(4) + trial / CODE_COUNT / CHANNEL_COUNT;
        int32_t disparity[3][CHANNEL_COUNT] = {{0}};
        for (uint32_t i = 0; i < RUN; i++) {
            stream[i] = word_of(video_encode((uint8_t)below(256), &disparity[0][0]),
                                video_encode((uint8_t)below(256), &disparity[0][1]),
                                video_encode((uint8_t)below(256), &disparity[0][2]));
            placed[i] = word_of(terc4_codes[below(16)], terc4_codes[below(16)], terc4_codes[below(16)]);
        }
        stream[at] = (stream[at] & ~(0x3FFU << shift)) | trial % CODE_COUNT << shift;
        placed[at] = (placed[at] & ~(0x3FFU << shift)) | trial % CODE_COUNT << shift;
        uint32_t channels = below(4) ? 7 : 1 + below(6);
        uint32_t later = at + below(RUN - at), unused_bits = below(8) ? 0 : 1U << (30 + below(2));
        stream[later] |= unused_bits;
        placed[later] |= unused_bits;
        if (level->video(stream, RUN) != scalar->video(stream, RUN) ||
            level->balanced_video(stream, RUN, channels, disparity[1]) !=
                scalar->balanced_video(stream, RUN, channels, disparity[2]) ||
            memcmp(disparity[1], disparity[2], sizeof disparity[1]) != 0 ||
            !islands_agree(level, keys + trial) || !islands_agree(level, NULL)) {
            printf("%s: code 0x%03X differs at bit %u of word %u\n", level->name, trial % CODE_COUNT, shift,
                   at);
            return false;
        }
    }
    return true;
}

/* An argument names a level that must be among those compared. */
int main(int argc, char **argv) {
    uint32_t passed = 0;
    uint32_t failed = 0;
    bool required_seen = argc < 2;
    for (size_t i = 0; kernels_at(i); i++) {
        const struct kernels *level = kernels_at(i);
        bool agrees = streams_agree(level) && (i == 0 || codes_agree(level));
        printf("%s: %s\n", level->name, agrees ? "agrees" : "DIFFERS");
        passed += agrees;
        failed += !agrees;
        required_seen = required_seen || strcmp(argv[1], level->name) == 0;
    }
    printf("%u passed, %u failed\n", passed, failed + !required_seen);
    return failed || !required_seen ? EXIT_FAILURE : EXIT_SUCCESS;
}
