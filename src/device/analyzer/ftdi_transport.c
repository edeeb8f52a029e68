/* An FT232H or FT2232H in synchronous FIFO mode. The only file that includes libftdi. */
#include "ring.h"
#include "transport.h"

#include "base/bits.h"
#include "base/clock.h"
#include "device/wire.h"

#include <errno.h>
#include <ftdi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LATENCY_MS = 2, MODE_SETTLE_MS = 10, ALL_PINS = 0xFF, MEMORY_WAIT_MS = 10 };
enum { OPEN_CANNOT_OPEN = -4, OPEN_CANNOT_CLAIM = -5 }; /* from ftdi_usb_open_bus_addr */

struct ftdi_transport {
    struct transport transport;
    struct ftdi_context *ftdi;
    bool clocking; /* the chip may be in synchronous FIFO mode */
    struct ring *ring;
};

/* An unplugged chip first shows as any kind of error, so it is asked. */
static bool chip_answers(struct ftdi_context *ftdi) {
    uint8_t status[2];
    return libusb_control_transfer(ftdi->usb_dev, LIBUSB_ENDPOINT_IN, LIBUSB_REQUEST_GET_STATUS, 0, 0, status,
                                   sizeof status, (unsigned)ftdi->usb_write_timeout) >= 0;
}

/* ftdi_write_data would hide why it failed, and split a long write into slow small ones. */
static int write_bytes(struct ftdi_transport *self, const uint8_t *bytes, size_t size) {
    const struct ftdi_context *ftdi = self->ftdi;
    for (int waited_ms = 0;; waited_ms += MEMORY_WAIT_MS) {
        int written = 0;
        int result = libusb_bulk_transfer(ftdi->usb_dev, (uint8_t)ftdi->in_ep, (uint8_t *)bytes, (int)size,
                                          &written, (unsigned)ftdi->usb_write_timeout);
        if (result != LIBUSB_ERROR_NO_MEM || written > 0 || waited_ms >= ftdi->usb_write_timeout)
            return result;
        ring_give_way(self->ring);
        clock_sleep_ms(MEMORY_WAIT_MS);
    }
}

static bool explain_usb_failure(struct ftdi_transport *self, int failure, struct error *error) {
    if (failure == LIBUSB_ERROR_NO_MEM)
        return error_set(error, "failed on USB: the kernel has no memory left for transfers. End other USB "
                                "programs, or raise usbcore.usbfs_memory_mb");
    if (!chip_answers(self->ftdi))
        return error_set(error,
                         "was unplugged or lost power. Plug it in again, and repeat what did not finish");
    if (failure == LIBUSB_ERROR_TIMEOUT)
        return error_set(error,
                         "is silent, and takes no commands. Check that its FPGA is powered and configured, "
                         "then CLKOUT, RXF#, RD# and OE#%s",
                         self->transport.doubt ? self->transport.doubt : "");
    return error_set(error, "failed on USB (%s). Try another cable and port", libusb_strerror(failure));
}

static bool transport_write(struct transport *transport, const uint8_t *bytes, size_t size,
                            struct error *error) {
    struct ftdi_transport *self = (struct ftdi_transport *)transport;
    int failure = write_bytes(self, bytes, size);
    return failure == 0 || explain_usb_failure(self, failure, error);
}

static bool transport_read(struct transport *transport, uint8_t *bytes, size_t room, uint32_t wait_ms,
                           size_t *size, struct error *error) {
    struct ftdi_transport *self = (struct ftdi_transport *)transport;
    int failure = ring_read(self->ring, bytes, room, wait_ms, size);
    return failure == 0 || explain_usb_failure(self, failure, error);
}

/* An FT2232H has no channel B, which is often the board's JTAG port, until it leaves FIFO mode. */
static void transport_close(struct transport *transport) {
    struct ftdi_transport *self = (struct ftdi_transport *)transport;
    if (self->ring)
        ring_stop(self->ring);
    if (self->clocking)
        ftdi_set_bitmode(self->ftdi, ALL_PINS, BITMODE_RESET);
    ftdi_free(self->ftdi);
    free(self);
}

static bool claim(struct ftdi_context *ftdi, const struct analyzer_port *port, struct error *error) {
    ftdi_set_interface(ftdi, INTERFACE_A);
    int result = ftdi_usb_open_bus_addr(ftdi, port->bus, port->address);
    if (result == 0)
        return true;
    if (result == OPEN_CANNOT_CLAIM)
        return error_set(error,
                         "is in use by another run or program. Wait for that to end, or choose another "
                         "analyzer with --device ftdi:SERIAL");
    char node[32];
    snprintf(node, sizeof node, "/dev/bus/usb/%03u/%03u", port->bus, port->address);
    if (result == OPEN_CANNOT_OPEN && access(node, R_OK | W_OK) != 0 && errno != ENOENT)
        return error_set(error,
                         "cannot be opened: no permission for %s. Copy the udev rule 60-hdmicts.rules to "
                         "/etc/udev/rules.d%s, "
                         "join the group plugdev (make it if there is none) and plug the analyzer in again "
                         "(docs/hardware/usb.md)",
                         node,
                         strcmp(port->product, ANALYZER_PRODUCT) == 0 ? "" : " with a line for this serial");
    return error_set(error,
                     "cannot be opened as %s (%s). Plug it in again; in a container, pass that node in", node,
                     ftdi_get_error_string(ftdi));
}

