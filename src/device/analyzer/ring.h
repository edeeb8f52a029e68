/* Reads an FTDI chip's bulk endpoint without pause: a ring of asynchronous transfers, served by a thread of
 * its own into a queue, so that the caller may be busy for a while. */
#ifndef HDMICTS_DEVICE_ANALYZER_RING_H
#define HDMICTS_DEVICE_ANALYZER_RING_H

#include <libusb.h>
#include <stddef.h>
#include <stdint.h>

struct ring;

/* NULL when out of memory or threads. */
struct ring *ring_start(libusb_context *context, libusb_device_handle *handle, uint8_t endpoint);
void ring_stop(struct ring *ring); /* awaits every transfer, and frees */

void ring_give_way(struct ring *ring); /* soon leaves the kernel the memory of one more transfer */

/* Data without the chip's status bytes. Returns 0 or, once all that came before it is read, the
 * libusb_error that ended the ring. */
int ring_read(struct ring *ring, uint8_t *bytes, size_t room, uint32_t wait_ms, size_t *size);

#endif
