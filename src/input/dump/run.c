/* Divides a run of bytes into packets. */
#include "reader.h"
#include "shown.h"
#include "starts.h"

#include <string.h>

enum {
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

static void add_packet(struct reader *reader, struct rest rest, size_t size) {
    struct snapshot_entry entry = entry_of_bytes(rest.bytes, size, rest.lines[0]);
    reader_add(reader, &entry);
}

static void skip_cut(struct reader *reader, struct rest rest, size_t wanted, bool elided) {
    const char *name = name_of(rest.bytes[0] | INFOFRAME_BIT);
    uint32_t line = rest.lines[0];
    if (elided)
        reader_skip(reader, line,
                    "the %s is cut short by \"...\" after %zu of its %zu bytes; the missing bytes are "
                    "not guessed, so write them all out",
                    name, rest.size, wanted);
    else if (rest.size + 1 != wanted || !packet_is_infoframe(rest.bytes[0]))
        reader_skip(reader, line, "the %s is cut short: it has %zu of its %zu bytes, so %zu %s missing", name,
                    rest.size, wanted, wanted - rest.size, wanted - rest.size == 1 ? "is" : "are");
    else if (sums_to_zero(rest.bytes, rest.size))
        reader_skip(reader, line,
                    "the %s is cut one byte short: it has %zu of its %zu bytes. They sum to 0, so the "
                    "checksum is there and the last byte is missing; dump it again, or add that byte",
                    name, rest.size, wanted);
    else
        reader_skip(reader, line,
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

static bool is_edid(struct rest rest) {
    static const uint8_t magic[] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};
    if (rest.size >= sizeof magic && memcmp(rest.bytes, magic, sizeof magic) == 0)
        return true;
    return rest.size && rest.size % EDID_BLOCK == 0 && !packet_is_infoframe(rest.bytes[0]) &&
           sums_to_zero(rest.bytes, EDID_BLOCK);
}

/* What is left once `size` bytes and the zeros that pad them are taken. */
static struct rest after_padding(struct rest rest, size_t size) {
    rest = after(rest, size);
    return is_edid(rest) ? rest : after(rest, leading_zeros(rest));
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

/* Xilinx's packet buffers leave the parity's places 0, for the hardware to fill. */
static bool lacks_parity(const uint8_t *bytes) {
    for (size_t at = PACKET_HEADER_SIZE; at < WIRE_SIZE; at += SUBPACKET_SIZE + 1)
        if (bytes[at])
            return false;
    return true;
}

/* A packet as it is on the wire, with a parity byte after the header and after each subpacket. Some of them
 * may be wrong only if the size and the first that is right leave no other reading. */
static bool read_wire_form(struct reader *reader, struct rest rest) {
    if (rest.size < WIRE_SIZE)
        return false;
    struct snapshot_entry entry = entry_of_bytes(rest.bytes, PACKET_SIZE, rest.lines[0]);
    entry_check_parity(&entry, rest.bytes, PACKET_HEADER_SIZE, DAMAGED_HEADER);
    for (size_t i = 0; i < SUBPACKET_COUNT; i++) {
        const uint8_t *subpacket = rest.bytes + PACKET_HEADER_SIZE + 1 + i * (SUBPACKET_SIZE + 1);
        entry_check_parity(&entry, subpacket, SUBPACKET_SIZE, 1U << i);
        memcpy(entry.packet.body + i * SUBPACKET_SIZE, subpacket, SUBPACKET_SIZE);
    }
    if (rest.size == WIRE_SIZE && lacks_parity(rest.bytes))
        entry.damaged = 0;
    bool first_two_wrong = entry.damaged & DAMAGED_HEADER && entry.damaged & 1;
    if (entry.damaged && (rest.size != WIRE_SIZE || first_two_wrong || checksum_holds(rest.bytes, rest.size)))
        return false;
    reader_add(reader, &entry);
    return true;
}

/* A receiver that has had no such InfoFrame gives its type and zeros. Returns how many bytes that took. */
static size_t read_empty_registers(struct reader *reader, struct rest rest) {
    size_t size = 1 + leading_zeros(after(rest, 1));
    if (size < PACKET_HEADER_SIZE || (size < PACKET_SIZE && !ends_at(rest, size)))
        return 0;
    reader_not_sent(reader, rest.bytes[0]);
    return size;
}

static size_t read_infoframe(struct reader *reader, struct rest rest) {
    const struct run *run = reader->run;
    size_t size = infoframe_size(rest.bytes);
    bool vouched = checksum_holds(rest.bytes, rest.size);
    size_t present =
        vouched ? size : next_infoframe(rest, PACKET_HEADER_SIZE, rest.size < size ? rest.size : size);
    if (present < size) {
        skip_cut(reader, (struct rest){rest.bytes, rest.lines, present}, size,
                 run->elided && present == rest.size);
        return present;
    }
    size_t end = size_with_tail(rest, size);
    struct rest next = after_padding(rest, end);
    if (next.size && !is_edid(next) && !may_start_packet(next.bytes, next.size)) {
        /* Other bytes follow, so only a right checksum shows that these are the packet's. */
        if (vouched)
            add_packet(reader, rest, size);
        return vouched ? size : 0;
    }
    size_t certain = rest.size > run->padding ? rest.size - run->padding : 0;
    add_packet(reader, rest, end <= certain ? end : certain > size ? certain : size);
    return end;
}

static size_t read_cta_form(struct reader *reader, struct rest rest) {
    size_t length = rest.bytes[2], size = PACKET_HEADER_SIZE + length;
    if (rest.size < size && (rest.size >= STRAY_MIN || reader->announced)) {
        skip_cut(reader, rest, size, reader->run->elided);
        return rest.size;
    }
    if (rest.size < size || !ends_at(rest, size))
        return 0;
    struct snapshot_entry entry = entry_of_bytes(rest.bytes, PACKET_HEADER_SIZE, rest.lines[0]);
    entry.packet.header[0] |= INFOFRAME_BIT;
    memcpy(entry.packet.body + 1, rest.bytes + PACKET_HEADER_SIZE, length);
    memset(entry.shown.body + 1, 0xFF, length);
    reader_add(reader, &entry);
    return size;
}

/* Returns how many bytes the packet took, whole or cut; 0 if there is none. */
static size_t read_packet(struct reader *reader, struct rest rest) {
    if (!may_start_packet(rest.bytes, rest.size))
        return 0;
    size_t empty = packet_is_infoframe(rest.bytes[0]) ? read_empty_registers(reader, rest) : 0;
    if (empty || read_wire_form(reader, rest))
        return empty ? empty : WIRE_SIZE;
    if (packet_is_infoframe(rest.bytes[0]))
        return read_infoframe(reader, rest);
    if (starts_cta_form(rest.bytes, rest.size))
        return read_cta_form(reader, rest);
    if (rest.size < PACKET_SIZE || rest.size > RUN_MAX_BYTES / 2 || !ends_at(rest, PACKET_SIZE))
        return 0;
    add_packet(reader, rest, PACKET_SIZE);
    return PACKET_SIZE;
}

/* `size` bytes, at the start of the run or after a packet, are no packet. */
static void note_no_packet(struct reader *reader, struct rest rest, size_t size) {
    const struct run *run = reader->run;
    bool has_type = is_known_infoframe(rest.bytes[0]) || may_start_packet(rest.bytes, size);
    if (packet_is_infoframe(rest.bytes[0]) && may_start_packet(rest.bytes, rest.size))
        reader_skip(reader, rest.lines[0],
                    "the %s's checksum is wrong and bytes follow it that start no other, so where it ends is "
                    "ambiguous",
                    name_of(rest.bytes[0]));
    else if (rest.size != run->size)
        reader_skip(reader, rest.lines[0],
                    "%zu more byte%s, from %02x on, follow%s the packet but start%s no other, so where "
                    "the packet ends is ambiguous",
                    size, size == 1 ? "" : "s", rest.bytes[0], size == 1 ? "s" : "", size == 1 ? "s" : "");
    else if (reader->announced && size >= PACKET_HEADER_SIZE && size == run->size)
        reader_skip(reader, rest.lines[0],
                    "%02x %02x %02x is not an InfoFrame's type, version and length; the dump must start "
                    "with those three bytes",
                    rest.bytes[0], rest.bytes[1], rest.bytes[2]);
    else if ((!run->labelled || has_type) && size >= STRAY_MIN && size <= STRAY_MAX)
        reader_stray(reader, rest.lines[0]);
}

void read_run_packets(struct reader *reader) {
    const struct run *run = reader->run;
    struct rest rest = {run->bytes, run->lines, run->size};
    if (!rest.size || read_hdr_blob(reader, rest.bytes, rest.size, rest.lines[0], false))
        return;
    if (run->overflowed && starts_infoframe(rest.bytes, rest.size))
        reader_refuse(reader, rest.lines[0], "a dump may hold at most %d bytes in a row; split it",
                      RUN_MAX_BYTES);
    while (rest.size && !is_edid(rest) && !reader->broken) {
        size_t size = read_packet(reader, rest);
        if (size == 0) {
            size = next_infoframe(rest, 1, rest.size);
            note_no_packet(reader, rest, size);
        }
        rest = after_padding(rest, size);
    }
}
