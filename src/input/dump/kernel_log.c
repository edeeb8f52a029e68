/* The text of Linux's hdmi_infoframe_log(). It is printed from unpacked fields, which have lost the
 * checksum and the reserved bits, so only the bits that a line proves are marked as shown. */
#include "hdmi/packet_fields.h"
#include "reader.h"
#include "shown.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_OTHER_LINES = 4 };

enum value_kind { NAME, NUMBER, WORD, STRING, BARS, DEVICE, CHANNELS };

struct key {
    const char *label;
    const char *names; /* NAME: as values_named takes them */
    enum value_kind kind;
    uint8_t type;
    struct packet_field field; /* WORD: its low byte. STRING: its first byte, and its length in `high`. */
};

static const struct key keys[] = {
    {"colorspace:", "RGB|YCbCr 4:2:2|YCbCr 4:4:4|YCbCr 4:2:0|", NAME, PACKET_AVI, {1, 6, 5}},
    {"scan mode:", "No Data|Overscan|Underscan|Reserved|", NAME, PACKET_AVI, {1, 1, 0}},
    {"colorimetry:", "No Data|ITU601|ITU709|Extended|", NAME, PACKET_AVI, {2, 7, 6}},
    {"picture aspect:", "No Data|4:3|16:9|", NAME, PACKET_AVI, {2, 5, 4}},
    {"active aspect:",
     "||16:9 Top|14:9 Top|16:9 Center||||Same as Picture|4:3|16:9|14:9||4:3 SP 14:9|16:9 SP 14:9|16:9 SP "
     "4:3|",
     NAME,
     PACKET_AVI,
     {2, 3, 0}},
    {"itc:", "No Data|IT Content|", NAME, PACKET_AVI, {3, 7, 7}},
    {"extended colorimetry:",
     "xvYCC 601|xvYCC 709|sYCC 601|opYCC 601|opRGB|BT.2020 Constant Luminance|BT.2020|Reserved|",
     NAME,
     PACKET_AVI,
     {3, 6, 4}},
    {"quantization range:", "Default|Limited|Full|Reserved|", NAME, PACKET_AVI, {3, 3, 2}},
    {"nups:",
     "Unknown Non-uniform Scaling|Horizontally Scaled|Vertically Scaled|Horizontally and Vertically Scaled|",
     NAME,
     PACKET_AVI,
     {3, 1, 0}},
    {"video code:", NULL, NUMBER, PACKET_AVI, {4, 6, 0}},
    {"ycc quantization range:", "Limited|Full|", NAME, PACKET_AVI, {5, 7, 6}},
    {"hdmi content type:", "Graphics|Photo|Cinema|Game|", NAME, PACKET_AVI, {5, 5, 4}},
    {"pixel repeat:", NULL, NUMBER, PACKET_AVI, {5, 3, 0}},
    {"bar top", NULL, BARS, PACKET_AVI, {6, 7, 0}},

    {"eotf:", NULL, NUMBER, PACKET_DRM, {1, 2, 0}},
    {"metadata type:", NULL, NUMBER, PACKET_DRM, {2, 2, 0}},
    {"x[0]:", NULL, WORD, PACKET_DRM, {3, 7, 0}},
    {"y[0]:", NULL, WORD, PACKET_DRM, {5, 7, 0}},
    {"x[1]:", NULL, WORD, PACKET_DRM, {7, 7, 0}},
    {"y[1]:", NULL, WORD, PACKET_DRM, {9, 7, 0}},
    {"x[2]:", NULL, WORD, PACKET_DRM, {11, 7, 0}},
    {"y[2]:", NULL, WORD, PACKET_DRM, {13, 7, 0}},
    {"white point x:", NULL, WORD, PACKET_DRM, {15, 7, 0}},
    {"white point y:", NULL, WORD, PACKET_DRM, {17, 7, 0}},
    {"max_display_mastering_luminance:", NULL, WORD, PACKET_DRM, {19, 7, 0}},
    {"min_display_mastering_luminance:", NULL, WORD, PACKET_DRM, {21, 7, 0}},
    {"max_cll:", NULL, WORD, PACKET_DRM, {23, 7, 0}},
    {"max_fall:", NULL, WORD, PACKET_DRM, {25, 7, 0}},

    {"empty", "frame|", NAME, PACKET_VSIF, {4, 7, 5}},
    {"HDMI VIC:", NULL, NUMBER, PACKET_VSIF, {5, 7, 0}},
    {"3D structure:",
     "Frame Packing|Field Alternative|Line Alternative|Side-by-side (Full)|L + Depth|"
     "L + Depth + Graphics + Graphics-depth|Top-and-Bottom||Side-by-side (Half)|",
     NAME,
     PACKET_VSIF,
     {5, 7, 4}},
    {"3D extension data:", NULL, NUMBER, PACKET_VSIF, {6, 7, 4}},

    {"vendor:", NULL, STRING, PACKET_SPD, {1, 8, 0}},
    {"product:", NULL, STRING, PACKET_SPD, {9, 16, 0}},
    {"source device information:", NULL, DEVICE, PACKET_SPD, {25, 7, 0}},

    {"channels:", NULL, CHANNELS, PACKET_AUDIO_INFOFRAME, {1, 2, 0}},
    {"coding type:",
     "Refer to Stream Header|PCM|AC-3|MPEG1|MP3|MPEG2|AAC|DTS|ATRAC|One Bit Audio|Dolby Digital +|DTS-HD|"
     "MAT (MLP)|DST|WMA PRO|Refer to CXT|",
     NAME,
     PACKET_AUDIO_INFOFRAME,
     {1, 7, 4}},
    {"sample size:", "Refer to Stream Header|16 bit|20 bit|24 bit|", NAME, PACKET_AUDIO_INFOFRAME, {2, 1, 0}},
    {"sample frequency:",
     "Refer to Stream Header|32 kHz|44.1 kHz (CD)|48 kHz|88.2 kHz|96 kHz|176.4 kHz|192 kHz|",
     NAME,
     PACKET_AUDIO_INFOFRAME,
     {2, 4, 2}},
    {"coding type ext:", "Refer to CT|", NAME, PACKET_AUDIO_INFOFRAME, {3, 4, 0}},
    {"channel allocation:", NULL, NUMBER, PACKET_AUDIO_INFOFRAME, {4, 7, 0}},
    {"level shift value:", NULL, NUMBER, PACKET_AUDIO_INFOFRAME, {5, 6, 3}},
    {"downmix inhibit:", "No|Yes|", NAME, PACKET_AUDIO_INFOFRAME, {5, 7, 7}},
};

