#include "ring.h"

#include "device/wire.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The queue holds three seconds of the busiest stream. When it is full, transfers wait: the analyzer then
 * overflows and says so, and nothing is ever lost in silence here. */
enum { TRANSFER_SIZE = 64 << 10, QUEUE_SIZE = 64 << 20, EVENT_WAIT_US = 20000 };

/* Each transfer that comes back full adds a few more, until there are enough for a third of a second of the
 * busiest stream, should this thread be held up. That is half of the 16 MiB that usbfs allows all its users.
 */
enum { FEW_TRANSFERS = 4, TRANSFER_COUNT = 128 };

struct slot {
    struct ring *ring;
    struct libusb_transfer *transfer;
    bool in_flight;
    uint8_t buffer[TRANSFER_SIZE];
};

struct ring {
    libusb_context *context;
    pthread_t thread;
    pthread_mutex_t lock; /* guards all that follows */
    pthread_cond_t changed;
    bool stopping;
    int failure;
    size_t in_flight, wanted, most;
    size_t head, queued;
    struct slot slots[TRANSFER_COUNT];
    uint8_t queue[QUEUE_SIZE];
};

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static void enqueue(struct ring *ring, const uint8_t *bytes, size_t size) {
    size_t tail = (ring->head + ring->queued) % QUEUE_SIZE;
    size_t first = smaller(size, QUEUE_SIZE - tail);
    memcpy(ring->queue + tail, bytes, first);
    memcpy(ring->queue, bytes + first, size - first);
    ring->queued += size;
}

static size_t dequeue(struct ring *ring, uint8_t *bytes, size_t room) {
    size_t size = smaller(room, smaller(ring->queued, QUEUE_SIZE - ring->head));
    memcpy(bytes, ring->queue + ring->head, size);
    ring->queued -= size;
    /* Starting over keeps most of the queue's pages untouched while the caller keeps up. */
    ring->head = ring->queued > 0 ? (ring->head + size) % QUEUE_SIZE : 0;
    return size;
}

static void fail(struct ring *ring, int failure) {
    if (ring->failure == 0)
        ring->failure = failure;
    pthread_cond_signal(&ring->changed);
}

/* usbfs has no more memory. */
static void make_do(struct ring *ring) {
    ring->wanted = ring->most = ring->in_flight > FEW_TRANSFERS ? ring->in_flight - 1 : FEW_TRANSFERS;
}

void ring_give_way(struct ring *ring) {
    pthread_mutex_lock(&ring->lock);
    make_do(ring);
    pthread_mutex_unlock(&ring->lock);
}

static void submit_if_room(struct ring *ring, struct slot *slot) {
    if (slot->in_flight || ring->stopping || ring->failure != 0 || ring->in_flight >= ring->wanted ||
        ring->queued + (ring->in_flight + 1) * TRANSFER_SIZE > QUEUE_SIZE)
        return;
    int result = libusb_submit_transfer(slot->transfer);
    if (result == LIBUSB_ERROR_NO_MEM && ring->in_flight >= FEW_TRANSFERS)
        make_do(ring);
    else if (result != 0)
        fail(ring, result);
    if (result != 0)
        return;
    slot->in_flight = true;
    ring->in_flight++;
}

static void LIBUSB_CALL on_transfer(struct libusb_transfer *transfer) {
    struct slot *slot = transfer->user_data;
    struct ring *ring = slot->ring;
    size_t size = wire_strip_usb_status(slot->buffer, (size_t)transfer->actual_length, slot->buffer);

    pthread_mutex_lock(&ring->lock);
    slot->in_flight = false;
    ring->in_flight--;
    if (transfer->actual_length == TRANSFER_SIZE)
        ring->wanted = smaller(ring->wanted + FEW_TRANSFERS, ring->most);
    if (size > 0) { /* a failed transfer's data counts too */
        enqueue(ring, slot->buffer, size);
        pthread_cond_signal(&ring->changed);
    }
    if (transfer->status != LIBUSB_TRANSFER_COMPLETED)
        fail(ring, transfer->status == LIBUSB_TRANSFER_NO_DEVICE ? LIBUSB_ERROR_NO_DEVICE : LIBUSB_ERROR_IO);
    submit_if_room(ring, slot);
    pthread_mutex_unlock(&ring->lock);
}

