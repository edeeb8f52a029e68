/* HDR_OUTPUT_METADATA as drm_info decodes it, in its tree or in JSON. Neither shows the descriptor, PB2. */
#include "shown.h"
#include "status.h"

#include <cJSON.h>
#include <math.h>
#include <string.h>

enum { LONGEST_PROPERTY = 8192 };

static const struct status_key keys[] = {
    {"\"HDR_OUTPUT_METADATA\"", STATUS_NOT_SENT, PACKET_DRM, {0}, "blob = 0|"},
    {"EOTF",
     STATUS_NAME,
     PACKET_DRM,
     {1, 2, 0},
     "Traditional gamma - SDR|Traditional gamma - HDR|SMPTE ST 2084 (PQ)|HLG|Reserved (4)|Reserved "
     "(5)|Reserved (6)|Reserved (7)|"},
    {"Display primaries", STATUS_PAIRS, PACKET_DRM, {3, 3, 0}, NULL},
    {"White point", STATUS_PAIRS, PACKET_DRM, {15, 1, 0}, NULL},
    {"Max display mastering luminance", STATUS_WORD, PACKET_DRM, {19, 7, 0}, NULL},
    {"Min display mastering luminance", STATUS_WORD, PACKET_DRM, {21, 7, 0}, NULL},
    {"Max content light level", STATUS_WORD, PACKET_DRM, {23, 7, 0}, NULL},
    {"Max content light level (MaxCLL)", STATUS_WORD, PACKET_DRM, {23, 7, 0}, NULL},
    {"Max frame average light level", STATUS_WORD, PACKET_DRM, {25, 7, 0}, NULL},
    {"Max frame average light level (MaxFALL)", STATUS_WORD, PACKET_DRM, {25, 7, 0}, NULL},
};

bool read_drm_info(struct cursor *cursor, struct reader *reader) {
    static const char *const marks[] = {"\"HDR_OUTPUT_METADATA\": blob",
                                        "Max display mastering luminance:", "SMPTE ST 2084 (PQ)", NULL};
    static const struct status_form form = {keys, COUNT_OF(keys), marks, NULL};
    return read_status(&form, cursor, reader);
}

static const cJSON *member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static void show_number(struct snapshot_entry *entry, size_t first, size_t size, const cJSON *number,
                        double units) {
    double value = cJSON_IsNumber(number) ? round(number->valuedouble * units) : -1;
    if (value >= 0 && value < 1 << 8 * size)
        show_bytes(entry, first, (unsigned long)value, size);
}

static void add_data(const cJSON *data, uint32_t line, struct reader *reader) {
    const cJSON *primaries = member(data, "display_primaries");
    const cJSON *points[] = {member(primaries, "r"), member(primaries, "g"), member(primaries, "b"),
                             member(data, "white_point")};
    struct snapshot_entry entry = entry_of_type(PACKET_DRM, line);
    show_number(&entry, 1, 1, member(data, "eotf"), 1);
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        show_number(&entry, 3 + 4 * i, 2, member(points[i], "x"), 50000);
        show_number(&entry, 5 + 4 * i, 2, member(points[i], "y"), 50000);
    }
    show_number(&entry, 19, 2, member(data, "max_display_mastering_luminance"), 1);
    show_number(&entry, 21, 2, member(data, "min_display_mastering_luminance"), 10000);
    show_number(&entry, 23, 2, member(data, "max_cll"), 1);
    show_number(&entry, 25, 2, member(data, "max_fall"), 1);
    reader_add(reader, &entry);
}

/* Only the property's own object is parsed, so an excerpt reads as the whole output does. */
static void read_property(const char *object, struct cursor cursor, struct reader *reader) {
    struct text json = {0};
    uint32_t line = cursor.number;
    for (const char *text = object; text && json.size < LONGEST_PROPERTY;
         text = cursor_advance(&cursor) ? cursor.line : NULL)
        text_append(&json, text, strnlen(text, LONGEST_PROPERTY));
    cJSON *property = cJSON_ParseWithOpts(text_string(&json), NULL, false);
    const cJSON *blob_id = member(property, "raw_value");
    if (cJSON_IsNumber(member(member(property, "data"), "eotf")))
        add_data(member(property, "data"), line, reader);
    else if (cJSON_IsNumber(blob_id) && blob_id->valueint == 0)
        reader_not_sent(reader, PACKET_DRM);
    else
        reader_skip(reader, line,
                    "this HDR_OUTPUT_METADATA is cut short, or this drm_info does not decode it");
    cJSON_Delete(property);
    text_free(&json);
}

bool read_drm_info_json(struct cursor *cursor, struct reader *reader) {
    static const char key[] = "\"HDR_OUTPUT_METADATA\":";
    bool found = false;
    for (const char *at = strstr(cursor->line, key); at && reader->skipped < SNAPSHOT_MAX_PACKETS;
         at = strstr(at + 1, key))
        if (*skip_spaces(at + strlen(key)) == '{') {
            read_property(at + strlen(key), *cursor, reader);
            found = true;
        }
    return found;
}
