/* The packet banks of Amlogic's hdmitx21: a heading, then 31 bytes and the enable register in four rows. */
#include "reader.h"
#include "shown.h"

#include <stdlib.h>
#include <string.h>

enum { BANK_SIZE = PACKET_SIZE + 1, BANK_ROW_SIZE = 8 };

/* Vendor InfoFrames have several banks, so one that is off proves nothing. */
static const uint8_t type_of_bank[] = {
    [0] = PACKET_AVI, [2] = PACKET_AUDIO_INFOFRAME, [3] = PACKET_SPD, [6] = PACKET_DRM, [7] = PACKET_GCP};

/* It is the last word of its line, whatever a log has put before it. */
static bool read_bank_row(const char *line, uint8_t *bytes) {
    const char *space = strrchr(line, ' ');
    struct row row;
    if (!row_read(space ? space : line, NOTATION_HEX, false, &row) || row.size != BANK_ROW_SIZE || *row.rest)
        return false;
    memcpy(bytes, row.bytes, row.size);
    return true;
}

bool read_amlogic_bank(struct cursor *cursor, struct reader *reader) {
    static const char heading[] = "dump hdmi infoframe[";
    const char *found = strstr(cursor->line, heading);
    if (!found || !hex_digits_at(found + strlen(heading)))
        return false;
    unsigned long bank = strtoul(found + strlen(heading), NULL, 10);
    uint32_t line = cursor->number;
    uint8_t bytes[BANK_SIZE];
    size_t size = 0;
    for (struct cursor ahead = *cursor;
         size < BANK_SIZE && cursor_advance(&ahead) && read_bank_row(ahead.line, bytes + size);
         *cursor = ahead)
        size += BANK_ROW_SIZE;
    if (size < BANK_SIZE) {
        reader_skip(reader, line, "bank %lu is cut short: it has %zu of its 4 rows of 16 digits", bank,
                    size / BANK_ROW_SIZE);
    } else if (bytes[PACKET_SIZE] && bytes[0] != PACKET_NULL) {
        struct snapshot_entry entry = entry_of_bytes(bytes, PACKET_SIZE, line);
        reader_add(reader, &entry);
    } else if (bank < COUNT_OF(type_of_bank) && type_of_bank[bank]) {
        reader_not_sent(reader, type_of_bank[bank]);
    }
    return true;
}
