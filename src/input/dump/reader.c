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
    reader->found = true;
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

void reader_refuse(struct reader *reader, uint32_t line, const char *format, ...) {
    if (reader->broken)
        return;
    reader->broken = true;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reader->error->message, sizeof reader->error->message, format, arguments);
    va_end(arguments);
    if (line)
        error_prefix(reader->error, "line %u: ", line);
    error_prefix(reader->error, "%s: ", reader->name);
}

void settle_not_sent(struct snapshot *snapshot) {
    for (size_t i = 0; i < snapshot->count; i++)
        snapshot->not_sent[snapshot->entries[i].packet.header[0]] = false;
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
