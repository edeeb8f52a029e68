#include "kms.h"

#include "base/clock.h"
#include "kernel_files.h"
#include "undo.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

enum { CLAIM_TRIES = 20, CLAIM_PAUSE_MS = 50 }; /* the last run's holder may still be letting go */

static const char *const property_names[KMS_PROPERTY_COUNT] = {
    "CRTC_ID", "max bpc", "Colorspace", "HDR_OUTPUT_METADATA",
    "MODE_ID", "ACTIVE",  "CRTC_ID",    "FB_ID",
    "SRC_X",   "SRC_Y",   "SRC_W",      "SRC_H",
    "CRTC_X",  "CRTC_Y",  "CRTC_W",     "CRTC_H"};

static uint32_t object_of(const struct kms *kms, enum kms_property property) {
    return property < KMS_MODE ? kms->connector_id : property < KMS_PLANE_CRTC ? kms->crtc_id : kms->plane_id;
}

/* The property's id; 0, with a value of 0, if the object has none of that name. */
static uint32_t find_property(int card, uint32_t object, const char *name, uint64_t *value) {
    drmModeObjectProperties *all = drmModeObjectGetProperties(card, object, DRM_MODE_OBJECT_ANY);
    uint32_t id = 0;
    *value = 0;
    for (uint32_t i = 0; all && !id && i < all->count_props; i++) {
        drmModePropertyRes *property = drmModeGetProperty(card, all->props[i]);
        if (property && strcmp(property->name, name) == 0) {
            id = property->prop_id;
            *value = all->prop_values[i];
        }
        drmModeFreeProperty(property);
    }
    drmModeFreeObjectProperties(all);
    return id;
}

static uint64_t value_of(int card, uint32_t object, const char *name) {
    uint64_t value;
    find_property(card, object, name, &value);
    return value;
}

static void read_properties(struct kms *kms, enum kms_property end) {
    for (enum kms_property i = 0; i < end; i++)
        kms->property_ids[i] =
            find_property(kms->card, object_of(kms, i), property_names[i], &kms->found.values[i]);
}

static void read_depths(struct kms *kms) {
    drmModePropertyRes *range = drmModeGetProperty(kms->card, kms->property_ids[KMS_MAX_BPC]);
    bool has_range = range && range->count_values == 2;
    kms->least_bpc = has_range ? (uint32_t)range->values[0] : 8;
    kms->most_bpc = has_range ? (uint32_t)range->values[1] : 8;
    drmModeFreeProperty(range);
}

static uint32_t find_connector(int card, const char *name) {
    drmModeRes *resources = drmModeGetResources(card);
    uint32_t id = 0;
    for (int i = 0; resources && i < resources->count_connectors; i++) {
        drmModeConnector *listed = drmModeGetConnectorCurrent(card, resources->connectors[i]);
        const char *type = listed ? drmModeGetConnectorTypeName(listed->connector_type) : NULL;
        if (type && strcmp(path_of("%s-%u", type, listed->connector_type_id).text, name) == 0)
            id = listed->connector_id;
        drmModeFreeConnector(listed);
    }
    drmModeFreeResources(resources);
    return id;
}

bool kms_open(struct kms *kms, const struct connector *connector, struct error *error) {
    struct path path = path_of("/dev/dri/card%u", connector->card);
    *kms = (struct kms){.connector = *connector, .card = open(path.text, O_RDWR | O_CLOEXEC), .note = -1};
    if (kms->card < 0)
        return error_set(error, "%s: %s%s", path.text, strerror(errno),
                         errno == EACCES ? "; run this as root, or join the group 'video'" : "");
    /* ATOMIC brings the modes' aspect flags with it. */
    if (drmSetClientCap(kms->card, DRM_CLIENT_CAP_ATOMIC, 1) != 0)
        return error_set(error, "%s: its driver has no atomic mode-setting, which is needed", path.text);
    drmSetClientCap(kms->card, DRM_CLIENT_CAP_STEREO_3D, 1);
    kms->connector_id = find_connector(kms->card, connector_short_name(connector));
    if (!kms->connector_id)
        return error_set(error, "%s has no connector %s", path.text, connector_short_name(connector));
    read_properties(kms, KMS_MODE);
    read_depths(kms);
    return true;
}

/* The one that drives the connector, or else one that is idle. */
static void choose_crtc(struct kms *kms) {
    drmModeRes *resources = drmModeGetResources(kms->card);
    drmModeConnector *listed = drmModeGetConnectorCurrent(kms->card, kms->connector_id);
    uint32_t possible = listed ? drmModeConnectorGetPossibleCrtcs(kms->card, listed) : 0;
    uint64_t present = value_of(kms->card, kms->connector_id, "CRTC_ID");
    for (int i = 0; resources && !kms->crtc_id && i < resources->count_crtcs; i++) {
        uint32_t id = resources->crtcs[i];
        if (present ? id == present : (possible >> i & 1) && !value_of(kms->card, id, "MODE_ID")) {
            kms->crtc_id = id;
            kms->crtc_index = (uint32_t)i;
        }
    }
    drmModeFreeConnector(listed);
    drmModeFreeResources(resources);
}

static void choose_plane(struct kms *kms) {
    drmModePlaneRes *planes = drmModeGetPlaneResources(kms->card);
    for (uint32_t i = 0; planes && i < planes->count_planes; i++) {
        drmModePlane *plane = drmModeGetPlane(kms->card, planes->planes[i]);
        if (plane && (plane->possible_crtcs >> kms->crtc_index & 1) &&
            value_of(kms->card, plane->plane_id, "type") == DRM_PLANE_TYPE_PRIMARY &&
            (plane->crtc_id == kms->crtc_id || (!plane->crtc_id && !kms->plane_id)))
            kms->plane_id = plane->plane_id;
        drmModeFreePlane(plane);
    }
    drmModeFreePlaneResources(planes);
}

