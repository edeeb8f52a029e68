#include "edid_words.h"

#include "base/bits.h"
#include "base/text.h"
#include "hdmi/packet_fields.h"

#include <string.h>

enum { DESCRIPTOR_SIZE = 18, FIRST_DESCRIPTOR = 54, CHECKSUM_AT = 127, CTA_EXTENSION = 0x02 };
enum { TAG_VENDOR = 3, TAG_EXTENDED = 7, DATA_BLOCK_MAX = 32, RATE_STEP_MCSC = 5 };

struct rows {
    edid_row_handler *handler;
    void *context;
    struct text value;
};

/* A CTA data block, from its tag byte on. Bytes past its end read as 0, as absent fields do. */
struct data_block {
    uint8_t bytes[DATA_BLOCK_MAX];
    size_t size;
};

static void end_row(struct rows *rows, const char *name) {
    rows->handler(rows->context, name, rows->value.size ? text_string(&rows->value) : "none");
    text_free(&rows->value);
}

static struct text *next_item(struct text *value) {
    if (value->size)
        text_puts(value, ", ");
    return value;
}

static void flags(struct text *value, uint32_t bits, const char *const names[8]) {
    for (uint32_t bit = 0; bit < 8; bit++)
        if (bits >> bit & 1 && names[bit])
            text_puts(next_item(value), names[bit]);
}

/* 129 to 192 are VIC 1 to 64, marked native. */
static void video_codes(struct text *value, const struct data_block *block, size_t first) {
    for (size_t i = first; i < block->size; i++) {
        uint32_t code = block->bytes[i];
        bool native = code > 128 && code <= 192;
        text_printf(next_item(value), "%s%u%s", i == first ? "VIC " : "", native ? code - 128 : code,
                    native ? " (native)" : "");
    }
}

static void video(struct text *value, const struct data_block *block) {
    video_codes(value, block, 1);
}

static void video_420(struct text *value, const struct data_block *block) {
    video_codes(value, block, 2);
}

static void capability_map_420(struct text *value, const struct data_block *block) {
    if (block->size == 2)
        text_puts(value, "every format of the video block");
    for (uint32_t bit = 0; bit / 8 + 2 < block->size; bit++) {
        const char *lead = value->size ? "" : "the video block's entries ";
        if (block->bytes[2 + bit / 8] >> bit % 8 & 1)
            text_printf(next_item(value), "%s%u", lead, bit + 1);
    }
}

static void audio(struct text *value, const struct data_block *block) {
    static const char *const rates[8] = {"32 kHz", "44.1 kHz",  "48 kHz", "88.2 kHz",
                                         "96 kHz", "176.4 kHz", "192 kHz"};
    for (size_t at = 1; at + 3 <= block->size; at += 3) {
        uint32_t format = bits_of(block->bytes[at], 6, 3);
        text_printf(next_item(value), format == 1 ? "L-PCM" : "format %u", format);
        text_printf(value, " in up to %u channels", bits_of(block->bytes[at], 2, 0) + 1);
        flags(value, block->bytes[at + 1], rates);
    }
}

static void speakers(struct text *value, const struct data_block *block) {
    static const char *const names[8] = {"front pair",       "LFE",
                                         "front centre",     "back pair",
                                         "back centre",      "front centre pair",
                                         "back centre pair", "front wide pair"};
    flags(value, block->bytes[1], names);
}

static const char *structure_words(uint32_t structure) {
    switch (structure) {
    case 0: return "frame packing";
    case 6: return "top-and-bottom";
    case 8: return "side-by-side (half)";
    default: return "another structure";
    }
}

/* HDMI 1.4 8.3.2: from the byte that holds 3D_present. */
static void hdmi_video(struct text *value, const struct data_block *block, size_t at) {
    const uint8_t *bytes = block->bytes;
    uint32_t multi = bits_of(bytes[at], 6, 5);
    size_t vics_end = at + 2 + bits_of(bytes[at + 1], 7, 5), end = vics_end + bits_of(bytes[at + 1], 4, 0);
    if (end > block->size) {
        text_puts(next_item(value), "video fields that overrun the block");
        return;
    }
    for (size_t i = at + 2; i < vics_end; i++)
        text_printf(next_item(value), "%s%u", i == at + 2 ? "HDMI_VIC " : "", bytes[i]);
    if (bits_of(bytes[at], 7, 7))
        text_puts(next_item(value), "3D");
    at = vics_end;
    if ((multi == 1 || multi == 2) && at + 2 * multi <= end) {
        for (uint32_t structure = 0; structure < 16; structure++)
            if ((bytes[at] << 8 | bytes[at + 1]) >> structure & 1)
                text_printf(next_item(value), "%s for %s formats", structure_words(structure),
                            multi == 1 ? "the first 16" : "chosen");
        at += 2 * multi;
    }
    for (; at < end; at += bits_of(bytes[at], 3, 0) >= 8 ? 2 : 1)
        text_printf(next_item(value), "%s for video entry %u", structure_words(bits_of(bytes[at], 3, 0)),
                    bits_of(bytes[at], 7, 4) + 1);
}

