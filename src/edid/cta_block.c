/* Block 1, the CTA-861 extension: the template's data blocks, then the iteration's. */
#include "base/bits.h"
#include "blocks.h"
#include "hdmi/packet_fields.h"

#include <string.h>

enum tag { TAG_AUDIO = 1, TAG_VIDEO = 2, TAG_VENDOR = 3, TAG_SPEAKERS = 4, TAG_EXTENDED = 7 };

enum extended_tag {
    TAG_VIDEO_CAPABILITY = 0x00,
    TAG_COLORIMETRY = 0x05,
    TAG_HDR_STATIC_METADATA = 0x06,
    TAG_420_VIDEO = 0x0E,
    TAG_420_CAPABILITY_MAP = 0x0F
};

enum { FIRST_DATA_BLOCK = 4, MOST_PAYLOAD = 31, SVDS_WITH_3D = 16, RATE_UNIT_MCSC = 5 };

/* `size` counts on past the end, so that an overflow is found once and can be measured. */
struct writer {
    uint8_t *bytes;
    size_t size;
    size_t block_start;
};

static void put(struct writer *writer, uint32_t byte) {
    if (writer->size < EDID_CHECKSUM) {
        writer->bytes[writer->size] = (uint8_t)byte;
        if (writer->size > writer->block_start)
            writer->bytes[writer->block_start]++; /* the data block's length */
    }
    writer->size++;
}

static void begin(struct writer *writer, enum tag tag) {
    writer->block_start = writer->size;
    put(writer, (uint32_t)tag << 5);
}

static void begin_extended(struct writer *writer, enum extended_tag tag) {
    begin(writer, TAG_EXTENDED);
    put(writer, tag);
}

static void begin_vendor(struct writer *writer, uint32_t oui) {
    begin(writer, TAG_VENDOR);
    for (uint32_t shift = 0; shift < 24; shift += 8)
        put(writer, oui >> shift);
}

static void put_list(struct writer *writer, const struct edid_list *list) {
    for (size_t i = 0; i < list->count; i++)
        put(writer, list->values[i]);
}

static void put_video(struct writer *writer, const struct edid_list *formats) {
    for (size_t i = 0; i < formats->count; i++) {
        if (i % MOST_PAYLOAD == 0)
            begin(writer, TAG_VIDEO);
        put(writer, formats->values[i]);
    }
}

uint8_t edid_audio_rate_flag(uint32_t rate_hz) {
    static const uint32_t rates_hz[] = {32000, 44100, 48000, 88200, 96000, 176400, 192000};
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++)
        if (rates_hz[i] == rate_hz)
            return (uint8_t)(1U << i);
    return 0;
}

static void put_audio(struct writer *writer, const struct edid_template *sink) {
    enum { LINEAR_PCM = 1 << 3, BITS_16_20_24 = 0x07 };
    /* By channel count: front pair, LFE, centre, rear pair, rear centre, rear centre pair. */
    static const uint8_t speakers[] = {0, 0, 0x01, 0x03, 0x09, 0x0D, 0x0F, 0x1F, 0x4F};
    uint32_t rates = 0;
    for (size_t i = 0; i < sink->audio_rates_hz.count; i++)
        rates |= edid_audio_rate_flag(sink->audio_rates_hz.values[i]);
    begin(writer, TAG_AUDIO);
    put(writer, LINEAR_PCM | (sink->audio_channels - 1));
    put(writer, rates);
    put(writer, BITS_16_20_24);
    begin(writer, TAG_SPEAKERS);
    put(writer, speakers[sink->audio_channels]);
    put(writer, 0);
    put(writer, 0);
}

static uint32_t deep_colour_flags(const struct edid_template *sink) {
    enum { DC_Y444 = 0x08, DC_30 = 0x10, DC_36 = 0x20, DC_48 = 0x40 };
    const struct edid_list *depths = &sink->deep_colour;
    return (edid_list_has(depths, 30) ? DC_30 : 0U) | (edid_list_has(depths, 36) ? DC_36 : 0U) |
           (edid_list_has(depths, 48) ? DC_48 : 0U) | (depths->count && sink->ycbcr_444 ? DC_Y444 : 0U);
}

static void put_hdmi_video(struct writer *writer, const struct edid_template *sink,
                           const struct video_mode *mode_3d) {
    enum { HDMI_VIDEO_PRESENT = 0x20, PRESENT_3D = 0x80, HORIZONTAL_SUBSAMPLING = 0x10 };
    static const struct {
        uint8_t code, entry_size;
    } structures[] = {[STRUCTURE_2D] = {0, 0},
                      [STRUCTURE_FRAME_PACKING] = {0, 1},
                      [STRUCTURE_TOP_AND_BOTTOM] = {6, 1},
                      [STRUCTURE_SIDE_BY_SIDE_HALF] = {8, 2}};
    uint32_t entry_size = structures[mode_3d->structure].entry_size;
    put(writer, HDMI_VIDEO_PRESENT);
    put(writer, entry_size ? PRESENT_3D : 0);
    put(writer, (uint32_t)sink->hdmi_vics.count << 5 | entry_size);
    put_list(writer, &sink->hdmi_vics);
    if (entry_size >= 1)
        put(writer, (uint32_t)edid_list_find(&sink->formats, mode_3d->vic) << 4 |
                        structures[mode_3d->structure].code);
    if (entry_size == 2)
        put(writer, HORIZONTAL_SUBSAMPLING);
}

static bool above_340(const struct edid_template *sink) {
    return sink->max_character_rate_mcsc > SCRAMBLING_ABOVE_HZ / 1000000;
}

