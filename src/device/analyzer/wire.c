#include "device/wire.h"

#include "base/bits.h"

#include <endian.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { PARSER_BUFFER_SIZE = 65536 + WIRE_FRAME_MAX, STATUS_STABLE_SIZE = 6, STREAM_COUNT_SIZE = 4 };
enum { BLOCK_TOKENS = 32, BLOCK_SIZE = 2 * BLOCK_TOKENS };

struct wire_parser {
    size_t start, end; /* the unparsed part of `bytes` */
    bool hunting;
    uint32_t nonce;
    bool sequence_known;
    uint32_t next_sequence;
    uint32_t characters;
    bool has_symbol; /* for a REPEAT to refer to */
    bool damaged;
    struct error damage;
    uint16_t tokens[WIRE_TOKENS_MAX];
    uint32_t words[WIRE_SNAPSHOT_MAX];
    uint8_t bytes[PARSER_BUFFER_SIZE];
};

void wire_command(uint8_t bytes[WIRE_COMMAND_SIZE], enum wire_opcode opcode, uint8_t index, uint32_t value) {
    bytes[0] = WIRE_COMMAND_SYNC;
    bytes[1] = (uint8_t)opcode;
    bytes[2] = index;
    store_le(bytes + 3, value, 4);
    uint8_t check = 0xFF;
    for (size_t i = 0; i < WIRE_COMMAND_SIZE - 1; i++)
        check ^= bytes[i];
    bytes[WIRE_COMMAND_SIZE - 1] = check;
}

size_t wire_strip_usb_status(const uint8_t *transfer, size_t size, uint8_t *data) {
    size_t kept = 0;
    for (size_t at = 0; at + WIRE_USB_STATUS_SIZE < size; at += WIRE_USB_PACKET_SIZE) {
        size_t packet = size - at < WIRE_USB_PACKET_SIZE ? size - at : WIRE_USB_PACKET_SIZE;
        memmove(data + kept, transfer + at + WIRE_USB_STATUS_SIZE, packet - WIRE_USB_STATUS_SIZE);
        kept += packet - WIRE_USB_STATUS_SIZE;
    }
    return kept;
}

struct wire_parser *wire_parser_new(void) {
    return calloc(1, sizeof(struct wire_parser));
}

void wire_parser_free(struct wire_parser *parser) {
    free(parser);
}

void wire_parser_hunt(struct wire_parser *parser, uint32_t nonce) {
    parser->hunting = true;
    parser->nonce = nonce;
    parser->sequence_known = false;
    parser->damaged = false;
}

void wire_parser_begin_stream(struct wire_parser *parser) {
    parser->characters = 0;
    parser->has_symbol = false;
}

uint8_t *wire_parser_space(struct wire_parser *parser, size_t *room) {
    memmove(parser->bytes, parser->bytes + parser->start, parser->end - parser->start);
    parser->end -= parser->start;
    parser->start = 0;
    *room = sizeof parser->bytes - parser->end;
    return parser->bytes + parser->end;
}

void wire_parser_commit(struct wire_parser *parser, size_t size) {
    parser->end += size;
}

/* Lengths are not trusted here: a frame that a flush cut short would swallow the answer. */
static bool find_nonce(struct wire_parser *parser) {
    for (; parser->end - parser->start >= WIRE_HEADER_SIZE + sizeof parser->nonce; parser->start++) {
        const uint8_t *header = parser->bytes + parser->start;
        if (load_le32(header) == WIRE_FRAME_SYNC && load_le16(header + 4) == WIRE_STATUS &&
            load_le32(header + WIRE_HEADER_SIZE) == parser->nonce) {
            parser->hunting = false;
            return true;
        }
    }
    return false;
}

static bool parse_status(const uint8_t *payload, size_t size, struct wire_status *status,
                         struct error *error) {
    if (size < STATUS_STABLE_SIZE)
        return error_set(error, "a status frame of only %zu bytes", size);
    *status = (struct wire_status){.nonce = load_le32(payload), .version = load_le16(payload + 4)};
    if (status->version != WIRE_VERSION)
        return true;
    if (size < WIRE_STATUS_SIZE)
        return error_set(error, "a status frame of only %zu bytes", size);
    status->revision = load_le16(payload + 6);
    status->flags = load_le16(payload + 8);
    status->commands = load_le16(payload + 10);
    status->gate_characters = load_le32(payload + 12);
    status->gates_per_second = load_le32(payload + 16);
    status->dropped = load_le32(payload + 20);
    status->max_rate_hz = size >= WIRE_STATUS_WITH_RATE_SIZE ? load_le32(payload + 24) : 0;
    return true;
}

static bool is_scrambled_control(uint16_t token) {
    return (token & (0xF000 | TOKEN_SCRAMBLED)) == token_make(TOKEN_CONTROL, TOKEN_SCRAMBLED);
}

/* Takes a whole block unless it needs a closer look. Free of branches, so that compilers vectorise it. */
static bool take_plain_block(struct wire_parser *parser, const uint8_t *bytes, struct wire_frame *frame) {
    uint16_t block[BLOCK_TOKENS], unusual = 0, scrambled = 0;
    uint32_t characters = 0;
    memcpy(block, bytes, sizeof block);
    for (size_t i = 0; i < BLOCK_TOKENS; i++) {
        uint16_t token = block[i] = le16toh(block[i]);
        uint16_t is_repeat = token >= WIRE_PADDING;
        unusual = (uint16_t)(unusual + (token == WIRE_PADDING) + (token >> 12 == TOKEN_MARK));
        scrambled = (uint16_t)(scrambled + is_scrambled_control(token));
        characters += (uint16_t)((token & TOKEN_REPEAT_MAX & -is_repeat) | (is_repeat ^ 1));
    }
    if (unusual > 0 || !parser->has_symbol)
        return false;
    memcpy(parser->tokens + frame->tokens.count, block, sizeof block);
    frame->tokens.count += BLOCK_TOKENS;
    frame->has_scrambled_control |= scrambled > 0;
    parser->characters += characters;
    return true;
}

