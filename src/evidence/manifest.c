#include "evidence/evidence.h"

#include "stored_json.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define MANIFEST_FORMAT "hdmicts-results"

static void name_entry(char entry[MANIFEST_ENTRY_SIZE], const char *test_id, const char *iteration_id) {
    snprintf(entry, MANIFEST_ENTRY_SIZE, "%s%s%s", test_id, iteration_id ? "/" : "",
             iteration_id ? iteration_id : "");
}

bool manifest_selects(const struct manifest *manifest, const char *test_id, const char *iteration_id) {
    char entry[MANIFEST_ENTRY_SIZE];
    name_entry(entry, test_id, iteration_id);
    for (size_t i = 0; i < manifest->selection_count; i++)
        if (strcmp(manifest->selection[i], entry) == 0)
            return true;
    return false;
}

void manifest_select(struct manifest *manifest, const char *test_id, const char *iteration_id) {
    if (!manifest_selects(manifest, test_id, iteration_id) &&
        manifest->selection_count < MANIFEST_MAX_ENTRIES)
        name_entry(manifest->selection[manifest->selection_count++], test_id, iteration_id);
}

static bool read_selection(const cJSON *list, struct manifest *manifest) {
    if (!cJSON_IsArray(list) || cJSON_GetArraySize(list) > MANIFEST_MAX_ENTRIES)
        return false;
    for (const cJSON *entry = list->child; entry; entry = entry->next) {
        if (!cJSON_IsString(entry))
            return false;
        manifest_select(manifest, entry->valuestring, NULL);
    }
    return true;
}

static bool read_fields(const cJSON *document, struct manifest *manifest) {
    const cJSON *edid = cJSON_GetObjectItemCaseSensitive(document, "custom_edid");
    uint64_t cdf_crc = 0, edid_crc = 0;
    bool whole = stored_text(document, "started", manifest->started, sizeof manifest->started) &&
                 stored_text(document, "device", manifest->device, sizeof manifest->device) &&
                 stored_flag(document, "simulated", &manifest->simulated) &&
                 stored_number(document, "cdf_crc32", UINT32_MAX, &cdf_crc) &&
                 read_selection(cJSON_GetObjectItemCaseSensitive(document, "selection"), manifest) &&
                 (cJSON_IsNull(edid) ||
                  (stored_text(edid, "name", manifest->custom_edid, sizeof manifest->custom_edid) &&
                   stored_number(edid, "crc32", UINT32_MAX, &edid_crc)));
    stored_text(document, "id", manifest->id, sizeof manifest->id);
    stored_flag(document, "other_cdf", &manifest->other_cdf);
    manifest->cdf_crc = (uint32_t)cdf_crc;
    manifest->custom_edid_crc = (uint32_t)edid_crc;
    return whole;
}

bool manifest_read(const char *folder, struct manifest *manifest, struct error *error) {
    *manifest = (struct manifest){0};
    if (!evidence_check_folder_name(folder, error))
        return false;
    if (access(folder, F_OK) != 0)
        return error_set(error, "%s: cannot open the results folder: %s", folder, strerror(errno));
    struct path path = evidence_folder_path(folder, MANIFEST_FILE);
    if (access(path.text, F_OK) != 0 && errno != EACCES)
        return error_set(error, "%s is not a folder that --out made: it has no " MANIFEST_FILE, folder);
    cJSON *document = stored_read(path.text, MANIFEST_FORMAT, error);
    bool read = document && (read_fields(document, manifest) || stored_corrupt(path.text, error));
    cJSON_Delete(document);
    return read;
}

static bool add_custom_edid(cJSON *document, const struct manifest *manifest) {
    if (!manifest->custom_edid[0])
        return cJSON_AddNullToObject(document, "custom_edid");
    cJSON *edid = cJSON_AddObjectToObject(document, "custom_edid");
    return stored_add_text(edid, "name", manifest->custom_edid) &&
           cJSON_AddNumberToObject(edid, "crc32", manifest->custom_edid_crc);
}

bool manifest_write(const char *folder, const struct manifest *manifest, struct error *error) {
    cJSON *document = stored_new(MANIFEST_FORMAT);
    bool whole = (!manifest->id[0] || stored_add_text(document, "id", manifest->id)) &&
                 (!manifest->other_cdf || cJSON_AddTrueToObject(document, "other_cdf")) &&
                 stored_add_text(document, "started", manifest->started) &&
                 stored_add_text(document, "device", manifest->device) &&
                 cJSON_AddBoolToObject(document, "simulated", manifest->simulated) &&
                 cJSON_AddNumberToObject(document, "cdf_crc32", manifest->cdf_crc) &&
                 add_custom_edid(document, manifest);
    cJSON *list = cJSON_AddArrayToObject(document, "selection");
    whole = whole && list;
    for (size_t i = 0; whole && i < manifest->selection_count; i++)
        whole = cJSON_AddItemToArray(list, cJSON_CreateString(manifest->selection[i]));
    struct path path = evidence_folder_path(folder, MANIFEST_FILE);
    return stored_write(path.text, document, whole, error);
}
