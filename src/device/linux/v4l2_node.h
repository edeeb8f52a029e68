/* Finds HDMI receivers among V4L2's nodes. A video node and a sub-device take the same calls. */
#ifndef HDMICTS_DEVICE_LINUX_V4L2_NODE_H
#define HDMICTS_DEVICE_LINUX_V4L2_NODE_H

#include "device/linux.h"

struct v4l2_node {
    int file;
    uint32_t input; /* 0 for a sub-device, whose first pad is meant */
    char name[32];  /* "video0" */
    struct path infoframes;
    struct linux_listing listing;
};

/* `wanted` is "video0", a path, or NULL for the only receiver. False unless it is ready for use. */
bool v4l2_node_open(const char *wanted, struct v4l2_node *node, struct error *error);

int v4l2_call(const struct v4l2_node *node, unsigned long request, void *argument); /* 0, or errno */

#endif
