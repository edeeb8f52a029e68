/* An analyzer behind the device interface. */
#include "live_stream.h"

#include <stdio.h>
#include <stdlib.h>

struct analyzer_device {
    struct device device;
    struct session session;
};

static struct session *session_of(struct device *device) {
    return &((struct analyzer_device *)device)->session;
}

/* An analyzer that was unplugged comes back at another address, and without its EDID: so only here. */
static bool reconnect(struct session *session, struct error *error) {
    struct analyzer_list list;
    analyzer_list(&list);
    const struct analyzer_port *port = analyzer_select(&list, session->port.serial, error);
    if (!port) {
        *error = session->transport_failure;
        return false;
    }
    session_close(session);
    return session_open(session, port, ftdi_transport_open, error);
}

static bool offer_edid(struct device *device, const struct edid *edid, struct error *error) {
    struct session *session = session_of(device);
    if (session->transport && session_offer_edid(session, edid, device->pulse_ms, error))
        return true;
    return !session->transport && reconnect(session, error) &&
           session_offer_edid(session, edid, device->pulse_ms, error);
}

/* While a stream runs, its heartbeats keep the status fresh. */
static bool link_status(struct device *device, struct link_status *status, struct error *error) {
    struct session *session = session_of(device);
    if (!session->streaming && !session_identify(session, error))
        return false;
    *status = session_link(session);
    return true;
}

static bool start(struct device *device, const char *test_id, const char *iteration_id, struct input *input,
                  struct error *error) {
    (void)test_id;
    (void)iteration_id;
    *input = (struct input){.stream = live_stream_start(session_of(device), error)};
    return input->stream != NULL;
}

static void close_device(struct device *device) {
    session_close(session_of(device));
    free(device);
}

static struct device *open_device(const char *serial, struct error *error) {
    struct analyzer_list list;
    analyzer_list(&list);
    const struct analyzer_port *port = analyzer_select(&list, serial, error);
    if (!port)
        return NULL;
    struct analyzer_device *self = calloc(1, sizeof *self);
    if (!self) {
        error_format(error, "out of memory");
        return NULL;
    }
    self->device = (struct device){.can = ftdi_driver.can,
                                   .offer_edid = offer_edid,
                                   .link_status = link_status,
                                   .start = start,
                                   .close = close_device};
    snprintf(self->device.name, sizeof self->device.name, "ftdi:%s", port->serial);
    if (session_open(&self->session, port, ftdi_transport_open, error)) {
        self->device.can.max_rate_hz = self->session.status.max_rate_hz;
        return &self->device;
    }
    close_device(&self->device);
    return NULL;
}

const struct device_driver ftdi_driver = {
    "ftdi",
    "SERIAL",
    {.live = true, .real_time = true, .max_edid_blocks = WIRE_EDID_BLOCKS},
    .open = open_device};

bool analyzer_query(const struct analyzer_port *port, struct analyzer_state *state, struct error *error) {
    struct session session;
    bool answered = session_open(&session, port, ftdi_transport_open, error);
    *state = (struct analyzer_state){
        .protocol_version = session.status.version,
        .gateware_revision = session.status.revision,
        .hot_plug = session.status.flags & WIRE_HOT_PLUG_HIGH,
        .max_rate_hz = session.status.max_rate_hz,
        .link = session_link(&session),
    };
    session_close(&session);
    return answered;
}