static void hdmi(struct text *value, const struct data_block *block) {
    static const char *const names[8] = {"dual-link DVI", NULL,     NULL,     "deep colour in YCbCr 4:4:4",
                                         "30 bpp",        "36 bpp", "48 bpp", "ACP and ISRC"};
    const uint8_t *bytes = block->bytes;
    text_printf(value, "address %x.%x.%x.%x", bits_of(bytes[4], 7, 4), bits_of(bytes[4], 3, 0),
                bits_of(bytes[5], 7, 4), bits_of(bytes[5], 3, 0));
    if (bytes[7])
        text_printf(next_item(value), "up to %d MHz", bytes[7] * RATE_STEP_MCSC);
    flags(value, bytes[6], names);
    size_t latency_bytes = bits_of(bytes[8], 7, 7) ? 2 + 2 * bits_of(bytes[8], 6, 6) : 0;
    if (bits_of(bytes[8], 5, 5))
        hdmi_video(value, block, 9 + latency_bytes);
}

static void hdmi_forum(struct text *value, const struct data_block *block) {
    static const char *const link[8] = {
        [3] = "scrambling at 340 Mcsc and below", [6] = "read requests", [7] = "SCDC"};
    static const char *const deep[8] = {"4:2:0 at 30 bpp", "4:2:0 at 36 bpp", "4:2:0 at 48 bpp"};
    text_printf(value, "version %u", block->bytes[4]);
    if (block->bytes[5])
        text_printf(next_item(value), "up to %d Mcsc", block->bytes[5] * RATE_STEP_MCSC);
    flags(value, block->bytes[6], link);
    flags(value, block->bytes[7], deep);
}

static void video_capability(struct text *value, const struct data_block *block) {
    static const char *const names[8] = {[6] = "selectable RGB range", [7] = "selectable YCC range"};
    flags(value, block->bytes[2], names);
}

static void colorimetry(struct text *value, const struct data_block *block) {
    static const char *const names[8] = {"xvYCC601", "xvYCC709",     "sYCC601",     "opYCC601",
                                         "opRGB",    "BT.2020 cYCC", "BT.2020 YCC", "BT.2020 RGB"};
    text_printf(value, "byte 3 is 0x%02X", block->bytes[2]);
    flags(value, block->bytes[2], names);
}

static void hdr_metadata(struct text *value, const struct data_block *block) {
    static const char *const eotfs[8] = {"traditional SDR", "traditional HDR", "SMPTE ST 2084", "HLG"};
    static const char *const descriptors[8] = {"static metadata type 1"};
    flags(value, block->bytes[2], eotfs);
    flags(value, block->bytes[3], descriptors);
}

static const struct block_kind {
    uint32_t tag;
    uint32_t subtype; /* a vendor block's OUI, or the extended tag */
    const char *name;
    void (*describe)(struct text *value, const struct data_block *block);
} kinds[] = {
    {1, 0, "Audio", audio},
    {2, 0, "Video", video},
    {4, 0, "Speakers", speakers},
    {TAG_VENDOR, OUI_HDMI, "HDMI VSDB", hdmi},
    {TAG_VENDOR, OUI_HDMI_FORUM, "HF-VSDB", hdmi_forum},
    {TAG_EXTENDED, 0x00, "Video capability", video_capability},
    {TAG_EXTENDED, 0x05, "Colorimetry", colorimetry},
    {TAG_EXTENDED, 0x06, "HDR static metadata", hdr_metadata},
    {TAG_EXTENDED, 0x0E, "4:2:0 video", video_420},
    {TAG_EXTENDED, 0x0F, "4:2:0 capability map", capability_map_420},
    {TAG_EXTENDED, 0x79, "HF-SCDB", hdmi_forum},
};

