#include "reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool same_entry(const struct snapshot_entry *one, const struct snapshot_entry *other) {
    return one->damaged == other->damaged && memcmp(&one->packet, &other->packet, sizeof one->packet) == 0 &&
           memcmp(&one->shown, &other->shown, sizeof one->shown) == 0;
}

/* A log may repeat a packet without end, so repeats give way once the snapshot is full. */
static void drop_repeats(struct snapshot *snapshot) {
    size_t kept = 0;
    for (size_t i = 0; i < snapshot->count; i++) {
        size_t earlier = 0;
        while (earlier < kept && !same_entry(&snapshot->entries[earlier], &snapshot->entries[i]))
            earlier++;
        if (earlier == kept)
            snapshot->entries[kept++] = snapshot->entries[i];
    }
    snapshot->count = kept;
}

void reader_add(struct reader *reader, const struct snapshot_entry *entry) {
    struct snapshot *snapshot = reader->snapshot;
    reader->found++;
    if (entry->damaged)
        reader_skip(reader, entry->text_line, "this packet's parity is wrong, so its content is not judged");
    if (snapshot->count == SNAPSHOT_MAX_PACKETS) {
        for (size_t i = 0; i < snapshot->count; i++)
            if (same_entry(&snapshot->entries[i], entry))
                return;
        drop_repeats(snapshot);
    }
    if (snapshot->count == SNAPSHOT_MAX_PACKETS)
        reader_refuse(reader, entry->text_line, "a dump may hold at most %d different packets; split it",
                      SNAPSHOT_MAX_PACKETS);
    else
        snapshot->entries[snapshot->count++] = *entry;
}

void reader_not_sent(struct reader *reader, uint8_t type) {
    reader->snapshot->not_sent[type] = reader->says_not_sent = true;
}

void reader_stray(struct reader *reader, uint32_t line) {
    if (reader->stray_count < MAX_STRAYS)
        reader->strays[reader->stray_count++] = line;
}

static void put_place(const struct reader *reader, uint32_t line, const char *glue, struct error *words) {
    if (line)
        error_prefix(words, "line %u%s", line, glue);
    if (reader->file)
        error_prefix(words, "%s%s", reader->file, line ? ": " : glue);
}

/* The first has its cause, and the others their place while there is room. */
void reader_skip(struct reader *reader, uint32_t line, const char *format, ...) {
    static const char more[] = " and more";
    char *unread = reader->snapshot->unread;
    size_t used = strlen(unread), room = SNAPSHOT_UNREAD_SIZE - sizeof more;
    struct error words = {""};
    if (!used) {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(words.message, sizeof words.message, format, arguments);
        va_end(arguments);
    }
    put_place(reader, line, used ? "" : ": ", &words);
    if (used)
        error_prefix(&words, "%s%s", reader->skipped == 1 ? ". Nor could these be judged: " : ", ",
                     words.message[0] ? "" : "another");
    reader->skipped++;
    if (used >= sizeof more && strcmp(unread + used - strlen(more), more) == 0)
        return;
    bool fits = !used || used + strlen(words.message) < room;
    (void)snprintf(unread + used, SNAPSHOT_UNREAD_SIZE - used, "%.*s", (int)room,
                   fits ? words.message : more);
}

void reader_refuse(struct reader *reader, uint32_t line, const char *format, ...) {
    if (reader->broken)
        return;
    reader->broken = true;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reader->error->message, sizeof reader->error->message, format, arguments);
    va_end(arguments);
    put_place(reader, line, ": ", reader->error);
    error_prefix(reader->error, "%s%s", reader->name, reader->file ? "/" : ": ");
}

enum dump_status reader_finish(struct reader *reader) {
    struct snapshot *snapshot = reader->snapshot;
    for (size_t i = 0; i < snapshot->count; i++) /* a packet outweighs an empty file for its type */
        snapshot->not_sent[snapshot->entries[i].packet.header[0]] = false;
    if (reader->broken || reader->found)
        return reader->broken ? DUMP_BROKEN : DUMP_READ;
    if (reader->skipped)
        error_format(reader->error, "%s%s%s", reader->name, reader->file ? "/" : ": ", snapshot->unread);
    else if (reader->says_not_sent && reader->file)
        error_format(
            reader->error,
            "%s: every file is empty, so no InfoFrame is being sent: the output is off, or it is in DVI mode",
            reader->name);
    else if (reader->says_not_sent)
        error_format(reader->error,
                     "%s: it holds no packet to judge: it shows only that an InfoFrame is not being sent, or "
                     "was not received",
                     reader->name);
    return reader->skipped || reader->says_not_sent ? DUMP_BROKEN : DUMP_NOT_A_DUMP;
}

uint8_t debugfs_file_type(const char *name, size_t length) {
    static const struct {
        const char *name;
        uint8_t type;
    } files[] = {{"avi", PACKET_AVI},     {"hdmi", PACKET_VSIF}, {"spd", PACKET_SPD},
                 {"hdr_drm", PACKET_DRM}, {"drm", PACKET_DRM},   {"audio", PACKET_AUDIO_INFOFRAME}};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (strlen(files[i].name) == length && memcmp(files[i].name, name, length) == 0)
            return files[i].type;
    return 0;
}