static bool explain_set_up_failure(struct ftdi_context *ftdi, struct error *error) {
    return error_set(error, "could not be set up (%s). Plug it in again", ftdi_get_error_string(ftdi));
}

/* The channel types are in word 0. ftdi_eeprom_decode would read them too, but it prints to stderr. Channel B
 * is reported to need FIFO mode as well, which is not certain enough to turn a board away. */
static bool check_eeprom(struct ftdi_transport *self, struct error *error) {
    unsigned short word;
    if (ftdi_read_eeprom_location(self->ftdi, 0, &word) != 0)
        return explain_set_up_failure(self->ftdi, error);
    bool two_channels = self->ftdi->type == TYPE_2232H;
    if (two_channels && bits_of(word, 10, 8) != CHANNEL_IS_FIFO)
        self->transport.doubt = ". Its EEPROM may also have to select 245 FIFO mode on both channels, and B "
                                "lacks it (docs/hardware/usb.md)";
    return bits_of(word, two_channels ? 2 : 3, 0) == CHANNEL_IS_FIFO ||
           error_set(error, "has an EEPROM that does not select 245 FIFO mode. Set that once, with "
                            "ftdi_eeprom or FT_PROG (docs/hardware/usb.md), and plug it in again");
}

static bool check_chip(struct ftdi_transport *self, struct error *error) {
    const struct ftdi_context *ftdi = self->ftdi;
    if (ftdi->type != TYPE_232H && ftdi->type != TYPE_2232H)
        return error_set(error, "has an FTDI chip without a synchronous FIFO. It needs an FT232H or FT2232H");
    if (ftdi->max_packet_size != WIRE_USB_PACKET_SIZE)
        return error_set(error,
                         "is on a full-speed (12 Mb/s) USB link, too slow for the stream. Plug it into a "
                         "USB 2.0 high-speed or USB 3 port, with no old hub or isolator between");
    return check_eeprom(self, error);
}

/* The purge comes while the FPGA has no clock. A killed run leaves it writing, and a chip that is written to
 * during a purge has been seen to lose bytes from then on. */
static bool enter_fifo_mode(struct ftdi_context *ftdi, struct error *error) {
    if (ftdi_set_bitmode(ftdi, ALL_PINS, BITMODE_RESET) != 0)
        return explain_set_up_failure(ftdi, error);
    clock_sleep_ms(MODE_SETTLE_MS);
    return (ftdi_tcioflush(ftdi) == 0 && ftdi_set_latency_timer(ftdi, LATENCY_MS) == 0 &&
            ftdi_set_bitmode(ftdi, ALL_PINS, BITMODE_SYNCFF) == 0 &&
            ftdi_setflowctrl(ftdi, SIO_RTS_CTS_HS) == 0) ||
           explain_set_up_failure(ftdi, error);
}

/* A serial adapter that was named by mistake gets its port back. */
static bool give_back(struct ftdi_context *ftdi) {
    libusb_release_interface(ftdi->usb_dev, ftdi->interface);
    libusb_attach_kernel_driver(ftdi->usb_dev, ftdi->interface);
    return false;
}

static bool set_up(struct ftdi_transport *self, const struct analyzer_port *port, double timeout_seconds,
                   struct error *error) {
    struct ftdi_context *ftdi = self->ftdi = ftdi_new();
    if (!ftdi)
        return error_set(error, "cannot be opened: libusb did not start. Check that /dev/bus/usb exists");
    ftdi->usb_read_timeout = ftdi->usb_write_timeout = (int)(timeout_seconds * 1000);
    if (!claim(ftdi, port, error))
        return false;
    if (!check_chip(self, error))
        return give_back(ftdi);
    self->clocking = true;
    if (!enter_fifo_mode(ftdi, error))
        return false;
    /* libftdi names endpoints from the chip's side: out_ep is the one that the host reads. */
    self->ring = ring_start(ftdi->usb_ctx, ftdi->usb_dev, (uint8_t)ftdi->out_ep);
    return self->ring || error_set(error, "cannot be read: out of memory");
}

struct transport *ftdi_transport_open(const struct analyzer_port *port, double timeout_seconds,
                                      struct error *error) {
    struct ftdi_transport *self = calloc(1, sizeof *self);
    if (!self) {
        error_format(error, "cannot be opened: out of memory");
        return NULL;
    }
    self->transport =
        (struct transport){.write = transport_write, .read = transport_read, .close = transport_close};
    if (set_up(self, port, timeout_seconds, error))
        return &self->transport;
    transport_close(&self->transport);
    return NULL;
}
