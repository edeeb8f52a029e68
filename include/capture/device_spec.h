/* Devices by name, and the two that play recordings. */
#ifndef HDMICTS_CAPTURE_DEVICE_SPEC_H
#define HDMICTS_CAPTURE_DEVICE_SPEC_H

#include "capture/device.h"
#include "capture/evidence.h"

enum device_driver { DRIVER_FTDI, DRIVER_SIM, DRIVER_REPLAY };

struct device_spec {
    enum device_driver driver;
    const char *argument; /* the serial, the fault or the folder; NULL if there is none */
};

/* "ftdi[:SERIAL]", "sim[:FAULT]" or "replay:DIR"; NULL is the analyzer. `spec` points into `text`. */
bool device_spec_parse(const char *text, struct device_spec *spec, struct error *error);
struct device *device_open(const struct device_spec *spec, struct error *error);

/* Opens the input at once. It can be started one time. */
struct device *file_device_open(const char *path, const struct input_options *options, struct error *error);
bool file_device_is_simulated(const struct device *device); /* until it is started */

/* Where the folder keeps no sound capture of an iteration, `start` fails with the reason. */
struct device *replay_device_open(const char *folder, struct error *error);

/* What the folder said of the iteration last started. NULL unless `device` is a replay. */
const struct evidence *replay_device_evidence(const struct device *device);

#endif
