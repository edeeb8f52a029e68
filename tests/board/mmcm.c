#include "board/mmcm.h"

#include "base/bits.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double VCO_LEAST_HZ = 600e6, VCO_MOST_HZ = 1200e6, INPUT_LEAST_HZ = 10e6;
static const double LOCK_SECONDS = 100e-6, UNLOCK_PERIODS = 4;

enum { LOCK_1 = 0x18, LOCK_2 = 0x19, LOCK_3 = 0x1A, POWER = 0x28, FILTER_1 = 0x4E, FILTER_2 = 0x4F };
static const uint8_t counter_address[MMCM_OUTPUTS] = {0x14, 0x08, 0x0A};

/* The bits of each register that have a meaning. The rest must be written back as they were read. */
static const uint16_t meaningful[128] = {
    [0x08] = 0xEFFF,   [0x09] = 0x7FFF,  [0x0A] = 0xEFFF,     [0x0B] = 0x03FF,
    [0x14] = 0xEFFF,   [0x15] = 0x7FFF,  [LOCK_1] = 0x03FF,   [LOCK_2] = 0x7FFF,
    [LOCK_3] = 0x7FFF, [POWER] = 0xFFFF, [FILTER_1] = 0x9900, [FILTER_2] = 0x9990,
};

/* What the lock detector and the loop filter need, at the default bandwidth, for some multipliers. */
static const struct loop {
    uint16_t multiplier, lock_1, lock_2, lock_3, filter_1, filter_2;
} loops[] = {
    {10, 0x03E8, 0x7001, 0x73E9, 0x9900, 0x1100}, {15, 0x028A, 0x7C01, 0x7FE9, 0x9900, 0x8100},
    {20, 0x01F4, 0x7C01, 0x7FE9, 0x9000, 0x0100}, {25, 0x0190, 0x7C01, 0x7FE9, 0x1100, 0x9000},
    {30, 0x0145, 0x7C01, 0x7FE9, 0x0900, 0x1000},
};

bool same_clock(struct clock a, struct clock b) {
    return a.hz == b.hz && a.origin == b.origin && a.wild == b.wild;
}

void require_of_design(bool kept, const char *otherwise) {
    if (kept)
        return;
    (void)fprintf(stderr, "The design misuses a primitive: %s\n", otherwise);
    abort();
}

void mmcm_configure(struct mmcm *mmcm, const uint32_t dividers[MMCM_OUTPUTS]) {
    *mmcm = (struct mmcm){.due = INFINITY};
    for (size_t i = 0; i < COUNT_OF(meaningful); i++)
        mmcm->registers[i] = (uint16_t)~meaningful[i];
    for (size_t i = 0; i < MMCM_OUTPUTS; i++)
        mmcm->registers[counter_address[i]] |= (uint16_t)(dividers[i] / 2 << 6 | (dividers[i] + 1) / 2);
}

uint16_t mmcm_access(struct mmcm *mmcm, bool write, uint8_t address, uint16_t data) {
    uint16_t old = mmcm->registers[address];
    if (write) {
        require_of_design(mmcm->state == MMCM_RESET, "it writes to an MMCM that is not in reset");
        require_of_design(((old ^ data) & ~meaningful[address]) == 0, "it changes an MMCM's reserved bits");
        mmcm->registers[address] = data;
        mmcm->reconfigured = true;
    }
    return old;
}

static uint16_t setting(const struct mmcm *mmcm, uint32_t address) {
    return mmcm->registers[address] & meaningful[address];
}

static uint32_t divider(const struct mmcm *mmcm, enum mmcm_output output) {
    uint16_t times = setting(mmcm, counter_address[output]);
    return (times >> 6 & 0x3FU) + (times & 0x3FU);
}

/* Half high and half low, with no phase and no fraction: EDGE lends the high time half a cycle. */
static bool counter_is_plain(const struct mmcm *mmcm, enum mmcm_output output) {
    uint32_t count = divider(mmcm, output);
    return setting(mmcm, counter_address[output]) >> 6 == count / 2 &&
           setting(mmcm, counter_address[output] + 1U) == (count & 1) << 7;
}

static void check_reconfiguration(const struct mmcm *mmcm) {
    require_of_design(setting(mmcm, POWER) == 0xFFFF, "it reconfigures an MMCM without powering it all");
    require_of_design(counter_is_plain(mmcm, MMCM_FEEDBACK) && counter_is_plain(mmcm, MMCM_OUT0),
                      "an MMCM's counter has a phase, a fraction or an uneven duty cycle");
    bool suited = false;
    for (const struct loop *loop = loops; loop < loops + COUNT_OF(loops); loop++)
        suited |= loop->multiplier == divider(mmcm, MMCM_FEEDBACK) && loop->lock_1 == setting(mmcm, LOCK_1) &&
                  loop->lock_2 == setting(mmcm, LOCK_2) && loop->lock_3 == setting(mmcm, LOCK_3) &&
                  loop->filter_1 == setting(mmcm, FILTER_1) && loop->filter_2 == setting(mmcm, FILTER_2);
    require_of_design(suited, "an MMCM's lock and filter settings do not suit its multiplier");
}

static void enter(struct mmcm *mmcm, enum mmcm_state state, double due) {
    mmcm->state = state;
    mmcm->due = due;
}

static void leave_reset(struct mmcm *mmcm, struct clock input, double now) {
    if (mmcm->reconfigured)
        check_reconfiguration(mmcm);
    double vco_hz = input.hz * divider(mmcm, MMCM_FEEDBACK);
    bool can_lock = input.hz >= INPUT_LEAST_HZ && vco_hz >= VCO_LEAST_HZ && vco_hz <= VCO_MOST_HZ;
    mmcm->input = input;
    enter(mmcm, can_lock ? MMCM_ACQUIRING : MMCM_LOST, can_lock ? now + LOCK_SECONDS : INFINITY);
}

void mmcm_update(struct mmcm *mmcm, struct clock input, bool reset, double now) {
    bool disturbed = !same_clock(input, mmcm->input);
    if (reset)
        enter(mmcm, MMCM_RESET, INFINITY);
    else if (mmcm->state == MMCM_RESET)
        leave_reset(mmcm, input, now);
    else if (mmcm->state == MMCM_LOCKED && disturbed)
        enter(mmcm, MMCM_FAILING, now + UNLOCK_PERIODS / mmcm->input.hz);
    else if (mmcm->state == MMCM_ACQUIRING && disturbed)
        enter(mmcm, MMCM_LOST, INFINITY);
    else if (now >= mmcm->due)
        enter(mmcm, mmcm->state == MMCM_ACQUIRING ? MMCM_LOCKED : MMCM_LOST, INFINITY);
}

bool mmcm_says_locked(const struct mmcm *mmcm) {
    return mmcm->state == MMCM_LOCKED || mmcm->state == MMCM_FAILING;
}

struct clock mmcm_output(const struct mmcm *mmcm, enum mmcm_output output) {
    if (mmcm->state == MMCM_RESET)
        return (struct clock){0};
    if (!mmcm_says_locked(mmcm))
        return (struct clock){.hz = VCO_MOST_HZ / divider(mmcm, output), .wild = true};
    return (struct clock){.hz = mmcm->input.hz * divider(mmcm, MMCM_FEEDBACK) / divider(mmcm, output),
                          .origin = mmcm->input.origin};
}
