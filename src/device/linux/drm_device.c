/* A Linux driver as both the source and the analyzer: it is set through KMS, and read through debugfs. */
#include "drm_override.h"
#include "kernel_files.h"
#include "kms_mode.h"
#include "kms_source.h"

#include <stdio.h>
#include <stdlib.h>

struct drm_device {
    struct device device;
    struct dut_operator dut;
    struct kms_source *source;
    struct edid_loan loan;
};

static bool check_connector(const struct connector *connector, struct error *error) {
    if (!connector->hdmi)
        return error_set(error, "%s is not an HDMI connector, so it shows no InfoFrames", connector->name);
    return debugfs_usable(error) && (infoframes_shown(connector_debug_path(connector, "infoframes").text) ||
                                     error_set(error, "there is no %s; that needs Linux 6.11 or later",
                                               connector_debug_path(connector, "infoframes").text));
}

static bool offer_edid(struct device *device, const struct edid *edid, struct error *error) {
    struct drm_device *self = (struct drm_device *)device;
    return override_offer(&self->loan, &self->source->kms, edid, error) &&
           kms_source_await_edid(self->source, edid, error);
}

/* Every HDMI connector has the files, but only the helper fills them. */
static bool check_helper(const struct kms_source *source, struct error *error) {
    return source->link.by_helper ||
           error_set(
               error,
               "the driver of %s does not use the kernel's HDMI state helper, so it shows no InfoFrames. "
               "Test it with a receiver or an analyzer, and --dut-cmd 'hdmicts source'",
               source->kms.connector.name);
}

static enum answer set_source(struct dut_operator *dut, const struct dut_task *task, struct error *error) {
    struct kms_source *source = CONTAINER_OF(dut, struct drm_device, dut)->source;
    struct dut_request request = {request_suggested_mode(&task->request), task->request.content};
    struct text notes = {0}; /* the report has its own */
    bool set = task->action == ACTION_OUTPUT
                   ? kms_source_output(source, &request, &notes, error) && check_helper(source, error)
                   : kms_source_switch_to_sdr(source, &notes, error);
    text_free(&notes);
    return set ? ANSWER_DONE : ANSWER_FAILED;
}

/* The files go on showing the last commit's InfoFrames when the output is off. */
static bool take_sample(struct device *device, struct sample *sample, struct error *error) {
    struct kms_source *source = ((struct drm_device *)device)->source;
    kms_source_tend(source);
    drmModeCrtc *crtc = drmModeGetCrtc(source->kms.card, source->kms.crtc_id);
    *sample = (struct sample){.signal = SIGNAL_NONE};
    if (crtc && crtc->mode_valid && source->state.mode.clock) {
        *sample = (struct sample){.signal = SIGNAL_STEADY, .format = kms_mode_format(&crtc->mode)};
        sample->format.bits_per_pixel = source->link.bits_per_pixel;
    }
    drmModeFreeCrtc(crtc);
    return sample->signal != SIGNAL_STEADY ||
           infoframes_read(connector_debug_path(&source->kms.connector, "infoframes").text, sample->slots,
                           error);
}

/* The EDID first: the mode that is put back has to suit it. */
static void close_device(struct device *device) {
    struct drm_device *self = (struct drm_device *)device;
    if (self->source)
        override_end(&self->loan, &self->source->kms);
    kms_source_close(self->source);
    free(self);
}

static struct device *open_device(const char *wanted, struct error *error) {
    struct connector connector;
    if (!connector_find(wanted, &connector, error) || !check_connector(&connector, error))
        return NULL;
    struct drm_device *self = calloc(1, sizeof *self);
    if (!self) {
        error_format(error, "out of memory");
        return NULL;
    }
    self->dut.ask = set_source;
    self->device = (struct device){.can = drm_driver.can,
                                   .dut = &self->dut,
                                   .offer_edid = offer_edid,
                                   .sample = take_sample,
                                   .close = close_device};
    snprintf(self->device.name, sizeof self->device.name, "drm:%s", connector.name);
    self->source = kms_source_open(&connector, error);
    if (self->source && override_begin(&self->loan, &self->source->kms, error))
        return &self->device;
    close_device(&self->device);
    return NULL;
}

size_t drm_list(struct linux_listing list[LINUX_LIST_MAX]) {
    struct connector connectors[CONNECTORS_MAX];
    size_t total = connector_list(connectors), count = 0;
    for (size_t i = 0; i < total && count < LINUX_LIST_MAX; i++) {
        if (!connectors[i].hdmi)
            continue;
        struct linux_listing *listing = &list[count++];
        *listing = (struct linux_listing){.can = drm_driver.can};
        snprintf(listing->name, sizeof listing->name, "drm:%s", connectors[i].name);
        connector_driver_name(&connectors[i], listing->about, sizeof listing->about);
        listing->ready = check_connector(&connectors[i], &listing->problem);
    }
    return count;
}

const struct device_driver drm_driver = {"drm",
                                         "CONNECTOR",
                                         {.live = true,
                                          .real_time = true,
                                          .view = VIEW_SAMPLES,
                                          .shows = SHOWS_INFOFRAMES | SHOWS_DEPTH | SHOWS_INTENT},
                                         .open = open_device};
