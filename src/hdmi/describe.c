#include "describe_rows.h"

#include <stdio.h>
#include <string.h>

static size_t infoframe_length(const struct packet *packet) {
    return packet->header[2] < INFOFRAME_MAX_LENGTH ? packet->header[2] : INFOFRAME_MAX_LENGTH;
}

static void describe_checksum(struct describer *describer) {
    const struct packet *packet = describer->packet;
    if (!describe_needs_bytes(describer, "Checksum", 0, infoframe_length(packet) + 1))
        return;
    uint8_t sum = infoframe_sum(packet);
    if (sum == 0)
        describe_row(describer, "Checksum", "0x%02x, right", packet->body[0]);
    else
        describe_row(describer, "Checksum", "0x%02x, wrong: it should be 0x%02x", packet->body[0],
                     (uint8_t)(packet->body[0] - sum));
}

static void describe_tail(struct describer *describer) {
    size_t first = infoframe_length(describer->packet) + 1, end = PACKET_BODY_SIZE;
    while (end > first && describer->packet->body[end - 1] == 0)
        end--;
    describe_hex(describer, "Bytes past the length", first, end - first);
}

static void describe_subpackets(struct describer *describer) {
    if (describe_needs_bytes(describer, "Subpackets", 0, PACKET_BODY_SIZE))
        describe_row(describer, "Subpackets", "%s",
                     packet_subpackets_equal(describer->packet) ? "all four are equal"
                                                                : "they differ; the first is described");
}

static void describe_gcp(struct describer *describer) {
    describe_flag(describer, "Set_AVMUTE", GCP_SET_AVMUTE);
    describe_flag(describer, "Clear_AVMUTE", GCP_CLEAR_AVMUTE);
    describe_choice(describer, "Colour depth (CD)", GCP_CD,
                    MEANINGS("not indicated", NULL, NULL, NULL, "24 bits per pixel", "30 bits per pixel",
                             "36 bits per pixel", "48 bits per pixel"));
    const char *name = "Packing phase (PP)";
    switch (gcp_cd_to_bits_per_pixel(packet_get(describer->packet, GCP_CD))) {
    case 30: describe_choice(describer, name, GCP_PP, MEANINGS("10P4", "10P1", "10P2", "10P3")); break;
    case 36: describe_choice(describer, name, GCP_PP, MEANINGS(NULL, "12P1", "12P2")); break;
    case 48: describe_choice(describer, name, GCP_PP, MEANINGS(NULL, "16P1")); break;
    default:
        if (describe_needs(describer, name, GCP_PP))
            describe_row(describer, name, "no meaning at this depth (%u)",
                         packet_get(describer->packet, GCP_PP));
    }
    describe_flag(describer, "Default_Phase", GCP_DEFAULT_PHASE);
}

/* The source chose these bytes, so anything but printable ASCII is spelled out. */
static void describe_name(struct describer *describer, const char *name, size_t first, size_t size) {
    const uint8_t *bytes = describer->packet->body + first;
    char text[4 * SPD_PRODUCT_SIZE + 1] = "";
    if (!describe_needs_bytes(describer, name, first, 1))
        return;
    while (size && bytes[size - 1] == 0)
        size--;
    for (size_t i = 0, used = 0; i < size; i++) {
        bool plain = bytes[i] >= ' ' && bytes[i] < 0x7F && bytes[i] != '\\';
        used += (size_t)snprintf(text + used, sizeof text - used, plain ? "%c" : "\\x%02x", bytes[i]);
    }
    describe_row(describer, name, "\"%s\"", text);
}

static void describe_spd(struct describer *describer) {
    describe_name(describer, "Vendor", SPD_VENDOR, SPD_VENDOR_SIZE);
    describe_name(describer, "Product", SPD_PRODUCT, SPD_PRODUCT_SIZE);
    describe_choice(describer, "Kind of source", SPD_DEVICE,
                    MEANINGS("unknown", "set-top box", "DVD player", "D-VHS", "hard disk recorder",
                             "digital video camera", "digital still camera", "Video CD", "game", "PC",
                             "Blu-ray player", "Super Audio CD", "HD DVD", "portable media player"));
}

static void describe_fields(struct describer *describer) {
    const struct packet *packet = describer->packet;
    switch (packet->header[0]) {
    case PACKET_NULL: break;
    case PACKET_AVI: describe_avi(describer); break;
    case PACKET_DRM: describe_drm(describer); break;
    case PACKET_VSIF: describe_vsif(describer); break;
    case PACKET_SPD: describe_spd(describer); break;
    case PACKET_AUDIO_INFOFRAME: describe_audio_infoframe(describer); break;
    case PACKET_GCP:
        describe_gcp(describer);
        describe_subpackets(describer);
        break;
    case PACKET_ACR:
        describe_acr(describer);
        describe_subpackets(describer);
        break;
    default:
        if (packet_is_infoframe(packet->header[0])) {
            describe_hex(describer, "Payload", 1, infoframe_length(packet));
        } else {
            describe_row(describer, "HB1, HB2", "%02x %02x", packet->header[1], packet->header[2]);
            describe_hex(describer, "Body", 0, PACKET_BODY_SIZE);
        }
    }
}

static void write_title(const struct packet *packet, const struct packet *shown,
                        struct packet_description *out) {
    uint8_t type = packet->header[0];
    const char *name = packet_type_name(type);
    char reserved[32];
    (void)snprintf(reserved, sizeof reserved, "Reserved type 0x%02x", type);
    if (packet_is_infoframe(type) && shown && !(shown->header[1] && shown->header[2]))
        (void)snprintf(out->title, sizeof out->title, "%s, version and length not shown",
                       name ? name : reserved);
    else if (packet_is_infoframe(type))
        (void)snprintf(out->title, sizeof out->title, "%s, version %u, length %u", name ? name : reserved,
                       packet->header[1], packet->header[2]);
    else
        (void)snprintf(out->title, sizeof out->title, "%s packet", name ? name : reserved);
}

void packet_describe(const struct packet *packet, const struct packet *shown,
                     struct packet_description *out) {
    struct describer describer = {packet, shown, out};
    memset(out, 0, sizeof *out);
    write_title(packet, shown, out);
    describe_fields(&describer);
    if (packet_is_infoframe(packet->header[0])) {
        describe_tail(&describer);
        describe_checksum(&describer);
    }
}
