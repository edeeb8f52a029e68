/* Whoever sets the source: a person at a terminal, the hook, or the device itself. A task is asked for and
 * then polled, so that the analyzer's stream can be read meanwhile. */
#ifndef HDMICTS_DEVICE_OPERATOR_H
#define HDMICTS_DEVICE_OPERATOR_H

#include "base/text.h"
#include "edid/edid.h"
#include "hdmi/request.h"

enum dut_action { ACTION_OUTPUT, ACTION_SWITCH_TO_SDR };

struct dut_task {
    enum dut_action action;
    const char *test_id, *iteration_id; /* "" outside a test */
    struct dut_request request;
    const struct edid *edid;
    uint32_t attempt; /* from 1 */
};

/* In words: "3840x2160p60 (VIC 97), 24 bpp, ...; content: ...". */
void dut_task_describe(const struct dut_task *task, struct text *out);

/* FAILED, SKIP, RETRY and QUIT come with the reason in `error`. */
enum answer { ANSWER_PENDING, ANSWER_DONE, ANSWER_FAILED, ANSWER_SKIP, ANSWER_RETRY, ANSWER_QUIT };

/* An implementation embeds this as its first member. */
struct dut_operator {
    /* PENDING, unless it is done at once or could not be put. */
    enum answer (*ask)(struct dut_operator *dut, const struct dut_task *task, struct error *error);
    enum answer (*poll)(struct dut_operator *dut, uint32_t wait_ms, struct error *error);
    void (*withdraw)(struct dut_operator *dut); /* ends a task that is still PENDING */
    void (*close)(struct dut_operator *dut);

    /* For a person; otherwise NULL. */
    void (*show_arriving)(struct dut_operator *dut, const char *signal);
    enum answer (*offer_retry)(struct dut_operator *dut, const char *reason); /* RETRY, SKIP or QUIT */
};

/* Puts each task to `first`, unless that is NULL, and then to a device's own operator. Closing it closes
 * `first`. NULL when out of memory. */
struct dut_operator *operator_relay_new(struct dut_operator *first, struct dut_operator *own);

#endif
