#include "status.h"

#include "hdmi/packet_fields.h"
#include "shown.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Amlogic prints a run of raw registers between the words about one packet. */
enum { MAX_OTHER_LINES = 40, MAX_KEYS = 64, LONGEST_STATUS_LINE = 1024, COORDINATE_UNITS = 50000 };

static const uint8_t types[] = {PACKET_AVI, PACKET_DRM, PACKET_GCP, PACKET_AUDIO_INFOFRAME};

struct status {
    struct snapshot_entry entries[COUNT_OF(types)];
    bool disabled[COUNT_OF(types)], not_sent[COUNT_OF(types)];
    bool seen[MAX_KEYS];
    bool marked;
    double pixel_hz, tmds_hz;
};

/* What follows the label and its colon. It stands first on its line, or after a log's prefix or another
 * label's value. */
static const char *find_value(const char *line, const char *label) {
    for (const char *at = strstr(line, label); at; at = strstr(at + 1, label)) {
        const char *before = at;
        while (before > line && before[-1] == ' ')
            before--;
        bool after_word = before > line && (isalnum((unsigned char)before[-1]) || before[-1] == '_');
        const char *colon = skip_spaces(at + strlen(label));
        if ((*colon == ':' || !*colon) &&
            (!after_word || (before < at && memchr(line, ':', (size_t)(before - line)))))
            return skip_spaces(colon + (*colon == ':'));
    }
    return NULL;
}

/* The longest name that reaches the end of the line or the next label. */
static uint32_t values_at(const char *names, const char *value) {
    for (size_t length = strlen(value); length; length--) {
        const char *rest = value + length;
        uint32_t values = *rest == '\0' || *rest == ' ' ? values_named(names, value, length) : 0;
        if (values && (*rest == '\0' || strchr(rest, ':')))
            return values;
    }
    return 0;
}

/* Four decimals leave a coordinate open by two units either way, and with them some of its bits. */
static bool show_word(struct snapshot_entry *entry, size_t first, const char *digits, double units) {
    size_t whole = strspn(digits, "0123456789");
    bool scaled = digits[whole] == '.' && isdigit((unsigned char)digits[whole + 1]);
    double value = round(strtod(digits, NULL) * (scaled ? units : 1));
    if (!whole || !(value <= UINT16_MAX))
        return false;
    uint32_t word = (uint32_t)value, margin = scaled && units == COORDINATE_UNITS ? 2 : 0, open = 0;
    for (uint32_t other = word > margin ? word - margin : 0; other <= word + margin; other++)
        open |= other ^ word;
    show_bytes(entry, first, word, 2);
    store_le(entry->shown.body + first, ~open, 2);
    return true;
}

/* The last two numbers of the text, since a log's prefix has numbers too. */
static bool show_pair(struct snapshot_entry *entry, size_t first, const char *text) {
    const char *x = NULL, *y = NULL;
    for (const char *at = text; *(at += strcspn(at, "0123456789")); at += strspn(at, "0123456789.")) {
        x = y;
        y = at;
    }
    return x && memchr(x, ',', (size_t)(y - x)) && show_word(entry, first, x, COORDINATE_UNITS) &&
           show_word(entry, first + 2, y, COORDINATE_UNITS);
}

static bool show_pairs(struct snapshot_entry *entry, struct packet_field field, const char *value,
                       struct cursor ahead) {
    size_t count = 0;
    for (; count < field.high; count++, value = "") {
        const char *text = *value ? value : cursor_advance(&ahead) ? ahead.line : "";
        if (!show_pair(entry, field.byte + 4 * count, text))
            break;
    }
    return count > 0;
}

/* Amlogic adds 256 for 4:2:0. For a mode that has an HDMI_VIC, the AVI InfoFrame may say 0 instead. */
static bool show_mode(struct snapshot_entry *entry, unsigned long number) {
    unsigned long vic = number >> 8 == 1 ? number & 0xFF : number;
    if (!show(entry, vic > VIC_LAST ? AVI_VIC : AVI_VIC_V2, vic))
        return false;
    if (cta_to_hdmi_vic((uint32_t)vic))
        entry->shown.body[AVI_VIC.byte] &= (uint8_t)~vic;
    return true;
}

static bool take_value(struct status *status, size_t slot, const struct status_key *key, const char *value,
                       const struct cursor *cursor) {
    struct snapshot_entry *entry = &status->entries[slot];
    uint32_t values = key->names ? values_at(key->names, value) : 0;
    bool is_number = isdigit((unsigned char)*value);
    unsigned long number = strtoul(value, NULL, is_number && value[1] == 'x' ? 16 : 10);
    switch (key->kind) {
    case STATUS_NAME: return show_any_of(entry, key->field, values);
    case STATUS_NUMBER: return is_number && show(entry, key->field, number);
    case STATUS_VIC: return is_number && show_mode(entry, number);
    case STATUS_WORD: return show_word(entry, key->field.byte, value, 10000);
    case STATUS_PAIRS: return show_pairs(entry, key->field, value, *cursor);
    case STATUS_ENABLED: status->disabled[slot] |= values == 2; return values != 0;
    case STATUS_NOT_SENT: status->not_sent[slot] |= values || !key->names; return values || !key->names;
    case STATUS_PIXEL_CLOCK: status->pixel_hz = (double)number; return is_number;
    case STATUS_TMDS_CLOCK: status->tmds_hz = (double)number; return is_number;
    default:
        if (!is_number || number > UINT8_MAX)
            return false;
        entry->packet.header[key->field.byte] = (uint8_t)number;
        entry->shown.header[key->field.byte] = UINT8_MAX;
        return true;
    }
}

