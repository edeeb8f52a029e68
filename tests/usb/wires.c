#include "usb/wires.h"

#include "base/bits.h"

#include <stdlib.h>
#include <string.h>

bool wires_inject(struct wires *to_host, struct wires *from_host, const char *fault) {
    static const char *const names[] = {
        [STUCK_LOW] = "stuck-low ", [STUCK_HIGH] = "stuck-high ", [OPEN] = "open ",  [SWAPPED] = "swapped ",
        [SHORTED] = "shorted ",     [FLIPS] = "flips ",           [LOSES] = "loses "};
    for (size_t i = STUCK_LOW; i < COUNT_OF(names); i++) {
        if (strncmp(fault, names[i], strlen(names[i])) != 0)
            continue;
        char *rest;
        struct wires wires = {.fault = (enum wires_fault)i};
        wires.first = (uint32_t)strtoul(fault + strlen(names[i]), &rest, 10);
        wires.second = (uint32_t)strtoul(rest, &rest, 10);
        *to_host = strstr(rest, "from-host") ? (struct wires){0} : wires;
        *from_host = strstr(rest, "to-host") ? (struct wires){0} : wires;
        return true;
    }
    return false;
}

static uint32_t with_bit(uint32_t byte, uint32_t wire, uint32_t level) {
    return (byte & ~(1U << wire)) | (level & 1) << wire;
}

static uint32_t distort(const struct wires *wires, uint32_t byte) {
    uint32_t one = wires->first, other = wires->second;
    switch (wires->fault) {
    case STUCK_LOW: return with_bit(byte, one, 0);
    case STUCK_HIGH: return with_bit(byte, one, 1);
    case OPEN: return with_bit(byte, one, wires->count * 2654435761U >> 19);
    case SWAPPED: return with_bit(with_bit(byte, one, byte >> other), other, byte >> one);
    case SHORTED: return byte >> one & byte >> other & 1 ? byte : with_bit(with_bit(byte, one, 0), other, 0);
    case FLIPS: return wires->count % other == 0 ? byte ^ 1U << one : byte;
    default: return byte;
    }
}

size_t wires_carry(struct wires *wires, uint8_t *bytes, size_t size) {
    if (wires->fault == WIRES_SOUND)
        return size;
    size_t kept = 0;
    for (size_t i = 0; i < size; i++) {
        wires->count++;
        if (wires->fault != LOSES || wires->count % wires->first != 0)
            bytes[kept++] = (uint8_t)distort(wires, bytes[i]);
    }
    return kept;
}
