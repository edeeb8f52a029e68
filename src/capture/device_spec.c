#include "capture/device_spec.h"

#include "base/bits.h"

#include <string.h>
#include <strings.h>

static const struct {
    const char *name;
    const char *argument;
    struct device *(*open)(const char *argument, struct error *error);
} drivers[] = {
    [DRIVER_FTDI] = {"ftdi", "SERIAL", ftdi_device_open},
    [DRIVER_SIM] = {"sim", "FAULT", sim_device_open},
    [DRIVER_REPLAY] = {"replay", "DIR", replay_device_open},
};

bool device_spec_parse(const char *text, struct device_spec *spec, struct error *error) {
    *spec = (struct device_spec){DRIVER_FTDI, NULL};
    if (!text)
        return true;
    size_t size = strcspn(text, ":");
    for (size_t i = 0; i < COUNT_OF(drivers); i++) {
        if (strlen(drivers[i].name) != size || strncasecmp(text, drivers[i].name, size) != 0)
            continue;
        *spec = (struct device_spec){(enum device_driver)i, text[size] ? text + size + 1 : NULL};
        /* An empty argument is usually an unset shell variable; the default would hide that. */
        if (spec->argument ? !*spec->argument : spec->driver == DRIVER_REPLAY)
            return error_set(error, "--device %s is incomplete: write %s:%s", text, drivers[i].name,
                             drivers[i].argument);
        return true;
    }
    return error_set(error, "--device takes ftdi[:SERIAL], sim[:FAULT] or replay:DIR, not '%s'", text);
}

struct device *device_open(const struct device_spec *spec, struct error *error) {
    return drivers[spec->driver].open(spec->argument, error);
}
