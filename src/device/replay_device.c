/* A results folder as a device. */
#include "device/device.h"

#include <stdio.h>
#include <stdlib.h>

struct replay_device {
    struct device device;
    struct path folder;
    struct evidence evidence;
};

static bool start(struct device *device, const char *test_id, const char *iteration_id, struct input *input,
                  struct error *error) {
    struct replay_device *replay = (struct replay_device *)device;
    struct evidence_place place = {replay->folder.text, test_id, iteration_id};
    *input = (struct input){0};
    if (!evidence_load(place, &replay->evidence, error))
        return false;
    if (replay->evidence.kind == KEPT_REASON) {
        *error = replay->evidence.reason;
        return false;
    }
    bool is_capture = replay->evidence.kind == KEPT_CAPTURE;
    struct path path = evidence_path(place, is_capture ? EVIDENCE_CAPTURE : EVIDENCE_SNAPSHOT);
    if (is_capture)
        return capture_open(path.text, &(struct input_options){0}, input, error);
    input->snapshot = evidence_read_snapshot(path.text, error);
    return input->snapshot != NULL;
}

static void close_device(struct device *device) {
    free(device);
}

static struct device *open_device(const char *folder, struct error *error) {
    struct manifest manifest;
    if (!manifest_read(folder, &manifest, error))
        return NULL;
    struct replay_device *replay = calloc(1, sizeof *replay);
    if (!replay) {
        error_format(error, "out of memory");
        return NULL;
    }
    replay->device = (struct device){.kept = &replay->evidence, .start = start, .close = close_device};
    snprintf(replay->device.name, sizeof replay->device.name, "replay:%s", folder);
    snprintf(replay->folder.text, sizeof replay->folder.text, "%s", folder);
    return &replay->device;
}

const struct device_driver replay_driver = {"replay", "DIR", {0}, .open = open_device};
