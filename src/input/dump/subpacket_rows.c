/* A packet as an analyzer lists it: the header and each subpacket on a row, with or without BCH parity. */
#include "reader.h"
#include "shown.h"

#include <ctype.h>
#include <string.h>

/* The bytes after `label` and a colon, anywhere in `text`. */
static bool read_labelled(const char *text, const char *label, struct row *row) {
    for (const char *at = strcasestr(text, label); at; at = strcasestr(at + 1, label)) {
        const char *colon = skip_spaces(at + strlen(label));
        if ((at == text || !isalnum((unsigned char)at[-1])) && (*colon == ':' || *colon == '='))
            return row_read(colon + 1, NOTATION_HEX, false, row) ||
                   row_read(colon + 1, NOTATION_LITERALS, false, row);
    }
    return false;
}

/* The next row may share a line with the one before it. */
static bool read_next(struct cursor *cursor, const char *label, struct row *row) {
    struct cursor ahead = *cursor;
    if (read_labelled(row->rest, label, row))
        return true;
    if (!cursor_advance(&ahead) || !read_labelled(ahead.line, label, row))
        return false;
    *cursor = ahead;
    return true;
}

/* Returns how many there were, or SIZE_MAX once it has named a row that is cut. */
static size_t read_subpackets(struct cursor *cursor, struct row *row, struct snapshot_entry *entry,
                              struct reader *reader) {
    static const char *const labels[SUBPACKET_COUNT] = {"SP0", "SP1", "SP2", "SP3"};
    bool with_parity = row->size > PACKET_HEADER_SIZE;
    size_t count = 0;
    for (; count < SUBPACKET_COUNT && read_next(cursor, labels[count], row); count++) {
        if (row->size != SUBPACKET_SIZE + 1 && (with_parity || row->size != SUBPACKET_SIZE)) {
            reader_skip(reader, cursor->number, "%s has %zu bytes, but a subpacket has 7 and its parity byte",
                        labels[count], row->size);
            return SIZE_MAX;
        }
        memcpy(entry->packet.body + count * SUBPACKET_SIZE, row->bytes, SUBPACKET_SIZE);
        memset(entry->shown.body + count * SUBPACKET_SIZE, 0xFF, SUBPACKET_SIZE);
        if (row->size > SUBPACKET_SIZE)
            entry_check_parity(entry, row->bytes, SUBPACKET_SIZE, 1U << count);
    }
    return count;
}

static size_t subpackets_needed(const struct packet *packet) {
    if (!packet_is_infoframe(packet->header[0]) || packet->header[2] > INFOFRAME_MAX_LENGTH)
        return SUBPACKET_COUNT;
    return packet->header[2] / SUBPACKET_SIZE + 1U;
}

bool read_subpacket_rows(struct cursor *cursor, struct reader *reader) {
    struct row row;
    if (!read_labelled(cursor->line, "HB", &row) || row.size < PACKET_HEADER_SIZE ||
        row.size > PACKET_HEADER_SIZE + 1) {
        if (!read_labelled(cursor->line, "SP0", &row) || row.size < SUBPACKET_SIZE)
            return false;
        reader_skip(reader, cursor->number,
                    "the HB row, with 3 bytes and their parity, is missing above SP0");
        return true;
    }
    struct snapshot_entry entry = entry_of_bytes(row.bytes, PACKET_HEADER_SIZE, cursor->number);
    if (row.size > PACKET_HEADER_SIZE)
        entry_check_parity(&entry, row.bytes, PACKET_HEADER_SIZE, DAMAGED_HEADER);
    size_t count = read_subpackets(cursor, &row, &entry, reader);
    if (count < subpackets_needed(&entry.packet))
        reader_skip(reader, entry.text_line, "the packet is cut short: its row SP%zu is missing", count);
    else if (count != SIZE_MAX)
        reader_add(reader, &entry);
    return true;
}
