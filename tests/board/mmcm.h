/* A 7-series MMCM of speed grade 1, after AMD's UG472, DS181 and XAPP888. Where they leave a choice it takes
 * the worst: it needs the whole lock time, and never recovers without a reset. Times are in seconds. */
#ifndef HDMICTS_TESTS_BOARD_MMCM_H
#define HDMICTS_TESTS_BOARD_MMCM_H

#include <stdbool.h>
#include <stdint.h>

struct clock {
    double hz, origin; /* no frequency: stopped. The origin is a rising edge */
    bool wild;         /* from an MMCM without lock, at no frequency in particular */
};

enum mmcm_output { MMCM_FEEDBACK, MMCM_OUT0, MMCM_OUT1, MMCM_OUTPUTS };
enum mmcm_state { MMCM_RESET, MMCM_ACQUIRING, MMCM_LOCKED, MMCM_FAILING, MMCM_LOST };

struct mmcm {
    uint16_t registers[128];
    bool reconfigured;
    enum mmcm_state state;
    struct clock input;
    double due; /* when the state next changes by itself */
};

bool same_clock(struct clock a, struct clock b);

/* Aborts with the message, which says what the FPGA design did wrong. */
void require_of_design(bool kept, const char *otherwise);

void mmcm_configure(struct mmcm *mmcm, const uint32_t dividers[MMCM_OUTPUTS]);
uint16_t mmcm_access(struct mmcm *mmcm, bool write, uint8_t address, uint16_t data);
void mmcm_update(struct mmcm *mmcm, struct clock input, bool reset, double now);
bool mmcm_says_locked(const struct mmcm *mmcm);
struct clock mmcm_output(const struct mmcm *mmcm, enum mmcm_output output);

#endif
