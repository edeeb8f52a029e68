/* The AVI and the Dynamic Range and Mastering InfoFrames (CTA-861). */
#include "describe_rows.h"

#include "hdmi/format.h"

/* Bit 7 of Y and of the VIC means something from version 3 on. Before that it counts only if it is set. */
static struct packet_field whole_or_v2(const struct describer *describer, struct packet_field whole,
                                       struct packet_field v2) {
    return describer->packet->header[1] >= 3 || describer_shows(describer, whole) ? whole : v2;
}

static void describe_vic(struct describer *describer) {
    const char *name = "Video format (VIC)";
    struct packet_field field = whole_or_v2(describer, AVI_VIC, AVI_VIC_V2);
    uint32_t vic = packet_get(describer->packet, field);
    char format[FORMAT_NAME_SIZE];
    if (!vic && !describe_needs(describer, name, field))
        return;
    if (!describer_shows(describer, field))
        describe_row(describer, name, "%u: %s; or 0, with an HDMI_VIC", vic, cta_name(vic, format));
    else if (cta_format(vic))
        describe_format(describer, name, vic, vic);
    else if (vic == 0)
        describe_row(describer, name, "0: none, or named by an HDMI_VIC");
    else
        describe_row(describer, name, "%u: %s", vic,
                     vic >= 193 && vic <= 219 ? "a format from after HDMI 2.0" : "reserved");
}

static void describe_colorimetry(struct describer *describer) {
    const struct packet *packet = describer->packet;
    describe_choice(describer, "Colorimetry (C)", AVI_C, MEANINGS("no data", "BT.601", "BT.709", "extended"));
    const char *name = "Extended colorimetry (EC)";
    bool extended = !describer_shows(describer, AVI_C) || packet_get(packet, AVI_C) == AVI_C_EXTENDED;
    if (!describer_shows(describer, AVI_EC) && packet_get(packet, AVI_EC) == AVI_EC_BT2020)
        describe_row(describer, name, "BT.2020, with or without constant luminance (5 or 6)");
    else if (extended)
        describe_choice(describer, name, AVI_EC,
                        MEANINGS("xvYCC601", "xvYCC709", "sYCC601", "opYCC601", "opRGB",
                                 "BT.2020 constant luminance YCbCr", "BT.2020 RGB or YCbCr", "additional"));
    else if (describe_needs(describer, name, AVI_EC))
        describe_row(describer, name, "unused, as C is not 3 (%u)", packet_get(packet, AVI_EC));
    if (packet->header[1] < 4 || packet->header[2] < AVI_ACE.byte)
        return;
    name = "Additional colorimetry (ACE)";
    if (extended && packet_get(packet, AVI_EC) == AVI_EC_ADDITIONAL)
        describe_choice(describer, name, AVI_ACE,
                        MEANINGS("DCI-P3 D65", "DCI-P3 theatre", "BT.2100 ICtCp", "sRGB", "defaultRGB"));
    else if (describe_needs(describer, name, AVI_ACE))
        describe_row(describer, name, "unused, as C is not 3 or EC is not 7 (%u)",
                     packet_get(packet, AVI_ACE));
}

static void describe_bars(struct describer *describer, const char *name, size_t first, const char *unit) {
    const uint8_t *bytes = describer->packet->body + first;
    if (describe_needs_bytes(describer, name, first, 4))
        describe_row(describer, name, "one ends at %s %u, the other starts at %u", unit, load_le16(bytes),
                     load_le16(bytes + 2));
}

static void describe_framing(struct describer *describer) {
    describe_choice(describer, "Picture aspect (M)", AVI_M, MEANINGS("no data", "4:3", "16:9"));
    describe_flag(describer, "Active aspect given (A)", AVI_A);
    describe_choice(describer, "Active aspect (R)", AVI_R,
                    MEANINGS("no data", NULL, "16:9 at the top", "14:9 at the top", "wider than 16:9", NULL,
                             NULL, NULL, "as the picture", "4:3", "16:9", "14:9", NULL, "4:3, 14:9 protected",
                             "16:9, 14:9 protected", "16:9, 4:3 protected"));
    describe_choice(describer, "Scan (S)", AVI_S, MEANINGS("no data", "overscan", "underscan"));
    describe_choice(describer, "Non-uniform scaling (SC)", AVI_SC,
                    MEANINGS("none known", "horizontal", "vertical", "horizontal and vertical"));
    describe_choice(describer, "Bars given (B)", AVI_BARS,
                    MEANINGS("none", "left and right", "top and bottom", "all four"));
    const uint8_t *body = describer->packet->body;
    if (body[1] & 0x08 || load_le32(body + 6))
        describe_bars(describer, "Top and bottom bars", 6, "line");
    if (body[1] & 0x04 || load_le32(body + 10))
        describe_bars(describer, "Left and right bars", 10, "pixel");
}

