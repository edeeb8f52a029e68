#include "edid/sink.h"

#include "forms.h"
#include "hdmi/packet_fields.h"

enum { TAG_AUDIO = 1, TAG_VIDEO = 2, TAG_VENDOR = 3, TAG_EXTENDED = 7 };
enum {
    EXTENDED_COLORIMETRY = 0x05,
    EXTENDED_HDR = 0x06,
    EXTENDED_420_VIDEO = 0x0E,
    EXTENDED_420_MAP = 0x0F,
    EXTENDED_TIMINGS_7 = 0x22,
    EXTENDED_TIMINGS_8 = 0x23,
    EXTENDED_TIMINGS_10 = 0x2A,
    EXTENDED_FORUM_SINK = 0x79,
};
enum { SVDS_FOR_3D = 16, BASIC_AUDIO_RATES = 0x07 };
enum { RATE_UNIT_HZ = 5000000, RATE_UNSTATED_HZ = 165000000 };

/* A data block, its tag byte included. */
struct block {
    const uint8_t *bytes;
    size_t size;
};

struct parser {
    struct sink *sink;
    uint8_t svds[EDID_MAX_SIZE]; /* the VICs of the Video Data Blocks, in order; 0 for a reserved code */
    size_t svd_count;
    double hdmi_rate_hz, forum_rate_hz;
};

typedef void block_reader(struct parser *parser, struct block block);

/* Optional bytes that a block leaves out count as 0. */
static uint8_t byte_at(struct block block, size_t index) {
    return index < block.size ? block.bytes[index] : 0;
}

static uint32_t big_endian_at(struct block block, size_t index) {
    return (uint32_t)byte_at(block, index) << 8 | byte_at(block, index + 1);
}

static uint8_t svd_vic(uint8_t svd) {
    if (svd >= 129 && svd <= 192)
        return (uint8_t)(svd - 128);
    return svd == 128 || svd >= 254 ? 0 : svd;
}

static void read_video_block(struct parser *parser, struct block block) {
    for (size_t i = 1; block.bytes[0] >> 5 == TAG_VIDEO && i < block.size; i++) {
        uint8_t vic = svd_vic(block.bytes[i]);
        parser->svds[parser->svd_count++] = vic;
        parser->sink->formats[vic].offered = true;
    }
}

/* `codes` has bit n for 3D_Structure n. */
static void offer_3d(struct sink *sink, uint8_t vic, uint32_t codes) {
    sink->formats[vic].codes_3d |= (uint16_t)codes;
    sink->formats[vic].structures |= (uint8_t)(bits_of(codes, 0, 0) << STRUCTURE_FRAME_PACKING |
                                               bits_of(codes, 6, 6) << STRUCTURE_TOP_AND_BOTTOM |
                                               bits_of(codes, 8, 8) << STRUCTURE_SIDE_BY_SIDE_HALF);
}

/* HDMI 1.4 8.3.2: 3D_present alone promises these, where the 2D format is there. */
static void offer_mandatory_3d(struct sink *sink) {
    static const struct {
        uint8_t vic;
        uint16_t codes;
    } mandatory[] = {{32, 0x041}, {4, 0x041}, {19, 0x041}, {5, 0x100}, {20, 0x100}};
    for (size_t i = 0; i < COUNT_OF(mandatory); i++)
        offer_3d(sink, mandatory[i].vic, mandatory[i].codes);
}

static void read_3d_list(struct parser *parser, struct block list, uint32_t multi) {
    size_t at = 0;
    if (multi == 1 || multi == 2) {
        uint32_t mask = multi == 2 ? big_endian_at(list, 2) : UINT16_MAX;
        for (size_t i = 0; i < SVDS_FOR_3D; i++)
            if (mask >> i & 1)
                offer_3d(parser->sink, parser->svds[i], big_endian_at(list, 0));
        at = 2 * (size_t)multi;
    }
    while (at < list.size) {
        uint32_t structure = bits_of(list.bytes[at], 3, 0);
        offer_3d(parser->sink, parser->svds[list.bytes[at] >> 4], 1U << structure);
        at += structure >= 8 ? 2 : 1;
    }
}

static void read_hdmi_video(struct parser *parser, struct block block, size_t at) {
    uint8_t flags = byte_at(block, at), lengths = byte_at(block, at + 1);
    at += 2;
    for (uint32_t i = 0; i < bits_of(lengths, 7, 5); i++)
        parser->sink->formats[hdmi_vic_to_cta(byte_at(block, at++))].offered = true;
    if (!(flags & 0x80))
        return;
    offer_mandatory_3d(parser->sink);
    if (at < block.size) {
        size_t stated = bits_of(lengths, 4, 0), left = block.size - at;
        read_3d_list(parser, (struct block){block.bytes + at, stated < left ? stated : left},
                     bits_of(flags, 6, 5));
    }
}

static void read_hdmi_block(struct parser *parser, struct block block) {
    parser->sink->hdmi = true;
    parser->sink->deep = (uint8_t)bits_of(byte_at(block, 6), 6, 4);
    parser->sink->deep_444 = byte_at(block, 6) & 0x08;
    parser->hdmi_rate_hz = (double)byte_at(block, 7) * RATE_UNIT_HZ;
    uint8_t present = byte_at(block, 8);
    size_t latency_bytes = !(present & 0x80) ? 0 : present & 0x40 ? 4 : 2;
    if (present & 0x20)
        read_hdmi_video(parser, block, 9 + latency_bytes);
}

