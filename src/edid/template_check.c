#include "blocks.h"

static bool check_rate(const struct edid_template *sink, const char *key, uint32_t vic,
                       enum encoding encoding, struct error *error) {
    struct video_mode mode = {.vic = (uint8_t)vic, .bits_per_pixel = 24, .encoding = encoding};
    double rate_mcsc = mode_character_rate_hz(&mode) / 1e6;
    return rate_mcsc <= sink->max_character_rate_mcsc ||
           error_set(error, "%s: VIC %u needs %g Mcsc, but max-character-rate-mcsc is %u", key, vic,
                     rate_mcsc, sink->max_character_rate_mcsc);
}

static bool check_listed(const struct edid_template *sink, const char *key, uint32_t vic,
                         struct error *error) {
    return edid_list_has(&sink->formats, vic) ||
           error_set(error, "%s: needs VIC %u to be in `formats` as well", key, vic);
}

static bool check_formats(const struct edid_template *sink, struct error *error) {
    if (!edid_list_has(&sink->formats, 1))
        return error_set(error, "formats: expected VIC 1 (640x480p60) among them; every sink takes it");
    for (size_t i = 0; i < sink->formats.count; i++)
        if (!check_rate(sink, "formats", sink->formats.values[i], ENCODING_RGB, error))
            return false;
    for (size_t i = 0; i < sink->hdmi_vics.count; i++)
        if (!check_listed(sink, "hdmi-vics", hdmi_vic_to_cta(sink->hdmi_vics.values[i]), error))
            return false;
    return true;
}

static bool check_detailed_timings(const struct edid_template *sink, struct error *error) {
    if (sink->detailed_timings.count == 0)
        return error_set(error, "expected `detailed-timings` with one or two VICs, the preferred one first");
    for (size_t i = 0; i < sink->detailed_timings.count; i++) {
        uint32_t vic = sink->detailed_timings.values[i];
        if (!check_listed(sink, "detailed-timings", vic, error))
            return false;
        if (!edid_fits_detailed_timing(vic))
            return error_set(error,
                             "detailed-timings: expected a progressive format under 4096 pixels wide, with "
                             "front porches under 1024 pixels and 64 lines, but found VIC %u",
                             vic);
    }
    return true;
}

static bool check_allows_420(const char *key, uint32_t vic, struct error *error) {
    return cta_allows_420(vic) || error_set(error, "%s: HDMI 2.0 has no 4:2:0 form of VIC %u", key, vic);
}

static bool check_420(const struct edid_template *sink, struct error *error) {
    for (size_t i = 0; i < sink->formats_420_only.count; i++) {
        uint32_t vic = sink->formats_420_only.values[i];
        if (edid_list_has(&sink->formats, vic))
            return error_set(error, "formats-420-only: VIC %u is in `formats` too; use formats-420-also",
                             vic);
        if (!check_allows_420("formats-420-only", vic, error) ||
            !check_rate(sink, "formats-420-only", vic, ENCODING_YCBCR_420, error))
            return false;
    }
    for (size_t i = 0; i < sink->formats_420_also.count; i++) {
        uint32_t vic = sink->formats_420_also.values[i];
        if (!check_allows_420("formats-420-also", vic, error) ||
            !check_listed(sink, "formats-420-also", vic, error))
            return false;
    }
    return true;
}

static bool check_link(const struct edid_template *sink, struct error *error) {
    if (sink->max_character_rate_mcsc % 5 != 0)
        return error_set(error, "max-character-rate-mcsc: expected a multiple of 5, but found %u",
                         sink->max_character_rate_mcsc);
    if (sink->ycbcr_444 != sink->ycbcr_422)
        return error_set(error, "ycbcr-444 and ycbcr-422 differ, but a sink that takes one takes both");
    for (size_t i = 0; i < sink->deep_colour.count; i++) {
        uint32_t bits = sink->deep_colour.values[i];
        if (bits != 30 && bits != 36 && bits != 48)
            return error_set(error, "deep-colour: expected any of 30 36 48, but found %u", bits);
    }
    return true;
}

static bool check_audio(const struct edid_template *sink, struct error *error) {
    const struct edid_list *rates = &sink->audio_rates_hz;
    for (size_t i = 0; i < rates->count; i++)
        if (!edid_audio_rate_flag(rates->values[i]))
            return error_set(error,
                             "audio-rates-hz: expected any of 32000 44100 48000 88200 96000 176400 "
                             "192000, but found %u",
                             rates->values[i]);
    bool basic = sink->audio_channels >= 2 && edid_list_has(rates, 32000) && edid_list_has(rates, 44100) &&
                 edid_list_has(rates, 48000);
    return basic || sink->audio_channels == 0 ||
           error_set(error, "a sink with audio takes basic audio: expected audio-channels of 2 or more, and "
                            "32000 44100 48000 in audio-rates-hz");
}

bool edid_template_check(const struct edid_template *sink, struct error *error) {
    if (!sink->version)
        return error_set(error, "not an EDID template: expected the line `template-version = 1`");
    return check_link(sink, error) && check_formats(sink, error) && check_detailed_timings(sink, error) &&
           check_420(sink, error) && check_audio(sink, error);
}

bool edid_template_offers(const struct edid_template *sink, const struct video_mode *mode) {
    if (mode_character_rate_hz(mode) > sink->max_character_rate_mcsc * 1e6)
        return false;
    if (mode->encoding == ENCODING_YCBCR_420)
        return edid_list_has(&sink->formats_420_only, mode->vic) ||
               edid_list_has(&sink->formats_420_also, mode->vic);
    return edid_list_has(&sink->formats, mode->vic) &&
           (mode->bits_per_pixel == 24 || edid_list_has(&sink->deep_colour, mode->bits_per_pixel));
}
