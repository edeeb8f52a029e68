#include "board/sequences.h"

static const double GAP_THAT_DROPS_LOCK = 20e-6;
static const uint32_t feedback[CHANNEL_COUNT][2] = {{23, 18}, {25, 22}, {31, 28}};

static uint64_t predicted(uint64_t history, uint32_t lane) {
    return (history >> (64 - feedback[lane][0]) ^ history >> (64 - feedback[lane][1])) & 0x3FF;
}

static void transmit(void *context, uint32_t *words, size_t count) {
    struct sequences *self = context;
    for (size_t i = 0; i < count; i++) {
        words[i] = 0;
        for (uint32_t lane = 0; lane < CHANNEL_COUNT && !self->silent; lane++) {
            uint64_t bits = predicted(self->sent[lane], lane);
            self->sent[lane] = self->sent[lane] >> 10 | bits << 54;
            words[i] |= (uint32_t)bits << (10 * lane);
        }
    }
}

static void observe(void *context, const uint64_t lanes[CHANNEL_COUNT]) {
    struct sequences *self = context;
    double now = self->nexys->cells.now;
    bool fresh = now - self->latest_word_at > GAP_THAT_DROPS_LOCK;
    for (uint32_t i = 0; i < 4 * CHANNEL_COUNT; i++) {
        uint32_t lane = i / 4;
        uint64_t bits = lanes[lane] >> (i % 4 * 10) & 0x3FF;
        bool wrong = bits != predicted(self->received[lane], lane) || lanes[lane] == 0;
        if (wrong && !fresh && self->first_error_at == 0)
            self->first_error_at = now;
        self->received[lane] = self->received[lane] >> 10 | bits << 54;
    }
    self->words++;
    self->bursts += fresh;
    self->latest_word_at = now;
}

void sequences_attach(struct sequences *sequences, struct nexys *nexys) {
    *sequences = (struct sequences){.nexys = nexys, .sent = {UINT64_MAX, UINT64_MAX, UINT64_MAX}};
    nexys->cells.cable.transmit = transmit;
    nexys->observe = observe;
    nexys->context = nexys->cells.cable.context = sequences;
}