/* Nobody had the card, so the console was showing: any colorimetry or HDR metadata is a dead program's. */
static void remember(struct kms *kms) {
    drmModeCrtc *crtc = drmModeGetCrtc(kms->card, kms->crtc_id);
    uint64_t *values = kms->found.values;
    struct error unused; /* without root there is no note, and only a killed run's `max bpc` is lost */
    read_properties(kms, KMS_PROPERTY_COUNT);
    if (crtc && crtc->mode_valid)
        kms->found.mode = crtc->mode;
    drmModeFreeCrtc(crtc);
    kms_colorspace(kms, "Default", &values[KMS_COLORSPACE]);
    kms->note = undo_open(path_of("%s.depth", kms->connector.name).text, &unused);
    kms->changed = undo_read(kms->note, &values[KMS_MAX_BPC], sizeof *values);
    if (values[KMS_MAX_BPC] < kms->least_bpc || values[KMS_MAX_BPC] > kms->most_bpc)
        values[KMS_MAX_BPC] = kms->most_bpc;
    undo_write(kms->note, &values[KMS_MAX_BPC], sizeof *values);
}

bool kms_take(struct kms *kms, struct error *error) {
    for (uint32_t tries = 1; !drmIsMaster(kms->card) && drmSetMaster(kms->card) != 0; tries++) {
        if (tries == CLAIM_TRIES)
            return error_set(error,
                             "another program holds /dev/dri/card%u. Stop the compositor or switch to a text "
                             "console; if it is 'hdmicts source', run 'hdmicts source --stop'",
                             kms->connector.card);
        clock_sleep_ms(CLAIM_PAUSE_MS);
    }
    choose_crtc(kms);
    if (kms->crtc_id)
        choose_plane(kms);
    if (!kms->plane_id)
        return error_set(error, "no CRTC is free to drive %s: unplug another display", kms->connector.name);
    remember(kms);
    return true;
}

bool kms_commit(struct kms *kms, const struct kms_state *state, struct error *error) {
    drmModeAtomicReq *request = drmModeAtomicAlloc();
    uint32_t mode = 0, hdr = 0;
    int result = request ? 0 : -ENOMEM;
    if (result == 0 && state->mode.clock)
        result = drmModeCreatePropertyBlob(kms->card, &state->mode, sizeof state->mode, &mode);
    if (result == 0 && state->has_hdr)
        result = drmModeCreatePropertyBlob(kms->card, &state->hdr, sizeof state->hdr, &hdr);
    for (enum kms_property i = 0; result >= 0 && i < KMS_PROPERTY_COUNT; i++) {
        uint64_t value = i == KMS_MODE ? mode : i == KMS_HDR_METADATA ? hdr : state->values[i];
        if (kms->property_ids[i])
            result = drmModeAtomicAddProperty(request, object_of(kms, i), kms->property_ids[i], value);
    }
    if (result >= 0)
        result = drmModeAtomicCommit(kms->card, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
    drmModeAtomicFree(request);
    if (mode)
        drmModeDestroyPropertyBlob(kms->card, mode);
    if (hdr)
        drmModeDestroyPropertyBlob(kms->card, hdr);
    kms->changed |= result == 0;
    return result == 0 || error_set(error, "%s", strerror(-result));
}

struct kms_state kms_blank(const struct kms *kms) {
    return (struct kms_state){.values = {[KMS_MAX_BPC] = kms->found.values[KMS_MAX_BPC],
                                         [KMS_COLORSPACE] = kms->found.values[KMS_COLORSPACE]}};
}

/* If the display that was there has gone, its mode may be refused; the console then picks another. */
void kms_restore(struct kms *kms) {
    struct kms_state blank = kms_blank(kms);
    struct error unused;
    if (kms->changed)
        kms->changed = !kms_commit(kms, &kms->found, &unused) && !kms_commit(kms, &blank, &unused);
}

void kms_close(struct kms *kms) {
    undo_close(kms->note, !kms->changed);
    if (kms->card >= 0)
        close(kms->card);
}

drmModeConnector *kms_probe(const struct kms *kms, struct edid *edid, struct error *error) {
    drmModeConnector *listed = drmModeGetConnector(kms->card, kms->connector_id);
    if (!listed) {
        error_format(error, "%s cannot be read: %s", kms->connector.name, strerror(errno));
        return NULL;
    }
    drmModePropertyBlobRes *blob =
        drmModeGetPropertyBlob(kms->card, (uint32_t)value_of(kms->card, kms->connector_id, "EDID"));
    edid->size = blob && blob->length <= sizeof edid->bytes ? blob->length : 0;
    if (edid->size)
        memcpy(edid->bytes, blob->data, edid->size);
    drmModeFreePropertyBlob(blob);
    return listed;
}

bool kms_colorspace(const struct kms *kms, const char *name, uint64_t *value) {
    drmModePropertyRes *property = drmModeGetProperty(kms->card, kms->property_ids[KMS_COLORSPACE]);
    bool found = false;
    for (int i = 0; property && !found && i < property->count_enums; i++) {
        found = strcmp(property->enums[i].name, name) == 0;
        *value = found ? property->enums[i].value : *value;
    }
    drmModeFreeProperty(property);
    return found;
}