/* False once the ring is stopping and the last transfer is back. */
static bool tend_transfers(struct ring *ring) {
    pthread_mutex_lock(&ring->lock);
    for (struct slot *slot = ring->slots; slot < ring->slots + TRANSFER_COUNT; slot++) {
        if (ring->stopping && slot->in_flight)
            libusb_cancel_transfer(slot->transfer);
        submit_if_room(ring, slot);
    }
    bool goes_on = !ring->stopping || ring->in_flight > 0;
    pthread_mutex_unlock(&ring->lock);
    return goes_on;
}

static void *serve(void *argument) {
    struct ring *ring = argument;
    while (tend_transfers(ring)) {
        struct timeval wait = {.tv_usec = EVENT_WAIT_US};
        libusb_handle_events_timeout(ring->context, &wait);
    }
    return NULL;
}

/* Signals stay with the caller's thread, whose waits they are meant to end. */
static bool start_thread(struct ring *ring) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(&ring->thread, NULL, serve, ring) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

static void ring_free(struct ring *ring) {
    for (size_t i = 0; i < TRANSFER_COUNT; i++)
        libusb_free_transfer(ring->slots[i].transfer);
    pthread_cond_destroy(&ring->changed);
    pthread_mutex_destroy(&ring->lock);
    free(ring);
}

static bool make_transfers(struct ring *ring, libusb_device_handle *handle, uint8_t endpoint) {
    for (struct slot *slot = ring->slots; slot < ring->slots + TRANSFER_COUNT; slot++) {
        slot->ring = ring;
        slot->transfer = libusb_alloc_transfer(0);
        if (!slot->transfer)
            return false;
        libusb_fill_bulk_transfer(slot->transfer, handle, endpoint, slot->buffer, TRANSFER_SIZE, on_transfer,
                                  slot, 0);
    }
    return true;
}

struct ring *ring_start(libusb_context *context, libusb_device_handle *handle, uint8_t endpoint) {
    struct ring *ring = calloc(1, sizeof *ring);
    if (!ring)
        return NULL;
    ring->context = context;
    ring->wanted = FEW_TRANSFERS;
    ring->most = TRANSFER_COUNT;
    pthread_mutex_init(&ring->lock, NULL);
    pthread_cond_init(&ring->changed, NULL);
    if (make_transfers(ring, handle, endpoint) && start_thread(ring))
        return ring;
    ring_free(ring);
    return NULL;
}

void ring_stop(struct ring *ring) {
    pthread_mutex_lock(&ring->lock);
    ring->stopping = true;
    pthread_mutex_unlock(&ring->lock);
    libusb_interrupt_event_handler(ring->context);
    pthread_join(ring->thread, NULL);
    ring_free(ring);
}

static struct timespec deadline_after(uint32_t milliseconds) {
    enum { NS_PER_MS = 1000000, NS_PER_SECOND = 1000000000 };
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    int64_t nanoseconds = time.tv_nsec + (int64_t)milliseconds * NS_PER_MS;
    time.tv_sec += (time_t)(nanoseconds / NS_PER_SECOND);
    time.tv_nsec = (long)(nanoseconds % NS_PER_SECOND);
    return time;
}

int ring_read(struct ring *ring, uint8_t *bytes, size_t room, uint32_t wait_ms, size_t *size) {
    struct timespec deadline = deadline_after(wait_ms);
    pthread_mutex_lock(&ring->lock);
    for (int timed_out = 0; ring->queued == 0 && ring->failure == 0 && !timed_out;)
        timed_out = pthread_cond_clockwait(&ring->changed, &ring->lock, CLOCK_MONOTONIC, &deadline);
    *size = dequeue(ring, bytes, room);
    int failure = *size > 0 ? 0 : ring->failure;
    pthread_mutex_unlock(&ring->lock);
    return failure;
}
