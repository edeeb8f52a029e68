/* One capture or dump as a device. */
#include "device/device.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct file_device {
    struct device device;
    struct input input;
};

static bool start(struct device *device, const char *test_id, const char *iteration_id, struct input *input,
                  struct error *error) {
    struct file_device *file = (struct file_device *)device;
    *input = file->input;
    file->input = (struct input){0};
    return input->stream || input->snapshot ||
           error_set(error, "%s was used for another iteration, and cannot serve %s %s too", device->name,
                     test_id, iteration_id);
}

static void close_device(struct device *device) {
    input_close(&((struct file_device *)device)->input);
    free(device);
}

struct device *file_device_open(const char *path, const struct input_options *options, struct error *error) {
    struct file_device *file = calloc(1, sizeof *file);
    if (!file) {
        error_format(error, "out of memory");
        return NULL;
    }
    if (!capture_open(path, options, &file->input, error)) {
        free(file);
        return NULL;
    }
    bool simulated = file->input.stream && file->input.stream->info.simulated;
    file->device = (struct device){.can.simulated = simulated, .start = start, .close = close_device};
    snprintf(file->device.name, sizeof file->device.name, "file:%s",
             strcmp(path, "-") == 0 ? "(standard input)" : path);
    return &file->device;
}
