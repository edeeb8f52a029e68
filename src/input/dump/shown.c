#include "shown.h"

#include "hdmi/packet_fields.h"

#include <string.h>
#include <strings.h>

struct snapshot_entry entry_of_bytes(const uint8_t *bytes, size_t size, uint32_t line) {
    struct snapshot_entry entry = {.text_line = line};
    memcpy(&entry.packet, bytes, size);
    memset(&entry.shown, 0xFF, size);
    return entry;
}

struct snapshot_entry entry_of_type(uint8_t type, uint32_t line) {
    struct snapshot_entry entry = entry_of_bytes(&type, 1, line);
    if (packet_is_infoframe(type)) {
        entry.packet.header[1] = type == PACKET_AVI ? 2 : 1;
        entry.packet.header[2] = type == PACKET_AVI   ? AVI_LENGTH
                                 : type == PACKET_DRM ? DRM_LENGTH
                                                      : AUDIO_INFOFRAME_LENGTH;
    }
    return entry;
}

void entry_check_parity(struct snapshot_entry *entry, const uint8_t *block, size_t size, uint32_t bit) {
    if (bch_parity(block, size) == block[size])
        return;
    if (!entry->damaged)
        entry->parity = block[size];
    entry->has_parity = true;
    entry->damaged |= (uint8_t)bit;
}

bool show(struct snapshot_entry *entry, struct packet_field field, unsigned long value) {
    uint32_t mask = bits_of(0xFF, field.high, field.low);
    if (value > mask)
        return false;
    packet_put(&entry->packet, field, (uint32_t)value);
    packet_put(&entry->shown, field, mask);
    return true;
}

void show_bytes(struct snapshot_entry *entry, size_t first, unsigned long value, size_t size) {
    store_le(entry->packet.body + first, value, size);
    memset(entry->shown.body + first, 0xFF, size);
}

uint32_t values_named(const char *names, const char *word, size_t length) {
    uint32_t values = 0;
    for (uint32_t value = 0; *names; value += *names++ == '|') {
        size_t name_length = strcspn(names, ",|");
        if (length && name_length == length && strncasecmp(names, word, length) == 0)
            values |= 1U << value;
        names += name_length;
    }
    return values;
}

bool show_any_of(struct snapshot_entry *entry, struct packet_field field, uint32_t values) {
    uint32_t mask = bits_of(0xFF, field.high, field.low), ones = mask, zeros = mask, last = 0;
    if (!values)
        return false;
    for (uint32_t value = 0; value < 32; value++)
        if (values >> value & 1) {
            ones &= value;
            zeros &= ~value;
            last = value;
        }
    packet_put(&entry->packet, field, last);
    packet_put(&entry->shown, field, packet_get(&entry->shown, field) | ones | zeros);
    return true;
}
