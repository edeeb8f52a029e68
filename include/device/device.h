/* One interface to whatever shows us a source. Callers ask what a device can do, never what it is. */
#ifndef HDMICTS_DEVICE_DEVICE_H
#define HDMICTS_DEVICE_DEVICE_H

#include "device/operator.h"
#include "evidence/evidence.h"

/* What the source has fetched of the EDID since it was offered. UNKNOWN: the device cannot tell. */
enum edid_reading { EDID_READING_UNKNOWN, EDID_UNREAD, EDID_PARTLY_READ, EDID_READ };

struct link_status {
    enum edid_reading edid;
    bool five_volts;
    bool locked;
    bool scrambling_enabled; /* the SCDC bits, as the source wrote them */
    bool quarter_clock;
    double character_rate_hz;
};

/* Each shows all that the one before it does. */
enum device_view { VIEW_SAMPLES = -1, VIEW_PERIODS, VIEW_CHARACTERS };

struct device_abilities {
    bool live;      /* a source is attached. Otherwise there are only `start` and `close`, and streams end */
    bool real_time; /* its stream must be read without pause. Otherwise time passes only while it is read */
    bool simulated;
    enum device_view view;
    double max_rate_hz;       /* 0 for no limit */
    uint32_t max_edid_blocks; /* likewise */
    uint32_t shows;           /* with VIEW_SAMPLES: enum sight */
};

/* An implementation embeds this as its first member. */
struct device {
    struct device_abilities can;
    char name[256];           /* for reports: "sim:avi-version-3", "ftdi:HC0001" */
    struct dut_operator *dut; /* if it sets the source itself; it answers when asked, and is never closed */
    const struct evidence *kept; /* if it plays a folder: what that said of the iteration last started */

    /* With VIEW_CHARACTERS, a caller may set these to see them. When `tap` is false, the stream breaks off.
     */
    bool (*tap)(void *context, const uint32_t *words, size_t count, struct error *error);
    void *tap_context;

    uint32_t
        pulse_ms; /* a caller may set how long hot-plug goes low, where that can be chosen; 0: the default */

    /* Loads the EDID and pulses hot-plug. */
    bool (*offer_edid)(struct device *device, const struct edid *edid, struct error *error);
    bool (*link_status)(struct device *device, struct link_status *status, struct error *error);

    /* One at a time; input_close ends it. The ids pick a recording, and live devices ignore them. */
    bool (*start)(struct device *device, const char *test_id, const char *iteration_id, struct input *input,
                  struct error *error);

    /* With VIEW_SAMPLES, in place of `link_status` and `start`: what it shows at this moment. */
    bool (*sample)(struct device *device, struct sample *sample, struct error *error);
    void (*close)(struct device *device);
};

/* What --device chooses from. */
struct device_driver {
    const char *name, *argument; /* "ftdi", "SERIAL" */
    struct device_abilities can; /* as far as that is known before one is opened */
    struct device *(*open)(const char *argument, struct error *error); /* NULL argument: the default */

    /* Where `can` differs from one device to the next: finds it out, and changes nothing. Otherwise NULL. */
    bool (*survey)(const char *argument, struct device_abilities *can, struct error *error);
};

extern const struct device_driver ftdi_driver, sim_driver, replay_driver, drm_driver, v4l2_driver;

struct device_spec {
    const struct device_driver *driver;
    const char *argument; /* NULL if there is none. Unless the driver is live, it is a results folder */
};

/* "NAME[:ARGUMENT]"; NULL is the analyzer. `spec` points into `text`. */
bool device_spec_parse(const char *text, struct device_spec *spec, struct error *error);

/* Opens the input at once. It can be started one time. */
struct device *file_device_open(const char *path, const struct input_options *options, struct error *error);

#endif
