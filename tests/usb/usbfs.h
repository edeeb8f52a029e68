/* The kernel's side of one emulated chip: its sysfs entry, its device node, and usbfs's ioctls. */
#ifndef HDMICTS_TESTS_USB_USBFS_H
#define HDMICTS_TESTS_USB_USBFS_H

#include "usb/chip.h"

#include <umockdev.h>

/* Held around every call here but the ioctl handler, which takes it on umockdev's thread. */
void usbfs_lock(void);
void usbfs_unlock(void);

struct usbfs {
    struct chip chip;
    UMockdevTestbed *testbed;
    uint32_t port;
    bool access_denied;
    bool no_scatter_gather; /* libusb then splits each transfer into a chain of 16 KiB ones */
    size_t memory;          /* the kernel's usbfs_memory_mb, in bytes */

    bool plugged;
    char sysfs_path[64], node[32];
    int terminal, terminal_peer; /* the node is this pseudo-terminal, so that poll(2) can be steered */
    bool node_ready;
    UMockdevIoctlBase *handler;
    UMockdevIoctlClient *owner; /* who has claimed the interface */
    bool serial_driver_bound;
    GQueue reading, writing, done;
    gint64 latest_packet_us;
    bool chain_broken;
    size_t submitted; /* bytes in transfers that have not been reaped */

    uint32_t ioctls;
    size_t most_submitted;
};

void usbfs_plug(struct usbfs *usbfs);
void usbfs_unplug(struct usbfs *usbfs);

/* What the kernel does when a process is killed. umockdev misses a death in the middle of an ioctl. */
void usbfs_forget_clients(struct usbfs *usbfs);

/* Runs the model for a moment and moves the transfers on. True if there is more to do at once. */
bool usbfs_pump(struct usbfs *usbfs);

#endif
