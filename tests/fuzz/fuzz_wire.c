/* The analyzer's bytes, as they come and then framed anew, so that payloads get past the CRC. */
#include "shared.h"

#include "support/frames.h"

#include <string.h>

static void parse(const uint8_t *bytes, size_t size, size_t step) {
    struct wire_parser *parser = wire_parser_new();
    REQUIRE(parser);
    for (size_t at = 0;;) {
        struct wire_frame frame;
        struct error error = {0};
        enum wire_result result = wire_parser_next(parser, &frame, &error);
        if (!fuzz_outcome(result != WIRE_DAMAGED, &error)) {
            if (at == size)
                break;
            wire_parser_hunt(parser, 0);
        } else if (result == WIRE_FRAME) {
            REQUIRE(frame.type != WIRE_STREAM || frame.tokens.count <= WIRE_TOKENS_MAX);
            REQUIRE(frame.type != WIRE_SNAPSHOT || frame.word_count <= WIRE_SNAPSHOT_MAX);
            continue;
        } else if (at == size) {
            break;
        }
        size_t room, taken = size - at < step ? size - at : step;
        uint8_t *space = wire_parser_space(parser, &room);
        taken = taken < room ? taken : room;
        memcpy(space, bytes + at, taken);
        wire_parser_commit(parser, taken);
        at += taken;
    }
    wire_parser_free(parser);
}

/* Each piece is a type, a length in 32-bit words, and the payload. */
static void parse_reframed(const uint8_t *data, size_t size) {
    struct frame_writer writer = {0};
    for (size_t at = 0; at + 2 <= size && at + 2 + 4 * (size_t)data[at + 1] <= size;
         at += 2 + 4 * (size_t)data[at + 1])
        frames_add(&writer, data[at], data + at + 2, 4 * (size_t)data[at + 1]);
    parse((const uint8_t *)writer.bytes.data, writer.bytes.size, SIZE_MAX);
    text_free(&writer.bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint8_t *stripped = malloc(size + 1);
    REQUIRE(stripped);
    parse(stripped, wire_strip_usb_status(data, size, stripped), 1 + size % 97);
    free(stripped);
    parse_reframed(data, size);
    return 0;
}
