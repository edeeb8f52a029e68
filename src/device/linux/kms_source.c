/* A KMS output as the source of an iteration. The kernel sends whatever colorimetry and metadata it is given,
 * so obeying the EDID and leaving HDR properly are done here, as a compositor has to. */
#include "kms_source.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "kms_mode.h"
#include "undo.h"

#include <stdlib.h>

enum { EDID_POLL_MS = 100, COMPONENTS = 3, FIXED_POINT = 16 };
static const double EDID_TIMEOUT = 10, ZEROS_SECONDS = 3; /* HF1-53 x.9 wants two */

#define OWN_POLICY "that is the policy of 'hdmicts source', so this does not test the driver's\n"

/* A mastering display with BT.2020's primaries and D65, in the InfoFrame's units. */
static const struct hdr_metadata_infoframe MASTERING = {
    .display_primaries = {{8500, 39850}, {6550, 2300}, {35400, 14600}},
    .white_point = {15635, 16450},
    .max_display_mastering_luminance = 1000,
    .min_display_mastering_luminance = 50,
    .max_cll = 1000,
    .max_fall = 400};

struct kms_source *kms_source_open(const struct connector *connector, struct error *error) {
    struct kms_source *source = calloc(1, sizeof *source);
    if (!source) {
        error_format(error, "out of memory");
        return NULL;
    }
    if (kms_open(&source->kms, connector, error) && kms_take(&source->kms, error))
        return source;
    kms_source_close(source);
    return NULL;
}

void kms_source_close(struct kms_source *source) {
    if (!source)
        return;
    kms_restore(&source->kms);
    kms_picture_free(source->kms.card, &source->picture);
    kms_close(&source->kms);
    free(source);
}

bool kms_source_await_edid(struct kms_source *source, const struct edid *edid, struct error *error) {
    double deadline = clock_seconds() + EDID_TIMEOUT;
    for (struct edid read; !interrupt_requested(); clock_sleep_ms(EDID_POLL_MS)) {
        drmModeConnector *listed = kms_probe(&source->kms, &read, error);
        if (!listed)
            return false;
        drmModeFreeConnector(listed);
        if (edid_reads_back(edid, read.bytes, read.size))
            return true;
        if (clock_seconds() > deadline)
            return error_set(error,
                             "after %g s, %s has %s; is it the output under test, with no EDID override?",
                             EDID_TIMEOUT, source->kms.connector.name,
                             read.size ? "another EDID than the one offered" : "no EDID");
    }
    return error_set(error, "interrupted");
}

static bool choose_mode(const struct kms *kms, struct video_mode *mode, struct sink *sink,
                        struct kms_state *state, struct error *error) {
    struct edid edid;
    char name[FORMAT_NAME_SIZE];
    drmModeConnector *listed = kms_probe(kms, &edid, error);
    if (!listed)
        return false;
    bool has_sink = edid.size ? sink_parse(&edid, sink, error) : error_set(error, "no display gives it one");
    const drmModeModeInfo *found = NULL;
    if (has_sink)
        found = mode->vic ? kms_mode_find(listed, mode) : kms_mode_choose(listed, sink, mode);
    if (found)
        state->mode = *found;
    drmModeFreeConnector(listed);
    if (!has_sink)
        return error_set(error, "%s has no usable EDID: %s", kms->connector.name, error->message);
    if (!mode->vic)
        return error_set(error, "the EDID on %s and its driver have no format in common at %u bpp",
                         kms->connector.name, mode->bits_per_pixel);
    if (!sink_allows(sink, mode, error))
        return error_set(error, "%s cannot be set to %s: %s", kms->connector.name, mode_name(mode, name),
                         error->message);
    return found || error_set(error, "the driver of %s does not list %s, though the EDID offers it",
                              kms->connector.name, mode_name(mode, name));
}

static bool choose_colorimetry(const struct kms *kms, enum content content, const struct sink *sink,
                               struct kms_state *state, struct text *notes, struct error *error) {
    bool cycc = content == CONTENT_BT2020_CYCC;
    if (!(sink->colorimetry & (cycc ? SINK_BT2020_CYCC : SINK_BT2020_RGB | SINK_BT2020_YCC))) {
        text_puts(notes, "the EDID lacks this BT.2020 colorimetry, so none is signalled; " OWN_POLICY);
        return true;
    }
    const char *name = cycc                                  ? "BT2020_CYCC"
                       : sink->colorimetry & SINK_BT2020_RGB ? "BT2020_RGB"
                                                             : "BT2020_YCC";
    if (cycc)
        text_puts(notes, "KMS cannot ask for YCbCr, so the driver may signal constant luminance with RGB\n");
    return kms_colorspace(kms, name, &state->values[KMS_COLORSPACE]) ||
           error_set(error, "%s has no Colorspace property with %s, so its driver cannot signal that",
                     kms->connector.name, name);
}

static bool choose_metadata(const struct kms *kms, uint8_t eotf, const struct sink *sink,
                            struct kms_state *state, struct text *notes, struct error *error) {
    if (!kms->property_ids[KMS_HDR_METADATA])
        return error_set(error, "%s has no HDR_OUTPUT_METADATA property, so its driver cannot send HDR",
                         kms->connector.name);
    state->has_hdr = sink->eotfs >> eotf & 1;
    state->hdr.hdmi_metadata_type1 = MASTERING;
    state->hdr.hdmi_metadata_type1.eotf = eotf;
    if (!state->has_hdr)
        text_printf(notes, "the EDID lacks EOTF %u, so no HDR metadata is sent; " OWN_POLICY, eotf);
    return true;
}

