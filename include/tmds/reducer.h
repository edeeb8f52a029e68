/* Characters to the period stream: the state machine that the analyzer's gateware also implements. */
#ifndef HDMICTS_TMDS_REDUCER_H
#define HDMICTS_TMDS_REDUCER_H

#include "hdmi/codes.h"
#include "hdmi/period.h"
#include "hdmi/scrambler.h"

enum link_period { PERIOD_START, PERIOD_CONTROL, PERIOD_VIDEO, PERIOD_ISLAND, PERIOD_UNKNOWN };

struct reducer {
    enum link_period period;
    uint32_t period_length; /* characters so far; stops counting at DEAD_LINK_CHARACTERS */
    bool scrambled;         /* the latest control period held a scrambled character */
    bool control_whole;     /* the latest control period began after the stream did */
    bool hdmi_seen;         /* a preamble has been followed by its guard band */
    uint8_t ctl;            /* of the latest good control character */

    bool keyed;
    uint32_t key_index; /* into scrambler_keys(), for the next character */
    struct control_order order;
    bool order_known;
    bool stop_for_key; /* return, in place of emitting UNKNOWN_NO_KEY, so that the caller can search */

    bool finds_unmarked_islands; /* which the gateware does not */
    uint8_t island_signs;        /* that this video period has shown so far; see follow_island_signs */
    uint32_t previous_word;

    bool balance_tracked;
    uint8_t off_balance; /* one bit for each channel */
    int32_t disparity[CHANNEL_COUNT];

    uint16_t symbol;               /* the latest one emitted */
    uint8_t control_plain[16][16]; /* [key bits 4-1][vector], under `order` */
    uint32_t control_code[16][16]; /* [plain][key bits 4-1], likewise */
    const struct code_info *codes;
    const uint32_t *keys;
    const struct kernels *kernels;
};

enum reducer_stop {
    REDUCER_DONE,
    REDUCER_WANTS_KEY, /* the next word is scrambled control, and the key or the order is unknown */
    REDUCER_BAD_WORD,  /* the next word has bit 30 or 31 set */
};

struct reducer_result {
    size_t words;
    size_t tokens;
    enum reducer_stop stop;
};

void reducer_init(struct reducer *reducer);
void reducer_set_order(struct reducer *reducer, const struct control_order *order);

/* Whether the two would make the same tokens of any words. */
bool reducer_equivalent(const struct reducer *a, const struct reducer *b);

/* `tokens` needs room for `count` tokens. */
struct reducer_result reducer_run(struct reducer *reducer, const uint32_t *words, size_t count,
                                  uint16_t *tokens);

#endif
