#include "hdmi/codes.h"

#include <pthread.h>

const uint16_t control_codes[4] = {0x354, 0x0AB, 0x154, 0x2AB};

const uint16_t terc4_codes[16] = {0x29C, 0x263, 0x2E4, 0x2E2, 0x171, 0x11E, 0x18E, 0x13C,
                                  0x2CC, 0x139, 0x19C, 0x2C6, 0x28E, 0x271, 0x163, 0x2C3};

const uint16_t scrambled_control_codes[16] = {0x017, 0x01B, 0x01D, 0x01E, 0x027, 0x033, 0x039, 0x03C,
                                              0x047, 0x063, 0x071, 0x078, 0x087, 0x0C3, 0x0E1, 0x0F0};

static int32_t balance_of(uint32_t bits, int32_t width) {
    return 2 * __builtin_popcount(bits) - width;
}

/* HDMI 1.4 5.4.4.1 */
uint16_t video_encode(uint8_t byte, int32_t *disparity) {
    int32_t byte_balance = balance_of(byte, 8);
    bool use_xor = byte_balance < 0 || (byte_balance == 0 && (byte & 1));
    uint32_t chained = byte ^ (use_xor ? 0x00U : 0xFEU);
    chained ^= chained << 1;
    chained ^= chained << 2;
    chained = (chained ^ chained << 4) & 0xFF;

    int32_t lean = balance_of(chained, 8) * *disparity;
    bool invert = lean == 0 ? !use_xor : lean > 0;
    uint32_t code = (invert ? 0x200 | (chained ^ 0xFF) : chained) | (use_xor ? 0x100 : 0);
    *disparity += balance_of(code, 10);
    return (uint16_t)code;
}

static struct code_info table[CODE_COUNT];

static void describe(uint32_t code, enum code_class code_class, uint32_t value) {
    table[code].code_class = (uint8_t)code_class;
    table[code].value = (uint8_t)value;
}

static void make_table(void) {
    for (uint32_t code = 0; code < CODE_COUNT; code++)
        table[code] = (struct code_info){.terc4 = NOT_TERC4, .balance = (int8_t)balance_of(code, 10)};
    for (uint32_t byte = 0; byte < 256; byte++) {
        for (int32_t sign = -1; sign <= 1; sign++) {
            int32_t disparity = sign;
            uint16_t code = video_encode((uint8_t)byte, &disparity);
            describe(code, CODE_DATA, byte);
            table[code].sent_at |= (uint8_t)(1U << (sign + 1));
        }
    }
    for (uint32_t bits = 0; bits < 4; bits++)
        describe(control_codes[bits], CODE_CONTROL, bits);
    for (uint32_t nibble = 0; nibble < 16; nibble++) {
        table[terc4_codes[nibble]].terc4 = (uint8_t)nibble;
        describe(scrambled_control_codes[nibble], CODE_SCRAMBLED_CONTROL, nibble);
        describe(scrambled_control_codes[nibble] ^ 0x3FFU, CODE_SCRAMBLED_CONTROL, nibble);
    }
}

const struct code_info *code_table(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_table);
    return table;
}
