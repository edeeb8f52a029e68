/* BCH(32,24) and BCH(64,56), both with G(x) = 1 + x^6 + x^7 + x^8 (HDMI 1.4 5.2.3.5). */
#include "hdmi/packet.h"

enum { GENERATOR = 0x83 };

/* Entry [n][b]: the parity of byte b followed by n zero bytes. The code is linear, so a block's parity is the
 * XOR of independent look-ups. */
static uint8_t parity_of[SUBPACKET_SIZE][256];

__attribute__((constructor)) static void make_tables(void) {
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t parity = byte;
        for (size_t zeros = 0; zeros < SUBPACKET_SIZE; zeros++) {
            for (uint32_t bit = 0; bit < 8; bit++)
                parity = parity >> 1 ^ (parity & 1 ? GENERATOR : 0);
            parity_of[zeros][byte] = (uint8_t)parity;
        }
    }
}

uint8_t bch_parity(const uint8_t *bytes, size_t size) {
    uint8_t parity = 0;
    if (size == SUBPACKET_SIZE) /* by far the usual case, written out for speed */
        return parity_of[6][bytes[0]] ^ parity_of[5][bytes[1]] ^ parity_of[4][bytes[2]] ^
               parity_of[3][bytes[3]] ^ parity_of[2][bytes[4]] ^ parity_of[1][bytes[5]] ^
               parity_of[0][bytes[6]];
    for (size_t i = 0; i < size; i++)
        parity ^= parity_of[size - 1 - i][bytes[i]];
    return parity;
}