/* The number after `before`, which is at `*text`. Moves past both. */
static bool take_number(const char **text, const char *before, unsigned long *value) {
    size_t length = strlen(before);
    if (strncmp(*text, before, length) != 0 || !isdigit((unsigned char)*skip_spaces(*text + length)))
        return false;
    const char *digits = skip_spaces(*text + length);
    char *end = NULL;
    *value = strtoul(digits, &end, digits[1] == 'x' ? 16 : 10);
    *text = end;
    return *value <= UINT16_MAX;
}

/* A pair of bars is unpacked only if it is marked valid, so zeros prove nothing. */
static bool show_bars(struct snapshot_entry *entry, size_t first, const char *value) {
    static const char *const labels[] = {"", ", bottom", ", left", ", right"};
    unsigned long bars[COUNT_OF(labels)];
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        if (!take_number(&value, labels[i], &bars[i]))
            return false;
    for (size_t i = 0; i < COUNT_OF(labels) && *value == '\0'; i++)
        if (bars[i] || bars[i ^ 1])
            show_bytes(entry, first + 2 * i, bars[i], 2);
    return *value == '\0';
}

/* Trailing spaces and the padding cannot be told apart, so neither is shown. */
static bool show_string(struct snapshot_entry *entry, struct packet_field field, const char *value) {
    if (strlen(value) > field.high)
        return false;
    for (size_t i = 0; value[i]; i++)
        show_bytes(entry, field.byte + i, (uint8_t)value[i], 1);
    return true;
}

static bool show_value(struct snapshot_entry *entry, const struct key *key, const char *value) {
    unsigned long number = 0;
    switch (key->kind) {
    case NAME: return show_any_of(entry, key->field, values_named(key->names, value, strlen(value)));
    case BARS: return show_bars(entry, key->field.byte, value);
    case STRING: return show_string(entry, key->field, value);
    case DEVICE:
        value = strrchr(value, '(');
        return value && take_number(&value, "(", &number) && strcmp(value, ")") == 0 &&
               show(entry, key->field, number);
    case CHANNELS: /* a count is printed differently by senders and receivers, so it proves no bits */
        return strcasecmp(value, "Refer to stream header") == 0 && show(entry, key->field, 0);
    default: break;
    }
    if (!take_number(&value, "", &number) || (*value && strcmp(value, " dB") != 0))
        return false;
    if (key->kind == NUMBER)
        return show(entry, key->field, number);
    show_bytes(entry, key->field.byte, number, 2);
    return true;
}

/* The key that starts first, within the first `limit` characters. */
static const struct key *find_key(const char *text, size_t limit, uint8_t type, const char **value) {
    const struct key *found = NULL;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const char *at = keys[i].type == type ? strstr(text, keys[i].label) : NULL;
        if (at && (size_t)(at - text) < limit && (at == text || at[-1] == ' ')) {
            found = &keys[i];
            limit = (size_t)(at - text);
            *value = skip_spaces(at + strlen(found->label));
        }
    }
    return found;
}

