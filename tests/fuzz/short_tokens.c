/* A copy is three tokens: COPY, how far back it starts, and how long it is. */
#include "shared.h"

#include "base/bits.h"

#include <string.h>
#include <zlib.h>

enum { COPY = 0xBFFF, SHORTEST_COPY = 8, HASH_SLOTS = 1 << 16, LOTS = 4096 };

static void put(struct text *bytes, size_t value) {
    uint8_t pair[2];
    store_le(pair, value, sizeof pair);
    text_append(bytes, pair, sizeof pair);
}

static size_t slot_of(const uint16_t *tokens) {
    uint32_t hash = 0;
    for (size_t i = 0; i < SHORTEST_COPY; i++)
        hash = (hash + tokens[i]) * 0x9E3779B1U;
    return hash >> 16;
}

void short_tokens_write(struct token_span span, struct text *bytes) {
    static size_t latest[HASH_SLOTS];
    memset(latest, 0, sizeof latest);
    for (size_t at = 0; at < span.count;) {
        size_t from = 0, length = 0;
        if (at + SHORTEST_COPY <= span.count) {
            from = latest[slot_of(span.tokens + at)];
            latest[slot_of(span.tokens + at)] = at;
        }
        while (from < at && at - from <= UINT16_MAX && length < UINT16_MAX && at + length < span.count &&
               span.tokens[from + length] == span.tokens[at + length])
            length++;
        if (length < SHORTEST_COPY) {
            put(bytes, span.tokens[at++]);
            continue;
        }
        put(bytes, COPY);
        put(bytes, at - from);
        put(bytes, length);
        at += length;
    }
}

size_t short_tokens_read(const uint8_t *bytes, size_t size, uint16_t *tokens, size_t room) {
    size_t count = 0;
    for (size_t at = 0; at + 2 <= size && count < room; at += 2) {
        if (load_le16(bytes + at) != COPY || at + 6 > size) {
            tokens[count++] = load_le16(bytes + at);
            continue;
        }
        size_t back = load_le16(bytes + at + 2), length = load_le16(bytes + at + 4);
        for (; back && back <= count && length && count < room; length--, count++)
            tokens[count] = tokens[count - back];
        at += 4;
    }
    return count;
}

bool short_tokens_in_full(const uint8_t *bytes, size_t size) {
    return crc32_z(0, bytes, size) % LOTS == 0;
}
