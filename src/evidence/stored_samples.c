#include "stored_samples.h"

#include <string.h>

static const char *const signal_ids[] = {[SIGNAL_STEADY] = "steady",
                                         [SIGNAL_NO_POWER] = "no-power",
                                         [SIGNAL_NONE] = "none",
                                         [SIGNAL_UNSTABLE] = "unstable",
                                         [SIGNAL_OUT_OF_RANGE] = "out-of-range"};

/* A stretch's numbers, by key. */
static const struct {
    const char *key;
    size_t offset;
} numbers[] = {
    {"first_ms", offsetof(struct stretch, first_ms)},
    {"last_ms", offsetof(struct stretch, last_ms)},
    {"samples", offsetof(struct stretch, count)},
    {"width", offsetof(struct stretch, sample.format.width)},
    {"height", offsetof(struct stretch, sample.format.height)},
    {"h_total", offsetof(struct stretch, sample.format.h_total)},
    {"v_total", offsetof(struct stretch, sample.format.v_total)},
    {"pixel_khz", offsetof(struct stretch, sample.format.pixel_khz)},
    {"bits_per_pixel", offsetof(struct stretch, sample.format.bits_per_pixel)},
};

bool stored_add_bytes(cJSON *object, const char *key, const uint8_t *bytes, size_t size) {
    cJSON *list = cJSON_AddArrayToObject(object, key);
    bool whole = list != NULL;
    for (size_t i = 0; whole && i < size; i++)
        whole = cJSON_AddItemToArray(list, cJSON_CreateNumber(bytes[i]));
    return whole;
}

size_t stored_bytes(const cJSON *object, const char *key, uint8_t *bytes, size_t size) {
    const cJSON *list = cJSON_GetObjectItemCaseSensitive(object, key);
    if (!cJSON_IsArray(list))
        return SIZE_MAX;
    size_t count = 0;
    for (const cJSON *item = list->child; item; item = item->next) {
        if (count == size || !cJSON_IsNumber(item) || item->valueint < 0 || item->valueint > UINT8_MAX)
            return SIZE_MAX;
        bytes[count++] = (uint8_t)item->valueint;
    }
    return count;
}

static bool add_slot(cJSON *stretch, const char *key, const struct sampled_packet *slot) {
    cJSON *object = cJSON_AddObjectToObject(stretch, key);
    return stored_add_bytes(object, "bytes", (const uint8_t *)&slot->packet, slot->size) &&
           cJSON_AddBoolToObject(object, "stale", slot->stale);
}

static bool add_stretch(cJSON *list, const struct stretch *stretch) {
    const struct sample *sample = &stretch->sample;
    cJSON *object = cJSON_CreateObject();
    bool whole = cJSON_AddItemToArray(list, object) &&
                 stored_add_text(object, "signal", signal_ids[sample->signal]) &&
                 cJSON_AddBoolToObject(object, "disturbed", sample->disturbed) &&
                 cJSON_AddBoolToObject(object, "interlaced", sample->format.interlaced);
    for (size_t i = 0; whole && i < COUNT_OF(numbers); i++) {
        uint32_t number;
        memcpy(&number, (const char *)stretch + numbers[i].offset, sizeof number);
        whole = cJSON_AddNumberToObject(object, numbers[i].key, number);
    }
    for (enum sample_slot slot = 0; whole && slot < SLOT_COUNT; slot++)
        whole = !sample->slots[slot].size || add_slot(object, slot_id(slot), &sample->slots[slot]);
    return whole;
}

static bool add_moment(cJSON *object, const char *key, uint32_t ms) {
    return ms == SAMPLING_NEVER || cJSON_AddNumberToObject(object, key, ms);
}

bool stored_add_sampling(cJSON *document, const struct sampling *sampling) {
    if (!sampling->shows)
        return true;
    cJSON *object = cJSON_AddObjectToObject(document, "sampling");
    bool whole = cJSON_AddNumberToObject(object, "shows", sampling->shows) &&
                 add_moment(object, "asked_ms", sampling->asked_ms) &&
                 add_moment(object, "confirmed_ms", sampling->confirmed_ms) &&
                 stored_add_text(object, "trouble", sampling->trouble.message);
    cJSON *list = cJSON_AddArrayToObject(object, "stretches");
    for (size_t i = 0; whole && i < sampling->count; i++)
        whole = list && add_stretch(list, &sampling->stretches[i]);
    return whole && list;
}

static bool read_number(const cJSON *object, const char *key, void *into) {
    uint64_t number = 0;
    bool read = stored_number(object, key, UINT32_MAX, &number);
    memcpy(into, &(uint32_t){(uint32_t)number}, sizeof(uint32_t));
    return read;
}

static bool read_slot(const cJSON *object, uint8_t type, struct sampled_packet *slot) {
    if (!object)
        return true;
    size_t size = stored_bytes(object, "bytes", (uint8_t *)&slot->packet, sizeof slot->packet);
    slot->size = (uint8_t)size;
    return size != SIZE_MAX && size > PACKET_HEADER_SIZE && slot->packet.header[0] == type &&
           stored_flag(object, "stale", &slot->stale);
}

static bool read_stretch(const cJSON *object, struct stretch *stretch) {
    struct sample *sample = &stretch->sample;
    char signal[16];
    bool read = stored_text(object, "signal", signal, sizeof signal) &&
                stored_flag(object, "disturbed", &sample->disturbed) &&
                stored_flag(object, "interlaced", &sample->format.interlaced);
    while (read && strcmp(signal, signal_ids[sample->signal]) != 0)
        read = ++sample->signal < COUNT_OF(signal_ids);
    for (size_t i = 0; read && i < COUNT_OF(numbers); i++)
        read = read_number(object, numbers[i].key, (char *)stretch + numbers[i].offset);
    for (enum sample_slot slot = 0; read && slot < SLOT_COUNT; slot++)
        read = read_slot(cJSON_GetObjectItemCaseSensitive(object, slot_id(slot)), slot_type(slot),
                         &sample->slots[slot]);
    return read && stretch->first_ms <= SAMPLING_NEVER && stretch->last_ms <= SAMPLING_NEVER;
}

static bool read_moment(const cJSON *object, const char *key, uint32_t *ms) {
    *ms = SAMPLING_NEVER;
    return !cJSON_GetObjectItemCaseSensitive(object, key) ||
           (read_number(object, key, ms) && *ms < SAMPLING_NEVER);
}

bool stored_sampling(const cJSON *document, struct sampling *sampling) {
    const cJSON *object = cJSON_GetObjectItemCaseSensitive(document, "sampling");
    if (!object)
        return true;
    const cJSON *list = cJSON_GetObjectItemCaseSensitive(object, "stretches");
    bool read = cJSON_IsArray(list) && read_number(object, "shows", &sampling->shows) && sampling->shows &&
                read_moment(object, "asked_ms", &sampling->asked_ms) &&
                read_moment(object, "confirmed_ms", &sampling->confirmed_ms) &&
                stored_text(object, "trouble", sampling->trouble.message, sizeof sampling->trouble.message);
    for (const cJSON *item = read ? list->child : NULL; read && item; item = item->next)
        read = sampling->count < SAMPLING_MAX_STRETCHES &&
               read_stretch(item, &sampling->stretches[sampling->count++]);
    return read;
}
