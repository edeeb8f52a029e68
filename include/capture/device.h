/* One interface to whatever shows us a source: the analyzer, the simulator, a file or a results folder. */
#ifndef HDMICTS_CAPTURE_DEVICE_H
#define HDMICTS_CAPTURE_DEVICE_H

#include "capture/input.h"
#include "edid/edid.h"
#include "hdmi/request.h"

struct link_status {
    bool five_volts;
    bool locked;
    bool scrambling_enabled; /* the SCDC bits, as the source wrote them */
    bool quarter_clock;
    double character_rate_hz;
};

enum device_kind {
    DEVICE_ANALYZER,  /* runs in real time: its stream must be read without pause */
    DEVICE_SIMULATOR, /* time passes only while its stream is read */
    DEVICE_RECORDING, /* has only `start` and `close`; its streams end */
};

/* An implementation embeds this as its first member. */
struct device {
    enum device_kind kind;
    char name[256]; /* for reports: "sim:avi-version-3", "ftdi:HC0001" */

    /* Loads the EDID and pulses hot-plug. */
    bool (*offer_edid)(struct device *device, const struct edid *edid, struct error *error);
    bool (*link_status)(struct device *device, struct link_status *status, struct error *error);

    /* The simulator only: what an operator does to a real source. */
    bool (*set_output)(struct device *device, const struct dut_request *request, struct error *error);
    void (*switch_to_sdr)(struct device *device);

    /* One at a time; input_close ends it. The ids pick a recording, and live devices ignore them. */
    bool (*start)(struct device *device, const char *test_id, const char *iteration_id, struct input *input,
                  struct error *error);
    void (*close)(struct device *device);
};

struct device *ftdi_device_open(const char *serial, struct error *error); /* NULL serial: the only analyzer */
struct device *sim_device_open(const char *fault, struct error *error);   /* NULL fault: conforming */

/* Shows `tap` the raw characters of the simulator's streams. When it is false, the stream breaks off. */
typedef bool sim_tap(void *context, const uint32_t *words, size_t count, struct error *error);
void sim_device_tap(struct device *device, sim_tap *tap, void *context);

#endif