static void describe_resolution_id(struct describer *describer) {
    const uint8_t *body = describer->packet->body;
    if (describe_needs(describer, "Resolution (RID)", PB(15, 5, 0)))
        describe_row(describer, "Resolution (RID)", "code %u", bits_of(body[15], 5, 0));
    if (describe_needs_bytes(describer, "Frame rate (FR)", 14, 2))
        describe_row(describer, "Frame rate (FR)", "code %u",
                     bits_of(body[15], 6, 6) << 4 | bits_of(body[14], 3, 0));
}

void describe_avi(struct describer *describer) {
    const uint8_t *header = describer->packet->header;
    describe_vic(describer);
    describe_choice(describer, "Encoding (Y)", whole_or_v2(describer, AVI_Y, AVI_Y_V2),
                    MEANINGS("RGB", "YCbCr 4:2:2", "YCbCr 4:4:4", "YCbCr 4:2:0", NULL, NULL, NULL,
                             "defined by the interface"));
    describe_colorimetry(describer);
    describe_choice(describer, "RGB range (Q)", AVI_Q, MEANINGS("the format's default", "limited", "full"));
    describe_choice(describer, "YCbCr range (YQ)", AVI_YQ, MEANINGS("limited", "full"));
    describe_choice(describer, "Pixel repetition (PR)", AVI_PR,
                    MEANINGS("none", "sent twice", "sent 3 times", "sent 4 times", "sent 5 times",
                             "sent 6 times", "sent 7 times", "sent 8 times", "sent 9 times",
                             "sent 10 times"));
    describe_framing(describer);
    describe_flag(describer, "IT content (ITC)", AVI_ITC);
    if (describer_has(describer, AVI_ITC, 0) && describer_has(describer, AVI_CN, 0))
        describe_row(describer, "Content type (CN)", "no data (0)");
    else
        describe_choice(describer, "Content type (CN)", AVI_CN,
                        MEANINGS("graphics", "photo", "cinema", "game"));
    if (header[1] >= 4 && header[2] >= 15)
        describe_resolution_id(describer);
}

/* In units of 0.00002, printed without floating point so that every digit is exact. */
static void describe_point(struct describer *describer, const char *name, size_t first) {
    uint32_t x = load_le16(describer->packet->body + first),
             y = load_le16(describer->packet->body + first + 2);
    uint32_t shown = describer->shown ? load_le32(describer->shown->body + first) : UINT32_MAX;
    bool rounded = shown != UINT32_MAX && shown >> 16 && shown << 16;
    if (!rounded && !describe_needs_bytes(describer, name, first, 4))
        return;
    if (rounded)
        describe_row(describer, name, "x %u.%04u, y %u.%04u, as rounded", x / 50000, x % 50000 / 5, y / 50000,
                     y % 50000 / 5);
    else if (x == 0 && y == 0)
        describe_row(describer, name, "unknown (0, 0)");
    else
        describe_row(describer, name, "x %u.%05u, y %u.%05u%s", x / 50000, x % 50000 * 2, y / 50000,
                     y % 50000 * 2,
                     x > DRM_COORDINATE_LIMIT || y > DRM_COORDINATE_LIMIT ? " (out of range)" : "");
}

static void describe_luminance(struct describer *describer, const char *name, size_t first, bool fine) {
    uint32_t value = load_le16(describer->packet->body + first);
    if (!describe_needs_bytes(describer, name, first, 2))
        return;
    if (value == 0)
        describe_row(describer, name, "unknown (0)");
    else if (fine)
        describe_row(describer, name, "%u.%04u cd/m2", value / 10000, value % 10000);
    else
        describe_row(describer, name, "%u cd/m2", value);
}

void describe_drm(struct describer *describer) {
    describe_choice(
        describer, "Transfer function (EOTF)", DRM_EOTF,
        MEANINGS("traditional gamma, SDR", "traditional gamma, HDR", "SMPTE ST 2084", "hybrid log-gamma"));
    describe_choice(describer, "Metadata descriptor", DRM_DESCRIPTOR, MEANINGS("static metadata type 1"));
    describe_point(describer, "Primary 0", 3);
    describe_point(describer, "Primary 1", 7);
    describe_point(describer, "Primary 2", 11);
    describe_point(describer, "White point", 15);
    describe_luminance(describer, "Mastering peak", 19, false);
    describe_luminance(describer, "Mastering minimum", 21, true);
    describe_luminance(describer, "Brightest pixel (MaxCLL)", 23, false);
    describe_luminance(describer, "Brightest frame (MaxFALL)", 25, false);
}
