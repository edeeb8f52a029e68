/* Divides a run of bytes into packets. */
#include "reader.h"

#include <string.h>

enum {
    INFOFRAME_BIT = 0x80,
    LAST_VERSION = 4,
    LAST_ODD_VERSION = 8, /* below the tab, so that no text starts like a header */
    LAST_CTA_TYPE = 0x1F,
    WIRE_SIZE = PACKET_SIZE + 1 + SUBPACKET_COUNT,
    STRAY_MIN = 8,
    STRAY_MAX = 64,
    EDID_BLOCK = 128,
};

/* The part of a run that has not been read yet. */
struct rest {
    const uint8_t *bytes;
    const uint32_t *lines;
    size_t size;
};

static bool sums_to_zero(const uint8_t *bytes, size_t size) {
    uint32_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += bytes[i];
    return sum % 256 == 0;
}

size_t infoframe_size(const uint8_t *header) {
    return header[2] > INFOFRAME_MAX_LENGTH ? PACKET_SIZE : PACKET_HEADER_SIZE + 1U + header[2];
}

static bool checksum_holds(const uint8_t *bytes, size_t size) {
    return size >= infoframe_size(bytes) && sums_to_zero(bytes, infoframe_size(bytes));
}

static bool is_known_infoframe(uint32_t type) {
    return type >= PACKET_VSIF && type <= PACKET_DRM;
}

bool starts_infoframe(const uint8_t *bytes, size_t size) {
    return size >= PACKET_HEADER_SIZE && is_known_infoframe(bytes[0]) && bytes[1] >= 1 &&
           bytes[1] <= LAST_VERSION && bytes[2] >= 3 && bytes[2] <= INFOFRAME_MAX_LENGTH;
}

static bool may_start_infoframe(const uint8_t *bytes, size_t size) {
    if (size < PACKET_HEADER_SIZE || !packet_is_infoframe(bytes[0]) || bytes[1] > LAST_ODD_VERSION)
        return false;
    if (is_known_infoframe(bytes[0]))
        return bytes[2] <= LAST_CTA_TYPE || size == PACKET_SIZE;
    return bytes[0] <= (INFOFRAME_BIT | LAST_CTA_TYPE) && bytes[2] > 0 && checksum_holds(bytes, size);
}

/* Small numbers are everywhere and the CTA form has no checksum, so only the usual headers count. */
static bool starts_cta_form(const uint8_t *bytes, size_t size) {
    if (size < PACKET_HEADER_SIZE || packet_is_infoframe(bytes[0]))
        return false;
    uint8_t version = bytes[1], length = bytes[2];
    switch (bytes[0] | INFOFRAME_BIT) {
    case PACKET_VSIF: return version == 1 && length >= 4 && length <= INFOFRAME_MAX_LENGTH && size > 6;
    case PACKET_AVI: return version >= 1 && version <= LAST_VERSION && length >= 13 && length <= 15;
    case PACKET_SPD: return version == 1 && length == 25;
    case PACKET_AUDIO_INFOFRAME: return version == 1 && length == 10;
    case PACKET_DRM: return version == 1 && length == DRM_LENGTH;
    default: return false;
    }
}

static bool starts_gcp_or_acr(const uint8_t *bytes, size_t size) {
    return size >= PACKET_HEADER_SIZE && (bytes[0] == PACKET_GCP || bytes[0] == PACKET_ACR) &&
           bytes[1] == 0 && bytes[2] == 0;
}

bool may_start_packet(const uint8_t *bytes, size_t size) {
    return may_start_infoframe(bytes, size) || starts_cta_form(bytes, size) || starts_gcp_or_acr(bytes, size);
}

bool row_read_packet_start(const char *text, struct row *row) {
    return row_read_start(text, starts_infoframe, row) || row_read_start(text, may_start_packet, row);
}

static struct rest after(struct rest rest, size_t count) {
    return (struct rest){rest.bytes + count, rest.lines + count, rest.size - count};
}

static bool starts_line(struct rest rest, size_t at) {
    return rest.lines[at] != rest.lines[at - 1];
}

static size_t leading_zeros(struct rest rest) {
    size_t count = 0;
    while (count < rest.size && rest.bytes[count] == 0)
        count++;
    return count;
}

static const char *name_of(uint8_t type) {
    const char *name = packet_type_name(type);
    return name ? name : "InfoFrame";
}

