#include "device/operator.h"

#include <stdlib.h>

void dut_task_describe(const struct dut_task *task, struct text *out) {
    char format[FORMAT_NAME_SIZE];
    if (task->action == ACTION_SWITCH_TO_SDR)
        text_puts(out,
                  "Switch to SDR content that needs no HDR metadata, in the same video format if possible");
    else
        text_printf(out, "Output %s; content: %s",
                    task->request.mode.vic ? mode_name(&task->request.mode, format) : "any video format",
                    content_name(task->request.content));
}

struct relay {
    struct dut_operator dut, *first, *own;
    struct dut_task task;
};

static struct dut_operator *first_of(struct dut_operator *dut) {
    return ((struct relay *)dut)->first;
}

static enum answer hand_on(struct relay *relay, enum answer answer, struct error *error) {
    return answer == ANSWER_DONE ? relay->own->ask(relay->own, &relay->task, error) : answer;
}

static enum answer relay_ask(struct dut_operator *dut, const struct dut_task *task, struct error *error) {
    struct relay *relay = (struct relay *)dut;
    relay->task = *task;
    if (dut->show_arriving && task->action == ACTION_OUTPUT)
        hand_on(relay, ANSWER_DONE, error); /* for something to show; a refusal comes again with the answer */
    return hand_on(relay, relay->first ? relay->first->ask(relay->first, task, error) : ANSWER_DONE, error);
}

static enum answer relay_poll(struct dut_operator *dut, uint32_t wait_ms, struct error *error) {
    struct relay *relay = (struct relay *)dut;
    return hand_on(relay, relay->first->poll(relay->first, wait_ms, error), error);
}

static void relay_withdraw(struct dut_operator *dut) {
    first_of(dut)->withdraw(first_of(dut));
}

static void relay_show(struct dut_operator *dut, const char *signal) {
    first_of(dut)->show_arriving(first_of(dut), signal);
}

static enum answer relay_retry(struct dut_operator *dut, const char *reason) {
    return first_of(dut)->offer_retry(first_of(dut), reason);
}

static void relay_close(struct dut_operator *dut) {
    if (first_of(dut))
        first_of(dut)->close(first_of(dut));
    free(dut);
}

struct dut_operator *operator_relay_new(struct dut_operator *first, struct dut_operator *own) {
    struct relay *relay = malloc(sizeof *relay);
    if (!relay)
        return NULL;
    bool person = first && first->show_arriving;
    *relay = (struct relay){.dut = {relay_ask, relay_poll, relay_withdraw, relay_close,
                                    person ? relay_show : NULL, person ? relay_retry : NULL},
                            .first = first,
                            .own = own};
    return &relay->dut;
}
