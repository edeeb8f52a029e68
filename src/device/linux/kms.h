/* One connector of a KMS card, driven by atomic commits. */
#ifndef HDMICTS_DEVICE_LINUX_KMS_H
#define HDMICTS_DEVICE_LINUX_KMS_H

#include "connector.h"

#include <xf86drmMode.h>

/* The connector's, the CRTC's, and the primary plane's. */
enum kms_property {
    KMS_CONNECTOR_CRTC,
    KMS_MAX_BPC,
    KMS_COLORSPACE,
    KMS_HDR_METADATA,
    KMS_MODE,
    KMS_ACTIVE,
    KMS_PLANE_CRTC,
    KMS_PICTURE,
    KMS_SOURCE_X,
    KMS_SOURCE_Y,
    KMS_SOURCE_WIDTH,
    KMS_SOURCE_HEIGHT,
    KMS_X,
    KMS_Y,
    KMS_WIDTH,
    KMS_HEIGHT,
    KMS_PROPERTY_COUNT
};

/* Every property is set each time, because the kernel keeps what an earlier program left. */
struct kms_state {
    uint64_t values[KMS_PROPERTY_COUNT]; /* but for the two blobs, which follow */
    drmModeModeInfo mode;                /* if it has a clock */
    bool has_hdr;
    struct hdr_output_metadata hdr;
};

struct kms {
    struct connector connector;
    int card;
    uint32_t connector_id, crtc_id, crtc_index, plane_id;
    uint32_t property_ids[KMS_PROPERTY_COUNT]; /* 0 for one that the driver lacks */
    uint32_t least_bpc, most_bpc;
    struct kms_state found;
    int note;
    bool changed;
};

/* kms_open is enough to ask; kms_take claims the card, to change it. kms_close follows either way. */
bool kms_open(struct kms *kms, const struct connector *connector, struct error *error);
bool kms_take(struct kms *kms, struct error *error);
bool kms_commit(struct kms *kms, const struct kms_state *state, struct error *error);
struct kms_state kms_blank(const struct kms *kms); /* the output off */
void kms_restore(struct kms *kms);
void kms_close(struct kms *kms);

/* Has the driver read the EDID again, if the card is ours. The caller frees the connector. */
drmModeConnector *kms_probe(const struct kms *kms, struct edid *edid, struct error *error);

bool kms_colorspace(const struct kms *kms, const char *name, uint64_t *value); /* false if it lacks that */

/* Colour bars over a grey ramp, once for each eye. */
struct kms_picture {
    uint32_t id, handle, width, height;
};

bool kms_picture_make(int card, const drmModeModeInfo *mode, struct kms_picture *picture,
                      struct error *error);
void kms_picture_free(int card, struct kms_picture *picture);

#endif
