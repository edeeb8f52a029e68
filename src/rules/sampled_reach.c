/* Which steps samples can decide. The procedure itself is asked, with made-up packets, so that there is no
 * list to keep in step with it. */
#include "procedure.h"
#include "rules/samples.h"
#include "sampled_exit.h"

#include "hdmi/packet_fields.h"

#include <stdlib.h>
#include <string.h>

enum reach { REACH_NOTHING, REACH_FAIL, REACH_VERDICT };

struct probe {
    struct snapshot snapshot;
    struct iteration_result result;
};

/* Packet n has n in every byte, and is shown as far as its length, as a driver's file would show it. */
static void judge_made_up(const struct test *test, struct probe *probe, uint8_t type, uint8_t length,
                          size_t count) {
    probe->snapshot.count = count;
    for (size_t n = 0; n < count; n++) {
        struct snapshot_entry *entry = &probe->snapshot.entries[n];
        *entry = (struct snapshot_entry){.packet.header = {type, 0, length}};
        memset(entry->packet.body, (int)n, 1U + length);
        memset(&entry->shown, 0xFF, PACKET_HEADER_SIZE + 1U + length);
    }
    judge_snapshot(test, &probe->snapshot, &probe->result);
}

/* A step that one packet settles either way is decided by it; one that only some packet fails is not. */
static void extend_reach(const struct test *test, struct probe *probe, uint8_t type, uint8_t length,
                         enum reach reach[STEPS_MAX]) {
    struct steps *steps = &probe->result.steps;
    judge_made_up(test, probe, type, length, SNAPSHOT_MAX_PACKETS);
    for (size_t i = 0; i < steps->count; i++) {
        bool is_exit = type == PACKET_DRM && probe->result.plan.has_switch &&
                       &steps->list[i] == sampled_exit_step(steps);
        if (reach[i] == REACH_NOTHING && (steps->list[i].verdict == VERDICT_FAIL || is_exit))
            reach[i] = REACH_FAIL;
    }
    judge_made_up(test, probe, type, length, 1);
    for (size_t i = 0; i < steps->count; i++)
        if (steps->list[i].verdict == VERDICT_PASS || steps->list[i].verdict == VERDICT_FAIL)
            reach[i] = REACH_VERDICT;
}

static const char *why_beyond(enum reach shown, enum reach hidden) {
    if (shown == REACH_FAIL)
        return "samples can fail this, but only a capture of the stream can pass it";
    return hidden == REACH_NOTHING ? "samples cannot show this; it takes a capture of the stream"
                                   : "the device does not show this InfoFrame";
}

bool samples_reach(const struct test *test, const struct iteration_plan *plan, uint32_t shows,
                   struct steps *steps) {
    enum reach shown[STEPS_MAX] = {0}, hidden[STEPS_MAX] = {0};
    struct probe *probe = calloc(1, sizeof *probe);
    steps->count = 0;
    test->procedure->list_steps(plan, steps);
    if (!probe)
        return true; /* nothing is excused, then */
    probe->result.plan = *plan;
    probe->snapshot.format_checked = true;
    extend_reach(test, probe, PACKET_AVI, AVI_LENGTH, shows & SHOWS_AVI ? shown : hidden);
    extend_reach(test, probe, PACKET_DRM, DRM_LENGTH, shows & SHOWS_DRM ? shown : hidden);
    free(probe);
    bool of_use = false;
    for (size_t i = 0; i < steps->count; i++) {
        of_use |= shown[i] != REACH_NOTHING;
        if (shown[i] == REACH_VERDICT)
            continue;
        step_doubt(&steps->list[i], why_beyond(shown[i], hidden[i]));
        steps->list[i].unobservable = true;
    }
    return of_use;
}
