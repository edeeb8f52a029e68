#include "capture_request.h"

#include "iteration_option.h"

static bool take_mode(const struct arguments *arguments, struct video_mode *mode, struct error *error) {
    const char *depth = arguments_value(arguments, "bpp");
    bool subsampled = arguments_has(arguments, "ycbcr420");
    uint32_t vic = 0, bits = 24;
    if (!arguments_count(arguments, "vic", 1, VIC_LAST, &vic, error) ||
        !arguments_count(arguments, "bpp", 24, 48, &bits, error))
        return false;
    if (!vic && (depth || subsampled))
        return error_set(error, "--%s needs --vic", depth ? "bpp" : "ycbcr420");
    if (subsampled && !cta_allows_420(vic))
        return error_set(error, "VIC %u has no YCbCr 4:2:0 form; 2160p at 50 and 60 Hz do", vic);
    *mode = (struct video_mode){(uint8_t)vic, (uint8_t)bits, subsampled ? ENCODING_YCBCR_420 : ENCODING_RGB,
                                STRUCTURE_2D};
    return true;
}

static struct edid_request sink_for(const struct video_mode *mode) {
    if (mode->encoding != ENCODING_YCBCR_420)
        return (struct edid_request){.sink = EDID_SINK_UHD};
    return (struct edid_request){.sink = EDID_SINK_UHD_420,
                                 .deep_420_bits = mode->bits_per_pixel > 24 ? mode->bits_per_pixel : 0};
}

static bool take_iteration(const struct arguments *arguments, const struct test **test,
                           struct iteration_result *iteration, struct error *error) {
    if (arguments_has(arguments, "vic") || arguments_has(arguments, "bpp") ||
        arguments_has(arguments, "ycbcr420"))
        return error_set(error, "choose the format either with --cdf and --iter, or with --vic");
    return arguments_iteration(arguments, test, &iteration->plan, error);
}

bool capture_request(const struct arguments *arguments, const struct test **test,
                     struct iteration_result *iteration, struct error *error) {
    struct video_mode *mode = &iteration->plan.request.mode;
    const char *own_edid = arguments_value(arguments, "edid");
    *test = NULL;
    bool planned = arguments_has(arguments, "cdf") || arguments_has(arguments, "test") ||
                   arguments_has(arguments, "iter");
    bool chosen =
        planned ? take_iteration(arguments, test, iteration, error) : take_mode(arguments, mode, error);
    if (!planned)
        iteration->plan.edid = sink_for(mode);
    iteration->custom_edid = own_edid != NULL;
    return chosen && (!own_edid || edid_load(own_edid, &iteration->edid, error));
}
