/* An analyzer and an operator that follow a script, with the virtual source plugged in. */
#ifndef HDMICTS_TESTS_SCRIPTED_BENCH_H
#define HDMICTS_TESTS_SCRIPTED_BENCH_H

#include "runner/runner.h"

enum mishap { MISHAP_NONE, MISHAP_BREAKS, MISHAP_STALLS, MISHAP_CRAWLS };

struct scripted_bench {
    /* The script. */
    bool no_power, unlocked, rate_wanders;
    uint32_t statuses_before_lock;
    uint8_t first_vic; /* what the source sends at the first attempt, if not what is asked for */
    enum mishap mishap;
    uint32_t mishap_at, mishap_streams; /* after this many reads, in this many streams */
    uint32_t switch_at;                 /* the read at which the source switches unasked; 0 for never */
    uint32_t polls_to_answer;           /* the switch takes effect at the first of them */
    enum answer switch_answer;

    /* What happened. */
    char calls[64]; /* E offer_edid, O output asked, L link_status, S start, X switch asked, C closed, W
                       withdrawn */
    uint32_t reads, polls, streams;
    uint32_t polls_without_read; /* while a stream was open */

    struct run_setup setup; /* drives this bench; change it before running */
    struct run_result run;

    struct device device, *source;
    struct dut_operator dut;
    struct stream stream;
    struct input input;
    struct dut_request request;
    enum dut_action action;
    uint32_t reads_at_poll;
};

/* Plans one iteration, for a source with a fault or NULL. */
struct scripted_bench *scripted_bench_new(const char *fault, const char *test_id, const char *iteration_id);
const struct iteration_result *scripted_bench_run(struct scripted_bench *bench);
void scripted_bench_free(struct scripted_bench *bench);

/* The two tasks, put to the simulator's own operator. */
bool virtual_source_output(struct device *device, const struct dut_request *request, struct error *error);
void virtual_source_switch(struct device *device);

#endif
