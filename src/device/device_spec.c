#include "device/device.h"

#include "base/bits.h"

#include <string.h>
#include <strings.h>

static const struct device_driver *const drivers[] = {&ftdi_driver, &drm_driver, &v4l2_driver, &sim_driver,
                                                      &replay_driver};

bool device_spec_parse(const char *text, struct device_spec *spec, struct error *error) {
    *spec = (struct device_spec){&ftdi_driver, NULL};
    if (!text)
        return true;
    size_t size = strcspn(text, ":");
    for (size_t i = 0; i < COUNT_OF(drivers); i++) {
        if (strlen(drivers[i]->name) != size || strncasecmp(text, drivers[i]->name, size) != 0)
            continue;
        *spec = (struct device_spec){drivers[i], text[size] ? text + size + 1 : NULL};
        /* An empty argument is usually an unset shell variable; the default would hide that. */
        if (spec->argument ? !*spec->argument : !drivers[i]->can.live)
            return error_set(error, "--device %s is incomplete: write %s:%s", text, drivers[i]->name,
                             drivers[i]->argument);
        return true;
    }
    return error_set(
        error,
        "--device takes ftdi[:SERIAL], drm[:CONNECTOR], v4l2[:NODE], sim[:FAULT] or replay:DIR, not '%s'",
        text);
}
