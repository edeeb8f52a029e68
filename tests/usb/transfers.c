#include "usb/transfers.h"

#include <errno.h>
#include <linux/usbdevice_fs.h>
#include <string.h>

/* Each ioctl is costly here, so packets without data come far less often than from a real chip. */
enum { LATENCY_US = 2000, IDLE_LATENCY_US = 50000 };

struct transfer {
    struct usbfs *usbfs;
    UMockdevIoctlClient *client;
    UMockdevIoctlData *header, *buffer;
    struct usbdevfs_urb *urb; /* in `header` */
};

static void transfer_free(struct transfer *transfer) {
    transfer->usbfs->submitted -= (size_t)transfer->urb->buffer_length;
    g_clear_object(&transfer->buffer);
    g_object_unref(transfer->header);
    g_object_unref(transfer->client);
    g_free(transfer);
}

static void finish(struct usbfs *usbfs, struct transfer *transfer, int status) {
    transfer->urb->status = status;
    g_queue_push_tail(&usbfs->done, transfer);
}

static void finish_all(struct usbfs *usbfs, GQueue *queue, int status) {
    while (!g_queue_is_empty(queue))
        finish(usbfs, g_queue_pop_head(queue), status);
}

static void move_writes(struct usbfs *usbfs) {
    for (struct transfer *transfer; (transfer = g_queue_peek_head(&usbfs->writing));) {
        struct usbdevfs_urb *urb = transfer->urb;
        urb->actual_length += (int)chip_bulk_out(&usbfs->chip, transfer->buffer->data + urb->actual_length,
                                                 (size_t)(urb->buffer_length - urb->actual_length));
        if (urb->actual_length < urb->buffer_length)
            return;
        finish(usbfs, g_queue_pop_head(&usbfs->writing), 0);
    }
}

/* A short packet in the middle of a chain cancels the rest of it, even what has yet to be submitted. */
static void finish_read(struct usbfs *usbfs, bool short_packet) {
    struct transfer *transfer = g_queue_pop_head(&usbfs->reading);
    bool breaks_chain = short_packet && transfer->urb->flags & USBDEVFS_URB_SHORT_NOT_OK;
    finish(usbfs, transfer, breaks_chain ? -EREMOTEIO : 0);
    while (breaks_chain && (transfer = g_queue_peek_head(&usbfs->reading)) &&
           transfer->urb->flags & USBDEVFS_URB_BULK_CONTINUATION)
        finish(usbfs, g_queue_pop_head(&usbfs->reading), -ECONNRESET);
    usbfs->chain_broken = breaks_chain && g_queue_is_empty(&usbfs->reading);
}

static void move_reads(struct usbfs *usbfs) {
    for (struct transfer *transfer; (transfer = g_queue_peek_head(&usbfs->reading));) {
        struct usbdevfs_urb *urb = transfer->urb;
        gint64 now = g_get_monotonic_time();
        bool idle = usbfs->chip.to_host.size == 0 && urb->actual_length == 0;
        bool latency_over = now - usbfs->latest_packet_us >= (idle ? IDLE_LATENCY_US : LATENCY_US);
        size_t size = chip_bulk_in(&usbfs->chip, transfer->buffer->data + urb->actual_length, latency_over);
        if (size == 0)
            return;
        usbfs->latest_packet_us = now;
        urb->actual_length += (int)size;
        if (size < WIRE_USB_PACKET_SIZE || urb->actual_length == urb->buffer_length)
            finish_read(usbfs, size < WIRE_USB_PACKET_SIZE);
    }
}

void transfers_forget(struct usbfs *usbfs, bool all) {
    GQueue *queues[] = {&usbfs->reading, &usbfs->writing, &usbfs->done};
    for (size_t i = 0; i < G_N_ELEMENTS(queues); i++) {
        for (guint left = g_queue_get_length(queues[i]); left > 0; left--) {
            struct transfer *transfer = g_queue_pop_head(queues[i]);
            if (!all && umockdev_ioctl_client_get_connected(transfer->client))
                g_queue_push_tail(queues[i], transfer);
            else
                transfer_free(transfer);
        }
    }
    if (usbfs->owner && (all || !umockdev_ioctl_client_get_connected(usbfs->owner)))
        g_clear_object(&usbfs->owner);
}

void usbfs_forget_clients(struct usbfs *usbfs) {
    transfers_forget(usbfs, true);
}