/* The vendor lines are printed for HDMI's OUI alone, and each implies the HDMI_Video_Format. */
static void show_implied(struct snapshot_entry *entry, const struct key *key) {
    if (key->type != PACKET_VSIF)
        return;
    show_bytes(entry, 1, OUI_HDMI, 3);
    if (key->field.byte == 5)
        show(entry, (struct packet_field){4, 7, 5}, key->kind == NUMBER ? 1 : 2);
}

/* A line that mail has wrapped makes sense together with the next one, so that is tried first. */
static bool read_field(struct cursor *cursor, struct snapshot_entry *entry) {
    char joined[JOINED_SIZE];
    struct cursor ahead = *cursor;
    const char *value = NULL;
    size_t length = strlen(cursor->line);
    uint8_t type = entry->packet.header[0];
    (void)snprintf(joined, sizeof joined, "%s", cursor->line);
    const struct key *key = cursor_join(&ahead, " ", joined) ? find_key(joined, length, type, &value) : NULL;
    if (key && key->kind != DEVICE && (key->kind != STRING || !strchr(ahead.line, ':')) &&
        !(entry->shown.body[key->field.byte] >> key->field.low & 1) && show_value(entry, key, value)) {
        *cursor = ahead;
    } else {
        key = find_key(cursor->line, length, type, &value);
        if (!key || entry->shown.body[key->field.byte] >> key->field.low & 1)
            return false;
        (void)show_value(entry, key, value);
    }
    show_implied(entry, key);
    return true;
}

static uint8_t type_named(const char *name) {
    static const struct {
        const char *start;
        uint8_t type;
    } names[] = {{"Auxiliary", PACKET_AVI},
                 {"Dynamic", PACKET_DRM},
                 {"Vendor", PACKET_VSIF},
                 {"Source Product", PACKET_SPD},
                 {"Audio", PACKET_AUDIO_INFOFRAME}};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strncmp(name, names[i].start, strlen(names[i].start)) == 0)
            return names[i].type;
    return 0;
}

static bool read_heading(const char *heading, struct packet *packet) {
    const char *text = strstr(heading, ", version");
    unsigned long version = 0, length = 0;
    packet->header[0] = type_named(skip_spaces(strchr(heading, ':') + 1));
    if (!text || !take_number(&text, ", version", &version) || !take_number(&text, ", length", &length))
        return false;
    packet->header[1] = (uint8_t)version;
    packet->header[2] = (uint8_t)length;
    return packet->header[0] && version <= UINT8_MAX && length <= UINT8_MAX;
}

static const char *find_heading(const char *line) {
    return strstr(line, "HDMI infoframe:");
}

static bool read_fields(struct cursor *cursor, struct snapshot_entry *entry) {
    struct cursor ahead = *cursor;
    bool any = false;
    for (size_t others = 0;
         others < MAX_OTHER_LINES && cursor_advance(&ahead) && !find_heading(ahead.line);) {
        others++;
        if (read_field(&ahead, entry) || strstr(ahead.line, "not a HDMI vendor infoframe")) {
            *cursor = ahead;
            others = 0;
            any = true;
        }
    }
    return any;
}

bool read_kernel_log(struct cursor *cursor, struct reader *reader) {
    const char *heading = find_heading(cursor->line);
    if (!heading) {
        if (strstr(cursor->line, "hdmi content type: ") || strstr(cursor->line, "white point y: "))
            reader_skip(reader, cursor->number,
                        "the kernel's log is cut: the heading above this field is missing");
        else if (strstr(cursor->line, "unpack") && strcasestr(cursor->line, "infoframe") &&
                 strcasestr(cursor->line, "failed"))
            reader_skip(reader, cursor->number, "the kernel could not unpack this InfoFrame; dump its bytes");
        return false;
    }
    struct snapshot_entry entry = {.text_line = cursor->number};
    char joined[JOINED_SIZE];
    struct cursor ahead = *cursor;
    (void)snprintf(joined, sizeof joined, "%s", heading);
    for (size_t wraps = 0; !read_heading(joined, &entry.packet); wraps++)
        if (wraps == 2 || !cursor_join(&ahead, " ", joined)) {
            if (entry.packet.header[0])
                reader_skip(reader, entry.text_line,
                            "the kernel's heading is cut before the version and length");
            return entry.packet.header[0] != 0;
        }
    *cursor = ahead;
    memset(entry.shown.header, 0xFF, PACKET_HEADER_SIZE);
    if (read_fields(cursor, &entry))
        reader_add(reader, &entry);
    else
        reader_skip(
            reader, entry.text_line,
            "the kernel's log is cut: the lines that follow this heading, one for each field, are missing");
    return true;
}
