/* An emulated chip's entry in sysfs and its node in /dev. */
#ifndef HDMICTS_TESTS_USB_NODE_H
#define HDMICTS_TESTS_USB_NODE_H

#include "usb/usbfs.h"

void node_create(struct usbfs *usbfs); /* at a new address each time, as the kernel does it */
void node_remove(struct usbfs *usbfs);
void node_set_ready(struct usbfs *usbfs, bool ready); /* whether poll(2) says that a transfer can be reaped */

#endif
