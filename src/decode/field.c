#include "decode/field.h"

struct place field_place(const struct field *field, uint64_t character) {
    size_t low = 0;
    for (size_t high = field->line_count; low + 1 < high;) {
        size_t middle = (low + high) / 2;
        if (field->lines[middle].start <= character)
            low = middle;
        else
            high = middle;
    }
    return field_place_near(field, low, character);
}

enum line_doubt field_doubt_at(const struct field *field, uint64_t character) {
    struct place place = field_place(field, character);
    return place.line == NOWHERE || (size_t)place.line >= field->line_count ? LINE_BLURRED
                                                                            : field->lines[place.line].doubt;
}

const struct seen_packet *field_find(const struct field *field, uint8_t type) {
    for (size_t i = 0; i < field->packet_count; i++)
        if (field->packets[i].packet.header[0] == type && !field->packets[i].damaged)
            return &field->packets[i];
    return NULL;
}

bool field_shows_absence(const struct field *field, uint8_t type) {
    bool steady = field->kind == FIELD_SOUND || field->kind == FIELD_DAMAGED || field->kind == FIELD_DVI;
    return steady && !field->odd && !field->noisy && !field->may_be_muted && !field_may_hide(field, type);
}