static int refusal(struct usbfs *usbfs, const struct transfer *transfer) {
    if (!transfer->buffer || transfer->client != usbfs->owner)
        return EBUSY;
    if (usbfs->submitted > usbfs->memory)
        return ENOMEM;
    if (transfer->urb->endpoint != 0x81)
        return 0;
    usbfs->chain_broken &= (transfer->urb->flags & USBDEVFS_URB_BULK_CONTINUATION) != 0;
    return usbfs->chain_broken ? EREMOTEIO : 0;
}

int transfer_submit(struct usbfs *usbfs, UMockdevIoctlClient *client, UMockdevIoctlData *argument) {
    UMockdevIoctlData *header = umockdev_ioctl_data_resolve(argument, 0, sizeof(struct usbdevfs_urb), NULL);
    if (!header)
        return EFAULT;
    struct usbdevfs_urb *urb = (struct usbdevfs_urb *)header->data;
    struct transfer *transfer = g_new(struct transfer, 1);
    *transfer =
        (struct transfer){.usbfs = usbfs, .client = g_object_ref(client), .header = header, .urb = urb};
    transfer->buffer = umockdev_ioctl_data_resolve(header, offsetof(struct usbdevfs_urb, buffer),
                                                   (gsize)urb->buffer_length, NULL);
    usbfs->submitted += (size_t)urb->buffer_length;
    int failure = refusal(usbfs, transfer);
    if (failure) {
        transfer_free(transfer);
        return failure;
    }
    usbfs->most_submitted = MAX(usbfs->most_submitted, usbfs->submitted);
    urb->actual_length = 0;
    if (urb->type == USBDEVFS_URB_TYPE_CONTROL) {
        int size =
            chip_control(&usbfs->chip, transfer->buffer->data, transfer->buffer->data + CHIP_SETUP_SIZE);
        urb->actual_length = size == CHIP_STALL ? 0 : size;
        finish(usbfs, transfer, size == CHIP_STALL ? -EPIPE : 0);
    } else if (urb->endpoint == 0x02) {
        g_queue_push_tail(&usbfs->writing, transfer);
        move_writes(usbfs);
    } else if (urb->endpoint == 0x81 && urb->buffer_length % WIRE_USB_PACKET_SIZE == 0) {
        g_queue_push_tail(&usbfs->reading, transfer);
    } else {
        finish(usbfs, transfer, -EOVERFLOW);
    }
    return 0;
}

/* A node that was open during an unplug stays dead when the chip comes back. */
bool client_reaches_chip(const struct usbfs *usbfs, UMockdevIoctlClient *client) {
    return usbfs->plugged && g_str_equal(umockdev_ioctl_client_get_devnode(client), usbfs->node);
}

int transfer_reap(struct usbfs *usbfs, UMockdevIoctlClient *client, UMockdevIoctlData *argument) {
    struct transfer *transfer = g_queue_peek_head(&usbfs->done);
    if (!transfer || transfer->client != client)
        return client_reaches_chip(usbfs, client) ? EAGAIN : ENODEV;
    UMockdevIoctlData *pointer = umockdev_ioctl_data_resolve(argument, 0, sizeof(void *), NULL);
    if (!pointer)
        return EFAULT;
    umockdev_ioctl_data_set_ptr(pointer, 0, transfer->header);
    g_object_unref(pointer);
    transfer_free(g_queue_pop_head(&usbfs->done));
    return 0;
}

int transfer_discard(struct usbfs *usbfs, const UMockdevIoctlData *argument) {
    gulong address;
    memcpy(&address, argument->data, sizeof address);
    GQueue *queues[] = {&usbfs->reading, &usbfs->writing};
    for (size_t i = 0; i < G_N_ELEMENTS(queues); i++) {
        for (GList *link = queues[i]->head; link; link = link->next) {
            struct transfer *transfer = link->data;
            if (transfer->header->client_addr == address) {
                g_queue_delete_link(queues[i], link);
                finish(usbfs, transfer, -ENOENT);
                return 0;
            }
        }
    }
    return EINVAL;
}

void transfers_move(struct usbfs *usbfs) {
    move_writes(usbfs);
    move_reads(usbfs);
}

/* The transfer under way fails on the wire, before the hub has reported that the chip is gone. */
void transfers_fail_all(struct usbfs *usbfs) {
    if (!g_queue_is_empty(&usbfs->reading))
        finish(usbfs, g_queue_pop_head(&usbfs->reading), -EPROTO);
    finish_all(usbfs, &usbfs->reading, -ESHUTDOWN);
    finish_all(usbfs, &usbfs->writing, -ESHUTDOWN);
}
