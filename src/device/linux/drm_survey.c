/* What a connector's properties and modes say of the source, for a draft of its CDF. */
#include "drm_override.h"
#include "kms_mode.h"

#include <stdio.h>

struct surveyor {
    struct kms kms;
    struct edid_loan loan;
    bool overrides;
};

static struct edid_request edid_for(const struct video_mode *mode) {
    if (mode->encoding == ENCODING_YCBCR_420)
        return (struct edid_request){.sink = EDID_SINK_UHD_420};
    return (struct edid_request){.sink = EDID_SINK_UHD, .mode_3d = *mode};
}

/* The kernel lists only the modes that the driver accepts. One that the EDID offers in 4:2:0 alone shows that
 * the driver has 4:2:0; where the EDID offers both, the mode may be listed for either. */
static bool ask(struct surveyor *surveyor, struct surveyed_mode *asked, struct error *error) {
    struct edid_request request = edid_for(&asked->mode);
    struct video_mode rgb = {asked->mode.vic, 24, ENCODING_RGB, asked->mode.structure};
    struct edid edid;
    struct sink sink;
    struct error unused;
    if (surveyor->overrides && (!edid_build(&request, &edid, error) ||
                                !override_offer(&surveyor->loan, &surveyor->kms, &edid, error)))
        return false;
    drmModeConnector *listed = kms_probe(&surveyor->kms, &edid, error);
    if (!listed)
        return false;
    asked->known = sink_parse(&edid, &sink, &unused) && sink_allows(&sink, &asked->mode, &unused) &&
                   (asked->mode.encoding != ENCODING_YCBCR_420 || !sink_allows(&sink, &rgb, &unused));
    asked->listed = asked->known && kms_mode_find(listed, &asked->mode);
    drmModeFreeConnector(listed);
    return true;
}

static void read_properties(const struct kms *kms, struct source_survey *survey) {
    uint64_t unused;
    connector_driver_name(&kms->connector, survey->model, sizeof survey->model);
    snprintf(survey->port, sizeof survey->port, "%s", connector_short_name(&kms->connector));
    survey->most_bpc = kms->most_bpc;
    survey->bt2020 = kms_colorspace(kms, "BT2020_RGB", &unused) || kms_colorspace(kms, "BT2020_YCC", &unused);
    survey->bt2020_cycc = kms_colorspace(kms, "BT2020_CYCC", &unused);
    survey->hdr = kms->property_ids[KMS_HDR_METADATA] != 0;
}

bool drm_survey_source(const char *connector, struct source_survey *survey, struct error *error) {
    struct connector found;
    struct surveyor surveyor = {.loan.note = -1};
    survey_init(survey);
    if (!connector_find(connector, &found, error))
        return false;
    bool sound = kms_open(&surveyor.kms, &found, error);
    if (sound) {
        read_properties(&surveyor.kms, survey);
        surveyor.overrides = kms_take(&surveyor.kms, &survey->hindrance) &&
                             override_begin(&surveyor.loan, &surveyor.kms, &survey->hindrance);
    }
    for (size_t i = 0; sound && i < survey->count; i++)
        sound = ask(&surveyor, &survey->modes[i], error);
    override_end(&surveyor.loan, &surveyor.kms);
    kms_restore(&surveyor.kms);
    kms_close(&surveyor.kms);
    return sound;
}
