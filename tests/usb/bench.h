/* The virtual source on the bench: the model is its sink, and a --dut-cmd hook is its operator. */
#ifndef HDMICTS_TESTS_USB_BENCH_H
#define HDMICTS_TESTS_USB_BENCH_H

#include "sim/source.h"

/* As Linux's drivers have them. Only `self_starting` holds for a model that reads the EDID by itself. */
struct habits {
    bool self_starting;   /* output=unasked: after an EDID it sends a format of its own choice */
    bool keeps_sending;   /* hot-plug=ignored: and goes by the old EDID until it has read the new one */
    double least_pulse;   /* filter=SECONDS: it does not notice a shorter one */
    double read_delay;    /* reads=SECONDS, or reads=never */
    bool reads_when_set;  /* reads=when-set */
    bool base_block_only; /* reads=block-0 */
    bool off_until_set;   /* power=when-set: no +5 V before the first request */
    bool takes_preferred; /* format=preferred: where any will do, and not the cheapest to simulate */
    bool scdc_once;       /* scdc=once: written when it sets a mode, and not after a pulse */
};

struct bench {
    struct sim_source *source;
    bool transmitting; /* sim_source_link and sim_source_read may be called */
    uint32_t restarts; /* goes up whenever the output stops or starts anew: the sink loses lock */

    struct habits habits;
    bool powered, scdc_written;
    double plugged_at; /* when it saw hot-plug rise; 0 once it has acted on that */
    bool was_set;      /* since then */
    bool has_edid;
    uint8_t preferred_vic;
    bool request_waits; /* for an EDID */
    struct dut_request request;
};

/* `bench` starts as {0}. A NULL fault is a conforming source. */
bool bench_open(struct bench *bench, const char *source_fault, struct error *error);
void bench_close(struct bench *bench);

bool bench_set(struct bench *bench, const char *habit); /* false if there is none of that name */

/* For the model: hot-plug went low, or rose after so many seconds. */
void bench_hot_plug_low(struct bench *bench);
void bench_hot_plug_high(struct bench *bench, double pulse_seconds);

/* How many of the sink's blocks the source fetches now, if it follows its habits. */
size_t bench_fetches(struct bench *bench, size_t blocks);

/* The source has fetched that EDID. */
bool bench_read_edid(struct bench *bench, const struct edid *edid, struct error *error);

/* For the hook: "output VIC BPP ENCODING 3D CONTENT" or "switch-to-sdr", in the words of its variables. An
 * output asked for before the source has read an EDID starts once it has. */
bool bench_command(struct bench *bench, const char *line, struct error *error);

#endif
