/* Starts a stream, reads none of it until standard input ends, and then reads as many tokens as asked. */
#include "base/clock.h"
#include "device/device.h"

#include <stdio.h>
#include <stdlib.h>

static bool await_lock(struct device *device, struct error *error) {
    for (struct link_status status = {0}; !status.locked; clock_sleep_ms(10))
        if (!device->link_status(device, &status, error))
            return false;
    return true;
}

static bool read_late(struct device *device, size_t wanted, struct error *error) {
    struct edid edid;
    struct input input;
    if (!edid_build(&(struct edid_request){0}, &edid, error) || !device->offer_edid(device, &edid, error) ||
        !await_lock(device, error) || !device->start(device, "", "", &input, error))
        return false;
    while (getchar() != EOF)
        continue;
    size_t count = 0;
    struct token_span span;
    while (count < wanted && input.stream->read(input.stream, &span, error) == STREAM_DATA)
        count += span.count;
    input_close(&input);
    return count >= wanted;
}

int main(int argc, char **argv) {
    struct error error = {"usage: busy_caller TOKENS"};
    struct device *device = argc == 2 ? ftdi_driver.open(NULL, &error) : NULL;
    bool good = device && read_late(device, strtoul(argv[1], NULL, 10), &error);
    if (device)
        device->close(device);
    if (!good)
        fprintf(stderr, "%s\n", error.message);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