static size_t slot_of(uint8_t type) {
    size_t slot = 0;
    while (slot + 1 < COUNT_OF(types) && types[slot] != type)
        slot++;
    return slot;
}

enum line_kind { OTHER_LINE, KEY_LINE, NEXT_STATUS /* it repeats a key */ };

static enum line_kind take_line(const struct status_form *form, uint8_t section, const struct cursor *cursor,
                                struct status *status) {
    struct status taken = *status;
    enum line_kind kind = OTHER_LINE;
    if (strlen(cursor->line) > LONGEST_STATUS_LINE)
        return kind;
    for (size_t i = 0; i < form->key_count && i < MAX_KEYS; i++) {
        const struct status_key *key = &form->keys[i];
        const char *value =
            !form->section_of || key->type == section ? find_value(cursor->line, key->label) : NULL;
        size_t slot = slot_of(key->type);
        if (!value || !take_value(&taken, slot, key, value, cursor))
            continue;
        if (status->seen[i])
            return NEXT_STATUS;
        kind = KEY_LINE;
        taken.seen[i] = true;
        if (!taken.entries[slot].text_line)
            taken.entries[slot].text_line = cursor->number;
    }
    for (const char *const *mark = form->marks; *mark; mark++)
        taken.marked |= strstr(cursor->line, *mark) != NULL;
    *status = taken;
    return kind;
}

static bool shows_body(const struct snapshot_entry *entry) {
    static const uint8_t nothing[PACKET_BODY_SIZE];
    return memcmp(entry->shown.body, nothing, sizeof nothing) != 0;
}

/* Above 340 Mcsc the TMDS clock runs at a quarter of the character rate, and so below any pixel clock's. */
static double character_rate_hz(const struct status *status, bool is_420) {
    double least_hz = status->pixel_hz / (is_420 ? 2 : 1);
    return status->tmds_hz < 0.99 * least_hz ? 4 * status->tmds_hz : status->tmds_hz;
}

static void add_status(const struct status_form *form, struct status *status, struct reader *reader) {
    struct snapshot_entry *avi = &status->entries[slot_of(PACKET_AVI)];
    uint32_t encoding = packet_get(&avi->packet, AVI_Y_V2);
    bool has_encoding = packet_get(&avi->shown, AVI_Y_V2) != 0;
    if (!avi->shown.header[1] && packet_get(&avi->packet, AVI_VIC) > VIC_LAST)
        avi->packet.header[1] = 3;
    if (has_encoding && status->pixel_hz > 0)
        reader->snapshot->character_rate_hz = fmax(reader->snapshot->character_rate_hz,
                                                   character_rate_hz(status, encoding == ENCODING_YCBCR_420));
    for (size_t slot = 0; slot < COUNT_OF(types); slot++) {
        bool only_a_setting = types[slot] == PACKET_GCP && !form->section_of &&
                              (!has_encoding || encoding == ENCODING_YCBCR_422);
        if (status->disabled[slot] || status->not_sent[slot])
            reader_not_sent(reader, types[slot]);
        if (!status->disabled[slot] && !only_a_setting && shows_body(&status->entries[slot]))
            reader_add(reader, &status->entries[slot]);
    }
}

bool read_status(const struct status_form *form, struct cursor *cursor, struct reader *reader) {
    struct status status = {.marked = false};
    for (size_t slot = 0; slot < COUNT_OF(types); slot++)
        status.entries[slot] = entry_of_type(types[slot], 0);
    struct cursor ahead = *cursor;
    uint8_t section = form->section_of ? form->section_of(ahead.line, 0) : 0;
    bool has_keys = take_line(form, section, &ahead, &status) == KEY_LINE;
    if (!has_keys && !section)
        return false;
    for (size_t others = 0; others < MAX_OTHER_LINES && cursor_advance(&ahead); others++) {
        if (!has_keys && form->section_of && form->section_of(ahead.line, 0))
            return false; /* that line names its section too, and may start the status itself */
        section = form->section_of ? form->section_of(ahead.line, section) : 0;
        enum line_kind kind = take_line(form, section, &ahead, &status);
        if (kind == NEXT_STATUS)
            break;
        if (kind == KEY_LINE) {
            *cursor = ahead;
            others = 0;
            has_keys = true;
        }
    }
    if (status.marked)
        add_status(form, &status, reader);
    return true;
}
