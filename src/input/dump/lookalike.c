/* The last resort: a line that no form could read is named if it has the look of a packet. */
#include "reader.h"
#include "starts.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* One or two hex digits, bare or marked as in 0x82, x"82", 8'h82 or 82h. */
static bool read_byte(const char *word, size_t length, uint8_t *byte) {
    size_t prefix =
        word[0] == '0' && tolower((unsigned char)word[1]) == 'x' ? 2 : word[0] == 'x' || word[0] == 'h';
    size_t digits = hex_digits_at(word + prefix), end = prefix + digits;
    if (digits < 1 || digits > 2 || end + (tolower((unsigned char)word[end]) == 'h') != length ||
        word[length] == '\'')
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

bool looks_like_packet(const char *line) {
    uint8_t latest[PACKET_HEADER_SIZE] = {0};
    size_t from_header = 0;
    for (const char *word = line; *word && from_header < SHORTEST_INFOFRAME;) {
        size_t length = 0;
        uint8_t byte = 0;
        while (isalnum((unsigned char)word[length]))
            length++;
        if (is_cut_string(word, length))
            return true;
        if (length && read_byte(word, length, &byte)) {
            memmove(latest, latest + 1, sizeof latest - 1);
            latest[sizeof latest - 1] = byte;
            from_header = from_header                               ? from_header + 1
                          : starts_infoframe(latest, sizeof latest) ? sizeof latest
                                                                    : 0;
        }
        word += length ? length : 1;
    }
    return from_header == SHORTEST_INFOFRAME;
}

bool read_lookalike(struct cursor *cursor, struct reader *reader) {
    if (!looks_like_packet(cursor->line))
        return false;
    reader_skip(reader, cursor->number,
                "this looks like an InfoFrame, but it is cut, mistyped or in an unknown notation; write its "
                "bytes as hex with spaces between them");
    return true;
}
