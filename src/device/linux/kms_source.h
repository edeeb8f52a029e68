#ifndef HDMICTS_DEVICE_LINUX_KMS_SOURCE_H
#define HDMICTS_DEVICE_LINUX_KMS_SOURCE_H

#include "kms.h"

struct kms_source {
    struct kms kms;
    struct kms_picture picture;
    struct kms_state state; /* as last committed; no mode if the output is not ours */
    struct link_choice link;
    double zeros_until; /* 0 unless zeroed HDR metadata is being sent */
};

#endif