static void put_hdmi(struct writer *writer, const struct edid_template *sink,
                     const struct video_mode *mode_3d) {
    const uint32_t *address = sink->physical_address;
    begin_vendor(writer, OUI_HDMI);
    put(writer, address[0] << 4 | address[1]);
    put(writer, address[2] << 4 | address[3]);
    put(writer, deep_colour_flags(sink));
    put(writer,
        (above_340(sink) ? SCRAMBLING_ABOVE_HZ / 1000000 : sink->max_character_rate_mcsc) / RATE_UNIT_MCSC);
    if (sink->hdmi_vics.count || mode_3d->structure != STRUCTURE_2D)
        put_hdmi_video(writer, sink, mode_3d);
}

static void put_hdmi_forum(struct writer *writer, const struct edid_template *sink, uint8_t deep_420_bits) {
    enum { VERSION = 1, SCDC_PRESENT = 0x80, LTE_340_SCRAMBLE = 0x08 };
    begin_vendor(writer, OUI_HDMI_FORUM);
    put(writer, VERSION);
    put(writer, above_340(sink) ? sink->max_character_rate_mcsc / RATE_UNIT_MCSC : 0);
    put(writer, SCDC_PRESENT | (sink->scrambling_below_340 ? LTE_340_SCRAMBLE : 0));
    put(writer, deep_420_bits == 30 ? 1 : deep_420_bits == 36 ? 2 : deep_420_bits == 48 ? 4 : 0);
}

static void put_420(struct writer *writer, const struct edid_template *sink) {
    if (sink->formats_420_only.count) {
        begin_extended(writer, TAG_420_VIDEO);
        put_list(writer, &sink->formats_420_only);
    }
    uint64_t map = 0;
    for (size_t i = 0; i < sink->formats_420_also.count; i++)
        map |= UINT64_C(1) << edid_list_find(&sink->formats, sink->formats_420_also.values[i]);
    if (map)
        begin_extended(writer, TAG_420_CAPABILITY_MAP);
    for (; map; map >>= 8)
        put(writer, (uint8_t)map);
}

static void put_video_capability(struct writer *writer, const struct edid_template *sink) {
    enum { YCC_RANGE_SELECTABLE = 0x80, RGB_RANGE_SELECTABLE = 0x40, ALWAYS_UNDERSCANNED = 0x0A };
    begin_extended(writer, TAG_VIDEO_CAPABILITY);
    put(writer, (sink->ycbcr_444 ? YCC_RANGE_SELECTABLE : 0) | RGB_RANGE_SELECTABLE | ALWAYS_UNDERSCANNED);
}

static void put_iteration_blocks(struct writer *writer, const struct edid_request *request) {
    enum { STATIC_METADATA_TYPE_1 = 0x01 };
    if (request->has_colorimetry) {
        begin_extended(writer, TAG_COLORIMETRY);
        put(writer, request->colorimetry);
        put(writer, 0);
    }
    if (request->hdr_eotfs) {
        begin_extended(writer, TAG_HDR_STATIC_METADATA);
        put(writer, request->hdr_eotfs);
        put(writer, STATIC_METADATA_TYPE_1);
    }
}

/* A 3D entry can point only at the first 16 formats, so a later one moves up to be the 16th. */
static bool reach_3d_format(struct edid_list *formats, uint32_t vic, struct error *error) {
    size_t index = edid_list_find(formats, vic);
    if (index == formats->count)
        return error_set(error, "the iteration needs VIC %u in 3D; add it to `formats`", vic);
    for (; index >= SVDS_WITH_3D; index--)
        formats->values[index] = formats->values[index - 1];
    formats->values[index] = vic;
    return true;
}

static void put_data_blocks(struct writer *writer, const struct edid_template *sink,
                            const struct edid_request *request) {
    put_video(writer, &sink->formats);
    if (sink->audio_channels)
        put_audio(writer, sink);
    put_hdmi(writer, sink, &request->mode_3d);
    if (above_340(sink) || sink->scrambling_below_340 || request->deep_420_bits)
        put_hdmi_forum(writer, sink, request->deep_420_bits);
    put_video_capability(writer, sink);
    put_420(writer, sink);
    put_iteration_blocks(writer, request);
}

bool edid_write_cta_block(const struct edid_template *sink, const struct edid_request *request,
                          uint8_t block[EDID_BLOCK_SIZE], struct error *error) {
    enum { CTA_EXTENSION = 2, REVISION = 3, ONE_NATIVE_TIMING = 1 };
    enum { UNDERSCAN = 0x80, BASIC_AUDIO = 0x40, YCBCR_444 = 0x20, YCBCR_422 = 0x10 };
    struct edid_template ordered = *sink;
    if (request->mode_3d.structure != STRUCTURE_2D &&
        !reach_3d_format(&ordered.formats, request->mode_3d.vic, error))
        return false;
    struct writer writer = {.bytes = block, .size = FIRST_DATA_BLOCK};
    put_data_blocks(&writer, &ordered, request);
    if (writer.size > EDID_CHECKSUM)
        return error_set(error,
                         "the data blocks take %zu bytes more than the CTA extension holds; list fewer "
                         "formats",
                         writer.size - EDID_CHECKSUM);
    block[0] = CTA_EXTENSION;
    block[1] = REVISION;
    block[2] = (uint8_t)writer.size;
    block[3] =
        (uint8_t)(UNDERSCAN | (sink->audio_channels ? BASIC_AUDIO : 0) | (sink->ycbcr_444 ? YCBCR_444 : 0) |
                  (sink->ycbcr_422 ? YCBCR_422 : 0) | ONE_NATIVE_TIMING);
    return true;
}
