#include "board/serial_link.h"

#include "support/testing.h"

/* The lanes are this far ahead at the origin, so that no skew or delay reaches back before their first bit.
 */
enum { LEAD_BITS = 1000, CHARACTER_BITS = 10 };

void serial_link_start(struct serial_link *cable, double rate_hz, double now) {
    cable->rate_hz = rate_hz;
    cable->origin = now;
    cable->characters = 0;
}

static double position(const struct serial_link *cable, uint32_t lane, double time) {
    return (time - cable->origin - cable->skew[lane]) * cable->rate_hz * CHARACTER_BITS + LEAD_BITS;
}

double serial_link_phase(const struct serial_link *cable, uint32_t lane, double time) {
    double bits = position(cable, lane, time);
    return bits - (double)(int64_t)bits;
}

/* At least ten bits, from number `first` on. */
static uint32_t bits_from(struct serial_link *cable, uint32_t lane, uint64_t first) {
    uint64_t character = first / CHARACTER_BITS;
    for (; cable->characters < character + 2; cable->characters += SERIAL_LINK_BLOCK)
        cable->transmit(cable->context, cable->history + cable->characters % SERIAL_LINK_HISTORY,
                        SERIAL_LINK_BLOCK);
    uint32_t earlier = word_code(cable->history[character % SERIAL_LINK_HISTORY], lane);
    uint32_t later = word_code(cable->history[(character + 1) % SERIAL_LINK_HISTORY], lane);
    return (later << CHARACTER_BITS | earlier) >> first % CHARACTER_BITS;
}

/* In bits. Every sampler that looks at an edge finds it in the same place. */
static double lateness(const struct serial_link *cable, uint32_t lane, uint64_t bit, bool rising) {
    uint64_t seed = bit * CHANNEL_COUNT + lane;
    seed ^= random_next(&seed); /* or neighbouring edges would be a fixed step apart */
    double chance = random_next(&seed) / (double)UINT32_MAX - 0.5;
    return (chance * cable->jitter + (rising ? 0.5 : -0.5) * cable->distortion) * cable->rate_hz *
           CHARACTER_BITS;
}

uint8_t serial_link_sample(struct serial_link *cable, uint32_t lane, double time) {
    double bits = position(cable, lane, time);
    int64_t edge = (int64_t)(bits + 0.5); /* the nearest, which begins the bit of that number */
    double after_edge = bits - (double)edge;
    uint32_t before = bits_from(cable, lane, (uint64_t)edge - 1), after = before >> 1;
    double spread = (cable->jitter + cable->distortion) * cable->rate_hz * CHARACTER_BITS / 2;
    if (after_edge >= spread || after_edge < -spread)
        return (uint8_t)(after_edge < 0 ? before : after);

    uint32_t samples = 0;
    for (uint32_t i = 0; i < 8; i++) {
        bool passed = after_edge >= lateness(cable, lane, (uint64_t)edge + i, after >> i & 1);
        samples |= (passed ? after : before) & 1U << i;
    }
    return (uint8_t)samples;
}