static bool choose_content(const struct kms *kms, enum content content, const struct sink *sink,
                           struct kms_state *state, struct text *notes, struct error *error) {
    switch (content) {
    case CONTENT_BT2020_CYCC:
    case CONTENT_BT2020: return choose_colorimetry(kms, content, sink, state, notes, error);
    case CONTENT_HDR_SDR_GAMMA: return choose_metadata(kms, 0, sink, state, notes, error);
    case CONTENT_HDR_GAMMA: return choose_metadata(kms, 1, sink, state, notes, error);
    case CONTENT_HDR_ST2084: return choose_metadata(kms, 2, sink, state, notes, error);
    default: return true;
    }
}

/* Where any format will do, so will any deep colour. */
static bool choose_depth(const struct kms *kms, struct video_mode *mode, struct kms_state *state,
                         struct error *error) {
    uint32_t most = COMPONENTS * kms->most_bpc;
    if (!mode->vic && mode->bits_per_pixel > most && most > 24)
        mode->bits_per_pixel = (uint8_t)most;
    state->values[KMS_MAX_BPC] = mode->bits_per_pixel / COMPONENTS;
    return mode->bits_per_pixel <= most || error_set(error, "the driver of %s goes up to %u bpp, not %u",
                                                     kms->connector.name, most, mode->bits_per_pixel);
}

/* Off first, so that the link is trained for this sink even if the mode stays the same. */
static bool show(struct kms_source *source, struct kms_state *state, const struct video_mode *mode,
                 struct error *error) {
    struct kms *kms = &source->kms;
    struct kms_picture *picture = &source->picture;
    uint64_t *values = state->values;
    char name[FORMAT_NAME_SIZE];
    source->state = kms_blank(kms);
    source->zeros_until = 0;
    kms_commit(kms, &source->state, error);
    kms_picture_free(kms->card, picture);
    if (!kms_picture_make(kms->card, &state->mode, picture, error))
        return false;
    values[KMS_CONNECTOR_CRTC] = values[KMS_PLANE_CRTC] = kms->crtc_id;
    values[KMS_ACTIVE] = 1;
    values[KMS_PICTURE] = picture->id;
    values[KMS_WIDTH] = picture->width;
    values[KMS_HEIGHT] = picture->height;
    values[KMS_SOURCE_WIDTH] = values[KMS_WIDTH] << FIXED_POINT;
    values[KMS_SOURCE_HEIGHT] = values[KMS_HEIGHT] << FIXED_POINT;
    if (!kms_commit(kms, state, error))
        return error_set(error, "the driver of %s refuses %s: %s", kms->connector.name, mode_name(mode, name),
                         error->message);
    source->state = *state;
    source->link = connector_link_choice(&kms->connector, kms->crtc_index);
    return true;
}

/* `max bpc` is only a ceiling, and the encoding is the driver's own choice. */
static bool check_link(const struct kms_source *source, const struct video_mode *mode, bool any_format,
                       struct text *notes, struct error *error) {
    const struct link_choice *link = &source->link;
    const char *connector = source->kms.connector.name;
    bool wants_420 = mode->encoding == ENCODING_YCBCR_420;
    char name[FORMAT_NAME_SIZE];
    mode_name(mode, name);
    if (link->bits_per_pixel && link->bits_per_pixel != mode->bits_per_pixel &&
        !(any_format && link->bits_per_pixel > 24))
        return error_set(error, "the driver of %s fell back to %u bpp when asked for %s", connector,
                         link->bits_per_pixel, name);
    if (link->by_helper && link->ycbcr_420 != wants_420)
        return error_set(error, "the driver of %s %s YCbCr 4:2:0 when asked for %s", connector,
                         wants_420 ? "does not send" : "sends", name);
    if (!link->bits_per_pixel && mode->bits_per_pixel > 24)
        text_puts(notes,
                  "the depth is unconfirmed: that takes root, and a driver that shows it in debugfs\n");
    return true;
}

bool kms_source_output(struct kms_source *source, const struct dut_request *request, struct text *notes,
                       struct error *error) {
    const struct kms *kms = &source->kms;
    struct kms_state state = kms_blank(kms);
    struct video_mode mode = request->mode;
    struct sink sink;
    return choose_depth(kms, &mode, &state, error) && choose_mode(kms, &mode, &sink, &state, error) &&
           choose_content(kms, request->content, &sink, &state, notes, error) &&
           show(source, &state, &mode, error) && check_link(source, &mode, !request->mode.vic, notes, error);
}

/* Removing the metadata would stop the InfoFrame at once. The mode and depth stay, to keep sync. */
bool kms_source_switch_to_sdr(struct kms_source *source, struct text *notes, struct error *error) {
    struct kms_state state = source->state;
    if (!state.mode.clock)
        return error_set(error, "there is nothing to switch: %s has not been set",
                         source->kms.connector.name);
    state.hdr = (struct hdr_output_metadata){0};
    state.values[KMS_COLORSPACE] = kms_blank(&source->kms).values[KMS_COLORSPACE];
    if (!kms_commit(&source->kms, &state, error))
        return error_set(error, "the driver of %s refuses the switch to SDR: %s", source->kms.connector.name,
                         error->message);
    source->state = state;
    if (state.has_hdr) {
        source->zeros_until = clock_seconds() + ZEROS_SECONDS;
        text_printf(notes, "zeroed HDR metadata follows for %g s; " OWN_POLICY, ZEROS_SECONDS);
    }
    return true;
}

/* If the driver refuses, the zeros go on, which does no harm. */
void kms_source_tend(struct kms_source *source) {
    struct error unused;
    if (source->zeros_until == 0 || clock_seconds() < source->zeros_until)
        return;
    source->zeros_until = 0;
    source->state.has_hdr = false;
    kms_commit(&source->kms, &source->state, &unused);
}
