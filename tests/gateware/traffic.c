#include "gateware/traffic.h"

#include "hdmi/codes.h"
#include "support/testing.h"

#include <stdlib.h>
#include <string.h>

uint32_t *traffic_extend(struct traffic *traffic, size_t count) {
    if (traffic->count + count > traffic->capacity) {
        traffic->capacity = 2 * traffic->count + count;
        uint32_t *grown = realloc(traffic->words, traffic->capacity * sizeof *grown);
        assert_non_null(grown);
        traffic->words = grown;
    }
    traffic->count += count;
    return memset(traffic->words + traffic->count - count, 0, count * sizeof *traffic->words);
}

void traffic_free(struct traffic *traffic) {
    free(traffic->words);
    *traffic = (struct traffic){0};
}

struct transmitter_config traffic_small_raster(const struct control_order *order) {
    static const struct packet filler = {{PACKET_SPD, 1, 25}, "Any bytes will do here."};
    return (struct transmitter_config){
        .timing = {.h_active = 320,
                   .h_front = 16,
                   .h_sync = 41,
                   .h_back = 123,
                   .h_total = SMALL_LINE,
                   .v_active = 30,
                   .v_front = 3,
                   .v_sync = 2,
                   .v_back = 5,
                   .v_total = SMALL_FIELD / SMALL_LINE},
        .bits_per_pixel = 24,
        .picture = PICTURE_RANDOM,
        .scrambled = order != NULL,
        .control_order = order,
        .reset_line = 3,
        .filler = &filler,
        .packets_per_line = 1,
    };
}

void traffic_add_raster(struct traffic *traffic, const struct transmitter_config *config, size_t count) {
    struct error error;
    struct transmitter *transmitter = transmitter_new(config, &error);
    if (!transmitter)
        fail_msg("%s", error.message);
    transmitter_read(transmitter, traffic_extend(traffic, count), count);
    transmitter_free(transmitter);
}

void traffic_flip_bits(struct traffic *traffic, size_t first, uint32_t interval, uint64_t seed) {
    for (size_t at = first; at < traffic->count; at += random_below(&seed, 2 * interval))
        traffic->words[at] ^= 1U << random_below(&seed, 30);
}

size_t traffic_lock_point(const struct traffic *traffic, size_t from) {
    enum { LANDMARK_CHARACTERS = 4 };
    const struct code_info *codes = code_table();
    for (size_t at = from, run = 0; at < traffic->count; at++) {
        uint32_t plain = 0;
        for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
            plain += codes[word_code(traffic->words[at], channel)].code_class == CODE_CONTROL;
        if (plain == 0 && run >= LANDMARK_CHARACTERS)
            return at - LANDMARK_CHARACTERS;
        run = plain == CHANNEL_COUNT ? run + 1 : 0;
    }
    fail_msg("no run of plain control ends after character %zu", from);
    return 0;
}