static void add_packet(struct reader *reader, struct rest rest, size_t size, bool cta_form) {
    struct snapshot_entry entry = {.text_line = rest.lines[0]};
    size_t first = cta_form ? 1 : 0;
    memcpy(entry.packet.header, rest.bytes, PACKET_HEADER_SIZE);
    memset(entry.shown.header, 0xFF, PACKET_HEADER_SIZE);
    memcpy(entry.packet.body + first, rest.bytes + PACKET_HEADER_SIZE, size - PACKET_HEADER_SIZE);
    memset(entry.shown.body + first, 0xFF, size - PACKET_HEADER_SIZE);
    if (cta_form)
        entry.packet.header[0] |= INFOFRAME_BIT;
    reader_add(reader, &entry);
}

static void refuse_cut(struct reader *reader, struct rest rest, size_t wanted, bool elided) {
    const char *name = name_of(rest.bytes[0] | INFOFRAME_BIT);
    uint32_t line = rest.lines[0];
    if (elided)
        reader_refuse(reader, line,
                      "the %s is cut short by \"...\" after %zu of its %zu bytes; the missing bytes are "
                      "not guessed, so write them all out",
                      name, rest.size, wanted);
    else if (rest.size + 1 != wanted || !packet_is_infoframe(rest.bytes[0]))
        reader_refuse(reader, line, "the %s is cut short: it has %zu of its %zu bytes, so %zu %s missing",
                      name, rest.size, wanted, wanted - rest.size, wanted - rest.size == 1 ? "is" : "are");
    else if (sums_to_zero(rest.bytes, rest.size))
        reader_refuse(reader, line,
                      "the %s is cut one byte short: it has %zu of its %zu bytes. They sum to 0, so the "
                      "checksum is there and the last byte is missing; dump it again, or add that byte",
                      name, rest.size, wanted);
    else
        reader_refuse(reader, line,
                      "the %s is ambiguous: it has %zu of its %zu bytes, so either the checksum was left "
                      "out or the last byte is missing. If it has no checksum, write its first byte as %02x "
                      "(the CTA form)",
                      name, rest.size, wanted, rest.bytes[0] & LAST_CTA_TYPE);
}

/* Where the next InfoFrame that its checksum vouches for starts, from `from` and before `limit`. */
static size_t next_infoframe(struct rest rest, size_t from, size_t limit) {
    size_t at = from;
    while (at < limit && !(starts_infoframe(rest.bytes + at, rest.size - at) &&
                           checksum_holds(rest.bytes + at, rest.size - at)))
        at++;
    return at;
}

static bool ends_at(struct rest rest, size_t size) {
    struct rest next = after(rest, size);
    return leading_zeros(next) == next.size || may_start_packet(next.bytes, next.size);
}

/* Bytes beyond an InfoFrame's length are part of the packet if the dump shows them as such. */
static size_t size_with_tail(struct rest rest, size_t size) {
    size_t limit = rest.size < PACKET_SIZE ? rest.size : PACKET_SIZE;
    size_t end = next_infoframe(rest, size, limit);
    size_t zeros_end = size + leading_zeros(after(rest, size));
    struct rest next = after(rest, zeros_end);
    if (zeros_end >= end)
        return end;
    if (starts_infoframe(next.bytes, next.size) && rest.size != PACKET_SIZE)
        return zeros_end;
    if (starts_line(rest, zeros_end) && may_start_packet(next.bytes, next.size))
        return zeros_end;
    return starts_line(rest, size) && end != PACKET_SIZE ? size : end;
}

/* A packet as it is on the wire, with a parity byte after the header and after each subpacket. */
static bool read_wire_form(struct reader *reader, struct rest rest) {
    if (rest.size < WIRE_SIZE || bch_parity(rest.bytes, PACKET_HEADER_SIZE) != rest.bytes[PACKET_HEADER_SIZE])
        return false;
    uint8_t bytes[PACKET_SIZE];
    memcpy(bytes, rest.bytes, PACKET_HEADER_SIZE);
    for (size_t i = 0; i < SUBPACKET_COUNT; i++) {
        const uint8_t *subpacket = rest.bytes + PACKET_HEADER_SIZE + 1 + i * (SUBPACKET_SIZE + 1);
        if (bch_parity(subpacket, SUBPACKET_SIZE) != subpacket[SUBPACKET_SIZE])
            return false;
        memcpy(bytes + PACKET_HEADER_SIZE + i * SUBPACKET_SIZE, subpacket, SUBPACKET_SIZE);
    }
    add_packet(reader, (struct rest){bytes, rest.lines, PACKET_SIZE}, PACKET_SIZE, false);
    return true;
}

