/* The analyzer's wire protocol, as docs/hardware/wire-protocol.md defines it. No I/O. */
#ifndef HDMICTS_DEVICE_WIRE_H
#define HDMICTS_DEVICE_WIRE_H

#include "base/error.h"
#include "hdmi/period.h"

enum { WIRE_VERSION = 1 };

enum wire_opcode {
    WIRE_IDENTIFY = 1,
    WIRE_STOP,
    WIRE_START,
    WIRE_EDID_WRITE,
    WIRE_HOT_PLUG,
    WIRE_SET_ORDER,
    WIRE_TAKE_SNAPSHOT,
};

enum { WIRE_COMMAND_SYNC = 0xC5, WIRE_COMMAND_SIZE = 8, WIRE_EDID_BLOCKS = 4, WIRE_LEAST_PULSE_MS = 100 };

void wire_command(uint8_t bytes[WIRE_COMMAND_SIZE], enum wire_opcode opcode, uint8_t index, uint32_t value);

enum wire_frame_type { WIRE_STATUS = 1, WIRE_STREAM, WIRE_SNAPSHOT, WIRE_PATTERN };

enum {
    WIRE_FRAME_SYNC = 0x7E4348B7,
    WIRE_HEADER_SIZE = 12,
    WIRE_CRC_SIZE = 4,
    WIRE_PAYLOAD_MAX = 16384,
    WIRE_FRAME_MAX = WIRE_HEADER_SIZE + WIRE_PAYLOAD_MAX + WIRE_CRC_SIZE,
    WIRE_STATUS_SIZE = 24,
    WIRE_STATUS_WITH_RATE_SIZE = 28,
    WIRE_TOKENS_MAX = WIRE_PAYLOAD_MAX / 2,
    WIRE_SNAPSHOT_MAX = WIRE_PAYLOAD_MAX / 4,
    WIRE_PADDING = 0xC000,
};

enum wire_flag {
    WIRE_FIVE_VOLTS = 0x01,
    WIRE_LOCKED = 0x02,
    WIRE_SCRAMBLING_ENABLED = 0x04,
    WIRE_QUARTER_CLOCK = 0x08,
    WIRE_HOT_PLUG_HIGH = 0x10,
    WIRE_PULSING = 0x20,
    WIRE_STREAMING = 0x40,
    WIRE_TELLS_EDID_READS = 0x80,
    WIRE_EDID_READS = 0xF00, /* a bit for each block */
    WIRE_HAS_FIFO_TEST = 0x1000,
};

enum { WIRE_EDID_READS_SHIFT = 8 };

/* The FIFO test begins after this many bytes that hold no command. */
enum { WIRE_TEST_TRIGGER = 256, WIRE_PATTERN_SIZE = 4096, WIRE_PATTERN_COUNT_MASK = 0xFFFFFF };

/* A PATTERN frame's payload, from offset 4 on. */
static inline uint8_t wire_pattern_byte(size_t offset) {
    const uint8_t word[4] = {(uint8_t)(offset / 4), (uint8_t) ~(offset / 4), 0x00, 0xFF};
    return word[offset % 4];
}

/* Of another version's status, only the first two members are filled in. */
struct wire_status {
    uint32_t nonce;
    uint16_t version;
    uint16_t revision;
    uint16_t flags;
    uint16_t commands;
    uint32_t gate_characters;
    uint32_t gates_per_second;
    uint32_t dropped;
    uint32_t max_rate_hz; /* 0 if it states none */
};

/* Only the members for its `type` are set. What they point to lasts until the next frame. */
struct wire_frame {
    enum wire_frame_type type;
    struct wire_status status;
    struct token_span tokens;              /* without padding; MARK_DATA_LOST can only be the last */
    bool has_marks, has_scrambled_control; /* among the tokens */
    uint32_t characters;                   /* in the stream so far; it wraps */
    const uint32_t *words;
    size_t word_count;
};

/* An FTDI chip starts every USB packet with two bytes of its own. Copies the rest of one transfer to `data`,
 * which needs room for `size` bytes, and returns how many that is. */
enum { WIRE_USB_PACKET_SIZE = 512, WIRE_USB_STATUS_SIZE = 2 };
size_t wire_strip_usb_status(const uint8_t *transfer, size_t size, uint8_t *data);

struct wire_parser;

struct wire_parser *wire_parser_new(void); /* NULL when out of memory */
void wire_parser_free(struct wire_parser *parser);

/* Discards everything before the STATUS frame that carries `nonce`. A new parser takes the first frame. */
void wire_parser_hunt(struct wire_parser *parser, uint32_t nonce);

/* The character count starts again from 0. */
void wire_parser_begin_stream(struct wire_parser *parser);

/* Where the next bytes go, and how many fit: 64 KiB or more once wire_parser_next has asked for more. */
uint8_t *wire_parser_space(struct wire_parser *parser, size_t *room);
void wire_parser_commit(struct wire_parser *parser, size_t size);

enum wire_result {
    WIRE_FRAME,
    WIRE_NEEDS_MORE,
    WIRE_DAMAGED, /* `error` says how; so it stays until the next hunt */
};

enum wire_result wire_parser_next(struct wire_parser *parser, struct wire_frame *frame, struct error *error);

#endif