static void read_forum_block(struct parser *parser, struct block block) {
    parser->forum_rate_hz = (double)byte_at(block, 5) * RATE_UNIT_HZ;
    parser->sink->scdc = byte_at(block, 6) & 0x80;
    parser->sink->scrambling_below_340 = byte_at(block, 6) & 0x08;
    parser->sink->deep_420 = (uint8_t)bits_of(byte_at(block, 7), 2, 0);
}

static void read_extended_block(struct parser *parser, struct block block) {
    struct sink *sink = parser->sink;
    switch (byte_at(block, 1)) {
    case EXTENDED_COLORIMETRY:
        sink->has_colorimetry = true;
        sink->colorimetry = byte_at(block, 2);
        sink->more_colorimetry = byte_at(block, 3);
        break;
    case EXTENDED_HDR:
        sink->has_hdr = true;
        sink->eotfs = byte_at(block, 3) & 1 ? byte_at(block, 2) & 0x3F : 0;
        break;
    case EXTENDED_TIMINGS_7:
    case EXTENDED_TIMINGS_8:
    case EXTENDED_TIMINGS_10: sink->more_timings = true; break;
    case EXTENDED_420_VIDEO:
        for (size_t i = 2; i < block.size; i++)
            sink->formats[svd_vic(block.bytes[i])].offered_420 = true;
        break;
    case EXTENDED_420_MAP:
        for (size_t i = 0; i < parser->svd_count; i++)
            if (block.size == 2 || byte_at(block, 2 + i / 8) >> i % 8 & 1)
                sink->formats[parser->svds[i]].offered_420 = true;
        break;
    case EXTENDED_FORUM_SINK: read_forum_block(parser, block); break;
    default: break;
    }
}

static void offer_audio(struct sink *sink, uint32_t code, uint32_t channels, uint32_t rates) {
    struct sink_audio *coding = &sink->codings[code];
    sink->audio = true;
    coding->channels = (uint8_t)(channels > coding->channels ? channels : coding->channels);
    coding->rates |= (uint8_t)rates;
}

static void read_audio_block(struct sink *sink, struct block block) {
    for (size_t at = 1; at + 3 <= block.size; at += 3)
        offer_audio(sink, bits_of(block.bytes[at], 6, 3), bits_of(block.bytes[at], 2, 0) + 1,
                    bits_of(block.bytes[at + 1], 6, 0));
}

static void read_capability_block(struct parser *parser, struct block block) {
    uint32_t tag = block.bytes[0] >> 5;
    uint32_t oui = byte_at(block, 1) | (uint32_t)byte_at(block, 2) << 8 | (uint32_t)byte_at(block, 3) << 16;
    if (tag == TAG_AUDIO)
        read_audio_block(parser->sink, block);
    else if (tag == TAG_VENDOR && oui == OUI_HDMI)
        read_hdmi_block(parser, block);
    else if (tag == TAG_VENDOR && oui == OUI_HDMI_FORUM)
        read_forum_block(parser, block);
    else if (tag == TAG_EXTENDED)
        read_extended_block(parser, block);
}

/* A block that overruns its extension's collection ends the collection. */
static void read_data_blocks(struct parser *parser, const uint8_t *bytes, size_t blocks,
                             block_reader *reader) {
    for (size_t i = 1; i < blocks; i++) {
        const uint8_t *extension = bytes + i * EDID_BLOCK_SIZE;
        if (extension[0] != EDID_EXTENSION_CTA || extension[1] < 3 || extension[2] > EDID_CHECKSUM)
            continue;
        for (size_t at = 4; at < extension[2];) {
            struct block block = {extension + at, 1 + (size_t)bits_of(extension[at], 4, 0)};
            at += block.size;
            if (at <= extension[2])
                reader(parser, block);
        }
    }
}

static void read_extension_flags(struct sink *sink, const uint8_t *extension) {
    if (extension[0] != EDID_EXTENSION_CTA || extension[1] < 2)
        return;
    if (extension[3] & 0x40)
        offer_audio(sink, SINK_AUDIO_PCM, 2, BASIC_AUDIO_RATES);
    sink->ycbcr_444 |= (extension[3] & 0x20) != 0;
    sink->ycbcr_422 |= (extension[3] & 0x10) != 0;
}

bool sink_parse(const struct edid *edid, struct sink *sink, struct error *error) {
    if (!edid_verify(edid, error))
        return false;
    size_t announced = edid_announced_size(edid->bytes, edid->size);
    size_t blocks = (announced < edid->size ? announced : edid->size) / EDID_BLOCK_SIZE;
    *sink = (struct sink){.formats[1].offered = true}; /* every sink takes 640x480p60 */
    for (size_t i = 0; i < blocks; i++) {
        sink_read_timings(sink, edid->bytes + i * EDID_BLOCK_SIZE);
        read_extension_flags(sink, edid->bytes + i * EDID_BLOCK_SIZE);
    }

    /* Other blocks refer to SVDs by number, and may come before them. */
    struct parser parser = {.sink = sink, .svd_count = 0};
    read_data_blocks(&parser, edid->bytes, blocks, read_video_block);
    read_data_blocks(&parser, edid->bytes, blocks, read_capability_block);
    sink->formats[0] = (struct sink_format){0}; /* it collected the codes that name no format */
    sink->rate_stated = parser.forum_rate_hz > 0 || parser.hdmi_rate_hz > 0;
    sink->max_character_rate_hz = parser.forum_rate_hz > 0  ? parser.forum_rate_hz
                                  : parser.hdmi_rate_hz > 0 ? parser.hdmi_rate_hz
                                                            : RATE_UNSTATED_HZ;
    return true;
}
