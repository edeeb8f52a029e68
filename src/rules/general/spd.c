#include "families.h"

enum { VERSION, LENGTH, TEXT, RESERVED_VALUE };

static const char source[] = "CTA-861 6.5";

static const struct rule rules[] = {
    [VERSION] = {"spd.version", "The SPD InfoFrame's version is not 1.", source},
    [LENGTH] = {"spd.length", "The SPD InfoFrame's length is not 25.", source},
    [TEXT] = {"spd.text", "The SPD InfoFrame's vendor or product name is not 7-bit ASCII.", source},
    [RESERVED_VALUE] = {"spd.reserved-value", "The SPD InfoFrame names a reserved kind of source.", source},
};

const struct family spd_family = {rules, COUNT_OF(rules)};

void spd_check(const struct seen_packet *seen, struct findings *findings) {
    require_version(findings, &rules[VERSION], seen, 1);
    require_length(findings, &rules[LENGTH], seen, SPD_LENGTH);
    forbid_values(findings, &rules[RESERVED_VALUE], seen, "Source Information", SPD_DEVICE, 14, 255);
    size_t byte = SPD_VENDOR;
    while (byte < SPD_DEVICE.byte && seen->packet.body[byte] < 0x80)
        byte++;
    if (byte < SPD_DEVICE.byte)
        require_zero_bits(findings, &rules[TEXT], seen, byte, ZERO_BITS(0x80));
}
