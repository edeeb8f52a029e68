/* usbfs's queues of transfers. The ioctls return an errno, or 0. */
#ifndef HDMICTS_TESTS_USB_TRANSFERS_H
#define HDMICTS_TESTS_USB_TRANSFERS_H

#include "usb/usbfs.h"

int transfer_submit(struct usbfs *usbfs, UMockdevIoctlClient *client, UMockdevIoctlData *argument);
int transfer_reap(struct usbfs *usbfs, UMockdevIoctlClient *client, UMockdevIoctlData *argument);
int transfer_discard(struct usbfs *usbfs, const UMockdevIoctlData *argument);

bool client_reaches_chip(const struct usbfs *usbfs, UMockdevIoctlClient *client);

void transfers_move(struct usbfs *usbfs);
void transfers_fail_all(struct usbfs *usbfs);
void transfers_forget(struct usbfs *usbfs,
                      bool all); /* of the clients that have closed the node, or else of all */

#endif
