#include "describe_rows.h"

#include "hdmi/format.h"

#include <stdarg.h>
#include <stdio.h>

static const char not_shown[] = "not shown in the dump";

void describe_row(struct describer *describer, const char *name, const char *format, ...) {
    struct packet_description *out = describer->out;
    if (out->row_count == DESCRIPTION_MAX_ROWS)
        return;
    size_t row = out->row_count++;
    (void)snprintf(out->rows[row].name, sizeof out->rows[row].name, "%s", name);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(out->rows[row].value, sizeof out->rows[row].value, format, arguments);
    va_end(arguments);
}

bool describer_shows(const struct describer *describer, struct packet_field field) {
    return !describer->shown || packet_get(describer->shown, field) == bits_of(0xFF, field.high, field.low);
}

bool describer_has(const struct describer *describer, struct packet_field field, uint32_t value) {
    return describer_shows(describer, field) && packet_get(describer->packet, field) == value;
}

bool describe_needs(struct describer *describer, const char *name, struct packet_field field) {
    if (describer_shows(describer, field))
        return true;
    describe_row(describer, name, "%s", not_shown);
    return false;
}

bool describe_needs_bytes(struct describer *describer, const char *name, size_t first, size_t count) {
    for (size_t i = first; i < first + count; i++)
        if (!describe_needs(describer, name, PB((uint8_t)i, 7, 0)))
            return false;
    return true;
}

void describe_choice(struct describer *describer, const char *name, struct packet_field field,
                     const char *const *meanings, size_t count) {
    uint32_t value = packet_get(describer->packet, field);
    if (describe_needs(describer, name, field))
        describe_row(describer, name, "%s (%u)",
                     value < count && meanings[value] ? meanings[value] : "reserved", value);
}

void describe_flag(struct describer *describer, const char *name, struct packet_field field) {
    if (describe_needs(describer, name, field))
        describe_row(describer, name, "%s", packet_get(describer->packet, field) ? "yes" : "no");
}

void describe_hex(struct describer *describer, const char *name, size_t first, size_t count) {
    char hex[3 * PACKET_BODY_SIZE + 1] = "";
    size_t used = 0;
    for (size_t i = first; i < first + count && i < PACKET_BODY_SIZE; i++, used += 3)
        if (describer_shows(describer, PB((uint8_t)i, 7, 0)))
            (void)snprintf(hex + used, sizeof hex - used, " %02x", describer->packet->body[i]);
        else
            (void)snprintf(hex + used, sizeof hex - used, " --");
    if (used)
        describe_row(describer, name, "%s", hex + 1);
}

void describe_format(struct describer *describer, const char *name, uint32_t code, uint32_t vic) {
    static const char *const aspects[] = {"4:3", "16:9", "64:27", "256:135"};
    char format[FORMAT_NAME_SIZE];
    describe_row(describer, name, "%u: %s, %s", code, cta_name(vic, format),
                 aspects[cta_format(vic)->aspect]);
}
