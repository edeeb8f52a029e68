/* The steps of taking a capture from a live source: live_prepare, the device's `start`, then live_read. */
#ifndef HDMICTS_RUNNER_LIVE_H
#define HDMICTS_RUNNER_LIVE_H

#include "device/device.h"

struct bench {
    struct device *device;
    struct dut_operator *dut; /* NULL: nobody is asked, and the source follows the EDID by itself */
    double edid_timeout;      /* wall seconds to wait for the EDID to be read; 0: the source is set first */
    double link_timeout;      /* wall seconds to wait for a link, or for a stream that has stopped */
    double settle;            /* wall seconds for which the link must hold steady */
    bool edid_reads_unseen;   /* the device cannot tell whether the source has read an EDID */
};

/* Runs `command` with sh -c for each task. NULL when out of memory. */
struct dut_operator *hook_operator_new(const char *command, double timeout_seconds);

/* Offers the task's EDID, waits for it to be read, has the source set, and waits for a stable link. Anything
 * but DONE sets `error`; Ctrl-C is QUIT. */
enum answer live_prepare(const struct bench *bench, const struct dut_task *task, struct error *error);

/* The answer so far to a task that has been asked, and the final one. Ctrl-C withdraws it, and is QUIT. */
enum answer live_poll(struct dut_operator *dut, uint32_t wait_ms, struct error *error);
enum answer live_await(struct dut_operator *dut, struct error *error);

struct live_reader {
    struct stream *stream;
    double timeout;
    uint64_t characters;
    double advanced_at; /* wall time */
};

struct live_reader live_reader_make(const struct bench *bench, struct stream *stream);

/* The next span, which may be empty. False if the stream breaks, ends or stops advancing, and on Ctrl-C. */
bool live_read(struct live_reader *reader, struct token_span *span, struct error *error);

double live_seconds(const struct live_reader *reader); /* by the stream's own clock */

/* Only a signal that gives no whole fields needs more of the stream's time than this for that many. */
double live_seconds_for_fields(uint32_t fields);

#endif
