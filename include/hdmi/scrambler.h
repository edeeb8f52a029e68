/* The HDMI 2.0 scrambler (6.1.2.2): one 16-bit LFSR for each channel, eight steps to a character. */
#ifndef HDMICTS_HDMI_SCRAMBLER_H
#define HDMICTS_HDMI_SCRAMBLER_H

#include <stdbool.h>
#include <stdint.h>

enum { SCRAMBLER_PERIOD = 65535 };

uint16_t scrambler_seed(uint32_t channel);
uint16_t scrambler_advance(uint16_t lfsr); /* by one character */
uint8_t scrambler_key(uint16_t lfsr);      /* what data is XORed with; TERC4 uses the low nibble */

/* Entry n holds the keys of the n-th character after a reset, channel c's in bits 10c+7 to 10c. The table
 * runs on for SCRAMBLER_KEYS_OVERRUN entries past its period, so that a run need not test for the wrap. */
enum { SCRAMBLER_KEYS_OVERRUN = 64 };
const uint32_t *scrambler_keys(void);

/* The two bit orders of a scrambled control character. They are worked out from each stream, and one open
 * transmitter confirms control_order_assumed. */
struct control_order {
    uint8_t vector_bit[4]; /* where D0, D1, channel bit 0 and channel bit 1 sit in the 4-bit vector */
    uint8_t lfsr_bit[4];   /* vector bit i is XORed with LFSR bit 11 + lfsr_bit[i] */
};

enum { CONTROL_ORDER_COUNT = 24 * 24, CONTROL_ORDER_NAME_SIZE = 96 };

extern const struct control_order control_order_assumed;
struct control_order control_order_at(uint32_t index);

/* Two bits for each entry, vector_bit[0] lowest, lfsr_bit[0] at bit 8: the analyzer's register. */
uint16_t control_order_pack(const struct control_order *order);
bool control_order_unpack(uint16_t packed, struct control_order *order); /* false if not two permutations */
const char *control_order_name(const struct control_order *order, char buffer[CONTROL_ORDER_NAME_SIZE]);

/* `plain` is D0 and D1 in bits 1-0 and the channel number in bits 3-2. */
uint8_t control_scramble(const struct control_order *order, uint32_t plain, uint8_t key);
uint8_t control_descramble(const struct control_order *order, uint32_t vector, uint8_t key);

/* Which part of a scrambler departs from the standard's, when its stream cannot be descrambled. */
enum scrambler_fault {
    SCRAMBLER_SOUND,
    SCRAMBLER_ONE_SEED,
    SCRAMBLER_OTHER_SEEDS,
    SCRAMBLER_KEY_UNREVERSED,
    SCRAMBLER_GUARD_PLAIN,
    SCRAMBLER_OTHER_KEY,
    SCRAMBLER_OTHER_SEQUENCE,
    SCRAMBLER_FAULT_COUNT
};

#endif
