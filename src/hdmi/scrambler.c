#include "hdmi/scrambler.h"

#include "hdmi/codes.h"

#include <pthread.h>
#include <stdio.h>

const struct control_order control_order_assumed = {{2, 3, 0, 1}, {3, 2, 1, 0}};

uint16_t scrambler_seed(uint32_t channel) {
    return (uint16_t)(0xFFFF - channel);
}

/* G(x) = 1 + x^11 + x^12 + x^13 + x^16 */
uint16_t scrambler_advance(uint16_t lfsr) {
    uint32_t state = lfsr;
    for (uint32_t step = 0; step < 8; step++)
        state = state << 1 ^ (state >> 15) * 0x13801;
    return (uint16_t)state;
}

/* Data bit i meets LFSR bit 15 - i. */
uint8_t scrambler_key(uint16_t lfsr) {
    uint32_t key = (uint32_t)lfsr >> 8;
    key = (key & 0x0F) << 4 | key >> 4;
    key = (key & 0x33) << 2 | (key >> 2 & 0x33);
    return (uint8_t)((key & 0x55) << 1 | (key >> 1 & 0x55));
}

static uint32_t keys[SCRAMBLER_PERIOD + SCRAMBLER_KEYS_OVERRUN];

static void make_keys(void) {
    uint16_t feedback[256];
    for (uint32_t high = 0; high < 256; high++)
        feedback[high] = scrambler_advance((uint16_t)(high << 8));
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        uint16_t lfsr = scrambler_seed(channel);
        for (uint32_t n = 0; n < SCRAMBLER_PERIOD + SCRAMBLER_KEYS_OVERRUN; n++) {
            keys[n] |= (uint32_t)scrambler_key(lfsr) << (10 * channel);
            lfsr = (uint16_t)(lfsr << 8 ^ feedback[lfsr >> 8]);
        }
    }
}

const uint32_t *scrambler_keys(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_keys);
    return keys;
}

static void permutation_at(uint32_t index, uint8_t order[4]) {
    for (uint8_t i = 0; i < 4; i++) {
        uint32_t other = index % (i + 1U);
        index /= i + 1U;
        order[i] = order[other];
        order[other] = i;
    }
}

struct control_order control_order_at(uint32_t index) {
    struct control_order order = {{0}, {0}};
    permutation_at(index % 24, order.vector_bit);
    permutation_at(index / 24, order.lfsr_bit);
    return order;
}

uint16_t control_order_pack(const struct control_order *order) {
    uint32_t packed = 0;
    for (uint32_t i = 0; i < 4; i++)
        packed |= ((uint32_t)order->vector_bit[i] | (uint32_t)order->lfsr_bit[i] << 8) << (2 * i);
    return (uint16_t)packed;
}

bool control_order_unpack(uint16_t packed, struct control_order *order) {
    uint32_t used = 0;
    for (uint32_t i = 0; i < 4; i++) {
        order->vector_bit[i] = packed >> (2 * i) & 3;
        order->lfsr_bit[i] = packed >> (2 * i + 8) & 3;
        used |= 1U << order->vector_bit[i] | 0x10U << order->lfsr_bit[i];
    }
    return used == 0xFF;
}

const char *control_order_name(const struct control_order *order, char buffer[CONTROL_ORDER_NAME_SIZE]) {
    static const char *const plain_names[4] = {"D0", "D1", "ch0", "ch1"};
    const char *at[4] = {"", "", "", ""};
    for (uint32_t i = 0; i < 4; i++)
        at[order->vector_bit[i]] = plain_names[i];
    const uint8_t *lfsr = order->lfsr_bit;
    snprintf(buffer, CONTROL_ORDER_NAME_SIZE,
             "vector bits 3-0 are %s %s %s %s, XORed with LFSR bits %d %d %d %d", at[3], at[2], at[1], at[0],
             11 + lfsr[3], 11 + lfsr[2], 11 + lfsr[1], 11 + lfsr[0]);
    return buffer;
}

/* LFSR bit 11 + n is key bit 4 - n. */
static uint32_t control_mask(const struct control_order *order, uint8_t key) {
    uint32_t mask = 0;
    for (uint32_t i = 0; i < 4; i++)
        mask |= ((uint32_t)key >> (4 - order->lfsr_bit[i]) & 1) << i;
    return mask;
}

uint8_t control_scramble(const struct control_order *order, uint32_t plain, uint8_t key) {
    uint32_t vector = 0;
    for (uint32_t i = 0; i < 4; i++)
        vector |= (plain >> i & 1) << order->vector_bit[i];
    return (uint8_t)(vector ^ control_mask(order, key));
}

uint8_t control_descramble(const struct control_order *order, uint32_t vector, uint8_t key) {
    uint32_t plain = 0;
    vector ^= control_mask(order, key);
    for (uint32_t i = 0; i < 4; i++)
        plain |= (vector >> order->vector_bit[i] & 1) << i;
    return (uint8_t)plain;
}
