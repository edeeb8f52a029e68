/* The virtual source on the bench: the model is its sink, and a --dut-cmd hook is its operator. */
#ifndef HDMICTS_TESTS_USB_BENCH_H
#define HDMICTS_TESTS_USB_BENCH_H

#include "sim/source.h"

struct bench {
    struct sim_source *source;
    bool transmitting; /* sim_source_link and sim_source_read may be called */
    uint32_t restarts; /* goes up whenever the output stops or starts anew: the sink loses lock */

    bool self_starting; /* after an EDID it sends a format of its own choice, unasked */
    bool has_edid;
    bool request_waits; /* for an EDID */
    struct dut_request request;
};

/* `bench` starts as {0}. A NULL fault is a conforming source. */
bool bench_open(struct bench *bench, const char *source_fault, struct error *error);
void bench_close(struct bench *bench);

/* For the model: hot-plug went low, which stops the output; the source has read an EDID. */
void bench_hot_plug_low(struct bench *bench);
bool bench_read_edid(struct bench *bench, const struct edid *edid, struct error *error);

/* For the hook: "output VIC BPP ENCODING 3D CONTENT" or "switch-to-sdr", in the words of its variables. An
 * output asked for before the source has read an EDID starts once it has. */
bool bench_command(struct bench *bench, const char *line, struct error *error);

#endif
