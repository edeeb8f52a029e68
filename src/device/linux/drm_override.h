/* The kernel's EDID override, with which a connector needs no display. */
#ifndef HDMICTS_DEVICE_LINUX_DRM_OVERRIDE_H
#define HDMICTS_DEVICE_LINUX_DRM_OVERRIDE_H

#include "kms.h"
#include "undo.h"

/* The card must have been taken. override_end follows either way. */
bool override_begin(struct edid_loan *loan, const struct kms *kms, struct error *error);
bool override_offer(struct edid_loan *loan, const struct kms *kms, const struct edid *edid,
                    struct error *error);
void override_end(struct edid_loan *loan, const struct kms *kms);

#endif
