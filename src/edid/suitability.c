#include "edid/suitability.h"

#include "edid/sink.h"

static bool suits_format(const struct sink *sink, const struct video_mode *mode, struct error *error) {
    if (!sink->hdmi)
        return error_set(error, "it lacks an HDMI Vendor-Specific Data Block, so a source would send DVI");
    if (!mode->vic)
        return true;
    char name[FORMAT_NAME_SIZE];
    if (!sink_allows(sink, mode, error)) {
        error_prefix(error, "it lacks %s: ", mode_name(mode, name));
        return false;
    }
    return mode->encoding != ENCODING_YCBCR_420 || !sink->formats[mode->vic].offered ||
           error_set(error, "it offers VIC %u in RGB too, and the iteration allows only 4:2:0", mode->vic);
}

static bool suits_colorimetry(const struct sink *sink, uint8_t wanted, struct error *error) {
    if (!sink->has_colorimetry)
        return error_set(error, "it lacks a Colorimetry Data Block");
    if (!wanted)
        return !(sink->colorimetry | (sink->more_colorimetry & 0xF0)) ||
               error_set(error,
                         "it offers extended colorimetry (bytes 3 and 4 are 0x%02X 0x%02X), which the "
                         "iteration forbids",
                         sink->colorimetry, sink->more_colorimetry);
    if (wanted & ~sink->colorimetry)
        return error_set(error,
                         "it lacks this kind of BT.2020: the Colorimetry Data Block's byte 3 is 0x%02X, "
                         "without all of 0x%02X",
                         sink->colorimetry, wanted);
    /* The iteration fails RGB and 4:4:4 at 24 bpp, so the source must be allowed more. */
    return (sink->deep && (sink->deep_444 || !sink->ycbcr_444)) ||
           error_set(error, "it lacks deep colour%s, which BT.2020 needs",
                     sink->deep ? " in YCbCr 4:4:4" : "");
}

static bool suits_hdr(const struct sink *sink, const struct edid_request *request, struct error *error) {
    uint32_t forbidden = sink->eotfs & request->withheld_eotfs, lacking = request->hdr_eotfs & ~sink->eotfs;
    if (!sink->has_hdr)
        return error_set(error, "it lacks an HDR Static Metadata block");
    if (forbidden)
        return error_set(error, "it offers EOTF %d, which the iteration forbids", __builtin_ctz(forbidden));
    return !lacking ||
           error_set(error, "it lacks EOTF %d with static metadata type 1", __builtin_ctz(lacking));
}

bool edid_suits(const struct edid *edid, const struct edid_request *request, const struct video_mode *mode,
                struct error *error) {
    struct sink sink;
    if (sink_parse(edid, &sink, error) && suits_format(&sink, mode, error) &&
        (!request->has_colorimetry || suits_colorimetry(&sink, request->colorimetry, error)) &&
        (!request->hdr_eotfs || suits_hdr(&sink, request, error)))
        return true;
    error_prefix(error, "the EDID given with --edid does not suit this iteration: ");
    return false;
}
