/* Vendor-specific InfoFrames: HDMI 1.4's (8.2.3), the HDMI Forum's, and the bytes of any other. */
#include "describe_rows.h"

#include "hdmi/format.h"

enum { OUI_DOLBY = 0x00D046, OUI_HDR10_PLUS = 0x90848B, OUI_AMD = 0x00001A };

/* The optional parts follow one another, each present only if the length has room for it. */
struct parts {
    struct describer *describer;
    size_t next, length;
};

static bool take_byte(struct parts *parts, const char *name, uint8_t *byte) {
    *byte = (uint8_t)parts->next++;
    if (*byte > parts->length)
        describe_row(parts->describer, name, "missing: the length is too short for it");
    return *byte <= parts->length;
}

static void describe_structure(struct describer *describer, struct packet_field field) {
    describe_choice(describer, "3D structure", field,
                    MEANINGS("frame packing", "field alternative", "line alternative", "side-by-side (full)",
                             "L + depth", "L + depth + graphics + graphics depth", "top-and-bottom", NULL,
                             "side-by-side (half)"));
}

static void describe_subsampling(struct parts *parts, struct packet_field structure) {
    const char *name = "3D subsampling";
    uint8_t byte = 0;
    if (packet_get(parts->describer->packet, structure) >= VSIF_3D_SIDE_BY_SIDE_HALF &&
        take_byte(parts, name, &byte))
        describe_choice(parts->describer, name, PB(byte, 7, 4),
                        MEANINGS("horizontal", "horizontal", "horizontal", "horizontal",
                                 "quincunx, odd left and odd right", "quincunx, odd left and even right",
                                 "quincunx, even left and odd right", "quincunx, even left and even right"));
}

/* A byte with a kind in bits 7-5 and a length in bits 4-0, then that many bytes. */
static void describe_block(struct parts *parts, const char *name, const char *kind, const char *data_name) {
    uint8_t byte = 0;
    if (!take_byte(parts, name, &byte) || !describe_needs_bytes(parts->describer, name, byte, 1))
        return;
    uint32_t head = parts->describer->packet->body[byte];
    size_t size = bits_of(head, 4, 0), room = parts->length - byte;
    describe_row(parts->describer, name, "%s %u, %zu bytes", kind, bits_of(head, 7, 5), size);
    describe_hex(parts->describer, data_name, parts->next, size < room ? size : room);
    parts->next += size;
}

static void describe_hdmi_vic(struct describer *describer) {
    uint32_t code = packet_get(describer->packet, VSIF_HDMI_VIC);
    if (!describe_needs(describer, "HDMI_VIC", VSIF_HDMI_VIC))
        return;
    if (hdmi_vic_to_cta(code))
        describe_format(describer, "HDMI_VIC", code, hdmi_vic_to_cta(code));
    else
        describe_row(describer, "HDMI_VIC", "%u: reserved", code);
}

static void describe_hdmi_vsif(struct parts *parts) {
    struct describer *describer = parts->describer;
    uint8_t byte = 0;
    if (!take_byte(parts, "Video format", &byte))
        return;
    describe_choice(describer, "Video format", VSIF_FORMAT, MEANINGS("no more data", "HDMI_VIC", "3D"));
    if (describer_has(describer, VSIF_FORMAT, VSIF_FORMAT_HDMI_VIC) && take_byte(parts, "HDMI_VIC", &byte))
        describe_hdmi_vic(describer);
    if (!describer_has(describer, VSIF_FORMAT, VSIF_FORMAT_3D) || !take_byte(parts, "3D structure", &byte))
        return;
    describe_structure(describer, VSIF_3D_STRUCTURE);
    describe_subsampling(parts, VSIF_3D_STRUCTURE);
    describe_flag(describer, "3D metadata present", PB(5, 3, 3));
    if (describer_has(describer, PB(5, 3, 3), 1))
        describe_block(parts, "3D metadata", "type", "3D metadata bytes");
}

static void describe_forum_3d(struct parts *parts) {
    struct describer *describer = parts->describer;
    uint8_t byte = 0;
    describe_structure(describer, HF_VSIF_3D_STRUCTURE);
    describe_subsampling(parts, HF_VSIF_3D_STRUCTURE);
    if (describer_has(describer, PB(6, 3, 3), 1) && take_byte(parts, "3D additional information", &byte)) {
        describe_flag(describer, "3D dual view", PB(byte, 4, 4));
        describe_choice(describer, "3D view dependency", PB(byte, 3, 2),
                        MEANINGS("no data", "the right view is independent", "the left view is independent",
                                 "both views are independent"));
        describe_choice(describer, "Preferred 2D view", PB(byte, 1, 0),
                        MEANINGS("no data", "right", "left", "either"));
    }
    if (describer_has(describer, PB(6, 2, 2), 1))
        describe_block(parts, "3D disparity data", "version", "3D disparity bytes");
    if (describer_has(describer, PB(6, 1, 1), 1))
        describe_block(parts, "3D metadata", "type", "3D metadata bytes");
}

static void describe_forum_vsif(struct parts *parts) {
    struct describer *describer = parts->describer;
    uint8_t byte = 0;
    if (!take_byte(parts, "Version", &byte))
        return;
    if (describe_needs(describer, "Version", HF_VSIF_VERSION))
        describe_row(describer, "Version", "%u", packet_get(describer->packet, HF_VSIF_VERSION));
    if (!take_byte(parts, "3D valid", &byte))
        return;
    describe_flag(describer, "Low latency (ALLM)", PB(5, 1, 1));
    describe_choice(describer, "Content bits per component", PB(5, 7, 4),
                    MEANINGS("no data", "8", "9", "10", "11", "12", "13", "14", "15", "16"));
    describe_flag(describer, "3D valid", HF_VSIF_3D_VALID);
    if (describer_has(describer, HF_VSIF_3D_VALID, 1) && take_byte(parts, "3D structure", &byte))
        describe_forum_3d(parts);
}

static const char *oui_owner(uint32_t oui) {
    switch (oui) {
    case OUI_HDMI: return "HDMI Licensing, for HDMI 1.4";
    case OUI_HDMI_FORUM: return "HDMI Forum";
    case OUI_DOLBY: return "Dolby";
    case OUI_HDR10_PLUS: return "HDR10+";
    case OUI_AMD: return "AMD";
    default: return "another vendor";
    }
}

void describe_vsif(struct describer *describer) {
    const struct packet *packet = describer->packet;
    size_t length = packet->header[2] < INFOFRAME_MAX_LENGTH ? packet->header[2] : INFOFRAME_MAX_LENGTH;
    struct parts parts = {describer, 3, length};
    uint8_t byte = 0;
    if (!take_byte(&parts, "Vendor (OUI)", &byte) || !describe_needs_bytes(describer, "Vendor (OUI)", 1, 3))
        return;
    uint32_t oui = vsif_oui(packet);
    describe_row(describer, "Vendor (OUI)", "%s (%02X-%02X-%02X)", oui_owner(oui), packet->body[3],
                 packet->body[2], packet->body[1]);
    if (oui == OUI_HDMI)
        describe_hdmi_vsif(&parts);
    else if (oui == OUI_HDMI_FORUM)
        describe_forum_vsif(&parts);
    if (parts.next <= length)
        describe_hex(describer, parts.next == 4 ? "Payload" : "Further payload", parts.next,
                     length + 1 - parts.next);
}
