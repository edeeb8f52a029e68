/* Which video modes a source may send to a sink. */
#include "edid/sink.h"

bool sink_allows_depth(const struct sink *sink, enum encoding encoding, uint32_t bits_per_pixel) {
    uint32_t flag = bits_per_pixel == 30 ? 1 : bits_per_pixel == 36 ? 2 : bits_per_pixel == 48 ? 4 : 0;
    if (bits_per_pixel == 24)
        return true;
    if (encoding == ENCODING_YCBCR_420)
        return sink->deep_420 & flag;
    return sink->deep & flag &&
           (encoding == ENCODING_RGB || (encoding == ENCODING_YCBCR_444 && sink->deep_444));
}

static bool allows_encoding(const struct sink *sink, const struct video_mode *mode) {
    const struct sink_format *format = &sink->formats[mode->vic];
    switch (mode->encoding) {
    case ENCODING_YCBCR_420: return sink->hdmi && format->offered_420 && cta_allows_420(mode->vic);
    case ENCODING_YCBCR_444: return sink->hdmi && format->offered && sink->ycbcr_444;
    case ENCODING_YCBCR_422: return sink->hdmi && format->offered && sink->ycbcr_422;
    default: return format->offered;
    }
}

bool sink_allows(const struct sink *sink, const struct video_mode *mode, struct error *error) {
    const char *encoding = encoding_name(mode->encoding);
    if (!cta_format(mode->vic) || !allows_encoding(sink, mode))
        return error_set(error, "the EDID does not offer VIC %u in %s", mode->vic, encoding);
    if (!sink_allows_depth(sink, mode->encoding, mode->bits_per_pixel))
        return error_set(error, "the EDID does not offer %u bits per pixel in %s", mode->bits_per_pixel,
                         encoding);
    if (mode->structure != STRUCTURE_2D && !(sink->formats[mode->vic].structures >> mode->structure & 1))
        return error_set(error, "the EDID does not offer VIC %u in 3D as %s", mode->vic,
                         structure_id(mode->structure));
    double rate_hz = mode_character_rate_hz(mode);
    if (rate_hz > sink->max_character_rate_hz)
        return error_set(error, "the format needs %g Mcsc, and the EDID allows %g", rate_hz / 1e6,
                         sink->max_character_rate_hz / 1e6);
    if (rate_hz > SCRAMBLING_ABOVE_HZ && !sink->scdc)
        return error_set(error, "%g Mcsc needs scrambling, and the EDID does not declare SCDC",
                         rate_hz / 1e6);
    return true;
}