static bool take_token(struct wire_parser *parser, uint16_t token, struct wire_frame *frame,
                       struct error *error) {
    enum token_kind kind = token_kind(token);
    if (token == WIRE_PADDING)
        return true;
    if (kind == TOKEN_REPEAT && !parser->has_symbol)
        return error_set(error, "a repeat with no symbol before it");
    if (kind == TOKEN_MARK && token_value(token) != MARK_LOCK_LOST && token_value(token) != MARK_DATA_LOST)
        return error_set(error, "the token %04X, a mark that no analyzer may send", token);
    parser->has_symbol = kind != TOKEN_MARK;
    parser->tokens[frame->tokens.count++] = token;
    parser->characters += token_characters(token);
    frame->has_marks |= kind == TOKEN_MARK;
    frame->has_scrambled_control |= is_scrambled_control(token);
    return true;
}

static bool parse_stream(struct wire_parser *parser, const uint8_t *payload, size_t size,
                         struct wire_frame *frame, struct error *error) {
    if (size < STREAM_COUNT_SIZE)
        return error_set(error, "a stream frame of only %zu bytes", size);
    frame->tokens.tokens = parser->tokens;
    for (size_t block = STREAM_COUNT_SIZE; block < size; block += BLOCK_SIZE) {
        if (size - block >= BLOCK_SIZE && take_plain_block(parser, payload + block, frame))
            continue;
        for (size_t at = block; at < size && at < block + BLOCK_SIZE; at += 2) {
            uint16_t token = load_le16(payload + at);
            if (!take_token(parser, token, frame, error))
                return false;
            if (token == token_make(TOKEN_MARK, MARK_DATA_LOST))
                return true;
        }
    }
    frame->characters = parser->characters;
    return parser->characters == load_le32(payload) ||
           error_set(error, "tokens that add up to %" PRIu32 " characters where it counted %" PRIu32,
                     parser->characters, load_le32(payload));
}

static bool parse_snapshot(struct wire_parser *parser, const uint8_t *payload, size_t size,
                           struct wire_frame *frame, struct error *error) {
    if (size % 4 != 0)
        return error_set(error, "a snapshot of %zu bytes, which is no whole number of characters", size);
    frame->words = parser->words;
    frame->word_count = size / 4;
    for (size_t i = 0; i < frame->word_count; i++)
        parser->words[i] = bits_of(load_le32(payload + 4 * i), 29, 0);
    return true;
}

static bool parse_frame(struct wire_parser *parser, const uint8_t *header, size_t size,
                        struct wire_frame *frame, struct error *error) {
    const uint8_t *payload = header + WIRE_HEADER_SIZE;
    if (crc32(0, header, (uInt)(WIRE_HEADER_SIZE + size)) != load_le32(payload + size))
        return error_set(error, "a frame with a bad CRC");

    uint32_t sequence = load_le32(header + 8);
    if (parser->sequence_known && sequence != parser->next_sequence)
        return error_set(error, "a sequence gap: frame %" PRIu32 " where %" PRIu32 " was due", sequence,
                         parser->next_sequence);
    parser->sequence_known = true;
    parser->next_sequence = sequence + 1;

    uint16_t type = load_le16(header + 4);
    *frame = (struct wire_frame){.type = (enum wire_frame_type)type};
    switch (type) {
    case WIRE_STATUS: return parse_status(payload, size, &frame->status, error);
    case WIRE_STREAM: return parse_stream(parser, payload, size, frame, error);
    case WIRE_SNAPSHOT: return parse_snapshot(parser, payload, size, frame, error);
    default: return error_set(error, "a frame of the unknown type %u", type);
    }
}

static bool check_header(const uint8_t *header, struct error *error) {
    if (load_le32(header) != WIRE_FRAME_SYNC)
        return error_set(error, "stray bytes where a frame's sync word was due");
    uint16_t size = load_le16(header + 6);
    return (size <= WIRE_PAYLOAD_MAX && size % 2 == 0) ||
           error_set(error, "a frame with the impossible length %u", size);
}

static enum wire_result take_frame(struct wire_parser *parser, struct wire_frame *frame) {
    if ((parser->hunting && !find_nonce(parser)) || parser->end - parser->start < WIRE_HEADER_SIZE)
        return WIRE_NEEDS_MORE;
    const uint8_t *header = parser->bytes + parser->start;
    if (!check_header(header, &parser->damage))
        return WIRE_DAMAGED;
    size_t size = load_le16(header + 6);
    if (parser->end - parser->start < WIRE_HEADER_SIZE + size + WIRE_CRC_SIZE)
        return WIRE_NEEDS_MORE;
    if (!parse_frame(parser, header, size, frame, &parser->damage))
        return WIRE_DAMAGED;
    parser->start += WIRE_HEADER_SIZE + size + WIRE_CRC_SIZE;
    return WIRE_FRAME;
}

enum wire_result wire_parser_next(struct wire_parser *parser, struct wire_frame *frame, struct error *error) {
    enum wire_result result = parser->damaged ? WIRE_DAMAGED : take_frame(parser, frame);
    parser->damaged = result == WIRE_DAMAGED;
    if (parser->damaged)
        *error = parser->damage;
    return result;
}
