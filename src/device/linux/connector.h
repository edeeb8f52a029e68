/* KMS connectors as sysfs and debugfs show them. Nothing here opens a card. */
#ifndef HDMICTS_DEVICE_LINUX_CONNECTOR_H
#define HDMICTS_DEVICE_LINUX_CONNECTOR_H

#include "device/linux.h"

#define DRM_CLASS "/sys/class/drm"

enum { CONNECTORS_MAX = 64 };

size_t connector_list(struct connector list[CONNECTORS_MAX]);
bool connector_choose(const struct connector *list, size_t count, const char *wanted,
                      struct connector *connector, struct error *error);

const char *connector_short_name(const struct connector *connector); /* "HDMI-A-1" */
void connector_driver_name(const struct connector *connector, char *name, size_t size);
struct path connector_debug_path(const struct connector *connector, const char *file);

/* What the driver made of a commit. */
struct link_choice {
    uint32_t bits_per_pixel; /* 0 if it does not say, or we may not read it */
    bool by_helper;          /* the kernel's HDMI state helper chose, and so `ycbcr_420` is known */
    bool ycbcr_420;
};

struct link_choice connector_link_choice(const struct connector *connector, uint32_t crtc_index);
struct link_choice link_choice_parse(const char *state, const char *short_name); /* debugfs's `state` */

#endif
