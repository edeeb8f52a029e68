/* What should have been sent at a place, where a rule knows that exactly. Reports draw it. */
#ifndef HDMICTS_DECODE_REMEDY_H
#define HDMICTS_DECODE_REMEDY_H

#include "hdmi/packet.h"

enum remedy_kind {
    REMEDY_UNKNOWN,
    REMEDY_HEADER, /* of the packet at the place: the bits `mask` of HB`byte` are `value` */
    REMEDY_BODY,   /* the same of PB`byte` */
    REMEDY_H_SYNC, /* of the line that starts at the place: that part is `pixels` longer */
    REMEDY_H_BACK,
    REMEDY_H_ACTIVE,
    REMEDY_H_FRONT,
    REMEDY_H_POLARITY,
    REMEDY_V_POLARITY,
    REMEDY_V_ALIGNMENT, /* the VSYNC edge at the place falls on a leading HSYNC edge */
};

/* Four bytes, which a struct place has to spare. */
struct remedy {
    uint8_t kind; /* enum remedy_kind */
    uint8_t byte;
    union {
        struct {
            uint8_t mask, value;
        };
        int16_t pixels;
    };
};

static inline struct remedy remedy_bits(enum remedy_kind kind, size_t byte, uint32_t mask, uint32_t value) {
    return (struct remedy){
        .kind = (uint8_t)kind, .byte = (uint8_t)byte, .mask = (uint8_t)mask, .value = (uint8_t)value};
}

static inline struct remedy remedy_header(size_t index, uint32_t value) {
    return remedy_bits(REMEDY_HEADER, index, UINT8_MAX, value);
}

static inline struct remedy remedy_byte(size_t byte, uint32_t value) {
    return remedy_bits(REMEDY_BODY, byte, UINT8_MAX, value);
}

static inline struct remedy remedy_field(struct packet_field field, uint32_t value) {
    return remedy_bits(REMEDY_BODY, field.byte, bits_of(UINT8_MAX, field.high, field.low) << field.low,
                       value << field.low);
}

#endif
