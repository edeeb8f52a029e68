/* CTA formats among a connector's modes. KMS has no VIC: a driver derives it from the mode's timing and
 * flags. */
#ifndef HDMICTS_DEVICE_LINUX_KMS_MODE_H
#define HDMICTS_DEVICE_LINUX_KMS_MODE_H

#include "decode/sampling.h"
#include "edid/sink.h"

#include <xf86drmMode.h>

/* The one with the VIC's timing and aspect, and the 3D structure; NULL if there is none. */
const drmModeModeInfo *kms_mode_find(const drmModeConnector *listed, const struct video_mode *mode);

/* For "any format": sets mode->vic to a common one that is listed, and that the sink takes at that depth. */
const drmModeModeInfo *kms_mode_choose(const drmModeConnector *listed, const struct sink *sink,
                                       struct video_mode *mode);

/* As it travels on the link. Its height is also that of the mode's picture. */
struct reported_format kms_mode_format(const drmModeModeInfo *mode);

#endif