static void data_block(struct rows *rows, const uint8_t *bytes, size_t size) {
    struct data_block block = {.size = size};
    memcpy(block.bytes, bytes, size);
    uint32_t tag = bits_of(block.bytes[0], 7, 5);
    uint32_t subtype = tag == TAG_VENDOR     ? load_le32(block.bytes) >> 8
                       : tag == TAG_EXTENDED ? block.bytes[1]
                                             : 0;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (kinds[i].tag == tag && kinds[i].subtype == subtype) {
            kinds[i].describe(&rows->value, &block);
            end_row(rows, kinds[i].name);
            return;
        }
    }
    text_printf(&rows->value, "tag %u, %zu bytes", tag, size);
    if (subtype)
        text_printf(&rows->value, ", %s 0x%02X", tag == TAG_VENDOR ? "OUI" : "extended tag", subtype);
    end_row(rows, "Other data block");
}

static void descriptor(struct rows *rows, const uint8_t *bytes) {
    enum { PRODUCT_NAME = 0xFC, RANGE_LIMITS = 0xFD, NAME_AT = 5 };
    if (load_le16(bytes)) {
        text_printf(&rows->value, "%ux%u%s at %.2f MHz", bits_of(bytes[4], 7, 4) << 8 | bytes[2],
                    bits_of(bytes[7], 7, 4) << 8 | bytes[5], bytes[17] & 0x80 ? " a field, interlaced," : "",
                    load_le16(bytes) / 100.0);
        end_row(rows, "Detailed timing");
    } else if (bytes[3] == PRODUCT_NAME) {
        for (size_t i = NAME_AT; i < DESCRIPTOR_SIZE && bytes[i] != '\n' && bytes[i]; i++)
            text_append(&rows->value, &bytes[i], 1);
        end_row(rows, "Name");
    } else if (bytes[3] == RANGE_LIMITS) {
        text_printf(&rows->value, "pixel clock up to %d MHz", bytes[9] * 10);
        end_row(rows, "Range limits");
    }
}

static void descriptors(struct rows *rows, const uint8_t *block, size_t at) {
    for (; at + DESCRIPTOR_SIZE <= CHECKSUM_AT; at += DESCRIPTOR_SIZE)
        descriptor(rows, block + at);
}

static void base_block(struct rows *rows, const uint8_t *block) {
    uint32_t maker = (uint32_t)block[8] << 8 | block[9];
    text_printf(&rows->value, "EDID %u.%u, maker %c%c%c, extensions: %u", block[18], block[19],
                '@' + bits_of(maker, 14, 10), '@' + bits_of(maker, 9, 5), '@' + bits_of(maker, 4, 0),
                block[126]);
    end_row(rows, "Base block");
    descriptors(rows, block, FIRST_DESCRIPTOR);
}

static void cta_block(struct rows *rows, const uint8_t *block) {
    static const char *const names[8] = {
        [4] = "YCbCr 4:2:2", [5] = "YCbCr 4:4:4", [6] = "basic audio", [7] = "underscan"};
    size_t end = block[2] < CHECKSUM_AT ? block[2] : CHECKSUM_AT;
    text_printf(&rows->value, "revision %u", block[1]);
    flags(&rows->value, block[3], names);
    end_row(rows, "CTA extension");
    for (size_t at = 4, size; at < end; at += size) {
        size = 1 + bits_of(block[at], 4, 0);
        if (at + size > end) {
            text_printf(&rows->value, "the data block at byte %zu overruns the others' end", at);
            end_row(rows, "Broken");
            break;
        }
        data_block(rows, block + at, size);
    }
    if (end >= 4)
        descriptors(rows, block, end);
}

void edid_block_words(const uint8_t block[EDID_BLOCK_SIZE], bool is_base, edid_row_handler *handler,
                      void *context) {
    struct rows rows = {handler, context, {0}};
    uint8_t sum = 0;
    if (is_base) {
        base_block(&rows, block);
    } else if (block[0] == CTA_EXTENSION) {
        cta_block(&rows, block);
    } else {
        text_printf(&rows.value, "tag 0x%02X", block[0]);
        end_row(&rows, "Other extension");
    }
    for (size_t i = 0; i < EDID_BLOCK_SIZE; i++)
        sum += block[i];
    if (sum)
        handler(context, "Checksum", "wrong");
}