static size_t read_infoframe(const struct run *run, struct reader *reader, struct rest rest) {
    size_t size = infoframe_size(rest.bytes);
    if (!checksum_holds(rest.bytes, rest.size)) {
        size_t present = next_infoframe(rest, PACKET_HEADER_SIZE, rest.size < size ? rest.size : size);
        if (present < size) {
            bool elided = run->elided && present == rest.size;
            refuse_cut(reader, (struct rest){rest.bytes, rest.lines, present}, size, elided);
            return 0;
        }
    }
    size_t end = size_with_tail(rest, size);
    size_t certain = rest.size > run->padding ? rest.size - run->padding : 0;
    add_packet(reader, rest, end <= certain ? end : certain > size ? certain : size, false);
    return end;
}

static size_t read_cta_form(const struct run *run, struct reader *reader, struct rest rest) {
    size_t size = PACKET_HEADER_SIZE + (size_t)rest.bytes[2];
    if (rest.size < size) {
        if (rest.size >= STRAY_MIN || reader->announced)
            refuse_cut(reader, rest, size, run->elided);
        return 0;
    }
    if (!ends_at(rest, size))
        return 0;
    add_packet(reader, rest, size, true);
    return size;
}

/* Returns how many bytes the packet took; 0 if there is none. */
static size_t read_packet(const struct run *run, struct reader *reader, struct rest rest) {
    if (!may_start_packet(rest.bytes, rest.size))
        return 0;
    if (read_wire_form(reader, rest))
        return WIRE_SIZE;
    if (packet_is_infoframe(rest.bytes[0]))
        return read_infoframe(run, reader, rest);
    if (starts_cta_form(rest.bytes, rest.size))
        return read_cta_form(run, reader, rest);
    if (rest.size < PACKET_SIZE || rest.size > RUN_MAX_BYTES / 2 || !ends_at(rest, PACKET_SIZE))
        return 0;
    add_packet(reader, rest, PACKET_SIZE, false);
    return PACKET_SIZE;
}

static bool is_edid(struct rest rest) {
    static const uint8_t magic[] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};
    if (rest.size >= sizeof magic && memcmp(rest.bytes, magic, sizeof magic) == 0)
        return true;
    return rest.size % EDID_BLOCK == 0 && !packet_is_infoframe(rest.bytes[0]) &&
           sums_to_zero(rest.bytes, EDID_BLOCK);
}

static void note_no_packet(const struct run *run, struct reader *reader) {
    if (reader->announced && run->size >= PACKET_HEADER_SIZE)
        reader_refuse(reader, run->lines[0],
                      "%02x %02x %02x is not an InfoFrame's type, version and length; the dump must start "
                      "with those three bytes",
                      run->bytes[0], run->bytes[1], run->bytes[2]);
    else if (!run->labelled && run->size >= STRAY_MIN && run->size <= STRAY_MAX && !reader->stray_line)
        reader->stray_line = run->lines[0];
}

void read_run_packets(struct reader *reader) {
    const struct run *run = reader->run;
    struct rest rest = {run->bytes, run->lines, run->size};
    while (rest.size && !is_edid(rest) && !reader->broken) {
        if (run->overflowed && starts_infoframe(rest.bytes, rest.size)) {
            reader_refuse(reader, rest.lines[0], "a dump may hold at most %d bytes in a row; split it",
                          RUN_MAX_BYTES);
            return;
        }
        size_t size = read_packet(run, reader, rest);
        if (size == 0 && rest.size == run->size)
            note_no_packet(run, reader);
        else if (size == 0)
            reader_refuse(reader, rest.lines[0],
                          "%zu more byte%s, from %02x on, follow%s the packet but start%s no other, so where "
                          "the packet ends is ambiguous",
                          rest.size, rest.size == 1 ? "" : "s", rest.bytes[0], rest.size == 1 ? "s" : "",
                          rest.size == 1 ? "s" : "");
        if (size == 0)
            return;
        rest = after(rest, size);
        if (rest.size && !is_edid(rest))
            rest = after(rest, leading_zeros(rest));
    }
}
