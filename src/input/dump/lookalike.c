/* The last resort: a line that no form could read is named if it has the look of a packet. */
#include "reader.h"
#include "starts.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Two hex digits, or one that is marked as in 0x2, 8'h2 or 2h. */
static bool read_byte(const char *word, size_t length, uint8_t *byte) {
    size_t prefix =
        word[0] == '0' && tolower((unsigned char)word[1]) == 'x' ? 2 : word[0] == 'x' || word[0] == 'h';
    size_t digits = hex_digits_at(word + prefix), end = prefix + digits;
    if (digits < 1 || digits > 2 || length == 1 ||
        end + (tolower((unsigned char)word[end]) == 'h') != length || word[length] == '\'')
        return false;
    *byte = (uint8_t)strtoul(word + prefix, NULL, 16);
    return true;
}

/* A mistyped or cut string of digits. A commit hash or a longer one is not taken for one. */
static bool is_cut_string(const char *word, size_t length) {
    enum { HEADER_DIGITS = 2 * PACKET_HEADER_SIZE, HASH_DIGITS = 40, SHORTEST = 2 * SHORTEST_INFOFRAME };
    if (length < SHORTEST || length == HASH_DIGITS || hex_digits_at(word) < HEADER_DIGITS)
        return false;
    char digits[HEADER_DIGITS + 1] = "";
    memcpy(digits, word, HEADER_DIGITS);
    unsigned long value = strtoul(digits, NULL, 16);
    uint8_t header[] = {(uint8_t)(value >> 16), (uint8_t)(value >> 8), (uint8_t)value};
    return starts_infoframe(header, sizeof header) && length <= 2 * infoframe_size(header) + 1;
}

/* Bytes with at most two other words between any two of them. */
struct stretch_of_bytes {
    uint8_t first, latest[PACKET_HEADER_SIZE];
    size_t count, from_header, others;
};

/* True once there are enough after a header, or after a type alone, in case the header is mistyped. */
static bool add_byte(struct stretch_of_bytes *bytes, uint8_t byte) {
    enum { ENOUGH_AFTER_TYPE = 12 };
    if (bytes->others > 2 || !bytes->count)
        *bytes = (struct stretch_of_bytes){.first = byte};
    memmove(bytes->latest, bytes->latest + 1, PACKET_HEADER_SIZE - 1);
    bytes->latest[PACKET_HEADER_SIZE - 1] = byte;
    bytes->others = 0;
    bytes->count++;
    if (bytes->from_header)
        bytes->from_header++;
    else if (starts_infoframe(bytes->latest, PACKET_HEADER_SIZE))
        bytes->from_header = PACKET_HEADER_SIZE;
    return bytes->from_header == SHORTEST_INFOFRAME ||
           (is_known_infoframe(bytes->first) && bytes->count == ENOUGH_AFTER_TYPE);
}

bool looks_like_packet(const char *line) {
    struct stretch_of_bytes bytes = {.count = 0};
    for (const char *word = line; *word;) {
        size_t length = 0;
        uint8_t byte = 0;
        while (isalnum((unsigned char)word[length]))
            length++;
        bool is_byte = length && read_byte(word, length, &byte);
        if (is_byte ? add_byte(&bytes, byte) : is_cut_string(word, length))
            return true;
        bytes.others += length && !is_byte;
        word += length ? length : 1;
    }
    return false;
}

bool read_lookalike(struct cursor *cursor, struct reader *reader) {
    if (!looks_like_packet(cursor->line))
        return false;
    reader_skip(reader, cursor->number,
                "this looks like an InfoFrame, but it is cut, mistyped or in an unknown notation; write its "
                "bytes as hex with spaces between them");
    return true;
}
