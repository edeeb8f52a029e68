/* The packets of a dump, or a device's samples, kept as evidence. A dump may have been a pipe or a debugfs
 * folder. */
#include "evidence/evidence.h"

#include "stored_samples.h"

#include <stdlib.h>

#define SNAPSHOT_FORMAT "hdmicts-snapshot"

static bool add_entry(cJSON *list, const struct snapshot_entry *entry) {
    cJSON *object = cJSON_CreateObject();
    return cJSON_AddItemToArray(list, object) &&
           stored_add_bytes(object, "header", entry->packet.header, PACKET_HEADER_SIZE) &&
           stored_add_bytes(object, "body", entry->packet.body, PACKET_BODY_SIZE) &&
           stored_add_bytes(object, "header_shown", entry->shown.header, PACKET_HEADER_SIZE) &&
           stored_add_bytes(object, "body_shown", entry->shown.body, PACKET_BODY_SIZE) &&
           cJSON_AddNumberToObject(object, "damaged", entry->damaged) &&
           (!entry->has_parity || cJSON_AddNumberToObject(object, "parity", entry->parity)) &&
           cJSON_AddNumberToObject(object, "line", entry->text_line);
}

bool evidence_write_snapshot(const char *path, const struct snapshot *snapshot, struct error *error) {
    uint8_t not_sent[COUNT_OF(snapshot->not_sent)];
    size_t not_sent_count = 0;
    for (size_t type = 0; type < COUNT_OF(snapshot->not_sent); type++)
        if (snapshot->not_sent[type])
            not_sent[not_sent_count++] = (uint8_t)type;
    cJSON *document = stored_new(SNAPSHOT_FORMAT);
    cJSON *list = cJSON_AddArrayToObject(document, "packets");
    bool whole = list && stored_add_bytes(document, "not_sent", not_sent, not_sent_count) &&
                 stored_add_text(document, "unread", snapshot->unread) &&
                 cJSON_AddNumberToObject(document, "character_rate_hz", snapshot->character_rate_hz);
    for (size_t i = 0; whole && i < snapshot->count; i++)
        whole = add_entry(list, &snapshot->entries[i]);
    return stored_write(path, document, whole && stored_add_sampling(document, &snapshot->sampling), error);
}

static bool read_packet(const cJSON *object, const char *header, const char *body, struct packet *packet) {
    return stored_bytes(object, header, packet->header, PACKET_HEADER_SIZE) == PACKET_HEADER_SIZE &&
           stored_bytes(object, body, packet->body, PACKET_BODY_SIZE) == PACKET_BODY_SIZE;
}

static bool read_entry(const cJSON *object, struct snapshot_entry *entry) {
    uint64_t damaged, line, parity = 0;
    if (!stored_number(object, "damaged", UINT8_MAX, &damaged) ||
        !stored_number(object, "line", INT32_MAX, &line))
        return false;
    entry->damaged = (uint8_t)damaged;
    entry->has_parity = stored_number(object, "parity", UINT8_MAX, &parity);
    entry->parity = (uint8_t)parity;
    entry->text_line = (uint32_t)line;
    return read_packet(object, "header", "body", &entry->packet) &&
           read_packet(object, "header_shown", "body_shown", &entry->shown);
}

static bool read_document(const cJSON *document, struct snapshot *snapshot) {
    uint8_t not_sent[COUNT_OF(snapshot->not_sent)];
    size_t not_sent_count = stored_bytes(document, "not_sent", not_sent, sizeof not_sent);
    const cJSON *list = cJSON_GetObjectItemCaseSensitive(document, "packets");
    if (not_sent_count == SIZE_MAX || !cJSON_IsArray(list))
        return false;
    for (size_t i = 0; i < not_sent_count; i++)
        snapshot->not_sent[not_sent[i]] = true;
    for (const cJSON *item = list->child; item; item = item->next)
        if (snapshot->count == SNAPSHOT_MAX_PACKETS ||
            !read_entry(item, &snapshot->entries[snapshot->count++]))
            return false;
    uint64_t rate_hz = 0; /* earlier releases wrote neither of these */
    if (stored_number(document, "character_rate_hz", UINT64_C(1) << 52, &rate_hz))
        snapshot->character_rate_hz = (double)rate_hz;
    if (cJSON_HasObjectItem(document, "unread") &&
        !stored_text(document, "unread", snapshot->unread, sizeof snapshot->unread))
        return false;
    return stored_sampling(document, &snapshot->sampling);
}

struct snapshot *evidence_read_snapshot(const char *path, struct error *error) {
    cJSON *document = stored_read(path, SNAPSHOT_FORMAT, error);
    if (!document)
        return NULL;
    struct snapshot *snapshot = calloc(1, sizeof *snapshot);
    bool read = snapshot ? read_document(document, snapshot) || stored_corrupt(path, error)
                         : error_set(error, "out of memory");
    cJSON_Delete(document);
    if (read)
        return snapshot;
    free(snapshot);
    return NULL;
}
