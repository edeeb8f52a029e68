#include "output.h"

static bool allowed(const struct sink *sink, struct video_mode mode) {
    struct error ignored;
    return sink_allows(sink, &mode, &ignored);
}

/* Small formats cost least to simulate. VIC 1 comes last, being the one that every sink has. */
static struct video_mode any_mode(const struct sink *sink) {
    static const uint8_t preferred[] = {2, 3, 17, 18, 4, 19};
    struct video_mode mode = {.bits_per_pixel = 24};
    for (size_t i = 0; i < COUNT_OF(preferred); i++) {
        mode.vic = preferred[i];
        if (allowed(sink, mode))
            return mode;
    }
    mode.vic = 1;
    return mode;
}

static struct video_mode choose_mode(const struct sink *sink, struct video_mode asked) {
    if (asked.vic == 0)
        return any_mode(sink);
    if (asked.encoding == ENCODING_YCBCR_420 || allowed(sink, asked))
        return asked;
    asked.encoding = ENCODING_RGB;
    return asked;
}

/* BT.2020 needs 10 bits or more to a component, which 4:2:2 carries without deep colour. */
static bool suits_bt2020(const struct sink *sink, const struct video_mode *mode, uint32_t ycbcr_flag,
                         const struct quirks *quirks) {
    uint32_t rgb_flag = ycbcr_flag == SINK_BT2020_YCC ? SINK_BT2020_RGB : 0;
    uint32_t declared = quirks->ignores_colorimetry ? UINT8_MAX : sink->colorimetry;
    return (declared & (mode->encoding == ENCODING_RGB ? rgb_flag : ycbcr_flag)) != 0 &&
           allowed(sink, *mode) &&
           (mode->bits_per_pixel > 24 || mode->encoding == ENCODING_YCBCR_422 || quirks->shallow_bt2020);
}

/* Changes the encoding, and the depth if that is free, to a pair that can carry BT.2020 to this sink. */
static bool adopt_bt2020(const struct sink *sink, bool depth_free, uint32_t ycbcr_flag,
                         const struct quirks *quirks, struct video_mode *mode) {
    static const enum encoding encodings[] = {ENCODING_RGB, ENCODING_YCBCR_444, ENCODING_YCBCR_422};
    static const uint8_t depths[] = {24, 30, 36};
    if (suits_bt2020(sink, mode, ycbcr_flag, quirks))
        return true;
    for (size_t e = 0; mode->encoding != ENCODING_YCBCR_420 && e < COUNT_OF(encodings); e++) {
        for (size_t d = 0; d < COUNT_OF(depths); d++) {
            struct video_mode other = {mode->vic, depth_free ? depths[d] : mode->bits_per_pixel, encodings[e],
                                       mode->structure};
            if (suits_bt2020(sink, &other, ycbcr_flag, quirks)) {
                *mode = other;
                return true;
            }
        }
    }
    return false;
}

static void choose_metadata(const struct sink *sink, enum content content, const struct quirks *quirks,
                            struct output *output) {
    switch (content) {
    case CONTENT_HDR_SDR_GAMMA: output->eotf = EOTF_SDR_GAMMA; break;
    case CONTENT_HDR_GAMMA: output->eotf = EOTF_HDR_GAMMA; break;
    case CONTENT_HDR_ST2084: output->eotf = EOTF_ST2084; break;
    default: return;
    }
    output->has_metadata = quirks->ignores_eotfs || sink->eotfs >> output->eotf & 1;
}

static void choose_colorimetry(const struct sink *sink, const struct dut_request *request,
                               const struct quirks *quirks, struct output *output) {
    bool depth_free = request->mode.vic == 0;
    if (request->content == CONTENT_BT2020_CYCC) {
        if (adopt_bt2020(sink, depth_free, SINK_BT2020_CYCC, quirks, &output->mode))
            output->bt2020 = AVI_EC_BT2020_CYCC;
    } else if (request->content == CONTENT_BT2020 || (output->has_metadata && output->eotf == EOTF_ST2084)) {
        if (adopt_bt2020(sink, depth_free, SINK_BT2020_YCC, quirks, &output->mode))
            output->bt2020 = AVI_EC_BT2020;
    }
}

bool output_choose(const struct sink *sink, const struct dut_request *request, const struct quirks *quirks,
                   struct output *output, struct error *error) {
    *output = (struct output){.mode = choose_mode(sink, request->mode), .dvi = !sink->hdmi || quirks->dvi};
    if (!sink_allows(sink, &output->mode, error)) {
        char name[FORMAT_NAME_SIZE];
        error_prefix(error, "the virtual source will not send %s: ",
                     cta_format(output->mode.vic) ? mode_name(&output->mode, name) : "that format");
        return false;
    }
    if (quirks->vic)
        output->mode = (struct video_mode){.vic = quirks->vic, .bits_per_pixel = 24};
    if (quirks->depth_420 && output->mode.encoding == ENCODING_YCBCR_420)
        output->mode.bits_per_pixel = quirks->depth_420;
    if (output->dvi)
        return true;
    output->audio = sink->audio;
    choose_metadata(sink, request->content, quirks, output);
    choose_colorimetry(sink, request, quirks, output);
    return true;
}
