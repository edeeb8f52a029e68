#include "usb/usbfs.h"

#include "usb/node.h"
#include "usb/transfers.h"

#include <errno.h>
#include <linux/usbdevice_fs.h>
#include <string.h>
#include <sys/ioctl.h>

enum { PUMP_US = 1000 };

static GMutex state_lock, turnstile;

/* The turnstile keeps a busy model from taking the lock back while an ioctl waits for it. */
void usbfs_lock(void) {
    g_mutex_lock(&turnstile);
    g_mutex_lock(&state_lock);
    g_mutex_unlock(&turnstile);
}

void usbfs_unlock(void) {
    g_mutex_unlock(&state_lock);
}

static int answer(UMockdevIoctlData *argument, size_t offset, const void *bytes, size_t size) {
    UMockdevIoctlData *data = umockdev_ioctl_data_resolve(argument, 0, offset + size, NULL);
    if (!data)
        return EFAULT;
    memcpy(data->data + offset, bytes, size);
    g_object_unref(data);
    return 0;
}

static int get_driver(const struct usbfs *usbfs, UMockdevIoctlData *argument) {
    if (!usbfs->owner && !usbfs->serial_driver_bound)
        return ENODATA;
    const char *name = usbfs->owner ? "usbfs" : "ftdi_sio";
    return answer(argument, offsetof(struct usbdevfs_getdriver, driver), name, strlen(name) + 1);
}

static int claim(struct usbfs *usbfs, UMockdevIoctlClient *client) {
    if (usbfs->serial_driver_bound || (usbfs->owner && usbfs->owner != client))
        return EBUSY;
    g_set_object(&usbfs->owner, client);
    return 0;
}

static int bind_or_unbind(struct usbfs *usbfs, UMockdevIoctlData *argument) {
    UMockdevIoctlData *data = umockdev_ioctl_data_resolve(argument, 0, sizeof(struct usbdevfs_ioctl), NULL);
    if (!data)
        return EFAULT;
    bool binds = ((const struct usbdevfs_ioctl *)data->data)->ioctl_code == (int)USBDEVFS_CONNECT;
    g_object_unref(data);
    if (binds && usbfs->owner)
        return EBUSY;
    usbfs->serial_driver_bound = binds;
    return 0;
}

/* Returns an errno, or 0. */
static int serve_ioctl(struct usbfs *usbfs, UMockdevIoctlClient *client) {
    uint32_t capabilities = USBDEVFS_CAP_ZERO_PACKET | USBDEVFS_CAP_BULK_CONTINUATION |
                            USBDEVFS_CAP_NO_PACKET_SIZE_LIM |
                            (usbfs->no_scatter_gather ? 0 : USBDEVFS_CAP_BULK_SCATTER_GATHER) |
                            USBDEVFS_CAP_REAP_AFTER_DISCONNECT;
    gulong request = umockdev_ioctl_client_get_request(client);
    UMockdevIoctlData *argument = umockdev_ioctl_client_get_arg(client);
    if (request == USBDEVFS_REAPURBNDELAY)
        return transfer_reap(usbfs, client, argument);
    if (!client_reaches_chip(usbfs, client))
        return ENODEV;
    switch (request) {
    case USBDEVFS_GET_CAPABILITIES: return answer(argument, 0, &capabilities, sizeof capabilities);
    case USBDEVFS_GETDRIVER: return get_driver(usbfs, argument);
    case USBDEVFS_IOCTL: return bind_or_unbind(usbfs, argument);
    case USBDEVFS_RESET: return 0;
    case USBDEVFS_CLAIMINTERFACE: return claim(usbfs, client);
    case USBDEVFS_RELEASEINTERFACE:
        if (usbfs->owner != client)
            return EINVAL;
        g_clear_object(&usbfs->owner);
        return 0;
    case USBDEVFS_SUBMITURB: return transfer_submit(usbfs, client, argument);
    case USBDEVFS_DISCARDURB: return transfer_discard(usbfs, argument);
    default: return ENOTTY;
    }
}

static gboolean on_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer data) {
    (void)handler;
    struct usbfs *usbfs = data;
    usbfs_lock();
    usbfs->ioctls++;
    transfers_forget(usbfs, false);
    int failure = serve_ioctl(usbfs, client);
    if (usbfs->plugged)
        node_set_ready(usbfs, !g_queue_is_empty(&usbfs->done));
    usbfs_unlock();
    umockdev_ioctl_client_complete(client, failure ? -1 : 0, failure);
    return TRUE;
}

void usbfs_plug(struct usbfs *usbfs) {
    node_create(usbfs);
    usbfs->plugged = usbfs->serial_driver_bound = true;
    usbfs->chip.unplugged = false;
    g_clear_object(&usbfs->handler);
    usbfs->handler = umockdev_ioctl_base_new();
    g_signal_connect(usbfs->handler, "handle-ioctl", G_CALLBACK(on_ioctl), usbfs);
    GError *error = NULL;
    if (!umockdev_testbed_attach_ioctl(usbfs->testbed, usbfs->node, usbfs->handler, &error))
        g_error("cannot serve %s: %s", usbfs->node, error->message);
}

void usbfs_unplug(struct usbfs *usbfs) {
    transfers_fail_all(usbfs);
    g_clear_object(&usbfs->owner);
    usbfs->plugged = false;
    node_remove(usbfs);
}

bool usbfs_pump(struct usbfs *usbfs) {
    if (!usbfs->plugged)
        return false;
    transfers_forget(usbfs, false);
    gint64 until = g_get_monotonic_time() + PUMP_US;
    bool busy;
    do {
        busy = chip_advance(&usbfs->chip);
        transfers_move(usbfs);
    } while (busy && g_get_monotonic_time() < until);
    if (usbfs->chip.unplugged)
        usbfs_unplug(usbfs);
    else
        node_set_ready(usbfs, !g_queue_is_empty(&usbfs->done));
    return busy;
}
