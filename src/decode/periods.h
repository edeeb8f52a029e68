/* Follows control, video and island periods, and notes where they break the rules of HDMI 1.4 5.2. */
#ifndef HDMICTS_DECODE_PERIODS_H
#define HDMICTS_DECODE_PERIODS_H

#include "fields.h"
#include "island.h"

enum period_kind { IN_NOTHING, IN_CONTROL, IN_VIDEO, IN_ISLAND };

/* The control period in progress, or the one before the data period in progress. */
struct control_period {
    uint64_t start;
    uint64_t ctl_start; /* where `ctl` took its value */
    uint64_t plain_start;
    uint32_t ctl;
    uint32_t illegal; /* characters */
    bool whole;       /* its start was seen */
    bool scrambled;
    bool in_plain_run;
};

struct periods {
    enum period_kind kind;
    uint64_t start;                    /* of the period in progress */
    uint64_t damage_start, damage_end; /* the latest run of illegal characters; 0 if there was none */
    uint64_t reset_end;                /* just past the latest unscrambled control character */
    uint64_t extended_control_end;
    bool link_scrambled;
    bool vsync;
    struct control_period control;
    bool lead_in_damaged;

    uint32_t guard_characters; /* a mask over the video period's first two */
    bool unmarked_island;      /* the video period began as one */
    uint32_t off_balance;
    uint64_t off_balance_at;
    uint32_t previous_width;

    struct island island;
};

/* Each takes a run of `count` equal symbols that starts at character `at`. */
void periods_control(struct periods *periods, struct fields *fields, uint16_t symbol, uint64_t at,
                     uint32_t count);
void periods_video(struct periods *periods, struct fields *fields, uint16_t symbol, uint64_t at,
                   uint32_t count);
void periods_island(struct periods *periods, struct fields *fields, uint16_t symbol, uint64_t at,
                    uint32_t count);

/* Whether the scrambler was reset so lately that the keys at `at` are the first few after it. */
bool periods_just_reset(const struct periods *periods, uint64_t at);

/* The stream breaks off: whole packets are kept, and nothing is blamed on the unfinished period. */
void periods_abandon(struct periods *periods, struct fields *fields, uint64_t at);

#endif
